"""Point clouds: their formats, and how they are drawn."""
import numpy as np
from support.captures import las, lines, named, pcd, ply
from support.program import ROOT, ProgramTest, main, needs

# Three points that the view shows ten pixels apart, with colours that tell the channels from each other.
PLACES = np.array([(-1.0, 0, 0), (0, 1, 0.5), (1, -1, -0.25)])
COLORS = np.array([(255, 128, 0), (0, 255, 64), (32, 0, 255)])
NORMALS = np.array([(0.6, 0, 0.8), (0, -0.6, 0.8), (0, 0, 1)])
INTENSITIES = np.array([900, 100, 500])
SURVEYED = np.array((665187.25, 5648349.5, 241))
VIEW = ("--preset=fast", "--size=41x41", "--orbit=0,90,1000", "--intrinsics=10000,10000,20.5,20.5")


def linear(levels):
    encoded = np.asarray(levels) / 255
    return np.where(encoded < 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)


def ball(count):
    points = np.random.default_rng(1).normal(size=(count, 3))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


class CloudTest(ProgramTest):
    def write(self, name, content):
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def data(self, kind, name, *words):
        self.vitrine("render", name, "-o", "out.png", f"--aov={kind}=data.npy", *words)
        return np.load(self.folder / "data.npy")

    def at_points(self, kind, name, content):
        data = self.data(kind, self.write(name, content), *VIEW, "--set=load.up=y", "--target=0,0,0")
        return np.array([data[round(20 - 10 * y), round(20 + 10 * x)] for x, y, _ in PLACES])

    def test_colours_in_every_format(self):
        rows = np.hstack([PLACES, COLORS])
        disguised = (COLORS @ [1 << 16, 1 << 8, 1]).astype("u4").view("f4")
        packed = {**named("xyz", PLACES), "pad": np.zeros(3, "u2"), "rgb": disguised}
        files = {
            "plain.xyz": lines(rows), "commas.xyz": lines(rows, ", "),
            "fractions.xyz": lines(rows / (1, 1, 1, 255, 255, 255)),
            "german.xyz": lines(rows, ";").replace(".", ",").replace("\n", "\r\n").encode("utf-16"),
            "normals first.xyz": lines(np.hstack([PLACES, NORMALS, COLORS])),
            "heading.xyz": "//R,G,B,Z,Y,X,Id\n" + lines(np.column_stack([COLORS, PLACES[:, ::-1], INTENSITIES]), ","),
            "scans.pts": "".join("1\n" + lines([row]) for row in np.column_stack([PLACES, -INTENSITIES, COLORS])),
            "2.las": las(PLACES, COLORS * 257, INTENSITIES, 2), "bytes.las": las(PLACES, COLORS, INTENSITIES, 7),
            **{f"{encoding}.pcd": pcd(packed, encoding) for encoding in ("ascii", "binary", "binary_compressed")}}
        for name, content in files.items():
            with self.subTest(name):
                np.testing.assert_allclose(self.at_points("albedo", name, content), linear(COLORS), atol=0.002)

    def test_normals_are_told_from_colours(self):
        columns = named(("x", "y", "z", "normal_x", "normal_y", "normal_z"), np.hstack([PLACES, NORMALS]))
        for name, content in (("m.xyz", lines(np.hstack([PLACES, NORMALS]))), ("m.pcd", pcd(columns, "binary"))):
            np.testing.assert_allclose(self.at_points("normal", name, content), NORMALS, atol=0.001)

    def test_intensity_gives_greys_where_there_is_no_colour(self):
        rows = np.column_stack([PLACES, INTENSITIES])
        columns = named(("x", "y", "z", "intensity"), rows)
        for name, content in (("m.xyz", lines(rows)), ("m.pcd", pcd(columns, "ascii")),
                              ("m.ply", ply({"vertex": columns})), ("m.las", las(PLACES, 0 * COLORS, INTENSITIES, 3))):
            np.testing.assert_allclose(self.at_points("albedo", name, content),
                                       linear(255 * np.array([[0.95] * 3, [0.2] * 3, [0.575] * 3])), atol=0.01)

    def test_surveys_stand_on_z_and_keep_their_millimetres(self):
        places = SURVEYED + PLACES * 0.004
        x, y, z = places.T
        for name, content in (("m.xyz", lines(places)), ("m.pts", "3\n" + lines(places)),
                              ("m.las", las(places, COLORS, INTENSITIES, 6)),
                              ("m.pcd", pcd(named("xyz", places, "f8"), "binary"))):
            bounds = self.json("info", self.write(name, content))["bounds"]
            np.testing.assert_allclose(bounds["min"], (x.min(), z.min(), -y.max()), atol=1e-4, rtol=0, err_msg=name)

    def test_a_list_of_points_is_known_by_its_content_and_skips_gaps(self):
        text = "x,y,z\n" + lines(ball(100), ",") + "nan,nan,nan\n"
        self.assertEqual(self.json("info", self.write("m.csv", text))["points"], 100)

    @needs("draco")
    def test_draco_meshes_and_clouds(self):
        seeds = ROOT / "tests/asset/draco"
        self.assertEqual(self.json("info", seeds / "square.drc")["triangles"], 2)
        content = (seeds / "cloud.drc").read_bytes()
        np.testing.assert_allclose(self.at_points("albedo", "m.drc", content), linear(COLORS), atol=0.002)
        self.assert_refused("m.drc", content[:-9], "broken or cut short")
        self.assert_refused("m.drc", content[:11] + b"\0\0\0\1" + content[15:], "claims more than")

    def assert_refused(self, name, content, cause):
        self.assertRegex(self.vitrine("info", self.write(name, content), status=1).stderr,
                         rf"\Avitrine: {name}: .*{cause}.*\n\Z")

    def test_cut_and_oversized_files_are_refused(self):
        columns, survey = named("xyz", ball(9)), las(PLACES, COLORS, INTENSITIES, 7)
        for encoding in ("ascii", "binary", "binary_compressed"):
            self.assert_refused("m.pcd", pcd(columns, encoding)[:-30], "cut short")
        self.assert_refused("m.pcd", pcd(columns, "binary").replace(b"POINTS 9", b"POINTS 9000000000"), "the limit is")
        self.assert_refused("m.las", survey[:-1], "announces 3 points, and has 2")
        self.assert_refused("m.las", survey[:247] + b"\xff" * 8 + survey[255:], "cut short")
        self.assert_refused("m.laz", survey[:104] + b"\x87" + survey[105:], "is LAZ.*laszip")
        self.assert_refused("m.pts", "4000000000\n" + lines(PLACES), "announces 4000000000 points, and has 3")
        self.assert_refused("m.xyz", "1 2 3\n4 5 6\n7 8", "line 3: .*cut short")
        self.assert_refused("m.xyz", "1 2 3\n4 five 6\n", 'line 2: .*"five"')
        self.assert_refused("m.xyz", "2\nhydrogen\nH 0 0 0\nH 0 0 0.74\n", "holds no points")

    def test_points_are_round_and_as_wide_as_asked(self):
        name = self.write("m.xyz", "0 0 0\n")
        for width, prepass in ((1, "off"), (21, "off"), (21, "on")):
            alpha = self.picture(name, *VIEW, "--target=0,0,0", "--background=transparent", "--set=fxaa=off",
                                 f"--set=point_size_px={width}", f"--set=depth_prepass={prepass}", "--validate")[..., 3]
            self.assertEqual((alpha[20] > 0).sum(), width)
            self.assertAlmostEqual((alpha > 0).sum() / (np.pi / 4 * width ** 2), 1, delta=0.3 if width == 1 else 0.03)

    def test_points_grow_to_close_their_gaps_at_any_scale(self):
        grid = np.stack(np.meshgrid(np.arange(-20, 21), np.arange(-20, 21), [0]), -1).reshape(-1, 3)
        for unit in (0.001, 10):
            view = ("--preset=fast", "--size=320x320", f"--orbit=0,90,{100 * unit}", "--target=0,0,0",
                    "--intrinsics=500,500,160,160")
            name = self.write("m.xyz", lines(grid * unit))
            covered = self.data("depth", name, *view) > 0
            self.assertTrue(covered[60:260, 60:260].all())
            self.assertFalse(covered[:53].any())
        self.assertLess((self.data("depth", name, *view, "--set=point_size_px=2")[60:260, 60:260] > 0).mean(), 0.2)

    def test_height_tints_a_bare_cloud_and_eye_dome_lighting_shades_its_slopes(self):
        name = self.write("m.xyz", lines(ball(20000)))
        view = ("--preset=fast", "--size=128x128", "--orbit=0,90,5", "--target=0,0,0")
        flat, shaded = (self.radiance(name, *view, f"--set=eye_dome={strength}", "--validate") for strength in (0, 1))
        self.assertGreater(flat[24, 64, 0], 4 * flat[104, 64, 0])
        self.assertGreater(flat[104, 64, 2], flat[24, 64, 2])
        share = shaded[..., 1] / np.maximum(flat[..., 1], 1e-6)
        middle, rim = share[58:70, 58:70].mean(), share[58:70, 19:24].mean()
        self.assertGreater(middle, 0.85)
        self.assertLess(rim, 0.75 * middle)


if __name__ == "__main__":
    main()
