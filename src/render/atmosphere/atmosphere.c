#include "render/frame.h"

vtr_image vtr_atmosphere_panorama(vtr_frame *frame, float *scale, uint64_t *version) {
    (void)frame, (void)scale, (void)version;
    return (vtr_image){0};
}

bool vtr_atmosphere_draw(vtr_frame *frame) {
    (void)frame;
    return false;
}
