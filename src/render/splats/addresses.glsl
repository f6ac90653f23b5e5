// Buffers that grow with the splats are reached by address, since a binding may be limited to 128 MiB.
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require
#include "render/splats/sprite.h"

layout(buffer_reference, std430, buffer_reference_align = 4) buffer word_array {
    uint at[];
};
layout(buffer_reference, std430, buffer_reference_align = 8) buffer pair_array {
    uvec2 at[];
};
layout(buffer_reference, std430, buffer_reference_align = 16) buffer sprite_array {
    gpu_splat_sprite at[];
};
