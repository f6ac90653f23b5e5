"""Animations, skins and morph targets."""
import numpy as np
from support.gltf import BLUE, GREEN, NOTHING, RED, SQUARE_UVS, WHITE, Gltf, GltfTest
from support.program import main

QUARTER_TURN = (0, 0, 0.5 ** 0.5, 0.5 ** 0.5)


def skinned(model, joints, weights, attributes=(), **members):
    """A square whose vertices all follow these joints."""
    attributes = dict(attributes)
    for i in range(len(joints) // 4):
        attributes[f"JOINTS_{i}"] = np.array([joints[4 * i:4 * i + 4]] * 4, "u2")
        attributes[f"WEIGHTS_{i}"] = [weights[4 * i:4 * i + 4]] * 4
    return model.mesh(attributes, **members)


class MotionTest(GltfTest):
    def test_step_linear_and_cubic(self):
        spline = [NOTHING, NOTHING, (0, 8, 0), (0, 0, 8), (8, 0, 0), NOTHING]
        for kind, values, at in (("STEP", [NOTHING, (8, 0, 0)], NOTHING), ("LINEAR", [NOTHING, (8, 0, 0)], (2, 0, 0)),
                                 ("CUBICSPLINE", spline, (1.25, 2.25, -0.75))):
            model = Gltf()
            model.animate((model.node(model.mesh(), 50), "translation"), [1, 3], values, kind)
            for time_s, place in ((0.5, NOTHING), (1.5, at), (3, (8, 0, 0)), (4.5, at)):
                self.assert_bounds(model, np.add(place, (-1, -1, 0)), np.add(place, (1, 1, 0)), f"--time={time_s}")
        self.assert_bounds(model, (49, -1, 0), (51, 1, 0), "--animation=none")

    def test_rotations_take_the_short_arc_at_an_even_pace(self):
        model = Gltf()
        keys = model.accessor(np.array([(0, 0, 0, 32767), (0, 0, -23170, -23170)], "i2"), normalized=True)
        model.animate((model.node(model.mesh({"POSITION": [(1, 0, 0)]}, None, mode=0)), "rotation"), [0, 3], keys)
        self.assert_bounds(model, (0.75 ** 0.5, 0.5, 0), (0.75 ** 0.5, 0.5, 0), "--time=1")

    def test_a_channel_without_keys_does_nothing(self):
        model = Gltf()
        model.animate((model.node(model.mesh()), "scale"), *(model.add("accessors", count=0, componentType=5126, type=t)
                                                             for t in ("SCALAR", "VEC3")))
        self.assert_bounds(model, (-1, -1, 0), (1, 1, 0))

    def test_eight_weights_among_a_thousand_joints(self):
        model = Gltf()
        joints = [model.add("nodes", translation=[0, 100, 0]) for _ in range(1000)]
        for i in range(8):
            model.root["nodes"][992 + i]["translation"] = [i, 0, 0]
        unbind = np.eye(4, dtype="f4")
        unbind[3, 1] = 2
        skin = model.add("skins", joints=joints, inverseBindMatrices=model.accessor(np.array([unbind.ravel()] * 1000)))
        model.node(skinned(model, range(992, 1000), [0.2] * 4 + [0.05] * 4), 30, skin=skin)  # Its own place is void.
        self.assert_bounds(model, (1.3, 1, 0), (3.3, 3, 0))
        self.assert_at(self.aov("depth", model), {(1.4, 2): 10, (1.2, 2): 0, (3.2, 2.9): 10, (3.4, 2): 0})

    def test_a_skin_turns_normals_and_follows_the_morph(self):
        model = Gltf()
        skin = model.add("skins", joints=[model.add("nodes", rotation=QUARTER_TURN)])
        target = {"POSITION": model.accessor([(4, 0, 0)] * 4), "NORMAL": model.accessor([(1.2, 0, -0.4)] * 4)}
        mesh = skinned(model, [0] * 4, [1, 0, 0, 0], {"NORMAL": [(0, 0, 1)] * 4}, targets=[target])
        model.node(mesh, skin=skin, weights=[0.5])
        self.assert_at(self.aov("normal", model), {(0, 2): (0, 0.6, 0.8), (2, 0): NOTHING, (0, 0): NOTHING})

    def test_many_targets_with_weights_from_mesh_node_and_animation(self):
        model = Gltf()
        mesh = model.mesh(targets=[{"POSITION": model.accessor([(0, i / 10, 0)] * 4)} for i in range(21)])
        model.root["meshes"][mesh]["weights"] = [0] * 20 + [1]
        model.node(mesh, -2.5)
        model.node(mesh, 0, weights=[-0.1] * 21)
        model.animate((model.node(mesh, 2.5), "weights"), [0, 2], [0] * 31 + [2] + [0] * 10)
        self.assert_at(self.aov("depth", model, "--time=1"), {
            (-2.5, 2.9): 10, (-2.5, 0.9): 0, (0, -3): 10, (0, -1): 0, (2.5, 1.9): 10, (2.5, -0.1): 0})

    def test_what_is_carried_into_view_is_drawn_and_has_motion(self):
        """At rest both squares lie far outside the view. Each moves 3 m a second, which is a pixel a frame."""
        model = Gltf()
        away = {"POSITION": [(x + 60, y, 0) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]}
        joints = [model.add("nodes"), model.add("nodes")]
        model.node(skinned(model, [1, 0, 0, 0], [1, 0, 0, 0], away), skin=model.add("skins", joints=joints))
        model.animate((joints[1], "translation"), [0, 40], [(0, 2, 0), (-120, 2, 0)])
        morphed = model.mesh({"POSITION": [(x, y + 58, 0) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]},
                             targets=[{"POSITION": model.accessor([(0, -120, 0)] * 4)}])
        model.animate((model.node(morphed), "weights"), [0, 40], [0, 1])
        self.assert_at(self.aov("motion", model, "--time=20"), {(0, 2): (-1, 0), (0, -2): (0, 1), (3, 0): (0, 0)})
        self.vitrine("render", "m.glb", "--time=19.9", "--frames=4", "--size=80x80", "--orbit=0,90,10", "--samples=1",
                     "--target=0,0,0", "--intrinsics=100,100,40.5,40.5", "-o", "{frame}.png", "--validate",
                     "--aov=motion={frame}.npy")
        for frame in range(4):
            self.assert_at(np.load(self.folder / f"000{frame}.npy"), {(0, 2): (-1, 0), (0, -2): (0, 1)})

    def test_pointers_to_materials_textures_nodes_and_cameras(self):
        model = Gltf()
        model.node(model.mesh(material=model.material(GREEN)), -1.25, scale=[0.5] * 3)
        striped = model.material(WHITE, {"index": model.texture([[RED, BLUE]])})
        model.node(model.mesh({"TEXCOORD_0": SQUARE_UVS}, material=striped), scale=[0.5] * 3)
        model.node(0, 1.25, scale=[0.5] * 3)
        lens = {"xmag": 1, "ymag": 1, "znear": 0, "zfar": 20}
        model.add("nodes", camera=model.add("cameras", type="orthographic", orthographic=lens), translation=[0, 0, 10])
        model.animate("/materials/0/pbrMetallicRoughness/baseColorFactor", [0, 2], [(*RED, 1), (*BLUE, 1)])
        model.animate("/materials/1/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/offset",
                      [0, 2], [(0, 0), (1, 0)])
        model.animate("/nodes/2/extensions/KHR_node_visibility/visible", [0, 0.5], np.array([1, 0], "u1"), "STEP")
        model.animate("/cameras/0/orthographic/ymag", [0, 2], [1, 3])
        self.assert_at(self.aov("albedo", model, "--time=1", view=()), {
            (-3.4, 0): (0.5, 0, 0.5), (-3.6, 0): NOTHING, (-0.5, 0): BLUE, (0.5, 0): RED, (2.5, 0): NOTHING})

    def test_a_pointer_to_a_light(self):
        model = Gltf(extensions={"KHR_lights_punctual": {"lights": [{"type": "directional"}]}})
        model.node(model.mesh(material=model.material()), extensions={"KHR_lights_punctual": {"light": 0}})
        model.animate("/extensions/KHR_lights_punctual/lights/0/intensity", [0, 1], [1, 3])
        dim, bright = (self.radiance(self.save(model), "--env=none", "--exposure=1", "--preset=fast", "--size=9x9",
                                     f"--time={time_s}")[4, 4, 0] for time_s in (0, 1))
        self.assertAlmostEqual(bright / dim, 3, delta=0.02)

    def test_faults(self):
        model = Gltf()
        model.node(skinned(model, [5, 0, 0, 0], [1, 0, 0, 0]), skin=model.add("skins", joints=[0]))
        self.assert_refused(model, r"uses joint 5, but skins\[0\] has only 1")
        model = Gltf()
        model.animate((model.node(model.mesh()), "scale"), [0, 1], [WHITE])
        self.assert_refused(model, r"channels\[0\]: 2 times do not match 3 numbers")


if __name__ == "__main__":
    main()
