"""What alpha and normal maps look like when their texels are solid, or smaller than pixels."""
import numpy as np
from support.gltf import FACING, SQUARE, SQUARE_INDICES, SQUARE_UVS, Gltf, GltfTest
from support.program import main

UNLIT = {"KHR_materials_unlit": {}}
TRILINEAR = {"magFilter": 9729, "minFilter": 9987}
VIEW = ("--size=80x80", "--validate", "--background=transparent", "--set=fxaa=off", *FACING)
MIDDLE = np.s_[16:64, 16:64]


def sheets(model, material, depths=(0,), repeats=1, **attributes):
    """One mesh of squares 6 m wide, at these z."""
    corners = np.vstack([3 * SQUARE + np.array((0, 0, z), "f4") for z in depths])
    indices = np.hstack([SQUARE_INDICES + 4 * i for i in range(len(depths))]).astype("u2")
    uvs = np.tile(SQUARE_UVS * repeats, (len(depths), 1))
    model.node(model.mesh({"POSITION": corners, "TEXCOORD_0": uvs, **attributes}, indices, material=material))
    return model


def fence(alphas, cutoff=0.5, repeats=20, depths=(0,)):
    """Upright wires with these alphas: white, or black where they are cut away."""
    model = Gltf()
    row = [(1, 1, 1, alpha) if alpha >= cutoff else (0, 0, 0, alpha) for alpha in alphas]
    texture = {"index": model.texture([row] * len(row), **TRILINEAR)}
    material = model.material(texture=texture, alphaMode="MASK", alphaCutoff=cutoff, extensions=UNLIT)
    return sheets(model, material, depths, repeats)


class TextureCoverage(GltfTest):
    def render(self, model, *words):
        return self.radiance(self.save(model), *VIEW, *words)

    def test_one_mesh_blends_from_far_to_near(self):
        model = Gltf()
        colors = np.repeat(np.array([(1, 0, 0, 0.5), (0, 0, 1, 1), (0, 1, 0, 0.5), (1, 1, 1, 1)], "f4"), 4, axis=0)
        sheets(model, model.material(alphaMode="BLEND", extensions=UNLIT), (1, -1, 0, -2), COLOR_0=colors)
        for prepass in "on", "off":
            picture = self.render(model, "--preset=fast", f"--set=depth_prepass={prepass}")
            np.testing.assert_allclose(picture[40, 40], (0.5, 0.25, 0.25, 1), atol=0.003)

    def test_solid_texels_are_lit_as_opaque_ones(self):
        """A step, with occlusion in its crease. The texture has a clear texel, which no triangle shows."""
        pictures = []
        for mode in "OPAQUE", "BLEND":
            model = Gltf()
            texture = {"index": model.texture([[(1, 1, 1, 1), (1, 1, 1, 0)]], minFilter=9728, wrapS=33071)}
            material = model.material(texture=texture, alphaMode=mode)
            sheets(model, material, repeats=0.4)
            model.add("nodes", mesh=0, translation=[3, 0, 0.5])
            pictures.append(self.render(model, "--preset=fast", "--set=ssao=on"))
        self.assertLess(pictures[0][40, 38, 0], 0.97 * pictures[0][40, 15, 0])
        np.testing.assert_allclose(pictures[1], pictures[0], atol=0.002)

    def test_cutouts_keep_their_coverage_and_colour(self):
        ramp = np.arange(16) / 15
        for alphas, cutoff, repeats, samples in (([1, 0, 0, 0], 0.5, 23, 1), ([1, 0, 0, 0], 0.5, 240, 1),
                                                 ([1, 1, 1, 0], 0.5, 240, 1), (ramp, 0.75, 20, 1), (ramp, 0.25, 60, 8)):
            with self.subTest(cutoff=cutoff, repeats=repeats):
                model = fence(alphas, cutoff, repeats)
                picture = self.render(model, "--preset=fast", f"--set=samples={samples}")[MIDDLE]
                self.assertAlmostEqual(picture[..., 3].mean(), np.mean(np.array(alphas) >= cutoff), delta=0.04)
                if repeats >= 60:
                    self.assertGreater(picture[picture[..., 3] > 0][:, :3].min(), 0.98)
                if samples > 1:
                    self.assertLess(picture[..., 3].std(), 0.1)

    def test_cutouts_behind_each_other_add_up(self):
        picture = self.render(fence([1, 0, 0, 0], repeats=240, depths=(0, -0.4, -0.9, -1.5)), "--preset=fast")
        self.assertAlmostEqual(picture[MIDDLE][..., 3].mean(), 1 - 0.75 ** 4, delta=0.07)

    def test_data_does_not_depend_on_the_colour_output(self):
        words = ("render", self.save(fence([1, 0, 0, 0] * 4, repeats=10)), *VIEW, "--preset=balanced")
        self.vitrine(*words, "--aov=depth=alone.npy")
        self.vitrine(*words, "--aov=depth=beside.npy", "-o", "out.png")
        alone = np.load(self.folder / "alone.npy")
        np.testing.assert_array_equal(alone, np.load(self.folder / "beside.npy"))
        self.assertAlmostEqual((alone[MIDDLE] > 0).mean(), 0.25, delta=0.04)

    def test_lost_normals_become_roughness(self):
        """Slopes of 0.1 or so each way, along both axes: their variance is GGX's alpha squared."""
        low, high = 115 / 255, 140 / 255
        for alpha, scale, repeats in (1, 1, 200), (0.3, 2, 200), (0.3, 1, 1):
            model = Gltf()
            rows = [[(x, y, 1, alpha) for x in (low, high)] for y in (low, high)]
            normals = {"index": model.texture(rows, **TRILINEAR), "scale": scale}
            material = model.add("materials", pbrMetallicRoughness={"roughnessFactor": 0.2}, normalTexture=normals)
            sheets(model, material, repeats=repeats)
            shown = self.picture(self.save(model), *VIEW, "--set=debug_view=roughness")
            variance = 2 * (scale * (high - low)) ** 2 if repeats > 1 else 0
            self.assertAlmostEqual(shown[40, 40, 0] / 255, (0.2 ** 4 + variance) ** 0.25, delta=0.01)


if __name__ == "__main__":
    main()
