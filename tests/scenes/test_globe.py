"""Pictures of the globe and of the example scene."""
import numpy as np

from support.program import ROOT, ProgramTest, main

SMALL = ("--size", "96x54", "--preset", "fast", "--set", "shadows.size=256")


class GlobeTest(ProgramTest):
    def test_the_same_seed_gives_the_same_bytes(self):
        def burning(seed, *more):
            return self.radiance("builtin:globe", *SMALL, "--time", 45, "--seed", seed, *more)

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

    def test_the_scenes_hold_their_cameras(self):
        for scene, names in (("builtin:globe", ("overview", "walk", "cactus", "top")),
                             (ROOT / "examples/pond.ini", ("shore",))):
            listed = self.vitrine("info", scene).stdout
            for index, name in enumerate(names):
                self.assertIn(f"{index}: {name}", listed)


if __name__ == "__main__":
    main()
