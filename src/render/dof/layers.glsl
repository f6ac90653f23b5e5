#include "render/bindings.h"
#include "render/dof/bands.h"
#include "render/shared/maths.glsl"

layout(push_constant) uniform push_block {
    gpu_band band;
};

// The colour, with its alpha, is multiplied by the share of the pixel that the layer fills.
struct layer {
    vec4 color;
    float share;
};

float ramp(vec2 range, float x) {
    return saturate((x - range.x) / (range.y - range.x));
}

// The back layer fills what room the front one leaves. Blurred edges that meet add up to one, where "over" gives less.
layer stack(layer front, layer back) {
    float taken = min(back.share, max(1.0 - front.share, 0.0));
    return layer(front.color + back.color * (taken / max(back.share, 1e-6)), front.share + taken);
}

void read_fields(sampler2D near_image, sampler2D far_image, sampler2D shares_image, float scale, out layer near,
                 out layer far) {
    vec2 uv = gl_FragCoord.xy * scale / vec2(textureSize(near_image, 0)), shares = textureLod(shares_image, uv, 0.0).xy;
    near = layer(textureLod(near_image, uv, 0.0), shares.x);
    far = layer(textureLod(far_image, uv, 0.0), shares.y);
}

layout(binding = BINDING_DOF_NEAR) uniform sampler2D near_field;
layout(binding = BINDING_DOF_FAR) uniform sampler2D far_field;
layout(binding = BINDING_DOF_SIZES) uniform sampler2D field_sizes;
layout(binding = BINDING_DOF_COARSE_NEAR) uniform sampler2D coarse_near_field;
layout(binding = BINDING_DOF_COARSE_FAR) uniform sampler2D coarse_far_field;
layout(binding = BINDING_DOF_COARSE_SIZES) uniform sampler2D coarse_field_sizes;
