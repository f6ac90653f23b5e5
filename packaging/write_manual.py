"""Usage: write_manual.py PROGRAM OUT.1.gz

Writes the man page from the program's own help, so that the two cannot differ."""
import gzip
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

INTRODUCTION = """\
.SH NAME
vitrine \\- turn 3D files into pictures, video and data
.SH SYNOPSIS
.B vitrine
.I COMMAND
.RI [ INPUT ...]
.RI [ OPTION ...]
.SH DESCRIPTION
An INPUT is a model ({models}), a scene file (.ini) or builtin:globe.
For render, the input \\- reads a list of inputs from standard input.
Vitrine draws with Vulkan, on a GPU or on the CPU."""
ENDING = """\
.SH EXIT STATUS
0 if all is done, 1 if an input or the device failed, 2 for a wrong call.
.SH EXAMPLES
.EX
vitrine render model.glb \\-o model.png
vitrine render model.glb \\-\\-turntable \\-o model.mp4
find . \\-name \\(aq*.glb\\(aq | vitrine render \\- \\-\\-size 256x256 \\-o \\(aqthumbs/{name}.png\\(aq
.EE
.SH SEE ALSO
The pages in share/doc/vitrine, and
.BR ffmpeg (1)."""


def ask(*words: str) -> str:
    return subprocess.run([sys.argv[1], *words], check=True, capture_output=True, text=True).stdout


def escaped(text: str) -> str:
    return "\\&" + text.replace("\\", "\\e").replace("-", "\\-")


def lines() -> Iterator[str]:
    yield f'.TH VITRINE 1 "" "{ask("--version").strip()}"'
    models = [entry["name"] for entry in json.loads(ask("formats", "--json")) if entry["kind"] == "model"]
    yield INTRODUCTION.format(models=", ".join(models))
    yield ".SH COMMANDS"
    users: dict[tuple[str, ...], list[str]] = {}
    for command in re.findall(r"^  vitrine (\w+)", ask("--help"), re.MULTILINE):
        usage, meaning, *rest = ask(command, "--help").splitlines()
        yield f".TP\n\\fB{escaped(usage.strip())}\\fR\n{escaped(meaning)}"
        for option in re.findall(r"^  (--\S+) (\S*) +(.*)", "\n".join(rest), re.MULTILINE):
            users.setdefault(option, []).append(command)
    yield ".SH OPTIONS"
    for commands in sorted({tuple(names) for names in users.values()}, key=lambda names: (-len(names), names)):
        yield f".SS Of {', '.join(commands)}"
        for name, argument, meaning in (option for option, names in users.items() if tuple(names) == commands):
            yield f".TP\n\\fB{escaped(name)}\\fR \\fI{escaped(argument)}\\fR\n{escaped(meaning)}"
    yield ENDING


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(gzip.compress("".join(f"{line}\n" for line in lines()).encode(), mtime=0))
