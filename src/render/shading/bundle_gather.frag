#version 460
// Adds a group's light to each pixel's sums over its diffuse and its specular lobe.
#include "render/bindings.h"
#include "render/shading/brdf.glsl"
#include "render/shading/bundle.glsl"
#include "render/shared/frame.glsl"

layout(binding = BINDING_GBUFFER) uniform usampler2D gbuffer;
layout(binding = BINDING_DEPTH) uniform sampler2D depth_image;
// Light from surfaces, and the luminance of what comes straight from the environment.
layout(location = 0) out vec4 out_diffuse;
layout(location = 1) out vec4 out_specular;
// For each lobe, its weight and the open environment's luminance.
layout(location = 2) out vec4 out_totals;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    surface s = gbuffer_unpack(texelFetch(gbuffer, pixel, 0));
    vec3 position =
        world_from_view_position(view_position(gl_FragCoord.xy, view_depth_m(texelFetch(depth_image, pixel, 0).r)));
    vec3 to_eye = direction_to_eye(gl_FragCoord.xy);
    // A lobe narrower than the gaps between directions is widened, but without the long tail that its width would give
    // it.
    float alpha = max(ggx_alpha(s.roughness), 1.6 * inversesqrt(group.total)),
          tail = square(ggx_alpha(s.roughness) / alpha);
    float n_dot_v = clamp(dot(s.normal, to_eye), 1e-3, 1.0);
    vec4 diffuse = vec4(0.0), specular = vec4(0.0), totals = vec4(0.0);
    for (uint i = 0;;) {
        float cosine = dot(s.normal, group.bundles[i].direction), sense = cosine < 0.0 ? -1.0 : 1.0;
        arrival a = trace(i, sense, position, s.geometric_normal);
        float peak_share =
            ggx_distribution(saturate(dot(s.normal, safe_normalize(group.bundles[i].direction * sense + to_eye))),
                             alpha) *
            PI * square(alpha);
        vec2 weights = abs(cosine) * vec2(1.0, peak_share * mix(peak_share, 1.0, tail) *
                                                   smith_visibility(n_dot_v, abs(cosine), alpha));
        // The colour that glass gives the environment's light goes with the light from surfaces.
        float grey = min(a.transmittance.r, min(a.transmittance.g, a.transmittance.b)), open = luminance(a.open_lux);
        vec4 light = vec4(a.surface_lux + a.open_lux * (a.transmittance - grey), open * grey);
        diffuse += light * weights.x;
        specular += light * weights.y;
        totals += vec2(group.bundles[i].solid_angle, open).xyxy * weights.xxyy;
        if (++i == GROUP_BUNDLES)
            break;
    }
    out_diffuse = diffuse;
    out_specular = specular;
    out_totals = totals;
}
