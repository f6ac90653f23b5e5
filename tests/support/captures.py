"""Writing Gaussian splats and point clouds in each format."""
import gzip
import struct
from dataclasses import dataclass

import numpy as np
from support.gltf import Gltf

CONSTANT_HARMONIC = 0.28209479177387814


def zstd(data):
    """A frame of one raw block."""
    return b"\x28\xb5\x2f\xfd\xa0" + struct.pack("<I", len(data)) + (len(data) << 3 | 1).to_bytes(3, "little") + data


def ply(elements, encoding="binary_little_endian", comment="made for a test"):
    """`elements` maps names to their columns, which are arrays by name."""
    types = {"f4": "float", "f8": "double", "u4": "uint", "u1": "uchar"}
    header, body = f"ply\nformat {encoding} 1.0\ncomment {comment}\n", b""
    for name, columns in elements.items():
        order = ">" if "big" in encoding else "<"
        rows = np.rec.fromarrays(columns.values(), [(k, order + v.dtype.str[1:]) for k, v in columns.items()])
        header += f"element {name} {len(rows)}\n"
        header += "".join(f"property {types[v.dtype.str[1:]]} {k}\n" for k, v in columns.items())
        body += lines(rows.tolist()).encode() if encoding == "ascii" else rows.tobytes()
    return (header + "end_header\n").encode() + body


def lines(rows, separator=" "):
    return "".join(separator.join(f"{value:.12g}" for value in row) + "\n" for row in rows)


def named(names, values, kind="f4"):
    return dict(zip(names, np.asarray(values).astype(kind).T))


def numbered(stem, values, kind="f4"):
    return named((f"{stem}{i}" for i in range(values.shape[1])), values, kind)


def levels(values, most=255):
    return np.rint(np.clip(values, 0, 1) * most).astype("u4")


def smallest_three(quaternions):
    """Which component is the largest, and the others, from -1 to 1, once that one is positive."""
    largest = np.abs(quaternions).argmax(1)
    rest = [np.delete(q * np.sign(q[i]), i) * np.sqrt(2) for q, i in zip(quaternions, largest)]
    return largest.astype("u4"), np.array(rest)


@dataclass
class Splats:
    """Arrays with a row for each splat. Rotations are x, y, z, w; harmonics are by coefficient and then channel."""
    positions: np.ndarray
    scales: np.ndarray
    rotations: np.ndarray
    colors: np.ndarray
    opacities: np.ndarray
    harmonics: np.ndarray

    @classmethod
    def random(cls, count, degree=0, seed=1, size=0.1):
        random = np.random.default_rng(seed)
        rotations = random.normal(size=(count, 4))
        return cls(random.uniform(-1, 1, (count, 3)), size * random.uniform(0.3, 2, (count, 3)),
                   rotations / np.linalg.norm(rotations, axis=1, keepdims=True), random.uniform(0.1, 0.9, (count, 3)),
                   random.uniform(0.2, 0.95, count), random.uniform(-0.25, 0.25, (count, degree * (degree + 2), 3)))

    @property
    def constants(self):
        return (self.colors - 0.5) / CONSTANT_HARMONIC

    @property
    def by_channel(self):
        return self.harmonics.transpose(0, 2, 1).reshape(len(self.positions), -1)

    def ply(self, *words):
        return ply({"vertex": {**named("xyz", self.positions), **numbered("f_dc_", self.constants),
                               **numbered("f_rest_", self.by_channel),
                               "opacity": np.log(self.opacities / (1 - self.opacities)).astype("f4"),
                               **numbered("scale_", np.log(self.scales)),
                               **numbered("rot_", np.roll(self.rotations, 1, 1))}}, *words)

    def compressed_ply(self):
        chunk, shares = {}, []
        for names, values in (("xyz", self.positions), (["scale_" + a for a in "xyz"], np.log(self.scales)),
                              ("rgb", self.colors)):
            low, high = (f.reduceat(values, range(0, len(values), 256)) for f in (np.minimum, np.maximum))
            chunk |= named(("min_" + n for n in names), low) | named(("max_" + n for n in names), high)
            which = np.arange(len(values)) // 256
            shares.append((values - low[which]) / (high - low)[which])
        largest, rest = smallest_three(np.roll(self.rotations, 1, 1))
        words = [levels(shares[0], [2047, 1023, 2047]) @ [1 << 21, 1 << 11, 1],
                 levels(rest / 2 + 0.5, 1023) @ [1 << 20, 1 << 10, 1] + (largest << 30),
                 levels(shares[1], [2047, 1023, 2047]) @ [1 << 21, 1 << 11, 1],
                 levels(shares[2]) @ [1 << 24, 1 << 16, 1 << 8] + levels(self.opacities)]
        names = ("packed_position", "packed_rotation", "packed_scale", "packed_color")
        elements = {"chunk": chunk, "vertex": named(names, np.transpose(words), "u4")}
        if self.harmonics.size:
            elements["sh"] = numbered("f_rest_", (self.by_channel + 4) * 32, "u1")
        return ply(elements)

    def dot_splat(self):
        floats = np.hstack([self.positions, self.scales]).astype("<f4").view("u1")
        rotations = np.clip(np.rint(np.roll(self.rotations, 1, 1) * 128 + 128), 0, 255)
        return np.column_stack([floats, levels(self.colors), levels(self.opacities), rotations]).astype("u1").tobytes()

    def spz(self, version, flags=0, extensions=b""):
        count = len(self.positions)
        if version < 3:
            rotations = levels(self.rotations[:, :3] * np.sign(self.rotations[:, 3:]) / 2 + 0.5).astype("u1")
        else:
            largest, rest = smallest_three(self.rotations)
            rotations = ((levels(np.abs(rest), 511) + 512 * (rest < 0)) @ [1 << 20, 1 << 10, 1] + (largest << 30))
            rotations = rotations.astype("<u4").view("u1")
        fixed = np.rint(self.positions * 4096).astype("<i4").view("u1").reshape(-1, 4)[:, :3]
        arrays = [self.positions.astype("<f2").view("u1") if version == 1 else fixed, levels(self.opacities),
                  levels(self.constants * 0.15 + 0.5), np.rint((np.log(self.scales) + 10) * 16), rotations,
                  np.rint(self.harmonics * 128 + 128)]
        streams = [array.astype("u1").tobytes() for array in arrays if array.size]
        degree = int(np.sqrt(self.harmonics.shape[1] + 1)) - 1
        header = struct.pack("<4sII3B", b"NGSP", version, count, degree, 12, flags)
        if version < 4:
            return gzip.compress(header + b"\0" + b"".join(streams), mtime=0)
        contents = b"".join(struct.pack("<QQ", len(zstd(s)), len(s)) for s in streams)
        return (header + struct.pack("<BI12x", len(streams), 32 + len(extensions)) + extensions + contents
                + b"".join(map(zstd, streams)))

    def add_to(self, model, style="ratified", **members):
        """Adds a glTF mesh, as the extension has it, as its first "draft" did, or compressed as "spz"."""
        prefix = "_" if style == "draft" else "KHR_gaussian_splatting:"
        attributes = {"POSITION": self.positions, prefix + "SCALE": self.scales, prefix + "ROTATION": self.rotations}
        if style == "draft":
            attributes["COLOR_0"] = np.column_stack([self.colors, self.opacities])
        else:
            attributes |= {prefix + "OPACITY": self.opacities, prefix + "SH_DEGREE_0_COEF_0": self.constants}
        for i in range(1, self.harmonics.shape[1] + 1):
            degree = int(np.sqrt(i))
            attributes[f"{prefix}SH_DEGREE_{degree}_COEF_{i - degree * degree}"] = self.harmonics[:, i - 1]
        if style == "spz":
            without_view = model.add("accessors", count=len(self.positions), type="VEC3", componentType=5126)
            attributes, packed = {"POSITION": without_view}, {"bufferView": model.view(self.spz(3))}
            members["extensions"] = {"KHR_gaussian_splatting_compression_spz_2": packed}
        attributes = {k: v if isinstance(v, int) else v.astype("f4") for k, v in attributes.items()}
        extension = {"kernel": "ellipse", "colorSpace": "srgb_rec709_display", "sortingMethod": "zDepth", **members}
        return model.mesh(attributes, None, mode=0, extensions={"KHR_gaussian_splatting": extension})

    def glb(self, *words, **members):
        model = Gltf(extensionsRequired=["KHR_gaussian_splatting"])
        model.node(self.add_to(model, *words, **members))
        return model.bytes()


def lzf(data):
    """Literals, and copies of the byte before for runs."""
    packed, at = b"", 0
    while at < len(data):
        ahead = data[at:at + 264]
        run = len(ahead) - len(ahead.lstrip(data[at - 1:at])) if at else 0
        if run >= 3:
            packed += bytes([run - 2 << 5, 0] if run < 9 else [7 << 5, run - 9, 0])
        else:
            run = len(ahead[:2])
            packed += bytes([run - 1]) + ahead[:2]
        at += run
    return packed


def pcd(columns, encoding, height=1):
    rows = np.rec.fromarrays(columns.values(), names=list(columns))
    kinds = [column.dtype for column in columns.values()]
    header = (f"# .PCD v0.7\nVERSION 0.7\nFIELDS {' '.join(columns)}\nSIZE {' '.join(str(k.itemsize) for k in kinds)}\n"
              f"TYPE {' '.join(k.kind.upper() for k in kinds)}\nCOUNT{' 1' * len(kinds)}\nWIDTH {len(rows) // height}\n"
              f"HEIGHT {height}\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS {len(rows)}\nDATA {encoding}\n").encode()
    if encoding == "binary_compressed":
        packed = lzf(b"".join(column.tobytes() for column in columns.values()))
        return header + struct.pack("<II", len(packed), rows.nbytes) + packed
    return header + (lines(rows.tolist()).encode() if encoding == "ascii" else rows.tobytes())


def las(positions, colors, intensities, point_format):
    size, color_at = {0: (20, None), 2: (26, 20), 3: (34, 28), 6: (30, None), 7: (36, 30), 8: (38, 30)}[point_format]
    offset, count = np.floor(positions.min(0)), len(positions)
    records = np.zeros((count, size + 2), "u1")
    records[:, :12] = np.rint((positions - offset) * 1000).astype("<i4").view("u1")
    records[:, 12:14] = np.asarray(intensities, "<u2")[:, None].view("u1")
    if color_at:
        records[:, color_at:color_at + 6] = np.ascontiguousarray(colors, "<u2").view("u1")
    is_new = point_format > 5
    return struct.pack("<4s20x2B68xHIIBHI20x6d68xQ120x", b"LASF", 1, 4, 375, 375, 0, point_format, size + 2,
                       0 if is_new else count, *[0.001] * 3, *offset, count) + records.tobytes()
