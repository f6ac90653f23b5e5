"""What CAD thumbnails need: a colour, smoothing, a section and lines. And the ground's shadow on a page."""
import os

import numpy as np

from support.gltf import RED, Gltf, GltfTest
from support.program import main
from support.stand_ins import box, chair, stl

RENDERERS = ("raster",) if "VITRINE_WITHOUT_EMBREE" in os.environ else ("raster", "path")
# A parallel view of -4 to 4 m, at 10 pixels a metre.
FRONT = ("--orbit=0,90,10", "--target=0,0,0", "--intrinsics=100,100,40,40", "--ortho", "--size=80", "--preset=fast")
CAP = (0.694, 0.091, 0.044)


def prism(sides, radius, top=2):
    """Upright and closed, with a corner towards +Z."""
    angles = np.linspace(0, 2 * np.pi, sides + 1)
    ring = np.stack([radius * np.sin(angles), 0 * angles, radius * np.cos(angles)], 1)
    ring[-1] = ring[0]
    up = np.array((0, top, 0))
    return np.array([triangle for a, b in zip(ring, ring[1:]) for triangle in (
        (a - up, b - up, b + up), (a - up, b + up, a + up), (up, a + up, b + up), (-up, b - up, a - up))], "f4")


class Drawings(GltfTest):
    def write(self, triangles):
        (self.folder / "m.stl").write_bytes(stl(triangles))
        return "m.stl"

    def data(self, kind, *words):
        self.vitrine("render", *FRONT, *words, f"--aov={kind}=data.npy", "--validate")
        return np.load(self.folder / "data.npy")

    def test_color_is_for_surfaces_without_one(self):
        np.testing.assert_allclose(self.data("albedo", self.write(box((-1,) * 3, (1,) * 3)), "--color=#f80")[40, 40],
                                   (1, 0.246, 0), atol=1e-3)
        model = Gltf()
        model.node(model.mesh(), x=-2.5)
        model.node(model.mesh(material=model.material(RED)))
        model.node(model.mesh({"COLOR_0": [(0, 1, 0)] * 4}), x=2.5)
        np.testing.assert_allclose(self.data("albedo", self.save(model), "--color=0.1,0.2,0.3")[40, [15, 40, 65]],
                                   [(0.1, 0.2, 0.3), RED, (0, 1, 0)], atol=1e-3)

    def test_smoothing_rounds_what_is_flatter_than_the_angle(self):
        model = self.write(prism(16, 3))
        x = (np.arange(20, 60) - 39.5) / 10
        across = x / np.hypot(x, 10 - self.data("depth", model)[21, 20:60])
        for angle, least, most in ((20, 0.1, 0.25), (30, 0, 0.002)):
            normals = self.data("normal", model, f"--smooth={angle}")
            self.assertTrue(least <= abs(normals[21, 20:60, 0] - across).max() < most, angle)
            self.assertLess(abs(normals[21, 20:60, 1]).max(), 1e-3, "the rim must stay sharp")

    def test_a_section_closes_solids_and_leaves_their_holes_open(self):
        hollow = np.concatenate([box((-3,) * 3, (3,) * 3), box((-1,) * 3, (1,) * 3)[:, ::-1]])
        for renderer in RENDERERS:
            words = (self.write(hollow), "--section=front", f"--set=renderer={renderer}")
            depth = self.data("depth", *words)
            self.assertEqual([np.isclose(depth, z, atol=1e-3).sum() for z in (10, 11)], [3200, 400])
            np.testing.assert_allclose(self.data("albedo", *words)[20, 20], CAP, atol=2e-3)

    def test_a_section_along_a_seam_that_is_not_exact_is_closed(self):
        shape = prism(8, 3)
        shape[-4:, :, 0] += 1e-12
        albedo = self.data("albedo", self.write(shape), "--section=right", "--orbit=90,90,10")
        np.testing.assert_allclose(albedo[30, 30], CAP, atol=2e-3)

    def test_a_section_lies_where_it_is_told(self):
        model = self.write(box((1, 2, 3), (5, 10, 4)))
        for words, low, high in ((("--section=top=25%",), (1, 2, 3), (5, 8, 4)),
                                 (("--section=LEFT",), (3, 2, 3), (5, 10, 4)),
                                 (("--section=2,0,0,4",), (1, 2, 3), (2, 10, 4)),
                                 (("--section=top", "--up=Z"), (1, 3, -10), (5, 3.5, -2))):
            bounds = self.json("info", model, *words)["bounds"]
            np.testing.assert_allclose([bounds["min"], bounds["max"]], [low, high], atol=1e-3, err_msg=str(words))
        self.assertIn("top=25%", self.vitrine("info", model, "--section=z", status=2).stderr)

    def test_a_section_follows_each_node_and_does_not_close_an_open_mesh(self):
        model = Gltf()
        closed = model.mesh({"POSITION": box((-1,) * 3, (1,) * 3).reshape(-1, 3)}, None, material=model.material(RED))
        model.node(closed, x=-2.5, rotation=[0, 0.3827, 0, 0.9239], scale=[-1, 1, 1])
        model.add("nodes", mesh=closed, translation=[0, 2.5, -3])
        model.add("nodes", mesh=closed, translation=[0, -2.5, 3])
        trough = box((-1,) * 3, (1,) * 3)[[0, 1, 2, 3, 4, 5]].reshape(-1, 3)
        model.node(model.mesh({"POSITION": trough}, None), x=2.5)
        albedo = self.data("albedo", self.save(model), "--section=0,0,1,0")
        np.testing.assert_allclose([albedo[40, 2], albedo[40, 28], albedo[15, 40], albedo[65, 40], albedo[40, 65]],
                                   [CAP, CAP, RED, (0, 0, 0), (0, 0, 0)], atol=2e-3)

    def test_lines_mark_silhouettes_creases_and_steps_but_not_facets(self):
        shapes = np.concatenate([prism(4, 3, 1) + (0, 2, 0), prism(64, 3, 0.5),
                                 box((-3, -3, 0), (3, -1, 1)), box((-1, -2.5, 1), (1, -1.5, 2))])
        for renderer in RENDERERS:
            words = (self.write(shapes), *FRONT, "--background=white", f"--set=renderer={renderer}", "--validate",
                     "--edges", "--set=edges.width=2", "--set=edges.color=red", "--samples=4")
            picture = self.radiance(*words)
            ink = np.isclose(picture[..., :3], RED, atol=0.02).all(2)
            self.assertEqual(list(np.flatnonzero(ink[20])), [9, 10, 39, 40, 69, 70], renderer)
            self.assertEqual(list(np.flatnonzero(ink[40, 13:67])), [], renderer)
            self.assertEqual(list(np.flatnonzero(ink[60])), [9, 10, 29, 30, 49, 50, 69, 70], renderer)

    def shadow(self, model, renderer, *words):
        self.vitrine("render", model, "--ground", "--background=transparent", "--preset=fast", "--samples=32" if
                     renderer == "path" else "--samples=1", f"--set=renderer={renderer}", "--size=96", *words,
                     "-o", "out.npy", "--aov=id=id.npy", "--validate")
        return np.load(self.folder / "out.npy")[..., 3], np.load(self.folder / "id.npy") > 0

    def test_the_shadow_ends_inside_the_picture_and_is_darkest_at_the_feet(self):
        model = self.save(chair())
        for renderer in RENDERERS:
            alpha, covered = self.shadow(model, renderer, "--padding=4%")
            self.assertLess(max(alpha[[0, -1]].max(), alpha[:, [0, -1]].max()), 0.5 / 255, renderer)
            alpha, covered = self.shadow(model, renderer)
            rows, columns = np.nonzero(covered)
            foot = rows.max(), int(columns[rows == rows.max()].mean())
            self.assertGreater(alpha[foot[0] + 1, foot[1]], alpha[foot[0] + 4, foot[1]] + 0.12, renderer)

    def test_glass_casts_a_faint_shadow(self):
        depths = {}
        for renderer in RENDERERS:
            for transmission in (0, 1):
                model = Gltf()
                glass = model.material(extensions={"KHR_materials_transmission": {"transmissionFactor": transmission}})
                model.root["materials"][glass]["pbrMetallicRoughness"]["roughnessFactor"] = 0
                model.node(model.mesh({"POSITION": prism(12, 1).reshape(-1, 3)}, None, material=glass))
                alpha, covered = self.shadow(self.save(model), renderer)
                near = np.any([np.roll(covered, (y, x), (0, 1)) for y in (-1, 0, 1) for x in (-1, 0, 1)], 0)
                depths[transmission] = alpha[~near].sum()
            self.assertTrue(0 < depths[1] < 0.5 * depths[0], (renderer, depths))


if __name__ == "__main__":
    main()
