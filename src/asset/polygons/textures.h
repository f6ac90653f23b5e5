/* From separate maps, as MTL and PLY name them, to the packed textures that materials have. */
#ifndef VTR_ASSET_POLYGONS_TEXTURES_H
#define VTR_ASSET_POLYGONS_TEXTURES_H
#include "asset/load.h"
#include "asset/polygons/scan.h"

typedef enum {
    VTR_MAP_COLOR,
    VTR_MAP_OPACITY,
    VTR_MAP_ROUGHNESS,
    VTR_MAP_METALLIC,
    VTR_MAP_NORMAL,
    VTR_MAP_BUMP, /* Heights, or normals: exporters use the name for both. */
    VTR_MAP_EMISSIVE,
    VTR_MAP_OCCLUSION,
    VTR_MAP_SPECULAR,
    VTR_MAP_SHEEN,
    VTR_MAP_COUNT
} vtr_map_kind;

typedef enum {
    VTR_READ_RED,
    VTR_READ_GREEN,
    VTR_READ_BLUE,
    VTR_READ_ALPHA,
    VTR_READ_GREY,
    VTR_READ_AUTO
} vtr_map_channel;

typedef struct {
    vtr_scan file;             /* Empty: no map. */
    vtr_scan library;          /* The file that names it, if not the model. */
    float offset[2], scale[2]; /* With v running up. */
    float strength;            /* Of bumps. */
    vtr_map_channel channel;   /* Where a map of one value has it, which is then scaled by `gain` and put on `base`. */
    float base, gain;
    uint32_t uv_set;
    bool clamps;
} vtr_map;

#define VTR_MAP(name) ((vtr_map){.file = (name), .scale = {1, 1}, .strength = 1, .channel = VTR_READ_AUTO, .gain = 1})

typedef struct {
    vtr_map maps[VTR_MAP_COUNT];
    bool has_color, has_emission; /* The material's value was stated and is not black, so it scales the map. */
} vtr_material_maps;

/* Reads and decodes the maps of each of the model's materials. One that cannot be read gives a warning. */
bool vtr_textures_apply(const vtr_material_maps *maps, const vtr_load_options *options, vtr_model *model,
                        vtr_status *status);

#endif
