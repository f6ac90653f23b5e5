"""What the C structs have in common, and checked values for their fields."""
import ctypes
import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Numbers = Sequence[float] | NDArray[Any]
AnyHandle = TypeVar("AnyHandle", bound="Handle")


class Handle(ctypes.Structure):
    _fields_ = [("slot", ctypes.c_uint32), ("generation", ctypes.c_uint32)]

    def __bool__(self) -> bool:
        return bool(self.generation)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and bytes(self) == bytes(other)

    def __hash__(self) -> int:
        return hash(bytes(self))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.slot}, {self.generation})"


class Sized(ctypes.Structure):
    _fields_: Sequence[Any] = [("struct_size", ctypes.c_uint32)]

    def __init__(self, **values: Any) -> None:
        """An array, a struct or a function may stand for a pointer, and lives as long as this. None is NULL."""
        super().__init__(struct_size=ctypes.sizeof(self))
        self._kept = values
        types = {field[0]: field[1] for field in self._fields_}
        for name, value in values.items():
            if value is not None:
                setattr(self, name, _converted(value, types[name]))

    def as_dict(self) -> dict[str, Any]:
        values = {field[0]: getattr(self, field[0]) for field in self._fields_}
        return {name: tuple(value) if isinstance(value, ctypes.Array) else value for name, value in values.items()}


def _converted(value: Any, kind: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.ctypes.data if kind is ctypes.c_void_p else pointer(value)
    if isinstance(value, ctypes.Structure) and hasattr(kind, "contents"):
        return ctypes.pointer(value)
    return kind(value) if callable(value) else value


def pointer(array: NDArray[Any]) -> Any:
    """To a packed array, with the type of its items, which ctypes then holds against the declared one."""
    return array.ctypes.data_as(ctypes.POINTER(np.ctypeslib.as_ctypes_type(array.dtype)))


def doubles(name: str, values: ArrayLike, count: int) -> Any:
    array = np.asarray(values, np.float64)
    if array.shape != (count,):
        raise ValueError(f"{name} has {count} numbers, not the shape {array.shape}")
    return (ctypes.c_double * count)(*array)


def text(value: str | os.PathLike[str]) -> bytes:
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise ValueError(f"{value!r} holds a NUL")
    return encoded


def decoded(value: bytes | None) -> str:
    return (value or b"").decode(errors="replace")


def unsigned(value: int) -> int:
    """ctypes would wrap a number round without a word."""
    if not 0 <= value < 1 << 31:
        raise ValueError(f"{value} is out of range")
    return int(value)


def checked(handle: AnyHandle, kind: type[Handle]) -> AnyHandle:
    if not issubclass(type(handle), kind):
        raise TypeError(f"{handle!r} is no {kind.__name__}")
    return handle


def enumerator(what: str, name: str, values: Mapping[str, int]) -> int:
    if name not in values:
        raise ValueError(f"{what} is one of {', '.join(values)}, not {name!r}")
    return values[name]


def name_of(value: int, values: Mapping[str, int]) -> str:
    """A later library may have more than this package knows."""
    return next((name for name, known in values.items() if known == value), "other")


def matrix(columns: Any) -> NDArray[np.float64]:
    return np.array(columns).reshape(4, 4).T


def columns(name: str, rows: ArrayLike) -> Any:
    """Of a matrix of 4 x 4, or of its first three rows."""
    array = np.asarray(rows, np.float64)
    if array.shape not in ((3, 4), (4, 4)):
        raise ValueError(f"{name} has the shape (4, 4) or (3, 4), not {array.shape}")
    return doubles(name, np.vstack([array, [0, 0, 0, 1]])[:4].T.ravel(), 16)


def with_alpha(pixels: NDArray[Any]) -> NDArray[Any]:
    """Packed RGBA, from RGB or RGBA."""
    if pixels.shape[2] == 3:
        pixels = np.dstack([pixels, np.full(pixels.shape[:2], 255 if pixels.dtype == np.uint8 else 1, pixels.dtype)])
    return np.ascontiguousarray(pixels)
