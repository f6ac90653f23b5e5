#!/usr/bin/python3
"""Prints the CPU time of a whole `fast` still of ever more Gaussian splats of one size, as a Markdown table."""
import argparse
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np

COUNTS = (1000, 250_000, 500_000, 1_000_000)


def write_ball(path: Path, count: int) -> None:
    """A .splat file of a unit sphere's surface, in no order."""
    random = np.random.default_rng(1)
    positions = random.normal(size=(count, 3))
    positions /= np.linalg.norm(positions, axis=1, keepdims=True)
    floats = np.hstack([positions, random.uniform(0.001, 0.006, (count, 3))]).astype("<f4")
    colors = random.integers(1, 256, (count, 4), np.uint8)
    rotations = random.normal(size=(count, 4))
    rotations = 128 + 127 * rotations / np.linalg.norm(rotations, axis=1, keepdims=True)
    np.hstack([floats.view(np.uint8), colors, np.rint(rotations).astype(np.uint8)]).tofile(path)


def cpu_seconds(command: list[str]) -> float:
    with subprocess.Popen(command) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"failed: {' '.join(command)}")
    return float(usage.ru_utime + usage.ru_stime)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vitrine", default="build/vitrine")
    options = parser.parse_args()
    print("| Splats | CPU seconds |\n| --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "ball.splat"
        command = [options.vitrine, "render", str(model), "--preset=fast", "--size=512x512", "-o", f"{folder}/ball.png"]
        for count in COUNTS:
            write_ball(model, count)
            if count == COUNTS[0]:
                cpu_seconds(command)  # Fills the driver's cache of shaders.
            print(f"| {count:,} | {cpu_seconds(command):.2f} |", flush=True)


if __name__ == "__main__":
    main()
