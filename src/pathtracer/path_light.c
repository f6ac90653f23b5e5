/* The light that a path gathers, by sampling lights and by meeting them. MIS shares each light between the two. */
#include "pathtracer/ground.h"
#include "pathtracer/light/sampling.h"
#include "pathtracer/path.h"
#include "scene/formulas/language.h"

/* Shadow rays for lobes that are fainter than this play Russian roulette. */
#define FAINT_LOBE (0.01f / VTR_PI)

static vtr_vector limited(float brightest, vtr_vector radiance) {
    const float peak = vec_largest(radiance);
    return peak > brightest ? radiance * (brightest / peak) : radiance;
}

static void note_gathered(const vtr_path_state *path, vtr_vector radiance) {
    for (uint32_t i = 0; path->notebook && i < path->notebook->count; i++)
        path->notebook->notes[i].onward += radiance;
}

void vtr_path_add(vtr_path_state *path, vtr_vector radiance) {
    vtr_vector *components = path->result->components;
    radiance = limited(path->brightest, radiance * path->throughput * path->tint);
    note_gathered(path, radiance);
    const vtr_vector diffuse = radiance * path->diffuse_share;
    components[path->diffuse_goes_to] += diffuse;
    components[path->bounce == 0 ? VTR_EMITTED : VTR_SPECULAR] += radiance - diffuse;
}

static float add_sample(vtr_path_state *path, const vtr_path_vertex *vertex, const vtr_light_sample *light, float scale,
                        float random) {
    const vtr_shot *shot = path->shot;
    if (!vertex->bsdf.transmits && vec_dot(light->direction, vertex->bsdf.horizon) <= 0)
        return 0;
    const bool is_punctual = light->density == 0;
    const vtr_scattering scattering = is_punctual ? vtr_bsdf_evaluate_punctual(&vertex->bsdf, light->direction)
                                                  : vtr_bsdf_evaluate(&vertex->bsdf, light->direction);
    float weight = is_punctual ? 1 : vtr_mis_weight(light->density, scattering.density);
    const float survival = vec_largest(scattering.diffuse + scattering.specular) * weight / FAINT_LOBE;
    if (!(survival > random) || !(vec_largest(light->lux) > 0))
        return 0;
    weight /= VTR_MIN(survival, 1);
    vtr_vector lux = light->lux * (weight * scale);
    if (shot->casts_shadows || !is_punctual) {
        const vtr_ray ray = vtr_shadow_ray(light, vtr_ray_origin(vertex, light->direction), path->ray.time);
        const vtr_clear_glass clear = {vtr_roughest_clear_glass(shot), shot->is_exact && !is_punctual};
        lux *= vtr_transmittance(shot->world, &ray, clear);
    }
    const float luminance = vec_luminance(scattering.diffuse * lux);
    vtr_vector *components = path->result->components;
    if (vertex->is_guide || !path->has_guides) {
        lux *= path->throughput * path->tint;
        components[VTR_DIRECT] += scattering.diffuse * lux;
        components[VTR_SPECULAR] += scattering.specular * lux;
    } else {
        const vtr_vector radiance = limited(vertex->brightest, (scattering.diffuse + scattering.specular) * lux *
                                                                   path->throughput * path->tint);
        components[VTR_INDIRECT] += radiance * path->diffuse_share;
        components[VTR_SPECULAR] += radiance * (1 - path->diffuse_share);
        note_gathered(path, radiance);
    }
    return luminance;
}

float vtr_path_add_direct_light(vtr_path_state *path, const vtr_path_vertex *vertex) {
    const vtr_world *world = path->shot->world;
    vtr_light_sample light;
    float luminance = 0;
    if (vtr_sky_is_drawn(&world->sky) && !vertex->bsdf.is_mirror) {
        const vtr_vector random = vtr_path_random(path, VTR_SET_SKY);
        if (vtr_sample_sky(&world->sky, random, &light))
            luminance += add_sample(path, vertex, &light, vertex->occlusion, random[3]);
    }
    if (world->lights.suns.count > 0) {
        const vtr_vector random = vtr_path_random(path, VTR_SET_SUN);
        if (vtr_sample_sun(&world->lights, random, &light))
            luminance += add_sample(path, vertex, &light, path->shot->exposure, random[3]);
    }
    if (world->lights.tree.nodes.count > 0) {
        /* Picking the lamp matters most, so it gets the best spread number. */
        const vtr_vector drawn = vtr_path_random(path, VTR_SET_LAMP), random = {drawn[1], drawn[2], drawn[0], drawn[3]};
        const vtr_receiver receiver = {vertex->surface.position,
                                       vertex->bsdf.transmits ? vec_all(0) : vertex->bsdf.horizon, path->ray.time};
        if (vtr_sample_lamp(world, &receiver, random, &light) && !(vertex->bsdf.is_mirror && light.density > 0))
            luminance += add_sample(path, vertex, &light, path->shot->exposure, random[3]);
    }
    return luminance;
}

/* 0 where no shadow ray could have brought this light. */
static float rival_density(const vtr_path_state *path) {
    if (path->shot->is_exact && !vtr_is_slab(path->outward_normals))
        return 0;
    return path->density;
}

void vtr_path_add_area_lamps(vtr_path_state *path, float far_m) {
    const vtr_lights *lights = &path->shot->world->lights;
    /* The camera does not see them, nor through smooth glass. Frosted glass they do light. */
    const bool is_seen = path->sees_background && (path->density == 0 || path->density == VTR_MIRROR_DENSITY);
    if (lights->has_area_lamps && !is_seen)
        vtr_path_add(path, vtr_area_lamps_along(lights, &path->ray, far_m, &path->receiver, rival_density(path)) *
                               path->shot->exposure);
}

void vtr_path_add_emission(vtr_path_state *path, const vtr_path_vertex *vertex) {
    const vtr_surface *surface = &vertex->surface;
    const vtr_traced_material *material = surface->spot.material;
    if (!material->emits || (surface->is_back && !material->is_double_sided))
        return;
    vtr_vector radiance = vtr_spot_emission_nits(&surface->spot) * path->shot->exposure;
    if (vertex->bsdf.has_more)
        radiance *= vertex->bsdf.coat_transmittance;
    const float density = rival_density(path);
    if (density > 0 && vec_largest(radiance) > 0)
        radiance *= vtr_mis_weight(density, vtr_glowing_surface_density(path->shot->world, &path->receiver, surface));
    vtr_path_add(path, radiance);
}

/* A backdrop stands behind the subject and not all round it, so a ray that glass has turned far sees the environment.
 * That gives glass its dark and bright rims. */
static float backdrop_share(const vtr_path_state *path) {
    return glm_smoothstep(0.3f, 0.8f, vec_dot(path->first_direction, path->ray.direction));
}

static void add_background(vtr_path_state *path) {
    const vtr_shot *shot = path->shot;
    const vtr_sky *sky = &shot->world->sky;
    vtr_path_result *result = path->result;
    const float shade = shot->has_ground ? vtr_ground_shade(shot, &path->ray, path->sampler) : 0;
    if (path->bounce == 0) {
        result->components[VTR_GROUND_SHADE] = vec_all(shade);
        if (shot->shows_sky)
            vtr_path_add(path, vtr_sky_nits(sky, shot->blurred_sky.rgb ? &shot->blurred_sky : &sky->panorama,
                                            path->ray.direction));
        return;
    }
    if (!shot->shows_sky) {
        /* Alpha can only be grey. The rest of the glass's colour shows the environment. */
        const float seen_through = vec_least(path->throughput) * backdrop_share(path);
        result->components[VTR_SEEN_THROUGH] = vec_all(seen_through);
        result->components[VTR_GROUND_SHADE] = vec_all(shade * seen_through);
        path->throughput -= seen_through;
    }
    const vtr_sky_sample seen = vtr_sky_look(sky, path->ray.direction);
    const float density = rival_density(path), weight = density > 0 ? vtr_mis_weight(density, seen.density) : 1;
    const bool is_blurred = shot->blurred_sky.rgb != NULL;
    vtr_path_add(path, (is_blurred ? vtr_sky_nits(sky, &shot->blurred_sky, path->ray.direction) : seen.nits) *
                           (weight * (1 - shade)));
}

void vtr_path_add_sky(vtr_path_state *path) {
    if (path->sees_background) {
        add_background(path);
        return;
    }
    const vtr_sky_sample seen = vtr_sky_look(&path->shot->world->sky, path->ray.direction);
    const float density = rival_density(path), weight = density > 0 ? vtr_mis_weight(density, seen.density) : 1;
    vtr_path_add(path, seen.nits * (weight * path->sky_visibility));
}
