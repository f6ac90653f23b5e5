"""What is drawn, and how."""
import ctypes
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _api as api
from ._api import Entity, Material, Mesh, Texture
from ._library import Owner, Warnings
from ._structs import Handle, Numbers, checked, pointer, text, unsigned

Value = str | os.PathLike[str] | bool | float | Sequence[float] | NDArray[Any] | None
Topology = Literal["triangles", "lines", "points"]


@dataclass(frozen=True)
class View:
    """The camera looks along its -Z with +Y up. The top left pixel's centre is (0.5, 0.5)."""
    intrinsics: NDArray[np.float64]
    world_from_camera: NDArray[np.float64]
    camera_from_world: NDArray[np.float64]
    is_parallel: bool


@dataclass(frozen=True)
class Node:
    """`id` is its value in a picture of ids."""
    entity: Entity
    id: int
    name: str
    parent: Entity | None
    world_from_node: NDArray[np.float64]


@dataclass(frozen=True)
class Hit:
    entity: Entity
    position_m: NDArray[np.float64]
    depth_m: float


def _matrix(columns: Any) -> NDArray[np.float64]:
    return np.array(columns).reshape(4, 4).T


def _transform(translation: Numbers, rotation_xyzw: Numbers, scale: Numbers) -> api.Transform:
    if (len(translation), len(rotation_xyzw), len(scale)) != (3, 4, 3):
        raise ValueError("translation and scale have 3 numbers, and rotation_xyzw has 4")
    return api.Transform(tuple(translation), tuple(rotation_xyzw), tuple(scale))


def _stream(name: str, values: ArrayLike, count: int, width: int) -> NDArray[np.float32]:
    array = np.ascontiguousarray(values, np.float32)
    if array.shape != (count, width):
        raise ValueError(f"{name} must have the shape {(count, width)}, not {array.shape}")
    return array


def _mesh(positions: ArrayLike, indices: ArrayLike | None, normals: ArrayLike | None, uvs: ArrayLike | None,
          colors: ArrayLike | None, topology: Topology) -> api.MeshDesc:
    count = len(np.atleast_1d(positions))
    given = {"positions_m": (positions, 3), "normals": (normals, 3), "uvs": (uvs, 2), "colors": (colors, 4)}
    arrays: dict[str, NDArray[Any]] = {name: _stream(name, values, count, width)
                                       for name, (values, width) in given.items() if values is not None}
    if indices is not None:
        arrays["indices"] = np.ascontiguousarray(indices, np.uint32)
        if not np.array_equal(arrays["indices"], indices):
            raise ValueError("indices must be whole numbers from 0")
    return api.MeshDesc(topology=("triangles", "lines", "points").index(topology), vertex_count=unsigned(count),
                        index_count=0 if indices is None else unsigned(arrays["indices"].size), **arrays)


def _texture(rgba: NDArray[np.uint8]) -> api.TextureDesc:
    if rgba.dtype != np.uint8 or rgba.shape[2:] != (4,):
        raise ValueError(f"a texture is uint8 of shape (height, width, 4), not {rgba.dtype} {rgba.shape}")
    return api.TextureDesc(width=rgba.shape[1], height=rgba.shape[0], rgba8=np.ascontiguousarray(rgba))


class Scene(Owner):
    """`scene[name]` is any setting that `vitrine settings` lists. A scene needs no device."""

    def __init__(self, settings: Mapping[str, Value] | None = None) -> None:
        super().__init__("scene")
        for name, value in (settings or {}).items():
            self[name] = value

    def __setitem__(self, name: str, value: Value) -> None:
        if isinstance(value, (bool, np.bool_)):
            value = "on" if value else "off"
        elif value is not None and not isinstance(value, (str, os.PathLike)):
            value = ",".join(f"{number:.17g}" for number in np.ravel(value))
        self._call("scene_set", text(name), None if value is None else text(value))

    def __getitem__(self, name: str) -> str:
        value = ctypes.create_string_buffer(4096)
        self._call("scene_get", text(name), value, ctypes.c_size_t(len(value)))
        return os.fsdecode(value.value)

    def load(self, source: str | os.PathLike[str] | bytes) -> Entity:
        """Adds a file, or a file's bytes, under a new entity."""
        root, warnings = Entity(), Warnings()
        where: dict[str, Any] = ({"bytes": np.frombuffer(source, np.uint8), "byte_count": len(source)}
                                 if isinstance(source, bytes) else {"path": text(source)})
        self._call("scene_load", api.LoadDesc(on_warning=warnings.function, **where), ctypes.byref(root))
        warnings.release()
        return root

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a scene file, which names the files that were loaded."""
        self._call("scene_save", text(path))

    def add_mesh(self, positions: ArrayLike, indices: ArrayLike | None = None, *, normals: ArrayLike | None = None,
                 uvs: ArrayLike | None = None, colors: ArrayLike | None = None,
                 topology: Topology = "triangles") -> Mesh:
        """Positions and normals are N x 3, uvs N x 2, and colours N x 4."""
        mesh = Mesh()
        self._call("mesh_create", _mesh(positions, indices, normals, uvs, colors, topology), ctypes.byref(mesh))
        return mesh

    def set_mesh(self, mesh: Mesh, positions: ArrayLike, indices: ArrayLike | None = None, *,
                 normals: ArrayLike | None = None, uvs: ArrayLike | None = None, colors: ArrayLike | None = None,
                 topology: Topology = "triangles") -> None:
        self._call("mesh_update", checked(mesh, Mesh), _mesh(positions, indices, normals, uvs, colors, topology))

    def add_texture(self, rgba: NDArray[np.uint8]) -> Texture:
        """Height x width x 4, top row first."""
        texture = Texture()
        self._call("texture_create", _texture(rgba), ctypes.byref(texture))
        return texture

    def set_texture(self, texture: Texture, rgba: NDArray[np.uint8]) -> None:
        self._call("texture_update", checked(texture, Texture), _texture(rgba))

    def add_material(self, **properties: float | Numbers | Texture) -> Material:
        material = Material()
        self._call("material_create", ctypes.byref(material))
        self.set_material(material, **properties)
        return material

    def set_material(self, material: Material, **properties: float | Numbers | Texture) -> None:
        """A Texture goes into the slot of that name, and numbers into the property."""
        for name, value in properties.items():
            if isinstance(value, Texture):
                self._call("material_set_texture", checked(material, Material), text(name), value)
            else:
                numbers = np.ascontiguousarray(value, np.float32)
                self._call("material_set", checked(material, Material), text(name),
                           pointer(numbers), numbers.size)

    def add_entity(self, mesh: Mesh | None = None, material: Material | None = None, *, name: str = "",
                   parent: Entity | None = None, translation: Numbers = (0, 0, 0),
                   rotation_xyzw: Numbers = (0, 0, 0, 1), scale: Numbers = (1, 1, 1)) -> Entity:
        entity = Entity()
        self._call("entity_create", api.EntityDesc(name=text(name), parent=parent or Entity(), mesh=mesh or Mesh(),
                                                   material=material or Material(),
                                                   transform=_transform(translation, rotation_xyzw, scale)),
                   ctypes.byref(entity))
        return entity

    def set_transform(self, entity: Entity, translation: Numbers = (0, 0, 0), rotation_xyzw: Numbers = (0, 0, 0, 1),
                      scale: Numbers = (1, 1, 1)) -> None:
        self._call("entity_set_transform", checked(entity, Entity), _transform(translation, rotation_xyzw, scale))

    def set_light(self, entity: Entity, kind: Literal["point", "spot", "sun", "rectangle", "disc"],
                  intensity: float, *, color: Numbers = (1, 1, 1), range_m: float = 0, inner_cone_rad: float = 0,
                  outer_cone_rad: float = 0, width_m: float = 0, height_m: float = 0, radius_m: float = 0) -> None:
        """Candela; lux for a sun; nits for a rectangle (1 m square by default) or a disc (1 m across by default).

        All but points shine along the entity's -Z.
        """
        kinds = ("point", "spot", "sun", "rectangle", "disc")
        if kind not in kinds:
            raise ValueError(f"a light's kind is one of {', '.join(kinds)}, not {kind!r}")
        self._call("entity_set_light", checked(entity, Entity),
                   api.LightDesc(kind=kinds.index(kind), color=tuple(color), intensity=intensity,
                                 range_m=range_m, inner_cone_rad=inner_cone_rad, outer_cone_rad=outer_cone_rad,
                                 width_m=width_m, height_m=height_m, radius_m=radius_m))

    def set_camera(self, entity: Entity, *, vertical_fov_rad: float = 0, orthographic_height_m: float = 0,
                   near_m: float = 0, far_m: float = 0) -> None:
        """It looks along the entity's -Z. The setting `camera` chooses among cameras; 0 is each number's default."""
        self._call("entity_set_camera", checked(entity, Entity),
                   api.CameraDesc(vertical_fov_rad=vertical_fov_rad, orthographic_height_m=orthographic_height_m,
                                  near_m=near_m, far_m=far_m))

    def set_emitter(self, entity: Entity, kind: str | None, **properties: float | Numbers) -> None:
        """Starts from the defaults of a kind, such as "snow" or "fire"; None takes the emitter away."""
        self._call("entity_set_emitter", checked(entity, Entity), None if kind is None else text(kind))
        for name, value in properties.items():
            numbers = np.ascontiguousarray(value, np.float32)
            self._call("emitter_set", entity, text(name), pointer(numbers), numbers.size)

    def set_hidden(self, entity: Entity, hidden: bool = True) -> None:
        self._call("entity_set_hidden", checked(entity, Entity), int(bool(hidden)))

    def prune(self) -> None:
        """Destroys the meshes, materials, textures and animations that no entity uses."""
        self._call("scene_prune")

    def find(self, name: str, root: Entity | None = None) -> Entity:
        entity = Entity()
        self._call("scene_find", checked(root or Entity(), Entity), text(name), ctypes.byref(entity))
        return entity

    def remove(self, handle: Entity | Mesh | Material | Texture) -> None:
        """An entity takes those below it along."""
        self._call(f"{type(checked(handle, Handle)).__name__.lower()}_destroy", handle)

    def bounds(self) -> NDArray[np.float64]:
        """The least and the greatest corner, as posed."""
        info = api.SceneInfo()
        self._call("scene_describe", info)
        return np.array([info.bounds_min_m, info.bounds_max_m])

    def view(self, width: int, height: int) -> View:
        info = api.ViewInfo()
        self._call("scene_view", unsigned(width), unsigned(height), info)
        (fx, fy), (cx, cy) = info.focal_px, info.center_px
        return View(np.array([[fx, 0, cx], [0, fy, cy], [0, 0, 1]]), _matrix(info.world_from_view),
                    _matrix(info.view_from_world), bool(info.is_parallel))

    def children(self, parent: Entity | None = None) -> list[Entity]:
        """Without a parent, the roots."""
        count, below = ctypes.c_uint32(), checked(parent or Entity(), Entity)
        with self._lock:
            self._call("scene_entities", below, None, 0, ctypes.byref(count))
            found = (Entity * count.value)()
            self._call("scene_entities", below, found, len(found), ctypes.byref(count))
        return list(found)

    def nodes(self) -> list[Node]:
        """Every entity, parents first."""
        nodes, info = [], api.EntityInfo()
        with self._lock:
            entities = self.children()
            for entity in entities:
                self._call("entity_describe", entity, info)
                nodes.append(Node(entity, info.id, info.name.decode(errors="replace"),
                                  Entity.from_buffer_copy(info.parent) or None, _matrix(info.world_from_local)))
                entities += self.children(entity)
        return nodes

    def pick(self, width: int, height: int, x: float, y: float) -> Hit | None:
        """The nearest triangle at a place in a picture of this size."""
        hit = api.Hit()
        self._call("scene_pick", unsigned(width), unsigned(height), ctypes.c_double(x), ctypes.c_double(y), hit)
        return Hit(hit.entity, np.array(hit.position_m), hit.depth_m) if hit.found else None
