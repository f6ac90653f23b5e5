#version 460
#include "render/bindings.h"
#include "render/debug/paint.glsl"
#include "render/display/tone_curves.glsl"
#include "render/shadows/shadows.glsl"
#include "render/shared/opaque.glsl"

layout(binding = BINDING_VIEW_DEPTH) uniform sampler2D depth_image;
layout(binding = BINDING_VIEW_IMAGE) uniform sampler2D shown_image;
layout(push_constant) uniform push_block {
    float nearest_m, farthest_m;
    bool has_image;
};

const float FULL_MOTION_PX = 8.0, FULL_LIGHT_COUNT = 16.0;

// Grey for none, then from blue to red.
vec3 light_count_color(float depth_m) {
    float count = 0.0;
    if (LOCAL_LIGHTS != 0)
        for (light_walk walk = walk_begin(gl_FragCoord.xy, depth_m); walk_has_light(walk); walk_take_light(walk))
            count++;
    return count == 0.0 ? vec3(0.4) : hue(saturate(1.0 - (count - 1.0) / (FULL_LIGHT_COUNT - 1.0)) * 2.0 / 3.0);
}

vec3 cascade_color(surface s, float depth_m) {
    if ((SHADOWS & SHADOWS_OF_SUNS) == 0)
        return vec3(0.7);
    float lit = sun_visibility(0, world_from_view_position(view_position(gl_FragCoord.xy, depth_m)), s.geometric_normal,
                               depth_m);
    return mix(hue(float(cascade_at(depth_m)) / 3.0), vec3(1.0), 0.3) * (0.5 + 0.5 * lit);
}

vec3 view_color(surface s, float depth_m, vec3 shown) {
    switch (VIEW) {
    case VIEW_BASE_COLOR: return srgb_from_linear(s.base_color);
    case VIEW_NORMAL: return s.normal * 0.5 + 0.5;
    case VIEW_GEOMETRIC_NORMAL: return s.geometric_normal * 0.5 + 0.5;
    case VIEW_ROUGHNESS: return vec3(s.roughness);
    case VIEW_METALLIC: return vec3(s.metallic);
    case VIEW_MATERIAL_OCCLUSION: return vec3(s.occlusion);
    case VIEW_EMISSIVE: return srgb_from_linear(saturate(s.emissive));
    case VIEW_DEPTH: return vec3(1.0 - 0.85 * sqrt(saturate((depth_m - nearest_m) / (farthest_m - nearest_m))));
    case VIEW_OCCLUSION: return vec3(opaque(has_image) ? shown.r : 1.0);
    case VIEW_REFLECTIONS: return srgb_from_linear(saturate(shown));
    case VIEW_MOTION: return vec3(0.5 + 0.5 * shown.xy / max(length(shown.xy), FULL_MOTION_PX), 0.5);
    case VIEW_CASCADES: return clay(s, cascade_color(s, depth_m));
    case VIEW_LIGHTS: return clay(s, light_count_color(depth_m));
    default: return clay(s, vec3(0.9));
    }
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float depth = texelFetch(depth_image, pixel, 0).r;
    vec3 shown = opaque(has_image) ? texelFetch(shown_image, pixel, 0).rgb : vec3(0.0);
    out_color = vec4(depth > 0.0 ? view_color(surface_here(), view_depth_m(depth), shown) : vec3(0.1), 1.0);
}
