"""Many inputs and many frames in one call."""
import json
import os
import pty
import resource
import signal
import subprocess
import time
import unittest

import numpy as np
from PIL import Image

from support.models import FACING, PLAIN, write_cards
from support.program import VITRINE, ProgramTest, main


class Batches(ProgramTest):
    def setUp(self):
        super().setUp()
        for name, color in (("a", (1, 0, 0)), ("b", (0, 1, 0)), ("c", (0, 0, 1))):
            write_cards(self.folder / f"{name}.gltf", color)

    def render(self, *words, **options):
        return self.vitrine("render", *PLAIN, *words, **options)

    def files(self, folder):
        return {path.name: path.read_bytes() for path in (self.folder / folder).iterdir()}

    def test_a_bad_file_is_reported_and_the_rest_are_as_if_alone(self):
        odd = 'bad "\x1b\n.glb'
        (self.folder / odd).write_bytes(b"glTF\2\0\0\0")
        done = self.render("a.gltf", "-", "--null", "-o", "all/{name}.png", "--aov", "id=all/{name}.npy",
                           "--report", "-", input=f"{odd}\0b.gltf\0", status=1)
        report = [json.loads(line) for line in done.stdout.splitlines()]
        self.assertEqual([(line["input"], line["status"]) for line in report],
                         [("a.gltf", "done"), (odd, "failed"), ("b.gltf", "done")])
        self.assertEqual(report[2]["outputs"], ["all/b.png", "all/b.npy"])
        self.assertEqual((done.stderr.count("\n"), done.stderr.count("\x1b")), (1, 0))
        self.render("b.gltf", "--threads", 1, "-o", "one/b.png", "--aov", "id=one/b.npy")
        self.assertLess(self.files("one").items(), self.files("all").items())
        self.assertNotEqual(self.files("all")["a.png"], self.files("all")["b.png"])

    def test_shards_of_a_sequence_make_up_the_whole(self):
        movie = ("a.gltf", "--frames", 5, "--turntable", "--time", 0.1)
        self.render(*movie, "-o", "whole/{frame}.png", "--aov", "motion=whole/{frame}.npy")
        for shard, count in ((1, 6), (0, 10)):
            self.render(*movie, "--shard", f"{shard}/2", "-o", "parts/{frame}.png", "--aov", "motion=parts/{frame}.npy")
            self.assertEqual(len(self.files("parts")), count)
        self.assertEqual(self.files("parts"), self.files("whole"))

    def test_shards_take_every_nth_input_and_resume(self):
        call = ("-", "--shard", "0/2", "--skip-existing", "-o", "out/{name}.png", "--report", "-")
        (self.folder / "out").mkdir()
        (self.folder / "out/a.png").write_text("kept")
        self.render(*call, input="a.gltf\r\n\nb.gltf\nc.gltf")
        self.assertEqual((sorted(self.files("out")), self.files("out")["a.png"]), (["a.png", "c.png"], b"kept"))
        done = self.render(*call, "--device", "none is needed", input="a.gltf\nb.gltf\nc.gltf\n")
        self.assertEqual([json.loads(line)["status"] for line in done.stdout.splitlines()], ["skipped"] * 2)

    def test_a_sequence_starts_at_its_time(self):
        self.render("a.gltf", *FACING, "--time", 0.2, "--fps", 5, "--frames", 2, "--aov", "depth={frame}.npy")
        lefts = [np.argmax(np.isclose(np.load(self.folder / f"000{i}.npy")[15], 2)) for i in range(2)]
        self.assertEqual(lefts, [22, 28])

    def test_wrong_calls_are_refused_before_any_work(self):
        for words, message in (("a.gltf x/a.obj -o {name}.png --shard 0/2", "would both write"),
                               ("a.gltf -o x/../o.png --aov id=./o.png", "two outputs"),
                               ("a.gltf -o o.png --metadata {name}.gltf", "is an input"),
                               ("a.gltf b.gltf -o o.png", "{name}"),
                               ("a.gltf --frames 2 -o o.png", "{frame}"),
                               ("a.gltf -o {frame}.mp4", "video"),
                               ("a.gltf -o o.tiff", ".webm"),
                               ("a.gltf -o o.png --aov id=o.jpg", ".exr"),
                               ("a.gltf -o o.png --aov z=o.npy", "depth"),
                               ("a.gltf -o o.png --shard 2/2", "I/N"),
                               ("a.gltf -o o.png --threads 0", "--threads")):
            self.assertIn(message, self.render(*words.split(), status=2).stderr, words)
        self.assertEqual(len(self.files(".")), 3)

    @unittest.skipIf("TSAN_OPTIONS" in os.environ, "the limit would cut short a file of the sanitizer's own")
    @unittest.skipIf("swiftshader" in os.environ.get("VK_ICD_FILENAMES", ""), "the limit would cut its memory short")
    def test_a_failed_write_leaves_the_old_file(self):
        limited = {"env": {**os.environ, "MESA_SHADER_CACHE_DISABLE": "true"},
                   "preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))}
        within = [VITRINE, "render", *map(str, PLAIN), "a.gltf", "-o", "small.png"]
        if subprocess.run(within, cwd=self.folder, capture_output=True, **limited).returncode == -signal.SIGBUS:
            self.skipTest("this driver's memory is a file, which the limit cuts short; test_saving needs no driver")
        (self.folder / "out").mkdir()
        (self.folder / "out/a.npy").write_text("old")
        done = self.render("a.gltf", "b.gltf", "-o", "out/{name}.npy", status=1, **limited)
        self.assertEqual(done.stderr.count("cannot write"), 2)
        self.assertEqual(self.files("out"), {"a.npy": b"old"})

    def test_an_output_never_replaces_a_file_that_its_input_reads(self):
        Image.new("RGB", (2, 2), "red").save(self.folder / "chair.png")
        texture = (self.folder / "chair.png").read_bytes()
        (self.folder / "chair.mtl").write_text("newmtl m\nmap_Kd chair.png\n")
        (self.folder / "chair.obj").write_text("mtllib chair.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
        (self.folder / "room.ini").write_text("[scene]\nformat = 1\n[model a]\nfile = chair.obj\n")
        self.assertIn("would be overwritten", self.render("chair.obj", "a.gltf", "-o", "{name}.png", status=1).stderr)
        self.assertTrue((self.folder / "a.png").exists())
        self.assertIn("would be overwritten", self.render("room.ini", "-o", "chair.png", status=1).stderr)
        self.render("a.gltf", "--env", "chair.png", "-o", "./chair.png", status=2)
        self.assertEqual((self.folder / "chair.png").read_bytes(), texture)

    def test_pipelines_are_cached_where_that_is_possible(self):
        for caches in ("a.gltf", "caches"):
            done = self.render("a.gltf", "-o", "o.png", env={**os.environ, "XDG_CACHE_HOME": str(self.folder / caches),
                                                             "MESA_SHADER_CACHE_DISABLE": "true"})
            self.assertEqual(done.stderr, "")
        self.assertEqual(len(self.files("caches/vitrine")), 1)

    def test_a_still_beyond_the_device_is_refused(self):
        self.assertIn("too large", self.render("a.gltf", "--size", "100000x1", "-o", "o.png", status=1).stderr)

    def test_without_a_driver_the_message_names_the_package(self):
        nowhere = {**os.environ, "VK_ICD_FILENAMES": "none.json", "VK_DRIVER_FILES": "none.json"}
        done = self.render("a.gltf", "b.gltf", "-o", "{name}.png", env=nowhere, status=1)
        self.assertEqual(done.stderr.count("mesa-vulkan-drivers"), 1)

    def test_a_terminal_gets_progress_after_a_second(self):
        ours, theirs = pty.openpty()
        call = [VITRINE, "render", *PLAIN, "-", "-o", "{name}.png"]
        with subprocess.Popen(call, cwd=self.folder, stdin=subprocess.PIPE, stderr=theirs,
                              env={**os.environ, "TERM": "xterm"}) as program:
            # More than a pipe holds, so the program is known to be running when the wait starts.
            program.stdin.write(b"\n" * 200000)
            program.stdin.flush()
            time.sleep(1)
            program.communicate(b"a.gltf\nb.gltf\n")
        os.write(theirs, b"end")
        shown = b""
        while not shown.endswith(b"end"):
            shown += os.read(ours, 4096)
        self.assertRegex(shown, rb"(?s)(loading|/2 files).*\r\x1b\[Kend$")
        os.close(ours)
        os.close(theirs)


if __name__ == "__main__":
    main()
