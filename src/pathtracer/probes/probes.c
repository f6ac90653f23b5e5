#include "pathtracer/probes/probes.h"

enum { STILL_FILTER_STEPS = 4, REALTIME_FILTER_STEPS = 3, MOST_SAMPLES_A_ROUND = 4, SURVEY_SAMPLES = 8 };
enum { WARM_UP_ROUNDS = 8, SENTINELS_MOVED_A_FRAME = 16 };

/* How many samples a probe remembers: at most, and while reprojection blurs what it has. */
#define MOST_WEIGHT 1024.0f
#define MOST_WEIGHT_UNDER_WAY 96.0f
/* However fast the light changes, it is averaged over this long, and over this many frames. */
#define SHORTEST_MEMORY_S 0.3f
#define SHORTEST_MEMORY_FRAMES 10.0f
#define STILL_LENIENCY 2.5f
#define REALTIME_LENIENCY 4.0f /* Noise that changes is far easier to see than blur. */
#define SLIVER_NEED 3.0f       /* They have few neighbours to share light with. */
#define NEW_WEIGHT 24.0f       /* A probe with less gets more of the rays. */
#define MOST_SAMPLES_A_FRAME 8.0f

static bool sync_world(vtr_probes *p, vitrine_scene *scene, vtr_status *status) {
    vtr_world *world = &p->scene.world;
    /* Of the settings, only those that change the scene itself matter here, and they move its clock. */
    const uint64_t stamp = vtr_scene_stamp(scene) - scene->settings.revision;
    const bool is_current = world->identity == scene->identity && stamp == p->scene_stamp && p->frame > 0;
    const vtr_world_moment moment = {.time_s = scene->settings.in_force.time_s[0], .is_unlit = true};
    if (!world->identity)
        vtr_sobol_table_fill(&world->sobol);
    p->scene_stamp = stamp;
    return (is_current || vtr_world_sync(world, scene, &moment, status)) &&
           vtr_lights_sync(&world->lights, scene, &world->geometry, &world->materials, status);
}

static bool filter(vtr_probes *p, uint32_t steps, const vtr_probe_request *request, vtr_status *status) {
    for (vtr_probe_grid *grid = p->screen.grids; grid < p->screen.grids + VTR_GRID_COUNT; grid++)
        if (!vtr_probes_filter(grid, grid->is_in_air ? 1 : steps, request->samples ? STILL_LENIENCY : REALTIME_LENIENCY,
                               request->layout.thread_limit, status))
            return false;
    return true;
}

static float even_need(const vtr_probe_grid *grid, uint32_t index) {
    (void)grid;
    (void)index;
    return 1;
}

/* Where the neighbourhood has seen nothing but sky, more rays would tell little. */
static float still_need(const vtr_probe_grid *grid, uint32_t index) {
    const vtr_vector levels = vtr_probe_levels(&grid->filtered.items[index]);
    const float open = vec_luminance(grid->filtered.items[index].open_sky);
    const float from_surfaces = (levels[VTR_LANE_GLOW] + levels[VTR_LANE_BOUNCE]) / (open + 1e-30f);
    return glm_clamp_zo(4 * fmaxf(1 - levels[VTR_LANE_SKY], from_surfaces));
}

/* The first rounds are short, since the cache learns only between them. */
static bool converge(vtr_probes *p, const vtr_probe_request *request, vtr_status *status) {
    vtr_probe_effort effort = {0};
    for (uint32_t done = 0; done < request->samples; p->frame++) {
        if (done == SURVEY_SAMPLES && !filter(p, 2, request, status))
            return false;
        const uint32_t count = VTR_MIN(VTR_CLAMP(done, 1u, (uint32_t)MOST_SAMPLES_A_ROUND), request->samples - done);
        const vtr_probe_round round = {request, (float)count, done < SURVEY_SAMPLES ? even_need : still_need};
        if (!vtr_probes_trace(p, &round, &effort, status))
            return false;
        done += count;
        if (request->should_stop && request->should_stop(request->user, (float)done / (float)(request->samples + 1)))
            break;
    }
    return filter(p, STILL_FILTER_STEPS, request, status);
}

static float realtime_need(const vtr_probe_grid *grid, uint32_t index) {
    const float weight = grid->probes.items[index].weight;
    return (grid->is_between ? SLIVER_NEED : 1) + 7 * VTR_MAX(1 - weight / NEW_WEIGHT, 0);
}

/* For a probe of need 1, so that all together keep to the budget. */
static float affordable_samples(const vtr_probes *p, uint32_t ray_budget, bool by_need) {
    float total = 0;
    for (const vtr_probe_grid *grid = p->screen.grids; grid < p->screen.grids + VTR_GRID_COUNT; grid++)
        for (uint32_t i = 0; i < grid->sites.count; i++)
            if (vtr_site_is_used(&grid->sites.items[i]))
                total += by_need ? realtime_need(grid, i) : 1;
    return fminf((float)ray_budget / (p->rays_per_sample * total + 1), MOST_SAMPLES_A_FRAME);
}

static bool spend_budget(vtr_probes *p, const vtr_probe_request *request, vtr_status *status) {
    vtr_probe_effort effort = {0};
    const vtr_probe_round round = {request, affordable_samples(p, request->ray_budget, true), realtime_need};
    if (!vtr_probes_trace(p, &round, &effort, status))
        return false;
    if (effort.samples > 0)
        p->rays_per_sample = (float)effort.rays / (float)effort.samples;
    p->frame++;
    return true;
}

/* Forgets at a rate that follows how much of what is remembered is out of date. */
static bool carry_over(vtr_probes *p, const vtr_probe_request *request, vtr_status *status) {
    const float fastest_rate = fminf(request->interval_s / SHORTEST_MEMORY_S, 1 / SHORTEST_MEMORY_FRAMES);
    const float rate = fminf(0.5f * p->stale_share, fastest_rate);
    p->stale_share *= 1 - rate;
    const float samples = affordable_samples(p, request->ray_budget, false);
    const mat4s *now = &p->screen.view.world_from_view, *before = &p->before.view.world_from_view;
    const vtr_affine places[] = {vtr_affine_from(now), vtr_affine_from(before)};
    const float most_weight = vtr_affine_equals(places, places + 1) ? MOST_WEIGHT : MOST_WEIGHT_UNDER_WAY;
    const bool has_moved = p->geometry_revision != p->scene.world.geometry.revision;
    const vtr_probe_heritage heritage = {&p->scene.world, &p->before, fminf(most_weight, samples / rate),
                                         has_moved ? samples / fastest_rate : INFINITY};
    /* Light lingers in the cache for one memory with each bounce, so the cache's is the shorter. */
    vtr_probe_cache_fade(&p->cache, 1 - fmaxf(3 * rate, 1 / MOST_WEIGHT));
    return vtr_probes_inherit(&p->screen, &heritage, request->layout.thread_limit, status);
}

static bool follow(vtr_probes *p, const vtr_probe_request *request, vtr_status *status) {
    const vtr_light_change change =
        p->frame > 0 ? vtr_sentinels_check(&p->sentinels, &p->scene) : (vtr_light_change){.is_abrupt = true};
    const bool is_afresh = change.is_abrupt;
    p->stale_share = is_afresh ? 0 : p->stale_share + change.share;
    if (is_afresh) {
        vtr_probe_cache_reset(&p->cache, request->layout.bounds);
        p->rays_per_sample = 8;
    } else if (!carry_over(p, request, status)) {
        return false;
    }
    for (uint32_t round = 0; round < (is_afresh ? WARM_UP_ROUNDS : 1); round++)
        if (!spend_budget(p, request, status))
            return false;
    vtr_sentinels_post(&p->sentinels, &p->scene, &p->screen.grids[VTR_GRID_OPAQUE],
                       is_afresh ? VTR_SENTINEL_COUNT : SENTINELS_MOVED_A_FRAME);
    p->geometry_revision = p->scene.world.geometry.revision;
    return filter(p, REALTIME_FILTER_STEPS, request, status);
}

bool vtr_probes_update(vtr_probes *p, vitrine_scene *scene, const vtr_probe_request *request, vtr_status *status) {
    if (!request->continues) {
        p->frame = 0;
        p->sentinels.posted_count = 0;
        vtr_probe_cache_reset(&p->cache, request->layout.bounds);
    }
    const vtr_probe_screen last = p->screen;
    p->screen = p->before;
    p->before = last;
    if (request->samples > 0)
        vtr_probe_screen_free(&p->before);
    const bool ok = sync_world(p, scene, status) &&
                    vtr_probes_place(&p->screen, &p->scene.world, &request->layout, status) &&
                    (request->samples > 0 ? converge : follow)(p, request, status);
    if (!ok || request->samples > 0)
        p->frame = 0;
    return ok;
}

void vtr_probes_free(vtr_probes *p) {
    vtr_probes_free_rows(p);
    vtr_probe_screen_free(&p->screen);
    vtr_probe_screen_free(&p->before);
    vtr_dome_free(&p->scene.dome);
    vtr_world_clear(&p->scene.world);
}
