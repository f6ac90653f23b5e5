"""Loaded models as characters."""
import ctypes
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from . import _api as api
from ._api import Entity
from ._entities import SceneEntities, transform
from ._library import until_error
from ._structs import Numbers, checked, decoded, enumerator, pointer, text, unsigned

Repeat = Literal["loop", "once", "bounce"]


@dataclass(frozen=True)
class Clip:
    name: str
    duration_s: float


@dataclass(frozen=True)
class Playback:
    """`clip` is an index into the model's clips. `fade` rises from 0 to 1 as it fades in."""
    clip: int
    time_s: float
    speed: float
    weight: float
    fade: float
    has_ended: bool


class SceneModels(SceneEntities):
    def place(self, model: Entity, translation: Numbers = (0, 0, 0), rotation_xyzw: Numbers = (0, 0, 0, 1),
              scale: Numbers = (1, 1, 1), *, own_materials: bool = False) -> Entity:
        """Adds a loaded model again. It shares the meshes and textures, and the materials unless told otherwise."""
        root, place = Entity(), transform(translation, rotation_xyzw, scale)
        flags = api.PLACE_FLAG["own_materials"] if own_materials else 0
        self._call("model_place", checked(model, Entity), flags, root)
        self._call("entity_set_transform", root, place)
        return root

    def _clip(self, function: str, *which: Any) -> Clip:
        name, duration_s = ctypes.c_char_p(), ctypes.c_double()
        with self._lock:
            self._call(function, *which, name, duration_s)
            return Clip(decoded(name.value), duration_s.value)

    def clips(self, model: Entity | None = None) -> list[Clip]:
        """A model's animations; or all the scene's, by the index that the setting `animation` takes."""
        if model is None:
            return until_error(lambda index: self._clip("scene_animation", index))
        self.playback(model)  # Raises if it is no model.
        return until_error(lambda index: self._clip("model_clip", model, index))

    def play(self, model: Entity, clip: str | int | None, *, repeat: Repeat = "loop", speed: float = 1,
             from_s: float = 0, fade_s: float = 0, delay_s: float = 0, layer: int = 0, weight: float = 1) -> None:
        """Starts a clip `delay_s` after the present `scene["time"]`, cross-fading over `fade_s`. None stops the layer.

        Layers play together, and a higher one changes only what its clip moves, by `weight`.
        """
        if 0 in (speed, weight) and delay_s:
            raise ValueError("a clip with a delay cannot have a speed or a weight of 0")
        desc = api.PlayDesc(clip=None if clip is None else text(str(clip)), speed=speed, from_s=from_s, fade_s=fade_s,
                            repeat=enumerator("repeat", repeat, api.REPEAT), delay_s=delay_s, layer=unsigned(layer),
                            weight=weight)
        self._call("model_play", checked(model, Entity), desc)
        if 0 in (speed, weight) and clip is not None:
            self.adjust(model, speed=speed, weight=weight, layer=layer)

    def adjust(self, model: Entity, *, speed: float | None = None, weight: float | None = None, layer: int = 0) -> None:
        """Changes the layer's present clip without a jump. A speed of 0 pauses it."""
        now = self.playback(model, layer) or Playback(0, 0, 1, 1, 1, False)
        self._call("model_adjust", model, layer, now.speed if speed is None else speed,
                   now.weight if weight is None else weight)

    def playback(self, model: Entity, layer: int = 0) -> Playback | None:
        info = api.PlaybackInfo()
        self._call("model_playback", checked(model, Entity), unsigned(layer), info)
        if not info.is_playing:
            return None
        return Playback(info.clip, info.time_s, info.speed, info.weight, info.fade, bool(info.has_ended))

    def set_joint(self, entity: Entity, *, translation: Numbers | None = None, rotation_xyzw: Numbers | None = None,
                  scale: Numbers | None = None) -> None:
        """Holds the parts that are given, whatever clips play, and leaves the others to the clips."""
        given = {"translation": translation, "rotation": rotation_xyzw, "scale": scale}
        parts = sum(api.JOINT_PART[part] for part, value in given.items() if value is not None)
        place = transform((0, 0, 0) if translation is None else translation,
                          (0, 0, 0, 1) if rotation_xyzw is None else rotation_xyzw,
                          (1, 1, 1) if scale is None else scale)
        self._call("entity_set_joint", checked(entity, Entity), parts, place)

    def morphs(self, entity: Entity) -> list[tuple[str, float]]:
        """The name and the weight, as posed, of each morph target of the entity's mesh."""
        def ask(index: int) -> tuple[str, float]:
            name, weight = ctypes.c_char_p(), ctypes.c_float()
            self._call("entity_morph", checked(entity, Entity), index, name, weight)
            return decoded(name.value), weight.value

        with self._lock:
            return until_error(ask)

    def set_morphs(self, entity: Entity, weights: Numbers | Mapping[str, float] | None) -> None:
        """Holds all its weights, whatever clips play; by name, those left out are 0. None leaves them to the clips."""
        if weights is None:
            self._call("entity_set_morphs", checked(entity, Entity), None, 0)
            return
        if isinstance(weights, Mapping):
            names = [name for name, _ in self.morphs(entity)]
            if unknown := [name for name in weights if name not in names]:
                raise ValueError(f"there is no morph target {unknown[0]!r} among the entity's {names}")
            weights = [weights.get(name, 0) for name in names]
        numbers = np.ascontiguousarray(weights, np.float32)
        self._call("entity_set_morphs", checked(entity, Entity), pointer(numbers), numbers.size)
