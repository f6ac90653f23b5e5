/* How much may be unpacked. One allowance covers a file and all the archives within it. */
#ifndef VTR_ASSET_ARCHIVE_UNPACKING_H
#define VTR_ASSET_ARCHIVE_UNPACKING_H
#include "asset/load.h"
#include "base/mutex.h"

typedef struct vtr_unpacking {
    vtr_mutex lock;
    uint64_t limit, spent;
    uint32_t depth; /* Archives opened so far; each lies in the one before. */
} vtr_unpacking;

/* Makes `inner` the options for an archive's content. `storage` holds the allowance if this is the outermost. */
bool vtr_unpacking_enter(vtr_bytes archive, const vtr_load_options *options, vtr_unpacking *storage,
                         vtr_load_options *inner, vtr_status *status);
/* Call it before inflating. Any thread may. */
bool vtr_unpacking_spend(vtr_unpacking *unpacking, uint64_t size, vtr_status *status);

#endif
