#version 460
// Glass that bends, blurs or colours a snapshot of what lies behind it.
#include "render/bindings.h"
#include "render/forward/see_through.glsl"
#include "render/shading/layered.glsl"

layout(constant_id = CONSTANT_OPEN_BACKGROUND) const bool OPEN_BACKGROUND = false;
layout(binding = BINDING_SNAPSHOT) uniform sampler2D snapshot;
layout(binding = BINDING_OPAQUE_DEPTH) uniform sampler2D opaque_depth;
layout(location = 0) out vec4 out_radiance;

// From here to where the view leaves a slab with parallel faces.
vec3 path_through(layered_response r, float ior) {
    vec3 normal = faceforward(r.base.normal, -r.base.to_eye, r.base.normal),
         inside = refract(-r.base.to_eye, normal, 1.0 / ior);
    return inside * (r.l.thickness_m / max(-dot(inside, normal), 0.05));
}

vec2 pixel_of(vec3 position_world) {
    vec4 clip = frame.clip_from_view * (frame.view_from_world * vec4(position_world, 1.0));
    return (clip.xy / max(clip.w, 1e-12) * 0.5 + 0.5) * frame.size_px;
}

// Radiance and coverage, blurred by as much as the lobe has spread when it gets there.
vec4 look_behind(layered_response r, float ior) {
    vec2 pixel = HAS(MATERIAL_VOLUME)
                     ? clamp(pixel_of(vertex.position_world + path_through(r, ior)), vec2(0.5), frame.size_px - 0.5)
                     : gl_FragCoord.xy;
    float depth = HAS(MATERIAL_VOLUME | MATERIAL_FROSTED) ? texelFetch(opaque_depth, ivec2(pixel), 0).r : 0.0;
    // What stands in front of the glass cannot be seen through it.
    if (HAS(MATERIAL_VOLUME) && depth > gl_FragCoord.z)
        pixel = gl_FragCoord.xy;
    if (!HAS(MATERIAL_FROSTED))
        return textureLod(snapshot, pixel / frame.size_px, 0.0);
    float here_m = view_depth_m(gl_FragCoord.z),
          behind_m = depth > 0.0 && depth < gl_FragCoord.z ? view_depth_m(depth) : 4.0 * here_m;
    // Half of the lobe lies within 2 alpha of its axis, and a mip blurs over two thirds of its texel each way.
    float spread_m = 3.0 * (transmission_alpha(r.base.alpha) - ggx_alpha(0.0)) * (behind_m - here_m);
    float width_px = spread_m / (frame.ray_scale.x * mix(1.0, behind_m, frame.perspective));
    return textureLod(snapshot, pixel / frame.size_px, 0.5 * log2(1.0 + square(width_px)));
}

void main() {
    surface s = material_surface();
    layered_response r = response_of(s, material_layers(s, instance_scale), direction_to_eye(gl_FragCoord.xy));
    vec4 behind = look_behind(r, material.ior);
    if (HAS(MATERIAL_DISPERSION))
        behind.rb = vec2(look_behind(r, material.ior - material.ior_spread).r,
                         look_behind(r, material.ior + material.ior_spread).b);
    vec3 through = r.transmittance * absorbed(length(path_through(r, material.ior)));
    // Alpha can only be grey. Where the background is left open, the rest of the glass's colour shows the environment.
    float grey = min(through.r, min(through.g, through.b)), open = saturate(1.0 - behind.a);
    vec3 radiance = shade(r, s) + through * behind.rgb;
    if (ENVIRONMENT && OPEN_BACKGROUND)
        radiance += (through - grey) * open * radiance_with_sun(irradiance_texel(-r.base.to_eye));
    out_radiance = vec4(min(radiance, HALF_FLOAT_MAX), 1.0 - grey * open);
    if (HAS(MATERIAL_BLENDED))
        out_radiance = mix(texelFetch(snapshot, ivec2(gl_FragCoord.xy), 0), out_radiance, s.alpha);
    // The depth target holds glass alone, so the test against opaque surfaces is made here.
    if (coverage_of(s.alpha) == 0.0 || texelFetch(opaque_depth, ivec2(gl_FragCoord.xy), 0).r > gl_FragCoord.z)
        discard;
}
