#version 460
#include "render/dof/circle.glsl"

layout(location = 0) out vec4 out_radiance;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    layer near, far, coarse_near, coarse_far;
    read_fields(near_field, far_field, field_sizes, 0.5, near, far);
    read_fields(coarse_near_field, coarse_far_field, coarse_field_sizes, 0.25, coarse_near, coarse_far);
    float sharpness = max(1.0 - ramp(band.first, abs(blur_radius_px(pixel))), 1e-4);
    layer sharp = layer(texelFetch(radiance, pixel, 0) * sharpness, sharpness);
    layer whole = stack(stack(stack(stack(coarse_near, near), sharp), far), coarse_far);
    out_radiance = min(whole.color / whole.share, HALF_FLOAT_MAX);
}
