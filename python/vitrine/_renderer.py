"""From scenes to arrays, and from arrays to files."""
import ctypes
import os
from collections.abc import Callable, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _api as api
from ._library import Callbacks, Owner, Progress, Warnings, call, library
from ._scene import Scene
from ._structs import decoded, pointer, text, unsigned, with_alpha
from ._window import Presentation, Window, present_desc, window_desc

Content = Literal["color", "rgb", "radiance", "depth", "normal", "albedo", "id", "motion", "instance", "class"]
Frame = dict[Content, NDArray[Any]]

# The type, and the axes after height and width. "rgb" is colour without its alpha.
LAYOUTS: dict[Content, tuple[str, tuple[int, ...]]] = {
    "color": ("uint8", (4,)), "radiance": ("float32", (4,)), "depth": ("float32", ()), "normal": ("float32", (3,)),
    "albedo": ("float32", (3,)), "id": ("uint32", ()), "motion": ("float32", (2,)), "instance": ("uint32", ()),
    "class": ("uint32", ()), "rgb": ("uint8", (4,))}


def _layout(content: Content) -> tuple[str, tuple[int, ...]]:
    if content not in LAYOUTS:
        raise ValueError(f"{content!r} is none of {', '.join(LAYOUTS)}")
    return LAYOUTS[content]


def _picture(content: Content, array: NDArray[Any]) -> api.Picture:
    number = api.CONTENT["color" if content == "rgb" else content]
    if array.nbytes != array.shape[0] * array.shape[1] * library().vitrine_content_pixel_bytes(number):
        raise ValueError(f"an array of {array.dtype} {array.shape} is no picture of {content}")
    return api.Picture(number, array.shape[1], array.shape[0], 0, array.ctypes.data)


def _finished(frame: Frame) -> Frame:
    if "rgb" in frame:
        frame["rgb"] = np.ascontiguousarray(frame["rgb"][..., :3])
    return frame


class Renderer(Owner):
    """Draws scenes. Keep one for many: it holds the compiled pipelines and the path tracer's BVH.

    With `device_on_demand`, path-traced stills need no Vulkan driver.
    """

    def __init__(self, device: str | int | None = None, *, validate: bool = False,
                 cache_folder: str | os.PathLike[str] | None = None, device_on_demand: bool = False,
                 unmapped_memory: bool = False, window: Window | None = None) -> None:
        self._warnings = Warnings()
        self._started: list[Frame] = []
        wishes = {"validate": validate, "device_on_demand": device_on_demand, "unmapped_memory": unmapped_memory}
        with Callbacks() as callbacks:
            desc = api.RendererDesc(flags=sum(api.RENDERER_FLAG[flag] for flag, is_set in wishes.items() if is_set),
                                    on_warning=self._warnings.function,
                                    device=None if device is None else text(str(device)),
                                    cache_folder=None if cache_folder is None else text(cache_folder),
                                    window=window_desc(window, callbacks) if window else None)
            super().__init__("renderer", desc)
        self._warnings.release()

    def _draw(self, function: str, scene: Scene, width: int, height: int, contents: Sequence[Content],
              on_progress: Callable[[float], object] | None, **fields: Any) -> Frame:
        size = (unsigned(height), unsigned(width))
        arrays = {name: np.empty(size + _layout(name)[1], _layout(name)[0]) for name in contents}
        pictures = (api.Picture * len(arrays))(*(_picture(name, array) for name, array in arrays.items()))
        progress = Progress(on_progress)
        desc = api.FrameDesc(width=width, height=height, pictures=pictures, picture_count=len(arrays),
                             on_progress=progress.function, **fields)
        try:
            with scene._lock, self._lock, progress.watching():
                self._call(function, scene._live(), desc)
                # Before anything can raise, since the library writes to these arrays later.
                if function == "render_start" and arrays:
                    self._started.append(arrays)
        finally:
            self._warnings.release()
        return arrays

    def render(self, scene: Scene, width: int, height: int, contents: Sequence[Content] = ("color",), *,
               realtime: bool = False, on_progress: Callable[[float], object] | None = None, refining: bool = False,
               cut: bool = False, present: Presentation | None = None) -> Frame:
        """Draws one frame, and gives a new array for each content, top row first.

        `on_progress` is given the share that is done. An exception from it, or Ctrl-C, cancels the frame. `realtime`,
        `refining` and `cut` are as in vitrine_frame_desc.
        """
        if realtime and refining:
            raise ValueError("a frame is either realtime or refining")
        kind = "realtime" if realtime else "refining" if refining else "still"
        return _finished(self._draw("render", scene, width, height, contents, on_progress, kind=api.FRAME_KIND[kind],
                                    cut=bool(cut), present=present_desc(present) if present else None))

    def start(self, scene: Scene, width: int, height: int, contents: Sequence[Content] = ("color",), *,
              realtime: bool = False, cut: bool = False) -> None:
        """Like `render`, but it does not wait for the device. The scene may change at once; `collect` gives frames."""
        self._draw("render_start", scene, width, height, contents, None, cut=bool(cut),
                   kind=api.FRAME_KIND["realtime" if realtime else "still"])

    def collect(self, most_pending: int = 0) -> list[Frame]:
        """The started frames that have finished, oldest first. It waits until at most `most_pending` have not."""
        pending = ctypes.c_uint32()
        with self._lock:
            self._call("render_collect", unsigned(most_pending), pending)
            count = len(self._started) - pending.value
            frames, self._started = self._started[:count], self._started[count:]
        self._warnings.release()
        return [_finished(frame) for frame in frames]

    def stats(self) -> dict[str, Any]:
        """Of the last finished frame: the fields of vitrine_frame_stats."""
        stats = api.FrameStats()
        with self._lock:
            self._call("renderer_stats", stats)
            figures = stats.as_dict()
            figures["device"] = decoded(stats.device)
            for name, count in (("pass_ms", "pass_count"), ("memory_bytes", "memory_count")):
                figures[name] = {decoded(item.name): item.value for item in figures[name][:figures.pop(count)]}
        return figures

    def graphviz(self) -> str:
        """The last frame's render graph."""
        graph = ctypes.c_char_p()
        with self._lock:
            self._call("renderer_graphviz", graph)
            return decoded(graph.value)

    def reload_shaders(self, folder: str | os.PathLike[str]) -> None:
        self._call("renderer_reload_shaders", text(folder))

    def present(self, presentation: Presentation) -> None:
        """Shows the last presented frame again."""
        self._call("present", present_desc(presentation))

    def set_overlay_texture(self, rgba: NDArray[np.uint8]) -> None:
        packed = _packed(rgba, "color")
        self._call("renderer_set_overlay_texture", packed.shape[1], packed.shape[0], pointer(packed))


def _packed(array: NDArray[Any], content: Content) -> NDArray[Any]:
    dtype, axes = _layout(content)
    if axes == (4,) and array.shape[2:] == (3,):
        array = with_alpha(array)
    if array.dtype != dtype or array.ndim < 2 or array.shape[2:] != axes:
        raise ValueError(f"{content} needs {dtype} of shape (height, width) + {axes}, not {array.dtype} {array.shape}")
    return np.ascontiguousarray(array)


def save(path: str | os.PathLike[str], array: NDArray[Any], content: Content = "color") -> None:
    """Writes the format that the name's ending says, whole or not at all. Colour and radiance may be RGB."""
    packed = _packed(array, content)
    call("picture_save", _picture(content, packed), text(path))


def content_for_path(path: str | os.PathLike[str]) -> str:
    """Whether a file of that name takes "color" or "radiance"."""
    content = ctypes.c_uint32()
    call("content_for_path", text(path), content)
    return decoded(library().vitrine_content_name(content))
