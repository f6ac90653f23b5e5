"""File formats and data outputs."""
import json
import shutil

import numpy as np
from PIL import Image

from support.decoders import decode, needs_ffmpeg, read_exr
from support.models import FACING, PLAIN, write_cards
from support.program import ProgramTest, main, needs

KINDS = ("depth", "normal", "albedo", "id", "motion")


class Outputs(ProgramTest):
    def render(self, *words, **options):
        return self.vitrine("render", write_cards(self.folder / "cards.gltf"), *PLAIN, *FACING, *words, **options)

    def image(self, name):
        with Image.open(self.folder / name) as image:
            return np.asarray(image).astype(int)

    @needs("openexr")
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
    @needs("openexr")
    def test_exr_holds_what_npy_does(self):
        for ending in ("exr", "npy"):
            self.render("--exposure", 9, "-o", f"out.{ending}")
        green, blue, red, alpha = decode(self.folder / "out.exr", "gbrapf32le", "<f4").reshape(4, 30, 40)
        self.assertGreater(red.max(), 1)
        np.testing.assert_array_equal(np.dstack([red, green, blue, alpha]), np.load(self.folder / "out.npy"))


if __name__ == "__main__":
    main()
