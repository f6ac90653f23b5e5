/* Numbering names in the order they first appear. A zeroed table is empty. */
#ifndef VTR_ASSET_POLYGONS_NAMES_H
#define VTR_ASSET_POLYGONS_NAMES_H
#include "asset/polygons/scan.h"
#include "base/array.h"

typedef struct {
    vtr_scan text; /* Not copied. */
    uint32_t scope;
    uint32_t next; /* In its bucket, plus 1. */
} vtr_name;

typedef struct {
    VTR_ARRAY(vtr_name) list;
    uint32_t *buckets;
    uint32_t bucket_count;
} vtr_names;

/* The same text in another scope is another name. VTR_NONE if it is not there, or memory has run out. */
uint32_t vtr_names_find(const vtr_names *names, vtr_scan text, uint32_t scope);
uint32_t vtr_names_add(vtr_names *names, vtr_scan text, uint32_t scope);
void vtr_names_free(vtr_names *names);

#endif
