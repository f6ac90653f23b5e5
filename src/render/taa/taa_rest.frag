#version 460
#include "render/taa/history.glsl"

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 old = texelFetch(history, min(pixel, textureSize(history, 0) - 1), 0) * vec4(vec3(taa.exposure_change), 1.0);
    out_radiance = storable(mix(old, texelFetch(radiance, pixel, 0), taa.least_new_share));
}
