"""The C headers, for ctypes. `make api` writes this file."""
from ctypes import (CFUNCTYPE, POINTER, Structure, c_char, c_char_p, c_double, c_float, c_int, c_int32, c_size_t,
                    c_uint8, c_uint32, c_uint64, c_void_p)
from typing import Any

from ._structs import Handle, Sized

RESULT = {"ok": 0, "argument": 1, "stale_handle": 2, "unsupported": 3, "memory": 4, "file": 5, "format": 6, "device": 7,
          "validation": 8, "cancelled": 9}
TOPOLOGY = {"triangles": 0, "lines": 1, "points": 2}
LIGHT_KIND = {"point": 0, "spot": 1, "sun": 2, "rectangle": 3, "disc": 4}
EASE = {"auto": 0, "off": 1, "on": 2}
LEG = {"curve": 0, "line": 1, "cut": 2}
FORMAT_KIND = {"model": 0, "scene": 1, "texture": 2, "environment": 3}
PROPERTY_LIST = {"material": 0, "emitter": 1, "water": 2, "weather": 3, "texture_slots": 4, "emitter_kinds": 5}
PLACE_FLAG = {"own_materials": 1}
REPEAT = {"loop": 0, "once": 1, "bounce": 2}
JOINT_PART = {"translation": 1, "rotation": 2, "scale": 4}
CONTENT = {"color": 0, "radiance": 1, "depth": 2, "normal": 3, "albedo": 4, "id": 5, "motion": 6, "instance": 7,
           "class": 8}
RENDERER_FLAG = {"validate": 1, "unmapped_memory": 2, "device_on_demand": 4}
FRAME_KIND = {"still": 0, "realtime": 1, "refining": 2}
METHOD = {"raster": 0, "path": 1}
LOAD_PURPOSE = {"frames": 0, "still": 1, "facts": 2}
SETTING_TYPE = {"switch": 0, "integer": 1, "number": 2, "choice": 3, "text": 4}
AXES = {"opengl": 0, "opencv": 1}
SPACE = {"world": 0, "entity": 1}
PRESENT_FLAG = {"no_vsync": 1, "srgb_surface": 2}


class Error(Structure):
    _fields_ = [
        ("message", c_char * 1024),
    ]


WarningFn = CFUNCTYPE(None, c_void_p, c_char_p)


class Entity(Handle):
    """A vitrine_entity."""


class Mesh(Handle):
    """A vitrine_mesh."""


class Material(Handle):
    """A vitrine_material."""


class Texture(Handle):
    """A vitrine_texture."""


class MeshDesc(Sized):
    _fields_ = [
        ("topology", c_uint32),
        ("vertex_count", c_uint32),
        ("index_count", c_uint32),
        ("positions_m", POINTER(c_float)),
        ("normals", POINTER(c_float)),
        ("uvs", POINTER(c_float)),
        ("colors", POINTER(c_float)),
        ("indices", POINTER(c_uint32)),
    ]


class TextureDesc(Sized):
    _fields_ = [
        ("width", c_uint32),
        ("height", c_uint32),
        ("row_bytes", c_uint32),
        ("rgba8", POINTER(c_uint8)),
    ]


class Transform(Structure):
    _fields_ = [
        ("translation_m", c_double * 3),
        ("rotation_xyzw", c_double * 4),
        ("scale", c_double * 3),
    ]


class EntityDesc(Sized):
    _fields_ = [
        ("hidden", c_uint32),
        ("name", c_char_p),
        ("parent", Entity),
        ("mesh", Mesh),
        ("material", Material),
        ("transform", Transform),
    ]


class LightDesc(Sized):
    _fields_ = [
        ("kind", c_uint32),
        ("color", c_float * 3),
        ("intensity", c_float),
        ("range_m", c_float),
        ("inner_cone_rad", c_float),
        ("outer_cone_rad", c_float),
        ("width_m", c_float),
        ("height_m", c_float),
        ("radius_m", c_float),
    ]


class CameraDesc(Sized):
    _fields_ = [
        ("vertical_fov_rad", c_float),
        ("orthographic_height_m", c_float),
        ("near_m", c_float),
        ("far_m", c_float),
    ]


class KeyDesc(Sized):
    _fields_ = [
        ("vertical_fov_rad", c_float),
        ("time_s", c_double),
        ("position_m", c_double * 3),
        ("target_m", c_double * 3),
        ("ease", c_uint32),
        ("leg", c_uint32),
    ]


class Sequence(Sized):
    _fields_ = [
        ("frames_a_turn", c_uint32),
        ("start_s", c_double),
        ("fps", c_double),
        ("turn_deg", c_double),
        ("turn_rate", c_double),
    ]


class VideoDesc(Sized):
    _fields_ = [
        ("is_transparent", c_uint32),
        ("path", c_char_p),
        ("width", c_uint32),
        ("height", c_uint32),
        ("fps", c_double),
        ("threads", c_uint32),
        ("reserved", c_uint32),
        ("on_warning", WarningFn),
        ("user", c_void_p),
    ]


class FormatInfo(Sized):
    _fields_ = [
        ("kind", c_uint32),
        ("name", c_char_p),
        ("extensions", c_char_p),
        ("media_types", c_char_p),
    ]


class ViewInfo(Sized):
    _fields_ = [
        ("is_parallel", c_uint32),
        ("world_from_view", c_double * 16),
        ("view_from_world", c_double * 16),
        ("focal_px", c_double * 2),
        ("center_px", c_double * 2),
        ("near_m", c_double),
        ("far_m", c_double),
        ("target_m", c_double * 3),
        ("distortion", c_double * 5),
    ]


class EntityInfo(Sized):
    _fields_ = [
        ("hidden", c_uint32),
        ("name", c_char_p),
        ("parent", Entity),
        ("mesh", Mesh),
        ("material", Material),
        ("has_children", c_uint32),
        ("has_light", c_uint32),
        ("has_camera", c_uint32),
        ("has_emitter", c_uint32),
        ("has_water", c_uint32),
        ("id", c_uint32),
        ("transform", Transform),
        ("world_from_local", c_double * 16),
        ("instance_id", c_uint32),
        ("class_id", c_uint32),
    ]


class PropertyInfo(Sized):
    _fields_ = [
        ("count", c_uint32),
        ("name", c_char_p),
        ("minimum", c_float),
        ("maximum", c_float),
    ]


class Hit(Sized):
    _fields_ = [
        ("found", c_uint32),
        ("entity", Entity),
        ("position_m", c_double * 3),
        ("depth_m", c_double),
        ("normal", c_double * 3),
        ("instance", Entity),
    ]


class Coverage(Sized):
    _fields_ = [
        ("visible_fraction", c_float),
        ("pixels", c_uint64),
        ("box_px", c_int32 * 4),
        ("visible_pixels", c_uint64),
        ("visible_box_px", c_int32 * 4),
    ]


class PlayDesc(Sized):
    _fields_ = [
        ("repeat", c_uint32),
        ("clip", c_char_p),
        ("from_s", c_double),
        ("speed", c_double),
        ("fade_s", c_double),
        ("delay_s", c_double),
        ("weight", c_float),
        ("layer", c_uint32),
    ]


class PlaybackInfo(Sized):
    _fields_ = [
        ("is_playing", c_uint32),
        ("clip", c_uint32),
        ("has_ended", c_uint32),
        ("time_s", c_double),
        ("speed", c_double),
        ("weight", c_float),
        ("fade", c_float),
    ]


class MetadataDesc(Sized):
    _fields_ = [
        ("width", c_uint32),
        ("height", c_uint32),
        ("frame", c_uint32),
        ("input", c_char_p),
    ]


class Picture(Structure):
    _fields_ = [
        ("content", c_uint32),
        ("width", c_uint32),
        ("height", c_uint32),
        ("reserved", c_uint32),
        ("pixels", c_void_p),
    ]


class DeviceInfo(Sized):
    _fields_ = [
        ("index", c_uint32),
        ("chosen", c_uint32),
        ("reserved", c_uint32),
        ("name", c_char_p),
        ("kind", c_char_p),
        ("driver", c_char_p),
        ("unusable", c_char_p),
    ]


class WindowDesc(Sized):
    _fields_ = [
        ("extension_count", c_uint32),
        ("extensions", POINTER(c_char_p)),
        ("create_surface", CFUNCTYPE(c_uint64, c_void_p, c_void_p)),
        ("user", c_void_p),
    ]


class RendererDesc(Sized):
    _fields_ = [
        ("flags", c_uint32),
        ("device", c_char_p),
        ("on_warning", WarningFn),
        ("user", c_void_p),
        ("window", POINTER(WindowDesc)),
        ("cache_folder", c_char_p),
    ]


class OverlayVertex(Structure):
    _fields_ = [
        ("position_px", c_float * 2),
        ("uv", c_float * 2),
        ("color", c_uint8 * 4),
    ]


class OverlayRun(Structure):
    _fields_ = [
        ("vertex_count", c_uint32),
        ("clip_px", c_int32 * 4),
    ]


class PresentDesc(Sized):
    _fields_ = [
        ("flags", c_uint32),
        ("width", c_uint32),
        ("height", c_uint32),
        ("overlay_vertices", POINTER(OverlayVertex)),
        ("overlay_runs", POINTER(OverlayRun)),
        ("overlay_vertex_count", c_uint32),
        ("overlay_run_count", c_uint32),
    ]


class FrameDesc(Sized):
    _fields_ = [
        ("kind", c_uint32),
        ("width", c_uint32),
        ("height", c_uint32),
        ("pictures", POINTER(Picture)),
        ("picture_count", c_uint32),
        ("cut", c_uint32),
        ("present", POINTER(PresentDesc)),
        ("on_progress", CFUNCTYPE(c_int, c_void_p, c_float)),
        ("user", c_void_p),
    ]


class NamedValue(Structure):
    _fields_ = [
        ("name", c_char_p),
        ("value", c_double),
    ]


class FrameStats(Sized):
    _fields_ = [
        ("draw_calls", c_uint32),
        ("device", c_char_p),
        ("triangles_total", c_uint64),
        ("triangles_drawn", c_uint64 * 2),
        ("meshlets_drawn", c_uint64 * 2),
        ("uploaded_bytes", c_uint64),
        ("device_memory_bytes", c_uint64),
        ("pass_ms", POINTER(NamedValue)),
        ("memory_bytes", POINTER(NamedValue)),
        ("pass_count", c_uint32),
        ("memory_count", c_uint32),
        ("lights", c_uint32),
        ("particles", c_uint32),
        ("paths", c_uint64),
    ]


class LoadDesc(Sized):
    _fields_ = [
        ("purpose", c_uint32),
        ("path", c_char_p),
        ("bytes", c_void_p),
        ("byte_count", c_size_t),
        ("on_warning", WarningFn),
        ("on_progress", CFUNCTYPE(None, c_void_p, c_float)),
        ("user", c_void_p),
        ("on_side_file", CFUNCTYPE(None, c_void_p, c_char_p)),
        ("read_side_file", CFUNCTYPE(None, c_void_p, c_char_p, c_void_p)),
    ]


class SceneInfo(Sized):
    _fields_ = [
        ("entities", c_uint32),
        ("meshes", c_uint32),
        ("materials", c_uint32),
        ("textures", c_uint32),
        ("lights", c_uint32),
        ("cameras", c_uint32),
        ("animations", c_uint32),
        ("triangles", c_uint64),
        ("lines", c_uint64),
        ("points", c_uint64),
        ("vertices", c_uint64),
        ("bounds_min_m", c_double * 3),
        ("bounds_max_m", c_double * 3),
        ("rectangle_lights", c_uint32),
        ("disc_lights", c_uint32),
    ]


class SettingInfo(Sized):
    _fields_ = [
        ("type", c_uint32),
        ("name", c_char_p),
        ("meaning", c_char_p),
        ("choices", c_char_p),
        ("defaults", c_char_p),
        ("minimum", c_double),
        ("maximum", c_double),
        ("count", c_uint32),
        ("accepts_auto", c_uint32),
    ]


class EnvironmentDesc(Sized):
    _fields_ = [
        ("width", c_uint32),
        ("height", c_uint32),
        ("channels", c_uint32),
        ("nits", POINTER(c_float)),
    ]


class RayDesc(Sized):
    _fields_ = [
        ("hits_backs", c_uint32),
        ("origin_m", c_double * 3),
        ("direction", c_double * 3),
        ("reach_m", c_double),
        ("within", Entity),
        ("ignored", Entity),
    ]


# The type of each one's result, then those of its parameters.
FUNCTIONS: dict[str, list[Any]] = {
    "result_name": [c_char_p, c_int],
    "version": [c_char_p],
    "mesh_create": [c_int, c_void_p, POINTER(MeshDesc), POINTER(Mesh), POINTER(Error)],
    "mesh_update": [c_int, c_void_p, Mesh, POINTER(MeshDesc), POINTER(Error)],
    "mesh_destroy": [c_int, c_void_p, Mesh, POINTER(Error)],
    "texture_create": [c_int, c_void_p, POINTER(TextureDesc), POINTER(Texture), POINTER(Error)],
    "texture_update": [c_int, c_void_p, Texture, POINTER(TextureDesc), POINTER(Error)],
    "texture_destroy": [c_int, c_void_p, Texture, POINTER(Error)],
    "material_create": [c_int, c_void_p, POINTER(Material), POINTER(Error)],
    "material_set": [c_int, c_void_p, Material, c_char_p, POINTER(c_float), c_uint32, POINTER(Error)],
    "material_set_texture": [c_int, c_void_p, Material, c_char_p, Texture, POINTER(Error)],
    "material_destroy": [c_int, c_void_p, Material, POINTER(Error)],
    "entity_create": [c_int, c_void_p, POINTER(EntityDesc), POINTER(Entity), POINTER(Error)],
    "entity_destroy": [c_int, c_void_p, Entity, POINTER(Error)],
    "entity_set_transform": [c_int, c_void_p, Entity, POINTER(Transform), POINTER(Error)],
    "entity_set_parent": [c_int, c_void_p, Entity, Entity, POINTER(Error)],
    "entity_set_hidden": [c_int, c_void_p, Entity, c_uint32, POINTER(Error)],
    "entity_set_mesh": [c_int, c_void_p, Entity, Mesh, Material, POINTER(Error)],
    "entity_set_light": [c_int, c_void_p, Entity, POINTER(LightDesc), POINTER(Error)],
    "entity_set_camera": [c_int, c_void_p, Entity, POINTER(CameraDesc), POINTER(Error)],
    "entity_add_key": [c_int, c_void_p, Entity, POINTER(KeyDesc), POINTER(Error)],
    "entity_get_key": [c_int, c_void_p, Entity, c_uint32, POINTER(KeyDesc), POINTER(Error)],
    "entity_clear_keys": [c_int, c_void_p, Entity, POINTER(Error)],
    "sequence_begin": [c_int, c_void_p, c_uint32, POINTER(Sequence), POINTER(Error)],
    "sequence_seek": [c_int, c_void_p, POINTER(Sequence), c_uint32, POINTER(Error)],
    "sequence_end": [c_int, c_void_p, POINTER(Sequence), POINTER(Error)],
    "path_is_video": [c_uint32, c_char_p],
    "video_check": [c_int, POINTER(Error)],
    "video_create": [c_int, POINTER(VideoDesc), POINTER(c_void_p), POINTER(Error)],
    "video_write": [c_int, c_void_p, POINTER(Picture), POINTER(Error)],
    "video_finish": [c_int, c_void_p, POINTER(Error)],
    "video_destroy": [None, c_void_p],
    "video_partial_path": [c_char_p, c_void_p],
    "format_describe": [c_int, c_uint32, POINTER(FormatInfo), POINTER(Error)],
    "format_for_path": [c_int, c_char_p, POINTER(FormatInfo), POINTER(Error)],
    "scene_view": [c_int, c_void_p, c_uint32, c_uint32, POINTER(ViewInfo), POINTER(Error)],
    "scene_entities": [c_int, c_void_p, Entity, POINTER(Entity), c_uint32, POINTER(c_uint32), POINTER(Error)],
    "scene_find": [c_int, c_void_p, Entity, c_char_p, POINTER(Entity), POINTER(Error)],
    "entity_describe": [c_int, c_void_p, Entity, POINTER(EntityInfo), POINTER(Error)],
    "entity_get_light": [c_int, c_void_p, Entity, POINTER(LightDesc), POINTER(Error)],
    "entity_get_camera": [c_int, c_void_p, Entity, POINTER(CameraDesc), POINTER(Error)],
    "entity_materials": [c_int, c_void_p, Entity, POINTER(Material), c_uint32, POINTER(c_uint32), POINTER(Error)],
    "property_describe": [c_int, c_uint32, c_uint32, POINTER(PropertyInfo), POINTER(Error)],
    "material_property": [c_int, c_uint32, POINTER(PropertyInfo), POINTER(Error)],
    "material_get": [c_int, c_void_p, Material, c_char_p, POINTER(c_float), c_uint32, POINTER(Error)],
    "material_get_texture": [c_int, c_void_p, Material, c_char_p, POINTER(Texture), POINTER(Error)],
    "material_name": [c_int, c_void_p, Material, POINTER(c_char_p), POINTER(Error)],
    "scene_pick": [c_int, c_void_p, c_uint32, c_uint32, c_double, c_double, POINTER(Hit), POINTER(Error)],
    "entity_set_class": [c_int, c_void_p, Entity, c_uint32, POINTER(Error)],
    "instance_coverage": [c_int, c_void_p, Entity, POINTER(Picture), POINTER(c_uint8), POINTER(Coverage),
                          POINTER(Error)],
    "model_place": [c_int, c_void_p, Entity, c_uint32, POINTER(Entity), POINTER(Error)],
    "model_clip": [c_int, c_void_p, Entity, c_uint32, POINTER(c_char_p), POINTER(c_double), POINTER(Error)],
    "model_play": [c_int, c_void_p, Entity, POINTER(PlayDesc), POINTER(Error)],
    "model_adjust": [c_int, c_void_p, Entity, c_uint32, c_double, c_float, POINTER(Error)],
    "model_playback": [c_int, c_void_p, Entity, c_uint32, POINTER(PlaybackInfo), POINTER(Error)],
    "entity_set_joint": [c_int, c_void_p, Entity, c_uint32, POINTER(Transform), POINTER(Error)],
    "entity_morph": [c_int, c_void_p, Entity, c_uint32, POINTER(c_char_p), POINTER(c_float), POINTER(Error)],
    "entity_set_morphs": [c_int, c_void_p, Entity, POINTER(c_float), c_uint32, POINTER(Error)],
    "entity_set_emitter": [c_int, c_void_p, Entity, c_char_p, POINTER(Error)],
    "entity_get_emitter": [c_int, c_void_p, Entity, POINTER(c_char_p), POINTER(Error)],
    "emitter_set": [c_int, c_void_p, Entity, c_char_p, POINTER(c_float), c_uint32, POINTER(Error)],
    "emitter_get": [c_int, c_void_p, Entity, c_char_p, POINTER(c_float), c_uint32, POINTER(Error)],
    "entity_set_water": [c_int, c_void_p, Entity, c_uint32, POINTER(Error)],
    "water_set": [c_int, c_void_p, Entity, c_char_p, POINTER(c_float), c_uint32, POINTER(Error)],
    "water_get": [c_int, c_void_p, Entity, c_char_p, POINTER(c_float), c_uint32, POINTER(Error)],
    "weather_set": [c_int, c_void_p, c_char_p, POINTER(c_float), c_uint32, POINTER(Error)],
    "weather_get": [c_int, c_void_p, c_char_p, POINTER(c_float), c_uint32, POINTER(Error)],
    "output_check": [c_int, c_char_p, POINTER(Error)],
    "contact_sheet_save": [c_int, POINTER(Picture), c_uint32, c_uint32, c_char_p, POINTER(Error)],
    "scene_metadata": [c_int, c_void_p, POINTER(MetadataDesc), CFUNCTYPE(None, c_void_p, c_char_p), c_void_p,
                       POINTER(Error)],
    "content_pixel_bytes": [c_size_t, c_uint32],
    "content_name": [c_char_p, c_uint32],
    "content_for_path": [c_int, c_char_p, POINTER(c_uint32), POINTER(Error)],
    "picture_save": [c_int, POINTER(Picture), c_char_p, POINTER(Error)],
    "list_devices": [c_int, CFUNCTYPE(None, c_void_p, POINTER(DeviceInfo)), c_void_p, POINTER(Error)],
    "renderer_create": [c_int, POINTER(RendererDesc), POINTER(c_void_p), POINTER(Error)],
    "renderer_destroy": [None, c_void_p],
    "scene_still_method": [c_int, c_void_p, POINTER(c_uint32), POINTER(Error)],
    "render": [c_int, c_void_p, c_void_p, POINTER(FrameDesc), POINTER(Error)],
    "render_start": [c_int, c_void_p, c_void_p, POINTER(FrameDesc), POINTER(Error)],
    "render_collect": [c_int, c_void_p, c_uint32, POINTER(c_uint32), POINTER(Error)],
    "renderer_stats": [c_int, c_void_p, POINTER(FrameStats), POINTER(Error)],
    "renderer_graphviz": [c_int, c_void_p, POINTER(c_char_p), POINTER(Error)],
    "renderer_reload_shaders": [c_int, c_void_p, c_char_p, POINTER(Error)],
    "scene_create": [c_int, POINTER(c_void_p), POINTER(Error)],
    "scene_destroy": [None, c_void_p],
    "side_file_give": [c_int, c_void_p, c_void_p, c_size_t, POINTER(Error)],
    "scene_load": [c_int, c_void_p, POINTER(LoadDesc), POINTER(Entity), POINTER(Error)],
    "scene_save": [c_int, c_void_p, c_char_p, POINTER(Error)],
    "scene_prune": [c_int, c_void_p, POINTER(Error)],
    "scene_describe": [c_int, c_void_p, POINTER(SceneInfo), POINTER(Error)],
    "scene_camera": [c_int, c_void_p, c_uint32, POINTER(c_char_p), POINTER(Entity), POINTER(Error)],
    "scene_animation": [c_int, c_void_p, c_uint32, POINTER(c_char_p), POINTER(c_double), POINTER(Error)],
    "scene_variant": [c_int, c_void_p, c_uint32, POINTER(c_char_p), POINTER(Error)],
    "setting_count": [c_uint32],
    "setting_describe": [c_int, c_uint32, POINTER(SettingInfo), POINTER(Error)],
    "scene_set": [c_int, c_void_p, c_char_p, c_char_p, POINTER(Error)],
    "scene_set_numbers": [c_int, c_void_p, c_char_p, POINTER(c_double), c_uint32, POINTER(Error)],
    "scene_get": [c_int, c_void_p, c_char_p, c_char_p, c_size_t, POINTER(Error)],
    "scene_get_numbers": [c_int, c_void_p, c_char_p, POINTER(c_double), c_uint32, POINTER(Error)],
    "scene_check": [c_int, c_void_p, POINTER(Error)],
    "scene_set_environment": [c_int, c_void_p, POINTER(EnvironmentDesc), POINTER(Error)],
    "transform_look_at": [c_int, POINTER(c_double), POINTER(c_double), POINTER(c_double), POINTER(Transform),
                          POINTER(Error)],
    "transform_from_matrix": [c_int, POINTER(c_double), POINTER(Transform), POINTER(Error)],
    "scene_set_pose": [c_int, c_void_p, POINTER(c_double), c_uint32, POINTER(Error)],
    "scene_look_at": [c_int, c_void_p, POINTER(c_double), POINTER(c_double), POINTER(c_double), POINTER(Error)],
    "entity_bounds": [c_int, c_void_p, Entity, c_uint32, POINTER(c_double), POINTER(c_double), POINTER(Error)],
    "scene_cast_ray": [c_int, c_void_p, POINTER(RayDesc), POINTER(Hit), POINTER(Error)],
    "present": [c_int, c_void_p, POINTER(PresentDesc), POINTER(Error)],
    "renderer_set_overlay_texture": [c_int, c_void_p, c_uint32, c_uint32, POINTER(c_uint8), POINTER(Error)],
}
