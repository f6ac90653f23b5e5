#version 460
// A line's depth is not quite its triangle's, so hidden lines are found here, with some tolerance.
#include "render/bindings.h"
#include "render/debug/views.h"
#include "render/shared/pixels.glsl"

layout(binding = BINDING_VIEW_DEPTH) uniform sampler2D depth_image;
layout(location = 0) out vec4 out_color;

void main() {
    float farthest = 1.0, depth_m = view_depth_m(gl_FragCoord.z);
    for (int i = 0; i < 9; i += 2)
        farthest = min(
            farthest,
            texelFetch(depth_image,
                       clamp(ivec2(gl_FragCoord.xy) + ivec2(i % 3, i / 3) - 1, ivec2(0), ivec2(frame.size_px) - 1), 0)
                .r);
    if (farthest > 0.0 && depth_m > view_depth_m(farthest) + pixel_size_m(depth_m))
        discard;
    out_color = vec4(0.02, 0.12, 0.35, 1.0);
}
