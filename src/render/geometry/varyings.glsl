// What a mesh's vertices hand to its pixels. VARYING is `in` or `out`; VARYING_NAME, if given, replaces `vertex`.
#include "render/bindings.h"
#include "render/device_scene/instance.h"

#ifndef VARYING_CONSTANTS
#define VARYING_CONSTANTS
layout(constant_id = CONSTANT_STREAMS) const uint STREAMS = 0;
layout(constant_id = CONSTANT_MOTION) const bool MOTION = false;
#endif
#ifndef VARYING_NAME
#define VARYING_NAME vertex
#endif

layout(location = 0) VARYING vertex_block {
    vec3 position_world;
    vec3 normal_world;
    vec4 tangent_world;
    vec2 uv0;
    vec2 uv1;
    vec4 color;
    vec3 previous_clip_xyw;
    flat uint entity; // Its slot.
}
VARYING_NAME;

#undef VARYING
#undef VARYING_NAME
