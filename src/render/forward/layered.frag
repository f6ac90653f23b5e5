#version 460
// Opaque surfaces that need more than the G-buffer holds.
#include "render/bindings.h"
#include "render/geometry/coverage.glsl"
#include "render/shading/layered.glsl"

layout(constant_id = CONSTANT_AMBIENT_OCCLUSION) const bool AMBIENT_OCCLUSION = false;
layout(binding = BINDING_AMBIENT_OCCLUSION) uniform sampler2D ambient_occlusion;
layout(location = 0) out vec4 out_radiance;

void main() {
    surface s = material_surface();
    if (AMBIENT_OCCLUSION)
        s.occlusion = min(s.occlusion, texelFetch(ambient_occlusion, ivec2(gl_FragCoord.xy), 0).r);
    // The instance's scale is not known here, so a translucent volume's thickness is taken as metres.
    out_radiance = vec4(shade(response_of(s, material_layers(s, 1.0), direction_to_eye(gl_FragCoord.xy)), s), 1.0);
    if (!is_opaque_texel(s.alpha))
        discard;
}
