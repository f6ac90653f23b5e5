// Depth shows only fronts, so each pixel is taken for a slab, and its back is a guess.
#include "render/shared/pixels.glsl"

const vec2 NO_SLAB = vec2(-1.0, 2.0);
const float SLAB_THICKNESS_SHARE = 0.05; // Of the picture.

// The depths of the front and the back.
vec2 slab_of(float depth) {
    float thickness = abs(frame.ray_scale.y) * max(SLAB_THICKNESS_SHARE * picture_side_px(), 2.0),
          slope = frame.clip_from_view[2].z;
    // In perspective the thickness is a share of the distance, whose inverse is linear in depth.
    vec2 line =
        mix(vec2(1.0, -slope * thickness), vec2(1.0, -slope * thickness) / (1.0 + thickness), frame.perspective);
    return depth > 0.0 ? vec2(depth, depth * line.x + line.y) : NO_SLAB;
}
