"""`make test-packaging`: builds the last commit afresh for `make install`, the .deb and FetchContent, and
the checkout without its optional libraries."""
import json
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from support.gltf import SQUARE, Gltf
from support.installed import InstalledChecks, draws_a_model, run, without_optional_libraries, write_consumer
from support.program import ROOT, ProgramTest, main

WORK = tempfile.TemporaryDirectory()
PRODUCTS = Path(WORK.name)


def setUpModule():
    checkout = PRODUCTS / "checkout"
    run("git", "clone", "-q", ROOT, checkout)
    run("make", "install", "deb", f"PREFIX={PRODUCTS}/prefix", "CMAKE_FLAGS=-DVITRINE_TESTS=OFF -DVITRINE_WERROR=ON",
        cwd=checkout)
    next(checkout.glob("build/vitrine_*.deb")).rename(PRODUCTS / "vitrine.deb")
    run("dpkg-deb", "--extract", PRODUCTS / "vitrine.deb", PRODUCTS / "root")
    run("dpkg-deb", "--extract", next(checkout.glob("build/vitrine-import_*.deb")), PRODUCTS / "root")
    shutil.rmtree(checkout)


def tearDownModule():
    WORK.cleanup()


class MakeInstall(InstalledChecks, ProgramTest):
    prefix = PRODUCTS / "prefix"


class Deb(InstalledChecks, ProgramTest):
    prefix = PRODUCTS / "root/usr"

    def test_it_depends_on_every_library_that_it_loads_and_on_a_driver(self):
        field = run("dpkg-deb", "--field", PRODUCTS / "vitrine.deb", "Depends")
        depends = set(re.findall(r"(?:^|[,|] )([\w.+-]+)", field))
        dynamic = run("readelf", "-d", self.prefix / "bin/vitrine", self.library("libvitrine.so"))
        for needed in set(re.findall(r"NEEDED.*\[(.*)\]", dynamic)):
            owners = set(re.findall(r"^([\w.+-]+):", run("dpkg-query", "--search", f"*/{needed}"), re.MULTILINE))
            self.assertTrue(owners & depends, needed)
        self.assertLess({"mesa-vulkan-drivers", "libvulkan1"}, depends)
        self.assertNotRegex(field, "assimp|occt")
        self.assertIn("Inst vitrine", run("apt-get", "install", "--simulate", PRODUCTS / "vitrine.deb"))
        self.assertTrue((self.prefix / "lib/python3/dist-packages/vitrine/py.typed").exists())


class FetchContent(ProgramTest):
    def test_from_a_git_url(self):
        commit = run("git", "-C", ROOT, "rev-parse", "HEAD").strip()
        write_consumer(self.folder, f"include(FetchContent)\nFetchContent_Declare(vitrine GIT_TAG {commit} "
                                    f"GIT_REPOSITORY {ROOT.as_uri()})\nFetchContent_MakeAvailable(vitrine)")
        run("cmake", "-G", "Ninja", "-B", "build", cwd=self.folder)
        run("cmake", "--build", "build", cwd=self.folder)
        draws_a_model(self.folder, "build/shared", "a model.gltf", "out.png")
        (self.folder / "out.png").unlink()
        shutil.rmtree(self.folder / "build/_deps")
        draws_a_model(self.folder, "build/static", "a model.gltf", "out.png")


class WithoutOptionalLibraries(ProgramTest):
    def test_it_draws_and_explains_what_it_lacks(self):
        words, environment = without_optional_libraries(self.folder)
        run(*words, env=environment)
        run("cmake", "--build", self.folder / "build", env=environment)
        program = self.folder / "build/vitrine"
        self.assertNotRegex(run("readelf", "-d", program), "draco|OpenEXR|imgui")
        draws_a_model(self.folder, program, "render", "a model.gltf", "--preset=fast", "-o", "out.png")

        for name, has_fallback in (("packed", False), ("both", True)):
            model = Gltf()
            packed = {"bufferView": model.view(b"DRACO"), "attributes": {"POSITION": 0}}
            positions = SQUARE if has_fallback else model.add("accessors", count=4, type="VEC3", componentType=5126)
            model.node(model.mesh({"POSITION": positions}, extensions={"KHR_draco_mesh_compression": packed}))
            (self.folder / f"{name}.glb").write_bytes(model.bytes())
        self.assertEqual(json.loads(run(program, "info", "both.glb", "--json", cwd=self.folder))["triangles"], 2)

        (self.folder / "sky.exr").write_bytes(b"\x76\x2f\x31\x01\2\0\0\0")
        for command, cause in (("info packed.glb", "compressed with Draco"),
                               ("render both.glb -o a.exr", "without OpenEXR"),
                               ("render both.glb --env sky.exr -o a.png", "without OpenEXR"),
                               ("view", "no viewer")):
            done = subprocess.run([program, *command.split()], cwd=self.folder, capture_output=True, text=True)
            self.assertIn(done.returncode, (1, 2), command)
            self.assertIn(cause, done.stderr)


if __name__ == "__main__":
    main()
