#version 460
// The thin lens: a point at depth d has a blur circle of radius R (1 - S / d), where S is in focus.
#include "render/bindings.h"
#include "render/dof/bands.h"
#include "render/shared/frame.glsl"
#include "render/shared/opaque.glsl"

layout(local_size_x = 1) in;
layout(binding = BINDING_CIRCLE) buffer circle_block {
    float radius_px_per_depth, radius_px_at_zero, focus_m;
};
layout(binding = BINDING_DOF_DEPTH) uniform sampler2D depth_image;
layout(push_constant) uniform push_block {
    gpu_focus lens;
};

// The nearest of a small patch, so that jitter at an edge does not make the focus hunt.
float autofocus_m() {
    float depth = 0.0, stride_px = max(frame.size_px.y / 400.0, 1.0);
    for (int i = 0; i < 25; i++) {
        vec2 at = lens.point * frame.size_px + vec2(i % 5 - 2, i / 5 - 2) * stride_px;
        depth = max(depth, texelFetch(depth_image, ivec2(clamp(at, vec2(0.0), frame.size_px - 1.0)), 0).r);
    }
    return depth > 0.0 ? view_depth_m(depth) : lens.subject_m;
}

void main() {
    float wanted_m = opaque(lens.distance_m) > 0.0 ? lens.distance_m : autofocus_m();
    float s = opaque(lens.old_share) > 0.0 ? 1.0 / mix(1.0 / wanted_m, 1.0 / focus_m, lens.old_share) : wanted_m;
    // No lens focuses nearer than its focal length, so the formula stops at life size.
    float far_radius_px = opaque(lens.aperture_px_m) > 0.0 ? lens.aperture_px_m / max(s - lens.focal_length_m, 0.5 * s)
                                                           : lens.far_radius_px;
    vec4 m = frame.metres_from_depth;
    radius_px_per_depth = -far_radius_px * s * m.z / m.y;
    radius_px_at_zero = far_radius_px * (1.0 - s * m.w / m.y);
    focus_m = s;
}
