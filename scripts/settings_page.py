#!/usr/bin/python3
"""Print docs/settings.md, from the program's own table: settings_page.py build/vitrine > docs/settings.md"""
import json
import subprocess
import sys
from typing import Any

HEAD = """# Settings

Set one with `--set KEY=VALUE`, in a scene file, in the viewer's panel or with `vitrine_scene_set`. Your value wins over
a scene file's, which wins over the preset's. Three defaults are those of `fast`, `balanced` and `best`.
`scripts/settings_page.py` writes this page from what `vitrine settings` lists.

| Setting | Takes | Default | Meaning |
| --- | --- | --- | --- |"""


def takes(setting: dict[str, Any]) -> str:
    if "choices" in setting:
        return ", ".join(setting["choices"])
    if "minimum" not in setting:
        return "text"
    count = f"{setting['count']} numbers, " if setting["count"] > 1 else ""
    return f"{count}{setting['minimum']:g} to {setting['maximum']:g}"


def main() -> None:
    print(HEAD)
    for setting in json.loads(subprocess.check_output([sys.argv[1], "settings", "--json"])):
        default = ", ".join(setting.get("default_by_preset", [setting["default"]]))
        print(f"| `{setting['name']}` | {takes(setting)} | {default} | {setting['meaning'].replace('|', '/')} |")


if __name__ == "__main__":
    main()
