#!/usr/bin/python3
"""Images a second of python/examples/table_top.py, beside Blender on the same arrangements, cameras and skies.

Each program runs for one image and for 1 + N, and the difference counts, so that starting and loading do not.
Vitrine also makes masks, boxes and annotations. Blender only draws and writes colour, depth and (Cycles) indices, on a
plain table and without denoising. Eevee needs a display, and gets one from xvfb-run if there is none."""
import argparse
import importlib
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
EXAMPLE = ROOT / "python/examples/table_top.py"
SIZE, OBJECTS = (640, 480), 6
# The program, its preset or engine, and samples.
RUNS = {"fast": ("Vitrine", "fast", 1), "balanced": ("Vitrine", "balanced", 8), "best": ("Vitrine", "best", 16),
        "eevee": ("Blender", "BLENDER_EEVEE", 8), "cycles": ("Blender", "CYCLES", 16)}


def write_job(folder: Path, models: list[Path], count: int) -> None:
    """The example's own arrangements, from the same seeds."""
    sys.path[:0] = [str(ROOT / "python"), str(EXAMPLE.parent)]
    example = importlib.import_module(EXAMPLE.stem)
    table, images = example.Table(models, "fast"), []
    for image in range(count):
        random = np.random.default_rng((0, image))
        table.scatter(random, OBJECTS)
        table.look(random)
        sky = folder / f"sky{image}.exr"
        example.vitrine.save(sky, table.sky.astype(np.float32), "radiance")
        images.append({"sky": str(sky), "camera": table.scene.view(*SIZE).world_from_camera.tolist(),
                       "objects": [(class_id - 1, table.scene.node(entity).world_from_node.tolist())
                                   for entity, class_id in table.objects.items()]})
    (folder / "job.json").write_text(json.dumps({"models": [str(model.resolve()) for model in models], "size": SIZE,
                                                 "table_m": 10 * table.size_m, "fov_deg": example.FOV_DEG,
                                                 "images": images}))


def command(run: str, folder: Path, models: list[Path], count: int) -> list[object]:
    program, mode, samples = RUNS[run]
    if program == "Vitrine":
        return [sys.executable, EXAMPLE, *models, "-o", folder / run, "--preset", mode, "--samples", samples,
                "--images", count, "--objects", OBJECTS, "--size", *SIZE]
    display = ["xvfb-run", "-a"] if run == "eevee" and "DISPLAY" not in os.environ else []
    return [*display, "blender", "-b", "--python-exit-code", 1, "-P", ROOT / "bench/data_set_blender.py", "--", folder,
            mode, samples, count]


def seconds(words: list[object]) -> tuple[float, float]:
    """By the clock, and of CPU time."""
    began, used = time.monotonic(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run(list(map(str, words)), env={**os.environ, "PYTHONPATH": str(ROOT / "python")}, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode:
        sys.exit(done.stdout[-2000:])
    return time.monotonic() - began, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - used


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path, help="glTF or GLB")
    parser.add_argument("--images", type=int, default=10, metavar="N")
    parser.add_argument("--runs", nargs="+", choices=list(RUNS), default=list(RUNS))
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="for the pictures")
    call = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (call.keep or Path(scratch)).resolve()
        write_job(folder, call.models, call.images + 1)
        print("| Program | Mode | Samples | Images a second | CPU seconds an image |\n| --- | --- | --- | --- | --- |")
        for run in call.runs:
            # The first of these only fills the drivers' caches of shaders.
            _, one, many = (seconds(command(run, folder, call.models, count))
                            for count in (call.images + 1 if RUNS[run][0] == "Vitrine" else 1, 1, call.images + 1))
            print(f"| {RUNS[run][0]} | {run} | {RUNS[run][2]} | {call.images / (many[0] - one[0]):.2f} | "
                  f"{(many[1] - one[1]) / call.images:.2f} |", flush=True)


if __name__ == "__main__":
    main()
