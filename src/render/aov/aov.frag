#version 460
// Nothing here may depend on how many samples the colour has.
#define TEXTURE_LOD_BIAS 0.0
#include "render/geometry/coverage.glsl"

layout(location = 0) out vec4 out_normal_and_metres;
layout(location = 1) out uvec4 out_albedo_and_id;
layout(location = 2) out vec2 out_motion_px;

// A blended texel that is fainter than this does not show in the picture.
const float FAINTEST = 0.5 / 255.0;

vec2 to_pixels(vec3 clip_xyw) {
    return clip_xyw.xy / max(clip_xyw.z, 1e-20) * 0.5 * frame.size_px;
}

void main() {
    surface s = material_surface();
    if (HAS(MATERIAL_BLENDED) ? s.alpha < FAINTEST : is_cut_out(s.alpha, false))
        discard;
    vec4 position = vec4(vertex.position_world, 1.0);
    // Points and lines may have no normal.
    vec3 normal = dot(s.normal, s.normal) > 0.5 ? normalize(s.normal) : frame.world_from_view[2].xyz;
    out_normal_and_metres = vec4(normal, -(frame.view_from_world * position).z);
    out_albedo_and_id = uvec4(floatBitsToUint(s.base_color), vertex.entity + 1);
    out_motion_px = to_pixels((frame.steady_clip_from_world * position).xyw) - to_pixels(vertex.previous_clip_xyw);
}
