#!/usr/bin/python3
"""Walk through a scene in real-time frames, with and without GI, and print the CPU time and the flicker of each.

Flicker is how far a surface's colour, in 8-bit levels, is from where the frame before had it. It is taken over blocks
of 8 x 8 pixels that hold no edge. Run it with PYTHONPATH=python.
"""
import argparse
import time
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import vitrine

BLOCK = 8
WARM_UP_FRAMES = 15
Array = NDArray[Any]


def blocks(image: Array) -> Array:
    rows, columns = image.shape[0] // BLOCK, image.shape[1] // BLOCK
    return image[:rows * BLOCK, :columns * BLOCK].reshape(rows, BLOCK, columns, BLOCK).swapaxes(1, 2)


def changes(now: tuple[Array, Array, vitrine.View], before: tuple[Array, Array, vitrine.View]) -> Array:
    (grey, depth, view), (old_grey, old_depth, old_view) = now, before
    height, width = depth.shape
    y, x = np.mgrid[:height, :width] + 0.5
    depth = np.where(np.isfinite(depth) & (depth > 0), depth, 1e6)
    (fx, _, cx), (_, fy, cy) = view.intrinsics[:2]
    seen = np.stack([(x - cx) / fx * depth, (cy - y) / fy * depth, -depth, np.ones_like(depth)], -1)
    then = seen @ (old_view.camera_from_world @ view.world_from_camera).T
    column = (cx - fx * then[..., 0] / then[..., 2]).astype(int)
    row = (cy + fy * then[..., 1] / then[..., 2]).astype(int)
    was_seen = (column >= 0) & (column < width) & (row >= 0) & (row < height)
    column, row = column.clip(0, width - 1), row.clip(0, height - 1)
    was_seen &= np.abs(old_depth[row, column] + then[..., 2]) < 0.03 * depth
    is_plain = blocks(was_seen).all((2, 3)) & (np.ptp(blocks(grey), axis=(2, 3)) < 24)
    change: Array = np.abs(blocks(grey - old_grey[row, column]).mean((2, 3)))[is_plain]
    return change


def walk(args: argparse.Namespace, gi: str) -> Iterator[None]:
    """Yields after each frame."""
    width, height = (int(side) for side in args.size.split("x"))
    seconds: list[float] = []
    found: list[Array] = []
    before = None
    with vitrine.Renderer() as renderer, vitrine.Scene() as scene:
        scene.load(args.scene)
        for setting in [f"gi={gi}", "camera=none", "camera.fov=60", f"camera.target={args.target}", *args.set]:
            name, value = setting.split("=")
            scene[name] = value
        for frame in range(WARM_UP_FRAMES + args.frames):
            scene["time"] = frame / 30
            scene["camera.orbit"] = (-40 + args.turn_rate * frame / 30, 80, args.radius)
            start = time.process_time()
            pictures = renderer.render(scene, width, height, ["color", "depth"], realtime=True)
            seconds.append(time.process_time() - start)
            now = pictures["color"][..., :3].mean(-1), pictures["depth"], scene.view(width, height)
            if before and frame >= WARM_UP_FRAMES:
                found.append(changes(now, before))
            before = now
            yield
        if args.output:
            vitrine.save(args.output.with_stem(f"{args.output.stem}-{gi}"), pictures["color"])
    flicker = np.concatenate(found)
    print(f"gi={gi:3} {1000 * np.median(seconds[WARM_UP_FRAMES:]):6.1f} ms of CPU time a frame; flicker: "
          f"mean {flicker.mean():.2f}, 99th percentile {np.percentile(flicker, 99):.2f}, most {flicker.max():.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scene", type=Path)
    parser.add_argument("--target", default="0,1,0", help="what the eye circles")
    parser.add_argument("--radius", type=float, default=2.2, help="metres from it")
    parser.add_argument("--turn-rate", type=float, default=30, help="degrees a second")
    parser.add_argument("--frames", type=int, default=45)
    parser.add_argument("--size", default="640x360")
    parser.add_argument("--gi", nargs="+", default=["off", "on"])
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--output", type=Path, help="for the last frame of each walk")
    args = parser.parse_args()
    # The walks take turns, so that other load on the machine slows them alike.
    for _ in zip_longest(*(walk(args, gi) for gi in args.gi)):
        pass


if __name__ == "__main__":
    main()
