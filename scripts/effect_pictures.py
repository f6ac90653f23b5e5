"""Make the pictures of docs/effects.md: `make effect-pictures`."""
import argparse
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from effect_scene import write_courtyard

WIDTH, HEIGHT = 384, 216
VIEW = "--orbit 12,72,7 --target 0,0.6,0 --fov 30 --time 0.5 --preset fast"
SKIES = {"sun": "0.3,0.35,0.45", "lamps": "0.03,0.035,0.05", "sky": "0.85,0.9,1"}
DEBUG_VIEWS = ("base_color normal roughness metallic emissive depth occlusion reflections motion cascades meshlets "
               "lod culling_phase lights wireframe")


class Effect(NamedTuple):
    lighting: str
    common: str  # Options, and settings as KEY=VALUE.
    panels: list[str]
    columns: int = 2
    is_real_time: bool = False
    shrink: int = 1  # Panels are drawn this much smaller, and real-time ones enlarged again.


EFFECTS = {
    "ssao": Effect("sky", "samples=16 ssao.quality=medium", ["ssao=off", "ssao=on"]),
    "ssr": Effect("sun", "samples=64", ["ssr=off", "ssr=on"]),
    "lamp_shadows": Effect("lamps", "samples=16", ["shadows.lamps=0", "shadows.lamps=8"]),
    "soft_shadows": Effect("sun", "samples=32", ["shadows.sun_angle=0", "shadows.sun_angle=8"]),
    "shading": Effect("sun", "samples=8 --target 0,0.55,0.3 --fov 12",
                      ["shading=pbr", "shading=phong", "shading=gouraud"], 3),
    "taa": Effect("sun", "fxaa=off --animation none", ["taa=off", "taa=on"], is_real_time=True, shrink=2),
    "samples": Effect("sun", "fxaa=off ssr=on ssao=on", ["samples=1", "samples=64"]),
    "motion_blur": Effect("sun", "samples=8 camera.shutter_s=0.06", ["motion_blur=off", "motion_blur=on"]),
    "dof": Effect("lamps", "samples=8 shadows.lamps=8 camera.f_stop=0.1 camera.focus_distance=6.4",
                  ["dof=off", "dof=on"]),
    "bloom": Effect("lamps", "samples=8 shadows.lamps=8", ["bloom=off", "bloom=on"]),
    "exposure": Effect("sky", "samples=8 ssao=on environment.strength=0.05",
                       ["exposure.mode=manual", "exposure.mode=automatic"]),
    "debug_views": Effect("lamps", "ssao=on ssr=on ssao.quality=high",
                          [f"debug_view={view}" for view in DEBUG_VIEWS.split()], 5, shrink=2),
}


def draw(vitrine: Path, folder: Path, effect: Effect, panel: str) -> Image.Image:
    scene, picture = folder / "courtyard.gltf", folder / "panel.png"
    write_courtyard(scene, "sun" if "cascades" in panel else effect.lighting)
    words = f"{VIEW} --env {SKIES[effect.lighting]} --size {WIDTH // effect.shrink}x{HEIGHT // effect.shrink}".split()
    for word in f"{effect.common} {panel}".split():
        words += ["--set", word] if "=" in word else [word]
    needs_levels = panel == "debug_view=lod"  # A model is loaded without them for a still.
    command = ["bench", "--frames", "32" if effect.is_real_time else "1"]
    command = command if effect.is_real_time or needs_levels else ["render"]
    subprocess.run([str(vitrine), *command, str(scene), *words, "-o", str(picture)], check=True,
                   stdout=subprocess.DEVNULL)
    with Image.open(picture) as image:
        return image.convert("RGB").resize((WIDTH, HEIGHT) if effect.is_real_time else image.size, Image.NEAREST)


def side_by_side(panels: list[Image.Image], columns: int) -> Image.Image:
    gap = 4
    across, down = panels[0].width + gap, panels[0].height + gap
    sheet = Image.new("RGB", (columns * across - gap, -(-len(panels) // columns) * down - gap), "white")
    for index, panel in enumerate(panels):
        sheet.paste(panel, (index % columns * across, index // columns * down))
    return sheet


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vitrine", type=Path, help="the program")
    parser.add_argument("out", type=Path, help="a folder")
    parser.add_argument("--only", nargs="+", choices=EFFECTS, default=EFFECTS)
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.only:
            effect = EFFECTS[name]
            panels = [draw(arguments.vitrine, Path(folder), effect, panel) for panel in effect.panels]
            side_by_side(panels, effect.columns).save(arguments.out / f"{name}.webp", quality=88, method=6)


if __name__ == "__main__":
    main()
