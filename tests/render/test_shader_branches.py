"""No shader branches on uniforms alone: src/render/shared/opaque.glsl says why that leaks, and what to write."""
import subprocess
import unittest

from support.program import ROOT, SANITIZED, main

FIXED = ("OpConstant", "OpSpecConstant", "OpType", "OpLabel", "OpExtInstImport", "OpUndef")
VARYING = ("OpImage", "OpAtomic", "OpArrayLength")


def follows_uniforms_alone(value, definitions):
    waiting, seen, reads_a_uniform = [value], set(), False
    while waiting:
        if (value := waiting.pop()) in seen:
            continue
        seen.add(value)
        operation, *operands = definitions[value]
        if operation == "OpVariable" and operands[1] in ("Uniform", "PushConstant"):
            reads_a_uniform = True
        elif operation == "OpVariable" or operation.startswith(VARYING):
            return False
        elif not operation.startswith(FIXED):
            waiting += [word for word in operands if word.startswith("%")]
    return reads_a_uniform


def uniform_branches(*source, text=None):
    words = ["glslc", "--target-env=vulkan1.2", "-O", "-g", "-S", "-I", ROOT / "src", "-o", "-", *source]
    listing = subprocess.run(words, input=text, capture_output=True, text=True, check=True).stdout
    definitions, conditions, place = {}, [], ""
    for first, *rest in (line.split() for line in listing.splitlines() if line.strip()):
        if first.startswith("%") and rest[:1] == ["="]:
            definitions[first] = rest[1:]
        elif first == "OpLine":
            place = f"{definitions[rest[0]][1]}:{rest[1]}"
        elif first in ("OpBranchConditional", "OpSwitch"):
            conditions.append((rest[0], place))
    return {place for value, place in conditions if follows_uniforms_alone(value, definitions)}


@unittest.skipIf(SANITIZED, "it runs none of our code")
class Shaders(unittest.TestCase):
    def test_the_search_finds_one(self):
        shader = """#version 460
            #include "render/shared/opaque.glsl"
            layout(push_constant) uniform block { uint count; };
            layout(location = 0) out float sum;
            void main() { for (uint i = 0; i < %s; i++) sum += 1.0; }"""
        found = [uniform_branches("-fshader-stage=frag", "-", text=shader % end) for end in ("count", "opaque(count)")]
        self.assertEqual([len(places) for places in found], [1, 0])

    def test_ours_have_none(self):
        shaders = [path for path in ROOT.glob("src/**/*")
                   if path.suffix in (".vert", ".tesc", ".tese", ".frag", ".comp")]
        self.assertGreater(len(shaders), 50)
        self.assertEqual(set().union(*map(uniform_branches, shaders)), set(), "pass the uniform through opaque()")


if __name__ == "__main__":
    main()
