#version 460
// Depth at half size, which also keeps empty pixels out of the later passes.
#include "render/bindings.h"

layout(binding = BINDING_OCCLUSION_SOURCE) uniform sampler2D depth_image;

void main() {
    gl_FragDepth = texelFetch(depth_image, 2 * ivec2(gl_FragCoord.xy), 0).r;
}
