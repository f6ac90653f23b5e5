"""Part of `make test-swiftshader`: SwiftShader's pictures are within 1.5 levels of lavapipe's, on average."""
import glob
import os

import numpy as np
from PIL import Image

from support.models import write_cards
from support.program import CORPUS, ProgramTest, main

DRIVERS = {"lavapipe": ":".join(glob.glob("/usr/share/vulkan/icd.d/lvp_icd*.json")),
           "SwiftShader": "/usr/lib/chromium/vk_swiftshader_icd.json"}
MODELS = ("gltf/FlightHelmet/FlightHelmet.gltf", "gltf/Fox.glb", "gltf/CesiumMan.glb", "obj/skull.obj",
          "ply/suzanne.ply")


class SwiftShader(ProgramTest):
    def test_pictures_agree(self):
        inputs = [write_cards(self.folder / "cards.gltf"), "builtin:globe"]
        inputs += [CORPUS / name for name in MODELS if CORPUS.is_dir()]
        for preset, samples in (("fast", 1), ("balanced", 4), ("best", 4)):
            for driver, files in DRIVERS.items():
                self.vitrine("render", *inputs, "--size", "320x240", "--preset", preset, "--samples", samples,
                             "--set", "gi.samples=8",
                             "--validate", "-o", f"{preset}/{driver}/{{name}}.png",
                             env={**os.environ, "VK_ICD_FILENAMES": files})
            for path in sorted((self.folder / preset / "lavapipe").iterdir()):
                with Image.open(path) as first, Image.open(self.folder / preset / "SwiftShader" / path.name) as second:
                    levels = abs(np.asarray(first, float) - np.asarray(second, float))[..., :3].mean()
                print(f"{preset:9} {path.stem:14} {levels:.2f} levels")
                with self.subTest(preset=preset, model=path.stem):
                    self.assertLess(levels, 1.5)


if __name__ == "__main__":
    main()
