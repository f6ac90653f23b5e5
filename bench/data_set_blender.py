"""Blender's side of data_set.py: blender -b -P data_set_blender.py -- FOLDER ENGINE SAMPLES IMAGES

It draws the arrangements of FOLDER/job.json, and writes colour, depth and an index for each object.
"""
import importlib
import json
import math
import sys
from pathlib import Path
from typing import Any

import numpy as np

bpy: Any = importlib.import_module("bpy")
Matrix: Any = importlib.import_module("mathutils").Matrix
Z_UP = Matrix.Rotation(math.pi / 2, 4, "X")
setattr(np, "bool", bool)  # Blender 3.4's glTF importer predates numpy 1.24.


def import_model(path: str) -> list[tuple[Any, Any]]:
    """Its meshes, each with its place."""
    bpy.ops.import_scene.gltf(filepath=path)
    bpy.context.view_layer.update()
    parts = [(item.data, item.matrix_world.copy()) for item in bpy.context.selected_objects if item.type == "MESH"]
    for item in list(bpy.context.selected_objects):
        bpy.data.objects.remove(item)
    return parts


def add_outputs(scene: Any, folder: Path) -> None:
    layer = scene.view_layers[0]
    layer.use_pass_z = layer.use_pass_object_index = scene.use_nodes = True
    output = scene.node_tree.nodes.new("CompositorNodeOutputFile")
    output.base_path, output.format.file_format = str(folder), "OPEN_EXR"
    for source in scene.node_tree.nodes["Render Layers"].outputs:
        if source.enabled and source.name in ("Depth", "IndexOB"):
            scene.node_tree.links.new(source, output.file_slots.new(source.name))


def add_sky(scene: Any) -> Any:
    scene.world = bpy.data.worlds.new("sky")
    scene.world.use_nodes = True
    tree = scene.world.node_tree
    sky = tree.nodes.new("ShaderNodeTexEnvironment")
    tree.links.new(sky.outputs[0], tree.nodes["Background"].inputs[0])
    return sky


def add_object(scene: Any, data: Any, matrix: Any) -> Any:
    item = bpy.data.objects.new("object", data)
    item.matrix_world = matrix
    scene.collection.objects.link(item)
    return item


def main() -> None:
    name, engine, samples, count = sys.argv[sys.argv.index("--") + 1:]
    folder = Path(name)
    job = json.loads((folder / "job.json").read_text())
    bpy.ops.wm.read_factory_settings(use_empty=True)
    scene = bpy.context.scene
    models = [import_model(path) for path in job["models"]]
    bpy.ops.mesh.primitive_plane_add(size=job["table_m"])
    scene.render.engine, scene.render.use_persistent_data = engine, True
    scene.cycles.samples = scene.eevee.taa_render_samples = int(samples)
    scene.cycles.use_denoising, scene.eevee.use_gtao = False, True
    scene.render.resolution_x, scene.render.resolution_y = job["size"]
    scene.render.image_settings.file_format = "JPEG"
    add_outputs(scene, folder / "blender")
    sky = add_sky(scene)
    lens = bpy.data.cameras.new("lens")
    lens.sensor_fit, lens.clip_start = "VERTICAL", job["table_m"] / 1000
    lens.angle_y = math.radians(job["fov_deg"])
    scene.camera = add_object(scene, lens, Z_UP)
    placed: list[Any] = []
    for index, image in enumerate(job["images"][:int(count)]):
        while placed:
            bpy.data.objects.remove(placed.pop())
        for number, (model, pose) in enumerate(image["objects"]):
            for mesh, place in models[model]:
                placed.append(add_object(scene, mesh, Z_UP @ Matrix(pose) @ Z_UP.inverted() @ place))
                placed[-1].pass_index = number + 1
        sky.image = bpy.data.images.load(image["sky"])
        scene.camera.matrix_world = Z_UP @ Matrix(image["camera"])
        scene.frame_current, scene.render.filepath = index, str(folder / f"blender/{index:06}.jpg")
        bpy.ops.render.render(write_still=True)


main()
