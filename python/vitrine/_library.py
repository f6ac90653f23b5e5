"""Finding libvitrine, calling it, and the structs of its headers."""
import contextlib
import ctypes
import functools
import os
import signal
import threading
import warnings
import weakref
from collections.abc import Callable, Iterator
from ctypes import POINTER, Structure, c_char_p, c_double, c_float, c_size_t, c_uint32, c_uint64, c_void_p
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

SONAME = "libvitrine.so.0"
RESULTS = ("ok", "argument", "stale_handle", "unsupported", "memory", "file", "format", "device", "validation",
           "cancelled")
ProgressFunction = ctypes.CFUNCTYPE(ctypes.c_int, c_void_p, ctypes.c_float)
WarningFunction = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)
AnyHandle = TypeVar("AnyHandle", bound="Handle")
AnyOwner = TypeVar("AnyOwner", bound="Owner")


class VitrineError(Exception):
    """A call failed. `kind` names its vitrine_result, such as "file" or "stale_handle"."""

    def __init__(self, message: str, kind: str = "argument") -> None:
        super().__init__(message)
        self.kind = kind


class VitrineWarning(UserWarning):
    """Something in a file was left out or mended."""


@functools.cache
def library() -> ctypes.CDLL:
    """VITRINE_LIBRARY, else the one that was installed or built with this package, else the system's."""
    folders = Path(__file__).resolve().parents
    near = [folder / SONAME for up in folders[2:4] for folder in (up, up / "build")]
    path = os.environ.get("VITRINE_LIBRARY") or next((str(file) for file in near if file.exists()), SONAME)
    try:
        return ctypes.CDLL(path)
    except OSError as error:
        raise VitrineError(f"{error}; run `make install`, or set VITRINE_LIBRARY to its path", "file") from None


def version() -> str:
    """Of the C library."""
    function = library().vitrine_version
    function.restype = c_char_p
    return str(function().decode())


def text(value: str | os.PathLike[str]) -> bytes:
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise ValueError(f"{value!r} holds a NUL")
    return encoded


def unsigned(value: int) -> int:
    """ctypes would wrap a number round without a word."""
    if not 0 <= value < 1 << 31:
        raise ValueError(f"{value} is out of range")
    return int(value)


def checked(handle: AnyHandle, kind: type["Handle"]) -> AnyHandle:
    """The library could not tell one kind of handle from another."""
    if not issubclass(type(handle), kind):
        raise TypeError(f"{handle!r} is no {kind.__name__}")
    return handle


def call(name: str, *arguments: Any) -> None:
    """Calls vitrine_NAME with a vitrine_error last. Structs go by address, and handles by value."""
    error = ctypes.create_string_buffer(1024)
    passed = [ctypes.byref(a) if isinstance(a, Structure) and not isinstance(a, Handle) else a for a in arguments]
    result = getattr(library(), f"vitrine_{name}")(*passed, error)
    if result:
        raise VitrineError(error.value.decode(errors="replace"), RESULTS[result] if result < len(RESULTS) else "other")


class Warnings:
    """Gathers warnings in a callback, through which no exception could pass, to raise them afterwards."""

    def __init__(self) -> None:
        messages: list[bytes] = []
        self._messages = messages
        self.function = WarningFunction(lambda _, message: messages.append(message))

    def release(self) -> None:
        while self._messages:
            warnings.warn(self._messages.pop(0).decode(errors="replace"), VitrineWarning, stacklevel=3)


class Progress:
    """Hands progress on. An exception cancels the work and is raised afterwards, since it cannot pass through C."""

    def __init__(self, on_progress: Callable[[float], object] | None) -> None:
        raised: list[BaseException] = []
        self._raised = raised

        def report(_: int, fraction: float) -> int:
            try:
                if on_progress:
                    on_progress(fraction)
            except BaseException as error:
                raised.append(error)
            return len(raised)

        self.function = ProgressFunction(report)

    @contextlib.contextmanager
    def watching(self) -> Iterator[None]:
        """Ctrl-C would be raised on entering the callback, before its `try`, so its handler is stood in for."""
        usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
        stands_in = usual and threading.current_thread() is threading.main_thread()
        if stands_in:
            signal.signal(signal.SIGINT, lambda *_: self._raised.append(KeyboardInterrupt()))
        try:
            yield
        finally:
            if stands_in:
                signal.signal(signal.SIGINT, signal.default_int_handler)
            if self._raised:
                raise self._raised[0] from None


class Owner:
    """A scene or a renderer. Its lock keeps to the library's rule of one thread at a time."""

    def __init__(self, kind: str, *arguments: Any) -> None:
        self._pointer = c_void_p()
        self._lock = threading.RLock()
        call(f"{kind}_create", *arguments, ctypes.byref(self._pointer))
        self._destroy = weakref.finalize(self, getattr(library(), f"vitrine_{kind}_destroy"), self._pointer)
        self._destroy.atexit = False

    def _live(self) -> c_void_p:
        if not self._destroy.alive:
            raise VitrineError(f"the {type(self).__name__} is closed")
        return self._pointer

    def _call(self, name: str, *arguments: Any) -> None:
        with self._lock:
            call(name, self._live(), *arguments)

    def close(self) -> None:
        """Frees it now, without waiting for the garbage collector."""
        with self._lock:
            self._destroy()

    def __enter__(self: AnyOwner) -> AnyOwner:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def fields(*groups: tuple[str, Any]) -> list[tuple[str, Any]]:
    return [(name, kind) for names, kind in groups for name in names.split()]


class Handle(Structure):
    _fields_ = fields(("slot generation", c_uint32))

    def __bool__(self) -> bool:
        return bool(self.generation)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and bytes(self) == bytes(other)

    def __hash__(self) -> int:
        return hash(bytes(self))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.slot}, {self.generation})"


class Entity(Handle):
    """A node of a scene."""


class Mesh(Handle):
    """Geometry that any number of entities can show."""


class Material(Handle):
    """How a surface looks."""


class Texture(Handle):
    """An image for materials."""


class Sized(Structure):
    _fields_ = fields(("struct_size", c_uint32))

    def __init__(self, **values: Any) -> None:
        """An array is passed by its address, and lives as long as the struct."""
        self._arrays = {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
        addresses = {name: array.ctypes.data for name, array in self._arrays.items()}
        super().__init__(struct_size=ctypes.sizeof(self), **(values | addresses))


class Transform(Structure):
    _fields_ = fields(("translation_m", c_double * 3), ("rotation_xyzw", c_double * 4), ("scale", c_double * 3))


class Picture(Structure):
    _fields_ = fields(("content width height reserved", c_uint32), ("pixels", c_void_p))


class LoadDesc(Sized):
    _fields_ = fields(("purpose", c_uint32), ("path bytes", c_char_p), ("byte_count", c_size_t),
                      ("on_warning", WarningFunction), ("on_progress user on_side_file", c_void_p))


class RendererDesc(Sized):
    _fields_ = fields(("flags", c_uint32), ("device", c_char_p), ("on_warning", WarningFunction),
                      ("user window", c_void_p), ("cache_folder", c_char_p))


class FrameDesc(Sized):
    _fields_ = fields(("kind width height", c_uint32), ("pictures", POINTER(Picture)), ("picture_count cut", c_uint32),
                      ("present", c_void_p), ("on_progress", ProgressFunction), ("user", c_void_p))


class MeshDesc(Sized):
    _fields_ = fields(("topology vertex_count index_count", c_uint32),
                      ("positions_m normals uvs colors indices", c_void_p))


class TextureDesc(Sized):
    _fields_ = fields(("width height row_bytes", c_uint32), ("rgba8", c_void_p))


class EntityDesc(Sized):
    _fields_ = fields(("hidden", c_uint32), ("name", c_char_p), ("parent", Entity), ("mesh", Mesh),
                      ("material", Material), ("transform", Transform))


class LightDesc(Sized):
    _fields_ = fields(("kind", c_uint32), ("color", c_float * 3),
                      ("intensity range_m inner_cone_rad outer_cone_rad width_m height_m radius_m", c_float))


class CameraDesc(Sized):
    _fields_ = fields(("vertical_fov_rad orthographic_height_m near_m far_m", c_float))


class SceneInfo(Sized):
    _fields_ = fields(("entities meshes materials textures lights cameras animations", c_uint32),
                      ("triangles lines points vertices", c_uint64), ("bounds_min_m bounds_max_m", c_double * 3),
                      ("rectangle_lights disc_lights", c_uint32))


class ViewInfo(Sized):
    _fields_ = fields(("is_parallel", c_uint32), ("world_from_view view_from_world", c_double * 16),
                      ("focal_px center_px", c_double * 2), ("near_m far_m", c_double), ("target_m", c_double * 3))


class EntityInfo(Sized):
    _fields_ = fields(("hidden", c_uint32), ("name", c_char_p), ("parent", Entity), ("mesh", Mesh),
                      ("material", Material), ("has_children has_light has_camera has_emitter has_water id", c_uint32),
                      ("transform", Transform), ("world_from_local", c_double * 16))


class HitInfo(Sized):
    _fields_ = fields(("found", c_uint32), ("entity", Entity), ("position_m", c_double * 3), ("depth_m", c_double))
