// Makes solid splats a surface for the passes that follow: unlit, and facing the eye.
#include "render/geometry/gbuffer.glsl"
#include "render/shared/opaque.glsl"
#include "render/splats/layer.glsl"

layout(location = 0) out uvec4 out_gbuffer;

// Returns the depth.
float write_surface() {
    float depth = depth_of(splat_depth_m(SOLID_COVERAGE));
    surface s;
    s.base_color = splat_color().rgb;
    vec3 to_eye = frame.world_from_view[2].xyz;
    s.normal = s.geometric_normal = vec3(to_eye.xy, opaque(to_eye.z)); // Packing branches on z.
    s.alpha = s.roughness = s.occlusion = 1.0;
    s.metallic = 0.0;
    s.emissive = vec3(0.0);
    s.is_lit = false;
    out_gbuffer = gbuffer_pack(s);
    return gl_FragDepth = depth;
}
