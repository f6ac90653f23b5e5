/* Tables of how much of even light each lobe returns. Layers take what those above leave, and GGX gets back what it
 * loses between its facets (Turquin, "Practical Multiple Scattering Compensation for Microfacet Models", 2019). */
#ifndef VTR_PATHTRACER_ALBEDO_H
#define VTR_PATHTRACER_ALBEDO_H
#include "base/vector.h"

enum { VTR_ALBEDO_SIDE = 32, VTR_INTERFACE_SIDE = 16, VTR_INTERFACE_ETAS = 17 };

/* Across, the square root of the view's cosine; down, roughness. */
typedef struct {
    vtr_vector reflection[VTR_ALBEDO_SIDE][VTR_ALBEDO_SIDE];
    float interface[VTR_INTERFACE_ETAS][VTR_INTERFACE_SIDE][VTR_INTERFACE_SIDE];
    bool has_ggx, has_sheen, has_interface;
} vtr_albedo_tables;

/* Works out the tables that are needed and missing. */
void vtr_albedo_tables_fill(vtr_albedo_tables *tables, bool sheen, bool interface);

/* GGX reflects f0 * [0] + f90 * [1] in one bounce (Karis, SIGGRAPH 2013), and sheen [2]. */
static inline vtr_vector vtr_reflection_albedo(const vtr_albedo_tables *tables, float cosine, float roughness) {
    const vtr_vector place = vec_clamp(vec_xyz(sqrtf(cosine), roughness, 0), 0, 0.99999f) * (VTR_ALBEDO_SIDE - 1.0f);
    const int x = (int)place[0], y = (int)place[1];
    const vtr_vector *top = &tables->reflection[y][x], *bottom = &tables->reflection[y + 1][x];
    const float across = place[0] - (float)x;
    return vec_mix(vec_mix(top[0], top[1], across), vec_mix(bottom[0], bottom[1], across), place[1] - (float)y);
}

/* What a rough interface between two media reflects and refracts in one bounce. */
float vtr_interface_albedo(const vtr_albedo_tables *tables, float cosine, float roughness, float eta);

#endif
