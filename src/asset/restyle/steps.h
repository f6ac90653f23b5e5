/* The steps of vtr_model_restyle. Those without a status are false when memory has run out. */
#ifndef VTR_ASSET_RESTYLE_STEPS_H
#define VTR_ASSET_RESTYLE_STEPS_H
#include "asset/restyle/restyle.h"

/* Gives triangles new normals, splitting the vertices where faces meet at more than the angle. */
bool vtr_primitive_smooth(vtr_primitive *primitive, float angle_rad);

/* `*uncut` counts the nodes that are left whole because they deform. */
bool vtr_model_cut(vtr_model *model, const vtr_section *section, const vtr_material *cap_material, uint32_t *uncut,
                   vtr_status *status);

/* In a mesh's space: a point is cut away if dot(outward, point) >= offset. */
typedef struct {
    double outward[3], offset;
} vtr_plane;

static inline double vtr_plane_height(const vtr_plane *plane, vec3s point) {
    return plane->outward[0] * point.x + plane->outward[1] * point.y + plane->outward[2] * point.z - plane->offset;
}

/* Where triangles cross the plane: two points for each. Seen from outside, the solid is on the left. */
typedef VTR_ARRAY(vec3s) vtr_outline;

/* Fills a zeroed primitive with what the plane leaves of `whole`, which may be nothing. Free it either way. */
bool vtr_primitive_clip(const vtr_primitive *whole, const vtr_plane *plane, vtr_primitive *kept, vtr_outline *outline);
/* The same, with the triangles that fill the outline's closed loops. `*is_open` says that others are not closed. */
bool vtr_outline_fill(vtr_outline *outline, const vtr_plane *plane, vtr_primitive *cap, bool *is_open);

/* Gives equal points the same number, counting from 0. NULL when memory has run out; free it with free(). */
uint32_t *vtr_number_places(const float *positions, uint32_t count, uint32_t *place_count);

#endif
