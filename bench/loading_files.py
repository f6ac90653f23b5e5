"""Writes large models for loading.py: a rolling terrain in each format, and many small nodes."""
import json
import struct
from pathlib import Path
from typing import Any, Callable, Iterator, Union

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Writer = Callable[[Path, int], None]
ROWS_AT_ONCE = 500_000


def terrain(triangles: int) -> tuple[Array, Array]:
    """Positions within (0, 10) and faces of a square grid with about that many triangles."""
    side = round((triangles / 2) ** 0.5) + 1
    x, z = (axis.ravel() for axis in np.meshgrid(*[np.linspace(0, 9.9, side)] * 2))
    positions = np.stack([x, 1 + 0.4 * np.sin(3 * x) * np.cos(2 * z), z], 1).astype("<f4")
    corner = np.arange(side * side).reshape(side, side)[:-1, :-1].reshape(-1, 1)
    return positions, (corner + [0, side, 1, 1, side, side + 1]).reshape(-1, 3).astype("<u4")


def characters(column: Array) -> Array:
    """A row of characters for each number, with NUL for leading zeros. Floats lie in [0, 10)."""
    is_float = column.dtype.kind == "f"
    whole = (np.rint(column * 1e6) if is_float else column).astype(np.uint32)[:, None]
    powers = (10 ** np.arange(6, -1, -1)).astype(np.uint32)
    digits = (whole // powers % 10 + ord("0")).astype(np.uint8)
    if is_float:
        return np.asarray(np.insert(digits, 1, ord("."), axis=1))
    return np.asarray(digits * ((whole >= powers) | (powers == 1)))


def lines(*fields: Union[str, Array]) -> Iterator[bytes]:
    """Text with a line for each row of the arrays; far quicker than formatting numbers one by one."""
    count = max(len(field) for field in fields if not isinstance(field, str))
    for first in range(0, count, ROWS_AT_ONCE):
        rows = min(ROWS_AT_ONCE, count - first)
        text = np.hstack([np.tile(np.frombuffer(field.encode(), np.uint8), (rows, 1)) if isinstance(field, str)
                          else characters(field[first:first + rows]) for field in (*fields, "\n")])
        yield text[text != 0].tobytes()


def spaced(table: Array) -> list[Union[str, Array]]:
    return [table[:, 0], " ", table[:, 1], " ", table[:, 2]]


def write(path: Path, *parts: Union[bytes, Iterator[bytes]]) -> None:
    with path.open("wb") as file:
        for part in parts:
            file.writelines([part] if isinstance(part, bytes) else part)


def obj(path: Path, triangles: int) -> None:
    positions, faces = terrain(triangles)
    write(path, lines("v ", *spaced(positions)), lines("f ", *spaced(faces + 1)))


def ply_header(encoding: str, positions: Array, faces: Array) -> bytes:
    return (f"ply\nformat {encoding} 1.0\nelement vertex {len(positions)}\n"
            "property float x\nproperty float y\nproperty float z\n"
            f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n").encode()


def text_ply(path: Path, triangles: int) -> None:
    positions, faces = terrain(triangles)
    write(path, ply_header("ascii", positions, faces), lines(*spaced(positions)), lines("3 ", *spaced(faces)))


def binary_ply(path: Path, triangles: int) -> None:
    positions, faces = terrain(triangles)
    records = np.insert(faces.view(np.uint8), 0, 3, axis=1)
    write(path, ply_header("binary_little_endian", positions, faces), positions.tobytes(), records.tobytes())


def text_stl(path: Path, triangles: int) -> None:
    positions, faces = terrain(triangles)
    corners = [field for k in range(3) for field in ("\nvertex ", *spaced(positions[faces[:, k]]))]
    facets = lines("facet normal 0 1 0\nouter loop", *corners, "\nendloop\nendfacet")
    write(path, b"solid terrain\n", facets, b"endsolid terrain\n")


def binary_stl(path: Path, triangles: int) -> None:
    positions, faces = terrain(triangles)
    records = np.zeros((len(faces), 50), np.uint8)
    records[:, 12:48] = positions[faces].reshape(-1, 9).view(np.uint8)
    write(path, bytes(80), struct.pack("<I", len(faces)), records.tobytes())


def write_glb(path: Path, positions: Array, faces: Array, nodes: list[dict[str, Any]]) -> None:
    size = positions.nbytes + faces.nbytes
    text = json.dumps({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": list(range(len(nodes)))}], "nodes": nodes,
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": len(positions), "type": "VEC3",
                       "min": positions.min(0).tolist(), "max": positions.max(0).tolist()},
                      {"bufferView": 1, "componentType": 5125, "count": faces.size, "type": "SCALAR"}],
        "bufferViews": [{"buffer": 0, "byteLength": positions.nbytes},
                        {"buffer": 0, "byteOffset": positions.nbytes, "byteLength": faces.nbytes}],
        "buffers": [{"byteLength": size}]}).encode()
    text += b" " * (-len(text) % 4)
    write(path, struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + size, len(text), b"JSON"), text,
          struct.pack("<I4s", size, b"BIN"), positions.tobytes(), faces.tobytes())


def glb(path: Path, triangles: int) -> None:
    write_glb(path, *terrain(triangles), [{"mesh": 0}])


def glb_nodes(path: Path, count: int) -> None:
    nodes = [{"name": f"node{i}", "mesh": 0, "translation": [i % 300 * 10, 0, i // 300 * 10]} for i in range(count)]
    write_glb(path, *terrain(8), nodes)


def obj_nodes(path: Path, count: int) -> None:
    positions, faces = terrain(count)
    objects = lines("o node", np.arange(count), "\nf ", *spaced(np.resize(faces, (count, 3)) + 1))
    write(path, lines("v ", *spaced(positions)), objects)


TRIANGLE_WRITERS: dict[str, Writer] = {"triangles.glb": glb, "triangles.obj": obj, "binary.ply": binary_ply,
                                       "text.ply": text_ply, "binary.stl": binary_stl, "text.stl": text_stl}
NODE_WRITERS: dict[str, Writer] = {"nodes.glb": glb_nodes, "nodes.obj": obj_nodes}
