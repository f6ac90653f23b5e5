#version 460
#include "render/atmosphere/sky.glsl"
#include "render/bindings.h"

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = BINDING_SKY_PANORAMA, rgba16f) uniform writeonly image2D panorama;

void main() {
    vec2 uv = (vec2(gl_GlobalInvocationID.xy) + 0.5) / vec2(imageSize(panorama));
    float around = (uv.x - 0.5) * 2.0 * PI, polar = uv.y * PI;
    vec3 direction = vec3(sin(polar) * cos(around), cos(polar), sin(polar) * sin(around));
    // A lobe some texels wide whose integral is the sun's illuminance.
    const float sharpness = 400.0;
    vec3 sun =
        sky.sun_lobe * sky.sun_lux * sharpness / (2.0 * PI) * exp(sharpness * (dot(direction, sky.to_sun) - 1.0));
    imageStore(panorama, ivec2(gl_GlobalInvocationID.xy),
               vec4(sky_radiance(dipped(direction), vec3(0.0), sky.pixel_rad) + sun, 1.0));
}
