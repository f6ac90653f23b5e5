"""What is drawn, and how: settings and files here, and the rest in the classes that Scene is made of."""
import ctypes
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _api as api
from ._api import Entity
from ._content import SceneContent
from ._library import Callbacks, VitrineError, VitrineWarning, Warnings, call, until_error
from ._lists import settings as listed_settings
from ._models import SceneModels
from ._space import SceneSpace
from ._structs import decoded, enumerator, name_of, text

Value = str | os.PathLike[str] | bool | float | Sequence[float] | NDArray[Any] | None
Purpose = Literal["frames", "still", "facts"]
Reader = Callable[[str], bytes | None]


def _with_text(function: Callable[[str], object]) -> Callable[[bytes], object]:
    return lambda path: function(os.fsdecode(path))


def _side_files(read: Reader) -> Callable[[bytes, int], None]:
    def give(name: bytes, file: int) -> None:
        try:
            data = read(os.fsdecode(name))
        except (KeyError, FileNotFoundError):
            return
        if data is not None:
            array = np.frombuffer(data, np.uint8)
            call("side_file_give", file, array.ctypes.data, array.size)

    return give


class Scene(SceneContent, SceneModels, SceneSpace):
    """`scene[name]` is any setting that `vitrine settings` lists. A scene needs no device."""

    def __init__(self, settings: Mapping[str, Value] | None = None) -> None:
        super().__init__("scene")
        self._has_loaded = False
        for name, value in (settings or {}).items():
            self[name] = value

    def __setitem__(self, name: str, value: Value) -> None:
        if isinstance(value, (bool, np.bool_)):
            value = "on" if value else "off"
        elif value is not None and not isinstance(value, (str, os.PathLike)):
            value = ",".join(f"{number:.17g}" for number in np.ravel(value))
        self._call("scene_set", text(name), None if value is None else text(value))
        if name in ("animation", "camera", "variant") and self._has_loaded:
            self._warn_of_missing_names()

    def __getitem__(self, name: str) -> str:
        value = ctypes.create_string_buffer(4096)
        self._call("scene_get", text(name), value, len(value))
        return os.fsdecode(value.value)

    def numbers(self, name: str) -> NDArray[np.float64]:
        """A setting as numbers: 0 or 1 for a switch, the index of a choice, and NaN for "auto"."""
        listed = listed_settings().get(name)
        values = (ctypes.c_double * (listed.count if listed else 1))()
        self._call("scene_get_numbers", text(name), values, len(values))
        return np.array(values)

    def check(self) -> None:
        """Raises if the settings name an animation, a camera or a variant that the scene lacks."""
        self._call("scene_check")

    def _warn_of_missing_names(self) -> None:
        """It is no error yet, since another file may bring it."""
        try:
            self.check()
        except VitrineError as error:
            warnings.warn(str(error), VitrineWarning, stacklevel=3)

    def load(self, source: str | os.PathLike[str] | bytes, *, name: str | os.PathLike[str] | None = None,
             purpose: Purpose = "frames", read_side_file: Reader | None = None,
             on_progress: Callable[[float], object] | None = None,
             on_side_file: Callable[[str], object] | None = None) -> Entity:
        """Adds a file, or a file's bytes, under a new entity. For bytes, `name` stands for the path.

        `read_side_file` stands in for the disk: it gives the bytes of a name, or None, KeyError or FileNotFoundError.
        """
        root, gathered = Entity(), Warnings()
        if isinstance(source, bytes):
            data, path = np.frombuffer(source, np.uint8), name
        else:
            data, path = None, source
        with Callbacks() as callbacks:
            desc = api.LoadDesc(
                path=None if path is None else text(path), bytes=data, byte_count=0 if data is None else data.size,
                purpose=enumerator("purpose", purpose, api.LOAD_PURPOSE), on_warning=gathered.function,
                on_progress=callbacks.guard(on_progress),
                on_side_file=callbacks.guard(_with_text(on_side_file) if on_side_file else None),
                read_side_file=callbacks.guard(_side_files(read_side_file) if read_side_file else None))
            self._call("scene_load", desc, root)
        self._has_loaded = True
        gathered.release()
        self._warn_of_missing_names()
        return root

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a scene file, which names the files that were loaded."""
        self._call("scene_save", text(path))

    def info(self) -> dict[str, Any]:
        """How many entities, meshes, triangles and so on it has: the fields of vitrine_scene_info."""
        info = api.SceneInfo()
        self._call("scene_describe", info)
        return info.as_dict()

    def cameras(self) -> list[tuple[str, Entity]]:
        """Their names and entities, by the index that the setting `camera` takes."""
        def ask(index: int) -> tuple[str, Entity]:
            name, entity = ctypes.c_char_p(), Entity()
            self._call("scene_camera", index, name, entity)
            return decoded(name.value), entity

        with self._lock:
            return until_error(ask)

    def variants(self) -> list[str]:
        def ask(index: int) -> str:
            name = ctypes.c_char_p()
            self._call("scene_variant", index, name)
            return decoded(name.value)

        with self._lock:
            return until_error(ask)

    def still_method(self) -> str:
        """How its stills are drawn: "raster" or "path"."""
        method = ctypes.c_uint32()
        self._call("scene_still_method", method)
        return name_of(method.value, api.METHOD)
