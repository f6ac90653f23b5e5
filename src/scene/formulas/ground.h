/* The ground's shadow has two parts. The soft one is the share of the light that the model hides. The contact shadow
 * darkens the floor where the model comes within a little of it, which the eye needs to see that it stands there. */
#ifndef VTR_FORMULAS_GROUND_H
#define VTR_FORMULAS_GROUND_H
#include "scene/formulas/language.h"

/* Lengths are in sizes of the model. */
#define GROUND_CONTACT_REACH 0.04f
/* Glass hides hardly any light, but without some shadow at its foot it would float. */
#define GROUND_GLASS_CONTACT 0.12f
/* Beside a foot, under half of the floor is covered. A point is dark if any of so many tries finds the model. */
#define GROUND_CONTACT_TRIES 4

/* Contact is looked for at distances that crowd near the point, so that a thin leg counts too. `share` is 0 to 1. */
FORMULA float ground_contact_distance(float share) {
    return GROUND_CONTACT_REACH * share * share;
}

/* What lies that far aside touches the floor if its underside is on it, and counts for nothing at this height. */
FORMULA float ground_contact_height(float distance) {
    return 0.012f + 1.5f * distance;
}

/* On a page, far parts of the model hide less light, which keeps the shadow under it. Each ray ends at this length. */
#define GROUND_SHORTEST_RAY 0.05f
#define GROUND_LONGEST_RAY 0.85f
FORMULA float ground_ray_reach(float share) {
    return lerp(GROUND_SHORTEST_RAY, GROUND_LONGEST_RAY, share * share);
}

/* The share of those rays that get so far. */
FORMULA float ground_rays_reaching(float distance) {
    return 1.0f - sqrtf(clamp_share((distance - GROUND_SHORTEST_RAY) / (GROUND_LONGEST_RAY - GROUND_SHORTEST_RAY)));
}

/* 0 in the picture's outermost pixels, and 1 from `margin` inside them. */
FORMULA float ground_edge_fade(float x, float y, float width, float height, float margin) {
    const float clear_px = 1.0f;
    float across = clamp_share((VTR_MIN(x, width - x) - clear_px) / margin);
    float down = clamp_share((VTR_MIN(y, height - y) - clear_px) / margin);
    return across * across * (3.0f - 2.0f * across) * down * down * (3.0f - 2.0f * down);
}

/* On a page, the shadow ends inside the picture, or the picture would show as a grey box. The parts are 0 to 1. */
FORMULA float ground_shadow(float soft, float contact, bool is_on_page, float x, float y, float width, float height) {
    if (!is_on_page)
        return 1.0f - (1.0f - soft) * (1.0f - 0.8f * contact);
    float side = VTR_MIN(width, height);
    return 1.0f - (1.0f - soft * ground_edge_fade(x, y, width, height, 0.16f * side)) *
                      (1.0f - contact * ground_edge_fade(x, y, width, height, 0.04f * side));
}

#endif
