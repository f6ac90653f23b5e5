"""The path tracer from the command line and from Python, on files."""
import os
import sys
import unittest

import numpy as np

from support.gltf import FACING, SQUARE, SQUARE_UVS, Gltf, GltfTest
from support.program import CORPUS, ROOT, SANITIZED, VITRINE, main, needs, needs_corpus

NO_DRIVER = {**os.environ, "VK_ICD_FILENAMES": "/nowhere.json", "VK_DRIVER_FILES": "/nowhere.json"}
KINDS = ("depth", "normal", "albedo", "id", "motion")
SMALL = ("--size=16x16", "--samples=2")
UP = {"NORMAL": [(0, 0, 1)] * 4, "TEXCOORD_0": SQUARE_UVS}


def square(**primitive):
    model = Gltf()
    model.node(model.mesh(**primitive))
    return model


def menagerie():
    """Textures, a normal map, cut-outs, blending, a mirrored and a one-sided node, a morph and a skin, all moving."""
    model = Gltf()
    colors = {"index": model.texture([[(1, 0, 0, 1), (0, 1, 0, 0)], [(0, 0, 1, 0.6), (1, 1, 1, 1)]])}
    bumps = {"index": model.texture([[(0.8, 0.5, 0.9), (0.5, 0.2, 0.9)]])}
    looks = [{"normalTexture": bumps, "doubleSided": True}, {"alphaMode": "MASK"}, {"alphaMode": "BLEND"}]
    meshes = [model.mesh(UP, material=model.material(texture=colors, **look)) for look in looks]
    model.node(meshes[0], -2.53, 2.52, scale=[-1, 1, 1])
    model.node(meshes[0], 0.02, 2.52, rotation=[0, 1, 0, 0])
    model.node(meshes[1], 2.53, 2.52)
    model.node(meshes[1], 2.53, 0.03, rotation=[0, 1, 0, 0])
    model.animate((model.node(meshes[2], -2.53, 0.03), "rotation"), [0, 1], [(0, 0, 0, 1), (0, 0.6, 0, 0.8)])
    target = {"POSITION": model.accessor(SQUARE * 0.3), "NORMAL": model.accessor([(1, 0, 0)] * 4)}
    model.animate((model.node(model.mesh(UP, targets=[target]), -2.03, -2.54), "weights"), [0, 1], [0, 1])
    joints = [model.add("nodes", translation=[1.53, -2.04, 0]) for _ in range(2)]
    influences = {"JOINTS_0": np.array([(0, 0, 0, 0)] * 2 + [(1, 0, 0, 0)] * 2, "u1"), "WEIGHTS_0": [(1, 0, 0, 0)] * 4}
    model.node(model.mesh({**UP, **influences}), skin=model.add("skins", joints=joints))
    model.animate((joints[1], "rotation"), [0, 1], [(0, 0, 0, 1), (0.6, 0, 0, 0.8)])
    return model


@needs("embree")
class Choice(GltfTest):
    def test_best_needs_no_driver_and_the_rasteriser_does(self):
        name = self.save(square())
        self.vitrine("render", name, *SMALL, "--preset=best", "-o", "a.png", "--aov=id=id.npy", env=NO_DRIVER)
        self.assertEqual(np.load(self.folder / "id.npy")[8, 8], 2)
        (self.folder / "s.ini").write_text("[scene]\nformat = 1\n[settings]\npreset = best\n[model m]\nfile = m.glb\n")
        self.vitrine("render", "s.ini", *SMALL, "-o", "b.png", env=NO_DRIVER)
        for setting in ("indirect=off", "renderer=raster", "shading=phong", "debug_view=normal", "preset=balanced"):
            done = self.vitrine("render", "s.ini", *SMALL, "--set", setting, "-o", "c.png", env=NO_DRIVER, status=1)
            self.assertIn("Vulkan", done.stderr)

    def test_what_is_left_out_is_named_once(self):
        words = ("render", self.save(square(mode=0)), *SMALL, "--frames=2", "-o", "{frame}.png")
        self.vitrine(*words, "--preset=best", env=NO_DRIVER, status=1)
        lines = self.vitrine(*words, "--set=renderer=path", "--set=shading=phong", env=NO_DRIVER).stderr.splitlines()
        self.assertEqual(len(lines), 1, lines)
        self.assertIn("leaves out points, Phong and Gouraud shading", lines[0])

    def test_only_a_job_that_traces_opens_embree(self):
        for preset in ("fast", "best"):
            done = self.vitrine("render", self.save(square()), *SMALL, f"--preset={preset}", "-o", "a.png",
                                env={**os.environ, "LD_DEBUG": "files"})
            self.assertEqual("libembree" in done.stderr, preset == "best")

    def test_bad_input_gets_the_rasterisers_answer(self):
        name = self.save(square())
        (self.folder / "bad.hdr").write_bytes(b"#?RADIANCE\nbroken")
        for words in (["--env=missing.hdr"], ["--env=bad.hdr"], ["--camera=3"], ["--animation=walk"]):
            answers = [self.vitrine("render", name, *SMALL, *words, f"--set=renderer={renderer}", "-o", "a.png",
                                    status=1).stderr for renderer in ("raster", "path")]
            self.assertEqual(*answers)
        done = self.vitrine("render", name, "--size=20000x8", "--set=renderer=path", "-o", "a.png", status=1)
        self.assertIn("20000x8 pixels is too large", done.stderr)
        self.assertFalse((self.folder / "a.png").exists())

    def test_open_image_denoise_filters_or_is_asked_for(self):
        words = ("render", self.save(square()), "--size=32x32", "--preset=best", "--samples=4", "-o", "out.npy",
                 "--orbit=0,90,1", "--target=0,0,0")
        folder = os.environ.get("VITRINE_OIDN_FOLDER")
        if not folder:
            self.assertIn("needs Open Image Denoise", self.vitrine(*words, "--set=denoise=oidn", status=1).stderr)
            return
        noises = []
        for denoise in ("off", "oidn"):
            self.vitrine(*words, f"--set=denoise={denoise}", env={**os.environ, "LD_LIBRARY_PATH": folder})
            noises.append(np.diff(np.load(self.folder / "out.npy")[..., 1]).std())
        self.assertLess(noises[1], noises[0] / 5)


@needs("embree")
class Content(GltfTest):
    def data(self, name, renderer, *words):
        self.vitrine("render", name, "--size=80x80", "--preset=fast", f"--set=renderer={renderer}", *words,
                     *(f"--aov={kind}={kind}.npy" for kind in KINDS))
        return {kind: np.load(self.folder / f"{kind}.npy").reshape(80, 80, -1) for kind in KINDS}

    def assert_data_agree(self, name, kinds, *words):
        ours, theirs = (self.data(name, renderer, *words) for renderer in ("path", "raster"))
        shown = np.count_nonzero(theirs["id"])
        self.assertGreater(shown, 300)
        for kind in kinds:
            differs = ~np.isclose(ours[kind], theirs[kind], rtol=1e-3, atol=0.02).all(axis=2)
            self.assertLess(differs.sum(), 0.02 * shown, kind)
        return ours

    def test_data_outputs_are_the_rasterisers(self):
        data = self.assert_data_agree(self.save(menagerie()), KINDS, *FACING, "--time=0.5", "--fps=5")
        self.assertGreater(np.abs(data["motion"]).max(), 0.5)

    @needs_corpus
    def test_so_they_are_for_real_characters(self):
        for name in ("CesiumMan.glb", "SimpleInstancing.glb"):
            self.assert_data_agree(CORPUS / "gltf" / name, ("depth", "id", "motion"), "--time=0.7")

    def test_a_refitted_frame_is_the_frame_drawn_alone(self):
        words = (self.save(menagerie()), *FACING, "--size=80x80", "--preset=best", "--samples=2", "--fps=4")
        self.vitrine("render", *words, "--frames=3", "-o", "{frame}.npy")
        alone = self.radiance(*words, "--time=0.5")
        np.testing.assert_array_equal(np.load(self.folder / "0002.npy"), alone)
        self.assertTrue((np.load(self.folder / "0000.npy") != alone).any())

    def test_motion_blur_spreads_an_edge_evenly_over_its_travel(self):
        moved, morphed = square(), square()
        moved.animate((0, "translation"), [0, 1], [(-2, 0, 0), (2, 0, 0)])
        morphed.root["meshes"][0]["primitives"][0]["targets"] = [{"POSITION": morphed.accessor([(2, 0, 0)] * 4)}]
        morphed.animate((0, "weights"), [0, 1], [-1, 1])
        for model in (moved, morphed):
            alpha = self.radiance(self.save(model), *FACING, "--size=80x80", "--set=renderer=path", "--samples=32",
                                  "--time=0.5", "--set=motion_blur=on", "--set=camera.shutter_s=0.25",
                                  "--background=transparent", "--set=denoise=off")[32:48, :, 3].mean(axis=0)
            metres = np.abs(np.arange(80) - 40) / 10
            np.testing.assert_allclose(alpha, np.clip(1.5 - metres, 0, 1), atol=0.03)

    def test_a_blurred_emitter_is_still_sampled(self):
        model = square(material=0)
        model.material()
        bulb = model.mesh(material=model.material(emissiveFactor=[1, 1, 1], doubleSided=True))
        model.animate((model.node(bulb, scale=[0.01] * 3), "translation"), [0, 1], [(2, 0, 2), (2.1, 0, 2)])
        sharp, blurred = (self.radiance(self.save(model), *FACING, "--size=80x80", "--set=renderer=path", "--env=none",
                                        "--time=0.5", "--set=denoise=off", f"--set=motion_blur={switch}")[35:45, 35:45]
                          for switch in ("off", "on"))
        self.assertGreater(sharp[..., :3].min(), 0)
        np.testing.assert_allclose(blurred, sharp, rtol=0.05)

    def test_a_height_texture_displaces(self):
        (self.folder / "s.ini").write_text(
            "[scene]\nformat = 1\n[material m]\ndisplacement_m = 0.25\nheight.texture = white\n"
            "[texture white]\nkind = pixels\nwidth = 1\nheight = 1\nrgba = ffffffff\n"
            "[shape b]\nkind = box\n[entity e]\nshape = b\nmaterial = m\nscale = 2,2,2\n")
        self.assertAlmostEqual(float(self.data("s.ini", "path", *FACING)["depth"][40, 40, 0]), 8.75, places=4)

    def test_degenerate_and_extreme_geometry_gives_a_finite_picture(self):
        for scale in (1e-6, 1e12, 0):
            model = Gltf()
            bumps = model.material(normalTexture={"index": model.texture([[(0.5, 0.5, 0.5)]])})
            model.node(model.mesh({"NORMAL": [(0, 0, 0)] * 4}, material=bumps), scale=[scale] * 3)
            model.node(model.mesh({"POSITION": SQUARE * np.array((1, 0, 0), "f4")}), scale=[scale] * 3)
            picture = self.radiance(self.save(model), *SMALL, "--preset=best", "--background=transparent")
            self.assertTrue(np.isfinite(picture).all())
            self.assertEqual(picture[8, 8, 1] > 0.1, scale > 0)

    @unittest.skipIf(SANITIZED, "Python cannot load a sanitized library")
    def test_python_shows_progress_and_an_exception_cancels(self):
        os.environ["VITRINE_LIBRARY"] = str(VITRINE.parent / "libvitrine.so")
        sys.path.insert(0, str(ROOT / "python"))
        import vitrine
        with vitrine.Renderer("no such device", device_on_demand=True) as renderer, \
                vitrine.Scene({"preset": "best", "samples": 2, "threads": 1}) as scene:
            scene.load(self.folder / self.save(square()))
            with self.assertRaises(ZeroDivisionError):
                renderer.render(scene, 48, 48, on_progress=lambda fraction: 1 / 0)
            fractions = []
            frame = renderer.render(scene, 48, 48, ["color", "id"], on_progress=fractions.append)
            self.assertEqual(frame["id"][24, 24], 2)
            self.assertGreater(max(fractions), 0.5)


if __name__ == "__main__":
    main()
