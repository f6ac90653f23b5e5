"""Poses, distortion, instances, classes and coverage, in both renderers."""
import json

import numpy as np

from support.gltf import SQUARE, SQUARE_INDICES, SQUARE_UVS
from support.models import write_cards
from support.package import needs_library, vitrine
from support.program import ProgramTest, main, needs

WIDTH, HEIGHT = 80, 60
K = np.array([[70, 0, 41], [0, 66, 28.5], [0, 0, 1]])
LENS = (-0.25, 0.08, 0.01, -0.02, 0.01)


def brown_conrady(x, y, k1, k2, p1, p2, k3):
    r2 = x * x + y * y
    radial = 1 + k1 * r2 + k2 * r2 ** 2 + k3 * r2 ** 3
    return x * radial + 2 * p1 * x * y + p2 * (r2 + 2 * x * x), y * radial + p1 * (r2 + 2 * y * y) + 2 * p2 * x * y


def rays():
    """Through each pixel's centre, in OpenCV's axes, by fixed-point iteration."""
    rows, columns = np.mgrid[:HEIGHT, :WIDTH] + 0.5
    seen = np.array([(columns - K[0, 2]) / K[0, 0], (rows - K[1, 2]) / K[1, 1]])
    point = seen.copy()
    for _ in range(100):
        point += seen - brown_conrady(*point, *LENS)
    return np.dstack([*point, np.ones((HEIGHT, WIDTH))])


class GroundTruth:
    @classmethod
    def setUpClass(cls):
        cls.renderer = vitrine.Renderer(validate=True, device_on_demand=True)
        cls.addClassCleanup(cls.renderer.close)

    def setUp(self):
        super().setUp()
        self.scene = vitrine.Scene({"preset": "fast", "renderer": self.method, "samples": 4, "denoise": "off",
                                    "background": "transparent", "exposure": 1})
        self.square = self.scene.add_mesh(SQUARE, SQUARE_INDICES, uvs=SQUARE_UVS)
        self.scene.set_intrinsics([[10, 0, 40], [0, 10, 30], [0, 0, 1]])
        self.scene.look_at((0, 0, 1), (0, 0, 0))

    def render(self, *contents):
        return self.renderer.render(self.scene, WIDTH, HEIGHT, contents)

    def test_colour_and_data_follow_the_pose_and_the_lens(self):
        scene, angle = self.scene, 0.4
        card = scene.add_entity(self.square, scene.add_material(unlit=1), scale=(1.2, 0.9, 1))
        pose = np.array([[np.cos(angle), 0, -np.sin(angle), 1], [0, -1, 0, 0.2],
                         [-np.sin(angle), 0, -np.cos(angle), 2.5]])
        scene.set_pose(pose, "opencv")
        scene.set_intrinsics(K, LENS)
        directions = rays() @ pose[:, :3].T
        depth = -pose[2, 3] / directions[..., 2]
        points = pose[:, 3] + directions * depth[..., None]
        outside_m = (np.abs(points[..., :2]) - (1.2, 0.9)).max(-1)
        frame = self.render("radiance", "color", "depth", "instance")
        is_clear = np.abs(outside_m) > 0.012
        np.testing.assert_array_equal((frame["instance"] > 0)[is_clear], (outside_m < 0)[is_clear])
        np.testing.assert_allclose(frame["depth"][outside_m < -0.03], depth[outside_m < -0.03], rtol=1e-4)
        is_clear = np.abs(outside_m) > 0.075
        for alpha in (frame["radiance"][..., 3], frame["color"][..., 3] / 255):
            np.testing.assert_allclose(alpha[is_clear], (outside_m < 0)[is_clear], atol=0.02)
        np.testing.assert_allclose(scene.view(WIDTH, HEIGHT).project(points[10, 20]), (20.5, 10.5), atol=1e-3)
        np.testing.assert_allclose(scene.pick(WIDTH, HEIGHT, 20.5, 15.5).position_m, points[15, 20], atol=1e-4)
        everywhere = np.where(frame["instance"] > 0, 99, 98).astype(np.uint32)
        mask = scene.coverage(card, everywhere).mask
        np.testing.assert_array_equal(mask[np.abs(outside_m) > 0.002], (outside_m < 0)[np.abs(outside_m) > 0.002])
        scene.set_pose(pose @ np.diag([1, -1, -1, 1]), "opengl")
        np.testing.assert_array_equal(self.render("depth")["depth"], frame["depth"])

        scene["camera.turn_rate"] = 300
        motion = self.render("motion")["motion"]
        scene["time"] = -1 / 30
        np.testing.assert_allclose(motion[15, 20], (20.5, 15.5) - scene.view(WIDTH, HEIGHT).project(points[15, 20]),
                                   atol=0.05)

    def test_beyond_the_fold_of_a_lens_is_nothing(self):
        self.scene.add_entity(self.square, scale=(100, 100, 1))
        self.scene.set_intrinsics([[50, 0, 40], [0, 50, 30], [0, 0, 1]], (-1 / 3, 0, 0, 0))
        frame = self.render("color", "depth")
        rows, columns = np.mgrid[:HEIGHT, :WIDTH] + 0.5
        beyond_px = np.hypot(columns - 40, rows - 30) - 50 * 2 / 3
        self.assertFalse(frame["color"][beyond_px > 0.1].any() or frame["depth"][beyond_px > 0.1].any())
        np.testing.assert_allclose(frame["depth"][beyond_px < -0.1], 1, rtol=1e-5)

    def test_instances_classes_boxes_and_visible_fractions(self):
        scene = self.scene
        pair = scene.add_entity(translation=(-1, 0, 0))
        scene.add_entity(self.square, parent=pair)
        part = scene.add_entity(self.square, parent=pair, translation=(-3, 0, 0))
        cover = scene.add_entity(self.square, translation=(0, 0, 0.5), scale=(0.5, 1, 1))
        scene.set_class(pair, 7)
        scene.set_class(part, 9)
        frame = self.render("id", "instance", "class")
        self.assertEqual([len(np.unique(frame[kind])) for kind in ("id", "instance")], [4, 3])
        self.assertEqual(list(frame["instance"][30, [5, 25, 35, 70]]),
                         [scene.node(pair).id] * 2 + [scene.node(cover).id, 0])
        self.assertEqual(list(frame["class"][30, [5, 25, 35]]), [9, 7, 0])
        seen = scene.coverage(pair, frame["instance"])
        self.assertEqual((seen.pixels, seen.box, seen.visible_pixels, seen.visible_box, seen.visible_fraction),
                         (800, (-10, 20, 50, 20), 400, (0, 20, 30, 20), 0.5))
        self.assertEqual((seen.mask.sum(), seen.visible_mask.sum()), (600, 400))
        self.assertRaisesRegex(vitrine.VitrineError, "part of", scene.coverage, part, frame["instance"])

    def test_holes_are_not_counted_as_hidden(self):
        half = self.scene.add_texture(np.array([[[255] * 4, [255, 255, 255, 0]]], np.uint8).repeat(8, 1))
        leaf = self.scene.add_entity(self.square, self.scene.add_material(base_color=half, alpha_mode="mask"))
        self.scene.add_entity(self.square, translation=(0, 0, -1), scale=(9, 9, 1))
        seen = self.scene.coverage(leaf, self.render("instance")["instance"])
        self.assertEqual((seen.box, seen.visible_fraction), ((30, 20, 10, 20), 1))

    def test_an_environment_from_an_array(self):
        self.scene["background"] = "env"
        for behind in ((0.25, 0.5, 0.75), (0.75, 0.5, 0.25)):
            nits = np.ones((16, 32, 4))
            nits[:, :16, :3] = behind
            self.scene.set_environment(nits)
            np.testing.assert_allclose(self.render("radiance")["radiance"][30, 40, :3], behind, rtol=0.01)
        self.assertRaisesRegex(vitrine.VitrineError, "from memory", self.scene.save, self.folder / "lit.ini")
        self.assertRaisesRegex(vitrine.VitrineError, "negative", self.scene.set_environment, -nits)

    def test_started_frames_come_in_order_and_as_the_scene_was(self):
        card, frames = self.scene.add_entity(self.square), []
        for index in range(1, 6):
            self.scene.set_class(card, index)
            self.scene.set_transform(card, (0, 0, 1 - index))
            self.renderer.start(self.scene, WIDTH + index, HEIGHT, ["class", "depth", "rgb"])
            frames += self.renderer.collect(2) if index > 3 else []
        frames += self.renderer.collect()
        self.assertEqual([(frame["class"][30, 40], round(frame["depth"][30, 40]), frame["rgb"].shape)
                          for frame in frames],
                         [(index, index, (HEIGHT, WIDTH + index, 3)) for index in range(1, 6)])

    def test_the_command_line(self):
        write_cards(self.folder / "cards.gltf")
        (self.folder / "two.ini").write_text("[scene]\nformat = 1\n[model a]\nfile = cards.gltf\nclass = 3\n"
                                             "[model b]\nfile = cards.gltf\nposition = 9, 0, 0\n")
        self.vitrine("render", "two.ini", "--size=48x24", "--preset=fast", f"--set=renderer={self.method}",
                     "-o", "a.png", "--distortion=-0.1,0,0,0", "--aov=instance=i.npy", "--aov=class=c.npy",
                     "--aov=id=n.npy", "--metadata=a.json")
        instances, classes, ids = (np.load(self.folder / f"{name}.npy") for name in "icn")
        self.assertEqual((instances.dtype, len(np.unique(instances)), list(np.unique(classes))), (np.uint32, 3, [0, 3]))
        self.assertGreater(len(np.unique(ids)), 3)
        np.testing.assert_array_equal(instances > 0, ids > 0)
        metadata = json.loads((self.folder / "a.json").read_text())
        labels = {(node["id"], node["instance"], node["class"]) for node in metadata["nodes"]}
        self.assertLessEqual(set(zip(ids[ids > 0], instances[ids > 0], classes[ids > 0])), labels)
        self.assertEqual(metadata["camera"]["distortion"], [-0.1, 0, 0, 0, 0])


@needs_library
class Rasterised(GroundTruth, ProgramTest):
    method = "raster"


@needs_library
@needs("embree")
class PathTraced(GroundTruth, ProgramTest):
    method = "path"


if __name__ == "__main__":
    main()
