"""Finding libvitrine, and calling it."""
import contextlib
import ctypes
import functools
import os
import signal
import threading
import warnings
import weakref
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from . import _api as api
from ._structs import AnyHandle, decoded

SONAME = "libvitrine.so.0"
RESULTS = tuple(api.RESULT)
Item = TypeVar("Item")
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
        loaded = ctypes.CDLL(path)
    except OSError as error:
        raise VitrineError(f"{error}; run `make install`, or set VITRINE_LIBRARY to its path", "file") from None
    for name, (result, *parameters) in api.FUNCTIONS.items():
        if not (function := getattr(loaded, f"vitrine_{name}", None)):
            raise VitrineError(f"{path} is older than this package: it lacks vitrine_{name}", "unsupported")
        function.restype, function.argtypes = result, parameters
    return loaded


def version() -> str:
    """Of the C library."""
    return decoded(library().vitrine_version())


def call(name: str, *arguments: Any) -> None:
    """Calls vitrine_NAME with a vitrine_error last. Where it takes a pointer, ctypes passes a value's address."""
    error = api.Error()
    try:
        result = getattr(library(), f"vitrine_{name}")(*arguments, error)
    except ctypes.ArgumentError as mistake:
        raise TypeError(f"vitrine_{name}: {mistake}") from None
    if result:
        raise VitrineError(decoded(error.message), decoded(library().vitrine_result_name(result)))


def handles(kind: type[AnyHandle], name: str, *arguments: Any) -> list[AnyHandle]:
    """From a function that fills an array and counts."""
    count = ctypes.c_uint32()
    call(name, *arguments, None, 0, count)
    found = (kind * count.value)()
    call(name, *arguments, found, len(found), count)
    return list(found)


def until_error(ask: Callable[[int], Item]) -> list[Item]:
    """From a function that fails past the last index."""
    items: list[Item] = []
    while True:
        try:
            items.append(ask(len(items)))
        except VitrineError as error:
            if error.kind != "argument":
                raise
            return items


class Warnings:
    """Gathers warnings in a callback, through which no exception could pass, to raise them afterwards."""

    def __init__(self) -> None:
        messages: list[bytes] = []
        self._messages = messages
        self.function = api.WarningFn(lambda _, message: messages.append(message))

    def release(self) -> None:
        while self._messages:
            warnings.warn(decoded(self._messages.pop(0)), VitrineWarning, stacklevel=3)


class Callbacks:
    """No exception can pass through C, so the first one is kept, and raised on leaving the `with`."""

    def __init__(self) -> None:
        self._raised: list[BaseException] = []

    def guard(self, function: Callable[..., object] | None) -> Callable[..., object] | None:
        """Drops the `user` that C passes first. After an exception, the result is 0."""
        def guarded(_: int, *arguments: Any) -> object:
            try:
                return function(*arguments) if function and not self._raised else 0
            except BaseException as error:
                self._raised.append(error)
                return 0

        return guarded if function else None

    def __enter__(self) -> "Callbacks":
        return self

    def __exit__(self, *_: object) -> None:
        if self._raised:
            raise self._raised[0] from None


class Progress:
    """Hands a frame's progress on. An exception cancels the frame, and is raised afterwards."""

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

        self.function = report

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
        self._pointer = ctypes.c_void_p()
        self._lock = threading.RLock()
        call(f"{kind}_create", *arguments, ctypes.byref(self._pointer))
        self._destroy = weakref.finalize(self, getattr(library(), f"vitrine_{kind}_destroy"), self._pointer)
        self._destroy.atexit = False

    def _live(self) -> ctypes.c_void_p:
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
