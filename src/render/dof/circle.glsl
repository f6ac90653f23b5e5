#include "render/bindings.h"
#include "render/dof/layers.glsl"

layout(binding = BINDING_CIRCLE) uniform circle_block {
    float radius_px_per_depth, radius_px_at_zero;
};
layout(binding = BINDING_DOF_DEPTH) uniform sampler2D depth_image;
layout(binding = BINDING_DOF_RADIANCE) uniform sampler2D radiance;

// Below 0 in front of the focus.
float blur_radius_px(ivec2 pixel) {
    float radius_px = texelFetch(depth_image, pixel, 0).r * radius_px_per_depth + radius_px_at_zero;
    return clamp(radius_px, -band.largest_radius_px, band.largest_radius_px);
}
