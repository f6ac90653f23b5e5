"""All that has been released is still there, unchanged. With --record, adds what is new to released.txt."""
import json
import re
import subprocess
import sys

from support.installed import run
from support.models import PLAIN, write_cards
from support.program import ROOT, VITRINE, ProgramTest, main

RELEASED = ROOT / "tests/api/released.txt"
INCLUDE = ("-I", ROOT / "include", "-include", "vitrine/vitrine.h")
RECORD = "--record" in sys.argv


def members(body):
    """Each as (name, its declaration without the others' names)."""
    for declaration in filter(None, (part.strip() for part in body.split(";"))):
        if pointer := re.search(r"\(\*(\w+)\)", declaration):
            yield pointer[1], declaration
            continue
        kind, names = re.fullmatch(r"((?:const |struct )*\w+(?: \*const)?) ?(.*)", declaration).groups()
        for name in names.split(", "):
            yield re.search(r"\w+", name)[0], f"{kind} {name}"


def c_interface():
    text = " ".join(run("cc", "-E", "-P", *INCLUDE, "-xc", "/dev/null").split())
    for result, name, parameters in re.findall(r'"default"\)\)\) ([^;(]*?)(vitrine_\w+)\(([^;]*)\);', text):
        types = re.sub(r" ?\b\w+(?=[,)])", "", f"{parameters.strip()})") if parameters != "void" else ")"
        yield f"function {result}{name}({types}"
    for name, value in re.findall(r"(VITRINE_\w+) = (\d+)", text):
        yield f"enumerator {name} = {value}"
    for name, body in re.findall(r"typedef struct (vitrine_\w+) \{(.*?)\}", text):
        fields = list(members(body))
        yield from (f"field {name} {index}: {declaration}" for index, (_, declaration) in enumerate(fields))
        if fields[0][0] != "struct_size":
            yield f"struct {name} has {len(fields)} fields"


def keys(prefix, value):
    if isinstance(value, list):
        for item in value:
            yield from keys(prefix, item)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{prefix}{key}"
            if key not in ("passes", "memory_bytes"):
                yield from keys(f"{prefix}{key}.", item)


class Released(ProgramTest):
    def program_interface(self):
        for command in ("view", "render", "bench", "info", "devices", "settings"):
            for option in re.findall(r"^  (--\S+)", self.vitrine(command, "--help").stdout, re.MULTILINE):
                yield f"option {command} {option}"
        settings = self.json("settings")
        for setting in settings:
            yield f"setting {setting['name']}: {setting['type']} x {setting.get('count', 1)}"
            if setting["type"] == "choice":
                yield from (f"choice {setting['name']}={choice}" for choice in setting["choices"])
        model = write_cards(self.folder / "cards.gltf")
        report = self.vitrine("render", model, "missing.glb", *PLAIN, "-o", "{name}.png", "--metadata", "{name}.json",
                              "--report", "-", status=1).stdout
        for name, value in (("settings", settings), ("info", self.json("info", model)),
                            ("devices", self.json("devices")),
                            ("bench", self.json("bench", model, *PLAIN, "--frames", 1)),
                            ("report", [json.loads(line) for line in report.splitlines()]),
                            ("metadata", json.loads((self.folder / "cards.json").read_text()))):
            yield from keys(f"json {name} ", value)

    def test_nothing_has_gone_or_changed(self):
        now, released = {*c_interface(), *self.program_interface()}, set(RELEASED.read_text().splitlines())
        if RECORD:
            RELEASED.write_text("".join(f"{line}\n" for line in sorted(now | released)))
        self.assertEqual(sorted(released - now), [])
        self.assertGreater(len(now), 500)

    def test_the_headers_suit_c99_and_cpp_and_have_no_padding(self):
        for language in (("-xc", "-std=c99"), ("-xc++", "-std=c++11")):
            subprocess.run(["cc", "-fsyntax-only", "-Wall", "-Wextra", "-Wpedantic", "-Wpadded", "-Werror", *INCLUDE,
                            *language, "/dev/null"], check=True)

    def test_the_packages_have_the_headers_version(self):
        version = run(VITRINE, "--version").split()[1]
        self.assertIn(f"VERSION {version} ", (ROOT / "CMakeLists.txt").read_text())
        self.assertIn(f'version = "{version}"', (ROOT / "python/pyproject.toml").read_text())


if __name__ == "__main__":
    sys.argv = [word for word in sys.argv if word != "--record"]
    main()
