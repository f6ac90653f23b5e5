"""What a scene file and the command line decide together: the view, the exposure, and which animations play."""
import numpy as np

from support.models import FACING, PLAIN, write_cards
from support.program import ProgramTest, main

HEAD = "[scene]\nformat = 1\n"
BALL = HEAD + "[shape ball]\nkind = sphere\n[material white]\n{}\n[entity ball]\nshape = ball\nmaterial = white\n"


class ViewTest(ProgramTest):
    def setUp(self):
        super().setUp()
        write_cards(self.folder / "cards.gltf")

    def scene(self, text):
        (self.folder / "scene.ini").write_text(text)
        return "scene.ini"

    def ids(self, *words):
        self.vitrine("render", *PLAIN, *words, "--aov", "id=id.npy")
        return np.load(self.folder / "id.npy")

    def assert_uncropped(self, ids, count):
        self.assertEqual(len(np.unique(ids)), count + 1)
        self.assertFalse(ids[[0, -1]].any() or ids[:, [0, -1]].any())

    def test_the_default_view_holds_the_whole_animation_and_stands_still(self):
        first, last = (self.ids("cards.gltf", "--size", "160x120", "--time", time) for time in (0, 2))
        self.assert_uncropped(first, 2)
        self.assert_uncropped(last, 2)
        wall = np.bincount(last[last > 0]).argmax()
        self.assertTrue((last[first == wall] == wall).all())

    def test_the_default_distance_allows_for_a_target_and_a_principal_point(self):
        for words in (("--target", "0,1,0"), ("--target", "-2,0,0"), ("--intrinsics", "160,160,40,60")):
            self.assert_uncropped(self.ids("cards.gltf", "--size", "160x120", "--animation", "none", *words), 2)

    def test_the_command_line_wins_over_a_files_view(self):
        model = HEAD + "[model a]\nfile = cards.gltf\n[camera front]\nposition = 0, 0, 6\n"
        words = ("--camera", "front", "--fov", 30)
        expected = self.ids(self.scene(model), *words)
        rival = "[settings]\ncamera.orbit = 70, 60, 9\ncamera.target = 1, 1, 1\ncamera.intrinsics = 9, 9, 20, 15\n"
        np.testing.assert_array_equal(self.ids(self.scene(model + rival), *words), expected)
        self.vitrine("render", "cards.gltf", "--intrinsics", "0,0,1,1", "-o", "a.png", status=2)

    def test_each_model_plays_its_own_animation(self):
        scene = self.scene(HEAD + "".join(
            f"[model m{y}]\nfile = cards.gltf\nposition = 0, {y}, 0\n{key}\n"
            for y, key in ((-0.5, ""), (0, "animation = none"), (0.5, "animation = 0"))))

        def moved(*words):
            """For each pane from the top: at its depth, 0.5 m is 10 pixels."""
            self.vitrine("render", *PLAIN, *FACING, scene, *words, "--time", 1 / 3, "--aov", "depth=d.npy")
            return (np.load(self.folder / "d.npy")[5::10, 30] == 2).tolist()

        self.assertEqual(moved(), [True, False, True])
        self.assertEqual(moved("--animation", 1), [True, True, True])
        self.assertEqual(moved("--animation", "none"), [False, False, False])
        wrong = self.scene(HEAD + "[model a]\nanimation = 1\nfile = cards.gltf\n")
        self.assertRegex(self.vitrine("info", wrong, status=1).stderr, r"4\b.*no animation '1' among the model's 1")

    def test_exposure_scales_unlit_colours_but_the_lights_do_not(self):
        scene = self.scene(BALL.format("unlit = 1") + "[light sun]\nkind = sun\nintensity = 100000\n")
        for words, expected in (((), 1), (("--exposure", 4), 4), (("--set", "exposure.compensation=-1"), 0.5)):
            self.assertAlmostEqual(self.radiance(*PLAIN, scene, *words)[15, 20, 0], expected, 2)

    def test_one_bright_lamp_is_not_blown_out(self):
        scene = self.scene(BALL.format("metallic = 0\nroughness = 1") +
                           "[light lamp]\nposition = 0, 0, 100\nintensity = 1e7\n")
        self.assertAlmostEqual(self.radiance(*PLAIN, *FACING, scene, "--env", "none")[15, 20, 0], 1.25, delta=0.1)

    def test_the_studio_fills_the_shadows_of_a_real_sun(self):
        ball = BALL.format("metallic = 0\nroughness = 1")
        alone = self.radiance(*PLAIN, *FACING, self.scene(ball))[15, 20, 0]
        backlit = self.scene(ball + "[light sun]\nkind = sun\nrotation = 0, 180, 0\nintensity = 100000\n")
        self.assertAlmostEqual(self.radiance(*PLAIN, *FACING, backlit)[15, 20, 0] / alone, 0.3, 2)
        self.assertLess(self.radiance(*PLAIN, *FACING, backlit, "--exposure", 1e-4)[15, 20, 0], 0.001)

    def test_a_spot_that_points_away_does_not_darken_the_picture(self):
        ball = BALL.format("metallic = 0")
        expected = self.radiance(*PLAIN, self.scene(ball))
        spot = "[light spot]\nkind = spot\nposition = 0, 0, -5\nintensity = 50000\n"
        np.testing.assert_allclose(self.radiance(*PLAIN, self.scene(ball + spot)), expected, atol=0.002)


if __name__ == "__main__":
    main()
