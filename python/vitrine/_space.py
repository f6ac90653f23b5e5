"""The view, bounds, rays, and what instances cover."""
import ctypes
import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _api as api
from ._api import Entity
from ._entities import SceneEntities, aim
from ._structs import Numbers, checked, columns, doubles, enumerator, matrix, pointer, text, unsigned

Axes = Literal["opengl", "opencv"]
Space = Literal["world", "entity"]
OPENCV_FROM_OPENGL = np.diag([1.0, -1.0, -1.0, 1.0])


@dataclass(frozen=True)
class View:
    """The camera looks along its -Z with +Y up. The top left pixel's centre is (0.5, 0.5)."""
    intrinsics: NDArray[np.float64]
    world_from_camera: NDArray[np.float64]
    camera_from_world: NDArray[np.float64]
    is_parallel: bool
    distortion: NDArray[np.float64] = field(default_factory=lambda: np.zeros(5))  # k1, k2, p1, p2, k3
    near_m: float = 0
    far_m: float = math.inf
    target_m: tuple[float, ...] = (0, 0, 0)

    @property
    def opencv_camera_from_world(self) -> NDArray[np.float64]:
        """For a camera that looks along +Z with +Y down."""
        return np.array(OPENCV_FROM_OPENGL @ self.camera_from_world, np.float64)

    @property
    def opencv_intrinsics(self) -> NDArray[np.float64]:
        """For OpenCV and BOP, where the top left pixel's centre is (0, 0)."""
        return np.array(self.intrinsics - np.array([[0, 0, 0.5], [0, 0, 0.5], [0, 0, 0]]), np.float64)

    def project(self, points_m: ArrayLike) -> NDArray[np.float64]:
        """From ... x 3 in the world to ... x 2 in pixels, through the distortion; NaN behind the eye."""
        pose = self.opencv_camera_from_world
        x, y, z = np.moveaxis(np.asarray(points_m, np.float64) @ pose[:3, :3].T + pose[:3, 3], -1, 0)
        if not self.is_parallel:
            x, y = np.array([x, y]) / np.where(z > 0, z, np.nan)
        k1, k2, p1, p2, k3 = self.distortion
        r2 = x * x + y * y
        gain = 1 + r2 * (k1 + r2 * (k2 + r2 * k3))
        bent = np.stack([x * gain + 2 * p1 * x * y + p2 * (r2 + 2 * x * x),
                         y * gain + 2 * p2 * x * y + p1 * (r2 + 2 * y * y)], -1)
        return np.asarray(bent * np.diag(self.intrinsics)[:2] + self.intrinsics[:2, 2])


@dataclass(frozen=True)
class Hit:
    """`depth_m` is along the view axis for a pick, and the distance for a ray. `instance` is the entity's model."""
    entity: Entity
    position_m: NDArray[np.float64]
    depth_m: float
    normal: NDArray[np.float64] = field(default_factory=lambda: np.zeros(3))
    instance: Entity = field(default_factory=Entity)


@dataclass(frozen=True)
class Coverage:
    """Boxes are left, top, width and height. `mask`, `pixels` and `box` are of the instance as if it were alone."""
    visible_fraction: float
    visible_mask: NDArray[np.bool_]
    visible_pixels: int
    visible_box: tuple[int, ...]
    mask: NDArray[np.bool_]
    pixels: int
    box: tuple[int, ...]


def _hit(hit: api.Hit) -> Hit | None:
    if not hit.found:
        return None
    return Hit(hit.entity, np.array(hit.position_m), hit.depth_m, np.array(hit.normal), hit.instance)


class SceneSpace(SceneEntities):
    def set_pose(self, world_from_camera: ArrayLike, axes: Axes) -> None:
        """Puts the eye there, until `scene["camera.pose"] = None`. Invert a pose that takes the world to the camera."""
        pose = columns("world_from_camera", world_from_camera)
        self._call("scene_set_pose", pose, enumerator("axes", axes, api.AXES))

    def look_at(self, eye: Numbers, target: Numbers, up: Numbers | None = None) -> None:
        """The same, from two points. `up` is +Y unless given."""
        self._call("scene_look_at", *aim(eye, target, up))

    def set_intrinsics(self, intrinsics: ArrayLike, distortion: ArrayLike = (0, 0, 0, 0), *,
                       first_center: float = 0.5) -> None:
        """The 3 x 3 camera matrix, and OpenCV's k1, k2, p1, p2 and perhaps k3.

        `first_center` is where the matrix has the top left pixel's centre: 0.5 here and in COLMAP, 0 in OpenCV and BOP.
        """
        k = np.asarray(intrinsics, np.float64)
        if k.shape != (3, 3) or k[0, 1] or k[1, 0] or list(k[2]) != [0, 0, 1]:
            raise ValueError("intrinsics are [[fx, 0, cx], [0, fy, cy], [0, 0, 1]]")
        pinhole = np.append(np.diag(k)[:2], k[:2, 2] + 0.5 - first_center)
        for name, values in (("camera.distortion", distortion), ("camera.intrinsics", pinhole)):
            numbers = np.ascontiguousarray(values, np.float64)
            self._call("scene_set_numbers", text(name), pointer(numbers), numbers.size)

    def view(self, width: int, height: int) -> View:
        info = api.ViewInfo()
        self._call("scene_view", unsigned(width), unsigned(height), info)
        (fx, fy), (cx, cy) = info.focal_px, info.center_px
        return View(np.array([[fx, 0, cx], [0, fy, cy], [0, 0, 1]]), matrix(info.world_from_view),
                    matrix(info.view_from_world), bool(info.is_parallel), np.array(info.distortion), info.near_m,
                    info.far_m, tuple(info.target_m))

    def bounds(self, entity: Entity | None = None, space: Space = "world") -> NDArray[np.float64]:
        """The least and the greatest corner, as posed, of the scene or of an entity and all below it."""
        if entity is None:
            info = api.SceneInfo()
            self._call("scene_describe", info)
            return np.array([info.bounds_min_m, info.bounds_max_m])
        low, high = (ctypes.c_double * 3)(), (ctypes.c_double * 3)()
        self._call("entity_bounds", checked(entity, Entity), enumerator("space", space, api.SPACE), low, high)
        return np.array([low, high])

    def pick(self, width: int, height: int, x: float, y: float) -> Hit | None:
        """The nearest triangle at a place in a picture of this size."""
        hit = api.Hit()
        self._call("scene_pick", unsigned(width), unsigned(height), float(x), float(y), hit)
        return _hit(hit)

    def cast_ray(self, origin: Numbers, direction: Numbers, *, reach_m: float = math.inf, within: Entity | None = None,
                 ignored: Entity | None = None, hits_backs: bool = False) -> Hit | None:
        """The first triangle along a ray. `within` and `ignored` stand for all that is below them too."""
        hit = api.Hit()
        ray = api.RayDesc(origin_m=doubles("origin", origin, 3), direction=doubles("direction", direction, 3),
                          reach_m=reach_m, within=within, ignored=ignored, hits_backs=bool(hits_backs))
        self._call("scene_cast_ray", ray, hit)
        return _hit(hit) if reach_m else None

    def coverage(self, instance: Entity, instances: NDArray[np.uint32]) -> Coverage:
        """Masks, 2D boxes and the visible fraction of a model or root, given the frame's picture of instances."""
        if instances.dtype != np.uint32 or instances.ndim != 2:
            raise ValueError(f"instances are uint32 of shape (height, width), not {instances.dtype} {instances.shape}")
        packed, mask, info = np.ascontiguousarray(instances), np.empty(instances.shape, np.uint8), api.Coverage()
        picture = api.Picture(api.CONTENT["instance"], packed.shape[1], packed.shape[0], 0, packed.ctypes.data)
        self._call("instance_coverage", checked(instance, Entity), picture, pointer(mask), info)
        return Coverage(info.visible_fraction, packed == self.node(instance).id, info.visible_pixels,
                        tuple(info.visible_box_px), mask > 0, info.pixels, tuple(info.box_px))
