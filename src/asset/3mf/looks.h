/* From the properties of a triangle, or its filament, to a material of the model and values for its corners. */
#ifndef VTR_ASSET_3MF_LOOKS_H
#define VTR_ASSET_3MF_LOOKS_H
#include "asset/3mf/document.h"
#include "asset/polygons/soup.h"

typedef struct {
    uint32_t material;            /* VTR_NONE: the file gives none. */
    vtr_soup_attribute attribute; /* What `values` index: the document's colours or coordinates. */
    uint32_t values[3];           /* May be VTR_NONE. */
} vtr_3mf_look;

#define VTR_3MF_PLAIN_LOOK(index) ((vtr_3mf_look){.material = (index), .values = {VTR_NONE, VTR_NONE, VTR_NONE}})

/* Set the first two, and zero the rest. Materials are made on first use. */
typedef struct {
    vtr_3mf_document *document;
    vtr_model *model;
    vtr_lexicon recipes;
    VTR_ARRAY(uint32_t) recipe_materials;
    uint32_t filament_materials[VTR_3MF_MOST_FILAMENTS + 1], color_material; /* Each plus 1. */
    uint32_t decal_count;
    bool has_warned;
} vtr_3mf_looks;

/* Properties that lead nowhere give one warning, and no material. */
bool vtr_3mf_look_of_properties(vtr_3mf_looks *looks, uint32_t part, const vtr_3mf_properties *properties,
                                vtr_3mf_look *look, vtr_status *status);
/* Filament 0 is the first, unless the file says nothing of filaments. */
bool vtr_3mf_look_of_filament(vtr_3mf_looks *looks, uint32_t filament, vtr_3mf_look *look, vtr_status *status);
void vtr_3mf_looks_free(vtr_3mf_looks *looks);

#endif
