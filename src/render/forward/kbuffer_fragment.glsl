// What the two passes that fill the k-buffer must agree on.
#include "render/forward/kbuffer.glsl"
#include "render/forward/see_through.glsl"

layout(binding = BINDING_OPAQUE_DEPTH) uniform sampler2D opaque_depth;

// Surfaces in one plane differ in depth by rounding, and a device may snap their vertices to 1/16 of a pixel. Those
// within this reach count as one layer, and blend in the order drawn.
float nearest_coplanar_depth() {
    return gl_FragCoord.z * (1.0 + 1e-6) + fwidth(gl_FragCoord.z) / 8.0;
}

bool belongs_in_kbuffer(float coverage, float coplanar_depth) {
    return coverage > 0.0 && !is_solid_texel(coverage) &&
           coplanar_depth >= texelFetch(opaque_depth, ivec2(gl_FragCoord.xy), 0).r;
}
