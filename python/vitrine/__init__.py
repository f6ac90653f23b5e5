"""Renders 3D files to numpy arrays, through libvitrine."""
from ._api import Entity, Material, Mesh, Texture
from ._library import VitrineError, VitrineWarning, version
from ._renderer import Content, Renderer, save
from ._scene import Hit, Node, Scene, View

__all__ = ["Content", "Entity", "Hit", "Material", "Mesh", "Node", "Renderer", "Scene", "Texture", "View",
           "VitrineError", "VitrineWarning", "save", "version"]
