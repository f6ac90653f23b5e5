/* MTL material libraries. */
#ifndef VTR_ASSET_OBJ_MTL_H
#define VTR_ASSET_OBJ_MTL_H
#include "asset/polygons/lexicon.h"
#include "asset/polygons/textures.h"

typedef enum {
    VTR_MTL_DIFFUSE,
    VTR_MTL_SPECULAR,
    VTR_MTL_EMISSIVE,
    VTR_MTL_SHININESS,
    VTR_MTL_IOR,
    VTR_MTL_OPACITY,
    VTR_MTL_TRANSPARENCY,
    VTR_MTL_ILLUMINATION,
    VTR_MTL_ROUGHNESS,
    VTR_MTL_METALLIC,
    VTR_MTL_SHEEN,
    VTR_MTL_CLEARCOAT,
    VTR_MTL_CLEARCOAT_ROUGHNESS,
    VTR_MTL_ANISOTROPY,
    VTR_MTL_ANISOTROPY_ROTATION,
    VTR_MTL_FILTER,
    VTR_MTL_KEY_COUNT
} vtr_mtl_key;

/* A material as its library states it. */
typedef struct {
    float values[VTR_MTL_KEY_COUNT][3]; /* One number fills all three. */
    bool has[VTR_MTL_KEY_COUNT];
    bool is_defined;
    bool from_blender; /* Which codes its own roughness in Ns and map_Ns. */
} vtr_mtl_entry;

/* What an OBJ file asks of its libraries. */
typedef struct {
    const vtr_lexicon *library_lines, *names;
    bool under_colors; /* Its vertices have colours. */
    bool takes_lone;   /* It has no names, but takes the libraries' material if they have only one. */
} vtr_mtl_request;

/* Gives the model a material for each name, from what the mtllib lines name. What is missing gives a warning. */
bool vtr_mtl_load(const vtr_mtl_request *request, const vtr_load_options *options, vtr_model *model,
                  vtr_status *status);

/* Reads a library's statements on `names` into the entries and maps of the same index. The maps point into `text`. */
void vtr_mtl_read(vtr_scan text, vtr_scan library, const vtr_lexicon *names, vtr_mtl_entry *entries,
                  vtr_material_maps *maps, const vtr_warnings *warnings);

/* The nearest physically based material. */
vtr_material vtr_mtl_convert(const vtr_mtl_entry *entry, bool under_colors, vtr_material_maps *maps);

#endif
