/* The environment in a small octahedral map: quick to look up and to rebuild, and blurred, which rough lobes allow. */
#ifndef VTR_PATHTRACER_PROBES_DOME_H
#define VTR_PATHTRACER_PROBES_DOME_H
#include "pathtracer/light/sky.h"

enum { VTR_DOME_SIDE = 32 };

/* A zeroed one is black. */
typedef struct {
    vtr_vector texels[VTR_DOME_SIDE * VTR_DOME_SIDE];
    vtr_distribution bright; /* Of what stands out from the mean; empty if little does. */
    float scale;             /* From texels to nits. */
    float turn_cosine, turn_sine;
} vtr_dome;

/* The direction is of unit length, and is from before environment.rotation. */
typedef vtr_vector (*vtr_dome_painter)(const void *user, vtr_vector direction);

/* Each texel is the mean of `side` x `side` calls. False when memory has run out. */
bool vtr_dome_paint(vtr_dome *dome, vtr_dome_painter painter, const void *user, uint32_t side);
void vtr_dome_free(vtr_dome *dome);

static inline bool vtr_dome_is_drawn(const vtr_dome *dome) {
    return dome->bright.total > 0 && dome->scale > 0;
}

vtr_sky_sample vtr_dome_look(const vtr_dome *dome, vtr_vector direction);
vtr_sky_sample vtr_dome_draw(const vtr_dome *dome, float u, float v);

#endif
