"""Textures, colours, normals, variants, cameras, and models of any size and place."""
import numpy as np
from support.gltf import BLUE, GREEN, NOTHING, RED, SQUARE, SQUARE_UVS, WHITE, Gltf, GltfTest
from support.program import main

QUARTERS = [[RED, GREEN], [BLUE, WHITE]]
FRONT = np.tile(np.array([0, 0, 1], "f4"), (4, 1))


class SurfaceTest(GltfTest):
    def test_each_slot_has_its_own_uv_set_and_transform(self):
        model = Gltf()
        texture = model.texture(QUARTERS)
        uvs = {"TEXCOORD_0": SQUARE_UVS, "TEXCOORD_1": 1 - SQUARE_UVS}
        turned = {"KHR_texture_transform": {"rotation": np.pi / 2, "offset": [0, 0.5], "scale": [0.5, 1]}}
        for (x, y), use in {(-2, 2): {}, (2, 2): {"texCoord": 1}, (-2, -2): {"extensions": turned},
                            (2, -2): {"extensions": {"KHR_texture_transform": {"texCoord": 1}}}}.items():
            material = model.material(WHITE, {"index": texture, **use}, emissiveFactor=WHITE,
                                      emissiveTexture={"index": texture})
            model.node(model.mesh(uvs, material=material), x, y)
        self.assert_at(self.aov("albedo", model, "--env=none", "--exposure=1"), {
            (-2.5, 2.5): RED, (-1.5, 2.5): GREEN, (1.5, 2.5): WHITE, (2.5, 2.5): BLUE, (1.5, -1.5): WHITE,
            (-2.5, -1.5): RED, (-1.5, -1.5): RED, (-2.5, -2.5): GREEN, (-1.5, -2.5): GREEN})
        self.assert_at(np.load(self.folder / "out.npy")[..., :3], {(1.5, 2.5): RED, (-2.5, -2.5): BLUE})

    def test_wrapping_and_magnifying(self):
        model = Gltf()
        for x, y, sampler in ((-2.5, 2, {"wrapS": 10497}), (0, 2, {"wrapS": 33071}), (2.5, 2, {"wrapS": 33648}),
                              (0, -2, {"magFilter": 9729})):
            material = model.material(WHITE, {"index": model.texture([[RED, BLUE]], **sampler)})
            model.node(model.mesh({"TEXCOORD_0": SQUARE_UVS * 2}, material=material), x, y)
        self.assert_at(self.aov("albedo", model), {
            (-2.3, 2): RED, (-1.8, 2): BLUE, (0.2, 2): BLUE, (0.7, 2): BLUE, (2.7, 2): BLUE, (3.2, 2): RED,
            (0, -2): (0.5, 0, 0.5)})

    def test_minifying_blends_only_with_mipmaps(self):
        model = Gltf()
        for x, mode in ((-3, 9728), (-1, 9984), (1, 9986), (3, 9987)):
            material = model.material(WHITE, {"index": model.texture([[RED, BLUE]], minFilter=mode)})
            model.node(model.mesh({"TEXCOORD_0": SQUARE_UVS * 201}, material=material), x)
        albedo = self.aov("albedo", model)
        self.assertGreater(np.abs(albedo[40, 2:18, 0] - 0.5).min(), 0.48)
        np.testing.assert_allclose(albedo[40, 22:78, 0], 0.5, atol=0.02)

    def test_vertex_colors_are_linear_and_multiply(self):
        model = Gltf()
        colors = ([(0.2, 0.4, 0.8)] * 4, np.array([(51, 102, 204, 255)] * 4, "u1"),
                  model.accessor(np.array([(13107, 26214, 52428, 65535)] * 4, "u2"), normalized=True))
        for x, values in zip((-2.5, 0, 2.5), colors):
            model.node(model.mesh({"COLOR_0": values}, material=model.material((1, 0.5, 1))), x)
        self.assert_at(self.aov("albedo", model), {(x, 0): (0.2, 0.2, 0.8) for x in (-2.5, 0, 2.5)})

    def test_absent_or_blank_normals_are_flat(self):
        model = Gltf()
        slope = SQUARE + SQUARE[:, :1] * np.array([0, 0, -0.75], "f4")
        for x, normals in ((-2.5, {}), (0, {"NORMAL": FRONT * 0}), (2.5, {"NORMAL": FRONT * np.float32("nan")})):
            model.node(model.mesh({"POSITION": slope, **normals}), x)
        self.assert_at(self.aov("normal", model), {(x, 0): (0.6, 0, 0.8) for x in (-2.5, 0, 2.5)})

    def test_normal_maps_with_given_made_and_mirrored_tangents(self):
        model = Gltf()
        material = model.material(normalTexture={"index": model.texture([[(0.74, 0.8, 0.82)]])})
        plain = {"TEXCOORD_0": SQUARE_UVS, "NORMAL": FRONT}
        cases = (((-2.5, 2), plain, 1, (0.48, 0.6)), ((0, 2), {"TEXCOORD_0": SQUARE_UVS}, 1, (0.48, 0.6)),
                 ((2.5, 2), {**plain, "TANGENT": [(0, 1, 0, -1)] * 4}, 1, (0.6, 0.48)),
                 ((-2.5, -2), {**plain, "TEXCOORD_0": SQUARE_UVS * np.array([-1, 1], "f4")}, 1, (-0.48, 0.6)),
                 ((0, -2), plain, -1, (-0.48, 0.6)),
                 ((2.5, -2), {**plain, "TANGENT": [(0, 0, 0, 0)] * 4}, 1, (0.48, 0.6)))
        for place, attributes, scale, _ in cases:
            model.node(model.mesh(attributes, material=material), *place, scale=[scale, 1, 1])
        self.assert_at(self.aov("normal", model), {place: (*normal, 0.64) for place, _, _, normal in cases})

    def test_mirrored_nodes_keep_their_front(self):
        model = Gltf()
        mesh = model.mesh({"NORMAL": FRONT})
        model.node(mesh, -2.5, scale=[-1, 1, 1])
        model.add("nodes", scale=[1, -1, 1], children=[model.node(mesh, scale=[-1, 1, 1])])
        model.node(mesh, 2.5, scale=[1, 1, -1])
        self.assert_at(self.aov("normal", model), {(-2.5, 0): (0, 0, 1), (0, 0): (0, 0, 1), (2.5, 0): NOTHING})

    def test_variants(self):
        model = Gltf(extensions={"KHR_materials_variants": {"variants": [{"name": "sea"}, {"name": "moss"}]}})
        mappings = [{"material": model.material(color), "variants": [i]} for i, color in enumerate((BLUE, GREEN))]
        model.node(model.mesh(material=model.material(RED),
                              extensions={"KHR_materials_variants": {"mappings": mappings}}))
        for choice, color in (("none", RED), ("0", BLUE), ("moss", GREEN)):
            self.assert_at(self.aov("albedo", model, f"--set=variant={choice}"), {(0, 0): color})

    def test_orthographic_infinite_and_finite_cameras(self):
        model = Gltf()
        model.node(model.mesh())
        model.add("nodes", mesh=0, translation=[2e5, 0, -1e6], scale=[5e4, 5e4, 1])
        lens = {"yfov": 2 * np.arctan(0.4), "znear": 0.1}
        for kind, members in (("orthographic", {"xmag": 2, "ymag": 2, "znear": 0, "zfar": 20}),
                              ("perspective", lens), ("perspective", {**lens, "zfar": 100})):
            model.add("nodes", camera=model.add("cameras", type=kind, **{kind: members}), translation=[0, 0, 10])
        self.assert_at(self.aov("depth", model, view=()), {(1.9, 1.9): 10, (2.1, 0): 0})
        self.assert_at(self.aov("depth", model, view=["--camera=1"]), {(0.9, 0): 10, (1.2, 0): 0, (2, 0): 1e6 + 10}, 1)
        self.assert_at(self.aov("depth", model, view=["--camera=2"]), {(0.9, 0): 10, (2, 0): 0})

    def test_size_and_place_change_neither_light_nor_shadow(self):
        pictures = []
        for scale, offset in ((1, 0), (5e-4, 0), (5e3, 0), (1, 6e6)):
            model = Gltf(extensions={"KHR_lights_punctual": {"lights": [{"type": "directional", "intensity": 3}]}})
            mesh = model.mesh(material=model.material())
            parts = [model.node(mesh), model.add("nodes", mesh=mesh, translation=[0, 0, 0.5], scale=[0.3] * 3),
                     model.add("nodes", rotation=[0, -0.3, 0, 0.954], extensions={"KHR_lights_punctual": {"light": 0}})]
            model.add("nodes", children=parts, scale=[scale] * 3, translation=[offset] * 3)
            words = (self.save(model), "--size=64x64", "--env=0.1,0.1,0.1", "--exposure=1", "--samples=1")
            pictures.append(self.radiance(*words))
        shadow = self.radiance(*words, "--set=shadows=off") - pictures[-1]
        self.assertGreater((shadow[..., 0] > 0.4).sum(), 50)
        for picture in pictures[1:]:
            self.assertLess(np.abs(picture - pictures[0]).mean(), 0.001)


if __name__ == "__main__":
    main()
