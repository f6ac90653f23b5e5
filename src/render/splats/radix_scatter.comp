#version 460
#include "render/splats/radix.glsl"

layout(binding = BINDING_RADIX_DRAW, std430) writeonly buffer draw_block {
    uvec4 draw;
};

void main() {
    uint run = gl_GlobalInvocationID.x;
    if (run >= job.run_count)
        return;
    for (uint digit = 0; digit < SORT_DIGITS; digit++)
        TALLY(digit) = counts[digit * job.run_count + run];
    for (uint i = run * SORT_RUN, end = run_end(run); i < end; i++) {
        uvec2 item = item_at(i);
        if (FIRST && item.x == SORT_LEFT_OUT)
            continue;
        uint place = TALLY(digit_of(item.x))++;
        if (LAST)
            word_array(job.to).at[place] = item.y;
        else
            pair_array(job.to).at[place] = item;
    }
    if (LAST && run == 0)
        draw = uvec4(3 * counts[total_index()], 1, 0, 0);
}
