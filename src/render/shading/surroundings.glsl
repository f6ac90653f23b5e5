// How the rest of the scene changes the light that reaches an opaque pixel from all around.
#ifndef SURROUNDINGS_GLSL
#define SURROUNDINGS_GLSL
#include "render/bindings.h"
#include "render/environment/ambient.h"

layout(constant_id = CONSTANT_INDIRECT) const bool INDIRECT = false;
layout(binding = BINDING_SURROUNDINGS) uniform usampler2D surroundings_image;

// For each lobe: the mean exposed radiance that comes from surfaces, and in alpha the share of the environment's that
// arrives.
struct surroundings {
    vec4 diffuse, specular;
};

const surroundings OPEN_SURROUNDINGS = surroundings(vec4(0.0, 0.0, 0.0, 1.0), vec4(0.0, 0.0, 0.0, 1.0));

uvec4 pack_surroundings(surroundings s) {
    return uvec4(packHalf2x16(s.diffuse.rg), packHalf2x16(s.diffuse.ba), packHalf2x16(s.specular.rg),
                 packHalf2x16(s.specular.ba));
}

surroundings unpack_surroundings(uvec4 bits) {
    return surroundings(vec4(unpackHalf2x16(bits.x), unpackHalf2x16(bits.y)),
                        vec4(unpackHalf2x16(bits.z), unpackHalf2x16(bits.w)));
}

surroundings surroundings_at(vec2 pixel) {
    return INDIRECT ? unpack_surroundings(texelFetch(surroundings_image, ivec2(pixel), 0)) : OPEN_SURROUNDINGS;
}

#endif
