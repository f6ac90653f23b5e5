#include "asset/archive/unpacking.h"
#include "asset/limits.h"

bool vtr_unpacking_enter(vtr_bytes archive, const vtr_load_options *options, vtr_unpacking *storage,
                         vtr_load_options *inner, vtr_status *status) {
    *inner = *options;
    if (!inner->unpacking) {
        /* Models shrink up to thirtyfold; the constant is for blank textures, which shrink a thousandfold. */
        const uint64_t limit = ((uint64_t)VTR_UNPACKED_MIB << 20) + (uint64_t)archive.size * VTR_UNPACKED_RATIO;
        *storage = (vtr_unpacking){VTR_MUTEX_UNLOCKED, .limit = VTR_MIN(limit, (uint64_t)VTR_MAX_UNPACKED_MIB << 20)};
        inner->unpacking = storage;
    }
    return ++inner->unpacking->depth <= VTR_MAX_ARCHIVE_DEPTH ||
           vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "archives lie more than %d deep in each other",
                    VTR_MAX_ARCHIVE_DEPTH);
}

bool vtr_unpacking_spend(vtr_unpacking *unpacking, uint64_t size, vtr_status *status) {
    vtr_mutex_lock(&unpacking->lock);
    const double total = (double)unpacking->spent + (double)size;
    const bool fits = size <= unpacking->limit - unpacking->spent;
    unpacking->spent += fits ? size : 0;
    vtr_mutex_unlock(&unpacking->lock);
    return fits || vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                            "would unpack to %.0f MiB; the limit for an archive of this size is %.0f MiB",
                            ceil(total / (1 << 20)), (double)(unpacking->limit >> 20));
}
