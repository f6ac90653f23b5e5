#include "asset/light.h"

#define DEFAULT_SIDE_M 1.0f
#define DEFAULT_RADIUS_M 0.5f

void vtr_light_settle_size(vtr_light *light) {
    const vtr_light given = *light;
    light->width_m = light->height_m = light->radius_m = 0;
    if (light->kind == VITRINE_LIGHT_RECTANGLE) {
        light->width_m = given.width_m > 0 ? given.width_m : DEFAULT_SIDE_M;
        light->height_m = given.height_m > 0 ? given.height_m : DEFAULT_SIDE_M;
    }
    if (light->kind == VITRINE_LIGHT_DISC)
        light->radius_m = given.radius_m > 0 ? given.radius_m : DEFAULT_RADIUS_M;
}

float vtr_light_area_m2(const vtr_light *light) {
    switch (light->kind) {
    case VITRINE_LIGHT_RECTANGLE: return fminf(light->width_m * light->height_m, FLT_MAX);
    case VITRINE_LIGHT_DISC: return fminf(VTR_PI * light->radius_m * light->radius_m, FLT_MAX);
    default: return 0;
    }
}

/* A Lambertian emitter of luminance L and area A has the intensity L A cos(theta) and the flux pi L A. A glTF spot that
 * ends at 90 degrees has I min(1, cos(theta) / c)^2, where c is the cosine of its inner cone, and so the flux
 * 2 pi I (1 - 2 c / 3). With I = L A, the two fluxes are equal at c = 3/4. */