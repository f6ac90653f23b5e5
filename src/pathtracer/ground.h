/* The unseen floor that catches a shadow. */
#ifndef VTR_PATHTRACER_GROUND_H
#define VTR_PATHTRACER_GROUND_H
#include "pathtracer/picture/film.h"

/* For a ray that leaves the scene: the share of the background that the shadow hides there. That is the share of the
 * floor's light that does not reach it, so glass casts only what it takes. */
float vtr_ground_shade(const vtr_shot *shot, const vtr_ray *ray, const vtr_sampler *sampler);
/* Takes away what a denoiser has spread of that shadow to the edges of a picture for a page. */
void vtr_ground_clear_edges(const vtr_shot *shot, const vtr_film *film, vtr_vector *radiance);

#endif
