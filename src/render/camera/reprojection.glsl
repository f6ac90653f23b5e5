// Where the camera's own movement alone would have put a point in the frame before.
#include "render/shared/frame.glsl"

// Gives its motion in pixels, and the depth that it had. What has no depth is taken to lie at `frame.empty_depth`.
vec3 camera_motion(vec2 pixel, float depth) {
    vec4 previous = frame.previous_pixel_from_pixel * vec4(pixel, depth > 0.0 ? depth : frame.empty_depth, 1.0);
    previous.xyz /= max(previous.w, 1e-6);
    return vec3(pixel - previous.xy, previous.z);
}
