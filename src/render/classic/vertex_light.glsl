// The light at a vertex, for its front and its back. VARYING is `in` or `out`.
#include "render/bindings.h"
#include "render/device_scene/instance.h"

layout(constant_id = CONSTANT_STREAMS) const uint MESH_STREAMS = 0;

// Suns stay apart, since each has its own shadow.
struct vertex_light {
    vec4 sun_diffuse, sun_specular;
    phong_light lamps, around;
};

layout(location = 0) VARYING vertex_light front;
layout(location = 6) VARYING vertex_light back;
