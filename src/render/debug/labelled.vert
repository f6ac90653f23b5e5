#version 460
#include "render/debug/views.h"

layout(location = 0) flat out uint label;

uint instance_label() {
    return uint(gl_InstanceIndex) >> LABEL_SHIFT;
}
int unlabelled_instance() {
    return gl_InstanceIndex & ((1 << LABEL_SHIFT) - 1);
}
// Vertices must land exactly where the shared code puts them, and that knows nothing of labels.
#define gl_InstanceIndex unlabelled_instance()
#include "render/geometry/position.glsl"

void main() {
    place_vertex(matrix_from_rows(OWN(world_from_object)), object_position());
    label = instance_label();
}
