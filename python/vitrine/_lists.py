"""What the library offers: settings, properties, file formats and devices."""
import functools
import os
from dataclasses import dataclass
from typing import Any, Literal

from . import _api as api
from ._library import call, library, until_error
from ._structs import decoded, enumerator, name_of, text

PropertyList = Literal["material", "emitter", "water", "weather", "texture_slots", "emitter_kinds"]


@dataclass(frozen=True)
class Setting:
    """`type` is "switch", "integer", "number", "choice" or "text". Three defaults are those of the presets."""
    type: str
    meaning: str
    choices: tuple[str, ...]
    defaults: tuple[str, ...]
    minimum: float
    maximum: float
    count: int
    accepts_auto: bool


@dataclass(frozen=True)
class Property:
    """It takes `count` numbers."""
    count: int
    minimum: float
    maximum: float


@dataclass(frozen=True)
class Format:
    """`kind` is such as "model", "scene", "texture" or "environment"."""
    name: str
    kind: str
    extensions: tuple[str, ...]
    media_types: tuple[str, ...]


@dataclass(frozen=True)
class Device:
    """`unusable` says why not, or is None."""
    index: int
    name: str
    kind: str
    driver: str
    chosen: bool
    unusable: str | None


def _words(listed: bytes) -> tuple[str, ...]:
    return tuple(decoded(listed).split("|")) if listed else ()


@functools.cache
def _settings() -> dict[str, Setting]:
    found, info = {}, api.SettingInfo()
    for index in range(library().vitrine_setting_count()):
        call("setting_describe", index, info)
        found[decoded(info.name)] = Setting(name_of(info.type, api.SETTING_TYPE), decoded(info.meaning),
                                            _words(info.choices), _words(info.defaults), info.minimum, info.maximum,
                                            info.count, bool(info.accepts_auto))
    return found


def settings() -> dict[str, Setting]:
    return dict(_settings())


def properties(of: PropertyList) -> dict[str, Property]:
    def ask(index: int) -> tuple[str, Property]:
        info = api.PropertyInfo()
        call("property_describe", enumerator("a list", of, api.PROPERTY_LIST), index, info)
        return decoded(info.name), Property(info.count, info.minimum, info.maximum)

    return dict(until_error(ask))


def _format(function: str, argument: int | bytes) -> Format:
    info = api.FormatInfo()
    call(function, argument, info)
    return Format(decoded(info.name), name_of(info.kind, api.FORMAT_KIND), _words(info.extensions),
                  _words(info.media_types))


def formats() -> list[Format]:
    """Those that are read."""
    return until_error(lambda index: _format("format_describe", index))


def format_for_path(path: str | os.PathLike[str]) -> Format:
    """By its extension; no file is opened."""
    return _format("format_for_path", text(path))


def devices() -> list[Device]:
    found = []

    def note(_: int, pointer: Any) -> None:
        info = pointer.contents
        found.append(Device(info.index, decoded(info.name), decoded(info.kind), decoded(info.driver),
                            bool(info.chosen), decoded(info.unusable) or None))

    call("list_devices", api.FUNCTIONS["list_devices"][1](note), None)
    return found
