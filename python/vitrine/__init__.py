"""Renders 3D files to numpy arrays, through libvitrine."""
from ._api import Entity, Material, Mesh, Texture
from ._entities import Node
from ._library import VitrineError, VitrineWarning, version
from ._lists import Device, Format, Property, Setting, devices, format_for_path, formats, properties, settings
from ._models import Clip, Playback
from ._renderer import Content, Renderer, content_for_path, save
from ._scene import Scene
from ._space import Coverage, Hit, View
from ._window import OVERLAY_VERTEX, Presentation, Window

__all__ = ["Clip", "Content", "Coverage", "Device", "Entity", "Format", "Hit", "Material", "Mesh", "Node",
           "OVERLAY_VERTEX", "Playback", "Presentation", "Property", "Renderer", "Scene", "Setting", "Texture", "View",
           "VitrineError", "VitrineWarning", "Window", "content_for_path", "devices", "format_for_path", "formats",
           "properties", "save", "settings", "version"]
