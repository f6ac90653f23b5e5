#include "pathtracer/survey/patches.h"
#include "pathtracer/sampler.h"

#define GREATEST_CHANCE 0.6f
#define LEAST_CHANCE 0.03f

void vtr_patches_view(const vtr_bright_patches *patches, vtr_vector position, vtr_vector normal, vtr_patch_view *view) {
    vtr_vector sum = {0};
    for (uint32_t i = 0; i < patches->group_count; i++) {
        const vtr_patch_group *g = &patches->groups[i];
        const vtr_vector x = g->x - position[0], y = g->y - position[1], z = g->z - position[2];
        const vtr_vector height = -(x * g->normal_x + y * g->normal_y + z * g->normal_z);
        const vtr_vector rise = x * normal[0] + y * normal[1] + z * normal[2];
        const vtr_vector spread = x * x + y * y + z * z + g->radius_squared + 1e-30f;
        /* A disc's form factor. One that is seen nearly edge on is left out, since rounding would miss it. */
        const vtr_vector form = (height / spread) * (vec_max(rise, vec_all(0)) / spread);
        view->weights[i] =
            vec_where((height > 0) & (height * height > 1e-4f * spread), g->intensity * form, vec_all(0));
        sum += view->weights[i];
    }
    view->position = position;
    view->total = vec_sum4(sum);
    const float share = view->total / (view->total + patches->usual_luminance);
    view->chance = share > LEAST_CHANCE ? VTR_MIN(share, GREATEST_CHANCE) : 0;
}

vtr_vector vtr_patches_draw(const vtr_bright_patches *patches, const vtr_patch_view *view, vtr_vector random) {
    uint32_t chosen = 0;
    float rest = random[2] * view->total;
    for (uint32_t i = 0; i < 4 * patches->group_count && rest >= 0; i++) {
        chosen = view->weights[i / 4][i % 4] > 0 ? i : chosen;
        rest -= view->weights[i / 4][i % 4];
    }
    const vtr_patch_group *g = &patches->groups[chosen / 4];
    const uint32_t lane = chosen % 4;
    const vtr_basis frame = vtr_basis_around(vec_xyz(g->normal_x[lane], g->normal_y[lane], g->normal_z[lane]));
    const vtr_vector aside = vtr_basis_apply(&frame, vtr_in_disc(random[0] * g->radius_squared[lane], random[1]));
    return vec_rescaled_unit(vec_xyz(g->x[lane], g->y[lane], g->z[lane]) - view->position + aside);
}

float vtr_patches_density(const vtr_bright_patches *patches, const vtr_patch_view *view, vtr_vector direction) {
    vtr_vector sum = {0};
    for (uint32_t i = 0; i < patches->group_count; i++) {
        const vtr_patch_group *g = &patches->groups[i];
        const vtr_vector x = g->x - view->position[0], y = g->y - view->position[1], z = g->z - view->position[2];
        const vtr_vector cosine =
            -(g->normal_x * direction[0] + g->normal_y * direction[1] + g->normal_z * direction[2]);
        const vtr_vector distance = -(x * g->normal_x + y * g->normal_y + z * g->normal_z) / cosine;
        const vtr_vector dx = distance * direction[0] - x, dy = distance * direction[1] - y,
                         dz = distance * direction[2] - z;
        const vtr_lane_mask meets =
            (view->weights[i] > 0) & (cosine > 0) & (dx * dx + dy * dy + dz * dz <= g->radius_squared * 1.001f);
        sum += vec_where(meets, view->weights[i] * (distance * distance) / (g->radius_squared * cosine), vec_all(0));
    }
    return vec_sum4(sum) / (VTR_PI * view->total);
}
