/* The shape of the radix sort. */
#ifndef VTR_SHARED_RADIX_H
#define VTR_SHARED_RADIX_H
#include "render/shared/types.h"

#define SORT_KEY_BITS 24u
#define SORT_LEFT_OUT 0xffffffffu /* A key that is dropped. */
#define SORT_DIGIT_BITS 6u
#define SORT_DIGITS 64u
#define SORT_GROUP_SIZE 64u /* Times the digits, a word each: the 16 KiB of shared memory that every device has. */
#define SORT_RUN 256u       /* Keys for one invocation. */
#define SCAN_RUN 128u       /* Counts for one invocation. */

struct gpu_sort_step {
    device_address from, to;
    uint key_count, run_count, shift, unused;
};
ASSERT_WHOLE_ROWS(gpu_sort_step)

#endif
