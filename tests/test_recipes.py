"""Runs docs/recipes.md. Each section gets a folder with the files of support/stand_ins.py, and its blocks run in order.

An `ini` block is saved under the name in its first line's comment. Commands are made cheap by a `vitrine` that adds a
small size and few samples and frames; Python blocks run as they are written.
"""
import os
import re
import shutil
import subprocess
import sys

import numpy as np
from PIL import Image

from support import stand_ins
from support.program import ROOT, SANITIZED, VITRINE, ProgramTest, main

WRAPPER = f"""#!/bin/sh
[ "$1" = render ] || exec '{VITRINE}' "$@"
case "$*" in *--frames*|*--turntable*|*.mp4*|*.webm*|*.gif*) frames=--frames=3 ;; *) frames= ;; esac
case "$*" in *--intrinsics*) size= ;; *) size=--size=64x48 ;; esac
exec '{VITRINE}' "$@" $size --samples=2 $frames
"""


def sections():
    for text in (ROOT / "docs/recipes.md").read_text().split("\n## ")[1:]:
        yield text.partition("\n")[0], re.findall(r"^```(\w*)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)


def cannot_run(language, code):
    return ((language == "python" or "python3" in code) and SANITIZED
            or re.search(r"\.(mp4|webm|gif)\b", code) and not shutil.which("ffmpeg")
            or ".exr" in code and "VITRINE_WITHOUT_OPENEXR" in os.environ)


class Recipes(ProgramTest):
    def files(self):
        return {(path, path.stat().st_mtime_ns) for path in self.folder.rglob("*") if path.is_file()}

    def run_block(self, language, code):
        environment = {**os.environ, "PATH": f"{self.folder / 'bin'}:{os.environ['PATH']}", "VITRINE_ROOT": str(ROOT),
                       "PYTHONPATH": str(ROOT / "python"), "VITRINE_LIBRARY": str(VITRINE.parent / "libvitrine.so")}
        words = {"sh": ["bash", "-eo", "pipefail", "-c"], "python": [sys.executable, "-c"]}[language]
        before = self.files()
        done = subprocess.run([*words, code], cwd=self.folder, env=environment, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (0, ""), code)
        written = [path for path, _ in self.files() - before]
        self.assertTrue(written or done.stdout, f"this gave nothing:\n{code}")
        for path in written:
            if path.suffix in (".png", ".jpg", ".webp"):
                with Image.open(path) as image:
                    pixels = np.asarray(image)
                self.assertTrue((pixels != pixels[0, 0]).any(), f"{path.name} is blank")

    def follow(self, blocks):
        stand_ins.write_all(self.folder)
        (self.folder / "bin").mkdir()
        (self.folder / "bin/vitrine").write_text(WRAPPER)
        (self.folder / "bin/vitrine").chmod(0o755)
        (self.folder / "bin/python3").symlink_to(sys.executable)
        self.assertTrue(blocks, "the section has no recipe")
        for language, code in blocks:
            if language == "ini":
                (self.folder / re.match(r"; (\S+)", code)[1]).write_text(code)
            elif not cannot_run(language, code):
                self.run_block(language, code)


for title, section in sections():
    setattr(Recipes, "test_" + re.sub(r"\W+", "_", title.lower()), lambda self, blocks=section: self.follow(blocks))

if __name__ == "__main__":
    main()
