"""Drives the real window under Xvfb, with validation on."""
import base64
import json
import os
import shlex
import struct
import subprocess
import time

import numpy as np
from PIL import Image, ImageGrab
from support.program import VITRINE, ProgramTest, main, needs

WIDTH, HEIGHT = 640, 400
PATIENCE_S = 60  # Only a bound on waiting: no test is about speed.
RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
BACKGROUND = (32, 48, 64)


def card(front):
    """A square in z = 0 whose front has the given unlit colour, and whose back is blue."""
    data = struct.pack("<12f12H", -1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0, 0, 1, 2, 0, 2, 3, 0, 2, 1, 0, 3, 2)
    return json.dumps({
        "asset": {"version": "2.0"},
        "extensionsUsed": ["KHR_materials_unlit"],
        "buffers": [{"byteLength": len(data), "uri": "data:;base64," + base64.b64encode(data).decode()}],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"}] + [
            {"bufferView": 0, "byteOffset": at, "componentType": 5123, "count": 6, "type": "SCALAR"}
            for at in (48, 60)],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [level / 255 for level in color] + [1]},
                       "extensions": {"KHR_materials_unlit": {}}} for color in (front, BLUE)],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1 + side, "material": side}
                                   for side in (0, 1)]}],
        "nodes": [{"mesh": 0}],
        "scenes": [{"nodes": [0]}],
    })


@needs("viewer")
class WindowTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0",
                                   f"{WIDTH}x{HEIGHT}x24"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        cls.addClassCleanup(server.communicate)
        cls.addClassCleanup(server.terminate)
        cls.display = ":" + server.stdout.readline().decode().strip()
        cls.environment = {**os.environ, "DISPLAY": cls.display, "SDL_VIDEODRIVER": "x11", "GDK_SCALE": "1"}

    def start(self, *words):
        self.out, self.err = self.folder / "stdout", self.folder / "stderr"
        with self.out.open("w") as out, self.err.open("w") as err:
            self.program = subprocess.Popen(words, cwd=self.folder, env=self.environment, stdout=out, stderr=err)
        self.addCleanup(self.program.wait)
        self.addCleanup(self.program.kill)

    def view(self, *words):
        self.start(VITRINE, "view", *words, "--validate", "--size", f"{WIDTH}x{HEIGHT}", "--preset", "fast",
                   "--samples", "2", "--env", "none", "--tonemap", "linear", "--background", "#203040")
        self.x("mousemove", 500, 200)

    def x(self, *words):
        return subprocess.run(["xdotool", *map(str, words)], env=self.environment, capture_output=True,
                              text=True).stdout.strip()

    def screen(self):
        return np.asarray(ImageGrab.grab(xdisplay=self.display)).astype(int)

    def until(self, condition, what):
        deadline = time.monotonic() + PATIENCE_S
        while not condition():
            self.assertIsNone(self.program.poll(), self.err.read_text())
            self.assertLess(time.monotonic(), deadline, f"never saw {what}")
            time.sleep(0.05)

    def until_pixel(self, x, y, color):
        self.until(lambda: np.abs(self.screen()[y, x] - color).max() <= 2, f"{color} at {x}, {y}")

    def until_middle(self, color):
        self.until_pixel(WIDTH // 2 + 40, HEIGHT // 2, color)

    def quit(self, messages=0):
        self.x("key", "ctrl+q")
        self.assertEqual(self.program.wait(PATIENCE_S), 0, self.err.read_text())
        self.assertEqual(self.err.read_text().count("vitrine:"), messages, self.err.read_text())

    def copied_command(self):
        before = self.out.read_text().count("\n")
        self.x("key", "c")
        self.until(lambda: self.out.read_text().count("\n") > before, "the command")
        return shlex.split(self.out.read_text().splitlines()[-1])

    def test_views_become_the_keys_of_a_film(self):
        (self.folder / "card.gltf").write_text(card(RED))
        self.view("card.gltf", "--orbit", "0,90,8")
        self.until_middle(RED)
        self.x("key", "n")
        self.x("mousemove", 630, 60, "mousedown", 1, "mousemove", 500, 70, "mousemove", 350, 90, "mouseup", 1)
        self.until_middle(BLUE)
        self.x("key", "n", "ctrl+s")
        self.until((self.folder / "card-1.ini").exists, "the scene file")
        for time_s, color in ((0, RED), (2, BLUE), (4, BLUE)):
            picture = self.picture("card-1.ini", "--camera", "film", "--time", time_s, "--size", 33)
            np.testing.assert_allclose(picture[16, 16, :3], color, atol=2)

    def test_dragging_keys_the_panel_and_the_copied_command(self):
        name = "it's a $(card).gltf"
        (self.folder / name).write_text(card(RED))
        self.view(name, "--orbit", "0,90,8")
        self.until_middle(RED)
        self.assertTrue(self.x("search", "--name", r"card\)\.gltf - Vitrine"))

        self.x("mousemove", 630, 60, "mousedown", 1, "mousemove", 500, 70, "mousemove", 350, 90, "mouseup", 1)
        self.until_middle(BLUE)
        self.x("click", 4, "click", 4)
        self.x("mousemove", 260, 54, "click", 1)  # The panel's "Copy as command".
        self.until(lambda: self.out.read_text().endswith("\n"), "the command")
        self.assertIn(name, shlex.split(self.out.read_text()))

        self.x("mousemove", 500, 200, "key", "Tab")
        self.until_pixel(20, 200, BACKGROUND)
        command = self.copied_command()
        self.vitrine(*command[1:])
        expected = np.asarray(Image.open(self.folder / command[-1]).convert("RGB")).astype(int)
        self.until(lambda: np.abs(self.screen() - expected).max() <= 1, "the picture that the command gives")

        self.x("key", "h")
        self.until(lambda: self.screen()[HEIGHT // 2, WIDTH // 2, 2] < 128, "the help")
        self.x("key", "h", "key", "p")
        self.until((self.folder / "it's a $(card)-2.png").exists, "the screenshot")
        self.x("key", "r")
        self.until_middle(RED)
        self.x("keydown", "s")
        self.until_pixel(WIDTH // 2 + 70, HEIGHT // 2, BACKGROUND)
        self.x("keyup", "s")
        self.quit()

    @needs("embree")
    def test_at_rest_it_traces_paths_and_still_listens(self):
        (self.folder / "a.gltf").write_text(card(RED))
        self.view("a.gltf", "--orbit", "20,70,5", "--set", "view.panel=off", "--set", "renderer=path")
        self.until_middle(RED)
        command = self.copied_command()
        self.vitrine(*command[1:])
        expected = np.asarray(Image.open(self.folder / command[-1]).convert("RGB")).astype(int)
        self.until(lambda: np.abs(self.screen() - expected).max() <= 1, "the traced picture")
        self.x("mousemove", 630, 60, "mousedown", 1, "mousemove", 500, 70, "mousemove", 350, 90, "mouseup", 1)
        self.until_middle(BLUE)
        self.quit()

    def test_reloading_stepping_and_resizing(self):
        model = self.folder / "a.gltf"
        model.write_text(card(RED))
        (self.folder / "b.gltf").write_text(card((255, 255, 0)))
        self.view(model, "--set", "view.panel=off", "--set", "view.srgb_surface=on", "--set", "view.vsync=off")
        self.until_middle(RED)
        self.until_pixel(5, 5, BACKGROUND)
        model.write_text(card(GREEN))
        self.until_middle(GREEN)
        model.write_text(card(RED)[:200])
        self.until(lambda: "cut short" in self.err.read_text(), "the error")
        self.until(lambda: (self.screen()[-60:, :, 0] > 200).any(), "the error in the window")
        self.until_middle(GREEN)
        self.x("key", "Right")
        self.until_middle((255, 255, 0))

        window = self.x("search", "--name", "b.gltf - Vitrine")
        for step in range(40):
            self.x("windowsize", window, 1 + step * 97 % WIDTH, 1 + step * 61 % HEIGHT)
        self.x("windowunmap", "--sync", window, "windowmap", "--sync", window, "windowfocus", window)
        self.x("windowsize", window, 200, 200, "windowmove", window, 0, 0, "mousemove", 50, 50)
        self.until_pixel(100, 100, (255, 255, 0))
        self.until_pixel(5, 5, BACKGROUND)
        self.quit(messages=1)

    def test_a_file_that_does_not_open_ends_it(self):
        self.view("missing.glb")
        self.assertEqual(self.program.wait(PATIENCE_S), 1)
        self.assertIn("missing.glb", self.err.read_text())

    def test_without_a_display_it_suggests_render(self):
        bare = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
        self.assertIn("vitrine render", self.vitrine("view", status=1, env=bare).stderr)

    def test_the_board_game_example(self):
        self.start(VITRINE.parent / "example_board_game")
        self.until(lambda: self.screen()[240, 240, 0] > self.screen()[240, 240, 2] + 20, "the board")
        for x, y in [(110, 110), (240, 110), (240, 240), (110, 240), (370, 370)]:
            self.x("mousemove", x, y, "click", 1)
        self.until(lambda: self.screen()[370, 370, 0] > 2 * self.screen()[370, 370, 1], "a cross")
        self.program.terminate()
        self.assertEqual(self.program.wait(PATIENCE_S), 0, self.err.read_text())
        self.assertEqual(self.out.read_text(), "Crosses win\n")


if __name__ == "__main__":
    main()
