"""Writes loading_files.py's terrain in archives, in 3MF, and in the mesh formats that the helper program reads."""
import gzip
import struct
import zipfile
import zlib
from pathlib import Path

import numpy as np

import loading_files
from loading_files import Array, Writer, lines, spaced, terrain, write

FACES_A_3DS_MESH = 20_000


def zipped_stl(path: Path, triangles: int) -> None:
    loading_files.binary_stl(path, triangles)
    content = path.read_bytes()
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("terrain.stl", content)


def gzipped_obj(path: Path, triangles: int) -> None:
    loading_files.obj(path, triangles)
    path.write_bytes(gzip.compress(path.read_bytes(), 6))


def three_mf(path: Path, triangles: int) -> None:
    positions, faces = terrain(triangles)
    write(path, b'<model><resources><object id="1"><mesh><vertices>\n',
          lines('<vertex x="', positions[:, 0], '" y="', positions[:, 1], '" z="', positions[:, 2], '"/>'),
          b"</vertices><triangles>\n",
          lines('<triangle v1="', faces[:, 0], '" v2="', faces[:, 1], '" v3="', faces[:, 2], '"/>'),
          b'</triangles></mesh></object></resources><build><item objectid="1"/></build></model>')
    content = path.read_bytes()
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("3D/3dmodel.model", content)


def off(path: Path, triangles: int) -> None:
    positions, faces = terrain(triangles)
    write(path, f"OFF\n{len(positions)} {len(faces)} 0\n".encode(), lines(*spaced(positions)),
          lines("3 ", *spaced(faces)))


def collada(path: Path, triangles: int) -> None:
    positions, faces = terrain(triangles)
    head = ('<COLLADA version="1.4.1"><library_geometries><geometry id="g"><mesh><source id="p">'
            f'<float_array id="a" count="{positions.size}">')
    middle = (f'</float_array><technique_common><accessor source="#a" count="{len(positions)}" stride="3">'
              '<param name="X"/><param name="Y"/><param name="Z"/></accessor></technique_common></source>'
              '<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>'
              f'<triangles count="{len(faces)}"><input semantic="VERTEX" source="#v" offset="0"/><p>')
    tail = ('</p></triangles></mesh></geometry></library_geometries><library_visual_scenes><visual_scene id="s">'
            '<node id="n"><instance_geometry url="#g"/></node></visual_scene></library_visual_scenes>'
            '<scene><instance_visual_scene url="#s"/></scene></COLLADA>')
    write(path, head.encode(), lines(*spaced(positions)), middle.encode(), lines(*spaced(faces)), tail.encode())


FbxNode = tuple[bytes, list[bytes], list["FbxNode"]]


def fbx_records(nodes: list[FbxNode], offset: int) -> bytes:
    """Each record starts with the place in the file where it ends, and an empty one ends the list."""
    out = b""
    for name, values, children in nodes:
        body = b"".join(values)
        start_of_children = offset + len(out) + 13 + len(name) + len(body)
        nested = fbx_records(children, start_of_children) if children else b""
        out += struct.pack("<IIIB", start_of_children + len(nested), len(values), len(body), len(name))
        out += name + body + nested
    return out + bytes(13)


def fbx(path: Path, triangles: int) -> None:
    def array(code: bytes, values: Array) -> bytes:
        packed = zlib.compress(values.tobytes())
        return code + struct.pack("<III", values.size, 1, len(packed)) + packed

    def text(value: bytes) -> bytes:
        return b"S" + struct.pack("<I", len(value)) + value

    def number(value: int) -> bytes:
        return b"L" + struct.pack("<q", value)

    positions, faces = terrain(triangles)
    corners = faces.astype("<i4")
    corners[:, 2] = ~corners[:, 2]
    version: FbxNode = (b"FBXVersion", [b"I" + struct.pack("<i", 7400)], [])
    geometry: list[FbxNode] = [(b"Vertices", [array(b"d", positions.astype("<f8"))], []),
                               (b"PolygonVertexIndex", [array(b"i", corners)], [])]
    nodes: list[FbxNode] = [
        (b"FBXHeaderExtension", [], [version]),
        (b"Objects", [], [(b"Model", [number(1), text(b"terrain\0\1Model"), text(b"Mesh")], [version]),
                          (b"Geometry", [number(2), text(b"terrain\0\1Geometry"), text(b"Mesh")], geometry)]),
        (b"Connections", [], [(b"C", [text(b"OO"), number(child), number(child - 1)], []) for child in (1, 2)])]
    write(path, b"Kaydara FBX Binary  \0\x1a\0" + struct.pack("<I", 7400), fbx_records(nodes, 27), bytes(160))


def three_ds(path: Path, triangles: int) -> None:
    def chunk(kind: int, *parts: bytes) -> bytes:
        return struct.pack("<HI", kind, 6 + sum(map(len, parts))) + b"".join(parts)

    positions, faces = terrain(triangles)
    meshes = []
    for first in range(0, len(faces), FACES_A_3DS_MESH):
        used, corners = np.unique(faces[first:first + FACES_A_3DS_MESH], return_inverse=True)
        records = np.insert(corners.reshape(-1, 3), 3, 0, axis=1).astype("<u2")
        mesh = chunk(0x4100, chunk(0x4110, struct.pack("<H", len(used)), positions[used].tobytes()),
                     chunk(0x4120, struct.pack("<H", len(records)), records.tobytes()))
        meshes.append(chunk(0x4000, f"m{first}\0".encode(), mesh))
    write(path, chunk(0x4d4d, chunk(2, struct.pack("<I", 3)), chunk(0x3d3d, *meshes)))


TRIANGLE_WRITERS: dict[str, Writer] = {
    "upload.stl.zip": zipped_stl, "upload.obj.gz": gzipped_obj, "upload.3mf": three_mf, "upload.fbx": fbx,
    "upload.dae": collada, "upload.3ds": three_ds, "upload.off": off}
