#!/usr/bin/python3
"""Print the headers as ctypes declares them: python_bindings.py > python/vitrine/_api.py"""
import os
import textwrap

import api_headers
from api_headers import Declaration, Variable

HEAD = '''"""The C headers, for ctypes. `make api` writes this file."""
from ctypes import (CFUNCTYPE, POINTER, Structure, c_char, c_char_p, c_double, c_float, c_int, c_int32, c_size_t,
                    c_uint8, c_uint32, c_uint64, c_void_p)
from typing import Any

from ._structs import Handle, Sized'''
NUMBERS = {"char": "c_char", "double": "c_double", "float": "c_float", "int": "c_int", "int32_t": "c_int32",
           "size_t": "c_size_t", "uint8_t": "c_uint8", "uint32_t": "c_uint32", "uint64_t": "c_uint64"}
DECLARATIONS = {item.name: item for header in api_headers.read_headers() for item in header.declarations}


def class_name(c_name: str) -> str:
    return c_name.removeprefix("vitrine_").title().replace("_", "")


def listed(opening: str, items: list[str], closing: str) -> str:
    """Broken only between items."""
    text = ", ".join(item.replace(" ", "\0") for item in items) + closing
    return textwrap.fill(text, 120, initial_indent=opening, subsequent_indent=" " * len(opening),
                         break_long_words=False, break_on_hyphens=False).replace("\0", " ")


def signature(function: Variable) -> list[str]:
    """The result's type, then the parameters'."""
    return [data_type(function, 0), *(parameter_type(parameter) for parameter in function.parameters or ())]


def data_type(variable: Variable, more_stars: int) -> str:
    stars, declared = variable.stars + more_stars, DECLARATIONS.get(variable.base)
    if stars and (variable.base == "void" or declared and declared.kind == "opaque"):
        name, stars = "c_void_p", stars - 1
    elif stars and variable.base == "char":
        name, stars = "c_char_p", stars - 1
    elif declared:
        name = "c_int" if declared.kind == "enum" else class_name(variable.base)
    else:
        name = "None" if variable.base == "void" else NUMBERS[variable.base]
    return "POINTER(" * stars + name + ")" * stars


def parameter_type(variable: Variable) -> str:
    if variable.parameters is not None:
        return f"CFUNCTYPE({', '.join(signature(variable))})"
    return data_type(variable, variable.length > 0)


def field_lines(field: Variable) -> str:
    if field.parameters is not None:
        return listed(f'        ("{field.name}", CFUNCTYPE(', signature(field), ")),")
    return f'        ("{field.name}", {data_type(field, 0)}{f" * {field.length}" if field.length else ""}),'


def definition(item: Declaration) -> str:
    name = class_name(item.name)
    if item.kind == "callback":
        function = next(api_headers.variables(item.code.removeprefix("typedef ").rstrip(";")))
        return listed(f"{name} = CFUNCTYPE(", signature(function), ")")
    fields = api_headers.fields(item)
    if [field.name for field in fields] == ["slot", "generation"]:
        return f'class {name}(Handle):\n    """A {item.name}."""'
    is_sized = fields[0].name == "struct_size"
    lines = "\n".join(map(field_lines, fields[is_sized:]))
    return f"class {name}({'Sized' if is_sized else 'Structure'}):\n    _fields_ = [\n{lines}\n    ]"


def define(item: Declaration, defined: dict[str, str]) -> None:
    """After all that it refers to."""
    if item.name in defined or item.kind not in ("struct", "callback"):
        return
    for other in DECLARATIONS.values():
        if other is not item and f"{other.name} " in item.code:
            define(other, defined)
    defined[item.name] = definition(item)


def enumeration(item: Declaration) -> str:
    values = api_headers.enumerators(item)
    names = list(values) if len(values) > 1 else [*values, item.name.upper()]
    prefix = os.path.commonprefix(names).rpartition("_")[0] + "_"
    words = [f'"{name.removeprefix(prefix).removeprefix("ERROR_").lower()}": {value}' for name, value in values.items()]
    return listed(f"{item.name.removeprefix('vitrine_').upper()} = {{", words, "}")


def prototype(item: Declaration) -> str:
    types = signature(api_headers.function(item.code))
    return listed(f'    "{item.name.removeprefix("vitrine_")}": [', types, "],")


def main() -> None:
    defined: dict[str, str] = {}
    for item in DECLARATIONS.values():
        define(item, defined)
    enumerations = "\n".join(enumeration(item) for item in DECLARATIONS.values() if item.kind == "enum")
    prototypes = "\n".join(prototype(item) for item in DECLARATIONS.values() if item.kind == "function")
    print(f"{HEAD}\n\n{enumerations}", *defined.values(), sep="\n\n\n")
    print("\n\n# The type of each one's result, then those of its parameters.")
    print(f"FUNCTIONS: dict[str, list[Any]] = {{\n{prototypes}\n}}")


if __name__ == "__main__":
    main()
