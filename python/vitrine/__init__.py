"""Renders 3D files to numpy arrays, through libvitrine."""
from ._api import Entity, Material, Mesh, Texture
from ._entities import Node
from ._film import Key, Video, add_key, clear_keys, frames, keys
from ._library import VitrineError, VitrineWarning, version
from ._lists import Device, Format, Property, Setting, devices, format_for_path, formats, properties, settings
from ._models import Clip, Playback
from ._outputs import check_output, metadata, save_contact_sheet
from ._renderer import Content, Renderer, content_for_path, save
from ._scene import Scene
from ._space import Coverage, Hit, View
from ._window import OVERLAY_VERTEX, Presentation, Window

__all__ = ["Clip", "Content", "Coverage", "Device", "Entity", "Format", "Hit", "Key", "Material", "Mesh", "Node",
           "OVERLAY_VERTEX", "Playback", "Presentation", "Property", "Renderer", "Scene", "Setting", "Texture", "Video",
           "View", "VitrineError", "VitrineWarning", "Window", "add_key", "check_output", "clear_keys",
           "content_for_path", "devices", "format_for_path", "formats", "frames", "keys", "metadata", "properties",
           "save", "save_contact_sheet", "settings", "version"]
