#version 460
#include "render/geometry/fill_gbuffer.glsl"

layout(location = 1) out vec2 out_motion_px;

void main() {
    fill_gbuffer();
    vec2 previous_px =
        (vertex.previous_clip_xyw.xy / max(vertex.previous_clip_xyw.z, 1e-20) * 0.5 + 0.5) * frame.size_px;
    out_motion_px = clamp(gl_FragCoord.xy - frame.jitter_px - previous_px, -HALF_FLOAT_MAX, HALF_FLOAT_MAX);
}
