"""Models in zip and gzip files."""
import gzip
import io
import struct
import zipfile

from PIL import Image
from support.models import FACING, PLAIN
from support.program import ProgramTest, main

CORNERS = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\n"
CARD = "mtllib m.mtl\n" + CORNERS + "usemtl a\nf 1/1 2/1 3/1 4/1\n"


def obj(triangles):
    return CORNERS + "f 1 2 3\n" * triangles


def stl(triangles):
    facet = "facet outer loop vertex 0 0 0 vertex 1 0 0 vertex 0 1 0 endloop endfacet\n"
    return "solid\n" + facet * triangles + "endsolid\n"


def png(color):
    out = io.BytesIO()
    Image.new("RGB", (1, 1), color).save(out, "png")
    return out.getvalue()


def packed(files, method=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def patched(archive, offset, value):
    """Changes the first record of the directory."""
    at = archive.index(b"PK\1\2") + offset
    return archive[:at] + value + archive[at + len(value):]


class ArchiveTest(ProgramTest):
    def write(self, content, name="upload.zip"):
        (self.folder / name).write_bytes(packed(content) if isinstance(content, dict) else content)
        return name

    def triangles(self, content, *words, name="upload.zip"):
        return self.json("info", self.write(content, name), *words)["triangles"]

    def assert_refused(self, content, cause, *words, name="upload.zip"):
        lines = self.vitrine("info", self.write(content, name), *words, status=1).stderr.splitlines()
        self.assertEqual(len(lines), 1, lines)
        self.assertIn(cause, lines[0])

    def test_the_main_model(self):
        self.assertEqual(self.triangles({"a.stl": stl(9), "b/c.obj": obj(1), "__MACOSX/._d.glb": "x"}), 1)
        self.assertEqual(self.triangles({"a.obj": obj(9), "b/Upload.obj": obj(2)}), 2)
        self.assertEqual(self.triangles({"a.obj": obj(3), "old/b.obj": obj(9)}), 3)
        self.assertEqual(self.triangles({"a.stl": stl(1), "b.stl": stl(4), "c.stl": stl(2), "d.txt": "x" * 999}), 4)
        self.assertIn("of 3 models, b.stl is loaded; load.entry", self.vitrine("info", "upload.zip").stderr)
        self.assertEqual(self.triangles({"nameless": stl(5)}), 5)

    def test_a_model_by_name(self):
        files = {"a.obj": obj(1), "parts/Lid.stl": stl(2), "in.zip": packed({"a.obj": obj(3), "b.obj": obj(4)})}
        for name, count in (("parts/Lid.stl", 2), ("lid.stl", 2), ("in.zip/a.obj", 3), ("auto", 1)):
            self.assertEqual(self.triangles(files, f"--set=load.entry={name}"), count)
        self.assert_refused(files, "the archive has no cup.stl; its models are a.obj", "--set=load.entry=cup.stl")
        (self.folder / "s.ini").write_text("[scene]\nformat = 1\n[model m]\nfile = upload.zip\nentry = lid.stl\n")
        self.assertEqual(self.json("info", "s.ini")["triangles"], 2)

    def test_side_files_are_found_inside(self):
        red, blue = png("red"), png("blue")
        cases = {
            "beside": {"x/m.obj": CARD, "x/m.mtl": "newmtl a\nmap_Kd t.png", "x/t.png": red, "t.png": blue},
            "windows": {"m.obj": CARD, "M.MTL": "newmtl a\nmap_Kd C:\\me\\Maps\\É.png", "a/é.png": blue,
                        "z\\maps\\e\u0301.png": red},
            "converted": {"m.obj": CARD, "m.mtl": "newmtl a\nmap_Kd t.tga", "textures/t.png": red},
            "nested": {"source/in.zip": packed({"m.obj.gz": gzip.compress(CARD.encode()),
                                                "m.mtl": "newmtl a\nmap_Kd t.png"}), "textures/t.png": red}}
        names = [self.write(files, f"{name}.zip") for name, files in cases.items()]
        self.assertEqual(self.vitrine("render", *names, *PLAIN, *FACING, "--aov=albedo={name}.png").stderr, "")
        for name in cases:
            with Image.open(self.folder / f"{name}.png") as albedo:
                self.assertEqual(albedo.getpixel((20, 15))[:3], (255, 0, 0), name)

    def test_nothing_outside_is_read_or_written(self):
        (self.folder / "m.mtl").write_text("newmtl a\n")
        for library in ("m.mtl", "../m.mtl", self.folder / "m.mtl"):
            name = self.write({"../../m.obj": CARD.replace("m.mtl", str(library))})
            self.assertIn("no such file in the archive", self.vitrine("info", name).stderr)
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["m.mtl", "upload.zip"])

    def test_gzip(self):
        text = obj(3).encode()
        self.assertEqual(self.triangles(gzip.compress(text[:-9]) + gzip.compress(text[-9:]) + bytes(5), name="m.gz"), 3)
        (self.folder / "m.mtl").write_text("newmtl a\n")
        self.assertEqual(self.vitrine("info", self.write(gzip.compress(CARD.encode()), "m.obj.gz")).stderr, "")

    def test_cut_and_damaged_files(self):
        whole, squeezed = packed({"m.obj": obj(9)}, zipfile.ZIP_STORED), gzip.compress(obj(9).encode())
        for size in (4, 40, len(whole) - 30, len(whole) - 1):
            self.assert_refused(whole[:size], "cut short")
        for size in (3, 30, len(squeezed) - 1):
            self.assert_refused(squeezed[:size], "cut short", name="m.obj.gz")
        self.assert_refused(whole.replace(b"f 1 2 3", b"f 1 2 4", 1), "m.obj: the zip archive is damaged")
        self.assert_refused(patched(packed({"m.obj": obj(999)}), 24, struct.pack("<I", 50)), "damaged")
        self.assert_refused({"in/m.obj": obj(1) + "f 1 2 9\n"}, "upload.zip: in/m.obj: line 7:")

    def test_sizes_are_refused_before_anything_is_inflated(self):
        self.assert_refused(patched(packed({"m.obj": obj(1)}), 24, struct.pack("<I", 3 << 30)),
                            "would unpack to 3072 MiB; the limit for an archive of this size is 256 MiB")
        self.assert_refused(gzip.compress(bytes(1 << 20), 0)[:-4] + struct.pack("<I", 1 << 30),
                            "would unpack to 1024 MiB", name="m.gz")
        nested = obj(1).encode()
        for _ in range(5):
            nested = gzip.compress(nested)
        self.assert_refused(nested, "more than 4 deep")

    def test_what_cannot_be_read_is_named(self):
        self.assert_refused({}, "is empty")
        self.assert_refused({"m.usdc": "PXR-USDC", "0/t.png": png("red")}, "USDZ", name="m.usdz")
        self.assert_refused({"m.blend": "BLENDER", "a.txt": "x"}, "holds no model that is read, only a.txt, m.blend")
        self.assert_refused(patched(packed({"m.obj": obj(1)}), 8, b"\1"), "password")
        self.assert_refused(patched(packed({"m.obj": obj(1)}), 10, b"\x09"), "pack the archive again with Deflate")


if __name__ == "__main__":
    main()
