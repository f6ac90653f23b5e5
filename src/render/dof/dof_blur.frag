#version 460
// Gathers from each texel whose circle covers this one, and stacks the result with the coarser bands.
#include "render/bindings.h"
#include "render/dof/layers.glsl"
#include "render/shared/opaque.glsl"

layout(binding = BINDING_DOF_BEHIND) uniform sampler2D behind_field;
layout(location = 0) out vec4 out_near;
layout(location = 1) out vec4 out_far;
layout(location = 2) out vec4 out_shares;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy), last = textureSize(near_field, 0) - 1;
    layer near = layer(vec4(0.0), 0.0), far = near, behind = near;
    float rim = float(band.reach) + 0.5;
    for (int y = -opaque(band.reach); y <= band.reach; y++) {
        int half_width = int(sqrt(square(rim) - float(y * y)));
        for (int x = -half_width; x <= half_width; x++) {
            ivec2 at = clamp(texel + ivec2(x, y), ivec2(0), last);
            vec4 sizes = texelFetch(field_sizes, at, 0);
            // A disc with a rim one texel wide, divided by its sum. Below a radius of 1.5, that has a closed form.
            vec2 radii = max(sizes.zw, 0.5);
            float apart = length(vec2(x, y));
            vec2 small_sum = 1.0 + 4.0 * (radii - 0.5) + 4.0 * max(radii - 0.914, 0.0);
            vec2 weights = saturate(radii + 0.5 - apart) /
                           mix(PI * (radii * radii + 1.0 / 12.0), small_sum, lessThan(radii, vec2(1.5)));
            near.color += texelFetch(near_field, at, 0) * weights.x;
            near.share += sizes.x * weights.x;
            far.color += texelFetch(far_field, at, 0) * weights.y;
            far.share += sizes.y * weights.y;
            float nearness = square(square(rim - apart));
            behind.color += texelFetch(behind_field, at, 0) * nearness;
            behind.share += (1.0 - sizes.x) * nearness;
        }
    }
    // A blurred edge lets through what it hid. The best guess at that is what shows close by.
    float guessed = saturate(4.0 * near.share) * saturate(behind.share);
    behind = layer(behind.color * (guessed / max(behind.share, 1e-6)), guessed);

    layer coarse_near, coarse_far;
    read_fields(coarse_near_field, coarse_far_field, coarse_field_sizes, 0.5, coarse_near, coarse_far);
    near = stack(coarse_near, near);
    far = stack(stack(far, coarse_far), behind);
    out_near = min(near.color, HALF_FLOAT_MAX);
    out_far = min(far.color, HALF_FLOAT_MAX);
    out_shares = vec4(near.share, far.share, 0.0, 0.0);
}
