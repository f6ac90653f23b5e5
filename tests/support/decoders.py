"""Reading what the program writes, without its own code."""
import shutil
import struct
import subprocess
import unittest
import zlib

import numpy as np

needs_ffmpeg = unittest.skipUnless(shutil.which("ffmpeg"), "ffmpeg is not installed")


def decode(path, pixel_format, dtype, *options):
    """Reads a file with ffmpeg, whose decoders share nothing with our encoders."""
    words = ["ffmpeg", "-v", "error", *options, "-i", f"file:{path}",
             "-f", "rawvideo", "-pix_fmt", pixel_format, "-"]
    return np.frombuffer(subprocess.run(words, check=True, capture_output=True).stdout, dtype)


def read_exr(path, height, width):
    """The 32-bit channels of a ZIP scan-line file, by name."""
    _, _, rest = path.read_bytes().partition(b"chlist\0")
    names, at = {}, 4
    while rest[at]:
        names[chr(rest[at])] = "<u4" if rest[at + 2] == 0 else "<f4"
        at += 18
    at += 1
    while rest[at]:
        at = rest.index(0, rest.index(0, at) + 1) + 1
        at += 4 + struct.unpack_from("<i", rest, at)[0]
    at += 1 + 8 * -(-height // 16)
    rows = b""
    for first in range(0, height, 16):
        size = struct.unpack_from("<ii", rest, at)[1]
        chunk, at = rest[at + 8:at + 8 + size], at + 8 + size
        if size < min(16, height - first) * width * len(names) * 4:
            steps = np.frombuffer(zlib.decompress(chunk), np.uint8)
            chunk = (np.cumsum(steps - np.uint8(128)) + 128).astype(np.uint8).reshape(2, -1).T.tobytes()
        rows += chunk
    planes = np.frombuffer(rows, "<u4").reshape(height, len(names), width)
    return {name: planes[:, i].view(kind) for i, (name, kind) in enumerate(names.items())}
