/* Temporal reprojection: carries light from the probes of one frame to those of the next. */
#include "base/parallel.h"
#include "pathtracer/probes/grid.h"

/* What a guess from the probes round about is worth, in samples, where the site itself was not in sight. */
#define GUESS_WEIGHT 4.0f
#define LEAST_LIKENESS 0.03f

typedef struct {
    const vtr_world *world;
    const vtr_probe_grid *grid;
    const vtr_probe_site *site;
    int32_t left, top;
    float across, down; /* From that probe towards the next. */
    bool is_in_view;
} search;

static search search_for(const vtr_probe_heritage *h, uint32_t grid_index, const vtr_probe_site *site) {
    const vtr_view *view = &h->before->view;
    const vtr_probe_grid *grid = &h->before->grids[grid_index];
    const vtr_affine view_from_world = vtr_affine_from(&view->view_from_world);
    const vtr_vector seen = vtr_affine_apply(&view_from_world, site->point.origin);
    const float scale = view->is_parallel ? 1 : 1 / VTR_MAX(-seen[2], 1e-20f);
    const vtr_vector pixel = vec_xyz(view->center_px.x + view->focal_px.x * seen[0] * scale,
                                     view->center_px.y - view->focal_px.y * seen[1] * scale, 0);
    const vtr_vector wanted = pixel / (float)grid->stride_px - vec_xyz(1, 1, 0) * (grid->is_between ? 1.0f : 0.5f);
    const vtr_vector last = vec_xyz((float)grid->columns - 1, (float)grid->rows - 1, 0);
    const vtr_vector place = vec_min(vec_max(wanted, vec_all(0)), last);
    const int32_t left = (int32_t)place[0], top = (int32_t)place[1];
    return (search){h->world,
                    grid,
                    site,
                    left,
                    top,
                    place[0] - (float)left,
                    place[1] - (float)top,
                    vec_largest(vec_abs(place - wanted)) < 0.5f};
}

/* VTR_NONE if there is no probe there. */
static uint32_t index_at(const search *s, int32_t right, int32_t below) {
    const uint32_t x = (uint32_t)(s->left + right), y = (uint32_t)(s->top + below), index = y * s->grid->columns + x;
    const bool is_inside = x < s->grid->columns && y < s->grid->rows;
    return is_inside && vtr_site_is_used(&s->grid->sites.items[index]) ? index : VTR_NONE;
}

static bool move_together(const vtr_probe_site *a, const vtr_probe_site *b) {
    return a->moving_entity != VTR_NONE && a->moving_entity == b->moving_entity;
}

static float likeness_to(const search *s, uint32_t index, float reach) {
    if (index == VTR_NONE)
        return 0;
    if (s->grid->is_in_air)
        return 1;
    const vtr_probe_site *other = &s->grid->sites.items[index];
    /* What moves has left its plane, but most likely not its light. */
    if (move_together(s->site, other))
        return VTR_MAX(vec_dot(s->site->point.normal, other->point.normal), 0);
    return vtr_site_likeness(s->site, other, reach);
}

/* A floor is one plane on both sides of a wall, so only a ray can tell. */
static bool is_within_reach(const search *s, uint32_t index) {
    const vtr_probe_site *a = s->site, *b = &s->grid->sites.items[index];
    const float lift_m = 0.2f * VTR_MIN(a->spacing_m, b->spacing_m);
    return move_together(a, b) || vtr_points_see_each_other(s->world, a->point.origin + a->point.normal * lift_m,
                                                            b->point.origin + b->point.normal * lift_m);
}

static float add_nearest(const search *s, vtr_probe *sum) {
    float shares[4], total = 0;
    for (int32_t i = 0; i < 4; i++) {
        const float tent = (i & 1 ? s->across : 1 - s->across) * (i >> 1 ? s->down : 1 - s->down);
        shares[i] = tent > 1e-3f ? tent * likeness_to(s, index_at(s, i & 1, i >> 1), 1) : 0;
        total += shares[i];
    }
    const bool was_in_plain_sight = s->is_in_view && total > 0.9f;
    total = 0;
    for (int32_t i = 0; i < 4; i++) {
        const uint32_t index = index_at(s, i & 1, i >> 1);
        if (shares[i] > 0 && (was_in_plain_sight || is_within_reach(s, index))) {
            vtr_probe_add(sum, &s->grid->probes.items[index], &s->grid->probes.items[index].light, shares[i]);
            total += shares[i];
        }
    }
    return total;
}

/* From filtered light, since a guess should bring no noise of its own. */
static float add_surrounding(const search *s, vtr_probe *sum) {
    float total = 0;
    for (int32_t i = 0; i < 16 && total < 2; i++) {
        const uint32_t index = index_at(s, i % 4 - 1, i / 4 - 1);
        const float share = likeness_to(s, index, 4);
        if (share > LEAST_LIKENESS && is_within_reach(s, index)) {
            vtr_probe_add(sum, &s->grid->probes.items[index], &s->grid->filtered.items[index], share);
            total += share;
        }
    }
    return total;
}

static vtr_probe inherit(const vtr_probe_heritage *h, uint32_t grid, const vtr_probe_site *site) {
    /* A thin surface passes to and fro between the first two grids. */
    const bool is_opaque = grid <= VTR_GRID_SLIVERS;
    const search first = search_for(h, is_opaque ? VTR_GRID_OPAQUE : grid, site);
    vtr_probe sum = {0}, probe = {0};
    float total = add_nearest(&first, &sum), most_weight = first.is_in_view ? h->most_weight : 2 * GUESS_WEIGHT;
    if (total < 0.2f) {
        const search second = is_opaque ? search_for(h, VTR_GRID_SLIVERS, site) : first;
        total += is_opaque ? add_nearest(&second, &sum) : 0;
        if (total < 0.02f) {
            total += add_surrounding(&first, &sum) + (is_opaque ? add_surrounding(&second, &sum) : 0);
            most_weight = VTR_MIN(most_weight, GUESS_WEIGHT * total);
        }
    }
    if (!(total > 1e-6f))
        return probe;
    vtr_probe_add(&probe, &sum, &sum.light, 1 / total);
    const float moving_share = site->moving_entity != VTR_NONE ? 1 : 4 * probe.light.sky[3];
    if (moving_share > 0)
        most_weight = fminf(most_weight, h->moving_weight / VTR_MIN(moving_share, 1));
    if (probe.weight > most_weight) {
        probe.specular_weight *= most_weight / probe.weight;
        probe.weight = most_weight;
    }
    return probe;
}

typedef struct {
    vtr_probe_screen *screen;
    const vtr_probe_heritage *heritage;
} inheriting;

/* That row of every grid. */
static bool inherit_row(void *context, uint32_t y, vtr_status *status) {
    (void)status;
    const inheriting *job = context;
    const uint32_t before = vtr_flush_denormals();
    for (uint32_t g = 0; g < VTR_GRID_COUNT; g++) {
        const vtr_probe_grid *old = &job->heritage->before->grids[g], *grid = &job->screen->grids[g];
        if (y >= grid->rows || old->rows != grid->rows || old->columns != grid->columns)
            continue;
        for (uint32_t i = y * grid->columns; i < (y + 1) * grid->columns; i++) {
            if (vtr_site_is_used(&grid->sites.items[i]))
                grid->probes.items[i] = inherit(job->heritage, g, &grid->sites.items[i]);
            grid->probes.items[i].next_sample = old->probes.items[i].next_sample;
        }
    }
    vtr_restore_denormals(before);
    return true;
}

bool vtr_probes_inherit(vtr_probe_screen *screen, const vtr_probe_heritage *heritage, uint32_t thread_limit,
                        vtr_status *status) {
    const uint32_t rows = VTR_MAX(screen->grids[VTR_GRID_OPAQUE].rows, screen->grids[VTR_GRID_AIR].rows);
    return vtr_parallel_for(rows, thread_limit, inherit_row, &(inheriting){screen, heritage}, status);
}
