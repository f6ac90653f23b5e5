// Textures come from the G-buffer, whichever way it is lit.
#include "render/bindings.h"
#include "render/classic/blinn_phong.glsl"
#include "render/geometry/gbuffer.glsl"

layout(constant_id = CONSTANT_CLASSIC_OCCLUSION) const bool OCCLUDED = false;
layout(binding = BINDING_CLASSIC_GBUFFER) uniform usampler2D gbuffer;
layout(binding = BINDING_CLASSIC_DEPTH) uniform sampler2D depth_image;
layout(binding = BINDING_CLASSIC_OCCLUSION) uniform sampler2D occlusion_image;
layout(location = 0) out vec4 out_radiance;

surface surface_here(out vec3 position_world, out float depth_m) {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    surface s = gbuffer_unpack(texelFetch(gbuffer, pixel, 0));
    if (OCCLUDED)
        s.occlusion = min(s.occlusion, texelFetch(occlusion_image, pixel, 0).r);
    depth_m = view_depth_m(texelFetch(depth_image, pixel, 0).r);
    position_world = world_from_view_position(view_position(gl_FragCoord.xy, depth_m));
    return s;
}
