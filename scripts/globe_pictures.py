#!/usr/bin/python3
"""Renders the pictures of docs/globe.md and the README: globe_pictures.py VITRINE FOLDER."""
import subprocess
import sys
from pathlib import Path

PICTURES = {
    "globe": "--size 1280x720",
    "night": "--size 960x540 --time 84",
    "snow": "--size 960x540 --set weather=snow --set time_of_day=11",
    "dust": "--size 960x540 --set weather=dust --set time_of_day=11",
    "rain": "--size 960x540 --camera walk --set weather=rain --set time_of_day=11",
    "dusk": "--size 960x540 --camera walk --time 14 --set weather=clear --set time_of_day=17.9",
    "cactus": "--size 960x540 --camera cactus",
}


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    for name, options in PICTURES.items():
        picture = Path(sys.argv[2]) / f"{name}.jpg"
        subprocess.run([sys.argv[1], "render", "builtin:globe", *options.split(), "-o", picture], check=True)


if __name__ == "__main__":
    main()
