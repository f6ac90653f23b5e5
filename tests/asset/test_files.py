"""Models as files on a disk: side files, encodings, and images from real encoders."""
import io
import json
import os
import struct
import unicodedata
import zlib

import numpy as np
from PIL import Image
from support.program import ProgramTest, main, needs

TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 2 3\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\n"
COLOR = (204, 102, 51)


def encoded(kind, mode="RGB", **options):
    image = Image.new("RGB", (16, 16), COLOR)
    file = io.BytesIO()
    (image.quantize(2) if mode == "P" else image.convert(mode)).save(file, kind, **options)
    return file.getvalue()


def png(depth, color_type, row, width=1, height=1):
    def chunk(name, data):
        return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">II5B", width, height, depth, color_type, 0, 0, 0))
            + chunk(b"IDAT", zlib.compress(b"\0" + row)) + chunk(b"IEND", b""))


class FileTest(ProgramTest):
    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())

    def complaints(self, texture, *words, encoding="utf-8"):
        self.write("model/m.obj", "mtllib m.mtl\n" + TRIANGLE)
        self.write("model/m.mtl", f"newmtl a\nmap_Kd {texture}\n".encode(encoding))
        return self.vitrine("info", "model/m.obj", *words, timeout=60).stderr

    def swatches(self, images):
        """Draws each image on a square of its own, and returns their colours and the warnings."""
        obj, mtl = "mtllib m.mtl\nvt .5 .5\n", ""
        for i, image in enumerate(images):
            self.write(f"{i}.img", image)
            mtl += f"newmtl {i}\nKd 0 0 0\nmap_Ke {i}.img\n"
            obj += f"v {i} 0 0\nv {i + 1} 0 0\nv {i + 1} 1 0\nv {i} 1 0\nusemtl {i}\nf -4/1 -3/1 -2/1 -1/1\n"
        self.write("m.obj", obj)
        self.write("m.mtl", mtl)
        done = self.vitrine("render", "m.obj", "-o", "out.png", "--preset=fast", "--env=none", "--tonemap=linear",
                            "--exposure=1", "--set=dither=off", f"--size={8 * len(images)}x8", "--orbit=0,90,10",
                            f"--target={len(images) / 2},0.5,0", "--fov=5.725")
        with Image.open(self.folder / "out.png") as picture:
            return np.asarray(picture.convert("RGB"))[4, 4::8].astype(int), done.stderr

    def test_images_of_every_format_and_depth(self):
        jpeg = encoded("JPEG", quality=100)
        colored = [encoded("PNG"), encoded("PNG", "P"), png(16, 2, struct.pack(">3H", *(257 * c for c in COLOR))),
                   jpeg, jpeg[:-2] + b"stray bytes" + jpeg[-2:], encoded("JPEG", progressive=True, quality=100),
                   encoded("JPEG", "CMYK", quality=100), encoded("WEBP", lossless=True), encoded("WEBP", quality=100),
                   encoded("TGA"), encoded("TGA", "RGBA", compression="tga_rle"), encoded("TGA", "P"),
                   encoded("BMP"), encoded("BMP", "P"), encoded("DDS"), encoded("TIFF"), encoded("TIFF", "P"),
                   encoded("TIFF", "CMYK"), encoded("TIFF", compression="jpeg", quality=100)]
        grey = [png(1, 0, b"\x80"), png(2, 0, b"\x40"), png(4, 0, b"\xa0"), png(16, 4, b"\x66\x66\xff\xff")]
        colors, warnings = self.swatches(colored + grey)
        self.assertEqual(warnings, "")
        expected = [COLOR] * len(colored) + [(level,) * 3 for level in (255, 85, 170, 102)]
        np.testing.assert_allclose(colors, expected, atol=3)

    def test_images_too_wide_for_the_device_are_scaled_down(self):
        """Only the middle has the colour."""
        wide = Image.new("RGB", (40000, 8))
        wide.paste(COLOR, (19900, 0, 20100, 8))
        images = []
        for kind in ("PNG", "JPEG", "TIFF", "DDS", "BMP"):
            file = io.BytesIO()
            wide.save(file, kind, **({"quality": 100} if kind == "JPEG" else {}))
            images.append(file.getvalue())
        colors, warnings = self.swatches(images)
        self.assertEqual(warnings, "")
        np.testing.assert_allclose(colors, [COLOR] * len(images), atol=3)

    @needs("openexr")
    def test_floats_are_linear_in_colour_maps_and_in_data_maps(self):
        """A grey of 0.25 has the level 137; as a normal it leans away from x and y alike."""
        self.write("m.obj", TRIANGLE)
        self.vitrine("render", "m.obj", "-o", "grey.exr", "--size=4x4", "--preset=fast", "--orbit=0,90,1",
                     "--target=9,9,0", "--env=0.25,0.25,0.25", "--background=env", "--exposure=1")
        Image.new("F", (4, 4), 0.25).save(self.folder / "grey.tif")
        images = [(self.folder / name).read_bytes() for name in ("grey.exr", "grey.tif")]
        np.testing.assert_allclose(self.swatches(images)[0], 137, atol=1)
        self.write("m.obj", "mtllib m.mtl\nv -9 -9 0\nv 9 -9 0\nv 0 9 0\nvt 0 0\nvt 1 0\nvt .5 1\n"
                   "usemtl a\nf 1/1 2/2 3/3\n")
        self.write("m.mtl", "newmtl a\nnorm grey.exr\n")
        self.vitrine("render", "m.obj", "-o", "out.png", "--size=4x4", "--preset=fast", "--orbit=0,90,1",
                     "--target=0,0,0", "--aov=normal=normal.npy")
        np.testing.assert_allclose(np.load(self.folder / "normal.npy")[2, 2], -3 ** -0.5, atol=0.02)

    def test_images_that_are_cut_short_or_too_large_give_warnings(self):
        images = [encoded(kind)[:-40] for kind in ("PNG", "JPEG", "WEBP", "TGA", "BMP")] + [png(8, 0, b"", 10**6)]
        warnings = self.swatches(images)[1].splitlines()
        self.assertEqual(["cut short" in line for line in warnings], [True] * 5 + [False], warnings)
        self.assertIn("the limit is 65536", warnings[5])

    def test_images_that_are_too_large_together_are_refused_by_their_headers(self):
        jpeg = encoded("JPEG")
        size_at = jpeg.index(b"\xff\xc0") + 5
        giants = [png(8, 0, b"", 16000, 16000), jpeg[:size_at] + struct.pack(">2H", 16000, 16000) + jpeg[size_at + 4:]]
        for i in range(16):
            self.write(f"{i}.img", giants[i % 2])
        self.write("m.mtl", "".join(f"newmtl {i}\nmap_Kd {i}.img\n" for i in range(16)))
        self.write("m.obj", "mtllib m.mtl\n" + "".join(TRIANGLE.replace("usemtl a", f"usemtl {i}") for i in range(16)))
        self.assertIn("4096 megapixels in all", self.vitrine("render", "m.obj", "-o", "out.png", status=1).stderr)

    def test_texture_paths_as_exporters_write_them(self):
        for name in ("Sub Folder/Oak Bark.PNG", "textures/moss.png", "é.png", "кора.png", "表.png"):
            self.write(f"model/{name}", encoded("PNG"))
        for name, encoding in ((".\\sub folder\\oak bark.png", "utf-8"), ('"Sub Folder/Oak Bark.PNG"', "utf-16"),
                               ("C:\\Users\\me\\Sub Folder\\Oak Bark.PNG", "utf-8"), ("/home/me/moss.png", "utf-8"),
                               ("é.png", "cp1252"), ("кора.png", "cp1251"), ("表.png", "shift_jis")):
            self.assertEqual(self.complaints(name, encoding=encoding), "", name)
        self.assertIn("texture a\\x1b[2Jb.png: no such file", self.complaints("a\x1b[2Jb.png"))

    def test_texture_paths_with_percent_escapes(self):
        self.write("model/my tex.png", encoded("PNG"))
        self.write("outside.png", encoded("PNG"))
        for name in ("my%20tex.png", "file:///C:/maps/My%20Tex.png"):
            self.assertEqual(self.complaints(name), "", name)
        self.assertIn("load.confine", self.complaints("%2e%2e%2foutside.png", "--set=load.confine=on"))
        self.write("model/my%20tex.png", "version https://git-lfs.github.com/spec/v1\n")
        self.assertIn("Git LFS pointer", self.complaints("my%20tex.png"))

    def test_names_match_whether_composed_or_not(self):
        for stored, named in (("NFD", "NFC"), ("NFC", "NFD")):
            name = f"{stored} üÅčő ệữ ά йё がパ 한그.png"
            self.write("model/" + unicodedata.normalize(stored, name), encoded("PNG"))
            self.assertEqual(self.complaints(unicodedata.normalize(named, name)), "", stored)
            self.assertIn("no such file", self.complaints(name.replace("ü", "ú")))

    def test_only_regular_files_are_read(self):
        self.write("model/pointer.png", "version https://git-lfs.github.com/spec/v1\n")
        os.mkfifo(self.folder / "model/pipe.png")
        self.assertIn("not a regular file", self.complaints("pipe.png"))
        self.assertIn("Git LFS pointer", self.complaints("pointer.png"))
        self.assertIn("URLs are never opened", self.complaints("https://example.invalid/a.png"))

    def test_confinement_follows_symbolic_links(self):
        self.write("model-2/secret.png", encoded("PNG"))
        self.write("model/own/a.png", encoded("PNG"))
        (self.folder / "model/link.png").symlink_to("../model-2/secret.png")
        (self.folder / "model/door").symlink_to("../model-2")
        (self.folder / "model/inner.png").symlink_to("own/a.png")
        for name in ("../model-2/secret.png", "..\\MODEL-2\\secret.png", self.folder / "model-2/secret.png",
                     "link.png", "door/secret.png"):
            self.assertEqual(self.complaints(name), "", name)
            self.assertIn("load.confine", self.complaints(name, "--set=load.confine=on"), name)
        self.assertEqual(self.complaints("inner.png", "--set=load.confine=on"), "")

    def test_content_decides_in_any_encoding(self):
        self.write("a.bin", struct.pack("<9f", 0, 0, 0, 1, 0, 0, 0, 2, 3))
        gltf = json.dumps({"asset": {"version": "2.0", "copyright": "©"}, "scenes": [{"nodes": [0]}],
                           "nodes": [{"mesh": 0}], "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
                           "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
                           "bufferViews": [{"buffer": 0, "byteLength": 36}],
                           "buffers": [{"uri": "a.bin", "byteLength": 36}]}, ensure_ascii=False)
        ply = ("ply\nformat ascii 1.0\ncomment ©\nelement vertex 2\nproperty float x\nproperty float y\n"
               "property float z\nend_header\n0 0 0\n1 2 3\n")
        stl = ("solid ©\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 2 3\nendloop\n"
               "endfacet\nendsolid\n")
        for text in (gltf, ply, stl, "# ©\n" + TRIANGLE):
            for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252"):
                self.write("misnamed.stl", text.encode(encoding))
                self.assertEqual(self.json("info", "misnamed.stl")["bounds"]["max"], [1, 2, 3], (text, encoding))

    def test_up_axis(self):
        self.write("m.obj", "v 1001 2002 3003\nv 1002 2004 3006\n")
        for axis, top in (("y", 2004), ("z", 3006), ("x", 1002), ("-y", -2002), ("-z", -3003), ("-x", -1001)):
            bounds = self.json("info", "m.obj", f"--set=load.up={axis}")["bounds"]
            self.assertAlmostEqual(bounds["max"][1], top, delta=1e-3)
            self.assertAlmostEqual(bounds["max"][1] - bounds["min"][1], "xyz".index(axis[-1]) + 1, delta=1e-3)

    def test_size_and_place_do_not_change_the_picture(self):
        corners = np.array([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0.3, 0.3, 1)])
        pictures = []
        for scale, offset in ((1, 0), (1e-3, 0), (1e4, 0), (0.1, 6e6)):
            vertices = "".join(f"v {x!r} {y!r} {z!r}\n" for x, y, z in (corners * scale + offset).tolist())
            self.write("m.obj", vertices + "f 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n")
            pictures.append(self.picture("m.obj", "--preset=fast", "--size=48x48"))
        self.assertGreater(pictures[0][..., :3].std(), 5)
        for picture in pictures[1:]:
            self.assertLess(np.abs(picture - pictures[0]).mean(), 0.2)

    def test_bad_input_gives_one_line_and_spares_the_output(self):
        self.write("m.obj", TRIANGLE + "f 1 2 9\n")
        self.write("out.png", "kept")
        message = self.vitrine("render", "m.obj", "-o", "out.png", status=1).stderr
        self.assertRegex(message, r"\A[^\n]*m\.obj: line 7: refers to vertex 9, but there are only 3\n\Z")
        self.assertEqual((self.folder / "out.png").read_text(), "kept")


if __name__ == "__main__":
    main()
