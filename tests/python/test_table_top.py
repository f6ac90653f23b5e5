"""The example that writes BOP and COCO, read back by those formats' own rules."""
import json
import os
import subprocess
import sys

import numpy as np
from PIL import Image

from support.gltf import Gltf
from support.package import needs_library
from support.program import ROOT, ProgramTest, main, needs
from support.stand_ins import box

BOXES_MM = {1: ((10, 20, -30), (110, 80, 20)), 2: ((-20, -50, -20), (20, 70, 20))}


@needs_library
class TableTop(ProgramTest):
    def read(self, name):
        path = self.folder / "data/train_pbr/000000" / name
        if path.suffix == ".json":
            return json.loads(path.read_text())
        with Image.open(path) as image:
            return np.asarray(image)

    def check_object(self, camera, truth, info, depth_mm, visible):
        k, turn = np.reshape(camera["cam_K"], (3, 3)), np.reshape(truth["cam_R_m2c"], (3, 3))
        low, high = np.array(BOXES_MM[truth["obj_id"]])
        seen = (box(low, high).reshape(-1, 3) @ turn.T + truth["cam_t_m2c"]) @ k.T
        corners_px = seen[:, :2] / seen[:, 2:]
        first, size = np.reshape(info["bbox_obj"], (2, 2))
        np.testing.assert_allclose([first, first + size - 1], [corners_px.min(0), corners_px.max(0)], atol=2.5)
        rows, columns = np.nonzero(visible)
        points = np.column_stack([columns, rows, np.ones_like(rows)]) @ np.linalg.inv(k).T * depth_mm[visible, None]
        outside_mm = (np.abs((points - truth["cam_t_m2c"]) @ turn - (low + high) / 2) - (high - low) / 2).max(1)
        np.testing.assert_allclose(outside_mm, 0, atol=0.2)
        self.assertAlmostEqual(info["visib_fract"], visible.sum() / info["px_count_all"], places=5)

    def check(self, preset):
        for number, (low, high) in BOXES_MM.items():
            model = Gltf()
            model.node(model.mesh({"POSITION": box(low, high).reshape(-1, 3) / np.float32(1000)}, None))
            (self.folder / f"{number}.glb").write_bytes(model.bytes())
        subprocess.run([sys.executable, ROOT / "python/examples/table_top.py", "1.glb", "2.glb", "-o", "data",
                        "--images=2", "--size", "96", "72", f"--preset={preset}", "--samples=1"], check=True,
                       cwd=self.folder, env={**os.environ, "PYTHONPATH": str(ROOT / "python")})
        annotations, fractions = iter(self.read("scene_gt_coco.json")["annotations"]), []
        for image, camera in self.read("scene_camera.json").items():
            depth_mm = self.read(f"depth/{int(image):06}.png") * camera["depth_scale"]
            for index, truth in enumerate(self.read("scene_gt.json")[image]):
                info = self.read("scene_gt_info.json")[image][index]
                visible = self.read(f"mask_visib/{int(image):06}_{index:06}.png") == 255
                if not visible.any():
                    continue
                self.check_object(camera, truth, info, depth_mm, visible)
                fractions.append(info["visib_fract"])
                coco = next(annotations)
                counts = coco["segmentation"]["counts"]
                np.testing.assert_array_equal(np.repeat(np.arange(len(counts)) % 2, counts), visible.ravel("F"))
                self.assertEqual((coco["category_id"], coco["bbox"]), (truth["obj_id"], info["bbox_visib"]))
                np.testing.assert_array_equal(self.read(f"class/{int(image):06}.png")[visible], truth["obj_id"])
        self.assertTrue(len(fractions) >= 10 and min(fractions) < 0.9 and max(fractions) > 0.99, fractions)

    def test_rasterised_poses_project_onto_the_pictures(self):
        self.check("fast")

    @needs("embree")
    def test_path_traced_poses_project_onto_the_pictures(self):
        self.check("best")


if __name__ == "__main__":
    main()
