#version 460
// One level of an exclusive prefix sum: on the way up it sums runs, and on the way down it spreads their scanned sums.
#include "render/bindings.h"
#include "render/splats/radix.h"

layout(local_size_x = SORT_GROUP_SIZE) in;
layout(constant_id = CONSTANT_RADIX_SPREADS) const bool SPREADS = false;
layout(binding = BINDING_RADIX_COUNTS, std430) buffer count_block {
    uint counts[];
};
layout(binding = BINDING_RADIX_SUMS, std430) buffer sum_block {
    uint sums[];
};
layout(push_constant) uniform push_block {
    uint count;
};

void main() {
    uint run = gl_GlobalInvocationID.x;
    if (run * SCAN_RUN >= count)
        return;
    uint sum = 0;
    if (SPREADS && run > 0)
        sum = sums[run];
    for (uint i = run * SCAN_RUN, end = min(i + SCAN_RUN, count); i < end; i++) {
        uint own = counts[i];
        if (SPREADS)
            counts[i] = sum;
        sum += own;
    }
    if (!SPREADS)
        sums[run] = sum;
}
