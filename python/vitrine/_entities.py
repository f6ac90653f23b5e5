"""Entities, and the lights, cameras, emitters and water that they carry."""
import ctypes
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _api as api
from ._api import Entity, Material, Mesh
from ._library import Owner, call, handles
from ._lists import PropertyList, properties as listed_properties
from ._structs import (Numbers, checked, columns, decoded, doubles, enumerator, matrix, name_of, pointer, text,
                       unsigned)

LightKind = Literal["point", "spot", "sun", "rectangle", "disc"]
# The properties whose numbers stand for words.
WORDS = {"alpha_mode": {"opaque": 0, "mask": 1, "blend": 2},
         "ground": {"ignored": 0, "absorbs": 1, "holds": 2, "splashes": 3}}


@dataclass(frozen=True)
class Node:
    """`id`, `instance_id` and `class_id` are its values in those pictures. Its transform is as posed."""
    entity: Entity
    id: int
    name: str
    parent: Entity | None
    world_from_node: NDArray[np.float64]
    instance_id: int = 0
    class_id: int = 0
    hidden: bool = False
    mesh: Mesh | None = None
    material: Material | None = None
    translation: tuple[float, ...] = (0, 0, 0)
    rotation_xyzw: tuple[float, ...] = (0, 0, 0, 1)
    scale: tuple[float, ...] = (1, 1, 1)
    carries: frozenset[str] = field(default_factory=frozenset)  # Of "light", "camera", "emitter" and "water".


def transform(translation: Numbers, rotation_xyzw: Numbers, scale: Numbers) -> api.Transform:
    return api.Transform(doubles("translation", translation, 3), doubles("rotation_xyzw", rotation_xyzw, 4),
                         doubles("scale", scale, 3))


def aim(eye: Numbers, target: Numbers, up: Numbers | None) -> tuple[Any, Any, Any]:
    return doubles("eye", eye, 3), doubles("target", target, 3), None if up is None else doubles("up", up, 3)


class SceneEntities(Owner):
    def add_entity(self, mesh: Mesh | None = None, material: Material | None = None, *, name: str = "",
                   parent: Entity | None = None, translation: Numbers = (0, 0, 0),
                   rotation_xyzw: Numbers = (0, 0, 0, 1), scale: Numbers = (1, 1, 1), hidden: bool = False) -> Entity:
        entity = Entity()
        self._call("entity_create", api.EntityDesc(name=text(name), parent=parent, mesh=mesh, material=material,
                                                   transform=transform(translation, rotation_xyzw, scale),
                                                   hidden=bool(hidden)), entity)
        return entity

    def set_transform(self, entity: Entity, translation: Numbers = (0, 0, 0), rotation_xyzw: Numbers = (0, 0, 0, 1),
                      scale: Numbers = (1, 1, 1)) -> None:
        self._call("entity_set_transform", checked(entity, Entity), transform(translation, rotation_xyzw, scale))

    def set_matrix(self, entity: Entity, parent_from_node: ArrayLike) -> None:
        """Its transform, as 4 x 4 without shear."""
        parts = api.Transform()
        call("transform_from_matrix", columns("parent_from_node", parent_from_node), parts)
        self._call("entity_set_transform", checked(entity, Entity), parts)

    def aim(self, entity: Entity, eye: Numbers, target: Numbers, up: Numbers | None = None) -> None:
        """Puts it at `eye` with its -Z towards `target`, as cameras and lights face. Both are in its parent's space."""
        parts = api.Transform()
        call("transform_look_at", *aim(eye, target, up), parts)
        self._call("entity_set_transform", checked(entity, Entity), parts)

    def set_parent(self, entity: Entity, parent: Entity | None) -> None:
        """Its transform stays, relative to the new parent."""
        self._call("entity_set_parent", checked(entity, Entity), checked(parent or Entity(), Entity))

    def set_hidden(self, entity: Entity, hidden: bool = True) -> None:
        self._call("entity_set_hidden", checked(entity, Entity), int(bool(hidden)))

    def set_appearance(self, entity: Entity, mesh: Mesh | None, material: Material | None = None) -> None:
        """Which mesh it shows, and the material that replaces the mesh's own."""
        self._call("entity_set_mesh", checked(entity, Entity), mesh or Mesh(), material or Material())

    def set_class(self, entity: Entity, class_id: int) -> None:
        """What it and all below it are in a picture of classes; 0 is its parent's."""
        self._call("entity_set_class", checked(entity, Entity), unsigned(class_id))

    def find(self, name: str, root: Entity | None = None) -> Entity:
        entity = Entity()
        self._call("scene_find", checked(root or Entity(), Entity), text(name), entity)
        return entity

    def children(self, parent: Entity | None = None) -> list[Entity]:
        """Without a parent, the roots."""
        with self._lock:
            return handles(Entity, "scene_entities", self._live(), checked(parent or Entity(), Entity))

    def _tree(self, root: Entity | None) -> list[Entity]:
        entities = [root] if root else self.children()
        for entity in entities:
            entities += self.children(entity)
        return entities

    def node(self, entity: Entity) -> Node:
        info = api.EntityInfo()
        with self._lock:
            self._call("entity_describe", checked(entity, Entity), info)
            name = decoded(info.name)
        place = info.transform
        carried = [part for part in ("light", "camera", "emitter", "water") if getattr(info, f"has_{part}")]
        return Node(entity, info.id, name, info.parent or None, matrix(info.world_from_local), info.instance_id,
                    info.class_id, bool(info.hidden), info.mesh or None, info.material or None,
                    tuple(place.translation_m), tuple(place.rotation_xyzw), tuple(place.scale), frozenset(carried))

    def nodes(self, root: Entity | None = None) -> list[Node]:
        """Every entity, or those at and below `root`; parents first."""
        with self._lock:
            return [self.node(entity) for entity in self._tree(root)]

    def set_light(self, entity: Entity, kind: LightKind, intensity: float, *, color: Numbers = (1, 1, 1),
                  range_m: float = 0, inner_cone_rad: float = 0, outer_cone_rad: float = 0, width_m: float = 0,
                  height_m: float = 0, radius_m: float = 0) -> None:
        """Candela; lux for a sun; nits for a rectangle (1 m square by default) or a disc (1 m across by default).

        All but points shine along the entity's -Z.
        """
        desc = api.LightDesc(kind=enumerator("a light's kind", kind, api.LIGHT_KIND), color=tuple(color),
                             intensity=intensity, range_m=range_m, inner_cone_rad=inner_cone_rad,
                             outer_cone_rad=outer_cone_rad, width_m=width_m, height_m=height_m, radius_m=radius_m)
        self._call("entity_set_light", checked(entity, Entity), desc)

    def light(self, entity: Entity) -> dict[str, Any]:
        """As `set_light` takes it."""
        desc = api.LightDesc()
        self._call("entity_get_light", checked(entity, Entity), desc)
        return desc.as_dict() | {"kind": name_of(desc.kind, api.LIGHT_KIND)}

    def remove_light(self, entity: Entity) -> None:
        self._call("entity_set_light", checked(entity, Entity), None)

    def set_camera(self, entity: Entity, *, vertical_fov_rad: float = 0, orthographic_height_m: float = 0,
                   near_m: float = 0, far_m: float = 0) -> None:
        """It looks along the entity's -Z. The setting `camera` chooses among cameras; 0 is each number's default."""
        self._call("entity_set_camera", checked(entity, Entity),
                   api.CameraDesc(vertical_fov_rad=vertical_fov_rad, orthographic_height_m=orthographic_height_m,
                                  near_m=near_m, far_m=far_m))

    def camera(self, entity: Entity) -> dict[str, Any]:
        """As `set_camera` takes it."""
        desc = api.CameraDesc()
        self._call("entity_get_camera", checked(entity, Entity), desc)
        return desc.as_dict()

    def remove_camera(self, entity: Entity) -> None:
        self._call("entity_set_camera", checked(entity, Entity), None)

    def _set_property(self, function: str, *owner: Any, name: str, value: float | Numbers | str) -> None:
        if isinstance(value, str) and name in WORDS:
            value = enumerator(name, value, WORDS[name])
        numbers = np.ascontiguousarray(value, np.float32)
        self._call(function, *owner, text(name), pointer(numbers), numbers.size)

    def _get_properties(self, of: PropertyList, function: str, *owner: Any) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, listed in listed_properties(of).items():
            numbers = (ctypes.c_float * listed.count)()
            self._call(function, *owner, text(name), numbers, len(numbers))
            if name in WORDS:
                found[name] = name_of(int(numbers[0]), WORDS[name])
            else:
                found[name] = numbers[0] if len(numbers) == 1 else tuple(numbers)
        return found

    def set_emitter(self, entity: Entity, kind: str | None, **properties: float | Numbers | str) -> None:
        """Starts from the defaults of a kind, such as "snow" or "fire"; None takes the emitter away."""
        self._call("entity_set_emitter", checked(entity, Entity), None if kind is None else text(kind))
        for name, value in properties.items():
            self._set_property("emitter_set", entity, name=name, value=value)

    def emitter(self, entity: Entity) -> dict[str, Any]:
        """Its kind and properties, as `set_emitter` takes them."""
        kind = ctypes.c_char_p()
        self._call("entity_get_emitter", checked(entity, Entity), kind)
        return {"kind": decoded(kind.value)} | self._get_properties("emitter", "emitter_get", entity)

    def set_water(self, entity: Entity, has_water: bool = True, **properties: float | Numbers) -> None:
        """Gives it a level sheet of water, starting from the defaults; or takes that away."""
        self._call("entity_set_water", checked(entity, Entity), int(bool(has_water)))
        for name, value in properties.items():
            self._set_property("water_set", entity, name=name, value=value)

    def water(self, entity: Entity) -> dict[str, Any]:
        return self._get_properties("water", "water_get", checked(entity, Entity))

    def set_weather(self, **properties: float | Numbers) -> None:
        for name, value in properties.items():
            self._set_property("weather_set", name=name, value=value)

    def weather(self) -> dict[str, Any]:
        return self._get_properties("weather", "weather_get")
