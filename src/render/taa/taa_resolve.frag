#version 460
#include "render/camera/reprojection.glsl"
#include "render/taa/history.glsl"

// A track holds the surface's own motion apart from the camera's, its depth, and the share that the new frame had.
// Where there is none, zeroes stand for old history of something far and still.
layout(binding = 3) uniform sampler2D old_tracks;
layout(binding = 4) uniform sampler2D depth_image;
layout(binding = 5) uniform sampler2D motion_image;
layout(location = 1) out vec4 out_track;

const float NEW_SHARE_AT_REST = 0.08, NEW_SHARE_IN_MOTION = 0.16;
const float TRACK_DEPTH_SCALE = 4096.0; // Lifts depths out of the half float's denormals.

// Luma and two differences, in which a box round a few colours is far tighter than in RGB.
vec4 opponent_from_rgb(vec4 c) { return vec4(c.r + 2.0 * c.g + c.b, c.r - c.g, c.b - c.g, c.a); }
vec4 rgb_from_opponent(vec4 o) { return vec4(0.25 * (o.x - o.y - o.z) + vec3(o.y, 0.0, o.z), o.a); }

// Catmull-Rom from five bilinear taps, without the corners (Jimenez, "Filmic SMAA", SIGGRAPH 2016).
vec4 sharp_history(vec2 position_px) {
    vec2 base = floor(position_px - 0.5) + 0.5, f = position_px - base, g = 1.0 - f, uv_per_px = 1.0 / frame.size_px;
    vec2 w0 = -0.5 * f * g * g, w3 = -0.5 * f * f * g, w12 = 1.0 - w0 - w3;
    vec2 low = (base - 1.0) * uv_per_px, high = (base + 2.0) * uv_per_px;
    vec2 middle = (base + f * (0.5 + f * (2.0 - 1.5 * f)) / w12) * uv_per_px;
    vec4 w = vec4(w0, w3) / w12.xyxy;
    vec4 sum = textureLod(history, middle, 0.0) +
               w.x * textureLod(history, vec2(low.x, middle.y), 0.0) + w.y * textureLod(history, vec2(middle.x, low.y), 0.0) +
               w.z * textureLod(history, vec2(high.x, middle.y), 0.0) + w.w * textureLod(history, vec2(middle.x, high.y), 0.0);
    return sum * (1.0 / (1.0 + w.x + w.y + w.z + w.w));
}

// How sure it is that the history shows another surface, which has since moved away or been passed by the camera.
float disocclusion(vec4 track, vec2 own_motion, float expected_depth, float speed_px) {
    float departed = saturate(2.0 * length(track.xy - own_motion) - 0.5 - 0.5 * length(own_motion));
    float passed = saturate((track.z - expected_depth) * 10.0 / max(track.z, 1e-6) - 0.5) * saturate(speed_px - 0.5);
    return max(departed, passed);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy), before = max(pixel - 1, 0), after = min(pixel + 1, textureSize(radiance, 0) - 1);

    // An edge moves with the nearer of its two surfaces.
    ivec2 nearest = pixel;
    float depth = texelFetch(depth_image, pixel, 0).r;
#define LOOK_NEARER(at) { float other = texelFetch(depth_image, at, 0).r; nearest = other > depth ? at : nearest; depth = max(depth, other); }
    LOOK_NEARER(before) LOOK_NEARER(after) LOOK_NEARER(ivec2(before.x, after.y)) LOOK_NEARER(ivec2(after.x, before.y))
    vec3 by_camera = camera_motion(vec2(nearest) + 0.5, depth);
    vec2 drawn_motion = texelFetch(motion_image, nearest, 0).xy, motion = depth > 0.0 ? drawn_motion : by_camera.xy;
    vec2 own_motion = motion - by_camera.xy, previous_px = gl_FragCoord.xy - motion;
    float speed_px = length(motion);

    vec4 new = opponent_from_rgb(texelFetch(radiance, pixel, 0)), low = new, high = new;
#define WIDEN(x, y) { vec4 other = opponent_from_rgb(texelFetch(radiance, ivec2(x, y), 0)); low = min(low, other); high = max(high, other); }
    WIDEN(pixel.x, before.y) WIDEN(before.x, pixel.y) WIDEN(after.x, pixel.y) WIDEN(pixel.x, after.y)
    WIDEN(before.x, before.y) WIDEN(after.x, before.y) WIDEN(before.x, after.y) WIDEN(after.x, after.y)
    vec4 old = clamp(opponent_from_rgb(sharp_history(previous_px)) * vec4(vec3(exposure_change), 1.0), low, high);

    vec4 track = texelFetch(old_tracks, clamp(ivec2(previous_px), ivec2(0), textureSize(old_tracks, 0) - 1), 0);
    bool was_in_view = all(lessThanEqual(abs(2.0 * previous_px - frame.size_px), frame.size_px));
    float lost = was_in_view ? disocclusion(track, own_motion, by_camera.z * TRACK_DEPTH_SCALE, speed_px) : 1.0;
    float share = max(mix(NEW_SHARE_AT_REST, NEW_SHARE_IN_MOTION, saturate(0.5 * speed_px)), least_new_share);
    share = max(share, max(track.w / (1.0 + track.w), lost));
    out_track = vec4(clamp(own_motion, -HALF_FLOAT_MAX, HALF_FLOAT_MAX), depth * TRACK_DEPTH_SCALE, share);

    // Samples far above white weigh less, or each glint would flash (Karis, SIGGRAPH 2014).
    float new_weight = share * max(old.x, 4.0), old_weight = (1.0 - share) * max(new.x, 4.0);
    out_radiance = storable(rgb_from_opponent(mix(old, new, new_weight / (new_weight + old_weight))));
}
