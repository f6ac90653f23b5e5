/* The path tracer's loop: meet a surface, gather light there, scatter, and again. */
#include "pathtracer/path.h"
#include "scene/formulas/language.h"

#define MIRROR_ROUGHNESS 0.08f /* Up to this, what a surface reflects or refracts is sharp enough to guide by. */
#define ROUGHNESS_AFTER_DIFFUSE 0.4f
#define BRIGHTEST_CAUSTIC 4.0f
/* A ray cone that followed a diffuse lobe would reach mip levels in which an atlas's islands have run together. */
#define WIDEST_SPREAD 0.02f
#define ROULETTE_THROUGHPUT 0.3f
/* Light can be trapped in a wall of glass as in a fibre, so glass has a count of its own. */
enum { MOST_GLASS_BOUNCES = 24, MOST_EXACT_GLASS_BOUNCES = 512 };

vtr_vector vtr_ray_origin(const vtr_path_vertex *vertex, vtr_vector direction) {
    const vtr_surface *s = &vertex->surface;
    if (!(vec_dot(direction, vertex->bsdf.horizon) > 0))
        return s->position - s->face_normal * s->margin_m;
    const vtr_vector origin = s->position + s->face_normal * s->margin_m;
    /* Rays that graze a smooth mesh start from its curved surface, or its own facets would shadow it in steps. */
    const float grazing = 1 - 4 * vec_dot(direction, s->face_normal);
    if (grazing <= 0 || vertex->bsdf.transmits || vec_dot(s->smooth_normal, s->face_normal) > 0.999999f)
        return origin;
    return origin + vtr_surface_bulge(s) * VTR_MIN(grazing, 1);
}

static void begin(vtr_path_state *path, const vtr_shot *shot, const vtr_ray *ray) {
    const vtr_view *view = &shot->camera.view;
    const vtr_vector random = vtr_sampler_draw(path->sampler, VTR_SET_PATH);
    const float footprint = shot->footprint_px / view->focal_px.y;
    path->shot = shot;
    path->ray = *ray;
    path->sight = (vtr_sight){true, random[1], view->is_parallel ? footprint : 0, view->is_parallel ? 0 : footprint};
    path->bounce = path->glass_bounces = 0;
    path->throughput = path->tint = vec_all(1);
    path->density = path->least_roughness = path->hue = path->open_thickness_m = 0;
    path->first_direction = ray->direction;
    path->outward_normals = vec_all(0);
    path->sky_visibility = 1;
    path->has_guides = path->has_hue = false;
    path->diffuse_share = vec_all(0);
    path->diffuse_goes_to = VTR_DIRECT;
    path->sees_background = true;
    path->brightest = 1e15f;
    path->media.count = 0;
    path->hue_random = random[2];
}

static void make_bsdf(const vtr_path_state *path, vtr_path_vertex *vertex, float eta) {
    const vtr_shot *shot = path->shot;
    const vtr_surface *surface = &vertex->surface;
    const vtr_traced_material *material = surface->spot.material;
    vtr_layers layers;
    const bool may_be_matte = path->least_roughness == ROUGHNESS_AFTER_DIFFUSE && !material->is_glass &&
                              material->source->diffuse_transmission == 0;
    if (may_be_matte)
        vtr_layers_of_spot(&surface->spot, &layers);
    vertex->is_matte = may_be_matte && (layers.metallic < 0.5f || layers.roughness > ROUGHNESS_AFTER_DIFFUSE);
    vertex->brightest = path->brightest;
    vertex->occlusion = 1;
    vertex->is_guide = false;
    if (vertex->is_matte) {
        vtr_bsdf_make_matte(&layers, surface->smooth_normal, -path->ray.direction, &shot->world->albedos,
                            &vertex->bsdf);
        return;
    }
    vtr_layers_of_surface(surface, &layers);
    const bool was_lit_through = path->density > 0 || (material->is_solid && !surface->is_back);
    const vtr_arrival arrival = {.to_eye = -path->ray.direction,
                                 .face_normal = surface->face_normal,
                                 .smooth_normal = surface->smooth_normal,
                                 .eta = eta,
                                 .least_roughness = path->least_roughness,
                                 .favours_reflection = path->bounce == 0,
                                 .is_clear = material->is_glass && was_lit_through &&
                                             layers.roughness <= vtr_roughest_clear_glass(shot)};
    vtr_bsdf_make(&layers, &arrival, &shot->world->albedos, &vertex->bsdf);
    /* Clear solid glass is not regularised, so the glints that it throws on rough surfaces are limited instead. */
    const bool throws_glints =
        vertex->bsdf.roughness < path->least_roughness && path->least_roughness > MIRROR_ROUGHNESS;
    vertex->brightest = throws_glints ? BRIGHTEST_CAUSTIC : path->brightest;
    if (shot->uses_occlusion_maps)
        vertex->occlusion =
            lerp(1, vtr_spot_sample(&surface->spot, VTR_SLOT_OCCLUSION)[0], material->source->occlusion_strength);
}

static void note_guides(vtr_path_state *path, vtr_path_vertex *vertex) {
    const vtr_bsdf *bsdf = &vertex->bsdf;
    vtr_path_result *result = path->result;
    if (path->has_guides)
        return;
    if (path->bounce == 0) {
        result->normal = bsdf->normal;
        result->specular_albedo = bsdf->specular_albedo;
    }
    if (bsdf->roughness <= MIRROR_ROUGHNESS &&
        vec_largest(bsdf->diffuse_albedo) < 0.02f * vec_largest(bsdf->specular_albedo))
        return;
    result->diffuse_albedo = bsdf->diffuse_albedo * path->throughput;
    result->normal = bsdf->normal;
    vertex->is_guide = path->has_guides = true;
}

/* Remembers the vertex as the one that sampled the lights that the ray may meet. */
static void depart(vtr_path_state *path, const vtr_path_vertex *vertex, const vtr_bsdf_sample *sample) {
    const vtr_bsdf *bsdf = &vertex->bsdf;
    path->receiver =
        (vtr_receiver){vertex->surface.position, bsdf->transmits ? vec_all(0) : bsdf->horizon, path->ray.time};
    path->density = bsdf->is_mirror ? VTR_MIRROR_DENSITY : sample->scattering.density;
    path->outward_normals = vec_all(0);
    path->sky_visibility = vertex->occlusion;
    path->brightest = vertex->brightest;
    path->diffuse_goes_to = path->has_guides && !vertex->is_guide ? VTR_INDIRECT : VTR_DIRECT;
    /* A lobe is about as wide as the root of the solid angle that its density stands for. */
    const float width = 1 / sqrtf(path->density);
    path->sight.spread = VTR_MAX(path->sight.spread, VTR_MIN(0.02f * width, WIDEST_SPREAD));
    if (!path->shot->is_exact)
        path->least_roughness =
            VTR_MAX(path->least_roughness, sample->lobe == VTR_LOBE_DIFFUSE
                                               ? ROUGHNESS_AFTER_DIFFUSE
                                               : VTR_MIN(0.3f * sqrtf(width), ROUGHNESS_AFTER_DIFFUSE));
}

/* Draws from the BSDF, or aims at a bright patch. Gives the density of the two together, or 0 if the path ends. The
 * sample keeps the BSDF's own, since that is what light sampling is weighed against. */
static float draw_bounce(const vtr_path_state *path, const vtr_path_vertex *vertex, vtr_vector random,
                         vtr_bsdf_sample *sample) {
    const vtr_bright_patches *patches = &path->shot->patches;
    const vtr_bsdf *bsdf = &vertex->bsdf;
    vtr_patch_view view;
    view.chance = 0;
    if (patches->group_count > 0 && !bsdf->transmits && bsdf->chances[VTR_LOBE_DIFFUSE] > 0.3f)
        vtr_patches_view(patches, vertex->surface.position, bsdf->horizon, &view);
    if (view.chance == 0)
        return vtr_bsdf_draw(bsdf, random, sample) ? sample->scattering.density : 0;
    float choice = random[2];
    const bool aims = vtr_choose(&choice, view.chance);
    random[2] = choice;
    if (aims) {
        *sample = (vtr_bsdf_sample){.direction = vtr_patches_draw(patches, &view, random), .lobe = VTR_LOBE_DIFFUSE};
        sample->scattering = vtr_bsdf_evaluate(bsdf, sample->direction);
    }
    if (aims ? !(sample->scattering.density > 0) : !vtr_bsdf_draw(bsdf, random, sample))
        return 0;
    return lerp(sample->scattering.density, vtr_patches_density(patches, &view, sample->direction), view.chance);
}

/* False if the path ends. */
static bool scatter(vtr_path_state *path, const vtr_path_vertex *vertex, float distance_m) {
    const vtr_vector random = vtr_path_random(path, VTR_SET_BSDF);
    vtr_bsdf_sample sample;
    const float density = draw_bounce(path, vertex, random, &sample);
    if (!(density > 0))
        return false;
    const vtr_vector scattered = sample.scattering.diffuse + sample.scattering.specular;
    path->throughput *= scattered / density;
    const bool is_through_glass = sample.is_transmitted && sample.lobe != VTR_LOBE_BACKLIT;
    path->sees_background &= is_through_glass || (sample.lobe == VTR_LOBE_INTERFACE && vertex->surface.is_back);
    /* Russian roulette. The first bounces of what is seen directly always go on. */
    float survival = vec_largest(path->throughput) / ROULETTE_THROUGHPUT * (density / sample.scattering.density);
    survival = path->has_guides && !vertex->is_guide ? survival : 16 * survival;
    if (!(survival > random[3]))
        return false;
    path->throughput /= VTR_MIN(survival, 1);
    if (vertex->is_guide)
        path->diffuse_share = sample.scattering.diffuse / (scattered + 1e-30f);
    path->sight.width_m += path->sight.spread * distance_m;
    if (!sample.is_clear)
        depart(path, vertex, &sample);
    else if (vertex->surface.spot.material->is_solid)
        path->outward_normals +=
            vertex->surface.is_back ? -vertex->surface.smooth_normal : vertex->surface.smooth_normal;
    if (sample.is_transmitted && vertex->surface.spot.material->is_solid) {
        path->media = vertex->far_media;
        path->open_thickness_m = vtr_surface_thickness_m(&vertex->surface);
    }
    path->sight.culls_backs = path->sees_background;
    path->sight.coverage = vtr_mix_fraction(random[3]);
    path->ray = (vtr_ray){vtr_ray_origin(vertex, sample.direction), sample.direction, 0, INFINITY, path->ray.time};
    path->bounce++;
    path->glass_bounces += is_through_glass || sample.lobe == VTR_LOBE_INTERFACE;
    return true;
}

static void write_note(const vtr_path_state *path, const vtr_path_vertex *vertex, float distance_m,
                       float directly_lit) {
    vtr_notebook *book = path->notebook;
    const vtr_vector weight = path->throughput * path->tint * vertex->bsdf.diffuse_albedo;
    if (path->has_guides && !vertex->is_guide && book->count < VTR_MOST_NOTES)
        book->notes[book->count++] =
            (vtr_note){.position = vertex->surface.position,
                       .normal = vertex->surface.face_normal,
                       .weight = vertex->is_matte || path->shot->is_exact ? weight : vec_all(0),
                       .distance_m = distance_m,
                       .directly_lit = directly_lit < 1e15f ? directly_lit : 0};
}

/* True if that ends the path. */
static bool add_cached_light(vtr_path_state *path, const vtr_path_vertex *vertex, float distance_m) {
    const vtr_radiance_cache *cache = &path->shot->cache;
    vtr_vector radiance;
    if (!vertex->is_matte || !cache->cells ||
        !vtr_cache_look_up(cache, vertex->surface.position, vertex->surface.face_normal, distance_m, &radiance))
        return false;
    path->diffuse_goes_to = VTR_INDIRECT;
    vtr_path_add(path, radiance * vertex->bsdf.diffuse);
    return true;
}

/* False if the cache ends the path. */
static bool gather_light(vtr_path_state *path, vtr_path_vertex *vertex, float distance_m) {
    note_guides(path, vertex);
    const float directly_lit = vtr_path_add_direct_light(path, vertex);
    if (!path->notebook)
        return !add_cached_light(path, vertex, distance_m);
    write_note(path, vertex, distance_m, directly_lit);
    return true;
}

/* It would have come out somewhere. A subject before a backdrop is in the open, so the sky is a better guess than
 * black. */
static void add_trapped_light(vtr_path_state *path) {
    if (path->sees_background && !path->shot->shows_sky && !path->shot->is_exact)
        vtr_path_add_sky(path);
}

void vtr_trace_path(const vtr_shot *shot, const vtr_sampler *sampler, const vtr_ray *ray, const vtr_hit *first_hit,
                    vtr_notebook *notebook, vtr_path_result *result) {
    vtr_path_state path;
    vtr_path_vertex vertex;
    vtr_hit hit = *first_hit;
    *result = (vtr_path_result){0};
    path.sampler = sampler;
    path.result = result;
    path.notebook = notebook;
    begin(&path, shot, ray);
    while (vtr_find_surface(shot->world, &path.ray, path.sight, &hit, &vertex.surface)) {
        if (path.bounce == 0)
            result->depth_m = vtr_view_depth_m(&shot->camera.view, vertex.surface.position);
        vtr_path_add_area_lamps(&path, hit.distance_m * 1.0001f);
        const float eta = vtr_path_pass_volumes(&path, &vertex, hit.distance_m);
        if (vertex.surface.spot.material->is_unlit) {
            vtr_path_add(&path, vtr_spot_base_color(&vertex.surface.spot) * shot->unlit_exposure);
            return;
        }
        make_bsdf(&path, &vertex, eta);
        vtr_path_add_emission(&path, &vertex);
        /* After the last bounce, a path still goes through the glass that shadow rays would. */
        const bool is_spent = path.bounce - path.glass_bounces >= shot->most_bounces;
        if (is_spent ? !vertex.bsdf.is_clear : !gather_light(&path, &vertex, hit.distance_m))
            return;
        if (!scatter(&path, &vertex, hit.distance_m) || path.bounce - path.glass_bounces > shot->most_bounces)
            return;
        if (path.glass_bounces == (shot->is_exact ? MOST_EXACT_GLASS_BOUNCES : MOST_GLASS_BOUNCES)) {
            add_trapped_light(&path);
            return;
        }
        hit = vtr_first_hit(shot->world, &path.ray);
    }
    vtr_path_add_area_lamps(&path, INFINITY);
    if (path.media.count > 0)
        vtr_path_absorb(&path, vtr_media_current(&path.media), path.open_thickness_m);
    vtr_path_add_sky(&path);
}
