#version 460
// Averages the pixels of one band. A texel's radius is that of its brightest pixels, whose circles are what shows.
#include "render/dof/circle.glsl"
#include "render/shared/opaque.glsl"

layout(location = 0) out vec4 out_near;
layout(location = 1) out vec4 out_far;
layout(location = 2) out vec4 out_sizes;  // The near and far shares, and their radii in texels.
layout(location = 3) out vec4 out_behind; // All that is not near.

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy) * band.texel_px, last = textureSize(radiance, 0) - 1;
    vec4 near = vec4(0.0), far = vec4(0.0), whole = vec4(0.0);
    vec2 shares = vec2(0.0), radii = vec2(0.0), votes = vec2(1e-12);
    for (int y = 0; y < opaque(band.texel_px); y++) {
        for (int x = 0; x < opaque(band.texel_px); x++) {
            ivec2 pixel = min(corner + ivec2(x, y), last);
            vec4 color = texelFetch(radiance, pixel, 0);
            float signed_px = blur_radius_px(pixel), radius_px = abs(signed_px);
            vec2 share =
                (ramp(band.first, radius_px) - ramp(band.last, radius_px)) * vec2(signed_px<0.0, signed_px> 0.0);
            vec2 vote = share * (luminance(color.rgb) + 0.05);
            near += color * share.x;
            far += color * share.y;
            whole += color;
            shares += share;
            radii += vote * radius_px;
            votes += vote;
        }
    }
    float per_pixel = 1.0 / square(float(band.texel_px));
    out_near = near * per_pixel;
    out_far = far * per_pixel;
    out_behind = max(whole - near, 0.0) * per_pixel;
    out_sizes = vec4(shares * per_pixel, radii / votes / float(band.texel_px));
}
