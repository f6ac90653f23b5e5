"""The formats that helper programs read, and what becomes of a helper's failures."""
import io
import os
import random
import subprocess
import zipfile

import numpy as np
from PIL import Image
from support import foreign
from support.models import FACING, PLAIN
from support.program import CORPUS, VITRINE, ProgramTest, main, needs, needs_corpus

WALL = (-2, -1, 0, 2, -1, 0, 0, 2, 0)


def red_over_blue():
    out = io.BytesIO()
    Image.fromarray(np.array([[[255, 0, 0]]] * 4 + [[[0, 0, 255]]] * 4, np.uint8)).save(out, "png")
    return out.getvalue()


class ImporterTest(ProgramTest):
    def write(self, name, content):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def assert_bounds(self, content, low, high, *words, within=1e-5):
        bounds = self.json("info", self.write("model", content), *words)["bounds"]
        np.testing.assert_allclose([bounds["min"], bounds["max"]], [low, high], atol=within)

    def albedo(self, name, *words):
        self.vitrine("render", name, *PLAIN, *words, "--aov=albedo=albedo.npy")
        return np.load(self.folder / "albedo.npy")

    def width_drawn(self, content, time_s):
        """In metres, along y = 0.05 of the plane z = 0."""
        covered = self.albedo(self.write("model", content), *FACING, "--target=1.5,0,0", f"--time={time_s}")[14].any(-1)
        return covered.sum() / 10

    def assert_refused(self, content, cause, *words, **options):
        lines = self.vitrine("info", self.write("model", content), *words, status=1, **options).stderr.splitlines()
        self.assertEqual(len(lines), 1, lines)
        self.assertRegex(lines[0], cause)

    def assert_mutants_end_cleanly(self, content, count):
        generator = random.Random(1)
        for _ in range(count):
            mutant = bytearray(content.encode() if isinstance(content, str) else content)
            mutant[generator.randrange(len(mutant) // 3, len(mutant))] = generator.choice(b"09-,<\xff")
            done = subprocess.run([VITRINE, "info", self.write("model", mutant), "--set=load.import_seconds=10"],
                                  capture_output=True, text=True, cwd=self.folder)
            errors = [line for line in done.stderr.splitlines() if "warning" not in line]
            self.assertIn((done.returncode, len(errors)), ((0, 0), (1, 1)), done.stderr)


class Failures(ImporterTest):
    def assert_outcome(self, script, cause, *words):
        (self.folder / self.write("vitrine-import-mesh", "#!/bin/sh\n" + script)).chmod(0o755)
        self.assert_refused(foreign.OFF, cause, *words, env={**os.environ, "VITRINE_IMPORT_PATH": str(self.folder)})

    def test_a_crash_a_hang_and_nonsense_are_one_error_each(self):
        self.assert_outcome("echo noise >&2; kill -SEGV $$", "assimp crashed on it .signal 11.")
        self.assert_outcome("exec sleep 600", "took over 1 s.*load.import_seconds", "--set=load.import_seconds=1")
        self.assert_outcome("exec sleep 600 2>&-", "took over 1 s", "--set=load.import_seconds=1")
        self.assert_outcome("seq 9000 >&2; printf 'bad \\033 face' >&2; exit 1", r"OFF: bad \\x1[bB] face")
        self.assert_outcome("echo glTF", "cut short")
        self.assert_outcome("exit 0", "gave no model")
        self.assert_outcome("echo libassimp.so.5: not found >&2; exit 127", "needs assimp to be installed")

    def test_without_a_helper_the_message_names_what_to_install(self):
        environment = {**os.environ, "VITRINE_IMPORT_PATH": ""}
        self.assert_refused(foreign.fbx(), "FBX.*vitrine-import.*libassimp-dev", env=environment)
        self.assert_refused(foreign.step(), "STEP.*vitrine-import.*libocct-data-exchange-dev", env=environment)
        with zipfile.ZipFile(self.folder / "both.zip", "w") as archive:
            archive.writestr("m.fbx", foreign.fbx())
            archive.writestr("m.obj", "v 0 0 0\n")
        self.assertIn("m.obj is loaded", self.vitrine("info", "both.zip", env=environment).stderr)

    def test_refusals_that_start_no_helper(self):
        self.assert_refused(foreign.OFF, "load.import_seconds is 0", "--set=load.import_seconds=0")
        self.assert_refused("ISO-10303-21;\nFILE_SCHEMA(('IFC4'));", "is an IFC file")
        self.assert_refused("#usda 1.0\n", "is a USD file")
        self.assert_refused("[scene]\nformat = 1\n[settings]\nload.import_mib = 99999\n", "may not set")


@needs("assimp")
class Meshes(ImporterTest):
    def test_units_and_up_axes(self):
        self.assert_bounds(foreign.OFF, (0, 0, 0), (2, 1, 3))
        self.assert_bounds(foreign.OFF, (0, 0, -1), (2, 3, 0), "--set=load.up=z")
        self.assert_bounds(foreign.three_ds(), (0, 0, -1), (2, 3, 0))
        in_decimetres = foreign.collada(asset='<unit meter="0.1"/><up_axis>Z_UP</up_axis>')
        self.assert_bounds(in_decimetres.encode("utf-16"), (0, 0, -0.1), (0.2, 0.3, 0))
        self.assert_bounds(foreign.fbx(), (0, 0, 0), (0.02, 0.01, 0.03))
        as_in_max = {"UpAxis": 2, "FrontAxis": 1, "FrontAxisSign": -1, "UnitScaleFactor": 2.54}
        self.assert_bounds(foreign.fbx(settings=as_in_max), (0, 0, -0.0254), (0.0508, 0.0762, 0))

    def test_colors_and_textures(self):
        wall, in_metres = ",".join(map(str, WALL)), {"UnitScaleFactor": 100}
        self.write("textures/T.png", red_over_blue())
        off = "OFF12 1 0\n" + "".join(f"{np.cos(i / 2)} {np.sin(i / 2)} 0\n" for i in range(12))
        for content, color in ((off + "12 0 1 2 3 4 5 6 7 8 9 10 11  0 128 255 # azure\n", (0, 0.216, 1)),
                               (foreign.collada(WALL), (0, 1, 0)),
                               (foreign.collada(WALL, texture="file:///C:/art/t.png"), (1, 0, 0))):
            np.testing.assert_allclose(self.albedo(self.write("m.dae", content), *FACING)[15, 20], color, atol=0.01)
        embedded = self.write("alone/m.fbx", foreign.fbx(wall, in_metres, red_over_blue()))
        albedo = self.albedo(embedded, *FACING, "--set=load.confine=on")
        np.testing.assert_allclose(albedo[15, 20], (1, 0, 0), atol=0.01)

    def test_skins_and_blend_shapes_move(self):
        """The base runs from x = 0 to 2, and after half a second to 3."""
        skinned = foreign.skinned_collada().replace("0 1 3<", "0 9 0<")
        for content in (skinned, foreign.fbx("0,0,0,2,0,0,0,9,0", {"UnitScaleFactor": 100})):
            self.assertEqual([self.width_drawn(content, time_s) for time_s in (0, 0.5)], [2, 3])

    def test_confinement_and_archives_bind_textures(self):
        outside = self.folder / self.write("t.png", red_over_blue())
        model = self.write("upload/m.dae", foreign.collada(texture=outside))
        self.assertEqual(self.vitrine("info", model).stderr, "")
        self.assertIn("load.confine keeps it", self.vitrine("info", model, "--set=load.confine=on").stderr)
        with zipfile.ZipFile(self.folder / "m.zip", "w") as archive:
            archive.write(self.folder / model, "m.dae")
        self.assertIn("no such file in the archive", self.vitrine("info", "m.zip").stderr)

    def test_cut_and_oversized_files(self):
        for content in (foreign.OFF, foreign.collada(), foreign.fbx(), foreign.three_ds()):
            self.assert_refused(content[:len(content) * 3 // 4], "cut short")
        self.assert_refused("OFF\n90000000 1 0\n0 0 0\n", "cannot hold 90000000 vertices")
        self.assert_refused(foreign.collada().replace('count="9"', 'count="900000000"'), "needs over 256 MiB",
                            "--set=load.import_mib=256")

    def test_mutants(self):
        for content in (foreign.OFF, foreign.skinned_collada(), foreign.fbx(), foreign.three_ds()):
            self.assert_mutants_end_cleanly(content, 10)

    @needs_corpus
    def test_the_corpus(self):
        for path in (*CORPUS.glob("fbx/*"), *CORPUS.glob("dae/*"), CORPUS / "other/fels.3ds"):
            self.assertGreater(self.json("info", path)["triangles"], 0, path)
        self.assertTrue(self.json("info", CORPUS / "fbx/maya_blend_shape_cube_7700_binary.fbx")["animations"])
        self.assertEqual(self.json("info", CORPUS / "fbx/maya_kenney_character_7700_binary.fbx")["triangles"], 1604)


@needs("opencascade")
class Cad(ImporterTest):
    def test_an_assembly_in_metres_with_z_up(self):
        self.assert_bounds(foreign.step(), (-0.01, -0.01, -0.01), (0.01, 0.11, 0.01), within=1e-4)
        self.assert_bounds(foreign.iges(), (0, 0, 0), (0.0508, 0.0254, 0.0762), "--set=load.cad_up=y")

    def test_names_colors_and_shared_parts(self):
        name = self.write("m.step", foreign.step(100))
        np.testing.assert_allclose(self.albedo(name, *FACING)[15, 20], (1, 0.214, 0), atol=0.01)
        self.assertEqual(self.json("info", name)["meshes"], 1)
        self.write("s.ini", "[scene]\nformat = 1\n[model m]\nfile = m.step\n[entity m/pair]\nhidden = on\n")
        self.assertFalse(self.albedo("s.ini", *FACING).any())

    def test_the_tessellation_follows_the_size(self):
        small, large = (self.json("info", self.write("m.step", foreign.step(r)))["triangles"] for r in (0.1, 1000))
        self.assertAlmostEqual(small / large, 1, delta=0.05)
        self.assertTrue(1000 < small < 20000, small)

    def test_other_files_are_never_opened(self):
        other = self.folder / self.write("ball.step", foreign.step())
        self.assert_refused(foreign.step(ball_file=other), "parts are in other files")

    def test_cut_and_damaged_files(self):
        for content in (foreign.step(), foreign.iges()):
            self.assert_refused(content[:len(content) * 3 // 4], "cut short")
            self.assert_mutants_end_cleanly(content, 5)


if __name__ == "__main__":
    main()
