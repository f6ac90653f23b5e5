#version 460
#include "render/display/backdrop.glsl"

layout(location = 0) out vec4 out_radiance;

void main() {
    vec4 radiance = straight_radiance();
    out_radiance = over_backdrop(radiance.rgb, radiance.a);
}
