"""Meshes, textures and materials."""
import ctypes
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _api as api
from ._api import Entity, Material, Mesh, Texture
from ._entities import SceneEntities
from ._library import handles
from ._lists import properties as listed_properties
from ._structs import Numbers, checked, decoded, enumerator, text, unsigned, with_alpha

Topology = Literal["triangles", "lines", "points"]


def _stream(name: str, values: ArrayLike, count: int, width: int) -> NDArray[np.float32]:
    array = np.ascontiguousarray(values, np.float32)
    if array.shape != (count, width):
        raise ValueError(f"{name} must have the shape {(count, width)}, not {array.shape}")
    return array


def _mesh(positions: ArrayLike, indices: ArrayLike | None, normals: ArrayLike | None, uvs: ArrayLike | None,
          colors: ArrayLike | None, topology: Topology) -> api.MeshDesc:
    count = len(np.atleast_1d(positions))
    if colors is not None and np.shape(colors)[1:] == (3,):
        colors = np.column_stack([colors, np.ones(np.shape(colors)[0])])
    given = {"positions_m": (positions, 3), "normals": (normals, 3), "uvs": (uvs, 2), "colors": (colors, 4)}
    arrays: dict[str, NDArray[Any]] = {name: _stream(name, values, count, width)
                                       for name, (values, width) in given.items() if values is not None}
    if indices is not None:
        arrays["indices"] = np.ascontiguousarray(indices, np.uint32)
        if not np.array_equal(arrays["indices"], indices):
            raise ValueError("indices must be whole numbers from 0")
    return api.MeshDesc(topology=enumerator("topology", topology, api.TOPOLOGY), vertex_count=unsigned(count),
                        index_count=0 if indices is None else unsigned(arrays["indices"].size), **arrays)


def _texture(pixels: NDArray[np.uint8]) -> api.TextureDesc:
    if pixels.dtype != np.uint8 or pixels.ndim < 2 or pixels.shape[2:] not in ((), (3,), (4,)):
        raise ValueError(f"a texture is uint8: grey, RGB or RGBA; not {pixels.dtype} {pixels.shape}")
    rgba = with_alpha(np.dstack([pixels] * 3) if pixels.ndim == 2 else pixels)
    return api.TextureDesc(width=rgba.shape[1], height=rgba.shape[0], rgba8=rgba)


class SceneContent(SceneEntities):
    def add_mesh(self, positions: ArrayLike, indices: ArrayLike | None = None, *, normals: ArrayLike | None = None,
                 uvs: ArrayLike | None = None, colors: ArrayLike | None = None,
                 topology: Topology = "triangles") -> Mesh:
        """Positions and normals are N x 3, uvs N x 2, and colours N x 3 or N x 4."""
        mesh = Mesh()
        self._call("mesh_create", _mesh(positions, indices, normals, uvs, colors, topology), mesh)
        return mesh

    def set_mesh(self, mesh: Mesh, positions: ArrayLike, indices: ArrayLike | None = None, *,
                 normals: ArrayLike | None = None, uvs: ArrayLike | None = None, colors: ArrayLike | None = None,
                 topology: Topology = "triangles") -> None:
        self._call("mesh_update", checked(mesh, Mesh), _mesh(positions, indices, normals, uvs, colors, topology))

    def add_texture(self, rgba: NDArray[np.uint8]) -> Texture:
        """Height x width, with 4 channels, 3 or none; top row first."""
        texture = Texture()
        self._call("texture_create", _texture(rgba), texture)
        return texture

    def set_texture(self, texture: Texture, rgba: NDArray[np.uint8]) -> None:
        self._call("texture_update", checked(texture, Texture), _texture(rgba))

    def set_environment(self, nits: ArrayLike) -> None:
        """An equirectangular image of linear light: height x width x 3 or 4, top row first."""
        pixels = np.ascontiguousarray(nits, np.float32)
        if pixels.ndim != 3 or getattr(nits, "dtype", None) == np.uint8:
            raise ValueError("an environment is linear floats, of shape (height, width, 3 or 4)")
        height, width, channels = pixels.shape
        self._call("scene_set_environment", api.EnvironmentDesc(width=width if channels else 0, height=height,
                                                                channels=channels, nits=pixels))

    def add_material(self, **properties: float | Numbers | str | Texture) -> Material:
        material = Material()
        self._call("material_create", material)
        self.set_material(material, **properties)
        return material

    def set_material(self, material: Material, **properties: float | Numbers | str | Texture | None) -> None:
        """A Texture or None goes into the slot of that name, and numbers into the property.

        `base_color` may be RGB, and `alpha_mode` "opaque", "mask" or "blend".
        """
        checked(material, Material)
        for name, value in properties.items():
            if value is None or isinstance(value, Texture):
                self._call("material_set_texture", material, text(name), value or Texture())
                continue
            if name == "base_color" and np.shape(value) == (3,):
                value = np.append(value, 1)
            self._set_property("material_set", material, name=name, value=value)

    def materials(self, entity: Entity | None = None) -> list[Material]:
        """Those that are drawn at or below the entity, such as a loaded model's root; or in the whole scene."""
        with self._lock:
            return list(dict.fromkeys(material for each in self._tree(entity)
                                      for material in handles(Material, "entity_materials", self._live(), each)))

    def material_name(self, material: Material) -> str:
        name = ctypes.c_char_p()
        with self._lock:
            self._call("material_name", checked(material, Material), name)
            return decoded(name.value)

    def material(self, material: Material) -> dict[str, Any]:
        """All its properties, as `set_material` takes them."""
        return self._get_properties("material", "material_get", checked(material, Material))

    def textures(self, material: Material) -> dict[str, Texture]:
        """Those of its slots that are filled."""
        slots = {slot: Texture() for slot in listed_properties("texture_slots")}
        for slot, texture in slots.items():
            self._call("material_get_texture", checked(material, Material), text(slot), texture)
        return {slot: texture for slot, texture in slots.items() if texture}

    def remove(self, handle: Entity | Mesh | Material | Texture) -> None:
        """An entity takes those below it along."""
        functions = {Entity: "entity_destroy", Mesh: "mesh_destroy", Material: "material_destroy",
                     Texture: "texture_destroy"}
        if type(handle) not in functions:
            raise TypeError(f"{handle!r} is no Entity, Mesh, Material or Texture")
        self._call(functions[type(handle)], handle)

    def prune(self) -> None:
        """Destroys the meshes, materials, textures and animations that no entity uses."""
        self._call("scene_prune")
