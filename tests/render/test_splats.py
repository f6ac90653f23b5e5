"""Gaussian splats, against a renderer written here from the formulas."""
import dataclasses
import math
import struct

import numpy as np
from support.captures import Splats
from support.gltf import BLUE, Gltf, GltfTest
from support.program import CORPUS, main, needs_corpus

SIDE, FOCAL, DISTANCE = 64, 100, 5
PLAIN = ("--preset=fast", "--env=none", "--background=transparent", "--exposure=1", f"--size={SIDE}x{SIDE}")
VIEW = (f"--orbit=0,90,{DISTANCE}", "--target=0,0,0", f"--intrinsics={FOCAL},{FOCAL},{SIDE / 2},{SIDE / 2}")
AS_STORED = "--set=load.up=y"


def harmonic(degree, order, direction):
    """From the associated Legendre polynomials, with the Condon-Shortley phase."""
    x, y, z = direction
    m = abs(order)
    legendre = np.polynomial.Legendre.basis(degree).deriv(m)(z) * (-1) ** m
    scale = math.sqrt((2 * degree + 1) / (4 * math.pi) * math.factorial(degree - m) / math.factorial(degree + m))
    around = complex(x, y) ** m
    return scale * legendre * (1 if m == 0 else math.sqrt(2) * (around.real if order > 0 else around.imag))


def rotate(quaternion, vectors):
    twice = 2 * np.cross(quaternion[:3], vectors)
    return vectors + quaternion[3] * twice + np.cross(quaternion[:3], twice)


def reference(splats, antialiased=False, linear=False, by_distance=False, nearer_than=np.inf):
    """Linear colour times coverage, with the coverage; and the mean depth."""
    pixels = np.stack(np.meshgrid(*[np.arange(SIDE) + 0.5 - SIDE / 2] * 2), -1)
    sums = np.zeros((SIDE, SIDE, 5))
    offsets = splats.positions - (0, 0, DISTANCE)
    for i in np.argsort(-np.linalg.norm(offsets, axis=1) if by_distance else offsets[:, 2]):
        x, y, depth = offsets[i] * (1, -1, -1)
        if not 0 < depth < nearer_than:
            continue
        jacobian = FOCAL / depth * np.array([(1, 0, x / depth), (0, -1, y / depth)])
        axes = jacobian @ rotate(splats.rotations[i], np.diag(splats.scales[i])).T
        covariance = axes @ axes.T + 0.3 * np.eye(2)
        away = pixels - FOCAL / depth * np.array((x, y))
        squared = (away @ np.linalg.inv(covariance) * away).sum(-1)
        dimming = np.sqrt(np.linalg.det(axes @ axes.T) / np.linalg.det(covariance)) if antialiased else 1
        alpha = splats.opacities[i] * dimming * np.exp(-squared / 2)
        alpha = np.where((squared <= 9) & (alpha >= 1 / 255), alpha, 0)[..., None]
        color = splats.colors[i].copy()
        for k, coefficient in enumerate(splats.harmonics[i], 1):
            degree = math.isqrt(k)
            color += coefficient * harmonic(degree, k - degree * (degree + 1), offsets[i] / np.linalg.norm(offsets[i]))
        sums = sums * (1 - alpha) + alpha * (*np.maximum(color, 0), 1, depth)
    coverage = sums[..., 3:4]
    straight = sums / np.maximum(coverage, 1e-9)
    color = np.minimum(straight[..., :3], 1)
    if not linear:
        color = np.where(color < 0.04045, color / 12.92, ((color + 0.055) / 1.055) ** 2.4)
    return np.dstack([color * coverage, coverage]), straight[..., 4]


class SplatTest(GltfTest):
    def draw(self, content, *words, name="m.bin"):
        (self.folder / name).write_bytes(content)
        picture = self.radiance(name, *PLAIN, *VIEW, *words)
        return np.dstack([picture[..., :3] * picture[..., 3:], picture[..., 3]])

    def assert_near(self, found, expected, mean=0.001, largest=0.015):
        """A pixel on a splat's rim may fall either side of the cut-off, which is 0.011 high."""
        self.assertGreater(expected[..., 3].max(), 0.3)
        self.assertLess(np.abs(found - expected).mean(), mean)
        self.assertLess(np.abs(found - expected).max(), largest)

    def test_one_splat_against_its_closed_form(self):
        one = Splats(np.array([(0.3, -0.2, 1.0)]), np.array([(0.3, 0.05, 0.15)]), np.array([(0.2, 0.4, 0.4, 0.8)]),
                     np.array([(0.9, 0.5, 0.2)]), np.array([0.8]), np.zeros((1, 0, 3)))
        found = self.draw(one.ply(), AS_STORED, "--aov=depth=depth.npy", "--validate")
        expected = reference(one)[0]
        self.assert_near(found, expected, mean=0.0001)
        core = expected[..., 3] > 0.05
        np.testing.assert_allclose(found[core], expected[core], rtol=0.01)
        depth = np.load(self.folder / "depth.npy")
        np.testing.assert_allclose(depth[expected[..., 3] > 0.51], DISTANCE - 1, rtol=1e-5)
        self.assertFalse(depth[expected[..., 3] < 0.49].any())

    def test_many_are_sorted_and_change_colour_with_the_view(self):
        """More than one run of the sort holds, and some behind the eye."""
        many = Splats.random(700, degree=3)
        many.positions[::7, 2] += 2 * DISTANCE
        expected, depth = reference(many)
        self.assert_near(self.draw(many.ply(), AS_STORED, "--aov=depth=depth.npy"), expected, 0.002, 0.03)
        solid = expected[..., 3] > 0.6
        np.testing.assert_allclose(np.load(self.folder / "depth.npy")[solid], depth[solid], atol=0.03)
        self.assert_near(self.draw(many.ply(), AS_STORED, "--samples=3", "--validate"), expected, 0.002, 0.03)

    def test_every_format_gives_the_same_picture(self):
        splats = Splats.random(300, degree=2, size=0.06)
        splats.positions[:, 2] = np.linspace(-1, 1, 300)  # So that no rounding changes their order.
        splats.rotations[:, 3] += 2 * np.sign(splats.rotations[:, 3])  # The old SPZ is coarse where w is small.
        splats.rotations /= np.linalg.norm(splats.rotations, axis=1, keepdims=True)
        expected = reference(splats)[0]
        files = {"text": splats.ply("ascii"), "big-endian": splats.ply("binary_big_endian"), "glTF": splats.glb(),
                 "draft glTF": splats.glb("draft")}
        for name, content in files.items():
            with self.subTest(name):
                self.assert_near(self.draw(content, AS_STORED), expected, 0.002, 0.03)
        files = {"compressed": splats.compressed_ply(), "SPZ in glTF": splats.glb("spz"),
                 **{f"SPZ {version}": splats.spz(version) for version in (1, 2, 3, 4)}}
        for name, content in files.items():
            with self.subTest(name):
                self.assert_near(self.draw(content, AS_STORED), expected, 0.005, 0.08)
        diffuse = dataclasses.replace(splats, harmonics=splats.harmonics[:, :0])
        self.assert_near(self.draw(splats.dot_splat(), AS_STORED), reference(diffuse)[0], 0.002, 0.04)

    def test_what_a_file_says_of_its_training(self):
        small = Splats.random(200, size=0.03)
        self.assert_near(self.draw(small.spz(4, flags=1)), reference(small, antialiased=True)[0], 0.002, 0.08)
        large = Splats.random(40, size=0.2)
        self.assert_near(self.draw(large.glb(colorSpace="lin_rec709_display", sortingMethod="cameraDistance")),
                         reference(large, linear=True, by_distance=True)[0], 0.002, 0.03)

    def test_each_format_stands_upright(self):
        splats = Splats.random(1)
        splats.positions[:] = (1, 2, 3)
        right_forward_up = struct.pack("<3I", 0xadbe0003, 4, 16)
        for name, content, place in (("m.ply", splats.ply(), (1, -2, -3)), ("m.splat", splats.dot_splat(), (1, -2, -3)),
                                     ("m.ply", splats.ply("ascii", "Vertical Axis: z"), (1, 3, -2)),
                                     ("m.spz", splats.spz(2), (1, 2, 3)),
                                     ("m.spz", splats.spz(4, 2, right_forward_up), (1, 3, -2))):
            (self.folder / name).write_bytes(content)
            np.testing.assert_allclose(self.json("info", name)["bounds"]["min"], place, atol=1e-5)

    def test_a_small_splat_file_is_known_by_its_name(self):
        (self.folder / "m.splat").write_bytes(b"1234" * 8)
        self.assertEqual(self.json("info", "m.splat")["points"], 1)

    def test_a_mesh_hides_those_behind_it_and_shows_through_those_in_front(self):
        splats = Splats.random(60, size=0.08)
        model = Gltf()
        model.node(splats.add_to(model))
        wall = model.mesh(material=model.material(BLUE, extensions={"KHR_materials_unlit": {}}))
        model.node(wall, x=-2, scale=[2, 2, 1])
        found = self.draw(model.bytes(), "--aov=depth=depth.npy", "--aov=id=id.npy", "--validate")
        expected, front = reference(splats)[0], reference(splats, nearer_than=DISTANCE)[0]
        left = np.s_[:, :SIDE // 2]
        expected[left] = (front + (1 - front[..., 3:]) * (*BLUE, 1))[left]
        self.assert_near(found, expected, 0.002, 0.03)
        depth, ids = (np.load(self.folder / name)[left] for name in ("depth.npy", "id.npy"))
        coverage = front[left][..., 3]
        np.testing.assert_allclose(depth[coverage < 0.48], DISTANCE, rtol=1e-5)
        self.assertTrue((depth[coverage > 0.52] < DISTANCE).all())
        (of_wall,), (of_splats,) = np.unique(ids[coverage < 0.48]), np.unique(ids[coverage > 0.52])
        self.assertNotIn(of_splats, (0, of_wall))

    def test_a_blended_mesh_goes_under_or_over_by_its_depth(self):
        splats = Splats.random(30, size=0.15)
        veil, cloud = np.array((*BLUE, 1)) / 2, reference(splats)[0]
        for z, expected in ((-2, cloud + (1 - cloud[..., 3:]) * veil), (2, veil + cloud / 2)):
            model = Gltf()
            model.node(splats.add_to(model))
            material = model.add("materials", pbrMetallicRoughness={"baseColorFactor": [*BLUE, 0.5]}, alphaMode="BLEND",
                                 extensions={"KHR_materials_unlit": {}})
            model.add("nodes", mesh=model.mesh(material=material), translation=[0, 0, z], scale=[9, 9, 1])
            self.assert_near(self.draw(model.bytes(), "--validate"), expected, 0.002, 0.03)

    def test_a_section_drops_whole_splats(self):
        splats = Splats.random(60, degree=1)
        kept = Splats(*(values[splats.positions[:, 2] < 0] for values in dataclasses.astuple(splats)))
        self.assert_near(self.draw(splats.glb(), "--set=load.section=0,0,1,0"), reference(kept)[0], 0.002, 0.03)

    def test_two_nodes_are_sorted_together_and_harmonics_turn_with_them(self):
        """The second holds its splats turned half round y and at half size, and its node undoes that."""
        first, second = Splats.random(30, size=0.2), Splats.random(30, degree=1, seed=2, size=0.2)
        x, y, z, w = second.rotations.T
        stored = dataclasses.replace(second, positions=second.positions * (-0.5, 0.5, -0.5), scales=second.scales / 2,
                                     rotations=np.column_stack([z, w, -x, -y]),
                                     harmonics=second.harmonics * [[1], [-1], [-1]])
        model = Gltf()
        model.node(first.add_to(model))
        model.node(stored.add_to(model), rotation=[0, 1, 0, 0], scale=[2, 2, 2])
        first.harmonics = np.zeros_like(second.harmonics)
        both = Splats(*map(np.concatenate, zip(dataclasses.astuple(first), dataclasses.astuple(second))))
        self.assert_near(self.draw(model.bytes()), reference(both)[0], 0.002, 0.03)

    def test_frames_follow_a_moving_node(self):
        splats = Splats.random(20, size=0.15)
        model = Gltf()
        model.animate((model.node(splats.add_to(model)), "translation"), [0, 1], [(0, 0, 0), (0.5, 0, 0)])
        self.vitrine("render", self.save(model), *PLAIN, *VIEW, "--frames=2", "--fps=2", "-o", "{frame}.npy",
                     "--aov=motion=motion{frame}.npy")
        splats.positions[:, 0] += 0.25
        expected, depth = reference(splats)
        np.testing.assert_allclose(np.load(self.folder / "0001.npy")[..., 3], expected[..., 3], atol=0.03)
        solid = expected[..., 3] > 0.6
        motion = np.load(self.folder / "motion0001.npy")
        np.testing.assert_allclose(motion[solid, 0], 0.25 * FOCAL / depth[solid], atol=0.1)

    def test_cut_and_oversized_files_are_refused(self):
        splats = Splats.random(40, degree=1)
        cut = {"m.ply": splats.ply(), "t.ply": splats.ply("ascii"), "c.ply": splats.compressed_ply(),
               "m.splat": splats.dot_splat(), "2.spz": splats.spz(2), "4.spz": splats.spz(4)}
        cases = [(name, content[:-101], "cut short") for name, content in cut.items()]
        cases += [("m.spz", splats.spz(4)[:8] + struct.pack("<I", count) + splats.spz(4)[12:], cause)
                  for count, cause in ((1 << 31, "the limit is 33554432"), (1 << 25, "broken or cut short"))]
        cases += [("m.ply", splats.ply().replace(b"vertex 40", b"vertex 99999999"), "cut short"),
                  ("m.ply", splats.compressed_ply().replace(b"element chunk", b"element other"), "too few chunks")]
        for name, content, cause in cases:
            (self.folder / name).write_bytes(content)
            self.assertRegex(self.vitrine("info", name, status=1).stderr, rf"\Avitrine: {name}: .*{cause}.*\n\Z")

    @needs_corpus
    def test_one_capture_in_two_formats_agrees(self):
        first, second = (self.picture(CORPUS / "splat" / name, "--preset=fast", "--size=96x160", "--background=#000000",
                                      "--orbit=40,80,7", "--target=0,1.6,0")[..., :3]
                         for name in ("biker.spz", "biker.compressed.ply"))
        shown = first.max(-1) > 8
        self.assertGreater(shown.mean(), 0.1)
        self.assertLess(np.abs(first - second)[shown].mean(), 1.5)


if __name__ == "__main__":
    main()
