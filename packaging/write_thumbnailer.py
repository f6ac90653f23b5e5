"""Usage: write_thumbnailer.py PROGRAM OUT.thumbnailer OUT.xml

Writes the entry that file managers read, with the media types of the models that the program reads, and a
shared-mime-info package for those of the types that desktops do not know."""
import json
import subprocess
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

ENTRY = """\
[Thumbnailer Entry]
TryExec=vitrine-thumbnailer
Exec=vitrine-thumbnailer %i %o %s
MimeType={};
"""
# Those of shared-mime-info 2.2. Declaring them again would replace their translated descriptions.
KNOWN_TYPES = {"model/gltf+json", "model/gltf-binary", "model/obj", "model/stl", "model/3mf", "model/iges",
               "image/x-3ds"}


def mime_package(models: list[dict[str, Any]]) -> ElementTree.ElementTree:
    root = ElementTree.Element("mime-info", xmlns="http://www.freedesktop.org/standards/shared-mime-info")
    for entry in models:
        if entry["media_types"][0] not in KNOWN_TYPES:
            declared = ElementTree.SubElement(root, "mime-type", type=entry["media_types"][0])
            ElementTree.SubElement(declared, "comment").text = f"{entry['name']} model"
            for extension in entry["extensions"]:
                ElementTree.SubElement(declared, "glob", pattern=f"*{extension}")
    ElementTree.indent(root)
    return ElementTree.ElementTree(root)


def main(program: str, entry_path: str, package_path: str) -> None:
    formats = json.loads(subprocess.check_output([program, "formats", "--json"]))
    models = [entry for entry in formats if entry["kind"] == "model" and entry["media_types"]]
    Path(entry_path).write_text(ENTRY.format(";".join(name for entry in models for name in entry["media_types"])))
    mime_package(models).write(package_path, encoding="UTF-8", xml_declaration=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
