"""Checks of an installed tree, from outside the checkout."""
import configparser
import gzip
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from PIL import Image

from support import foreign
from support.models import write_cards
from support.program import ROOT, needs


def run(*words, **options):
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True, **options)
    assert done.returncode == 0, f"{words}:\n{done.stdout[-3000:]}{done.stderr[-3000:]}"
    return done.stdout


def without_optional_libraries(folder):
    """The command and environment that configure folder/build as if only the required libraries were installed."""
    (folder / "pkgconfig").mkdir()
    for place in reversed(run("pkg-config", "--variable=pc_path", "pkg-config").strip().split(":")):
        for file in Path(place).glob("*.pc"):
            if file.stem not in ("draco", "OpenEXR", "imgui", "sdl2", "cmocka"):
                shutil.copy(file, folder / "pkgconfig")
    words = ["cmake", "-S", ROOT, "-B", folder / "build", "-G", "Ninja", "-DVITRINE_WERROR=ON",
             "-DCMAKE_IGNORE_PATH=/usr/include;/usr/local/include;/usr/include/opencascade"]
    return words, {**os.environ, "PKG_CONFIG_LIBDIR": str(folder / "pkgconfig"), "PKG_CONFIG_PATH": ""}


def write_consumer(folder, find_vitrine):
    """A C project with the file-to-PNG example, as the programs `shared` and `static`."""
    shutil.copy(ROOT / "examples/file_to_png.c", folder)
    (folder / "CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.20)
project(consumer C)
{find_vitrine}
add_executable(shared file_to_png.c)
target_link_libraries(shared PRIVATE vitrine::vitrine)
add_executable(static file_to_png.c)
target_link_libraries(static PRIVATE vitrine::static)
""")


def draws_a_model(folder, *words, **options):
    write_cards(folder / "a model.gltf")
    run(*words, cwd=folder, **options)
    with Image.open(folder / "out") if (folder / "out").exists() else Image.open(folder / "out.png") as image:
        red, green, *_ = image.getpixel((image.width // 2, image.height * 2 // 5))
        assert red > green + 40, f"the wall is not red: {red}, {green}"
        return image.size


def runs_as_far_as_loading(program, **options):
    done = subprocess.run([program, "no such.glb", "out.png"], capture_output=True, text=True, **options)
    assert done.returncode == 1 and "no such.glb" in done.stderr, done.stderr


class InstalledChecks:
    """For a ProgramTest whose class has a `prefix`."""

    def library(self, name):
        return next(self.prefix.rglob(name))

    def test_libraries_show_the_listed_symbols_and_no_others(self):
        listed = (ROOT / "tests/api/symbols.txt").read_text().split()
        declared = re.findall(r"VITRINE_API [^;(]*?(vitrine_\w+)\(",
                              "".join(path.read_text() for path in (self.prefix / "include/vitrine").iterdir()))
        for flag, name in (("--dynamic", "libvitrine.so"), ("--extern-only", "libvitrine.a")):
            shown = re.findall(r"^\w+ \w (\S+)", run("nm", flag, "--defined-only", self.library(name)), re.MULTILINE)
            self.assertCountEqual(shown, declared, name)
        self.assertCountEqual(declared, listed, "`make symbols` adds new names; none may ever leave")

    def test_pkg_config(self):
        environment = {**os.environ, "PKG_CONFIG_PATH": str(self.library("vitrine.pc").parent),
                       "LD_LIBRARY_PATH": str(self.library("libvitrine.so").parent)}
        shared, static = (run("pkg-config", "--cflags", "--libs", *more, "vitrine", env=environment)
                          for more in ([], ["--static"]))
        for name, flags in (("shared", shared), ("static", static.replace("-lvitrine", "-l:libvitrine.a"))):
            run("cc", "-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Werror", ROOT / "examples/file_to_png.c", "-o",
                self.folder / name, *flags.split())
        runs_as_far_as_loading(self.folder / "static")
        self.assertEqual(draws_a_model(self.folder, "./shared", "a model.gltf", "out.png", env=environment), (512, 512))

    def test_cmake_package(self):
        write_consumer(self.folder, "find_package(vitrine 0.1 REQUIRED)")
        run("cmake", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={self.prefix}", ".", cwd=self.folder)
        run("ninja", cwd=self.folder)
        for program in ("shared", "static"):
            runs_as_far_as_loading(self.folder / program)

    def test_python_finds_its_library(self):
        environment = {"PYTHONPATH": str(self.library("dist-packages")), "PYTHONDONTWRITEBYTECODE": "1"}
        said = run(sys.executable, "-c", "import vitrine; print('vitrine', vitrine.version())", env=environment,
                   cwd=self.folder)
        self.assertEqual(said, run(self.prefix / "bin/vitrine", "--version"))

    def test_the_man_page_has_every_option(self):
        page = gzip.decompress(self.library("vitrine.1.gz").read_bytes()).decode().replace("\\-", "-")
        options = re.findall(r"^  (--\S+)", run(self.prefix / "bin/vitrine", "render", "--help"), re.MULTILINE)
        self.assertIn("--shard", options)
        self.assertEqual([option for option in options if f"{option}\\fR" not in page], [])

    def test_completion(self):
        here = self.folder / "typed"
        (here / "parts").mkdir(parents=True)
        for name in ("a b.STL", "notes.txt", "room.ini", "sky.hdr"):
            (here / name).touch()
        inputs = f"{here}/a b.STL {here}/parts {here}/room.ini"
        script = 'source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); ' \
                 '_vitrine "$1" "${@: -1}" "${@: -2:1}"; printf "%s\\n" "${COMPREPLY[@]}" | sort | paste -sd " "'
        for typed, offered in (("re", "render"), ("render a.glb --sk", "--skip-existing"), ("info --sk", ""),
                               ("view --preset b", "balanced best"), ("render --set camera.orb", "camera.orbit="),
                               (f"view {here}/", inputs), (f"render --turntable {here}/", inputs),
                               (f"render --env {here}/", f"{here}/parts {here}/sky.hdr"),
                               (f"render --report {here}/", ""), (f"render -o {here}/", "")):
            self.assertEqual(run("bash", "-c", script, "bash", self.library("completions/vitrine"),
                                 self.prefix / "bin/vitrine", *typed.split()).strip(), offered)

    @needs("assimp")
    def test_the_program_and_the_library_find_the_helper(self):
        (self.folder / "m.off").write_text(foreign.OFF)
        environment = {"PYTHONPATH": str(self.library("dist-packages")), "PYTHONDONTWRITEBYTECODE": "1"}
        run(self.prefix / "bin/vitrine", "info", "m.off", env=environment, cwd=self.folder)
        run(sys.executable, "-c", "import vitrine; vitrine.Scene().load('m.off')", env=environment, cwd=self.folder)

    def test_the_media_types_that_desktops_lack_are_registered(self):
        (self.folder / "mime/packages").mkdir(parents=True)
        shutil.copy(self.library("mime/packages/vitrine.xml"), self.folder / "mime/packages")
        run("update-mime-database", self.folder / "mime")
        globs = (self.folder / "mime/globs").read_text().split()
        self.assertLessEqual({"application/vnd.ply:*.ply", "model/step:*.stp", "model/vnd.collada+xml:*.dae"},
                             set(globs))
        self.assertNotIn("model/stl:*.stl", globs)

    def test_thumbnailer(self):
        entry = configparser.ConfigParser(interpolation=None)
        entry.read(self.library("vitrine.thumbnailer"))
        media_types = entry["Thumbnailer Entry"]["MimeType"].split(";")
        self.assertLessEqual({"model/gltf-binary", "model/gltf+json", "model/obj", "model/stl", "model/x.stl-ascii",
                              "model/x.stl-binary", "application/vnd.ply"}, set(media_types))
        self.assertNotIn("image/png", media_types)
        filled = {"%i": "a model.gltf", "%o": "out", "%s": "64"}
        words = [filled.get(word, word) for word in entry["Thumbnailer Entry"]["Exec"].split()]
        environment = {**os.environ, "PATH": f"{self.prefix}/bin:{os.environ['PATH']}"}
        self.assertEqual(draws_a_model(self.folder, *words, env=environment), (64, 64))
