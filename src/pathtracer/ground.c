#include "pathtracer/ground.h"
#include "pathtracer/light/sampling.h"
#include "pathtracer/visibility.h"

typedef struct {
    float all_lux, blocked_lux;
} tally;

static void add_light(const vtr_shot *shot, const vtr_ray *ray, float lux, tally *sum) {
    if (!(lux > 0))
        return;
    sum->all_lux += lux;
    sum->blocked_lux += lux * (1 - vec_luminance(vtr_transmittance(shot->world, ray, (vtr_clear_glass){1, false})));
}

static void add_sample(const vtr_shot *shot, const vtr_light_sample *light, vtr_vector point, float time, tally *sum) {
    const vtr_ray ray = vtr_shadow_ray(light, point, time);
    add_light(shot, &ray, vec_luminance(light->lux) * light->direction[1] * shot->exposure, sum);
}

float vtr_ground_shade(const vtr_shot *shot, const vtr_ray *ray, const vtr_sampler *sampler) {
    const vtr_world *world = shot->world;
    const vtr_vector middle = vec_from(shot->ground.middle);
    const float distance_m = (middle[1] - ray->origin[1]) / ray->direction[1];
    if (!(ray->direction[1] < 0 && (distance_m > 0 || shot->camera.view.is_parallel)))
        return 0;
    /* A little below, so that what stands on the floor covers it. */
    const vtr_vector point = ray->origin + ray->direction * distance_m - vec_xyz(0, 1e-5f * shot->ground.width_m, 0);
    const float depth = vtr_ground_fade(&shot->ground, vec_length(point - middle));
    if (!(depth > 0))
        return 0;
    tally sum = {0};
    if (world->sky.level_lux > 0) {
        const vtr_vector random = vtr_sampler_draw(sampler, VTR_SET_GROUND);
        const vtr_ray up = {point, vtr_sky_draw_downward(&world->sky, random[0], random[1]), 0, INFINITY, ray->time};
        add_light(shot, &up, world->sky.level_lux * world->sky.scale, &sum);
    }
    const vtr_vector random = vtr_sampler_draw(sampler, VTR_SET_GROUND_LIGHTS);
    vtr_light_sample light;
    if (world->lights.suns.count > 0 && vtr_sample_sun(&world->lights, random, &light))
        add_sample(shot, &light, point, ray->time, &sum);
    /* Most glowing triangles are hidden by their own model, which would darken the floor. */
    if (world->lights.lamps.count > 0 &&
        vtr_sample_lamp(world, &(vtr_receiver){point, {0, 1, 0}, ray->time}, random, &light) &&
        (light.density == 0 || world->lights.triangles.count == 0))
        add_sample(shot, &light, point, ray->time, &sum);
    return sum.all_lux > 0 ? depth * sum.blocked_lux / sum.all_lux : 0;
}
