#include "pathtracer/visibility.h"
#include "pathtracer/scatter/bsdf.h"

enum { REMEMBERED_HITS = 4, MOST_BLENDED_LAYERS = 256 };
#define COINCIDENT 4e-6f /* Hits whose distances differ by less than this share may come in either order. */

typedef struct {
    vtr_hit_filter filter;
    const vtr_world *world;
    bool culls_backs, wants_alpha;
    const vtr_part *ignored;
    /* Rays go on from a little before a blended surface, so as not to miss what it lies on. */
    vtr_hit passed[REMEMBERED_HITS];
    uint32_t passed_count;
} search;

static bool is_one_sided(const vtr_traced_material *material) {
    return !material->is_double_sided && !material->is_solid;
}

static bool stops_search(vtr_hit_filter *filter, const vtr_hit *hit) {
    const search *s = (const search *)filter;
    for (uint32_t i = 0; i < VTR_MIN(s->passed_count, (uint32_t)REMEMBERED_HITS); i++)
        if (hit->triangle == s->passed[i].triangle && hit->mesh == s->passed[i].mesh &&
            hit->instance == s->passed[i].instance)
            return false;
    const vtr_spot spot = vtr_world_spot(s->world, hit);
    const vtr_placement *placement = &s->world->geometry.placements.items[spot.part->placement];
    const bool is_back = hit->is_back != (placement->kind == VTR_BAKED && placement->is_mirrored);
    if (spot.part == s->ignored || (s->culls_backs && is_back && is_one_sided(spot.material)))
        return false;
    if (s->wants_alpha && !spot.material->is_masked && !spot.material->is_blended)
        return false;
    return vtr_spot_coverage(&spot) > 0;
}

static void begin_search(search *s, const vtr_world *world) {
    s->filter = (vtr_hit_filter){stops_search, false};
    s->world = world;
    s->culls_backs = s->wants_alpha = false;
    s->ignored = NULL;
    s->passed_count = 0;
}

void vtr_first_hits(const vtr_world *world, const vtr_ray *rays, uint32_t count, vtr_hit *hits) {
    search s;
    begin_search(&s, world);
    vtr_bvh_closest_of_packet(world->geometry.embree, world->geometry.root, rays, count, &s.filter, hits);
}

vtr_hit vtr_first_hit(const vtr_world *world, const vtr_ray *ray) {
    search s;
    begin_search(&s, world);
    return vtr_bvh_closest(world->geometry.embree, world->geometry.root, ray, &s.filter);
}

/* A cut-out or blended face in the very plane of an opaque one is a decal, and lies on top. */
static void prefer_decal(search *s, const vtr_ray *ray, vtr_sight sight, vtr_hit *hit, vtr_surface *surface) {
    vtr_ray probe = *ray;
    probe.near_m = hit->distance_m * (1 - COINCIDENT);
    probe.far_m = hit->distance_m * (1 + COINCIDENT);
    s->culls_backs = s->wants_alpha = s->filter.sees_every_mesh = true;
    const vtr_hit decal = vtr_bvh_closest(s->world->geometry.embree, s->world->geometry.root, &probe, &s->filter);
    if (decal.mesh == VTR_NONE)
        return;
    const vtr_spot spot = vtr_world_spot(s->world, &decal);
    if (sight.coverage < vtr_spot_coverage(&spot)) {
        *hit = decal;
        surface->spot = spot;
        vtr_surface_meet(&s->world->geometry, ray, sight.width_m + sight.spread * hit->distance_m, surface);
    }
}

bool vtr_find_surface(const vtr_world *world, const vtr_ray *ray, vtr_sight sight, vtr_hit *hit, vtr_surface *surface) {
    search s;
    begin_search(&s, world);
    while (hit->mesh != VTR_NONE) {
        surface->spot = vtr_world_spot(world, hit);
        vtr_surface_meet(&world->geometry, ray, sight.width_m + sight.spread * hit->distance_m, surface);
        const vtr_traced_material *material = surface->spot.material;
        if (sight.culls_backs && surface->is_back && is_one_sided(material) && !s.culls_backs) {
            /* Closed meshes seldom show a back, so only then is the search made again with every face looked at. */
            s.culls_backs = s.filter.sees_every_mesh = true;
        } else if (!material->is_blended) {
            if (sight.culls_backs && world->materials.has_alpha && !material->is_masked)
                prefer_decal(&s, ray, sight, hit, surface);
            return true;
        } else {
            if (s.passed_count == MOST_BLENDED_LAYERS || vtr_choose(&sight.coverage, vtr_spot_coverage(&surface->spot)))
                return true;
            s.passed[s.passed_count++ % REMEMBERED_HITS] = *hit;
        }
        vtr_ray rest = *ray;
        const float step = s.passed_count <= REMEMBERED_HITS ? 1 - COINCIDENT : 1 + 1e-6f;
        rest.near_m = VTR_MAX(ray->near_m, hit->distance_m * step);
        *hit = vtr_bvh_closest(world->geometry.embree, world->geometry.root, &rest, &s.filter);
    }
    return false;
}

bool vtr_find_touching_surface(const vtr_world *world, const vtr_ray *ray, const vtr_surface *surface,
                               vtr_surface *touching) {
    search s;
    begin_search(&s, world);
    s.ignored = surface->spot.part;
    s.filter.sees_every_mesh = true;
    const vtr_ray probe = {surface->position + surface->face_normal * surface->margin_m, -surface->face_normal, 0,
                           2 * surface->margin_m, ray->time};
    const vtr_hit hit = vtr_bvh_closest(world->geometry.embree, world->geometry.root, &probe, &s.filter);
    if (hit.mesh == VTR_NONE)
        return false;
    touching->spot = vtr_world_spot(world, &hit);
    vtr_surface_meet(&world->geometry, ray, 0, touching);
    return vec_dot(touching->face_normal, surface->face_normal) > 0.99f;
}

/* Hits come in any order, so all that is gathered is sums and products. */
typedef struct {
    vtr_hit_filter filter;
    const vtr_world *world;
    const vtr_ray *ray;
    float roughest;
    vtr_vector through;
    bool has_solid;
    vtr_vector optical_depth, absorption_at_end;
    vtr_vector outward_normals; /* They cancel where solid glass has parallel faces. */
} shadow;

static vtr_vector through_glass(shadow *s, const vtr_spot *spot, float distance_m) {
    vtr_layers layers;
    vtr_layers_of_spot(spot, &layers);
    if (layers.roughness > s->roughest || layers.transmission == 0)
        return vec_all(0);
    vtr_surface surface = {.spot = *spot};
    vtr_surface_meet(&s->world->geometry, s->ray, 0, &surface);
    if (layers.is_solid) {
        const float outward = surface.is_back ? -1 : 1;
        s->has_solid = true;
        s->optical_depth -= spot->material->absorption_per_m * (outward * distance_m);
        s->absorption_at_end += spot->material->absorption_per_m * outward;
        s->outward_normals += surface.smooth_normal * outward;
    }
    const float cosine = fabsf(vec_dot(surface.smooth_normal, s->ray->direction));
    const vtr_vector through = vtr_glass_transmittance(&layers, &s->world->albedos, VTR_MIN(cosine, 1));
    if (!spot->material->is_sheet)
        return through;
    return through * vec_exp(-spot->material->absorption_per_m * vtr_surface_thickness_m(&surface));
}

static bool stops_light(vtr_hit_filter *filter, const vtr_hit *hit) {
    shadow *s = (shadow *)filter;
    const vtr_spot spot = vtr_world_spot(s->world, hit);
    const float coverage = vtr_spot_coverage(&spot);
    vtr_vector through = vec_all(1 - coverage);
    if (coverage > 0 && spot.material->is_glass)
        through += through_glass(s, &spot, hit->distance_m) * coverage;
    s->through *= through;
    return !(vec_largest(s->through) > 0);
}

vtr_vector vtr_transmittance(const vtr_world *world, const vtr_ray *ray, vtr_clear_glass clear) {
    shadow s = {{stops_light, false}, world, ray, clear.roughest, vec_all(1), false, {0}, {0}, {0}};
    if (vtr_bvh_is_blocked(world->geometry.embree, world->geometry.root, ray, &s.filter))
        return vec_all(0);
    if (!s.has_solid)
        return s.through;
    if (clear.only_slabs && !vtr_is_slab(s.outward_normals))
        return vec_all(0);
    if (isfinite(ray->far_m))
        s.optical_depth += vec_max(s.absorption_at_end, vec_all(0)) * ray->far_m;
    return s.through * vec_exp(-vec_max(s.optical_depth, vec_all(0)));
}
