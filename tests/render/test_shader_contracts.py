"""C and GLSL agree: on the numbers in src/render/bindings.h, and on where each field of a shared struct lies."""
import os
import re
import subprocess
import unittest

from support.program import ROOT, SANITIZED, main

SOURCE = ROOT / "src"
TABLE = SOURCE / "render/bindings.h"
STAGES = (".vert", ".tesc", ".tese", ".frag", ".comp")


def sources(*suffixes):
    return sorted(path for path in SOURCE.rglob("*") if path.suffix in suffixes)


def defined(name, header):
    return int(re.search(rf"#define {name} +(\d+)", (SOURCE / header).read_text())[1])


def numbering_faults(table, kind, end, lengths):
    """`kind` is BINDING or CONSTANT; `lengths` has the names that take several numbers."""
    first_shared = int(re.search(rf"FIRST_SHARED_{kind} (\d+)", table)[1])
    shared, own = table.split("/* Each technique's own. */")
    groups = [(shared, range(first_shared, end))] + [(text, range(first_shared)) for text in own.split("\n\n")]
    faults = []
    for text, allowed in groups:
        owners = {}
        for name, first in re.findall(rf"#define ({kind}_\w+) +(\d+)", text):
            for number in range(int(first), int(first) + lengths.get(name, 1)):
                if number not in allowed:
                    faults.append(f"{name} is out of its range")
                if owners.setdefault(number, name) != name:
                    faults.append(f"{name} clashes with {owners[number]}")
    return faults


def layout_claims(*source, text=None):
    """What a shader's SPIR-V says of each gpu_ struct in a buffer, as C expressions that should be true."""
    words = ["glslc", "--target-env=vulkan1.2", "-O0", "-S", "-I", SOURCE, "-o", "-", *source]
    listing = subprocess.run(words, input=text, capture_output=True, text=True, check=True).stdout
    structs = dict(re.findall(r'OpName (%\w+) "(gpu_\w+)"', listing))
    fields = {(owner, index): name for owner, index, name in re.findall(r'OpMemberName (%\w+) (\d+) "(\w+)"', listing)}
    strides = dict(re.findall(r"OpDecorate (%\w+) ArrayStride (\d+)", listing))
    members = {owner: types.split() for owner, types in re.findall(r"(%\w+) = OpTypeStruct (.*)", listing)}
    claims = set()
    for owner, index, offset in re.findall(r"OpMemberDecorate (%\w+) (\d+) Offset (\d+)", listing):
        if owner in structs:
            struct, field = f"struct {structs[owner]}", fields[owner, index]
            claims.add(f"offsetof({struct}, {field}) == {offset}")
            if stride := strides.get(members[owner][int(index)]):
                claims.add(f"sizeof((({struct} *)0)->{field}[0]) == {stride}")
    for array, element in re.findall(r"(%\w+) = OpType(?:Runtime)?Array (%\w+)", listing):
        if element in structs and array in strides:
            claims.add(f"sizeof(struct {structs[element]}) == {strides[array]}")
    return claims


def compiler_complaints(declarations, claims):
    text = "#include <stddef.h>\n" + declarations + "".join(f'_Static_assert({c}, "{c}");\n' for c in sorted(claims))
    maths = subprocess.run(["pkg-config", "--cflags", "cglm"], capture_output=True, text=True, check=True).stdout
    words = [os.environ.get("CC", "cc"), "-std=c11", "-D_GNU_SOURCE", "-fsyntax-only", "-I", SOURCE,
             "-I", ROOT / "include", *maths.split(), "-x", "c", "-"]
    done = subprocess.run(words, input=text, capture_output=True, text=True)
    return done.stderr if done.returncode else ""


@unittest.skipIf(SANITIZED, "it runs none of our code")
class Contracts(unittest.TestCase):
    def test_no_two_names_share_a_number(self):
        material = "render/device_scene/material.h"
        lengths = {"BINDING_TEXTURES": defined("SLOT_COUNT", material),
                   "BINDING_MATERIAL_SAMPLERS": defined("MATERIAL_SAMPLER_COUNT", material)}
        binding_end = int(re.search(r"VTR_MAX_BINDINGS = (\d+)", (SOURCE / "gpu/commands.h").read_text())[1])
        constant_end = defined("QUIRKS_CONSTANT_ID", "gpu/quirks.h")
        table = TABLE.read_text()
        self.assertEqual(numbering_faults(table, "BINDING", binding_end, lengths), [])
        self.assertEqual(numbering_faults(table, "CONSTANT", constant_end, {}), [])
        broken = re.sub(r"BINDING_FXAA_COUNT \d+", "BINDING_FXAA_COUNT 0", table)
        self.assertEqual(numbering_faults(broken, "BINDING", binding_end, lengths),
                         ["BINDING_FXAA_COUNT clashes with BINDING_FXAA_PICTURE"])

    def test_numbers_come_from_the_table_alone(self):
        stray = re.compile(r"#define (?:BINDING|CONSTANT)_\w+|layout\([^)]*(?:binding|constant_id) = \d"
                           r"|vtr_pass_(?:sample|store|read|write|leave_empty)\(\s*\w+,\s*\d"
                           r"|\.constants(?:\[\d| =\s*\{\s*[^\s[])")
        found = [f"{path.name}: {match}" for path in sources(".c", ".h", ".glsl", *STAGES) if path != TABLE
                 for match in stray.findall(path.read_text())]
        self.assertEqual(found, [])

    def test_a_misplaced_field_is_found(self):
        struct = '#include "render/shared/types.h"\nstruct gpu_askew { float first; float3 second; };\n'
        shader = f"#version 460\n{struct}layout(binding = 0) buffer block {{ gpu_askew it; }};\nvoid main() {{}}"
        complaints = compiler_complaints(struct, layout_claims("-fshader-stage=comp", "-", text=shader))
        self.assertIn("offsetof(struct gpu_askew, second) == 16", complaints)
        self.assertNotIn("first", complaints)

    def test_shared_structs_lie_as_the_spirv_says(self):
        headers = {name: path for path in sources(".h")
                   for name in re.findall(r"^struct (gpu_\w+) \{", path.read_text(), re.MULTILINE)}
        claims = set().union(*map(layout_claims, sources(*STAGES)))
        self.assertEqual(set(re.findall(r"offsetof\(struct (\w+)", " ".join(claims))), set(headers))
        includes = "".join(f'#include "{path}"\n' for path in headers.values())
        self.assertEqual(compiler_complaints(includes, claims), "")


if __name__ == "__main__":
    main()
