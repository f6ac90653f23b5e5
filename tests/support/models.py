"""Small glTF files whose pictures can be worked out by hand."""
import base64
import json
import struct

# Every pipeline costs time to build, so tests keep to these.
PLAIN = ("--preset", "fast", "--size", "40x30", "--set", "shadows=off")
# One metre at a depth of 4 m is 10 pixels.
FACING = ("--orbit", "0,90,4", "--target", "0,0,0", "--intrinsics", "40,40,20,15")


def write_cards(path, color=(0.8, 0.2, 0.1), names=("wall", "pane")):
    """A wall 2 m square in z = 0, and at z = 2 a blended pane 0.4 m square that slides right at 1.5 m/s."""
    corners = [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, -1, 0, 1, 1, 0, -1, 1, 0]
    data = struct.pack("<26f", *corners, 0, 2, 0, 0, 2, 3, 0, 2)
    floats = {"bufferView": 0, "componentType": 5126}
    materials = [{"pbrMetallicRoughness": {"baseColorFactor": [*color, 1], "metallicFactor": 0}},
                 {"pbrMetallicRoughness": {"baseColorFactor": [0, 0.5, 1, 0.3]}, "alphaMode": "BLEND"}]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0, 1]}], "materials": materials,
        "nodes": [{"name": names[0], "mesh": 0},
                  {"name": names[1], "mesh": 1, "translation": [0, 0, 2], "scale": [0.2, 0.2, 0.2]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": i}]} for i in range(2)],
        "animations": [{"samplers": [{"input": 1, "output": 2}],
                        "channels": [{"sampler": 0, "target": {"node": 1, "path": "translation"}}]}],
        "accessors": [{**floats, "count": 6, "type": "VEC3", "min": [-1, -1, 0], "max": [1, 1, 0]},
                      {**floats, "byteOffset": 72, "count": 2, "type": "SCALAR", "min": [0], "max": [2]},
                      {**floats, "byteOffset": 80, "count": 2, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "buffers": [{"byteLength": len(data),
                     "uri": "data:application/octet-stream;base64," + base64.b64encode(data).decode()}]}))
    return path
