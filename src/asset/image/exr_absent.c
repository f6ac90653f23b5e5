/* Stands in for exr.c in a build without OpenEXR. */
#include "asset/image/decoders.h"

bool vtr_exr_decode(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status) {
    (void)bytes, (void)panorama;
    return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                    "this build of Vitrine was made without OpenEXR; it reads Radiance .hdr");
}

bool vtr_exr_decode_texture(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status) {
    (void)bytes, (void)canvas;
    return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "this build of Vitrine was made without OpenEXR");
}

void vtr_exr_measure(vtr_bytes bytes, int *width, int *height) {
    (void)bytes;
    *width = *height = 0;
}
