"""The Python package and its example."""
import json
import os
import subprocess
import sys

import numpy as np

from support.decoders import read_exr
from support.models import write_cards
from support.package import needs_library, vitrine
from support.program import ROOT, ProgramTest, main, needs

SETTINGS = {"preset": "fast", "shadows": False, "camera.orbit": (0, 90, 4), "camera.target": np.zeros(3),
            "camera.intrinsics": [40, 40, 20, 15]}


@needs_library
class Package(ProgramTest):
    def test_arrays_in_and_out(self):
        with vitrine.Renderer() as renderer, vitrine.Scene(SETTINGS) as scene:
            mesh = scene.add_mesh([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]], [[0, 1, 2], [0, 2, 3]],
                                  uvs=np.zeros((4, 2)))
            material = scene.add_material(base_color=(0.5, 0.25, 1, 1), roughness=0.5)
            texture = scene.add_texture(np.full((2, 2, 4), [255, 255, 0, 255], np.uint8))
            scene.set_material(material, base_color=texture)
            card = scene.add_entity(mesh, material, name="cärd")
            scene.set_transform(card, translation=(1, 0, 0))
            scene.set_light(scene.add_entity(parent=card), "sun", 3)
            frame = renderer.render(scene, 40, 30, ["color", "albedo", "id"])
            node = scene.nodes()[0]
            self.assertEqual((node.name, node.entity, node.world_from_node[0, 3]), ("cärd", card, 1))
            self.assertEqual((scene.nodes()[1].parent, scene["shadows"]), (card, "off"))
            self.assertEqual(((frame["id"] == node.id).sum(), frame["id"][5, 20]), (400, node.id))
            np.testing.assert_allclose(frame["albedo"][15, 30], [0.5, 0.25, 0], atol=1e-6)
            self.assertGreater(frame["color"][15, 30, 0], frame["color"][15, 30, 2] + 50)
            self.assertEqual((scene.pick(40, 30, 30, 15).entity, scene.pick(40, 30, 5, 5)), (card, None))
            scene.set_mesh(mesh, [[-1, -1, 0], [1, -1, 0], [1, 1, 0]], uvs=np.zeros((3, 2)))
            scene.set_texture(texture, np.full((1, 1, 4), [0, 255, 255, 255], np.uint8))
            albedo = renderer.render(scene, 40, 30, ["albedo"])["albedo"]
            np.testing.assert_allclose([albedo[20, 35], albedo[8, 23]], [[0, 0.25, 1], [0, 0, 0]], atol=1e-6)
            scene.set_hidden(scene.find("cärd"))
            self.assertIsNone(scene.pick(40, 30, 35, 20))
            vitrine.save(self.folder / "id.npy", frame["id"][::-1].T, "id")
            np.testing.assert_array_equal(np.load(self.folder / "id.npy"), frame["id"][::-1].T)

    def test_area_lights_reach_the_scene(self):
        with vitrine.Scene() as scene:
            scene.set_light(scene.add_entity(), "rectangle", 500, width_m=2, height_m=0.25)
            scene.set_light(scene.add_entity(), "disc", 500, radius_m=3)
            self.assertRaisesRegex(ValueError, "disc", scene.set_light, scene.add_entity(), "disk", 1)
            scene.save(self.folder / "lit.ini")
        self.assertRegex((self.folder / "lit.ini").read_text(), r"(?s)width_m = 2\nheight_m = 0.25\n.*radius_m = 3\n")
        info = self.json("info", self.folder / "lit.ini")
        self.assertEqual((info["lights"], info["rectangle_lights"], info["disc_lights"]), (2, 1, 1))

    @needs("openexr")
    def test_exr_survives_chunks_that_compress_to_their_own_size(self):
        random = np.random.default_rng(0)
        for _ in range(500):
            ids = random.integers(0, 2 ** int(random.integers(1, 33)), random.integers(1, 9, 2), np.uint32)
            vitrine.save(self.folder / "ids.exr", ids, "id")
            np.testing.assert_array_equal(read_exr(self.folder / "ids.exr", *ids.shape)["Y"], ids)

    def test_mistakes_raise(self):
        scene = vitrine.Scene()
        root = scene.load(b"v 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n")
        np.testing.assert_array_equal(scene.bounds(), [[0, 0, 0], [2, 3, 0]])
        scene.remove(root)
        with self.assertRaises(vitrine.VitrineError) as caught:
            scene.set_transform(root)
        self.assertEqual(caught.exception.kind, "stale_handle")
        self.assertRaisesRegex(vitrine.VitrineError, "none.glb", scene.load, "none.glb")
        self.assertRaises(ValueError, scene.add_mesh, np.zeros((3, 3)), normals=np.zeros((2, 3)))
        self.assertRaises(ValueError, vitrine.save, "a.png", np.zeros((2, 2, 2), np.uint8))
        self.assertRaises(TypeError, scene.set_transform, scene.add_material())
        self.assertRaisesRegex(vitrine.VitrineError, "colr", scene.set_emitter, scene.add_entity(), "fire", colr=1)
        scene.set_camera(scene.add_entity(), orthographic_height_m=2)
        self.assertEqual((scene.view(8, 8).is_parallel, scene.view(8, 8).intrinsics[1, 1]), (True, 4))
        unused = scene.add_material()
        scene.prune()
        self.assertRaises(vitrine.VitrineError, scene.remove, unused)
        scene.close()
        self.assertRaisesRegex(vitrine.VitrineError, "closed", scene.bounds)

    def test_what_is_set_reads_back(self):
        scene = vitrine.Scene({"samples": 7, "shadows": False, "tonemap": "agx", "camera.distortion": (0.5, 0, 0, 1)})
        self.assertEqual([list(scene.numbers(name)) for name in ("samples", "shadows", "camera.distortion")],
                         [[7], [0], [0.5, 0, 0, 1, 0]])
        self.assertEqual(vitrine.settings()["tonemap"].choices[int(scene.numbers("tonemap")[0])], "agx")
        self.assertTrue(np.isnan(scene.numbers("camera.orbit")).all())
        self.assertRaisesRegex(vitrine.VitrineError, "text", scene.numbers, "environment")
        texture = scene.add_texture(np.zeros((2, 2, 3), np.uint8))
        material = scene.add_material(base_color=(0.5, 0.25, 1), alpha_mode="blend", normal=texture)
        read = scene.material(material)
        self.assertEqual((read["base_color"], read["alpha_mode"], scene.textures(material)),
                         ((0.5, 0.25, 1, 1), "blend", {"normal": texture}))
        entity = scene.add_entity()
        for kind in vitrine.properties("emitter_kinds"):
            scene.set_emitter(entity, kind, ground="holds")
            self.assertEqual((scene.emitter(entity)["kind"], scene.emitter(entity)["ground"]), (kind, "holds"))
        scene.set_light(entity, "spot", 3)
        scene.set_camera(entity, near_m=2)
        scene.set_water(entity)
        scene.set_water(entity, **scene.water(entity))
        scene.set_weather(ice=0.5)
        self.assertEqual((scene.light(entity)["kind"], scene.camera(entity)["near_m"], scene.weather()["ice"]),
                         ("spot", 2, 0.5))
        self.assertEqual((len(scene.node(entity).carries), scene.cameras()), (4, [("", entity)]))
        self.assertIn(vitrine.format_for_path("a.OBJ"), vitrine.formats())
        self.assertEqual([device.chosen for device in vitrine.devices()].count(True), 1)
        self.assertEqual(vitrine.content_for_path("a.npy"), "radiance")

    def test_aiming_bounds_and_rays(self):
        scene = vitrine.Scene()
        model = scene.load(b"v 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n")
        scene.aim(model, (5, 0, 0), (0, 0, 0))
        np.testing.assert_allclose([scene.bounds(model), scene.bounds(model, "entity")],
                                   [[(5, 0, -2), (5, 3, 0)], [(0, 0, 0), (2, 3, 0)]], atol=1e-5)
        nearer = scene.place(model)
        scene.set_matrix(nearer, scene.node(model).world_from_node + np.diag([2], 3))
        hit = scene.cast_ray((9, 1, -0.5), (-4, 0, 0))
        np.testing.assert_allclose([*hit.position_m, *hit.normal, hit.depth_m], (7, 1, -0.5, 1, 0, 0, 2), atol=1e-5)
        limits = ({}, {"ignored": nearer}, {"within": model}, {"reach_m": 1.9})
        hits = [scene.cast_ray((9, 1, -0.5), (-1, 0, 0), **limit) for limit in limits]
        self.assertEqual([hit and hit.instance for hit in hits], [nearer, model, model, None])
        scene.set_material(scene.materials(model)[0], double_sided=0)
        self.assertIsNone(scene.cast_ray((0, 1, -0.5), (1, 0, 0)))
        self.assertAlmostEqual(scene.cast_ray((0, 1, -0.5), (1, 0, 0), hits_backs=True).normal[0], -1, places=5)
        self.assertRaisesRegex(vitrine.VitrineError, "shears", scene.set_matrix, model, np.tri(4).T)
        self.assertRaisesRegex(vitrine.VitrineError, "mirror", scene.set_pose, np.diag([1, -1, 1, 1]), "opencv")

    def test_side_files_from_a_reader(self):
        files = {"art/a.obj": b"mtllib a.mtl\nusemtl red\nv 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n",
                 "art/a.mtl": b"newmtl red\nKd 1 0 0\n"}
        scene = vitrine.Scene()
        root = scene.load(b"[scene]\nformat = 1\n[model a]\nfile = art/a.obj\n", read_side_file=files.__getitem__)
        material, = scene.materials(root)
        self.assertEqual((scene.material_name(material), scene.material(material)["base_color"]), ("red", (1, 0, 0, 1)))
        with self.assertWarnsRegex(vitrine.VitrineWarning, "a.mtl"):
            scene.load(files["art/a.obj"], read_side_file=files.get)
        self.assertRaises(ZeroDivisionError, scene.load, files["art/a.obj"], read_side_file=lambda _: 1 / 0)

    def test_the_data_set_unprojects_onto_the_model(self):
        subprocess.run([sys.executable, ROOT / "python/examples/multi_view.py", write_cards(self.folder / "m.gltf"),
                        "-o", self.folder, "--views", "3", "--size", "48", "--preset", "fast"], check=True,
                       env={**os.environ, "PYTHONPATH": str(ROOT / "python")})
        cameras, seen = json.loads((self.folder / "m/transforms.json").read_text()), 0
        for index, frame in enumerate(cameras["frames"]):
            self.assertTrue((self.folder / "m" / frame["file_path"]).exists())
            depth, ids = (np.load(self.folder / f"m/{kind}/{index:04}.npy") for kind in ("depth", "id"))
            for y, x in zip(*np.nonzero(ids)):
                ray = [(x + 0.5 - cameras["cx"]) / cameras["fl_x"], (cameras["cy"] - y - 0.5) / cameras["fl_y"], -1]
                world = np.array(frame["transform_matrix"]) @ [*np.multiply(ray, depth[y, x]), 1]
                self.assertAlmostEqual(world[2], {"wall": 0, "pane": 2}[cameras["names"][str(ids[y, x])]], delta=0.002)
                seen += 1
        self.assertGreater(seen, 100)


if __name__ == "__main__":
    main()
