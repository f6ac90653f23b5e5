#!/usr/bin/python3
"""Times `vitrine info` beside `f3d --no-render` on generated models, and prints a Markdown table.

Each figure is the best of some runs, with the file in the page cache. The files take 3.5 GB and are kept.
"""
import argparse
import multiprocessing
import os
import shutil
import subprocess
import tempfile
import threading
import time
from pathlib import Path
from typing import NamedTuple, Optional

import loading_files
import upload_files

REPEAT_FOR_S = 4
MOST_RUNS = 5
UNKNOWN_TO_F3D = (".3mf", ".zip", ".gz")


class Cost(NamedTuple):
    seconds: float
    peak_mb: float
    finished: bool


def run_once(command: list[str], patience_s: float, by_cpu: bool) -> Cost:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        timer = threading.Timer(patience_s, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        timer.cancel()
    wall_s = time.perf_counter() - start
    if status != 0 and wall_s < patience_s:
        raise SystemExit(f"failed: {' '.join(command)}")
    return Cost(usage.ru_utime + usage.ru_stime if by_cpu else wall_s, usage.ru_maxrss / 1024, status == 0)


def measure(command: list[str], patience_s: float, by_cpu: bool) -> Cost:
    runs = [run_once(command, patience_s, by_cpu)]
    while len(runs) < MOST_RUNS and sum(run.seconds for run in runs) < REPEAT_FOR_S:
        runs.append(run_once(command, patience_s, by_cpu))
    return min(runs)


def cells(cost: Optional[Cost]) -> str:
    if cost is None:
        return "| |"
    over = "" if cost.finished else "over "
    return f"{over}{cost.seconds:.2f} | {over}{cost.peak_mb:.0f} |"


def ratio(ours: Cost, theirs: Optional[Cost]) -> str:
    if theirs is None or not ours.finished:
        return ""
    return f"{'' if theirs.finished else 'under '}{ours.seconds / theirs.seconds:.2f}"


def generate(path: Path, writer: loading_files.Writer, count: int) -> None:
    """In a process of its own, since a child's peak memory starts at its parent's."""
    partial = path.with_name(path.name + ".part")
    process = multiprocessing.Process(target=writer, args=(partial, count))
    process.start()
    process.join()
    if process.exitcode != 0:
        raise SystemExit(f"cannot write {path}")
    partial.rename(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vitrine", default="build/vitrine")
    parser.add_argument("--folder", type=Path, default=Path(tempfile.gettempdir()) / "loading")
    parser.add_argument("--only", default="", help="files whose name holds this")
    parser.add_argument("--patience", type=float, default=25, help="seconds after which a run is ended")
    parser.add_argument("--generate", action="store_true", help="write the files and time nothing")
    parser.add_argument("--cpu", action="store_true", help="count user and system time, helper programs included")
    parser.add_argument("files", nargs="*", type=Path, help="time these instead")
    parser.add_argument("--no-f3d", action="store_true")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    kinds = ((loading_files.TRIANGLE_WRITERS, (10**6, 10**7)), (loading_files.NODE_WRITERS, (10**4, 10**5)),
             (upload_files.TRIANGLE_WRITERS, (10**5,)))
    files = [(options.folder / f"{count}-{name}", writer, count) for writers, counts in kinds
             for name, writer in writers.items() for count in counts
             if options.only in f"{count}-{name}" and not options.files]
    for path, writer, count in files:
        if not path.exists():
            generate(path, writer, count)
    if options.generate:
        return
    has_f3d = not options.no_f3d and shutil.which("f3d")
    print("| File | MB | Vitrine s | Peak MB | F3D s | Peak MB | Time ratio |\n" + "| --- " * 7 + "|")
    for path in options.files or [path for path, _, _ in files]:
        ours = measure([options.vitrine, "info", str(path)], options.patience, options.cpu)
        theirs = None
        if has_f3d and path.suffix.lower() not in UNKNOWN_TO_F3D:
            theirs = measure(["f3d", "--no-render", "--dry-run", str(path)], options.patience, options.cpu)
        print(f"| `{path.name}` | {path.stat().st_size / 2**20:.1f} | {cells(ours)} {cells(theirs)} "
              f"{ratio(ours, theirs)} |", flush=True)


if __name__ == "__main__":
    main()
