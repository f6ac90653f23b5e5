"""The small glTF scene in which the pictures of docs/effects.md are taken."""
import base64
import json
import math
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Grid = NDArray[np.float64]  # Rows x columns x 3 positions.
Triple = tuple[float, float, float]


def turned(radius: Grid, height: Grid, steps: int) -> list[Grid]:
    """A profile swept round the vertical."""
    angle = np.linspace(0, -2 * math.pi, steps + 1)
    return [np.stack([np.outer(radius, np.cos(angle)), np.outer(height, angle * 0 + 1),
                      np.outer(radius, np.sin(angle))], -1)]


def ball(steps: int) -> list[Grid]:
    rise = np.linspace(-1.57, 1.57, steps // 2 + 1)
    return turned(np.cos(rise), np.sin(rise), steps)


def ring(steps: int) -> list[Grid]:
    around = np.linspace(-math.pi, math.pi, steps // 2 + 1)
    return turned(1 + 0.35 * np.cos(around), 0.35 * np.sin(around), steps)


def cube() -> list[Grid]:
    axes = [(side * np.eye(3)[i], side * np.eye(3)[(i + 1) % 3], np.eye(3)[(i + 2) % 3])
            for i in range(3) for side in (1, -1)]
    return [np.array([[out + x * right + y * up for x in (-1, 1)] for y in (-1, 1)]) for out, right, up in axes]


class Scene:
    def __init__(self) -> None:
        self.lights: list[dict[str, Any]] = []
        self.parts: dict[str, list[dict[str, Any]]] = {}

    def add(self, kind: str, **item: Any) -> int:
        self.parts.setdefault(kind, []).append(item)
        return len(self.parts[kind]) - 1

    def accessor(self, rows: NDArray[Any]) -> int:
        is_index = rows.dtype.kind == "i"
        data = rows.astype("<u4" if is_index else "<f4")
        buffer = self.add("buffers", byteLength=data.nbytes,
                          uri="data:application/octet-stream;base64," + base64.b64encode(data.tobytes()).decode())
        return self.add("accessors", bufferView=self.add("bufferViews", buffer=buffer, byteLength=data.nbytes),
                        componentType=5125 if is_index else 5126, count=len(data),
                        type="VEC3" if data.shape[1] == 3 else "SCALAR",
                        min=data.min(0).tolist(), max=data.max(0).tolist())

    def shape(self, grids: list[Grid]) -> dict[str, Any]:
        rows, columns = grids[0].shape[:2]
        normals = np.array([np.cross(np.gradient(grid, axis=1), np.gradient(grid, axis=0)) for grid in grids])
        normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
        corners = np.arange(len(grids) * rows * columns).reshape(-1, rows, columns)[:, :-1, :-1].reshape(-1, 1)
        indices = corners + [0, 1, columns + 1, 0, columns + 1, columns]
        return {"indices": self.accessor(indices.reshape(-1, 1)),
                "attributes": {"POSITION": self.accessor(np.array(grids).reshape(-1, 3)),
                               "NORMAL": self.accessor(normals.reshape(-1, 3))}}

    def place(self, shape: dict[str, Any], at: Triple, size: Triple, color: Triple, roughness: float = 0.8,
              metallic: float = 0, glow: float = 0) -> int:
        material = self.add(
            "materials", emissiveFactor=color,
            extensions={"KHR_materials_emissive_strength": {"emissiveStrength": glow}},
            pbrMetallicRoughness={"baseColorFactor": [*color, 1], "roughnessFactor": roughness,
                                  "metallicFactor": metallic})
        return self.add("nodes", mesh=self.add("meshes", primitives=[{**shape, "material": material}]),
                        translation=at, scale=size)

    def light(self, at: Triple, pitch: float, yaw: float, **light: Any) -> None:
        self.lights.append(light)
        p, y = complex(math.cos(pitch / 2), math.sin(pitch / 2)), complex(math.cos(yaw / 2), math.sin(yaw / 2))
        rotation = [y.real * p.imag, y.imag * p.real, -y.imag * p.imag, y.real * p.real]
        self.add("nodes", translation=at, rotation=rotation,
                 extensions={"KHR_lights_punctual": {"light": len(self.lights) - 1}})

    def slide(self, node: int, start: Triple, end: Triple, seconds: float) -> None:
        self.add("animations", channels=[{"sampler": 0, "target": {"node": node, "path": "translation"}}],
                 samplers=[{"input": self.accessor(np.array([[0.0], [seconds]])),
                            "output": self.accessor(np.array([start, end], float))}])

    def save(self, path: Path) -> None:
        path.write_text(json.dumps({
            "asset": {"version": "2.0"}, "scenes": [{"nodes": list(range(len(self.parts["nodes"])))}],
            "extensionsUsed": ["KHR_lights_punctual", "KHR_materials_emissive_strength"],
            "extensions": {"KHR_lights_punctual": {"lights": self.lights}}, **self.parts}))


def write_courtyard(path: Path, lighting: str) -> None:
    """`lighting` is "sun", "lamps" or "sky", which adds no light. The blue ball is in mid-flight at 0.5 s."""
    scene = Scene()
    box, smooth, coarse = scene.shape(cube()), scene.shape(ball(96)), scene.shape(ball(14))
    plaster = (0.75, 0.72, 0.66)
    for strip, roughness in enumerate((0.04, 0.2, 0.4)):
        scene.place(box, (2.0 * strip - 2, -0.1, 1.6), (1, 0.1, 1.6), (0.45, 0.46, 0.5), roughness, 1)
    scene.place(box, (0, -0.11, 0), (7, 0.1, 6), plaster)
    scene.place(box, (0, 2, -3.2), (7, 2, 0.2), plaster)
    for step in range(4):
        scene.place(box, (-2.4, 0.12 + 0.24 * step, -2.0 - 0.25 * step), (1.1, 0.12, 1 - 0.25 * step), plaster)
    for post in range(7):
        scene.place(box, (0.55 * post - 0.2, 0.9, -2.2), (0.05, 0.9, 0.05), (0.25, 0.14, 0.08))
        scene.place(smooth, (0.55 * post - 0.2, 1.84, -2.2), (0.04, 0.04, 0.04), (1, 0.6, 0.25), glow=40)
    scene.place(box, (-1.7, 0.5, 0.2), (0.4, 0.5, 0.4), (0.75, 0.1, 0.06))
    scene.place(coarse, (0, 0.55, 0.3), (0.55, 0.55, 0.55), (0.1, 0.5, 0.2), 0.3)
    for layer in range(3):
        size = 0.5 - 0.1 * layer
        scene.place(scene.shape(ring(96)), (1.7, (0.175, 0.48, 0.72)[layer], 0.3), (size, size, size),
                    (0.95, 0.7, 0.25), 0.3, layer % 2)
    scene.slide(scene.place(smooth, (0, 0, 0), (0.25, 0.25, 0.25), (0.1, 0.25, 0.8), 0.4),
                (-4.8, 1.5, 0), (3.2, 1.5, 0), 1)
    if lighting == "sun":
        scene.light((0, 0, 0), -0.7, -0.9, type="directional", color=[1, 0.94, 0.85], intensity=3)
    if lighting == "lamps":
        scene.light((0.9, 1.2, -0.9), 0, 0, type="point", color=[1, 0.7, 0.4], intensity=9, range=12)
        scene.light((-3.2, 2.6, 2.4), -0.6, -0.6, type="spot", color=[0.6, 0.75, 1], intensity=70,
                    spot={"innerConeAngle": 0.35, "outerConeAngle": 0.5})
    scene.save(path)
