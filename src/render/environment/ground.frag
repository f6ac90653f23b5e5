#version 460
// Black, as opaque as the shadow is deep, so that it darkens any background.
#include "render/bindings.h"
#include "render/shared/frame.glsl"
#include "render/shared/opaque.glsl"
#include "scene/formulas/ground.h"

layout(binding = BINDING_GROUND_SHADE) uniform sampler2D shade;
layout(binding = BINDING_GROUND_CONTACT) uniform sampler2D contact;
layout(push_constant) uniform push_block {
    vec3 middle_world;
    float width_m, contact_width_m, strength;
    uint is_on_page;
};
layout(location = 0) out vec4 out_radiance;

void main() {
    vec3 eye = world_from_view_position(view_position(gl_FragCoord.xy, 0.0)) - middle_world,
         to_eye = direction_to_eye(gl_FragCoord.xy);
    vec2 place_m = eye.xz - to_eye.xz * (eye.y / max(to_eye.y, 1e-6)), place = place_m / width_m;
    bool is_seen = to_eye.y > 0.0 && (eye.y > 0.0 || frame.perspective == 0.0) && dot(place, place) < 0.25;
    float shadow = ground_shadow(textureLod(shade, place + 0.5, 0.0).r,
                                 textureLod(contact, place_m / contact_width_m + 0.5, 0.0).r, opaque(is_on_page) != 0,
                                 gl_FragCoord.x, gl_FragCoord.y, frame.size_px.x, frame.size_px.y);
    out_radiance = vec4(0.0, 0.0, 0.0, is_seen ? strength * shadow : 0.0);
}
