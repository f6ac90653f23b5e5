"""Installing this build, and the examples. `make test-packaging` goes on to the .deb and FetchContent."""
import tempfile
import unittest
from pathlib import Path

import numpy as np
from PIL import Image

from support.installed import InstalledChecks, run
from support.program import ROOT, SANITIZED, VITRINE, ProgramTest, main


@unittest.skipIf(SANITIZED, "a sanitized library needs sanitized programs")
class Installed(InstalledChecks, ProgramTest):
    @classmethod
    def setUpClass(cls):
        folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        run("cmake", "--install", VITRINE.parent, "--prefix", folder / "first")
        cls.prefix = (folder / "first").rename(folder / "moved")

    def test_nothing_points_into_the_checkout(self):
        for path in self.prefix.rglob("*"):
            if path.suffix in (".cmake", ".pc"):
                self.assertNotIn(str(ROOT), path.read_text(), path)
        self.assertNotIn("PATH", run("readelf", "-d", self.prefix / "bin/vitrine", self.library("libvitrine.so")))


@unittest.skipIf(SANITIZED, "its large picture is slow, and runs no other code than the tests' small ones")
class Examples(ProgramTest):
    def test_file_to_png_is_short(self):
        self.assertLess(len((ROOT / "examples/file_to_png.c").read_text().splitlines()), 30)

    def test_the_procedural_scene_has_balls_of_every_hue(self):
        run(VITRINE.parent / "example_procedural", self.folder / "out.png")
        with Image.open(self.folder / "out.png") as image:
            hue, saturation, _ = np.asarray(image.convert("HSV")).reshape(-1, 3).T
        self.assertGreater(np.histogram(hue[saturation > 90], 4, (0, 256))[0].min(), 2000)


if __name__ == "__main__":
    main()
