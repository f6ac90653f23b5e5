#version 460
#include "render/splats/radix.glsl"

void main() {
    uint run = gl_GlobalInvocationID.x;
    if (run >= job.run_count)
        return;
    for (uint digit = 0; digit < SORT_DIGITS; digit++)
        TALLY(digit) = 0;
    for (uint i = run * SORT_RUN, end = run_end(run); i < end; i++) {
        uint key = item_at(i).x;
        TALLY(digit_of(key)) += uint(key != SORT_LEFT_OUT);
    }
    for (uint digit = 0; digit < SORT_DIGITS; digit++)
        counts[digit * job.run_count + run] = TALLY(digit);
    if (run == 0)
        counts[total_index()] = 0;
}
