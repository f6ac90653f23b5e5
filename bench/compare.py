#!/usr/bin/python3
"""Time Vitrine beside Filament and F3D, on the same files and the same CPU rasteriser.

Scenes are generated; --model puts a glTF file of yours in place of the generated still life. The last frames are left
in the work folder: a ratio counts only where the two pictures show the same thing.
"""
import argparse
import json
import math
import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

HERE = Path(__file__).resolve().parent
PEER_MODES = {"fast": "plain", "balanced": "effects"}
QUICK_STILL = ("--preset", "fast", "--set", "ssao=on")
Timer = Callable[[], float]
Pair = tuple[Timer, Timer]


def run(*words: object) -> str:
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{Path(str(words[0])).name} failed: {done.stderr.strip()[-300:]}")
    return done.stdout


def wall_ms(commands: Sequence[Sequence[object]]) -> float:
    start = time.perf_counter()
    for command in commands:
        run(*command)
    return 1000 * (time.perf_counter() - start)


class Bench:
    def __init__(self, vitrine: Path, work: Path, model: Path | None) -> None:
        self.vitrine, self.work = vitrine, work
        work.mkdir(parents=True, exist_ok=True)
        self.sky, self.ibl, self.peer = work / "sky.hdr", work / "ibl/ibl_ibl.ktx", work / "filament_peer"
        if not self.ibl.exists():
            run(HERE / "make_scene.py", "sky", self.sky)
            run("cmgen", "-q", "-f", "ktx", "-x", self.ibl.parent, self.sky)
        if not self.peer.exists():
            parts = ("", "_gltfio", "_gltfio_core", "_image", "_utils", "_backend")
            run("g++", "-O2", "-std=c++17", "-w", "-I/usr/include/filament-1.9", HERE / "filament_peer.cpp",
                "-o", self.peer, *(f"-lfilament{part}" for part in parts))
        self.model = model or self.scene("vases", 3)

    def scene(self, kind: str, size: int) -> Path:
        path = self.work / f"{kind}-{size}.glb"
        if not path.exists():
            option = {"street": "--blocks", "hall": "--lights", "vases": "--count"}[kind]
            run(HERE / "make_scene.py", kind, path, option, size)
        return path

    def peer_view(self, model: Path) -> list[str]:
        """The view that filament_peer takes of a file without a camera."""
        facts = json.loads(run(self.vitrine, "info", model, "--json"))
        low, high = facts["bounds"]["min"], facts["bounds"]["max"]
        center = ",".join(str((a + b) / 2) for a, b in zip(low, high))
        return [] if facts["cameras"] else [f"--orbit=0,90,{math.dist(low, high)}", f"--target={center}", "--fov=45"]

    def ours(self, model: Path, preset: str, frames: int) -> Timer:
        words = [self.vitrine, "bench", model, "--frames", frames, "--json", "--size", "1280x720", "--preset", preset,
                 "--env", self.sky, "--background", "env", "--exposure", 1, "--tonemap", "aces",
                 "--set", "gi=off",  # Filament has none.
                 *self.peer_view(model), "-o", self.work / f"{model.stem}-{preset}-vitrine.png"]
        return lambda: float(json.loads(run(*words))["frame_ms_median"])

    def frame(self, model: Path, preset: str, frames: int) -> Pair:
        picture = self.work / f"{model.stem}-{preset}-filament.ppm"
        words = [self.peer, model, self.ibl, PEER_MODES[preset], 1280, 720, frames, picture]
        return self.ours(model, preset, frames), lambda: float(run(*words).split()[-1])

    def growth(self, kind: str, small: int, large: int) -> Pair:
        return self.ours(self.scene(kind, large), "fast", 9), self.ours(self.scene(kind, small), "fast", 9)

    def stills(self, models: list[Path], *options: str) -> Pair:
        ours = [self.vitrine, "render", *models, "--size", "512x512", *options, "-o", self.work / "{name}-vitrine.png"]
        theirs = [["f3d", "--dry-run", "--quiet", "-qat", "--resolution", "512,512",
                   "--output", self.work / f"{model.stem}-f3d.png", model] for model in models]
        return lambda: wall_ms([ours]), lambda: wall_ms(theirs)


CASES: dict[str, tuple[str, Callable[[Bench], Pair]]] = {
    "model": ("Filament", lambda b: b.frame(b.model, "fast", 15)),
    "model-effects": ("Filament", lambda b: b.frame(b.model, "balanced", 15)),
    "hall": ("Filament", lambda b: b.frame(b.scene("hall", 256), "fast", 9)),
    "street": ("Filament", lambda b: b.frame(b.scene("street", 16), "fast", 5)),
    "lights-x16": ("256 lights", lambda b: b.growth("hall", 256, 4096)),
    "street-x10": ("16 blocks", lambda b: b.growth("street", 16, 51)),
    "thumbnail": ("F3D", lambda b: b.stills([b.model], *QUICK_STILL)),
    "default-still": ("F3D", lambda b: b.stills([b.model])),
    "best-still": ("F3D", lambda b: b.stills([b.model], "--preset", "best")),
    "batch": ("F3D", lambda b: b.stills([b.scene("vases", count) for count in range(10)], *QUICK_STILL)),
}


def main() -> None:
    if "DISPLAY" not in os.environ:  # Both peers need an X server.
        os.execvp("xvfb-run", ["xvfb-run", "-a", sys.executable, *sys.argv])
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=" ".join(CASES))
    parser.add_argument("--model", type=Path)
    parser.add_argument("--vitrine", type=Path, default="build/vitrine")
    parser.add_argument("--work", type=Path, default="build/compare")
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    if unknown := set(args.cases) - set(CASES):
        parser.error(f"no such case: {' '.join(unknown)}")
    bench = Bench(args.vitrine.resolve(), args.work.resolve(), args.model)
    for name in args.cases or CASES:
        against, timers = CASES[name]
        ours, theirs = timers(bench)
        # Turn and turn about, best of each: other load only ever adds time.
        rounds = [(ours(), theirs()) for _ in range(args.rounds)]
        ours_ms, theirs_ms = min(pair[0] for pair in rounds), min(pair[1] for pair in rounds)
        print(f"{name:15} {ours_ms:7.0f} ms  {against:10} {theirs_ms:7.0f} ms  ratio {ours_ms / theirs_ms:.2f}",
              flush=True)


if __name__ == "__main__":
    main()
