"""Holds the Python package and the API reference to the headers."""
import ctypes
import re
import sys
import unittest

from support.installed import run
from support.package import vitrine
from support.program import ROOT, main

API = vitrine._api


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
