#include "render/frame.h"

void vtr_local_shadows_assign(vtr_frame *frame, struct gpu_light *lights, uint32_t count) {
    (void)frame, (void)lights, (void)count;
}
