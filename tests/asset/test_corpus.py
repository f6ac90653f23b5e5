"""Public files from many exporters."""
import csv
import json
import unittest

import numpy as np
from PIL import Image
from support.program import CORPUS, SANITIZED, ProgramTest, main, needs, needs_corpus

GENERATED = CORPUS / "gltf/asset-generator"
TWINS = {"Box-Draco/Box.gltf": "Box.glb", "CesiumMan-Draco/CesiumMan.gltf": "CesiumMan.glb",
         "RiggedFigure-Draco/RiggedFigure.gltf": "RiggedFigure.glb", "Fox-meshopt.glb": "Fox.glb",
         "NegativeScaleTest-meshopt.glb": "NegativeScaleTest.glb",
         "AnimatedMorphCube-Quantized/AnimatedMorphCube.gltf": "AnimatedMorphCube.glb"}
slow_when_sanitized = unittest.skipIf(SANITIZED, "too slow under the sanitizers")


def pixels(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGBA")).astype(float)


def hues(picture):
    return picture[..., :3] / (picture[..., :3].sum(-1, keepdims=True) + 30)


@needs_corpus
class CorpusTest(ProgramTest):
    @needs("draco")
    def test_triangle_counts(self):
        with open(CORPUS / "SOURCES.tsv", encoding="utf-8") as table:
            rows = [row for row in csv.DictReader(table, delimiter="\t") if row["triangles"]]
        self.assertGreater(len(rows), 200)
        for row in rows:
            self.assertEqual(self.json("info", CORPUS / row["path"])["triangles"], int(row["triangles"]), row["path"])

    @needs("draco")
    def test_compressed_files_look_like_their_plain_twins(self):
        for folder, names in (("packed", TWINS), ("plain", TWINS.values())):
            self.vitrine("render", *(CORPUS / "gltf" / name for name in names), "--preset=fast", "--size=96x96",
                         "--samples=16", "--time=0.7", "-o", folder + "/{name}.png")
        for packed, plain in TWINS.items():
            first, second = (pixels(self.folder / folder / f"{(CORPUS / name).stem}.png")
                             for folder, name in (("packed", packed), ("plain", plain)))
            self.assertGreater(second[..., :3].std(), 5, plain)
            self.assertLess(np.abs(first - second).mean(), 0.12, packed)

    @slow_when_sanitized
    def test_coarser_levels_keep_the_shading(self):
        for name in ("statue.optimized.glb", "FlightHelmet/FlightHelmet.gltf"):
            drawn = [self.json("bench", CORPUS / "gltf" / name, "--frames=1", "--preset=fast", "--size=320x320",
                               f"--set=lod={lod}", "-o", f"{lod}.png")["triangles_drawn"] for lod in ("on", "off")]
            self.assertLess(drawn[0], 0.6 * drawn[1], name)
            difference = (pixels(self.folder / "on.png") - pixels(self.folder / "off.png"))[..., 1]
            self.assertLess(np.abs(difference.reshape(40, 8, 40, 8).mean((1, 3))).max(), 12, name)

    @slow_when_sanitized
    def test_generated_cases_against_their_expected_pictures(self):
        """Those are lit otherwise and stand before a photograph, so outlines and the pattern of hues are compared."""
        cases = {}
        for manifest in sorted(GENERATED.glob("*/Manifest.json")):
            for model in json.loads(manifest.read_text("utf-8-sig"))["models"]:
                path = manifest.parent / model["fileName"]
                if (path.parent / f"Figures/Thumbnails/{path.stem}.png").exists():
                    cases.setdefault(tuple(model["camera"]["translation"]), []).append(path)
        self.assertGreater(sum(map(len, cases.values())), 90)
        for (_, y, z), paths in cases.items():
            orbit = f"--orbit={0 if z > 0 else 180},{np.degrees(np.arctan2(abs(z), y))},{np.hypot(y, z)}"
            self.vitrine("render", *paths, "--preset=fast", "--size=72x72", "--samples=4", "--target=0,0,0", orbit,
                         "--fov=45.84", "--background=transparent", "-o", "{name}.png")
            ours = np.array([pixels(self.folder / f"{path.stem}.png") for path in paths])
            theirs = np.array([pixels(path.parent / f"Figures/Thumbnails/{path.stem}.png") for path in paths])
            bare = ours[..., 3] == 0
            backdrop = np.ma.median(np.ma.array(theirs[..., 1], mask=~bare), 0).filled(0)
            for path, mine, expected, empty in zip(paths, ours, theirs, bare):
                missed = (np.abs(expected[..., 1] - backdrop) > 24) & empty
                covered = mine[..., 3] == 255
                a, b = (hues(picture)[covered] for picture in (mine, expected))
                is_colorful = covered.sum() > 500 and a.std(0).max() > 0.05
                likeness = np.corrcoef((a - a.mean(0)).ravel(), (b - b.mean(0)).ravel())[0, 1] if is_colorful else 1
                with self.subTest(path.stem):
                    self.assertLess(missed.mean(), 0.01)
                    self.assertGreater(likeness, 0.8)


if __name__ == "__main__":
    main()
