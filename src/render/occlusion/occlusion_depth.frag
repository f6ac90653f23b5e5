#version 460
// Depth at half size, which also keeps empty pixels out of the later passes.
#include "render/bindings.h"
#include "render/occlusion/search.glsl"

layout(binding = BINDING_OCCLUSION_SOURCE) uniform sampler2D depth_image;

void main() {
    ivec2 pixel = min(2 * ivec2(gl_FragCoord.xy) + grid_phase, textureSize(depth_image, 0) - 1);
    gl_FragDepth = texelFetch(depth_image, pixel, 0).r;
}
