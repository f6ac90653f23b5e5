// One digit of a stable radix sort. Each invocation walks its own run of keys with its own column of shared counters,
// so there are no atomics, barriers or subgroup operations, and the order is the same on every device.
#include "render/splats/addresses.glsl"

#include "render/bindings.h"
#include "render/splats/radix.h"

layout(local_size_x = SORT_GROUP_SIZE) in;
layout(constant_id = CONSTANT_RADIX_FIRST) const bool FIRST = false;
layout(constant_id = CONSTANT_RADIX_LAST) const bool LAST = false;
// By digit and then by run; once scanned, where those keys go. One more entry then holds the number of all.
layout(binding = BINDING_RADIX_COUNTS, std430) buffer count_block {
    uint counts[];
};
layout(binding = BINDING_RADIX_EARLIER_COUNTS, std430) readonly buffer earlier_block {
    uint earlier_counts[];
};
layout(push_constant) uniform push_block {
    gpu_sort_step job;
};

shared uint tallies[SORT_DIGITS][SORT_GROUP_SIZE];
#define TALLY(digit) tallies[digit][gl_LocalInvocationID.x]

uint total_index() {
    return SORT_DIGITS * job.run_count;
}

uint run_end(uint run) {
    return min((run + 1) * SORT_RUN, FIRST ? job.key_count : earlier_counts[total_index()]);
}

// A key and its first place.
uvec2 item_at(uint index) {
    return FIRST ? uvec2(word_array(job.from).at[index], index) : pair_array(job.from).at[index];
}

uint digit_of(uint key) {
    return (key >> job.shift) % SORT_DIGITS;
}
