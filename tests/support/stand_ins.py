"""Small files that stand in for those that the recipes name."""
import struct

import numpy as np

from support.characters import figure
from support.gltf import Gltf

CORNERS = np.array([(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)], "f4")
FACES = np.array([(0, 1, 3), (0, 3, 2), (4, 6, 7), (4, 7, 5), (0, 4, 5), (0, 5, 1), (2, 3, 7), (2, 7, 6), (0, 2, 6),
                  (0, 6, 4), (1, 5, 7), (1, 7, 3)])


def box(low, high):
    """Its triangles, facing outwards."""
    return (low + CORNERS * np.subtract(high, low)).astype("f4")[FACES]


def stl(triangles):
    return bytes(80) + struct.pack("<I", len(triangles)) + b"".join(
        bytes(12) + np.asarray(triangle, "<f4").tobytes() + bytes(2) for triangle in triangles)


def chair(variants=("Red", "Blue")):
    """0.9 m high, in grey and the variants' colours."""
    legs = [box((x, 0, z), (x + 0.04, 0.42, z + 0.04)) for x in (-0.22, 0.18) for z in (-0.22, 0.18)]
    parts = [*legs, box((-0.22, 0.42, -0.22), (0.22, 0.47, 0.22)), box((-0.22, 0.47, -0.22), (0.22, 0.9, -0.18))]
    model = Gltf(extensionsUsed=["KHR_materials_variants"],
                 extensions={"KHR_materials_variants": {"variants": [{"name": name} for name in variants]}})
    colors = ((0.7, 0.02, 0.02), (0.02, 0.02, 0.7), (0.02, 0.7, 0.02))
    mappings = [{"material": model.material(colors[i]), "variants": [i]} for i in range(len(variants))]
    mesh = model.mesh({"POSITION": np.concatenate(parts).reshape(-1, 3)}, None, material=model.material((0.3,) * 3),
                      extensions={"KHR_materials_variants": {"mappings": mappings}})
    model.node(mesh, name="chair")
    return model.bytes()


def bracket():
    """In millimetres, with Z up."""
    return stl(np.concatenate([box((0, 0, 0), (60, 40, 8)), box((0, 32, 8), (60, 40, 45))]))


FILES = {"chair.glb": chair, "models/chair.glb": chair, "models/stool.glb": lambda: chair(("Oak",)),
         "bracket.stl": bracket, "figure.glb": figure}


def write_all(folder):
    for name, make in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(make())
