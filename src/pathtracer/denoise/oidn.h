/* Intel's Open Image Denoise 2, opened where it is installed. */
#ifndef VTR_PATHTRACER_OIDN_H
#define VTR_PATHTRACER_OIDN_H
#include "pathtracer/picture/film.h"

/* Fails with a message that says what to install. */
bool vtr_oidn_check_installed(vtr_status *status);
/* Filters the colour of `radiance`, which was resolved from that film, and leaves its coverage. `gain` is what it is
 * still to be exposed by. */
bool vtr_oidn_denoise(const vtr_film *film, float gain, uint32_t thread_limit, vtr_vector *radiance,
                      vtr_status *status);

#endif
