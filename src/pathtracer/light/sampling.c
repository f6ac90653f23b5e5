#include "pathtracer/light/sampling.h"
#include "scene/formulas/language.h"

bool vtr_sample_sky(const vtr_sky *sky, vtr_vector random, vtr_light_sample *sample) {
    const vtr_sky_sample drawn = vtr_sky_draw(sky, random[0], random[1]);
    *sample = (vtr_light_sample){drawn.direction, drawn.nits / drawn.density, drawn.density, drawn.direction, 0, true};
    return drawn.density > 0;
}

bool vtr_sample_sun(const vtr_lights *lights, vtr_vector random, vtr_light_sample *sample) {
    const vtr_sun *sun = lights->suns.items;
    for (float rest = random[2]; sun + 1 < lights->suns.items + lights->suns.count && rest >= sun->chance; sun++)
        rest -= sun->chance;
    const vtr_vector within = vtr_cone_direction(lights->sun_versine, random[0], random[1]);
    *sample =
        (vtr_light_sample){sun->frame.z, sun->lux / sun->chance, 0, vtr_basis_apply(&sun->frame, within), 0, true};
    return sun->chance > 0;
}

/* The range window of KHR_lights_punctual. */
static float range_window(const vtr_lamp *lamp, float distance_squared) {
    return clamp_share(1 - squared(distance_squared * lamp->inverse_range_squared));
}

/* A sphere that is clear of the horizon lights a matte surface exactly as its centre would, so its radius only
 * softens shadows. */
static bool sample_punctual(const vtr_lamp *lamp, vtr_vector from, vtr_vector random, vtr_light_sample *sample) {
    const vtr_vector offset = lamp->position - from;
    const float distance_squared = vec_dot(offset, offset) + 1e-12f;
    sample->direction = offset / sqrtf(distance_squared);
    const float cone = clamp_share(lamp->cone_offset - vec_dot(sample->direction, lamp->frame.z) * lamp->cone_scale);
    const float falloff = squared(cone) * range_window(lamp, distance_squared) / distance_squared;
    const vtr_basis facing = vtr_basis_around(sample->direction);
    sample->lux = lamp->strength * falloff;
    sample->density = 0;
    sample->target = lamp->position + vtr_basis_apply(&facing, vtr_in_disc(random[0], random[1]) * lamp->radius_m);
    sample->clearance_m = lamp->bulb_m;
    return falloff > 0;
}

/* Aims at `target`, which was drawn evenly from that area. Gives the cosine there, which is negative from behind. */
static float aim_at_area(vtr_vector from, vtr_vector normal, float area_m2, vtr_light_sample *sample) {
    const vtr_vector offset = sample->target - from;
    const float distance_squared = vec_dot(offset, offset) + 1e-30f;
    sample->direction = offset / sqrtf(distance_squared);
    const float cosine = -vec_dot(sample->direction, normal);
    sample->density = distance_squared / (area_m2 * fabsf(cosine) + 1e-30f);
    return cosine;
}

static bool sample_area(const vtr_lamp *lamp, vtr_vector from, vtr_vector random, vtr_light_sample *sample) {
    const vtr_vector place = lamp->kind == VITRINE_LIGHT_DISC ? vtr_in_disc(random[0], random[1]) : random * 2 - 1;
    sample->target =
        lamp->position + vtr_basis_apply(&lamp->frame, place * vec_xyz(lamp->half_width_m, lamp->half_height_m, 0));
    const float cosine = aim_at_area(from, lamp->frame.z, lamp->area_m2, sample);
    const vtr_vector offset = sample->target - from;
    sample->lux = lamp->strength * (range_window(lamp, vec_dot(offset, offset)) / sample->density);
    /* A lamp may lie in the very plane of a ceiling. */
    sample->clearance_m = 4e-6f * vec_largest(vec_abs(sample->target) + vec_abs(offset)) / VTR_MAX(cosine, 1e-3f);
    return cosine > 0;
}

static bool sample_triangle(const vtr_world *world, vtr_glowing_triangle which, const vtr_receiver *receiver,
                            vtr_vector random, vtr_light_sample *sample) {
    const vtr_vector from = receiver->position;
    const float root = sqrtf(random[0]);
    const vtr_spot spot = vtr_spot_at(&world->geometry, &world->materials, which.part, which.triangle, root * random[1],
                                      root * (1 - random[1]));
    vtr_vector v[3];
    vtr_spot_vertices(&world->geometry, &spot, receiver->time, v);
    const vtr_vector across = vec_cross(v[1] - v[0], v[2] - v[0]), normal = vec_rescaled_unit(across);
    sample->target = vtr_spot_blend(&spot, v[0], v[1], v[2]);
    const float cosine = aim_at_area(from, normal, vec_dot(across, normal) / 2, sample);
    const bool is_front = (cosine > 0) != world->geometry.placements.items[spot.part->placement].is_mirrored;
    if (!is_front && !spot.material->is_double_sided)
        return false;
    sample->lux = vtr_spot_emission_nits(&spot) * (vtr_spot_coverage(&spot) / sample->density);
    const vtr_vector reach = vec_max(vec_max(vec_abs(v[0]), vec_abs(v[1])), vec_max(vec_abs(v[2]), vec_abs(from)));
    sample->clearance_m = 4e-6f * vec_largest(reach) / VTR_MAX(fabsf(cosine), 1e-3f);
    return true;
}

bool vtr_sample_lamp(const vtr_world *world, const vtr_receiver *receiver, vtr_vector random,
                     vtr_light_sample *sample) {
    const vtr_lights *lights = &world->lights;
    float chance;
    const uint32_t emitter = vtr_light_tree_pick(&lights->tree, receiver, random[2], &chance);
    if (emitter == VTR_NONE)
        return false;
    bool shines;
    if (emitter >= lights->lamps.count)
        shines =
            sample_triangle(world, lights->triangles.items[emitter - lights->lamps.count], receiver, random, sample);
    else if (lights->lamps.items[emitter].area_m2 > 0)
        shines = sample_area(&lights->lamps.items[emitter], receiver->position, random, sample);
    else
        shines = sample_punctual(&lights->lamps.items[emitter], receiver->position, random, sample);
    if (!shines)
        return false;
    sample->lux /= chance;
    sample->density *= chance;
    sample->is_far = false;
    return true;
}

vtr_ray vtr_shadow_ray(const vtr_light_sample *sample, vtr_vector origin, float time) {
    if (sample->is_far)
        return (vtr_ray){origin, sample->target, 0, INFINITY, time};
    const vtr_vector offset = sample->target - origin;
    const float distance_m = vec_length(offset);
    return (vtr_ray){origin, offset / distance_m, 0, distance_m - sample->clearance_m, time};
}

float vtr_glowing_surface_density(const vtr_world *world, const vtr_receiver *receiver, const vtr_surface *surface) {
    const vtr_spot *spot = &surface->spot;
    if (spot->part->first_emitter == VTR_NONE)
        return 0;
    vtr_light_sample sample = {.target = surface->position};
    aim_at_area(receiver->position, surface->face_normal, surface->double_area_m2 / 2, &sample);
    return sample.density *
           vtr_light_tree_chance(&world->lights.tree, receiver, spot->part->first_emitter + spot->triangle);
}

typedef struct {
    const vtr_lights *lights;
    const vtr_ray *ray;
    const vtr_receiver *receiver;
    float far_m, ray_density;
    vtr_vector nits;
} gathering;

static void gather(void *user, uint32_t emitter) {
    gathering *g = user;
    const vtr_lamp *lamp = &g->lights->lamps.items[emitter];
    const vtr_vector origin = vtr_basis_project(&lamp->frame, g->ray->origin - lamp->position);
    const vtr_vector direction = vtr_basis_project(&lamp->frame, g->ray->direction);
    const float distance_m = -origin[2] / direction[2];
    if (!(origin[2] > 0 && direction[2] < 0 && distance_m <= g->far_m))
        return;
    const vtr_vector place = origin + direction * distance_m;
    const float x = fabsf(place[0]) / lamp->half_width_m, y = fabsf(place[1]) / lamp->half_height_m;
    if (!((lamp->kind == VITRINE_LIGHT_DISC ? x * x + y * y : VTR_MAX(x, y)) <= 1))
        return;
    float weight = range_window(lamp, squared(distance_m));
    if (g->ray_density > 0) {
        vtr_light_sample sample = {.target = g->ray->origin + g->ray->direction * distance_m};
        aim_at_area(g->receiver->position, lamp->frame.z, lamp->area_m2, &sample);
        weight *= vtr_mis_weight(g->ray_density,
                                 sample.density * vtr_light_tree_chance(&g->lights->tree, g->receiver, emitter));
    }
    g->nits += lamp->strength * weight;
}

vtr_vector vtr_area_lamps_along(const vtr_lights *lights, const vtr_ray *ray, float far_m, const vtr_receiver *receiver,
                                float ray_density) {
    gathering g = {lights, ray, receiver, far_m, ray_density, {0}};
    vtr_light_tree_visit(&lights->tree, ray->origin, ray->direction, VTR_MIN(far_m, VTR_FARTHEST_M), gather, &g);
    return g.nits;
}
