#version 460
#include "render/geometry/position.glsl"

void main() {
    place_vertex(matrix_from_rows(OWN(world_from_object)), object_position());
}
