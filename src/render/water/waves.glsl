#include "render/bindings.h"
#include "render/water/surface.h"

layout(binding = BINDING_WATER) uniform water_block {
    gpu_water water;
};

// The summed waves' slope along x and z, and their height. Those shorter than `least_m` could only alias, and fade.
vec3 waves_at(vec2 offset_m, float least_m) {
    vec3 sum = vec3(0.0);
    for (int i = 0; i < WATER_WAVE_COUNT; i++) {
        vec4 wave = water.waves[i];
        float phase = dot(wave.xy, offset_m) + wave.z;
        sum +=
            vec3(wave.xy * cos(phase), sin(phase)) * (wave.w * clamp(2.0 - length(wave.xy) * least_m / 3.0, 0.0, 1.0));
    }
    return sum;
}
