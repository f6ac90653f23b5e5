// Traces a ray through the opaque surfaces' depth. It strides over whatever it passes wholly in front of or behind.
#ifndef TRACE_GLSL
#define TRACE_GLSL
#include "render/bindings.h"
#include "render/reflections/slab.glsl"
#include "render/reflections/trace.h"

layout(binding = BINDING_TRACE_DEPTH) uniform sampler2D trace_depth;
layout(binding = BINDING_TRACE_PYRAMID) uniform sampler2D trace_pyramid;

const int TRACE_MOST_STEPS = 64;
const float TRACE_EDGE_SHARE = 0.04; // Of the picture: hits this near its edge fade out.

// Pixels and reversed depth, in which a straight ray stays straight.
vec3 screen_from_view(vec3 position_view) {
    vec4 clip = frame.clip_from_view * vec4(position_view, 1.0);
    return vec3((clip.xy / clip.w * 0.5 + 0.5) * frame.size_px, clip.z / clip.w);
}

// The pixel that is hit, as in gl_FragCoord, and the confidence in it, which is 0 for a miss. The origin must be
// clear of its own surface.
vec3 trace_reflection(vec3 origin_view, vec3 direction_view) {
    vec3 origin = screen_from_view(origin_view);
    vec4 clip = frame.clip_from_view * vec4(direction_view, 0.0);
    // The derivative of the projection, scaled so that `t` counts pixels.
    vec3 slope = vec3((clip.xy * 0.5 + clip.w * 0.5) * frame.size_px, clip.z) - origin * clip.w;
    slope.xy = mix(slope.xy, vec2(1e-4), lessThan(abs(slope.xy), vec2(1e-4)));
    slope /= max(abs(slope.x), abs(slope.y));
    slope.z = abs(slope.z) < 1e-30 ? 1e-30 : slope.z;
    vec3 per_unit = 1.0 / slope, ahead = step(0.0, slope);
    vec3 leaves = (ahead * vec3(frame.size_px, 1.0) - origin) * per_unit;
    float t = 0.0, end = min(min(leaves.x, leaves.y), leaves.z) - 0.02;
    int level = 0;
    for (int i = 0; i < TRACE_MOST_STEPS; i++) {
        ivec2 cell = ivec2(clamp(origin.xy + slope.xy * t, vec2(0.0), frame.size_px - 0.5)) >> level;
        vec2 range =
            level == 0 ? slab_of(texelFetch(trace_depth, cell, 0).r) : texelFetch(trace_pyramid, cell, level - 1).rg;
        vec2 walls = ((vec2(cell) + ahead.xy) * float(1 << level) + (ahead.xy - 0.5) * 0.01 - origin.xy) * per_unit.xy;
        vec2 crossings = ((slope.z < 0.0 ? range : range.yx) - origin.z) * per_unit.z;
        float leaves_cell = min(walls.x, walls.y), enters = max(t, crossings.x);
        bool touches = enters <= min(leaves_cell, crossings.y);
        // Going up pays only where the ray also leaves the coarser cell.
        bool leaves_parent = walls.x < walls.y ? (cell.x & 1) == int(ahead.x) : (cell.y & 1) == int(ahead.y);
        t = touches ? enters : leaves_cell;
        level = touches ? level - 1 : min(level + int(leaves_parent), TRACE_LEVELS - 1);
        if (level < 0 || !(t < end))
            break;
    }
    vec2 pixel = origin.xy + slope.xy * t, to_edge = min(pixel, frame.size_px - pixel);
    // Only edges that the ray runs towards hide anything from it.
    vec2 to_exit = mix(pixel, frame.size_px - pixel, ahead.xy) / abs(slope.xy);
    float confidence = saturate(min(to_exit.x, to_exit.y) / (TRACE_EDGE_SHARE * picture_side_px()));
    return level < 0 && t < end && min(to_edge.x, to_edge.y) > 0.0 ? vec3(pixel, confidence) : vec3(0.5, 0.5, 0.0);
}

#endif
