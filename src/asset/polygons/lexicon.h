/* Numbering names in the order they first appear. A zeroed table is empty. */
#ifndef VTR_ASSET_POLYGONS_LEXICON_H
#define VTR_ASSET_POLYGONS_LEXICON_H
#include "asset/polygons/scan.h"
#include "base/array.h"

typedef struct {
    vtr_scan text; /* Not copied. */
    uint32_t scope;
    uint32_t next; /* In its bucket, plus 1. */
} vtr_lexicon_entry;

typedef struct {
    VTR_ARRAY(vtr_lexicon_entry) list;
    uint32_t *buckets;
    uint32_t bucket_count;
    bool ignores_case; /* Of ASCII letters. Set it while the table is empty. */
} vtr_lexicon;

/* The same text in another scope is another name. VTR_NONE if it is not there, or memory has run out. */
uint32_t vtr_lexicon_find(const vtr_lexicon *names, vtr_scan text, uint32_t scope);
uint32_t vtr_lexicon_add(vtr_lexicon *names, vtr_scan text, uint32_t scope);
void vtr_lexicon_free(vtr_lexicon *names);

#endif
