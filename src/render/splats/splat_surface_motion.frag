#version 460
#include "render/camera/reprojection.glsl"
#include "render/splats/splat_surface.glsl"

layout(location = 1) out vec2 out_motion_px;

void main() {
    vec2 motion_px = camera_motion(gl_FragCoord.xy - frame.jitter_px, write_surface()).xy;
    out_motion_px = clamp(motion_px, -HALF_FLOAT_MAX, HALF_FLOAT_MAX);
}
