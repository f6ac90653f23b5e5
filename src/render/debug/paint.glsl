// What the debug views share. Their colours are for the display, and pass through no tone curve.
#include "render/bindings.h"
#include "render/debug/views.h"
#include "render/geometry/gbuffer.glsl"
#include "render/shared/frame.glsl"

layout(constant_id = CONSTANT_VIEW) const uint VIEW = 0;
layout(binding = BINDING_VIEW_GBUFFER) uniform usampler2D gbuffer;
layout(location = 0) out vec4 out_color;

surface surface_here() {
    return gbuffer_unpack(texelFetch(gbuffer, ivec2(gl_FragCoord.xy), 0));
}

// Red at 0, green at 1/3, blue at 2/3.
vec3 hue(float turn) {
    return saturate(abs(fract(turn + vec3(0.0, 2.0, 1.0) / 3.0) * 6.0 - 3.0) - 1.0);
}

// Lit from the eye, so that shapes show through a flat colour.
vec3 clay(surface s, vec3 color) {
    return color * (0.45 + 0.5 * abs(dot(s.geometric_normal, direction_to_eye(gl_FragCoord.xy))));
}
