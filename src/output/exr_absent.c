/* Stands in for exr.c in a build without OpenEXR. */
#include "output/output.h"

bool vtr_exr_check_built(vtr_status *status) {
    return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                    "this build of Vitrine was made without OpenEXR; .npy holds the same numbers");
}

bool vtr_exr_save(const vitrine_picture *picture, const char *path, vtr_status *status) {
    (void)picture, (void)path;
    return vtr_exr_check_built(status);
}
