"""A figure whose clips have known values."""
import math

import numpy as np

from support.gltf import Gltf


def about_z(degrees):
    return [0, 0, math.sin(math.radians(degrees) / 2), math.cos(math.radians(degrees) / 2)]


def figure():
    """A textured square "Body", with the morph targets "smile" and "wink", and below it a skinned one on "Head".

    Each clip lasts 1 s. Idle holds the body at x = 1. Walk takes it from x = 0 to 2, and "smile" from 0 to 1. Run holds
    it at x = 3 and turns the head by 90 degrees. Wave only turns the head, by 40.
    """
    model = Gltf()
    targets = [{"POSITION": model.accessor(np.tile(np.array(shift, "f4"), (4, 1)), min=shift, max=shift)}
               for shift in ([0, 1, 0], [0, 0, 1])]
    paint = model.material((0.8, 0.4, 0.1), {"index": model.texture([[(1, 1, 1)]])}, name="coat")
    mesh = model.mesh({"TEXCOORD_0": np.zeros((4, 2), "f4")}, material=paint, targets=targets)
    model.root["meshes"][mesh]["extras"] = {"targetNames": ["smile", "wink"]}
    head = model.add("nodes", name="Head", translation=[0, 2, 0])
    body = model.node(mesh, name="Body", children=[head])
    face = model.mesh({"POSITION": np.array([(0, 0, 0), (1, 0, 0), (1, 0.5, 0), (0, 0.5, 0)], "f4"),
                       "JOINTS_0": np.zeros((4, 4), "u1"), "WEIGHTS_0": np.tile(np.array([1, 0, 0, 0], "f4"), (4, 1))},
                      material=paint)
    model.add("nodes", name="Face", mesh=face, skin=model.add("skins", joints=[head]))
    clips = {"Idle": [(body, "translation", [(1, 0, 0)] * 2)],
             "Walk": [(body, "translation", [(0, 0, 0), (2, 0, 0)]), (body, "weights", [0, 0, 1, 0])],
             "Run": [(head, "rotation", [about_z(90)] * 2), (body, "translation", [(3, 0, 0)] * 2)],
             "Wave": [(head, "rotation", [about_z(40)] * 2)]}
    for name, channels in clips.items():
        model.add("animations", name=name,
                  samplers=[{"input": model.accessor([0, 1]), "output": model.accessor(keys)} for *_, keys in channels],
                  channels=[{"sampler": index, "target": {"node": node, "path": path}}
                            for index, (node, path, _) in enumerate(channels)])
    return model.bytes()
