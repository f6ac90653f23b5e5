"""Clips, cross-fades, joints, morphs, and placing a model again."""
import math

import numpy as np

from support.characters import about_z, figure
from support.gltf import Gltf
from support.package import needs_library, vitrine
from support.program import ProgramTest, main, needs

FACING = {"preset": "fast", "camera.orbit": (0, 90, 10), "camera.target": (0, 0, 0),
          "camera.intrinsics": (40, 40, 32, 32), "samples": 1}


@needs_library
class Characters(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "figure.glb").write_bytes(figure())
        self.scene = vitrine.Scene(FACING)
        self.model = self.scene.load(self.folder / "figure.glb")

    def pose(self, time_s, model=None, scene=None):
        """The body's x, the head's turn in degrees, and the smile."""
        scene, model = scene or self.scene, model or self.model
        scene["time"] = time_s
        body, head = scene.find("Body", model), scene.node(scene.find("Head", model))
        turn = math.degrees(math.atan2(head.world_from_node[1, 0], head.world_from_node[0, 0]))
        return scene.node(body).translation[0], turn, scene.morphs(body)[0][1]

    def assert_poses(self, expected, *which):
        np.testing.assert_allclose([self.pose(time_s, *which) for time_s in expected], list(expected.values()),
                                   atol=1e-4)

    def test_each_model_has_its_own_clip_and_clock(self):
        scene = self.scene
        self.assertEqual(scene.clips(self.model)[:2], [vitrine.Clip("Idle", 1), vitrine.Clip("Walk", 1)])
        looping, once, bouncing, backwards = (scene.place(self.model) for _ in range(4))
        scene["time"] = 10
        scene.play(looping, "Walk", speed=2, from_s=0.25)
        scene.play(once, 1, repeat="once")
        scene.play(bouncing, "Walk", repeat="bounce")
        scene.play(backwards, "Walk", speed=-1)
        self.assert_poses({10.1: (1, 0, 0)})
        self.assert_poses({10: (0.5, 0, 0.25), 10.5: (0.5, 0, 0.25), 10.25: (1.5, 0, 0.75)}, looping)
        self.assert_poses({10.5: (1, 0, 0.5), 14.5: (2, 0, 1)}, once)
        self.assertEqual((scene.playback(once).has_ended, scene.playback(looping).has_ended), (True, False))
        self.assert_poses({11.25: (1.5, 0, 0.75), 12.25: (0.5, 0, 0.25)}, bouncing)
        self.assert_poses({10.25: (1.5, 0, 0.75), 11.75: (0.5, 0, 0.25)}, backwards)
        scene["animation"] = "none"
        self.assert_poses({10.25: (0, 0, 0)}, looping)

    def test_cross_fades_follow_from_the_time_alone(self):
        self.scene.play(self.model, "Walk")
        self.scene.play(self.model, "Run", delay_s=0.5, fade_s=0.4)
        self.scene.play(self.model, None, delay_s=2, fade_s=1)
        self.assert_poses({2.5: (1.5, 45, 0), 0.6: (0.75 * 1.2 + 0.25 * 3, 22.5, 0.75 * 0.6), 0.25: (0.5, 0, 0.25),
                           1: (3, 90, 0), 4: (0, 0, 0), 0.7: (2.2, 45, 0.35)})
        self.scene.play(self.model, "Idle", fade_s=0.2)
        self.assert_poses({0.8: (0.5 * (0.25 * 1.6 + 0.75 * 3) + 0.5, 0.5 * 0.75 * 90, 0.5 * 0.25 * 0.8), 4: (1, 0, 0)})

    def test_layers_and_changes_of_pace(self):
        self.scene.play(self.model, "Run")
        self.scene.play(self.model, "Wave", layer=1, weight=0.5)
        self.assert_poses({0.5: (3, 65, 0)})
        self.scene.adjust(self.model, weight=0, layer=1)
        self.scene.play(self.model, "Walk", from_s=0.25)
        self.assert_poses({0.75: (1, 0, 0.5)})
        self.scene.adjust(self.model, speed=0)
        self.assert_poses({5: (1, 0, 0.5)})
        self.scene.adjust(self.model, speed=0.5)
        self.assert_poses({5.5: (1.5, 0, 0.75)})
        self.assertEqual(self.scene.playback(self.model), vitrine.Playback(1, 0.75, 0.5, 1, 1, False))

    def test_joints_and_morphs_are_held_against_clips(self):
        scene, head, body = self.scene, self.scene.find("Head"), self.scene.find("Body")
        scene.play(self.model, "Run")
        scene.set_joint(head, rotation_xyzw=about_z(180))
        np.testing.assert_allclose(scene.bounds(scene.find("Face")), [(2, 1.5, 0), (3, 2, 0)], atol=1e-5)
        scene.set_joint(head)
        self.assert_poses({0: (3, 90, 0)})
        scene.play(self.model, "Walk")
        scene.set_morphs(body, {"wink": 2})
        self.assert_poses({0.5: (1, 0, 0)})
        self.assertEqual(scene.bounds(body)[0, 2], 2)
        scene.set_morphs(body, None)
        self.assertEqual(scene.morphs(body), [("smile", 0.5), ("wink", 0)])
        self.assertRaisesRegex(ValueError, "frown.*smile", scene.set_morphs, body, {"frown": 1})
        self.assertRaisesRegex(vitrine.VitrineError, "2 morph targets", scene.set_morphs, body, [1])

    def test_what_is_missing_is_named_with_what_exists(self):
        self.assertRaisesRegex(vitrine.VitrineError, "'walk'.*1 'Walk', 2 'Run'", self.scene.play, self.model, "walk")
        self.assertRaisesRegex(vitrine.VitrineError, "root of a model", self.scene.play, self.scene.find("Body"), 0)
        with self.assertWarnsRegex(vitrine.VitrineWarning, "camera 'side': the scene has none"):
            self.scene["camera"] = "side"
        self.assertRaises(vitrine.VitrineError, self.scene.check)
        said = self.vitrine("render", "figure.glb", "--animation=Jump", "-o", "a.png", "--device=absent", status=1)
        self.assertRegex(said.stderr, "'Jump'.*0 'Idle'.*3 'Wave'")

    def test_placing_again_shares_what_it_can(self):
        scene = self.scene
        counts = [scene.info()[name] for name in ("meshes", "materials", "textures")]
        shared = scene.place(self.model, (-4, 0, 0))
        self.assertEqual([scene.info()[name] for name in ("meshes", "materials", "textures")], counts)
        with vitrine.Renderer(validate=True) as renderer:
            renderer.render(scene, 64, 64, ["albedo"])
            geometry = renderer.stats()["memory_bytes"]["geometry"]
            own = scene.place(shared, (0, -4, 0), own_materials=True)
            scene.set_material(scene.materials(own)[0], base_color=(0, 1, 0))
            renderer.render(scene, 64, 64, ["albedo"])
            self.assertEqual((renderer.stats()["memory_bytes"]["geometry"], scene.info()["textures"]), (geometry, 1))
            scene.remove(self.model)
            scene.prune()
            albedo = renderer.render(scene, 64, 64, ["albedo"])["albedo"]
        np.testing.assert_allclose(albedo[[32, 32, 48], [36, 20, 36]], [(0, 0, 0), (0.8, 0.4, 0.1), (0, 1, 0)],
                                   atol=1e-6)

    def test_animated_materials_are_never_shared(self):
        model = Gltf()
        model.node(model.mesh(material=model.material()))
        model.animate("/materials/0/pbrMetallicRoughness/roughnessFactor", [0, 1], [0, 0.5])
        first = self.scene.load(model.bytes())
        self.scene["time"] = 0.5
        self.scene.bounds()
        second = self.scene.place(first)
        self.scene.play(second, None)
        self.scene.bounds()
        self.assertEqual([self.scene.material(self.scene.materials(root)[0])["roughness"] for root in (first, second)],
                         [0.25, 1])

    def test_a_scene_file_reads_a_model_once_and_schedules_clips(self):
        (self.folder / "two.ini").write_text(
            "[scene]\nformat = 1\n[model a]\nfile = figure.glb\nanimation = Walk\nspeed = 2\n[model b]\n"
            "file = figure.glb\n[material a/coat]\nroughness = 0.25\n[clip b]\nanimation = Run\nat_s = 1\nfade_s = 1\n")
        scene, read = vitrine.Scene(), []
        scene.load(self.folder / "two.ini", on_side_file=read.append)
        a, b = scene.find("a"), scene.find("b")
        self.assertEqual((scene.info()["textures"], len(read) <= 2), (1, True))
        self.assertEqual([scene.material(scene.materials(root)[0])["roughness"] for root in (a, b)], [0.25, 1])
        self.assert_poses({0.25: (1, 0, 0.5)}, a, scene)
        self.assert_poses({0.5: (1, 0, 0), 1.5: (2, 45, 0)}, b, scene)

    def test_saving_keeps_clips_poses_and_sharing(self):
        scene, other = self.scene, self.scene.place(self.model)
        scene["time"] = 3
        scene.play(self.model, "Walk", speed=-0.5, repeat="bounce")
        scene.play(self.model, "Run", delay_s=1, fade_s=2, weight=0.5)
        scene.play(other, "Walk")
        scene.play(other, "Wave", layer=2)
        scene.set_joint(scene.find("Head", other), rotation_xyzw=about_z(10))
        scene.set_morphs(scene.find("Body", other), [0.125, 0])
        scene.set_material(scene.materials(other)[0], roughness=0.5)
        scene.save(self.folder / "saved.ini")
        again = vitrine.Scene()
        copies = again.children(again.load(self.folder / "saved.ini"))
        for root, copy in zip((self.model, other), copies, strict=True):
            self.assert_poses({time_s: self.pose(time_s, root) for time_s in (3.5, 5.25)}, copy, again)
        self.assertEqual([again.material(material)["roughness"] for material in again.materials()], [0.5])

    def assert_drawn_apart(self, method):
        self.scene["renderer"] = method
        other = self.scene.place(self.model, (-4, -4, 0))
        self.scene.play(other, "Walk", speed=1.5)
        self.scene["time"] = 0.5
        with vitrine.Renderer(device_on_demand=True) as renderer:
            frame = renderer.render(self.scene, 64, 64, ["instance", "motion"])
        for root, (y, x), motion in ((self.model, (32, 36), (0, 0)), (other, (45, 22), (0.4, -0.2))):
            self.assertEqual(frame["instance"][y, x], self.scene.node(root).id)
            np.testing.assert_allclose(frame["motion"][y, x], motion, atol=0.002)

    def test_the_rasteriser_draws_each_pose(self):
        self.assert_drawn_apart("raster")

    @needs("embree")
    def test_the_path_tracer_draws_each_pose(self):
        self.assert_drawn_apart("path")


if __name__ == "__main__":
    main()
