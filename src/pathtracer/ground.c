#include "pathtracer/ground.h"
#include "pathtracer/light/sampling.h"
#include "pathtracer/visibility.h"
#include "scene/formulas/ground.h"

typedef struct {
    float reach_m; /* What is farther off hides no light. */
    float all_lux, blocked_lux;
} tally;

static float blocked_share(const vtr_shot *shot, const vtr_ray *ray) {
    return 1 - vec_luminance(vtr_transmittance(shot->world, ray, (vtr_clear_glass){1, false}));
}

static void add_light(const vtr_shot *shot, vtr_ray ray, float lux, tally *sum) {
    if (!(lux > 0))
        return;
    sum->all_lux += lux;
    ray.far_m = VTR_MIN(ray.far_m, sum->reach_m);
    sum->blocked_lux += lux * blocked_share(shot, &ray);
}

static void add_sample(const vtr_shot *shot, const vtr_light_sample *light, vtr_vector point, float time, tally *sum) {
    const vtr_ray ray = vtr_shadow_ray(light, point, time);
    add_light(shot, ray, vec_luminance(light->lux) * light->direction[1] * shot->exposure, sum);
}

static float soft_shadow(const vtr_shot *shot, vtr_vector point, float time, const vtr_sampler *sampler) {
    const vtr_world *world = shot->world;
    const vtr_vector for_sky = vtr_sampler_draw(sampler, VTR_SET_GROUND);
    tally sum = {.reach_m = shot->ground.is_on_page ? shot->ground.size_m * ground_ray_reach(for_sky[2]) : INFINITY};
    if (world->sky.level_lux > 0) {
        const vtr_ray up = {point, vtr_sky_draw_downward(&world->sky, for_sky[0], for_sky[1]), 0, INFINITY, time};
        add_light(shot, up, world->sky.level_lux * world->sky.scale, &sum);
    }
    const vtr_vector random = vtr_sampler_draw(sampler, VTR_SET_GROUND_LIGHTS);
    vtr_light_sample light;
    if (world->lights.suns.count > 0 && vtr_sample_sun(&world->lights, random, &light))
        add_sample(shot, &light, point, time, &sum);
    /* Most glowing triangles are hidden by their own model, which would darken the floor. */
    if (world->lights.lamps.count > 0 &&
        vtr_sample_lamp(world, &(vtr_receiver){point, {0, 1, 0}, time}, random, &light) &&
        (light.density == 0 || world->lights.triangles.count == 0))
        add_sample(shot, &light, point, time, &sum);
    return sum.all_lux > 0 ? sum.blocked_lux / sum.all_lux : 0;
}

/* A short ray straight up, from a little aside. */
static float try_contact(const vtr_shot *shot, vtr_vector point, float time, vtr_vector random) {
    const float size_m = shot->ground.size_m, distance = ground_contact_distance(random[0]),
                angle = 2 * VTR_PI * random[1];
    const vtr_ray up = {point + vec_xyz(cosf(angle), 0, sinf(angle)) * (distance * size_m), vec_xyz(0, 1, 0), 0,
                        random[2] * ground_contact_height(distance) * size_m, time};
    const float blocked = blocked_share(shot, &up);
    const bool is_opaque = blocked > 0.999f, is_clear = blocked > 1e-3f && !is_opaque;
    return is_clear ? GROUND_GLASS_CONTACT : blocked;
}

static float contact_shadow(const vtr_shot *shot, vtr_vector point, float time, const vtr_sampler *sampler) {
    const vtr_ground *ground = &shot->ground;
    if (vec_length(point - vec_from(ground->middle)) >
        ground->model_width_m / 2 + GROUND_CONTACT_REACH * ground->size_m)
        return 0;
    vtr_vector random = vtr_sampler_draw(sampler, VTR_SET_GROUND_LIGHTS);
    float lit = 1;
    for (int i = 0; i < GROUND_CONTACT_TRIES && lit > 0; i++) {
        lit *= 1 - try_contact(shot, point, time, random);
        random = vec_xyz(vtr_mix_fraction(random[0]), vtr_mix_fraction(random[1]), vtr_mix_fraction(random[2]));
    }
    return 1 - lit;
}

float vtr_ground_shade(const vtr_shot *shot, const vtr_ray *ray, const vtr_sampler *sampler) {
    const vtr_ground *ground = &shot->ground;
    const vtr_view *view = &shot->camera.view;
    const vtr_vector middle = vec_from(ground->middle);
    const float distance_m = (middle[1] - ray->origin[1]) / ray->direction[1];
    if (!(ray->direction[1] < 0 && (distance_m > 0 || view->is_parallel)))
        return 0;
    /* A little below, so that what stands on the floor covers it. */
    const vtr_vector point = ray->origin + ray->direction * distance_m - vec_xyz(0, 1e-5f * ground->width_m, 0);
    const float fade = vtr_ground_fade(ground, vec_length(point - middle));
    if (!(fade > 0))
        return 0;
    const vec3s seen = vtr_transform_point(&view->view_from_world, vtr_vec3(point[0], point[1], point[2]));
    const float depth_m = view->is_parallel ? 1 : VTR_MAX(-seen.z, 1e-20f);
    return ground->strength * ground_shadow(fade * soft_shadow(shot, point, ray->time, sampler),
                                            contact_shadow(shot, point, ray->time, sampler), ground->is_on_page,
                                            view->center_px.x + view->focal_px.x * seen.x / depth_m,
                                            view->center_px.y - view->focal_px.y * seen.y / depth_m, (float)view->width,
                                            (float)view->height);
}

void vtr_ground_clear_edges(const vtr_shot *shot, const vtr_film *film, vtr_vector *radiance) {
    if (!shot->has_ground || !shot->ground.is_on_page)
        return;
    const float width = (float)film->width, height = (float)film->height, margin_px = 0.04f * VTR_MIN(width, height);
    for (size_t y = 0, at = 0; y < film->height; y++)
        for (size_t x = 0; x < film->width; x++, at++)
            if (film->pixels[at].hit_count == 0)
                radiance[at][3] *= ground_edge_fade((float)x + 0.5f, (float)y + 0.5f, width, height, margin_px);
}
