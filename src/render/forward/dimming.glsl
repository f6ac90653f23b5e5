// Surfaces that only dim what lies behind them: alpha blending, clear thin glass, and the far side of a volume.
#include "render/bindings.h"
#include "render/classic/blinn_phong.glsl"
#include "render/forward/see_through.glsl"
#include "render/shading/layered.glsl"

layout(constant_id = CONSTANT_PHONG) const bool PHONG = false;
layout(constant_id = CONSTANT_FAR_FACES) const bool FAR_FACES = false;

// Premultiplied.
vec4 shade_dimming_surface(out float coverage) {
    surface s = material_surface();
    layers l = material_layers(s, instance_scale);
    // The near face of a volume does the colouring and scattering for both.
    if (FAR_FACES && HAS(MATERIAL_VOLUME) && HAS(MATERIAL_TRANSMISSION)) {
        s.base_color = mix(vec3(1.0), s.base_color, s.metallic);
        s.emissive = vec3(0.0);
        l.transmission = 1.0;
    }
    layered_response r = response_of(s, l, direction_to_eye(gl_FragCoord.xy));
    vec3 through = r.transmittance;
    if (FAR_FACES && HAS(MATERIAL_VOLUME))
        r.transmittance = vec3(0.0);
    vec3 radiance = PHONG && !HAS(MATERIAL_TRANSMISSION)
                        ? shade_phong(s, vertex.position_world, gl_FragCoord.xy, view_depth_m(gl_FragCoord.z))
                        : shade(r, s);
    coverage = coverage_of(s.alpha);
    return vec4(radiance, 1.0 - luminance(through)) * coverage;
}
