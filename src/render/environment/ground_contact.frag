#version 460
// How much of the floor round each point the model touches, or nearly does.
#include "render/bindings.h"
#include "render/shared/opaque.glsl"
#include "scene/formulas/ground.h"

layout(constant_id = CONSTANT_GROUND_GLASS) const bool GLASS = false;
layout(binding = BINDING_GROUND_BELOW) uniform sampler2D from_below;
layout(binding = BINDING_GROUND_WITH_GLASS) uniform sampler2D with_glass;
// Lengths are in sizes of the model.
layout(push_constant) uniform push_block {
    float size_px, width, map_width, span, padding;
    uint taps;
};
layout(location = 0) out float out_contact;

float nearness(sampler2D map, vec2 place, float distance) {
    float depth = textureLod(map, place / map_width + 0.5, 0.0).r;
    return depth > 0.0 ? clamp_share(1.0 - ((1.0 - depth) * span - padding) / ground_contact_height(distance)) : 0.0;
}

void main() {
    // The golden angle spreads the taps evenly.
    const mat2 turn = mat2(-0.7373689, 0.6754903, -0.6754903, -0.7373689);
    vec2 here = (gl_FragCoord.xy / size_px - 0.5) * width, direction = vec2(1.0, 0.0);
    float sum = 0.0;
    for (uint i = 0; i < opaque(taps); i++, direction = turn * direction) {
        float distance = ground_contact_distance((float(i) + 0.5) / float(taps));
        vec2 place = here + direction * distance;
        float contact = nearness(from_below, place, distance);
        sum += GLASS ? max(contact, GROUND_GLASS_CONTACT * nearness(with_glass, place, distance)) : contact;
    }
    out_contact = 1.0 - pow(max(1.0 - sum / float(taps), 1e-6), float(GROUND_CONTACT_TRIES));
}
