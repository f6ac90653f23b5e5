"""Scatters models on a table under random light, and writes a data set in BOP's layout, with COCO annotations.

Each model is a class, numbered from 1. Objects keep their size, so give models in metres, of like sizes. BOP's lengths
are millimetres, and its top left pixel's centre is (0, 0)."""
import argparse
import json
import math
import struct
import sys
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import vitrine

MM_PER_M = 1000
FOV_DEG = 45
CONTENTS: list[vitrine.Content] = ["color", "depth", "instance", "class"]
Random = np.random.Generator


def random_sky(random: Random, width: int = 128) -> NDArray[np.float64]:
    """Dim light from all around, and a few warm or cool lamps above the horizon."""
    polar, azimuth = (np.mgrid[:width // 2, :width] + 0.5) * 2 * math.pi / width
    sky = np.ones((*polar.shape, 3)) * random.uniform(0.15, 0.4)
    for _ in range(random.integers(1, 4)):
        tilt, turn, size, warmth = random.uniform((0.1, 0, 0.06, -0.25), (1.1, 2 * math.pi, 0.3, 0.25))
        cosine = np.cos(polar) * math.cos(tilt) + np.sin(polar) * math.sin(tilt) * np.cos(azimuth - turn)
        lamp = np.exp((cosine - 1) / size ** 2) * random.uniform(0.1, 0.3) / size ** 2
        sky += lamp[..., None] * (1 + warmth, 1, 1 - warmth)
    return sky


def random_wood(random: Random, side: int = 256) -> NDArray[np.uint8]:
    along, across = np.mgrid[:side, :side] * 2 * math.pi / side
    grain = sum(np.sin(random.integers(3, 60) * across + random.uniform(0, 1.5) * np.sin(along + random.uniform(0, 6)))
                for _ in range(6))
    tint = random.uniform(90, 200) * np.array([1, random.uniform(0.7, 1), random.uniform(0.5, 0.8)])
    return np.asarray((1 + np.asarray(grain)[..., None] / 30) * tint, np.uint8)


class Table:
    """A scene that keeps each model loaded and hidden, and places copies of them."""

    def __init__(self, models: list[Path], preset: str) -> None:
        self.scene = scene = vitrine.Scene({"preset": preset, "animation": "none", "camera.fov": FOV_DEG,
                                            "exposure": 1, "bloom": False})
        self.models = [scene.load(path) for path in models]
        self.boxes = [scene.bounds(model, "entity") for model in self.models]
        for model in self.models:
            scene.set_hidden(model)
        self.size_m = max(float(np.linalg.norm(high - low)) for low, high in self.boxes)
        corners = np.array([(-1, 0, -1), (-1, 0, 1), (1, 0, 1), (1, 0, -1)])
        top = scene.add_mesh(corners * 5 * self.size_m, [0, 1, 2, 0, 2, 3], uvs=corners[:, ::2] * 2)
        self.wood = scene.add_texture(np.zeros((1, 1), np.uint8))
        self.finish = scene.add_material(base_color=self.wood)
        scene.add_entity(top, self.finish)
        self.objects: dict[vitrine.Entity, int] = {}  # With their classes.
        self.reach_m = 0.0

    def scatter(self, random: Random, count: int) -> None:
        """Upright and apart: each takes the first free place on ever wider circles."""
        scene = self.scene
        for entity in self.objects:
            scene.remove(entity)
        self.objects, self.reach_m = {}, 0
        discs: list[tuple[NDArray[np.float64], float]] = []
        for index in map(int, random.integers(len(self.models), size=count)):
            low, high = self.boxes[index]
            radius_m, place = float(np.linalg.norm((high - low)[::2])) / 2, np.zeros(2)
            while any(np.linalg.norm(place - other) < radius_m + clear_m for other, clear_m in discs):
                angle = random.uniform(0, 2 * math.pi)
                place = (np.linalg.norm(place) + self.size_m / 20) * np.array([math.cos(angle), math.sin(angle)])
            discs.append((place, radius_m))
            self.reach_m = max(self.reach_m, float(np.linalg.norm(place)) + radius_m, (high - low)[1])
            half_turn = random.uniform(0, math.pi)
            entity = scene.place(self.models[index], rotation_xyzw=(0, math.sin(half_turn), 0, math.cos(half_turn)))
            pose = scene.node(entity).world_from_node
            foot = ((low[0] + high[0]) / 2, low[1], (low[2] + high[2]) / 2)
            pose[:3, 3] = (place[0], 0, place[1]) - pose[:3, :3] @ foot
            scene.set_matrix(entity, pose)
            scene.set_class(entity, index + 1)
            self.objects[entity] = index + 1
        scene.set_texture(self.wood, random_wood(random))
        scene.set_material(self.finish, roughness=random.uniform(0.3, 0.9))
        self.sky = random_sky(random)
        scene.set_environment(self.sky)

    def look(self, random: Random) -> None:
        turn, rise, distance = random.uniform((0, 0.35, 1.7), (2 * math.pi, 1.1, 2.5))
        back = np.array([math.cos(rise) * math.sin(turn), math.sin(rise), math.cos(rise) * math.cos(turn)])
        target = random.uniform((-0.2, 0, -0.2), 0.2) * self.reach_m
        self.scene.look_at(target + distance * self.reach_m * back, target)


def run_lengths(mask: NDArray[np.bool_]) -> dict[str, Any]:
    """COCO's uncompressed RLE: column by column, starting with a run of background."""
    flat = mask.ravel("F")
    changes = np.flatnonzero(flat != np.append(False, flat[:-1]))
    return {"size": list(mask.shape), "counts": np.diff([0, *changes, flat.size]).tolist()}


def save_mask(path: Path, mask: NDArray[np.bool_]) -> None:
    """As BOP has them: a PNG of one 8-bit channel. Each row starts with a 0, for no filter."""
    rows = np.pad(mask, ((0, 0), (1, 0))).astype(np.uint8) * 255
    chunks = (b"IHDR" + struct.pack(">IIB4x", mask.shape[1], mask.shape[0], 8),
              b"IDAT" + zlib.compress(rows.tobytes(), 1), b"IEND")
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks))


class DataSet:
    def __init__(self, folder: Path, models: list[Path], table: Table) -> None:
        self.folder, self.table = folder, table
        self.split = folder / "train_pbr/000000"
        self.depth_scale = table.size_m / 4  # Millimetres a step, so that 16 bits reach across the table.
        self.bop: dict[str, dict[int, Any]] = {"scene_camera": {}, "scene_gt": {}, "scene_gt_info": {}}
        self.coco: dict[str, list[Any]] = {
            "images": [], "annotations": [],
            "categories": [{"id": index + 1, "name": path.stem} for index, path in enumerate(models)]}

    def add_image(self, image: int, frame: dict[vitrine.Content, NDArray[Any]]) -> None:
        scene, (height, width) = self.table.scene, frame["depth"].shape
        view = scene.view(width, height)
        vitrine.save(self.split / f"rgb/{image:06}.jpg", frame["color"])
        vitrine.save(self.split / f"depth/{image:06}.png", frame["depth"] / np.float32(self.depth_scale), "depth")
        vitrine.save(self.split / f"class/{image:06}.png", frame["class"], "class")
        self.coco["images"].append({"id": image, "file_name": f"rgb/{image:06}.jpg", "width": width, "height": height})
        camera = view.opencv_camera_from_world
        self.bop["scene_camera"][image] = {
            "cam_K": view.opencv_intrinsics.ravel().tolist(), "depth_scale": self.depth_scale,
            "cam_R_w2c": camera[:3, :3].ravel().tolist(), "cam_t_w2c": (camera[:3, 3] * MM_PER_M).tolist()}
        self.bop["scene_gt"][image], self.bop["scene_gt_info"][image] = [], []
        for entity, class_id in self.table.objects.items():
            self.add_object(image, class_id, camera @ scene.node(entity).world_from_node,
                            scene.coverage(entity, frame["instance"]))

    def add_object(self, image: int, class_id: int, pose: NDArray[np.float64], seen: vitrine.Coverage) -> None:
        name = f"{image:06}_{len(self.bop['scene_gt'][image]):06}.png"
        for kind, mask in (("mask", seen.mask), ("mask_visib", seen.visible_mask)):
            save_mask(self.split / kind / name, mask)
        self.bop["scene_gt"][image].append({"obj_id": class_id, "cam_R_m2c": pose[:3, :3].ravel().tolist(),
                                            "cam_t_m2c": (pose[:3, 3] * MM_PER_M).tolist()})
        self.bop["scene_gt_info"][image].append({
            "bbox_obj": seen.box if seen.visible_pixels else [-1] * 4,
            "bbox_visib": seen.visible_box if seen.visible_pixels else [-1] * 4,
            "px_count_all": seen.pixels, "px_count_valid": int(seen.mask.sum()), "px_count_visib": seen.visible_pixels,
            "visib_fract": seen.visible_fraction})
        if seen.visible_pixels:
            self.coco["annotations"].append({
                "id": len(self.coco["annotations"]) + 1, "image_id": image, "category_id": class_id, "iscrowd": 0,
                "bbox": seen.visible_box, "area": seen.visible_pixels, "segmentation": run_lengths(seen.visible_mask)})

    def finish(self) -> None:
        """The box's diagonal stands in for BOP's diameter, and is never less."""
        boxes = {}
        for index, (low, high) in enumerate(np.array(self.table.boxes) * MM_PER_M):
            boxes[index + 1] = {"diameter": np.linalg.norm(high - low)}
            for axis, least, most in zip("xyz", low, high):
                boxes[index + 1] |= {f"min_{axis}": least, f"size_{axis}": most - least}
        (self.folder / "models").mkdir(exist_ok=True)
        (self.folder / "models/models_info.json").write_text(json.dumps(boxes))
        for name, content in (*self.bop.items(), ("scene_gt_coco", self.coco)):
            (self.split / f"{name}.json").write_text(json.dumps(content))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--images", type=int, default=100)
    parser.add_argument("--objects", type=int, default=6, help="on the table at a time")
    parser.add_argument("--size", type=int, nargs=2, default=(640, 480), metavar=("WIDTH", "HEIGHT"))
    parser.add_argument("--preset", default="balanced", help="best traces paths")
    parser.add_argument("--samples", type=int)
    parser.add_argument("--seed", type=int, default=0)
    call = parser.parse_args()
    if min(call.images, call.objects, *call.size) < 1 or call.seed < 0:
        parser.error("--images, --objects and --size must be at least 1, and --seed at least 0")
    try:
        table = Table(call.models, call.preset)
        table.scene["samples"] = call.samples
        data = DataSet(call.output, call.models, table)
        with vitrine.Renderer(device_on_demand=True) as renderer:
            for image in range(call.images):
                random = np.random.default_rng((call.seed, image))
                table.scatter(random, call.objects)
                table.look(random)
                table.scene.prune()
                data.add_image(image, renderer.render(table.scene, call.size[0], call.size[1], CONTENTS))
        data.finish()
    except vitrine.VitrineError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
