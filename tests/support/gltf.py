"""Writing small glTF files, and looking at what the program makes of them."""
import base64
import io
import json
import struct

import numpy as np
from PIL import Image
from support.program import ProgramTest

COMPONENTS = {"i1": 5120, "u1": 5121, "i2": 5122, "u2": 5123, "u4": 5125, "f4": 5126}
TYPES = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}
SQUARE = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], "f4")
SQUARE_UVS = np.array([(0, 1), (1, 1), (1, 0), (0, 0)], "f4")
SQUARE_INDICES = np.array([0, 1, 2, 0, 2, 3], "u2")
RED, GREEN, BLUE, WHITE, NOTHING = (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1), (0, 0, 0)
# The picture spans -4 to 4 m of the plane z = 0, at 10 pixels a metre.
FACING = ("--orbit=0,90,10", "--target=0,0,0", "--intrinsics=100,100,40.5,40.5")


def data_uri(data):
    return "data:application/octet-stream;base64," + base64.b64encode(data).decode()


def glb(text, data, miscount=0):
    body = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(data), b"BIN") + data
    return struct.pack("<4sII", b"glTF", 2, 12 + len(body) + miscount) + body


class Gltf:
    """Lists become floats; arrays keep their type. Without scenes, every root is shown."""

    def __init__(self, **members):
        self.root = {"asset": {"version": "2.0"}, **members}
        self.data = b""

    def add(self, kind, **members):
        self.root.setdefault(kind, []).append(members)
        return len(self.root[kind]) - 1

    def store(self, data):
        place = {"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data)}
        self.data += data + bytes(-len(data) % 4)
        return place

    def view(self, data, **members):
        return self.add("bufferViews", **self.store(data), **members)

    def accessor(self, values, **members):
        if isinstance(values, int):
            return values
        values = values if isinstance(values, np.ndarray) else np.array(values, "f4")
        return self.add("accessors", bufferView=self.view(values.tobytes()), count=len(values),
                        componentType=COMPONENTS[values.dtype.str[1:]], type=TYPES[values[0].size], **members)

    def mesh(self, attributes=(), indices=SQUARE_INDICES, **members):
        """A square, unless told otherwise."""
        named = {name: self.accessor(values) for name, values in {"POSITION": SQUARE, **dict(attributes)}.items()}
        if indices is not None:
            members["indices"] = self.accessor(indices)
        return self.add("meshes", primitives=[{"attributes": named, **members}])

    def node(self, mesh, x=0, y=0, **members):
        return self.add("nodes", mesh=mesh, translation=[x, y, 0], **members)

    def material(self, color=WHITE, texture=None, **members):
        surface = {"baseColorFactor": [*color, 1], "metallicFactor": 0, "baseColorTexture": texture}
        return self.add("materials", pbrMetallicRoughness={k: v for k, v in surface.items() if v is not None},
                        **members)

    def image(self, rows, kind="PNG"):
        file = io.BytesIO()
        Image.fromarray(np.rint(np.array(rows) * 255).astype("u1")).save(file, kind, lossless=True)
        return self.add("images", bufferView=self.view(file.getvalue()), mimeType=f"image/{kind.lower()}")

    def texture(self, rows, **sampler):
        return self.add("textures", source=self.image(rows),
                        sampler=self.add("samplers", **{"magFilter": 9728, **sampler}))

    def animate(self, target, times, values, interpolation="LINEAR"):
        """The target is a node and a path, or a pointer."""
        animation = self.root.setdefault("animations", [{"samplers": [], "channels": []}])[0]
        target = ({"path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": target}}}
                  if isinstance(target, str) else {"node": target[0], "path": target[1]})
        animation["channels"].append({"sampler": len(animation["samplers"]), "target": target})
        animation["samplers"].append({"input": self.accessor(times), "output": self.accessor(values),
                                      "interpolation": interpolation})

    def text(self, **buffer):
        return json.dumps({**self.root, "buffers": [{"byteLength": len(self.data), **buffer},
                                                    *self.root.get("buffers", [])]}, ensure_ascii=False).encode()

    def bytes(self):
        text = self.text()
        return glb(text + b" " * (-len(text) % 4), self.data)


class GltfTest(ProgramTest):
    def save(self, model):
        (self.folder / "m.glb").write_bytes(model.bytes() if isinstance(model, Gltf) else model)
        return "m.glb"

    def assert_bounds(self, model, low, high, *words):
        bounds = self.json("info", self.save(model), *words)["bounds"]
        np.testing.assert_allclose([bounds["min"], bounds["max"]], [low, high], atol=1e-3, rtol=0)

    def assert_refused(self, model, cause):
        lines = self.vitrine("render", self.save(model), "-o", "out.png", status=1, timeout=60).stderr.splitlines()
        self.assertEqual(len(lines), 1, lines)
        self.assertRegex(lines[0], r"m\.glb: .*" + cause)

    def aov(self, kind, model, *words, view=FACING):
        done = self.vitrine("render", self.save(model), "-o", "out.npy", f"--aov={kind}=aov.npy", "--preset=fast",
                            "--size=80x80", "--validate", *view, *words)
        self.warnings = done.stderr.splitlines()
        return np.load(self.folder / "aov.npy")

    def assert_at(self, picture, expected, tolerance=0.02):
        """`expected` maps places in metres to values."""
        found = [picture[round(40 - 10 * y), round(40 + 10 * x)] for x, y in expected]
        np.testing.assert_allclose(found, list(expected.values()), atol=tolerance, rtol=0)
