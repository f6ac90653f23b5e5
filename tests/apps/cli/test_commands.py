"""The commands that report, and whole real files under validation."""
import subprocess
import sys

from support.program import CORPUS, ROOT, VITRINE, ProgramTest, main, needs_corpus

HELMET = CORPUS / "gltf/FlightHelmet/FlightHelmet.gltf"


class CommandTest(ProgramTest):
    def test_one_device_is_chosen(self):
        chosen = [device for device in self.json("devices") if device["chosen"]]
        self.assertEqual(len(chosen), 1)
        self.assertIsNone(chosen[0]["unusable"])

    def test_the_settings_page_is_current(self):
        page = subprocess.check_output([sys.executable, ROOT / "scripts/settings_page.py", VITRINE], text=True)
        self.assertEqual(page, (ROOT / "docs/settings.md").read_text(), "run scripts/settings_page.py")

    def test_every_format_is_listed_once_and_documented(self):
        formats = self.json("formats")
        self.assertIn({"kind": "scene", "name": "Vitrine scene", "extensions": [".ini"], "media_types": []}, formats)
        extensions = [extension for entry in formats for extension in entry["extensions"]]
        self.assertEqual(len(extensions), len(set(extensions)))
        self.assertNotIn(".mtl", extensions)
        page = (ROOT / "docs/formats.md").read_text()
        for entry in formats:
            self.assertTrue(entry["name"] in page or entry["kind"] == "scene", entry["name"])

    def test_the_settings_that_scripts_use_exist(self):
        kinds = {setting["name"]: setting["type"] for setting in self.json("settings")}
        for name in ("culling.frustum culling.occlusion culling.lights lod depth_prepass shadows ssao ssr taa fxaa "
                     "bloom motion_blur dof dither").split():
            self.assertEqual(kinds[name], "switch")
        self.assertLessEqual({"shading", "camera.f_stop", "camera.focus_distance", "camera.shutter_s", "camera.iso",
                              "weather", "time_of_day"}, set(kinds))

    @needs_corpus
    def test_bench_counts_the_helmet_with_validation_silent(self):
        figures = self.json("bench", HELMET, "--frames", 3, "--size", "97x61", "--validate", "--preset", "fast",
                            "--set", "lod=off", "--set", "culling.cones=off", "--set", "culling.occlusion=off")
        self.assertEqual(figures["triangles_total"], 94722)
        self.assertEqual(figures["triangles_drawn"], 94722)  # The blended lenses too, for their solid texels.
        self.assertLessEqual({"cull", "gbuffer", "lighting"}, set(figures["passes"]))


if __name__ == "__main__":
    main()
