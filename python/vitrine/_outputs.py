"""What is written beside single pictures: contact sheets and metadata."""
import json
import os
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _api as api
from ._library import call
from ._scene import Scene
from ._structs import text, unsigned


def color_picture(packed: NDArray[np.uint8]) -> api.Picture:
    """It borrows the array."""
    if packed.dtype != np.uint8 or packed.shape[2:] != (4,):
        raise ValueError(f"a picture is uint8 of shape (height, width, 4), not {packed.dtype} {packed.shape}")
    return api.Picture(api.CONTENT["color"], packed.shape[1], packed.shape[0], 0, packed.ctypes.data)


def check_output(path: str | os.PathLike[str]) -> None:
    """Raises, before time is spent on drawing, if no file can be written there. It makes missing folders."""
    call("output_check", text(path))


def save_contact_sheet(path: str | os.PathLike[str], colors: Iterable[NDArray[np.uint8]], columns: int = 0) -> None:
    """Lays pictures of one size out in rows. Without `columns` the grid is about square."""
    packed = [np.ascontiguousarray(color) for color in colors]
    pictures = (api.Picture * len(packed))(*map(color_picture, packed))
    call("contact_sheet_save", pictures, len(packed), unsigned(columns), text(path))


def metadata(scene: Scene, width: int, height: int, *, source: str | os.PathLike[str] = "",
             frame: int = 0) -> dict[str, Any]:
    """What `--metadata` writes: the camera's matrices, and the node of each id. The last two are only noted."""
    taken: list[bytes] = []
    desc = api.MetadataDesc(width=unsigned(width), height=unsigned(height), frame=unsigned(frame), input=text(source))
    take = api.FUNCTIONS["scene_metadata"][3](lambda _, written: taken.append(written))
    scene._call("scene_metadata", desc, take, None)
    return dict(json.loads(taken[0]))
