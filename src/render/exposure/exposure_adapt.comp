#version 460
#include "render/bindings.h"
#include "render/exposure/histogram.h"
#include "render/shared/opaque.glsl"

layout(local_size_x = 1) in;
layout(binding = BINDING_EXPOSURE_HISTOGRAM) readonly buffer histogram_block {
    uint bins[HISTOGRAM_BINS];
};
layout(binding = BINDING_EXPOSURE_ADAPTED) buffer adapted_block {
    float gain, exposure_stops;
};
layout(push_constant) uniform push_block {
    float host_stops, compensation_stops, old_share;
};

void main() {
    float total = 0.0, below = 0.0, sum = 0.0;
    for (int i = 0; i < HISTOGRAM_BINS; i++)
        total += float(bins[i]);
    vec2 kept = total * vec2(DARKEST_SHARE, BRIGHTEST_SHARE);
    for (int i = 0; i < HISTOGRAM_BINS; i++) {
        float above = below + float(bins[i]);
        sum += float(i) * (clamp(above, kept.x, kept.y) - clamp(below, kept.x, kept.y));
        below = above;
    }
    float mean_stop = sum / max(kept.y - kept.x, 1e-6) / HISTOGRAM_BINS_A_STOP + HISTOGRAM_LOWEST_STOP;
    float wanted = host_stops + (total > 0.0 ? log2(MIDDLE_GREY) - mean_stop : 0.0);
    exposure_stops = opaque(old_share) > 0.0 ? mix(wanted, exposure_stops, total > 0.0 ? old_share : 1.0) : wanted;
    gain = exp2(exposure_stops + compensation_stops - host_stops);
}
