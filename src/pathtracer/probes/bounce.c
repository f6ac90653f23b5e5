#include "pathtracer/probes/bounce.h"
#include "pathtracer/light/sampling.h"
#include "pathtracer/scatter/microfacet.h"
#include "pathtracer/visibility.h"
#include "scene/formulas/language.h"

enum { MOST_BOUNCES = 24, MOST_BOUNCES_WITHOUT_CACHE = 2, MOST_PANES = 8 };
/* Which of the sampler's sets serves what. Each bounce has the last four again. */
enum { SET_SPECULAR, SET_DIRECTION, SET_SKY, SET_LAMP, SET_CHOICES, SETS_A_BOUNCE = 4 };

/* A path ends in a record of this weight half of the time, and in a heavier one more often. */
#define TRUSTED_WEIGHT 8.0f
#define LEAST_REFRESH_CHANCE 0.04f
#define NARROWEST_SUN 0.03f /* The size of a smaller one does not show in bounced light. */
#define TEXTURE_SPREAD 0.02f

/* What a ray ends on. */
typedef struct {
    vtr_surface surface;
    vtr_vector through; /* What glass has left of the light from there. */
    float distance_m;
    bool is_sky;
} meeting;

static vtr_vector draw(const vtr_bouncer *b, uint32_t set, uint32_t bounce) {
    return vtr_sampler_draw(&b->sampler, set + SETS_A_BOUNCE * bounce);
}

static vtr_vector transmittance(vtr_bouncer *b, vtr_ray ray) {
    b->ray_count++;
    return vtr_transmittance(&b->scene->world, &ray, (vtr_clear_glass){.roughest = 1});
}

static float transmission_of(const vtr_spot *spot) {
    const vtr_material *m = spot->material->source;
    if (!spot->material->is_glass)
        return 0;
    return m->transmission * vtr_spot_sample(spot, VTR_SLOT_TRANSMISSION)[0] *
           (1 - m->metallic * vtr_spot_sample(spot, VTR_SLOT_METALLIC_ROUGHNESS)[2]);
}

/* Rays go straight through glass. */
static void meet(vtr_bouncer *b, vtr_ray ray, float random, meeting *m) {
    const vtr_world *world = &b->scene->world;
    m->through = vec_xyz(1, 1, 1);
    for (uint32_t panes = 0;; panes++) {
        b->ray_count++;
        vtr_hit hit = vtr_first_hit(world, &ray);
        const vtr_sight sight = {false, random, 0.1f * b->least_cell_m, TEXTURE_SPREAD};
        m->is_sky = !vtr_find_surface(world, &ray, sight, &hit, &m->surface);
        m->distance_m = hit.distance_m;
        if (m->is_sky || !m->surface.spot.material->is_glass)
            return;
        random = vtr_mix_fraction(random);
        if (panes == MOST_PANES || !vtr_choose(&random, transmission_of(&m->surface.spot)))
            return;
        const float reflectance = vtr_fresnel_f0(m->surface.spot.material->ior);
        m->through *= vtr_spot_base_color(&m->surface.spot) * (1 - reflectance);
        ray.near_m = hit.distance_m * 1.0001f + m->surface.margin_m;
    }
}

/* The specular lobe's light is counted in, as if it were diffuse. */
static vtr_vector albedo_of(const vtr_spot *spot) {
    const vtr_material *m = spot->material->source;
    const vtr_vector color = vtr_spot_base_color(spot);
    return vec_with_w(color + (1 - color) * (0.05f * m->specular * (1 - m->metallic)), 0);
}

static vtr_vector emission_of(const vtr_bouncer *b, const vtr_surface *surface) {
    const vtr_traced_material *material = surface->spot.material;
    if (material->is_unlit)
        return vtr_spot_base_color(&surface->spot) * b->scene->unlit_nits;
    if (!material->emits || (surface->is_back && !material->is_double_sided))
        return vec_all(0);
    return vtr_spot_emission_nits(&surface->spot);
}

static float cosine_to(const vtr_gather_point *point, vtr_vector direction) {
    return vec_dot(direction, point->face_normal) > 0 ? VTR_MAX(vec_dot(direction, point->normal), 0) : 0;
}

/* Draws one sun or fire, by the light that it would bring. */
static vtr_vector plain_light_nits(vtr_bouncer *b, const vtr_gather_point *point, vtr_vector random) {
    float choice = random[1];
    vtr_vector chosen_lux = {0};
    vtr_ray ray = {.origin = point->origin, .time = 0.5f};
    float total = 0;
    for (const vtr_plain_light *light = b->scene->lights; light < b->scene->lights + b->scene->light_count; light++) {
        vtr_vector direction = light->place, lux = light->strength;
        float far_m = INFINITY;
        if (light->range_m > 0) {
            const float distance_m = vec_length(light->place - point->origin) + 1e-20f;
            direction = (light->place - point->origin) / distance_m;
            lux *= clamp_share(1 - squared(squared(distance_m / light->range_m))) /
                   (squared(distance_m) + squared(light->radius_m));
            far_m = 0; /* Fires cast no shadows. */
        } else if (light->spread > NARROWEST_SUN) {
            const vtr_basis frame = vtr_basis_around(direction);
            direction =
                vec_unit(direction + vtr_basis_apply(&frame, vtr_in_disc(random[2], random[3]) * light->spread));
        }
        lux *= cosine_to(point, direction);
        const float weight = vec_sum3(lux);
        total += weight;
        if (weight > 0 && vtr_choose(&choice, weight / total)) {
            chosen_lux = lux / weight;
            ray.direction = direction;
            ray.far_m = far_m;
        }
    }
    if (total > 0 && b->scene->casts_shadows && ray.far_m > 0)
        chosen_lux *= transmittance(b, ray);
    return chosen_lux * (total / VTR_PI);
}

/* Draws one lamp or glowing triangle. A lamp counts only after a bounce: the rasteriser has its direct light. */
static vtr_vector lamp_nits(vtr_bouncer *b, const vtr_gather_point *point, uint32_t bounce) {
    const vtr_world *world = &b->scene->world;
    const vtr_lights *lights = &world->lights;
    if (lights->tree.nodes.count == 0 || (bounce == 0 && lights->triangles.count == 0))
        return vec_all(0);
    const vtr_vector drawn = draw(b, SET_LAMP, bounce), random = {drawn[1], drawn[2], drawn[0], drawn[3]};
    const vtr_receiver receiver = {point->origin, point->normal, 0.5f};
    bool is_lamp = lights->triangles.count == 0;
    if (!is_lamp && lights->lamps.count > 0)
        is_lamp = vtr_light_tree_pick(&lights->tree, &receiver, random[2], &(float){0}) < lights->lamps.count;
    vtr_light_sample light;
    if ((is_lamp && bounce == 0) || !vtr_sample_lamp(world, &receiver, random, &light))
        return vec_all(0);
    const float density = cosine_to(point, light.direction) / VTR_PI;
    const vtr_vector nits = light.lux * (density * (is_lamp ? 1 : vtr_mis_weight(light.density, density)));
    if (!(vec_largest(nits) > 0))
        return vec_all(0);
    if (light.density == 0 && !b->scene->casts_shadows)
        return nits;
    return nits * transmittance(b, vtr_shadow_ray(&light, point->origin, 0.5f));
}

static void add_bright_sky(vtr_bouncer *b, const vtr_gather_point *point, uint32_t bounce, vtr_gathered *g) {
    const vtr_vector random = draw(b, SET_SKY, bounce);
    const vtr_sky_sample sky = vtr_dome_draw(&b->scene->dome, random[0], random[1]);
    const float density = cosine_to(point, sky.direction) / VTR_PI;
    if (!(density > 0 && sky.density > 0))
        return;
    const vtr_vector nits = sky.nits * (density / sky.density * vtr_mis_weight(sky.density, density));
    g->open_sky += nits;
    g->sky += nits * transmittance(b, (vtr_ray){point->origin, sky.direction, 0, INFINITY, 0.5f});
}

/* A smooth normal may send a ray under its own face. */
static vtr_ray ray_from(const vtr_gather_point *point, vtr_vector direction) {
    if (vec_dot(direction, point->face_normal) < 0)
        direction = vec_mirror(direction, point->face_normal);
    return (vtr_ray){point->origin, direction, 0, INFINITY, 0.5f};
}

/* The path recurses, since each vertex leaves in the cache what the rest of it found. MOST_BOUNCES limits the depth.
 * NOLINTBEGIN(misc-no-recursion) */
static vtr_gathered gather(vtr_bouncer *b, const vtr_gather_point *point, uint32_t bounce);

static vtr_vector sample_white_nits(vtr_bouncer *b, const vtr_surface *surface, uint32_t bounce, vtr_vector random) {
    const vtr_gather_point point = {surface->position + surface->face_normal * surface->margin_m,
                                    surface->smooth_normal, surface->face_normal};
    const vtr_gathered g = gather(b, &point, bounce);
    const vtr_vector nits = g.sky + g.glow + g.bounce + plain_light_nits(b, &point, random);
    return vec_clamp(nits, 0, 1e18f);
}

static vtr_vector reflected_nits(vtr_bouncer *b, const meeting *m, vtr_vector direction, uint32_t bounce) {
    const vtr_vector albedo = albedo_of(&m->surface.spot), random = draw(b, SET_CHOICES, bounce);
    if (m->surface.spot.material->is_unlit || !(vec_largest(albedo) > 0))
        return vec_all(0);
    if (!b->cache)
        return bounce > MOST_BOUNCES_WITHOUT_CACHE ? vec_all(0)
                                                   : albedo * sample_white_nits(b, &m->surface, bounce, random);
    b->ray_count++;
    vtr_probe_cache_entry entry =
        vtr_probe_cache_find(b->cache, &b->scene->world, &m->surface, direction, m->distance_m, b->least_cell_m);
    const vtr_vector sum = entry.nits;
    /* Where there is no record to end in, this is Russian roulette. */
    float chance = bounce == 1 ? 1 : VTR_MIN(1.25f * vec_largest(albedo), 1);
    if (sum[3] > 0)
        chance *= VTR_MAX(TRUSTED_WEIGHT / (TRUSTED_WEIGHT + sum[3]), LEAST_REFRESH_CHANCE);
    if (bounce > MOST_BOUNCES || random[0] >= chance)
        return sum[3] > 0 ? albedo * sum / sum[3] : vec_all(0);
    entry.nits = sample_white_nits(b, &m->surface, bounce, random);
    if (!VTR_APPEND(b->found, entry))
        b->is_out_of_memory = true;
    return albedo * (sum + entry.nits) / (sum[3] > 0 ? sum[3] + 1 : chance);
}

static vtr_gathered gather(vtr_bouncer *b, const vtr_gather_point *point, uint32_t bounce) {
    const vtr_world *world = &b->scene->world;
    vtr_gathered g = {.glow = lamp_nits(b, point, bounce)};
    if (vtr_dome_is_drawn(&b->scene->dome))
        add_bright_sky(b, point, bounce, &g);
    const vtr_vector random = draw(b, SET_DIRECTION, bounce);
    const vtr_basis frame = vtr_basis_around(point->normal);
    const vtr_ray ray = ray_from(point, vtr_basis_apply(&frame, vtr_cosine_direction(random[0], random[1])));
    const float density = VTR_MAX(vec_dot(ray.direction, point->normal), 1e-6f) / VTR_PI;
    const vtr_sky_sample sky = vtr_dome_look(&b->scene->dome, ray.direction);
    const vtr_vector sky_nits = sky.nits * vtr_mis_weight(density, sky.density);
    g.open_sky += sky_nits;
    meeting m;
    meet(b, ray, random[2], &m);
    if (m.is_sky) {
        g.sky += sky_nits * m.through;
        return g;
    }
    const vtr_vector emitted = emission_of(b, &m.surface);
    if (vec_largest(emitted) > 0) {
        const vtr_receiver receiver = {point->origin, point->normal, 0.5f};
        g.glow +=
            emitted * m.through * vtr_mis_weight(density, vtr_glowing_surface_density(world, &receiver, &m.surface));
    }
    g.bounce = reflected_nits(b, &m, ray.direction, bounce + 1) * m.through;
    g.met_moving = world->geometry.placements.items[m.surface.spot.part->placement].moves;
    return g;
}
/* NOLINTEND(misc-no-recursion) */

vtr_gathered vtr_gather_diffuse(vtr_bouncer *bouncer, const vtr_gather_point *point) {
    return gather(bouncer, point, 0);
}

vtr_vector vtr_gather_specular(vtr_bouncer *bouncer, const vtr_gather_point *point, vtr_vector to_eye,
                               float roughness) {
    const vtr_vector random = draw(bouncer, SET_SPECULAR, 0);
    const vtr_basis frame = vtr_basis_around(point->normal);
    vtr_vector eye = vtr_basis_project(&frame, to_eye);
    eye[2] = VTR_MAX(eye[2], 0.01f);
    const vtr_vector alpha = vec_xyz(squared(roughness), squared(roughness), 1);
    const vtr_vector facet = vtr_ggx_sample_facet(alpha, vec_unit(eye), random[0], random[1]);
    const vtr_ray ray = ray_from(point, vec_mirror(-to_eye, vtr_basis_apply(&frame, facet)));
    meeting m;
    meet(bouncer, ray, random[2], &m);
    if (m.is_sky)
        return vec_with_w(vec_all(0), vec_luminance(m.through));
    const vtr_vector nits = emission_of(bouncer, &m.surface) + reflected_nits(bouncer, &m, ray.direction, 1);
    return vec_with_w(nits * m.through, 0);
}
