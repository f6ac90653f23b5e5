"""Several views and variants from one load, contact sheets, and options as people type them."""
import json
import subprocess

import numpy as np
from PIL import Image

from support.decoders import decode, needs_ffmpeg
from support.models import FACING, PLAIN, write_cards
from support.program import VITRINE, ProgramTest, main
from support.stand_ins import chair


class Catalogue(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "chair.glb").write_bytes(chair())

    def read(self, name):
        with Image.open(self.folder / name) as image:
            return np.asarray(image.convert("RGBA")).astype(int)

    def written(self, folder):
        return sorted(str(path.relative_to(self.folder / folder)) for path in (self.folder / folder).rglob("*.png"))

    def test_each_take_is_the_picture_that_it_would_be_alone(self):
        report = self.vitrine("render", "chair.glb", *PLAIN, "--view=front,iso", "--variant=all", "--sheet=sheet.png",
                              "-o", "o/{variant}-{view}.png", "--report=-").stdout
        names = [["o/Red-front.png", "o/Red-iso.png"], ["o/Blue-front.png", "o/Blue-iso.png"]]
        self.assertCountEqual(json.loads(report)["outputs"], [*names[0], *names[1], "sheet.png"])
        np.testing.assert_array_equal(self.read("o/Blue-iso.png"),
                                      self.picture("chair.glb", *PLAIN, "--view=iso", "--variant=Blue"))
        np.testing.assert_array_equal(self.read("sheet.png"),
                                      np.vstack([np.hstack([self.read(name) for name in row]) for row in names]))

    def test_a_sheet_spans_the_inputs_unless_it_has_their_name(self):
        write_cards(self.folder / "cards.gltf")
        words = ("render", "chair.glb", "missing.glb", "cards.gltf", *PLAIN, "--variant=all", "--background=white")
        self.vitrine(*words, "--sheet=all.png", status=1)
        self.assertEqual(self.read("all.png").shape, (60, 80, 4))
        self.assertTrue((self.read("all.png")[30:, 40:] == 255).all())
        self.vitrine(*words, "--sheet=o/{name}.png", "--columns=1", status=1)
        self.assertEqual([self.read(f"o/{name}").shape[:2] for name in self.written("o")], [(30, 40), (60, 40)])

    def test_a_variants_name_cannot_lead_elsewhere_or_clash(self):
        (self.folder / "odd.glb").write_bytes(chair(("../x", "a/b", "A_b")))
        write_cards(self.folder / "cards.gltf")
        self.vitrine("render", "odd.glb", "cards.gltf", *PLAIN, "--variant=all", "-o", "o/{name}/{variant}.png")
        self.assertEqual(self.written("o"), ["cards/default.png", "odd/A_b-2.png", "odd/_._x.png", "odd/a_b.png"])

    def test_resuming_draws_only_the_missing_takes(self):
        words = ("render", "chair.glb", *PLAIN, "--view=front,top", "--variant=all", "-o", "{variant}-{view}.png")
        self.vitrine(*words)
        (self.folder / "Blue-top.png").unlink()
        report = json.loads(self.vitrine(*words, "--skip-existing", "--report=-").stdout)
        self.assertEqual((report["frames_drawn"], report["frames_skipped"]), (1, 3))

    @needs_ffmpeg
    def test_each_take_has_its_own_video(self):
        self.vitrine("render", "chair.glb", *PLAIN, "--variant=all", "--turntable", "--frames=2", "-o", "{variant}.mp4")
        red, blue = (decode(self.folder / f"{name}.mp4", "rgb24", np.uint8).reshape(2 * 1200, 3).mean(0)
                     for name in ("Red", "Blue"))
        self.assertTrue(red[0] > blue[0] and blue[2] > red[2])

    def test_wrong_calls_are_refused_before_any_work(self):
        for words, cause in ((("--view=front,top", "-o=a.png"), "need {view}"),
                             (("--variant=all", "-o=a.png"), "{variant}"),
                             (("--view=top,top", "-o={view}.png"), "both write"),
                             (("--view=front,side",), "'side' is not"),
                             (("-o={Name}.png",), "no placeholder {Name}"),
                             (("--aov=id={frame:04}.png",), "no placeholder"),
                             (("--sheet={view}.png",), "only {name}"), (("--sheet=a.exr",), "must end in"),
                             (("--padding=10",), "0 to 0.49"), (("--color=255,0,0",), "from 0 to 1")):
            self.assertIn(cause, self.vitrine("render", "chair.glb", *words, status=2).stderr)

    def test_an_unwritable_output_is_found_before_drawing(self):
        (self.folder / "taken.png").mkdir()
        for words in (("-o=chair.glb/a.png",), ("-o=taken.png",), ("-o=a.png", "--aov=depth=chair.glb/d.npy"),
                      ("-o=a.png", "--sheet=taken.png"), ("-o=" + "n" * 300 + ".png",)):
            done = self.vitrine("render", "chair.glb", *PLAIN, *words, "--report=-", status=1)
            self.assertIn("cannot", done.stderr)
            self.assertEqual(json.loads(done.stdout)["render_ms"], 0, words)


class AsTyped(ProgramTest):
    def test_sizes(self):
        model = write_cards(self.folder / "cards.gltf")
        for typed, shape in (("12X8", (8, 12)), ("12", (12, 12)), ("12 × 8", (8, 12))):
            self.assertEqual(self.picture(model, *PLAIN, "--size", typed).shape[:2], shape)
        for typed in ("12x", "1,024", "12x8x3"):
            self.vitrine("render", model, "--size", typed, "-o=a.png", status=2)

    def test_colours_and_words(self):
        model = write_cards(self.folder / "cards.gltf")
        for typed, color in (("White", (255, 255, 255)), ("#f80", (255, 136, 0)), ("102030", (16, 32, 48))):
            np.testing.assert_array_equal(self.picture(model, *PLAIN, *FACING, "--background", typed)[0, 0, :3], color)
        np.testing.assert_array_equal(
            self.picture(model, *PLAIN, "--tonemap=ACES", "--set=fxaa=false", "--set=dither=True", "--up=Z",
                         "--background=Transparent", "--env=STUDIO"),
            self.picture(model, *PLAIN, "--tonemap=aces", "--set=fxaa=off", "--set=dither=on",
                         "--background=transparent"))
        np.testing.assert_allclose(self.radiance(model, *PLAIN, *FACING, "--env=#ff8000")[0, 0, :3], (1, 0.216, 0),
                                   atol=2e-3)

    def test_digits_in_a_scene_file_stay_numbers(self):
        (self.folder / "s.ini").write_text("[scene]\nformat=1\n[shape s]\nkind=box\n[material m]\nbase_color=white\n"
                                           "[entity e]\nshape=s\nscale=100\n")
        self.assertEqual(self.json("info", "s.ini")["bounds"]["max"][0], 50)

    def test_name_lists_as_editors_save_them(self):
        for name in ("é.gltf", "b.gltf"):
            write_cards(self.folder / name)
            (self.folder / name).with_suffix(".png").write_text("kept")
        lists = [text.encode(encoding) for text, encoding in (
            ("é.gltf\r\nb.gltf\r\n", "utf-8-sig"), ("é.gltf\r\nb.gltf", "utf-16"),
            ("\ufeffé.gltf\nb.gltf", "utf-16-be"), ("é.gltf\nb.gltf\n", "utf-16-le"),
            ("é.gltf\nb.gltf\n", "utf-32"), ('"é.gltf"\r b.gltf \r', "utf-8"))]
        for listed in lists:
            done = subprocess.run([VITRINE, "render", "-", "-o={name}.png", "--skip-existing", "--report=-"],
                                  input=listed, capture_output=True, cwd=self.folder, check=True)
            self.assertEqual([json.loads(line)["input"] for line in done.stdout.splitlines()], ["é.gltf", "b.gltf"])

    def test_premultiplied_radiance(self):
        words = (write_cards(self.folder / "cards.gltf"), *PLAIN, *FACING, "--time=0.6", "--background=transparent")
        straight, multiplied = self.radiance(*words), self.radiance(*words, "--premultiplied")
        self.assertTrue(((straight[..., 3] > 0.1) & (straight[..., 3] < 0.9)).any())
        np.testing.assert_allclose(multiplied[..., :3], straight[..., :3] * straight[..., 3:], atol=1e-6)
        np.testing.assert_array_equal(multiplied[..., 3], straight[..., 3])


if __name__ == "__main__":
    main()
