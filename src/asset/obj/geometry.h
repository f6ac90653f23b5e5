/* An OBJ file's vertices and elements, read on all cores. What depends on earlier lines is only noted. */
#ifndef VTR_ASSET_OBJ_GEOMETRY_H
#define VTR_ASSET_OBJ_GEOMETRY_H
#include "asset/polygons/scan.h"
#include "asset/polygons/soup.h"

typedef enum {
    VTR_OBJ_POSITION,
    VTR_OBJ_UV,
    VTR_OBJ_NORMAL,
    VTR_OBJ_FACE,
    VTR_OBJ_LINE,
    VTR_OBJ_POINTS,
    VTR_OBJ_OBJECT, /* From here on, statements become notes. */
    VTR_OBJ_GROUP,
    VTR_OBJ_SMOOTHING,
    VTR_OBJ_MATERIAL,
    VTR_OBJ_LIBRARY,
    VTR_OBJ_PAINT,
    VTR_OBJ_FREE_FORM,
    VTR_OBJ_UNKNOWN
} vtr_obj_keyword;

enum { VTR_OBJ_LISTS = VTR_OBJ_NORMAL + 1 };

typedef struct {
    vtr_obj_keyword keyword;
    uint32_t first_run; /* That it comes before. */
    vtr_scan text;
} vtr_obj_note;

/* Goes with the soup's part of the same index. */
typedef struct {
    vtr_scan text;
    uint64_t counts[VTR_OBJ_LISTS]; /* Of each list, so far in the file. */
    VTR_ARRAY(vtr_obj_note) notes;
    uint32_t short_faces;
    bool has_colors;
} vtr_obj_piece;

typedef struct {
    vtr_scan text;
    VTR_ARRAY(vtr_obj_piece) pieces;
    vtr_soup soup;
} vtr_obj_geometry;

vtr_obj_keyword vtr_obj_read_keyword(vtr_scan *scan);
bool vtr_obj_read_geometry(vtr_obj_geometry *geometry, const vtr_load_options *options, vtr_status *status);
void vtr_obj_geometry_free(vtr_obj_geometry *geometry);

#endif
