"""Writes a multi-view data set: for each model, colour, depth, normals and ids from all round, with the cameras.

transforms.json is in the layout that NeRF and Gaussian splatting tools read."""
import argparse
import json
import math
import sys
from pathlib import Path

import numpy as np

import vitrine

GOLDEN_ANGLE_DEG = 180 * (3 - math.sqrt(5))
FOV_DEG = 40
ENDINGS: dict[vitrine.Content, str] = {"color": "png", "depth": "npy", "normal": "npy", "id": "npy"}


def write_views(renderer: vitrine.Renderer, scene: vitrine.Scene, folder: Path, count: int, side: int) -> None:
    low, high = scene.bounds()
    distance_m = float(np.linalg.norm(high - low)) / 2 / math.sin(math.radians(FOV_DEG / 2))
    scene["camera.target"] = (low + high) / 2
    frames = []
    for index in range(count):
        # A Fibonacci spiral spreads the views evenly over the sphere.
        polar_deg = math.degrees(math.acos(1 - (2 * index + 1) / count))
        scene["camera.orbit"] = (index * GOLDEN_ANGLE_DEG, polar_deg, distance_m)
        for content, array in renderer.render(scene, side, side, list(ENDINGS)).items():
            vitrine.save(folder / content / f"{index:04}.{ENDINGS[content]}", array, content)
        frames.append({"file_path": f"color/{index:04}.png",
                       "transform_matrix": scene.view(side, side).world_from_camera.tolist()})
    (fx, _, cx), (_, fy, cy), _ = scene.view(side, side).intrinsics.tolist()
    (folder / "transforms.json").write_text(json.dumps(
        {"camera_angle_x": math.radians(FOV_DEG), "fl_x": fx, "fl_y": fy, "cx": cx, "cy": cy, "w": side, "h": side,
         "names": {node.id: node.name for node in scene.nodes()}, "frames": frames}, indent=1))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True, help="gets a folder for each model")
    parser.add_argument("--views", type=int, default=24)
    parser.add_argument("--size", type=int, default=512, help="pixels a side")
    parser.add_argument("--preset", default="balanced")
    call = parser.parse_args()
    if len({model.stem for model in call.models}) < len(call.models) or min(call.views, call.size) < 1:
        parser.error("models need different names, and --views and --size must be at least 1")
    status = 0
    with vitrine.Renderer() as renderer:
        for model in call.models:
            try:
                with vitrine.Scene({"preset": call.preset, "background": "transparent", "camera": "none",
                                    "camera.fov": FOV_DEG}) as scene:
                    scene.load(model)
                    write_views(renderer, scene, call.output / model.stem, call.views, call.size)
            except vitrine.VitrineError as error:
                print(error, file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
