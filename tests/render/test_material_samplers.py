"""A material's textures share a few samplers, and each still wraps as it was asked to."""
import numpy as np
from support.gltf import BLUE, FACING, GREEN, NOTHING, RED, WHITE, Gltf, GltfTest
from support.program import main

REPEAT, CLAMP, MIRROR, LINEAR = 10497, 33071, 33648, 9729
# Of three texels, u = 1 + 1/6 is the first when it repeats, and the last when it clamps or mirrors.
STRIPES = [[RED, GREEN, BLUE]]
BEYOND = np.full((4, 2), (7 / 6, 0.5), "f4")


class Samplers(GltfTest):
    def middle(self, model, material, *words):
        model.node(model.mesh({"TEXCOORD_0": BEYOND}, material=material))
        picture = self.radiance(self.save(model), "--preset=fast", "--size=80x80", "--exposure=1", "--validate",
                                *FACING, *words)
        return picture[40, 40, :3]

    def test_two_slots_wrap_differently(self):
        for base_wrap, glow_wrap, expected in ((REPEAT, CLAMP, BLUE), (CLAMP, REPEAT, RED)):
            model = Gltf()
            material = model.material(texture={"index": model.texture(STRIPES, wrapS=base_wrap)}, emissiveFactor=WHITE,
                                      emissiveTexture={"index": model.texture(STRIPES, wrapS=glow_wrap)})
            np.testing.assert_allclose(self.middle(model, material, "--env=none"), expected, atol=0.01)

    def sheen(self, **sampler):
        """The sheen of a black square, whose six earlier textures use up the samplers."""
        model = Gltf()

        def white(wrap_s, wrap_t):
            return {"index": model.texture([[WHITE]], wrapS=wrap_s, wrapT=wrap_t)}

        extensions = {
            "KHR_materials_specular": {"specularFactor": 0, "specularTexture": white(MIRROR, MIRROR),
                                       "specularColorTexture": white(REPEAT, MIRROR)},
            "KHR_materials_clearcoat": {"clearcoatTexture": white(CLAMP, REPEAT)},
            "KHR_materials_sheen": {"sheenColorFactor": WHITE, "sheenRoughnessFactor": 1,
                                    "sheenColorTexture": {"index": model.texture(STRIPES, **sampler)}}}
        material = model.material(NOTHING, white(REPEAT, REPEAT), occlusionTexture=white(REPEAT, CLAMP),
                                  emissiveTexture=white(MIRROR, CLAMP), extensions=extensions)
        color = self.middle(model, material, "--env=1,1,1")
        return color / color.max()

    def test_a_late_slot_finds_its_sampler_or_the_most_alike(self):
        np.testing.assert_allclose(self.sheen(wrapS=REPEAT), RED, atol=0.01)
        np.testing.assert_allclose(self.sheen(wrapS=CLAMP), BLUE, atol=0.01)
        np.testing.assert_allclose(self.sheen(wrapS=CLAMP, magFilter=LINEAR), BLUE, atol=0.01)


if __name__ == "__main__":
    main()
