"""From scenes to arrays, and from arrays to files."""
import os
from collections.abc import Callable, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _api as api
from ._library import Owner, Progress, Warnings, call
from ._scene import Scene
from ._structs import text, unsigned

Content = Literal["color", "radiance", "depth", "normal", "albedo", "id", "motion"]

VALIDATE, DEVICE_ON_DEMAND = 1, 4  # Of vitrine_renderer_flag.

# In the order of vitrine_content: the type, and the axes after height and width.
LAYOUTS: dict[Content, tuple[str, tuple[int, ...]]] = {
    "color": ("uint8", (4,)), "radiance": ("float32", (4,)), "depth": ("float32", ()), "normal": ("float32", (3,)),
    "albedo": ("float32", (3,)), "id": ("uint32", ()), "motion": ("float32", (2,))}


def _layout(content: Content) -> tuple[str, tuple[int, ...]]:
    if content not in LAYOUTS:
        raise ValueError(f"{content!r} is none of {', '.join(LAYOUTS)}")
    return LAYOUTS[content]


def _picture(content: Content, array: NDArray[Any]) -> api.Picture:
    return api.Picture(list(LAYOUTS).index(content), array.shape[1], array.shape[0], 0, array.ctypes.data)


class Renderer(Owner):
    """Draws scenes. Keep one for many: it holds the compiled pipelines and the path tracer's BVH.

    With `device_on_demand`, path-traced stills need no Vulkan driver.
    """

    def __init__(self, device: str | int | None = None, *, validate: bool = False,
                 cache_folder: str | os.PathLike[str] | None = None, device_on_demand: bool = False) -> None:
        self._warnings = Warnings()
        flags = (VALIDATE if validate else 0) | (DEVICE_ON_DEMAND if device_on_demand else 0)
        desc = api.RendererDesc(flags=flags, on_warning=self._warnings.function,
                                device=None if device is None else text(str(device)),
                                cache_folder=None if cache_folder is None else text(cache_folder))
        super().__init__("renderer", desc)
        self._warnings.release()

    def render(self, scene: Scene, width: int, height: int, contents: Sequence[Content] = ("color",), *,
               realtime: bool = False,
               on_progress: Callable[[float], object] | None = None) -> dict[Content, NDArray[Any]]:
        """Draws one frame, and gives a new array for each content, top row first.

        `on_progress` is given the share that is done. An exception from it, or Ctrl-C, cancels the frame.
        """
        size = (unsigned(height), unsigned(width))
        arrays = {name: np.empty(size + _layout(name)[1], _layout(name)[0]) for name in contents}
        pictures = (api.Picture * len(arrays))(*(_picture(name, array) for name, array in arrays.items()))
        progress = Progress(on_progress)
        desc = api.FrameDesc(kind=bool(realtime), width=width, height=height, pictures=pictures,
                             picture_count=len(arrays), on_progress=progress.function)
        try:
            with scene._lock, progress.watching():
                self._call("render", scene._live(), desc)
        finally:
            self._warnings.release()
        return arrays


def save(path: str | os.PathLike[str], array: NDArray[Any], content: Content = "color") -> None:
    """Writes the format that the name's ending says, whole or not at all."""
    dtype, axes = _layout(content)
    if array.dtype != dtype or array.ndim < 2 or array.shape[2:] != axes:
        raise ValueError(f"{content} needs {dtype} of shape (height, width) + {axes}, not {array.dtype} {array.shape}")
    packed = np.ascontiguousarray(array)
    call("picture_save", _picture(content, packed), text(path))
