/* The environment out of focus, as a background. */
#ifndef VTR_PATHTRACER_SKY_BLUR_H
#define VTR_PATHTRACER_SKY_BLUR_H
#include "asset/image/image.h"

/* About as a mirror of that roughness shows it. Free the pixels whatever the outcome. */
bool vtr_panorama_blur(const vtr_panorama *sharp, float roughness, vtr_panorama *blurred, vtr_status *status);

#endif
