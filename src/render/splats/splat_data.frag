#version 460
// An id and a motion have no mean, so the splats are drawn again, and the nearest at or beyond the mean depth gives
// them.
#include "render/splats/falloff.glsl"
#include "render/splats/fields.glsl"
#include "render/splats/layer.glsl"

layout(location = 0) out vec4 out_normal_and_metres;
layout(location = 1) out uvec4 out_albedo_and_id;
layout(location = 2) out vec2 out_motion_px;

const float ROUNDING = 0.002; // Of a mean in half floats.

void main() {
    splat_alpha();
    float depth_m = splat_depth_m(SOLID_COVERAGE);
    if (sprite_depth_m < depth_m - ROUNDING * abs(depth_m))
        discard;
    // For a distorting lens the data is drawn larger than the frame.
    vec2 pixel = gl_FragCoord.xy * frame.size_px / vec2(textureSize(layer_depth, 0));
    vec3 position_world = world_from_view_position(view_position(pixel + frame.jitter_px, depth_m));
    vec3 position_object = vec4(position_world, 1.0) * fields[field].object_from_world;
    vec3 previous_world = vec4(position_object, 1.0) * fields[field].previous_world_from_object;
    vec3 previous_clip = (frame.previous_clip_from_world * vec4(previous_world, 1.0)).xyw;
    out_normal_and_metres = vec4(frame.world_from_view[2].xyz, depth_m);
    out_albedo_and_id = uvec4(floatBitsToUint(splat_color().rgb), fields[field].entity + 1);
    out_motion_px = pixel - (previous_clip.xy / max(previous_clip.z, 1e-20) * 0.5 + 0.5) * frame.size_px;
}
