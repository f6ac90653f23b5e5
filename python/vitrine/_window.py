"""Drawing into a window of your own."""
import ctypes
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _api as api
from ._library import Callbacks
from ._structs import text, unsigned

OVERLAY_VERTEX = np.dtype([("position_px", "f4", 2), ("uv", "f4", 2), ("color", "u1", 4)])


@dataclass(frozen=True)
class Window:
    """`create_surface` takes the address of a VkInstance made with `extensions`, and gives a VkSurfaceKHR."""
    extensions: Sequence[str]
    create_surface: Callable[[int], int]


@dataclass(frozen=True)
class Presentation:
    """The window's size, and triangles to draw over the frame: runs of OVERLAY_VERTEX, each with its clipping box.

    A box is left, top, right and bottom.
    """
    width: int
    height: int
    overlay: Sequence[tuple[NDArray[Any], Sequence[int]]] = ()
    vsync: bool = True
    srgb_surface: bool = False


def window_desc(window: Window, callbacks: Callbacks) -> api.WindowDesc:
    extensions = (ctypes.c_char_p * len(window.extensions))(*map(text, window.extensions))
    return api.WindowDesc(extension_count=len(extensions), extensions=extensions,
                          create_surface=callbacks.guard(window.create_surface))


def present_desc(shown: Presentation) -> api.PresentDesc:
    if any(run.dtype != OVERLAY_VERTEX or run.ndim != 1 for run, _ in shown.overlay):
        raise ValueError("an overlay's vertices are an array of vitrine.OVERLAY_VERTEX")
    packed = b"".join(run.tobytes() for run, _ in shown.overlay)
    vertices = (api.OverlayVertex * (len(packed) // OVERLAY_VERTEX.itemsize)).from_buffer_copy(packed)
    runs = (api.OverlayRun * len(shown.overlay))(*(api.OverlayRun(len(run), tuple(box))
                                                   for run, box in shown.overlay))
    wishes = {"no_vsync": not shown.vsync, "srgb_surface": shown.srgb_surface}
    return api.PresentDesc(flags=sum(api.PRESENT_FLAG[flag] for flag, is_set in wishes.items() if is_set),
                           width=unsigned(shown.width), height=unsigned(shown.height), overlay_vertices=vertices,
                           overlay_vertex_count=len(vertices), overlay_runs=runs, overlay_run_count=len(runs))
