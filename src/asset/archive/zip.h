/* The files of a zip archive in memory, by name. No name leads outside it. */
#ifndef VTR_ASSET_ARCHIVE_ZIP_H
#define VTR_ASSET_ARCHIVE_ZIP_H
#include "asset/archive/unpacking.h"

typedef struct {
    char *name;  /* Owned; UTF-8, with forward slashes. */
    char *plain; /* Owned; as from vtr_name_plain. */
    uint64_t index, size;
} vtr_zip_entry;

typedef struct {
    struct zip *handle;
    vtr_mutex lock;
    vtr_unpacking *unpacking;
    VTR_ARRAY(vtr_zip_entry) entries; /* Without folders, and without what macOS adds. */
} vtr_zip;

/* The bytes must outlive it. Close it whatever the outcome. */
bool vtr_zip_open(vtr_bytes bytes, vtr_unpacking *unpacking, vtr_zip *zip, vtr_status *status);
void vtr_zip_close(vtr_zip *zip);

/* The file at `name` as seen from the entry `from`, or with NULL from the top. Failing that, the file of that name
 * whose path is most alike; failing that, for an image, one that differs in its extension. NULL if there is none. */
const vtr_zip_entry *vtr_zip_find(const vtr_zip *zip, const vtr_zip_entry *from, const char *name);
/* Free it with vtr_bytes_free. Any thread may call it. */
bool vtr_zip_read(vtr_zip *zip, const vtr_zip_entry *entry, vtr_bytes *out, vtr_status *status);

#endif
