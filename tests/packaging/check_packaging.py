"""`make test-packaging`: builds the last commit afresh for `make install`, the .deb and FetchContent."""
import re
import shutil
import tempfile
from pathlib import Path

from support.installed import InstalledChecks, draws_a_model, run, write_consumer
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


if __name__ == "__main__":
    main()
