"""File formats, data outputs and video."""
import json
import os
import shutil
import struct
import subprocess
import unittest
import zlib

import numpy as np
from PIL import Image, ImageSequence

from support.models import FACING, PLAIN, write_cards
from support.program import ProgramTest, main

KINDS = ("depth", "normal", "albedo", "id", "motion")
needs_ffmpeg = unittest.skipUnless(shutil.which("ffmpeg"), "ffmpeg is not installed")


def decode(path, pixel_format, dtype, *options):
    """Reads a file with ffmpeg, whose decoders share nothing with our encoders."""
    words = ["ffmpeg", "-v", "error", *options, "-i", f"file:{path}",
             "-f", "rawvideo", "-pix_fmt", pixel_format, "-"]
    return np.frombuffer(subprocess.run(words, check=True, capture_output=True).stdout, dtype)


def read_exr(path, height, width):
    """The 32-bit channels of a ZIP scan-line file, by name."""
    _, _, rest = path.read_bytes().partition(b"chlist\0")
    names, at = {}, 4
    while rest[at]:
        names[chr(rest[at])] = "<u4" if rest[at + 2] == 0 else "<f4"
        at += 18
    at += 1
    while rest[at]:
        at = rest.index(0, rest.index(0, at) + 1) + 1
        at += 4 + struct.unpack_from("<i", rest, at)[0]
    at += 1 + 8 * -(-height // 16)
    rows = b""
    for first in range(0, height, 16):
        size = struct.unpack_from("<ii", rest, at)[1]
        chunk, at = rest[at + 8:at + 8 + size], at + 8 + size
        if size < min(16, height - first) * width * len(names) * 4:
            steps = np.frombuffer(zlib.decompress(chunk), np.uint8)
            chunk = (np.cumsum(steps - np.uint8(128)) + 128).astype(np.uint8).reshape(2, -1).T.tobytes()
        rows += chunk
    planes = np.frombuffer(rows, "<u4").reshape(height, len(names), width)
    return {name: planes[:, i].view(kind) for i, (name, kind) in enumerate(names.items())}


class Outputs(ProgramTest):
    def render(self, *words, **options):
        return self.vitrine("render", write_cards(self.folder / "cards.gltf"), *PLAIN, *FACING, *words, **options)

    def image(self, name):
        with Image.open(self.folder / name) as image:
            return np.asarray(image).astype(int)

    def test_data_is_exact_at_pixel_centres_whatever_the_samples(self):
        asked = [f"--aov={kind}={kind}.{ending}" for kind in KINDS for ending in ("npy", "png", "exr")]
        self.render("-o", "out.png", "--samples", 3, "--time", 0.2, "--validate", "--metadata", "side.json", *asked)
        depth, normal, albedo, ids, motion = (np.load(self.folder / f"{kind}.npy") for kind in KINDS)
        side = json.loads((self.folder / "side.json").read_text())
        id_of = {node["name"]: node["id"] for node in side["nodes"]}
        layer = np.zeros((30, 40), int)
        layer[5:25, 10:30] = 1
        layer[11:19, 22:30] = 2
        self.assertEqual((ids.dtype, depth.dtype), (np.uint32, np.float32))
        self.assertEqual(len({0, id_of["wall"], id_of["pane"]}), 3)
        np.testing.assert_array_equal(ids, np.array([0, id_of["wall"], id_of["pane"]])[layer])
        np.testing.assert_allclose(depth, np.array([0, 4, 2])[layer], atol=1e-5)
        np.testing.assert_allclose(normal, np.array([[0, 0, 0], [0, 0, 1], [0, 0, 1]])[layer], atol=1e-5)
        np.testing.assert_allclose(albedo, np.array([[0, 0, 0], [0.8, 0.2, 0.1], [0, 0.5, 1]])[layer], atol=1e-6)
        np.testing.assert_allclose(motion, np.array([[0, 0], [0, 0], [1, 0]])[layer], atol=1e-3)

        for kind, names in zip(KINDS, ("Z", "RGB", "RGB", "Y", "RG")):
            planes = read_exr(self.folder / f"{kind}.exr", 30, 40)
            np.testing.assert_array_equal(np.dstack([planes[name] for name in names]).squeeze(),
                                          np.load(self.folder / f"{kind}.npy"))
        np.testing.assert_array_equal(self.image("id.png"), ids)
        np.testing.assert_array_equal(self.image("depth.png"), np.array([0, 4000, 2000])[layer])
        np.testing.assert_allclose(self.image("normal.png")[6, 11], [127.5, 127.5, 255], atol=0.5)
        np.testing.assert_array_equal(self.image("albedo.png")[6, 11], [231, 124, 89])
        if shutil.which("ffmpeg"):
            flow = decode(self.folder / "motion.png", "rgb48le", "<u2").reshape(30, 40, 3)
            np.testing.assert_array_equal(flow[12, 23], [32768 + 64, 32768, 1])

        camera = side["camera"]
        np.testing.assert_allclose(np.array(camera["world_from_camera"])[:, 3], [0, 0, 4, 1], atol=1e-6)
        corner = np.array(camera["intrinsics"]) @ (np.array(camera["opencv_camera_from_world"]) @ [1, 1, 0, 1])[:3]
        np.testing.assert_allclose(corner / corner[2], [30, 5, 1], atol=1e-4)

    def test_a_turntable_moves_the_near_side_left_from_its_first_frame(self):
        self.render("--turntable", "--frames", 360, "--shard", "0/360", "--animation", "none", "--time", 7,
                    "--aov", "motion={frame}.npy")
        np.testing.assert_allclose(np.load(self.folder / "0000.npy")[15, 19:21].mean(0), [-40 * np.pi / 180, 0],
                                   atol=0.01)

    def test_formats_agree(self):
        for ending in ("png", "webp", "JPG"):
            self.render("--background", "transparent", "-o", f"out.{ending}")
        exact = self.image("out.png")
        self.assertEqual((exact[0, 0, 3], exact[8, 13, 3]), (0, 255))
        np.testing.assert_array_equal(self.image("out.webp"), exact)
        over_white = 255 - (255 - exact[..., :3]) * exact[..., 3:] / 255
        self.assertLess(abs(self.image("out.JPG") - over_white).mean(), 3)

    @needs_ffmpeg
    def test_exr_holds_what_npy_does(self):
        for ending in ("exr", "npy"):
            self.render("--exposure", 9, "-o", f"out.{ending}")
        green, blue, red, alpha = decode(self.folder / "out.exr", "gbrapf32le", "<f4").reshape(4, 30, 40)
        self.assertGreater(red.max(), 1)
        np.testing.assert_array_equal(np.dstack([red, green, blue, alpha]), np.load(self.folder / "out.npy"))

    @needs_ffmpeg
    def test_video_takes_odd_sizes_and_any_name(self):
        for name in ("-a:b $(c) 'd' %d.mp4", "concat:é.webm", "new/a.gif"):
            self.render("--size", "41x31", "--frames", 3, "--fps", 5, "--background", "#2060c0", f"--output={name}")
            frames = decode(self.folder / name, "rgb24", np.uint8).reshape(3, 31, 41, 3).astype(int)
            np.testing.assert_allclose(frames[0, 1, 1], [0x20, 0x60, 0xc0], atol=5, err_msg=name)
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
        self.assertEqual(self.image("brief.gif").shape[:2], (30, 40))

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
