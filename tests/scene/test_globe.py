"""Pictures of the globe and of the example scene."""
import os
import unittest
from pathlib import Path

import numpy as np
from PIL import Image

from support.program import ROOT, SANITIZED, ProgramTest, main

SMALL = ("--size", "96x54", "--preset", "fast", "--set", "shadows.size=256")

FORMAT_1 = ROOT / "tests/scene/format-1/everything.ini"
SWIFTSHADER = Path("/usr/lib/chromium/vk_swiftshader_icd.json")


class GlobeTest(ProgramTest):
    def test_the_same_seed_gives_the_same_bytes(self):
        def burning(seed, *more):
            return self.radiance("builtin:globe", *SMALL, "--time", 82, "--seed", seed, *more)

        first = burning(1, "--validate")
        self.assertTrue(np.isfinite(first).all())
        self.assertEqual(first.tobytes(), burning(1).tobytes())
        self.assertNotEqual(first.tobytes(), burning(2).tobytes())

    def test_the_sky_is_blue_at_noon_red_at_sunset_and_dark_at_night(self):
        (self.folder / "sky.ini").write_text(
            "[scene]\nformat = 1\n[settings]\nenvironment = sky\nexposure = 1\n[weather clear]\nclouds = 0\n"
            "declination = 0\n[camera west]\nlook_at = -1, 0.25, 0\nfov = 20\n")
        noon, sunset, night = (self.radiance("sky.ini", *SMALL, "--set", f"time_of_day={hour}")[..., :3].mean((0, 1))
                               for hour in (12, 18, 0))
        self.assertGreater(noon[2], 1.5 * noon[0])
        self.assertGreater(sunset[0], 1.5 * sunset[2])
        self.assertLess(night.max(), 0.15 * noon.max())

    def test_the_light_comes_from_the_suns_disc_when_the_sky_is_turned(self):
        (self.folder / "turned.ini").write_text(
            "[scene]\nformat = 1\n[settings]\nenvironment = sky\nenvironment.rotation = 90\nexposure = 1\n"
            "time_of_day = 8\n[climate]\nlatitude = 0\n[weather clear]\nclouds = 0\ndeclination = 0\n"
            "[shape s]\nkind = box\n[entity box]\nshape = s\nposition = 0, 0, 3\n"
            "[camera sunward]\nlook_at = 0, 0.5, -0.866\nfov = 10\n[camera away]\nlook_at = 0, 0, 3\nfov = 10\n")
        self.assertGreater(self.radiance("turned.ini", *SMALL)[27, 48, 0], 10)
        self.assertGreater(self.radiance("turned.ini", *SMALL, "--camera", "away")[27, 48, 0], 1)

    def test_a_file_of_format_1_still_opens(self):
        self.assertEqual(self.json("info", FORMAT_1)["triangles"], 2328)
        sign = self.radiance(FORMAT_1, *SMALL, "--camera", "close", "--set", "weather.name=sleet", "--validate")
        # The sign is unlit, and this camera sets an exposure of 2.
        np.testing.assert_allclose([sign[27, 24], sign[27, 72]], [(2, 0, 0, 1), (0, 2, 0, 1)], atol=0.01)

    @unittest.skipIf(SANITIZED, "it only counts bytes, and takes long")
    def test_full_hd_targets_with_every_effect_fit_200_mb(self):
        figures = self.json("bench", "builtin:globe", "--frames", 2, "--size", "1920x1080", "--preset", "best",
                            "--set", "dof=on", "--set", "motion_blur=on", "--set", "bloom=on")
        self.assertLessEqual({"taa", "resolve reflections", "depth of field", "motion blur", "bloom"},
                             set(figures["passes"]))
        self.assertLess(figures["memory_bytes"]["targets"], 200e6)

    def test_fewer_cascades_give_nearly_the_same_picture(self):
        def last_frame(*settings):
            self.vitrine("bench", "builtin:globe", "--frames", 1, "--size", "160x90", "--preset", "fast", "-o",
                         "last.png", *(word for setting in settings for word in ("--set", setting)))
            with Image.open(self.folder / "last.png") as image:
                return np.asarray(image).astype(float)

        full = last_frame("shadows.adaptive=off")
        error = np.abs(last_frame() - full).mean()
        self.assertGreater(error, 0)
        self.assertLess(error, 0.3 * np.abs(last_frame("shadows=off") - full).mean())

    @unittest.skipUnless(SWIFTSHADER.exists(), "SwiftShader is not installed")
    def test_a_device_without_tessellation_displaces_a_finer_mesh(self):
        (self.folder / "ridge.ini").write_text(
            "[scene]\nformat = 1\n[texture t]\nkind = pixels\nwidth = 3\nrgba = 000000ff ffffffff 000000ff\n"
            "[material m]\nheight.texture = t\ndisplacement_m = 0.5\n[shape s]\nkind = box\n"
            "[entity e]\nshape = s\nmaterial = m\n[camera c]\nposition = 0, 0, 3\northographic_height = 0.5\n")
        for edge_px, depth_m in ((0, 2.5), (4, 2.0)):
            self.vitrine("render", "ridge.ini", "--size", "33x33", "--preset", "fast", "-o", "out.png",
                         "--set", f"tessellation={edge_px}", "--aov", "depth=depth.npy",
                         env={**os.environ, "VK_ICD_FILENAMES": str(SWIFTSHADER)})
            self.assertAlmostEqual(np.load(self.folder / "depth.npy")[16, 16], depth_m, delta=0.01)

    def test_the_scenes_hold_their_cameras(self):
        for scene, names in (("builtin:globe", ("overview", "walk", "cactus", "top")),
                             (ROOT / "examples/pond.ini", ("shore",))):
            listed = self.vitrine("info", scene).stdout
            for index, name in enumerate(names):
                self.assertIn(f"{index}: {name}", listed)


if __name__ == "__main__":
    main()
