"""Named views, padding and parallel framing, measured in pictures of ids."""
import itertools
import json

import numpy as np

from support.gltf import Gltf, GltfTest
from support.program import main, needs
from support.stand_ins import box, stl

LOW, HIGH = (5, 1, 2), (9, 3, 3)


class Framing(GltfTest):
    def setUp(self):
        super().setUp()
        (self.folder / "box.stl").write_bytes(stl(box(LOW, HIGH)))

    def margins(self, *words):
        """Empty pixels at the left, right, top and bottom."""
        self.vitrine("render", *words, "--preset=fast", "--size=200x160", "--aov=id=id.npy", "--metadata=m.json")
        self.camera = json.loads((self.folder / "m.json").read_text())["camera"]
        rows, columns = np.nonzero(np.load(self.folder / "id.npy"))
        return [columns.min(), 199 - columns.max(), rows.min(), 159 - rows.max()]

    def test_each_name_looks_from_its_side(self):
        views = {"front": ((0, 0, 1), (0, 1, 0)), "back": ((0, 0, -1), (0, 1, 0)), "left": ((-1, 0, 0), (0, 1, 0)),
                 "right": ((1, 0, 0), (0, 1, 0)), "top": ((0, 1, 0), (0, 0, -1)), "bottom": ((0, -1, 0), (0, 0, 1)),
                 "iso": (np.full(3, 3 ** -0.5), np.array((-1, 2, -1)) / 6 ** 0.5), "-90,90": ((-1, 0, 0), (0, 1, 0))}
        self.vitrine("render", "box.stl", "--preset=fast", "--size=8", "--view", ",".join(views),
                     "--aov=id={view}.npy", "--metadata={view}.json")
        for name, expected in views.items():
            pose = np.array(json.loads((self.folder / f"{name}.json").read_text())["camera"]["world_from_camera"])
            np.testing.assert_allclose([pose[:3, 2], pose[:3, 1]], expected, atol=1e-5, err_msg=name)

    def test_padding_is_a_share_of_the_tighter_side(self):
        for words in (("--padding=0.1",), ("--padding=10%", "--ortho")):
            self.assertEqual(self.margins("box.stl", "--view=front", *words), [20, 20, 40, 40])
        self.assertEqual(self.camera["projection"], "orthographic")
        self.assertAlmostEqual(self.camera["intrinsics"][0][0], 40, 3)
        self.assertEqual(self.margins("box.stl", "--view=right", "--padding=25%", "--ortho"), [80, 80, 40, 40])
        self.assertEqual(self.margins("box.stl", "--view=top", "--padding=0")[:2], [0, 0])

    @needs("embree")
    def test_the_path_tracer_frames_alike(self):
        self.assertEqual(self.margins("box.stl", "--view=front", "--padding=0.1", "--ortho", "--set=renderer=path"),
                         [20, 20, 40, 40])

    def test_a_parallel_turntable_never_crops(self):
        least = min(min(self.margins("box.stl", "--ortho", "--padding=0.1", f"--set=camera.turn={turn}"))
                    for turn in (1, 60, 136))
        self.assertIn(least, range(16, 22))

    def test_a_view_sets_the_files_camera_and_orbit_aside(self):
        (self.folder / "s.ini").write_text("[scene]\nformat=1\n[settings]\ncamera.orbit=10,20,30\n"
                                           "[model m]\nfile=box.stl\n[camera c]\nposition=0,0,50\n")
        self.assertEqual(self.margins("s.ini", "--view=front", "--padding=0.1"), [20, 20, 40, 40])

    def test_many_vertices_are_framed_as_few_are(self):
        """Copies of a ball with one spike, which a sample would miss and a box would overstate."""
        points = np.random.default_rng(1).normal(size=(30000, 3))
        points = (points / np.linalg.norm(points, axis=1, keepdims=True)).astype("f4")
        points = (np.repeat(points[:10000], 3, 0) + points[::-1] * 0.002).astype("f4")
        points[12347] = (0, 1.5, 0)
        cameras = []
        for copies in (1, 100):
            model = Gltf()
            mesh = model.mesh({"POSITION": points}, None)
            for _ in range(copies):
                model.node(mesh, rotation=[0.2, 0.1, 0, 0.95 ** 0.5])
            self.vitrine("render", self.save(model), "--size=1", "--aov=id=id.npy", "--metadata=m.json",
                         "--set=lod=off", "--preset=fast")
            cameras.append(json.loads((self.folder / "m.json").read_text())["camera"]["world_from_camera"])
        np.testing.assert_allclose(*cameras, atol=2e-3)

    def test_stray_points_are_not_framed(self):
        cloud = list(itertools.product(np.linspace(-1, 1, 10), repeat=3))
        found = []
        for strays in ([], [(90, 0, 0), (0, -400, 3), (7, 7, -60)]):
            (self.folder / "c.obj").write_text("".join(f"v {x} {y} {z}\n" for x, y, z in cloud + strays))
            self.margins("c.obj")
            found.append(self.camera["world_from_camera"])
        np.testing.assert_allclose(*found, atol=1e-4)


if __name__ == "__main__":
    main()
