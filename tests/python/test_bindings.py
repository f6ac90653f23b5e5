"""Holds the Python package and the API reference to the headers."""
import ctypes
import re
import sys
import typing
import unittest

from support.installed import run
from support.package import needs_library, vitrine
from support.program import ROOT, main

API = vitrine._api
SOURCE = "".join(path.read_text() for path in (ROOT / "python/vitrine").glob("*.py") if path.name != "_api.py")


class Bindings(unittest.TestCase):
    def test_what_is_generated_is_up_to_date(self):
        for script, path in (("api_page.py", "docs/api.md"), ("python_bindings.py", "python/vitrine/_api.py")):
            written = run(sys.executable, "-B", ROOT / "scripts" / script)
            self.assertTrue(written.strip() == (ROOT / path).read_text().strip(), f"{path} is stale: run `make api`")

    def test_every_function_that_the_compiler_sees_is_declared_and_described(self):
        code = run("cc", "-E", "-P", "-I", ROOT / "include", ROOT / "include/vitrine/vitrine.h")
        names = set(re.findall(r"\bvitrine_(\w+)\(", code))
        self.assertEqual(names, set(API.FUNCTIONS))
        page = (ROOT / "docs/api.md").read_text()
        self.assertEqual([name for name in names if f"`vitrine_{name}`" not in page], [])

    def test_the_package_calls_every_function(self):
        called = {*re.findall(r'"(\w+)"', SOURCE), *re.findall(r"\.vitrine_(\w+)", SOURCE)}
        called |= {f"{kind}_{verb}" for kind in re.findall(r'__init__\("(\w+)"', SOURCE)
                   for verb in ("create", "destroy")}
        self.assertEqual(set(API.FUNCTIONS) - called, {"material_property"})  # property_describe does the same.

    def test_the_package_can_set_every_field_of_a_descriptor(self):
        fields = {field for name, struct in vars(API).items() if name.endswith("Desc") for field, _ in struct._fields_}
        self.assertEqual({field for field in fields if not re.search(rf'\b{field}[="]', SOURCE)}, {"user", "row_bytes"})

    def test_enumerations_have_all_their_names(self):
        for names, values in ((vitrine.Content, API.CONTENT), (vitrine._content.Topology, API.TOPOLOGY),
                              (vitrine._entities.LightKind, API.LIGHT_KIND), (vitrine._models.Repeat, API.REPEAT),
                              (vitrine._space.Axes, API.AXES), (vitrine._space.Space, API.SPACE),
                              (vitrine._scene.Purpose, API.LOAD_PURPOSE),
                              (vitrine._lists.PropertyList, API.PROPERTY_LIST)):
            self.assertEqual(set(typing.get_args(names)) - {"rgb"}, set(values))

    @needs_library
    def test_the_library_names_its_results_and_contents_alike(self):
        library = vitrine._library.library()
        for name_of, values in ((library.vitrine_result_name, API.RESULT), (library.vitrine_content_name, API.CONTENT)):
            self.assertEqual([name_of(value).decode() for value in values.values()], list(values))
        self.assertRaises(TypeError, vitrine.Scene()._call, "entity_destroy", vitrine.Mesh())

    def test_structs_are_laid_out_as_the_compiler_has_them(self):
        checks = ["#include <vitrine/vitrine.h>"]
        for name, struct in vars(API).items():
            if isinstance(struct, type) and issubclass(struct, ctypes.Structure) and struct.__module__ == API.__name__:
                c_name = "vitrine" + re.sub("([A-Z])", r"_\1", name).lower()
                checks.append(f'_Static_assert(sizeof({c_name}) == {ctypes.sizeof(struct)}, "{name}");')
                checks += [f'_Static_assert(offsetof({c_name}, {field}) == {getattr(struct, field).offset}, "");'
                           for field, _ in struct._fields_]
        self.assertGreater(len(checks), 150)
        run("cc", "-fsyntax-only", "-I", ROOT / "include", "-xc", "-", input="\n".join(checks))


if __name__ == "__main__":
    main()
