/* What OBJ, PLY and STL have in common: polygons whose corners point into arrays of values. A parser fills a soup in
 * parts, one for each job; vtr_soup_serve turns it into nodes and meshes. */
#ifndef VTR_ASSET_POLYGONS_SOUP_H
#define VTR_ASSET_POLYGONS_SOUP_H
#include "asset/load.h"

typedef enum { VTR_SOUP_UV, VTR_SOUP_NORMAL, VTR_SOUP_COLOR, VTR_SOUP_ATTRIBUTES } vtr_soup_attribute;

/* Floats in one value: 2, 3 and 4. */
static inline size_t vtr_soup_attribute_width(uint32_t attribute) {
    return 2 + (size_t)attribute;
}

typedef struct {
    uint32_t position;
    uint32_t attributes[VTR_SOUP_ATTRIBUTES]; /* Each may be VTR_NONE. */
} vtr_corner;

#define VTR_CORNER(position) ((vtr_corner){position, {VTR_NONE, VTR_NONE, VTR_NONE}})

typedef struct {
    uint32_t first, count;
} vtr_corner_range;

/* Elements that follow each other and are alike. */
typedef struct {
    vtr_corner_range corners;
    uint32_t node, material;
    uint32_t smoothing_group; /* 0: flat. */
    vitrine_topology topology;
    bool indexes_normals;
    bool is_doubled; /* Each polygon has a twin that faces the other way. */
} vtr_run;

typedef struct {
    VTR_ARRAY(uint32_t) positions;                    /* An index for each corner. */
    VTR_ARRAY(uint32_t) indices[VTR_SOUP_ATTRIBUTES]; /* Likewise, but may end early. */
    VTR_ARRAY(float) own_values[VTR_SOUP_ATTRIBUTES]; /* If there are any, the indices point here. */
    VTR_ARRAY(vtr_run) runs;
    VTR_ARRAY(vtr_corner_range) fans; /* Polygons of over three corners, which may yet prove concave. */
    VTR_ARRAY(vtr_corner) pending;    /* The element being read. */
    bool run_is_open;                 /* Clear it to start a new run. */
} vtr_soup_part;

typedef struct {
    double origin[3]; /* Subtracted from every position. Zero unless they are far. */
    bool is_far;      /* Floats are too coarse for positions so far out: read them again, about `origin`. */
    bool has_gaps;    /* Some positions are not finite. */
} vtr_survey;

typedef struct {
    vtr_survey survey;
    float *positions;
    float *values[VTR_SOUP_ATTRIBUTES]; /* v runs down the image; colours are linear. */
    uint32_t position_count, value_counts[VTR_SOUP_ATTRIBUTES];
    bool by_position[VTR_SOUP_ATTRIBUTES]; /* A corner without an index has the value at its position's. */
    VTR_ARRAY(vtr_soup_part) parts;
} vtr_soup;

/* Allocates the positions, and the attributes whose count is not 0, all zeroed. Checks the limit first. */
bool vtr_soup_allocate(vtr_soup *soup, uint64_t position_count, const uint64_t value_counts[VTR_SOUP_ATTRIBUTES],
                       vtr_status *status);
void vtr_soup_free(vtr_soup *soup);

/* Turns the pending corners into a polygon, a polyline or points. With too few it adds nothing. */
bool vtr_part_add_pending(vtr_soup_part *part, vitrine_topology topology, vtr_status *status);

static inline bool vtr_part_add_corner(vtr_soup_part *part, vtr_corner corner, vtr_status *status) {
    return VTR_APPEND(&part->pending, corner) || vtr_fail_memory(status);
}

static inline vtr_corner vtr_part_corner(const vtr_soup_part *part, uint32_t at) {
    vtr_corner corner = {.position = part->positions.items[at]};
    for (uint32_t a = 0; a < VTR_SOUP_ATTRIBUTES; a++)
        corner.attributes[a] = at < part->indices[a].count ? part->indices[a].items[at] : VTR_NONE;
    return corner;
}

/* Makes room for the attribute's index at every corner. */
bool vtr_part_index_all(vtr_soup_part *part, vtr_soup_attribute attribute);

/* For a file of vertices alone: a part with a point at each finite position, in node 0. */
bool vtr_soup_add_cloud(vtr_soup *soup, vtr_status *status);
bool vtr_soup_is_empty(const vtr_soup *soup);
bool vtr_soup_has(const vtr_soup *soup, vtr_soup_attribute attribute); /* At any corner. */

/* Every parser must store this in the soup before serving it. */
vtr_survey vtr_soup_survey(const vtr_soup *soup);

static inline bool vtr_position_is_finite(const float *positions, size_t index) {
    return isfinite(positions[3 * index]) && isfinite(positions[3 * index + 1]) && isfinite(positions[3 * index + 2]);
}

/* From sRGB on a scale up to `full`, or with 0 up to 1 or 255 as the values suggest. An alpha of 0 gives white. */
void vtr_colors_to_linear(float *rgba, size_t count, float full);

/* Gives the model a node and a mesh for each node that the runs name, and a material where they name none. `names` has
 * an owned name or NULL for each; it takes those that it uses. */
bool vtr_soup_serve(vtr_soup *soup, char **names, const vtr_load_options *options, vtr_model *model,
                    vtr_status *status);

/* For a surface whose colour is not stated: a grey that stands out from the studio, with some gloss, or a white that
 * leaves vertex colours as they are. Two-sided, since these formats promise no winding. */
vtr_material vtr_soup_material(bool under_colors);

#endif
