#version 460
#include "render/display/backdrop.glsl"

layout(location = 0) out vec4 out_radiance;

void main() {
    vec3 glow;
    vec4 radiance = straight_radiance(glow);
    out_radiance =
        TRANSPARENT ? radiance : vec4(radiance.rgb * radiance.a + (backdrop_color() + glow) * (1.0 - radiance.a), 1.0);
}
