"""Running the vitrine program from tests."""
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
VITRINE = Path(os.environ.get("VITRINE", ROOT / "build/vitrine")).resolve()
SHARED = Path(os.environ.get("VITRINE_SHARED", ROOT.parent / "shared")).resolve()
CORPUS = SHARED / "corpus"
SANITIZED = "VITRINE_SANITIZED" in os.environ
needs_corpus = unittest.skipUnless(CORPUS.is_dir(), "the shared corpus is not here")


def needs(feature):
    """Skips a test in a build without one of the optional features of cmake/dependencies.cmake."""
    return unittest.skipIf(f"VITRINE_WITHOUT_{feature.upper()}" in os.environ, f"this build has no {feature}")


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def vitrine(self, *words, status=0, **options):
        done = subprocess.run([VITRINE, *map(str, words)], capture_output=True, text=True, cwd=self.folder, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def json(self, *words):
        return json.loads(self.vitrine(*words, "--json").stdout)

    def radiance(self, *words):
        self.vitrine("render", *words, "-o", "out.npy")
        return np.load(self.folder / "out.npy")

    def picture(self, *words):
        self.vitrine("render", *words, "-o", "out.png")
        with Image.open(self.folder / "out.png") as image:
            return np.asarray(image.convert("RGBA")).astype(int)


def main():
    """Runs the module's tests; status 77 tells CTest that all were skipped."""
    result = unittest.main(exit=False, verbosity=2).result
    sys.exit(1 if not result.wasSuccessful() else 77 if len(result.skipped) == result.testsRun else 0)
