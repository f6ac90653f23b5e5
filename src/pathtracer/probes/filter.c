/* Shares light among neighbouring probes, as far as their differences could be noise (after Schied et al.,
 * "Spatiotemporal Variance-Guided Filtering", 2017). Each part of the light has weights of its own, so a noisy bounce
 * is smoothed without blurring the clean shadow of an emitter. */
#include "base/parallel.h"
#include "pathtracer/probes/grid.h"
#include "scene/formulas/language.h"

enum { ROWS_A_JOB = 8 };

/* Neighbours stop counting at this many variances apart. */
#define TOLERANCES ((vtr_vector){16, 3, 30, 30})

typedef struct {
    vtr_vector level, variance;
} estimate;

typedef struct {
    const vtr_probe_grid *grid;
    const vtr_probe_light *from;
    const estimate *known;
    vtr_probe_light *to;
    estimate *refined;
    int32_t step; /* 0: it only makes the first estimates. */
    float leniency;
} filtering;

/* Of one sample. */
static vtr_vector variance_of(const vtr_probe *probe) {
    const vtr_vector level = vtr_probe_levels(&probe->light);
    vtr_vector variance = vec_max(probe->squares - level * level, level * level * 0.05f);
    /* The sky's level is a ratio, which has no noise where all or nothing arrives. */
    const float share = level[VTR_LANE_SKY], open = vec_luminance(probe->light.open_sky);
    const float square = squared(1 - share) * probe->squares[VTR_LANE_SKY] + squared(share) * probe->hidden_square;
    variance[VTR_LANE_SKY] = square / (squared(open) + 1e-30f) + 1e-6f;
    return variance;
}

/* The `i`th of the 3 x 3 probes round one, `step` apart; VTR_NONE if there is none, or it is that one. */
static uint32_t neighbour_of(const vtr_probe_grid *grid, uint32_t x, uint32_t y, int32_t i, int32_t step) {
    const uint32_t column = x + (uint32_t)((i % 3 - 1) * step), row = y + (uint32_t)((i / 3 - 1) * step);
    const uint32_t index = row * grid->columns + column;
    const bool is_inside = i != 4 && column < grid->columns && row < grid->rows;
    return is_inside && vtr_site_is_used(&grid->sites.items[index]) ? index : VTR_NONE;
}

static float likeness_of(const vtr_probe_grid *grid, uint32_t a, uint32_t b, int32_t step) {
    return grid->is_in_air ? 1 : vtr_site_likeness(&grid->sites.items[a], &grid->sites.items[b], 1.5f * (float)step);
}

/* A probe's own few samples say little about their variance, so its neighbours' are pooled with them. */
static void estimate_probe(const filtering *f, uint32_t x, uint32_t y) {
    const uint32_t index = y * f->grid->columns + x;
    const vtr_probe *probes = f->grid->probes.items;
    vtr_probe sum = probes[index], pooled = {0};
    float total = 1;
    for (int32_t i = 0; i < 9; i++) {
        const uint32_t other = neighbour_of(f->grid, x, y, i, 1);
        if (other == VTR_NONE)
            continue;
        const float likeness = likeness_of(f->grid, index, other, 1);
        vtr_probe_add(&sum, &probes[other], &probes[other].light, likeness);
        total += likeness;
    }
    vtr_probe_add(&pooled, &sum, &sum.light, 1 / total);
    const vtr_vector weights = vec_with_w(vec_all(probes[index].weight), probes[index].specular_weight);
    f->to[index] = probes[index].light;
    f->refined[index] = (estimate){vtr_probe_levels(&probes[index].light), variance_of(&pooled) / (weights + 1e-3f)};
}

static void filter_probe(const filtering *f, uint32_t x, uint32_t y) {
    const vtr_probe_grid *grid = f->grid;
    const uint32_t index = y * grid->columns + x;
    const estimate own = f->known[index];
    const vtr_vector tolerances = TOLERANCES * f->leniency;
    vtr_probe_light sum = f->from[index];
    vtr_vector total = vec_all(1), variance = own.variance;
    for (int32_t i = 0; i < 9; i++) {
        const uint32_t other = neighbour_of(grid, x, y, i, f->step);
        if (other == VTR_NONE)
            continue;
        const float likeness = likeness_of(grid, index, other, f->step);
        const estimate theirs = f->known[other];
        const vtr_vector gap = theirs.level - own.level;
        const vtr_vector near =
            vec_max(1 - gap * gap / (tolerances * (own.variance + theirs.variance) + 1e-36f), vec_all(0));
        /* The steps of these weights make one smooth tent; flatter ones would leave a plaid. */
        const vtr_vector weights = near * near * (likeness * (i % 2 ? 0.5f : 0.25f));
        vtr_probe_light_add(&sum, &f->from[other], weights);
        total += weights;
        variance += theirs.variance * weights * weights;
    }
    f->to[index] = vtr_probe_light_scaled(&sum, 1 / total);
    f->refined[index] = (estimate){vtr_probe_levels(&f->to[index]), variance / (total * total)};
}

static bool filter_rows(void *context, uint32_t job, vtr_status *status) {
    (void)status;
    const filtering *f = context;
    const uint32_t before = vtr_flush_denormals();
    for (uint32_t y = job * ROWS_A_JOB; y < VTR_MIN((job + 1) * ROWS_A_JOB, f->grid->rows); y++)
        for (uint32_t x = 0; x < f->grid->columns; x++)
            if (vtr_site_is_used(&f->grid->sites.items[y * f->grid->columns + x]))
                (f->step == 0 ? estimate_probe : filter_probe)(f, x, y);
    vtr_restore_denormals(before);
    return true;
}

bool vtr_probes_filter(vtr_probe_grid *grid, uint32_t steps, float leniency, uint32_t thread_limit,
                       vtr_status *status) {
    const size_t count = grid->probes.count;
    if (count == 0)
        return true;
    vtr_probe_light *spare = VTR_NEW(vtr_probe_light, count);
    estimate *estimates = VTR_NEW(estimate, 2 * count);
    bool ok = (spare && estimates) || vtr_fail_memory(status);
    /* Steps go to and fro, so that the last ends in `filtered`. */
    vtr_probe_light *lights[2] = {grid->filtered.items, spare};
    for (uint32_t done = 0; ok && done <= steps; done++) {
        const size_t to = (steps - done) % 2, from = 1 - to;
        filtering f = {grid,       lights[from],           estimates + from * count,
                       lights[to], estimates + to * count, (1 << done) / 2,
                       leniency};
        ok = vtr_parallel_for(vtr_divide_up(grid->rows, ROWS_A_JOB), thread_limit, filter_rows, &f, status);
    }
    free(spare);
    free(estimates);
    return ok;
}
