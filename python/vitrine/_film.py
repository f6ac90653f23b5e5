"""Keyed camera moves, sequences of frames, turntables and video files."""
import itertools
import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _api as api
from ._api import Entity
from ._library import Owner, VitrineError, Warnings, call, library
from ._outputs import color_picture
from ._scene import Scene
from ._structs import Numbers, checked, doubles, enumerator, name_of, text, unsigned


@dataclass(frozen=True)
class Key:
    time_s: float
    position_m: NDArray[np.float64]
    target_m: NDArray[np.float64]
    vertical_fov_rad: float
    ease: str
    leg: str


def add_key(scene: Scene, entity: Entity, time_s: float, position_m: Numbers, target_m: Numbers, *,
            vertical_fov_rad: float = 0, ease: Literal["auto", "off", "on"] = "auto",
            leg: Literal["curve", "line", "cut"] = "curve") -> None:
    """Makes a camera, or any entity, pass through a place at a time, facing the target.

    With `ease` it comes to rest there, as it does by default at the first and last key. `leg` is the way to the next.
    """
    desc = api.KeyDesc(time_s=time_s, position_m=doubles("position_m", position_m, 3),
                       target_m=doubles("target_m", target_m, 3), vertical_fov_rad=vertical_fov_rad,
                       ease=enumerator("ease", ease, api.EASE), leg=enumerator("leg", leg, api.LEG))
    scene._call("entity_add_key", checked(entity, Entity), desc)


def keys(scene: Scene, entity: Entity) -> list[Key]:
    """In the order of time."""
    found = []
    for index in itertools.count():
        key = api.KeyDesc()
        try:
            scene._call("entity_get_key", checked(entity, Entity), index, key)
        except VitrineError as error:
            if error.kind != "argument":
                raise
            break
        found.append(Key(key.time_s, np.array(key.position_m), np.array(key.target_m), key.vertical_fov_rad,
                         name_of(key.ease, api.EASE), name_of(key.leg, api.LEG)))
    return found


def clear_keys(scene: Scene, entity: Entity) -> None:
    scene._call("entity_clear_keys", checked(entity, Entity))


def frames(scene: Scene, count: int, *, turntable: bool = False) -> Iterator[int]:
    """Sets the scene to each frame in turn, from its `time` on at its `fps`, and afterwards back.

    A turntable carries the eye once round the target, so that the frames loop.
    """
    sequence = api.Sequence()
    scene._call("sequence_begin", unsigned(count) if turntable else 0, sequence)
    try:
        for frame in range(count):
            scene._call("sequence_seek", sequence, frame)
            yield frame
    finally:
        if scene._destroy.alive:
            scene._call("sequence_end", sequence)


class Video(Owner):
    """An .mp4, .webm or .gif, written by the ffmpeg on the PATH.

    The file appears at `finish`, or when a `with` block ends without an exception. Closing it sooner discards it.
    """

    def __init__(self, path: str | os.PathLike[str], width: int, height: int, fps: float = 30, *,
                 transparent: bool = False, threads: int = 0) -> None:
        warnings = Warnings()
        self._is_finished = False
        super().__init__("video", api.VideoDesc(path=text(path), width=unsigned(width), height=unsigned(height),
                                                fps=fps, is_transparent=transparent, threads=unsigned(threads),
                                                reserved=0, on_warning=warnings.function))
        warnings.release()

    @staticmethod
    def check() -> None:
        """Raises, saying what to install, if ffmpeg cannot be started."""
        call("video_check")

    @staticmethod
    def takes(path: str | os.PathLike[str]) -> bool:
        """True if the name ends as a video's does."""
        return bool(library().vitrine_path_is_video(text(path)))

    def partial_path(self) -> str:
        """The hidden file that it is written to until it is finished."""
        with self._lock:
            return os.fsdecode(library().vitrine_video_partial_path(self._live()))

    def write(self, color: NDArray[np.uint8]) -> None:
        packed = np.ascontiguousarray(color)
        self._call("video_write", color_picture(packed))

    def finish(self) -> None:
        self._is_finished = True
        self._call("video_finish")

    def __exit__(self, *failure: Any) -> None:
        try:
            if failure[0] is None and not self._is_finished and self._destroy.alive:
                self.finish()
        finally:
            self.close()
