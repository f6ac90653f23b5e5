"""The checkout's Python package, on the library that is being tested."""
import os
import sys
import unittest

from support.program import ROOT, SANITIZED, VITRINE

os.environ["VITRINE_LIBRARY"] = str(VITRINE.parent / "libvitrine.so")
sys.path.insert(0, str(ROOT / "python"))
import vitrine  # noqa: E402, F401

needs_library = unittest.skipIf(SANITIZED, "Python cannot load a sanitized library")
