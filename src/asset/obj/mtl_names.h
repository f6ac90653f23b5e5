/* Which of the libraries' materials a usemtl line means. A zeroed catalogue is empty. */
#ifndef VTR_ASSET_OBJ_MTL_NAMES_H
#define VTR_ASSET_OBJ_MTL_NAMES_H
#include "asset/polygons/lexicon.h"

typedef struct {
    vtr_lexicon keys;
    VTR_ARRAY(vtr_scan) names; /* For each key, the first name that gave it. */
} vtr_mtl_aliases;

typedef struct {
    vtr_lexicon names;
    vtr_mtl_aliases uncommented, caseless;
} vtr_mtl_catalogue;

/* Adds the name of each newmtl line; they point into `text`. False when memory has run out. */
bool vtr_mtl_catalogue_add(vtr_mtl_catalogue *catalogue, vtr_scan text);

/* The same name; else one that differs in comments; else one that also differs in case; else `used` itself. */
vtr_scan vtr_mtl_catalogue_match(const vtr_mtl_catalogue *catalogue, vtr_scan used);

void vtr_mtl_catalogue_free(vtr_mtl_catalogue *catalogue);

#endif
