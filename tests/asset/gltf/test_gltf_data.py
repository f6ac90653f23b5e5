"""Containers, accessors, compression and scenes; exporters' slips; and what must be refused."""
import base64
import ctypes
import ctypes.util
import struct

import numpy as np
from support.gltf import BLUE, NOTHING, RED, SQUARE, SQUARE_INDICES, SQUARE_UVS, WHITE, Gltf, GltfTest, data_uri, glb
from support.program import ROOT, main, needs

LOW, HIGH = (-1, -1, 0), (1, 1, 0)
# The square, with the colour (51, 102, 204) as attribute 1, from Draco's encoder.
DRACO_SQUARE = base64.b64decode("RFJBQ08CAgEBAAAABAIBAgAAAR//ARH/AREC/wAAAAAAAQAJAwAAAgECAgMAAQEBAQEAAwMBMAEQAwAogp"
                                "gAAAAAAP8AAAAAAIC/AACAvwAAAAAAAABACAEBAQEBZ1k1VQX/j1UFBGbIkYAzAAAAzAAAAA==")


def square(**members):
    model = Gltf(**members)
    model.node(model.mesh())
    return model


def meshopt(function, values, *sizes):
    encode = getattr(ctypes.CDLL(ctypes.util.find_library("meshoptimizer")), f"meshopt_encode{function}")
    out = ctypes.create_string_buffer(4096)
    length = encode(out, ctypes.c_size_t(len(out)), values.tobytes(), *map(ctypes.c_size_t, (len(values), *sizes)))
    return out.raw[:length]


class DataTest(GltfTest):
    def test_containers_and_uris(self):
        model = square()
        for name in ("a b/❤.bin", "100%25.bin"):
            (self.folder / name).parent.mkdir(exist_ok=True)
            (self.folder / name).write_bytes(model.data)
        embedded = data_uri(model.data)
        for uri in ("a%20b/%E2%9D%A4.bin", "./a b/❤.bin", "a b\\❤.bin", "100%2525.bin", "100%25.bin",
                    "file:///C:/Users/me/a%20b/❤.bin", embedded, embedded[:50] + "\r\n" + embedded[50:],
                    embedded[:40] + embedded[40:].replace("/", "_"), embedded[:40] + embedded[40:].replace("/", "%2F")):
            self.assert_bounds(model.text(uri=uri), LOW, HIGH)
        self.assert_bounds(model, LOW, HIGH)

    def test_slips_in_the_binary_container(self):
        model = square()
        for file in (glb(model.text() + b"\0\0\0", model.data), glb(b"\xef\xbb\xbf" + model.text(), model.data),
                     glb(model.text(), model.data, -12), glb(model.text(), model.data, 8),
                     model.bytes() + b"bytes that a download added"):
            self.assert_bounds(file, LOW, HIGH)

    def test_minus_one_means_none(self):
        model = Gltf(scene=-1, scenes=[{"nodes": [0]}], asset={"version": "2"})
        material = model.material(RED, {"index": model.add("textures", source=model.image([[WHITE]]), sampler=-1),
                                        "texCoord": -1}, normalTexture={"index": -1})
        model.node(model.mesh({"NORMAL": -1}, material=material), skin=-1, camera=-1)
        self.assert_at(self.aov("albedo", model), {(0, 0): RED})

    def test_quantised_interleaved_positions_of_every_type(self):
        for kind, normalized, low, high in (("i1", True, -1, 1), ("u1", True, 0, 1), ("i2", True, -1, 1),
                                            ("u2", True, 0, 1), ("i1", False, -128, 127), ("u2", False, 0, 65535)):
            model = Gltf(extensionsRequired=["KHR_mesh_quantization"])
            rows = np.full((3, 8), 77, kind)
            rows[:, 4:7] = np.where(np.eye(3), np.iinfo(kind).max, np.iinfo(kind).min)
            positions = model.accessor(rows[:, 4:7], normalized=normalized, byteOffset=4 * rows.itemsize)
            model.root["accessors"][positions]["bufferView"] = model.view(rows.tobytes(), byteStride=rows.strides[0])
            model.node(model.mesh({"POSITION": positions}, None))
            self.assert_bounds(model, [low] * 3, [high] * 3)

    def test_sparse_accessors_with_and_without_a_base(self):
        for has_base in (True, False):
            model = square()
            model.root["accessors"][0]["sparse"] = {
                "count": 1, "indices": {"bufferView": model.view(b"\2"), "componentType": 5121},
                "values": {"bufferView": model.view(struct.pack("<3f", 3, 4, 5))}}
            if not has_base:
                del model.root["accessors"][0]["bufferView"]
            self.assert_bounds(model, LOW if has_base else NOTHING, (3, 4, 5))

    def test_every_index_type_and_triangle_mode_faces_the_front(self):
        model, places = Gltf(), {}
        for x, (mode, order) in zip((-2.5, 0, 2.5), ((4, SQUARE_INDICES), (5, [0, 1, 3, 2]), (6, [0, 1, 2, 3]))):
            for y, kind in zip((-3, -1, 1, 3), ("u1", "u2", "u4", None)):
                mesh = (model.mesh(indices=np.array(order, kind), mode=mode) if kind
                        else model.mesh({"POSITION": SQUARE[order]}, None, mode=mode))
                model.node(mesh, x, y, scale=[1, 0.8, 1])
                places.update({(x + dx, y + dy): 10 for dx, dy in ((0.7, 0), (-0.7, 0), (0, 0.6), (0, -0.6))})
        self.assert_at(self.aov("depth", model), {**places, (1.25, 1): 0})

    def test_points_and_every_line_mode(self):
        model = Gltf()
        for mode, (x, y) in enumerate(((-2, 2), (2, 2), (-2, -2), (2, -2))):
            model.node(model.mesh(indices=None, mode=mode, material=model.material(BLUE)), x, y)
        facts = self.json("info", self.save(model))
        self.assertEqual((facts["points"], facts["lines"], facts["triangles"]), (4, 2 + 4 + 3, 0))
        self.assert_at(self.aov("albedo", model), {
            (-1, 3): BLUE, (-2, 3): NOTHING, (2, 3): BLUE, (3, 2): NOTHING, (-3, -2): BLUE, (-2, -2): NOTHING,
            (3, -2): BLUE, (1, -2): NOTHING})

    @needs("draco")
    def test_draco(self):
        model = Gltf(extensionsRequired=["KHR_draco_mesh_compression"])
        packed = {"bufferView": model.view(DRACO_SQUARE), "attributes": {"POSITION": 0, "COLOR_0": 1}}
        model.node(model.mesh(
            {"POSITION": model.add("accessors", count=4, type="VEC3", componentType=5126),
             "COLOR_0": model.add("accessors", count=4, type="VEC3", componentType=5121, normalized=True)},
            model.add("accessors", count=6, type="SCALAR", componentType=5123),
            extensions={"KHR_draco_mesh_compression": packed}))
        self.assert_at(self.aov("albedo", model), {(0.8, 0): (0.2, 0.4, 0.8), (-0.8, 0): (0.2, 0.4, 0.8),
                                                   (1.2, 0): NOTHING})
        model.root["bufferViews"][0]["byteLength"] = 40
        self.assert_refused(model, "Draco data is broken or cut short")

    def test_meshopt_with_a_filter_and_both_index_codecs(self):
        halves = (SQUARE * 3).astype("i4") & 0xffffff | -1 << 24  # Mantissas under an exponent of -1.
        for mode, codec in (("TRIANGLES", "IndexBuffer"), ("INDICES", "IndexSequence")):
            model = square(extensionsRequired=["EXT_meshopt_compression"], buffers=[{"byteLength": 60}])
            for view, data, members in (
                    (0, meshopt("VertexBuffer", halves, 12),
                     {"mode": "ATTRIBUTES", "filter": "EXPONENTIAL", "count": 4, "byteStride": 12}),
                    (1, meshopt(codec, SQUARE_INDICES.astype("u4")), {"mode": mode, "count": 6, "byteStride": 2})):
                model.root["bufferViews"][view].update(
                    buffer=1, extensions={"EXT_meshopt_compression": {**model.store(data), **members}})
            self.assert_bounds(model, (-1.5, -1.5, 0), (1.5, 1.5, 0))

    def test_several_scenes(self):
        model = square(scene=1, scenes=[{"nodes": [0], "name": "first"}, {"nodes": [1]}])
        model.node(0, 5)
        self.assert_bounds(model, (4, -1, 0), (6, 1, 0))
        model.add("scenes")
        self.assertIn("nothing to draw", self.vitrine("info", self.save(model), "--set=gltf.scene=2").stderr)
        for choice in ("0", "first"):
            self.assert_bounds(model, LOW, HIGH, f"--set=gltf.scene={choice}")

    def test_instances_lie_within_their_node(self):
        model = Gltf()
        turns = model.accessor(np.array([(0, 0, 0, 32767), (0, 0, 23170, 23170)], "i2"), normalized=True)
        places = {"TRANSLATION": model.accessor([(0, 0, -1), (5, 0, 0)]), "ROTATION": turns,
                  "SCALE": model.accessor([(1, 1, 1), (3, 0.5, 1)])}
        model.node(model.mesh(), 0, 10, scale=[2, 1, 1], extensions={"EXT_mesh_gpu_instancing": {"attributes": places}})
        self.assert_bounds(model, (-2, 7, -1), (11, 13, 0))
        self.assertEqual(self.json("info", "m.glb")["triangles"], 4)

    def test_a_hidden_node_hides_its_children(self):
        model = square()
        model.node(0, 5, children=[model.node(0, 5)], extensions={"KHR_node_visibility": {"visible": False}})
        self.assert_bounds(model, LOW, HIGH)

    def test_a_chain_of_many_nodes(self):
        model = square()
        for below in range(50_000):
            model.add("nodes", children=[below], translation=[0, 0, 1])
        self.assert_bounds(model, (-1, -1, 50_000), (1, 1, 50_000))

    def test_unknown_extensions(self):
        warnings = self.vitrine("info", self.save(square(extensionsUsed=["ACME_x", "KHR_node_visibility", "ACME_x"])))
        self.assertRegex(warnings.stderr, r"\A[^\n]*ACME_x[^\n]*\n\Z")
        self.assert_refused(square(extensionsRequired=["ACME_\x1b[2J"]), r"extension ACME_\\x1b\[2J")

    def test_webp_and_basisu_are_preferred_to_the_fallback(self):
        model = Gltf()
        etc1s = (ROOT / "tests/fuzz/seeds/textures/etc1s.ktx2").read_bytes()
        for x, name, image in ((-2, "EXT_texture_webp", model.image([[BLUE]], "WEBP")),
                               (2, "KHR_texture_basisu", model.add("images", uri=data_uri(etc1s)))):
            texture = model.add("textures", source=model.image([[RED]]), extensions={name: {"source": image}})
            model.node(model.mesh({"TEXCOORD_0": SQUARE_UVS}, material=model.material(WHITE, {"index": texture})), x)
        self.assert_at(self.aov("albedo", model), {(-2, 0): BLUE, (1.5, -0.6): (0.58, 0.02, 0.02)}, 0.04)
        self.assertEqual(self.warnings, [])

    def test_faults_name_their_place(self):
        for kind, change, cause in (
                ("accessors", {"count": 4_000_000_000}, r"accessors\[0\]: it claims 4000000000 elements"),
                ("accessors", {"count": 100_000_000, "bufferView": None}, "would unfold to more than the limit"),
                ("accessors", {"count": 5}, r"5 elements do not fit in bufferViews\[0\]"),
                ("accessors", {"count": 3}, r"primitives\[0\]: index 5 refers to vertex 3"),
                ("bufferViews", {"byteOffset": 1000}, r"bufferViews\[0\]: .*cut short"),
                ("nodes", {"children": [0]}, r"nodes\[0\] is its own ancestor"),
                ("meshes", {"primitives": {}}, "primitives must be a list"),
                ("nodes", {"mesh": 7}, r"nodes\[0\]: refers to meshes\[7\]"),
                ("nodes", {"scale": [1, "a", 1]}, "scale must be 3 finite numbers")):
            model = square()
            model.root[kind][0].update(change)
            if "unfold" in cause:
                del model.root["meshes"][0]["primitives"][0]["indices"]
            self.assert_refused(model, cause)
        whole = square().bytes()
        for length in (10, 50, len(whole) - 68, len(whole) - 1):
            self.assert_refused(whole[:length], "cut short")
        self.assert_refused(b'{"asset":\n{"version": "2.0"}', "line 2.*cut short")
        self.assert_refused(b'{"a":' + b"[" * 1000, "nested more than 128")
        self.assert_refused(square(asset={"version": "1.0"}), "needs glTF 1.0")
        self.assert_refused(square(asset={"version": "2.1", "minVersion": "2.1"}), "needs glTF 2.1")
        self.assert_refused(square().text(uri="https://example.invalid/a.bin"), "URLs are never opened")
        self.assert_refused(square().text(uri="."), "is a folder")

    def test_buffers_are_confined(self):
        model = square()
        (self.folder / "upload").mkdir()
        (self.folder / "outside.bin").write_bytes(model.data)
        (self.folder / "upload/link.bin").symlink_to("../outside.bin")
        for uri in ("../outside.bin", "%2e%2e%2foutside.bin", "link.bin", str(self.folder / "outside.bin")):
            (self.folder / "upload/m.gltf").write_bytes(model.text(uri=uri))
            self.assertEqual(self.json("info", "upload/m.gltf")["triangles"], 2)
            done = self.vitrine("info", "upload/m.gltf", "--set=load.confine=on", status=1)
            self.assertIn("load.confine", done.stderr)

    def test_names_stay_text(self):
        name = 'a"\\\n\x1b[2J❤'
        model = square(animations=[{"name": name}])
        self.assertIn(name, str(self.json("info", self.save(model))["animations"][0]["name"]))
        self.assertNotIn("\x1b", self.vitrine("info", "m.glb").stdout)


if __name__ == "__main__":
    main()
