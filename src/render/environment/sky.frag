#version 460
#include "render/bindings.h"
#include "render/environment/ambient.glsl"
#include "render/shared/frame.glsl"

layout(constant_id = CONSTANT_BACKGROUND_BLURRED) const bool BLURRED = false;
layout(constant_id = CONSTANT_BACKGROUND_AFTER_TAA) const bool AFTER_TAA = false;
layout(binding = BINDING_BACKGROUND_PANORAMA) uniform sampler2D panorama;
layout(binding = BINDING_BACKGROUND_IN_FRONT) uniform sampler2D in_front;
layout(push_constant) uniform push_block {
    float roughness;
};
layout(location = 0) out vec4 out_radiance;

// A ring of taps half a texel out hides the creases between the few texels of a rough mip.
vec3 blurred(vec3 direction) {
    const int TAPS = 7;
    float radius =
        exp2(mip_share_of_roughness(roughness) * ambient.roughest_mip) / float(textureSize(specular_cube, 0).x);
    vec3 across = safe_normalize(vec3(direction.z, 0.0, -direction.x)), up = cross(direction, across), sum = vec3(0.0);
    for (int i = 0; i < TAPS; i++) {
        float angle = 2.0 * PI * float(i) / float(TAPS);
        sum +=
            radiance_with_sun(specular_texel(direction + (across * cos(angle) + up * sin(angle)) * radius, roughness));
    }
    return sum / float(TAPS);
}

void main() {
    vec3 direction = -direction_to_eye(AFTER_TAA ? gl_FragCoord.xy + frame.jitter_px : gl_FragCoord.xy);
    vec3 radiance = BLURRED
                        ? blurred(direction)
                        : radiance_with_sun(textureLod(panorama, panorama_uv(environment_direction(direction)), 0.0));
    if (AFTER_TAA) {
        vec4 front = texelFetch(in_front, ivec2(gl_FragCoord.xy), 0);
        radiance = front.rgb + radiance * saturate(1.0 - front.a);
    }
    out_radiance = vec4(min(radiance, HALF_FLOAT_MAX), 1.0);
}
