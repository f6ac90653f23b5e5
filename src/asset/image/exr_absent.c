/* Stands in for exr.c in a build without OpenEXR. */
#include "asset/image/decoders.h"

bool vtr_exr_decode(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status) {
    (void)bytes, (void)panorama;
    return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                    "this build of Vitrine was made without OpenEXR; it reads Radiance .hdr");
}
