"""Video, through the system's ffmpeg and through wrappers that make it behave as other builds do."""
import os
import re
import shutil
import subprocess

import numpy as np
from PIL import Image, ImageSequence

from support.decoders import decode, needs_ffmpeg
from support.models import FACING, PLAIN, write_cards
from support.program import ProgramTest, main

BLUE = [0x20, 0x60, 0xc0]


class Video(ProgramTest):
    def render(self, *words, **options):
        return self.vitrine("render", write_cards(self.folder / "cards.gltf"), *PLAIN, *FACING, *words, **options)

    def wrapped(self, script):
        """An environment whose ffmpeg runs `script`, in which $real is the system's, and then the system's."""
        wrapper = self.folder / "bin/ffmpeg"
        wrapper.parent.mkdir(exist_ok=True)
        wrapper.write_text(f'#!/bin/sh\nreal="{shutil.which("ffmpeg")}"\n{script}\nexec "$real" "$@"\n')
        wrapper.chmod(0o755)
        return {**os.environ, "PATH": f"{wrapper.parent}:{os.environ['PATH']}"}

    def without(self, encoders):
        hide = f"grep -vE '^ V..... ({encoders}) '"
        return self.wrapped(f'case "$*" in *-encoders*) "$real" "$@" | {hide}; exit; esac')

    def stream(self, name):
        said = subprocess.run(["ffmpeg", "-i", self.folder / name], capture_output=True, text=True).stderr
        return re.search(r"Video: (.*)", said)[1]

    @needs_ffmpeg
    def test_colours_are_tagged_as_srgb(self):
        for name in ("a.mp4", "a.webm"):
            self.render("--frames", 2, "-o", name)
            self.assertIn("(tv, bt709/bt709/iec61966-2-1", self.stream(name))

    @needs_ffmpeg
    def test_another_encoder_stands_in_for_a_missing_one(self):
        done = self.render("--size", "41x31", "--frames", 3, "--background", "#2060c0", "-o", "a.mp4",
                           env=self.without("libx264"))
        self.assertIn("browsers do not play", done.stderr)
        self.assertRegex(self.stream("a.mp4"), "^mpeg4")
        frames = decode(self.folder / "a.mp4", "rgb24", np.uint8).reshape(3, 31, 41, 3)
        np.testing.assert_allclose(frames[0, 1, 1], BLUE, atol=5)
        self.assertIn("it needs libvpx-vp9", self.render("-o", "a.webm", env=self.without("libvpx.*"), status=1).stderr)

    @needs_ffmpeg
    def test_a_harmless_line_does_not_discard_the_video(self):
        noisy = self.wrapped("echo 'ffmpeg: libncursesw.so.6: no version information available' >&2")
        self.render("--frames", 3, "-o", "a.mp4", env=noisy)
        self.assertEqual(decode(self.folder / "a.mp4", "gray", np.uint8).size, 3 * 40 * 30)

    @needs_ffmpeg
    def test_a_video_that_is_cut_short_is_discarded_whatever_the_status(self):
        (self.folder / "a.mp4").write_text("old")
        full = self.wrapped("""echo harmless >&2; (trap '' XFSZ; ulimit -f 2; "$real" "$@") 2>&1 | cat >&2; exit 0""")
        self.assertIn("File too large", self.render("--frames", 3, "-o", "a.mp4", env=full, status=1).stderr)
        self.assertEqual((self.folder / "a.mp4").read_text(), "old")

    @needs_ffmpeg
    def test_video_takes_odd_sizes_and_any_name(self):
        for name in ("-a:b $(c) 'd' %d.mp4", "concat:é.webm", "new/a.gif"):
            self.render("--size", "41x31", "--frames", 3, "--fps", 5, "--background", "#2060c0", f"--output={name}")
            frames = decode(self.folder / name, "rgb24", np.uint8).reshape(3, 31, 41, 3).astype(int)
            np.testing.assert_allclose(frames[0, 1, 1], BLUE, atol=5, err_msg=name)
            self.assertGreater(abs(frames[0, 15, 18] - frames[2, 15, 18]).max(), 15)
        self.assertEqual(list(self.folder.rglob("*.part")), [])

    @needs_ffmpeg
    def test_a_fast_gif_drops_frames_and_keeps_its_duration(self):
        for fps, frames, kept in ((50, 5, 5), (60, 12, 10), (120, 12, 5)):
            said = self.render("--frames", frames, "--fps", fps, "-o", "a.gif").stderr
            with Image.open(self.folder / "a.gif") as gif:
                self.assertEqual([frame.info["duration"] for frame in ImageSequence.Iterator(gif)], [20] * kept, fps)
            self.assertEqual(said.count("50 frames a second"), fps > 50)
        self.render("--frames", 1, "--fps", 240, "-o", "brief.gif")
        with Image.open(self.folder / "brief.gif") as gif:
            self.assertEqual(gif.size, (40, 30))

    @needs_ffmpeg
    def test_a_transparent_video_keeps_its_alpha_or_lies_over_white(self):
        for name in ("a.webm", "a.mp4"):
            self.render("--frames", 1, "--background", "transparent", "-o", name)
        alpha = decode(self.folder / "a.webm", "rgba", np.uint8, "-c:v", "libvpx-vp9").reshape(30, 40, 4)[..., 3]
        np.testing.assert_allclose([alpha[1, 1], alpha[8, 13]], [0, 255], atol=3)
        np.testing.assert_allclose(decode(self.folder / "a.mp4", "rgb24", np.uint8)[:3], 255, atol=3)

    @needs_ffmpeg
    def test_a_shard_of_a_video_says_that_it_is_a_part(self):
        self.assertIn("only frames 2 to 3", self.render("--frames", 4, "--shard", "1/2", "-o=part.mp4").stderr)

    def test_missing_or_failing_ffmpeg_is_explained(self):
        environment = {**os.environ, "PATH": str(self.folder)}
        self.assertIn("install the package ffmpeg", self.render("-o", "a.mp4", env=environment, status=1).stderr)
        (self.folder / "ffmpeg").write_text("#!/bin/sh\necho 'Unknown encoder' >&2\nexit 1\n")
        (self.folder / "ffmpeg").chmod(0o755)
        self.assertIn("a.mp4: ffmpeg failed: Unknown", self.render("-o", "a.mp4", env=environment, status=1).stderr)
        self.assertEqual(sorted(os.listdir(self.folder)), ["cards.gltf", "ffmpeg"])


if __name__ == "__main__":
    main()
