"""All that has been released is still there, unchanged. With --record, adds what is new to released.txt."""
import dataclasses
import inspect
import json
import re
import subprocess
import sys
import typing

from support.installed import run
from support.models import PLAIN, write_cards
from support.program import ROOT, VITRINE, ProgramTest, main

sys.path.insert(0, str(ROOT / "python"))
import vitrine  # noqa: E402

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


def literals(annotation):
    if typing.get_origin(annotation) is typing.Literal:
        yield from typing.get_args(annotation)
        return
    for argument in typing.get_args(annotation):
        yield from literals(argument)


def python_function(name, function):
    """A parameter may be added, if it has a default and moves no other."""
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    named = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    yield f"python {name}({', '.join(p.name for p in named if p.default is p.empty)})"
    yield from (f"python {name} takes any keyword" for p in parameters if p.kind == p.VAR_KEYWORD)
    for index, p in enumerate(named):
        yield f"python {name} takes {p.name}" + ("" if p.default is p.empty else f"={p.default!r}")
        if p.kind != p.KEYWORD_ONLY:
            yield f"python {name} argument {index}: {p.name}"
        yield from (f"python {name} accepts {p.name}={word!r}" for word in literals(p.annotation))


def python_class(name, kind):
    yield from (f"python {name} is a {base.__name__}" for base in kind.__mro__ if base.__module__ == "builtins")
    if dataclasses.is_dataclass(kind):
        yield from (f"python {name} field {i}: {field.name}" for i, field in enumerate(dataclasses.fields(kind)))
        return
    yield from (f"python {name} field {i}: {field[0]}" for i, field in enumerate(getattr(kind, "_fields_", ())))
    for member, function in inspect.getmembers(kind, inspect.isfunction):
        if not member.startswith("_") or member.endswith("__"):
            yield from python_function(f"{name}.{member}", function)


def python_interface():
    for name in vitrine.__all__:
        value = getattr(vitrine, name)
        if inspect.isclass(value):
            yield from python_class(name, value)
        elif inspect.isfunction(value):
            yield from python_function(name, value)
        else:
            yield from (f"python {name} includes {word!r}" for word in literals(value))
    yield from (f"python VitrineError kind {i}: {kind}" for i, kind in enumerate(vitrine._library.RESULTS))


def ranges(lines):
    """Each as (its line, the setting, its minimum, its maximum)."""
    matches = (re.fullmatch(r"range (\S+): (\S+) to (\S+)", line) for line in lines)
    return [(match[0], match[1], float(match[2]), float(match[3])) for match in matches if match]


def lost(released, now):
    """A range may widen; all else stays to the letter."""
    limits = {name: (low, high) for _, name, low, high in ranges(now)}
    covered = {line for line, name, low, high in ranges(released)
               if name in limits and limits[name][0] <= low and high <= limits[name][1]}
    return sorted(released - now - covered)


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
        for command in ("view", "render", "bench", "info", "devices", "settings", "formats"):
            for option in re.findall(r"^  (--\S+)", self.vitrine(command, "--help").stdout, re.MULTILINE):
                yield f"option {command} {option}"
        settings = self.json("settings")
        for setting in settings:
            yield f"setting {setting['name']}: {setting['type']} x {setting.get('count', 1)}"
            if setting["type"] == "choice":
                yield from (f"choice {setting['name']}={choice}" for choice in setting["choices"])
            if "minimum" in setting:
                yield f"range {setting['name']}: {setting['minimum']} to {setting['maximum']}"
            if setting.get("accepts_auto"):
                yield f"choice {setting['name']}=auto"
        model = write_cards(self.folder / "cards.gltf")
        report = self.vitrine("render", model, "missing.glb", *PLAIN, "-o", "{name}.png", "--metadata", "{name}.json",
                              "--report", "-", status=1).stdout
        for name, value in (("settings", settings), ("info", self.json("info", model)),
                            ("devices", self.json("devices")), ("formats", self.json("formats")),
                            ("bench", self.json("bench", model, *PLAIN, "--frames", 1)),
                            ("report", [json.loads(line) for line in report.splitlines()]),
                            ("metadata", json.loads((self.folder / "cards.json").read_text()))):
            yield from keys(f"json {name} ", value)

    def test_nothing_has_gone_or_changed(self):
        now = {*c_interface(), *python_interface(), *self.program_interface()}
        released = set(RELEASED.read_text().splitlines())
        if RECORD:
            RELEASED.write_text("".join(f"{line}\n" for line in sorted(now | released)))
        self.assertEqual(lost(released, now), [])
        self.assertGreater(len(now), 500)

    def test_a_range_may_widen_but_not_narrow(self):
        released = {"range a: 0 to 10"}
        self.assertEqual(lost(released, {"range a: -1 to 1e+30"}), [])
        for now in ("range a: 0.5 to 10", "range a: 0 to 9", "range b: 0 to 10"):
            self.assertEqual(lost(released, {now}), ["range a: 0 to 10"])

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
