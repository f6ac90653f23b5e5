#version 460
#include "render/bindings.h"
#include "render/camera/reprojection.glsl"
#include "render/taa/history.glsl"
#include "render/taa/track.glsl"

layout(binding = BINDING_TAA_TRACKS) uniform usampler2D old_tracks;
layout(binding = BINDING_TAA_DEPTH) uniform sampler2D depth_image;
layout(binding = BINDING_TAA_MOTION) uniform sampler2D motion_image;
layout(binding = BINDING_TAA_REACTIVE) uniform sampler2D
    reactive_image; // How much of a pixel is particles, which have no motion.
layout(constant_id = CONSTANT_TAA_REACTIVE) const bool REACTIVE = false;
layout(location = 1) out uint out_track;

const float NEW_SHARE = 0.08, NEW_SHARE_IN_DOUBT = 0.3, SLACK_IN_DOUBT = 0.2, DOUBT_PER_PX = 0.3;

// Luma and two differences, in which a box round a few colours is far tighter than in RGB.
vec4 opponent_from_rgb(vec4 c) {
    return vec4(c.r + 2.0 * c.g + c.b, c.r - c.g, c.b - c.g, c.a);
}
vec4 rgb_from_opponent(vec4 o) {
    return vec4(0.25 * (o.x - o.y - o.z) + vec3(o.y, 0.0, o.z), o.a);
}

// Catmull-Rom from five bilinear taps, without the corners (Jimenez, "Filmic SMAA", SIGGRAPH 2016).
vec4 sharp_history(vec2 position_px) {
    vec2 base = floor(position_px - 0.5) + 0.5, f = position_px - base, g = 1.0 - f, uv_per_px = 1.0 / frame.size_px;
    vec2 w0 = -0.5 * f * g * g, w3 = -0.5 * f * f * g, w12 = 1.0 - w0 - w3;
    vec2 low = (base - 1.0) * uv_per_px, high = (base + 2.0) * uv_per_px;
    vec2 middle = (base + f * (0.5 + f * (2.0 - 1.5 * f)) / w12) * uv_per_px;
    vec4 w = vec4(w0, w3) / w12.xyxy;
    vec4 sum = textureLod(history, middle, 0.0) + w.x * textureLod(history, vec2(low.x, middle.y), 0.0) +
               w.y * textureLod(history, vec2(middle.x, low.y), 0.0) +
               w.z * textureLod(history, vec2(high.x, middle.y), 0.0) +
               w.w * textureLod(history, vec2(middle.x, high.y), 0.0);
    return sum * (1.0 / (1.0 + w.x + w.y + w.z + w.w));
}

// How sure it is that the history shows another surface, which has since moved away or been passed by the camera.
float disocclusion(track old, vec2 own_motion, float expected_depth, float speed_px) {
    float departed = saturate(2.0 * length(old.own_motion_px - own_motion) - 0.5 - 0.5 * length(own_motion));
    float passed =
        saturate((old.depth - expected_depth) * 10.0 / max(old.depth, 1e-10) - 0.5) * saturate(speed_px - 0.5);
    return max(departed, passed);
}

// How far the camera's movement slides two depths past each other.
float parallax_px(float nearer, float farther) {
    vec4 per_depth = frame.previous_pixel_from_pixel[2];
    return length(per_depth.xy - gl_FragCoord.xy * per_depth.w) * (nearer - farther);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy), before = max(pixel - 1, 0),
          after = min(pixel + 1, textureSize(radiance, 0) - 1);

    // An edge moves with the nearer of its two surfaces.
    ivec2 nearest = pixel;
    float center_depth = texelFetch(depth_image, pixel, 0).r, depth = center_depth, farthest = depth;
#define LOOK_NEARER(x, y)                                                                                              \
    {                                                                                                                  \
        float other = texelFetch(depth_image, ivec2(x, y), 0).r;                                                       \
        nearest = other > depth ? ivec2(x, y) : nearest;                                                               \
        depth = max(depth, other);                                                                                     \
        farthest = min(farthest, other);                                                                               \
    }
    LOOK_NEARER(pixel.x, before.y);
    LOOK_NEARER(before.x, pixel.y);
    LOOK_NEARER(after.x, pixel.y);
    LOOK_NEARER(pixel.x, after.y);
    nearest = depth > 1.02 * center_depth ? nearest : pixel;
    vec3 by_camera = camera_motion(vec2(nearest) + 0.5, nearest == pixel ? center_depth : depth);
    vec2 drawn_motion = texelFetch(motion_image, nearest, 0).xy, motion = depth > 0.0 ? drawn_motion : by_camera.xy;
    vec2 own_motion = motion - by_camera.xy, previous_px = gl_FragCoord.xy - motion;
    float speed_px = length(motion);
    // Resampling blurs history, and an outline does not move as the surface that turns under it does.
    float doubt = saturate(DOUBT_PER_PX * (speed_px + parallax_px(depth, farthest)));

    // The nine samples give the new value at the pixel's true centre, and a box that history must lie in. With doubt,
    // the box closes in on a softer mean of them, which is smooth without any history.
    vec4 new = vec4(0.0), soft = new, low = vec4(4.0 * HALF_FLOAT_MAX), high = -low;
    ivec3 columns = ivec3(before.x, pixel.x, after.x), rows = ivec3(before.y, pixel.y, after.y);
#define TAKE(i, j)                                                                                                     \
    {                                                                                                                  \
        vec4 c = opponent_from_rgb(texelFetch(radiance, ivec2(columns[i], rows[j]), 0));                               \
        low = min(low, c);                                                                                             \
        high = max(high, c);                                                                                           \
        new += c *taa.weights[i + 3 * j].x;                                                                            \
        soft += c * taa.weights[i + 3 * j].y;                                                                          \
    }
    TAKE(0, 0);
    TAKE(1, 0);
    TAKE(2, 0);
    TAKE(0, 1);
    TAKE(1, 1);
    TAKE(2, 1);
    TAKE(0, 2);
    TAKE(1, 2);
    TAKE(2, 2);
    vec4 slack = (high - low) * (SLACK_IN_DOUBT / mix(SLACK_IN_DOUBT, 1.0, doubt));
    vec4 old = opponent_from_rgb(sharp_history(previous_px)) * vec4(vec3(taa.exposure_change), 1.0);
    old = clamp(old, max(low, soft - slack), min(high, soft + slack));

    track was =
        unpack_track(texelFetch(old_tracks, clamp(ivec2(previous_px), ivec2(0), textureSize(old_tracks, 0) - 1), 0).r);
    bool was_in_view = all(lessThanEqual(abs(2.0 * previous_px - frame.size_px), frame.size_px));
    float lost = was_in_view ? disocclusion(was, own_motion, by_camera.z, speed_px) : 1.0;
    float share = max(mix(NEW_SHARE, NEW_SHARE_IN_DOUBT, doubt), taa.least_new_share);
    share = max(share, max(was.new_share / (1.0 + was.new_share), lost));
    // Where all is alike, one sample is as good as many. Edges that jitter into such pixels then stay smooth.
    float unevenness = saturate(2.0 * (high.x - low.x) / max(high.x, 1e-3));
    out_track = pack_track(track(own_motion, depth, 0.5 * (share + min(share, 0.3)) * unevenness));

    // Samples far above white weigh less, or each glint would flash (Karis, SIGGRAPH 2014).
    float new_weight = share * max(old.x, 4.0), old_weight = (1.0 - share) * max(new.x, 4.0);
    share = new_weight / (new_weight + old_weight);
    if (REACTIVE)
        share = max(share, 0.9 * texelFetch(reactive_image, pixel, 0).r);
    out_radiance = storable(rgb_from_opponent(mix(old, new, share)));
}
