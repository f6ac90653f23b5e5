"""Configuring on a system that lacks libraries. `make test-packaging` goes on to build and use the result."""
import json
import re
import subprocess
import unittest

from support.installed import run, without_optional_libraries
from support.program import ROOT, SANITIZED, ProgramTest, main


@unittest.skipIf(SANITIZED, "it runs none of our code")
class Configure(ProgramTest):
    def test_each_missing_library_is_named_and_its_sources_are_left_out(self):
        words, environment = without_optional_libraries(self.folder)
        done = subprocess.run(words, env=environment, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        for package in ("libdraco-dev", "libopenexr-dev", "libembree-dev", "libimgui-dev", "libcmocka-dev",
                        "libassimp-dev", "libocct-data-exchange-dev"):
            self.assertRegex(done.stderr, f"Building without .*{package}")
        sources = [entry["file"] for entry in json.loads((self.folder / "build/compile_commands.json").read_text())]
        self.assertEqual([name for name in sources if re.search(r"/(exr\.c|(draco|openexr|ui)\.cpp)$", name)], [])

        strict = subprocess.run([*words, "-DVITRINE_REQUIRE_ALL=ON"], env=environment, capture_output=True, text=True)
        self.assertNotEqual(strict.returncode, 0)
        self.assertIn("Cannot build the viewer", strict.stderr)

    def test_plain_make_installs_nothing_but_demo_and_test_do(self):
        def installs(*targets):
            return "scripts/install-packages" in run("make", "--dry-run", "-C", ROOT, *targets)

        self.assertEqual([installs(), installs("all"), installs("demo"), installs("test")], [False, False, True, True])


if __name__ == "__main__":
    main()
