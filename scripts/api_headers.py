"""Reads the public headers as a list of declarations, for what is generated from them."""
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
FUNCTION_POINTER = re.compile(r"(.*?) ?\(\*(\w+)\)\((.*)\)")


@dataclass(frozen=True)
class Variable:
    """A field or parameter. With `parameters` it is a function, or points to one, and the rest is of its result."""
    name: str
    base: str
    stars: int
    is_const: bool = False
    length: int = 0
    parameters: "tuple[Variable, ...] | None" = None


@dataclass(frozen=True)
class Declaration:
    kind: str  # "function", "callback", "struct", "opaque", "enum" or "macro"
    name: str
    comment: str
    source: str  # As it is written.
    code: str  # Without comments, on one line.


@dataclass(frozen=True)
class Header:
    name: str
    comment: str
    declarations: list[Declaration]


def prose(comment: str) -> str:
    paragraphs = re.sub(r"^ ?\* ?", "", comment.strip()[2:-2], flags=re.MULTILINE).split("\n\n")
    return "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs)


def variables(code: str) -> Iterator[Variable]:
    """Those of one declaration, such as `const float *a, b[3]`."""
    if pointer := FUNCTION_POINTER.fullmatch(code):
        yield function(f"{pointer[1]} {pointer[2]}({pointer[3]})")
        return
    base, names = re.sub(r"\b(const|struct) ", "", code).split(" ", 1)
    for name in names.split(","):
        word, *length = re.findall(r"\w+", name)
        yield Variable(word, base, name.count("*"), code.startswith("const "), int(length[0]) if length else 0)


def function(code: str) -> Variable:
    head, _, listed = code.rstrip(";")[:-1].partition("(")
    result = next(variables(head))
    parts = [] if listed == "void" else re.split(r",(?![^(]*\))", listed)
    return Variable(result.name, result.base, result.stars, result.is_const,
                    parameters=tuple(next(variables(part.strip())) for part in parts))


def body(declaration: Declaration) -> str:
    return declaration.code[declaration.code.index("{") + 1:declaration.code.rindex("}")]


def fields(struct: Declaration) -> list[Variable]:
    return [field for part in body(struct).split(";") if part.strip() for field in variables(part.strip())]


def enumerators(enum: Declaration) -> dict[str, int]:
    return {name: int(value) for name, value in re.findall(r"(\w+) = (\d+)", body(enum))}


def declaration(comment: str, source: str) -> Declaration:
    code = " ".join(COMMENT.sub("", source).split()).removeprefix("VITRINE_API ")
    for kind, pattern in (("macro", r"#define (\w+)"), ("callback", r"typedef [^{]*\(\*(\w+)\)"),
                          ("struct", r"typedef struct (\w+) \{"), ("opaque", r"typedef struct (\w+) "),
                          ("enum", r"typedef enum (\w+)"), ("function", r"[^(]*?(vitrine_\w+)\(")):
        if match := re.match(pattern, code):
            return Declaration(kind, match[1], comment, source, code)
    raise ValueError(f"cannot tell what this declares: {code}")


def read_header(path: Path) -> Header:
    comments: list[str] = []
    declarations = []
    opening, _, rest = path.read_text().partition("*/")
    held = ""
    for line in rest.splitlines():
        if not held and (not line or re.match(r"#(?!define \w+\()", line)):
            continue
        held += f"{line}\n"
        code = COMMENT.sub("", held).strip()
        if not code:
            comments.append(prose(held))
        elif "/*" not in code and code.count("{") == code.count("}") and code[-1] in (")" if code[0] == "#" else ";"):
            declarations.append(declaration("\n\n".join(comments), held.rstrip()))
            comments = []
        else:
            continue
        held = ""
    return Header(path.name, prose(opening + "*/"), declarations)


def read_headers() -> list[Header]:
    """core.h, and then the others that vitrine.h includes."""
    names = re.findall(r"#include <vitrine/(\w+\.h)>", (ROOT / "include/vitrine/vitrine.h").read_text())
    return [read_header(ROOT / "include/vitrine" / name) for name in dict.fromkeys(["core.h", *names])]
