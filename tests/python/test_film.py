"""Keyed moves, sequences, video, contact sheets and metadata, through the library."""
import json
import math

import numpy as np
from PIL import Image

from support.decoders import decode, needs_ffmpeg
from support.models import PLAIN, write_cards
from support.package import needs_library, vitrine
from support.program import ProgramTest, main

HEAD = "[scene]\nformat = 1\n[camera film]\n"


def key(time, x, more=""):
    return f"[key film]\ntime = {time}\nposition = {x}, 0, 5\nlook_at = {x}, 0, 0\n{more}\n"


def view_at(scene, time_s):
    scene["time"] = time_s
    return scene.view(100, 100)


def places(scene, *times):
    return [view_at(scene, time_s).world_from_camera[0, 3] for time_s in times]


@needs_library
class Moves(ProgramTest):
    def load(self, text):
        (self.folder / "film.ini").write_text(HEAD + text)
        scene = vitrine.Scene()
        scene.load(self.folder / "film.ini")
        return scene

    def test_a_move_eases_at_its_ends_and_does_not_loop(self):
        np.testing.assert_allclose(places(self.load(key(1, 0) + key(5, 32)), 0, 1, 2, 3, 5, 6, 99),
                                   [0, 0, 5, 16, 32, 32, 32], atol=1e-5)

    def test_without_easing_uneven_keys_keep_a_steady_speed(self):
        scene = self.load(key(0, 0, "ease = false") + key(1, 2) + key(5, 10, "ease = off"))
        np.testing.assert_allclose(places(scene, 0.25, 0.9, 1.1, 4), [0.5, 1.8, 2.2, 8], atol=1e-5)

    def test_a_repeated_key_holds_and_a_cut_jumps(self):
        scene = self.load(key(0, 0) + key(1, 4) + "[key film]\ntime = 3\nleg = cut\n" + key(4, 9))
        np.testing.assert_allclose(places(scene, 1.5, 2.5, 3.99, 4), [4, 4, 4, 9], atol=1e-5)

    def test_a_line_is_straight_where_a_curve_is_not(self):
        corner = "[key film]\ntime = 2\nposition = 4, 4, 5\n"
        heights = [view_at(self.load(key(0, 0, f"leg = {leg}") + key(1, 4) + corner), 0.7).world_from_camera[1, 3]
                   for leg in ("line", "curve")]
        self.assertEqual(heights[0], 0)
        self.assertGreater(abs(heights[1]), 0.1)

    def test_the_target_and_the_lens_are_keyed(self):
        scene = self.load(key(0, 0, "fov = 90") + "[key film]\ntime = 2\nlook_at = 10, 0, 0\n"
                          f"fov = {math.degrees(2 * math.atan(0.25))}\n")
        view = view_at(scene, 1)
        self.assertAlmostEqual(view.intrinsics[1, 1], 100, 3)
        np.testing.assert_allclose(view.world_from_camera[:3, 2], np.array((-1, 0, 1)) / 2 ** 0.5, atol=1e-5)

    def test_keys_come_in_any_order_and_survive_saving(self):
        scene = vitrine.Scene()
        camera = scene.add_entity(name="a ; camera")
        scene.set_camera(camera)
        for time_s, x in ((2, 7), (0, 0), (1, 1), (2, 3)):
            vitrine.add_key(scene, camera, time_s, (x, 0, 5), (0, 0, 0), vertical_fov_rad=0.5 + x / 10, leg="line")
        self.assertEqual([(k.time_s, k.position_m[0]) for k in vitrine.keys(scene, camera)], [(0, 0), (1, 1), (2, 3)])
        scene.save(self.folder / "saved.ini")
        again = vitrine.Scene()
        again.load(self.folder / "saved.ini")
        for field in ("world_from_camera", "intrinsics"):
            np.testing.assert_array_equal(getattr(view_at(again, 1.3), field), getattr(view_at(scene, 1.3), field))
        vitrine.clear_keys(scene, camera)
        self.assertEqual((vitrine.keys(scene, camera), places(scene, 1.3)), ([], [0]))
        self.assertRaises(vitrine.VitrineError, vitrine.add_key, scene, camera, math.nan, (0, 0, 0), (0, 0, 1))

    def test_mistakes_name_their_line(self):
        for text, cause in ((key(1, 0) + key(1, 2), ":10: time must be later"),
                            ("[key film]\ntime = 0\n", ":4: .*'position'"),
                            ("path = 0,0,0, 1,1,1\n" + key(0, 0), "closed path already"),
                            (key(0, 0).replace("film", "flim"), ":4: .*flim")):
            self.assertRaisesRegex(vitrine.VitrineError, cause, self.load, text)


@needs_library
class Outputs(ProgramTest):
    def test_a_turntable_and_its_metadata_are_the_programs(self):
        model = write_cards(self.folder / "cards.gltf", names=('a "wall"\x07', "pané"))
        self.vitrine("render", model, *PLAIN, "--turntable", "--frames=3", "--time=0.5", "--aov=id={frame}.npy",
                     "--metadata={frame}.json")
        scene = vitrine.Scene({"time": 0.5})
        scene.load(model)
        found = [vitrine.metadata(scene, 40, 30, source=model, frame=frame)
                 for frame in vitrine.frames(scene, 3, turntable=True)]
        self.assertEqual(found, [json.loads((self.folder / f"{frame:04}.json").read_text()) for frame in range(3)])
        backs = [np.array(each["camera"]["world_from_camera"])[:3, 2] for each in found]
        np.testing.assert_allclose([math.degrees(math.atan2(x, z)) for x, _, z in backs], [30, 150, -90], atol=1e-3)
        self.assertEqual([scene[name] for name in ("time", "camera.turn", "camera.turn_rate")], ["0.5", "0", "0"])

    @needs_ffmpeg
    def test_a_video_appears_only_when_it_is_whole(self):
        path = self.folder / "new/a.mp4"
        vitrine.Video.check()
        self.assertEqual([vitrine.Video.takes(name) for name in ("a.MP4", "a.png")], [True, False])
        clear = np.zeros((16, 16, 4), np.uint8)
        with vitrine.Video(path, 16, 16, transparent=True) as video:
            video.write(clear)
            video.write(np.full_like(clear, (0, 0, 0, 255)))
            self.assertRaisesRegex(vitrine.VitrineError, "8x16 pixels", video.write, clear[:, :8])
            self.assertEqual([str(file) for file in path.parent.iterdir()], [video.partial_path()])
        np.testing.assert_allclose(decode(path, "gray", np.uint8).reshape(2, -1).mean(1), [255, 0], atol=3)
        self.assertFalse(clear.any())
        whole = path.read_bytes()
        with self.assertRaises(KeyError), vitrine.Video(path, 16, 16) as video:
            video.write(clear)
            raise KeyError
        self.assertEqual((path.read_bytes(), list(path.parent.iterdir())), (whole, [path]))

    def test_a_contact_sheet(self):
        cells = [np.full((2, 3, 4), 50 * i, np.uint8) for i in (1, 2, 3)]
        vitrine.save_contact_sheet(self.folder / "s.png", cells)
        with Image.open(self.folder / "s.png") as sheet:
            np.testing.assert_array_equal(np.asarray(sheet)[..., 0], np.kron([[50, 100], [150, 150]], np.ones((2, 3))))
        self.assertRaises(vitrine.VitrineError, vitrine.save_contact_sheet, "s.png", [cells[0], cells[1][:1]])
        self.assertRaises(vitrine.VitrineError, vitrine.check_output, self.folder / "s.png/below.png")


if __name__ == "__main__":
    main()
