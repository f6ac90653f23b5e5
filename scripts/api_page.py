#!/usr/bin/python3
"""Print docs/api.md, from the public headers: api_page.py > docs/api.md"""
import itertools
import textwrap
from collections.abc import Iterator

from api_headers import Declaration, Header, read_headers

HEAD = """# C API reference

[The C library](library.md) is the guide. `make api` writes this page from the headers in `include/vitrine/`."""


def wrapped(text: str) -> str:
    return "\n\n".join(textwrap.fill(paragraph, 120, break_on_hyphens=False, break_long_words=False)
                       for paragraph in text.split("\n\n")).replace("_*_", r"_\*_")


def topics(header: Header) -> list[list[Declaration]]:
    """A declaration without a comment goes with the one before, if that is of its kind or it is a struct's macro."""
    groups: list[list[Declaration]] = []
    for item in header.declarations:
        if groups and not item.comment and (item.kind == "macro" or item.kind == groups[-1][0].kind == "function"):
            groups[-1].append(item)
        else:
            groups.append([item])
    return groups


def section(header: Header) -> Iterator[str]:
    yield f"## {header.name}"
    yield wrapped(header.comment)
    for group in topics(header):
        yield "### " + ", ".join(f"`{item.name}`" for item in group if item.kind != "macro" or item is group[0])
        yield "```c\n" + "\n".join(item.source for item in group) + "\n```"
        if group[0].comment:
            yield wrapped(group[0].comment)


def main() -> None:
    headers = read_headers()
    rows = [f"| [{header.name}](#{header.name.replace('.', '')}) | {header.comment.split('.')[0]} |"
            for header in headers]
    contents = "\n".join(["| Header | Holds |", "| --- | --- |", *rows])
    print(*itertools.chain([HEAD, contents], *map(section, headers)), sep="\n\n")


if __name__ == "__main__":
    main()
