/* One round of samples for all probes, over the cores. */
#include "base/parallel.h"
#include "pathtracer/probes/probes.h"
#include "scene/formulas/language.h"

/* The probes of a square tile share one Sobol sequence, a run each, so that they are well spread when filtered. */
enum { TILE_SIDE = 4, RUN_SAMPLES = VTR_SOBOL_POINTS / (TILE_SIDE * TILE_SIDE), SAMPLES_PER_SPECULAR = 4 };

/* Probes are too far apart for sharper reflections, and real-time ones too slow to follow the eye. */
#define LEAST_STILL_ROUGHNESS 0.15f
#define LEAST_REALTIME_ROUGHNESS 0.45f
#define LEAST_CELL_SPACINGS 3.0f

struct vtr_probe_row {
    uint32_t grid, y;
    vtr_probe_cache_entries found;
    vtr_probe_effort effort;
};

typedef struct {
    vtr_probes *probes;
    const vtr_probe_round *round;
} tracing;

static vtr_sampler sampler_for(const tracing *t, const struct vtr_probe_row *row, uint32_t x, uint32_t sample) {
    const uint32_t tile = row->grid << 28 | row->y / TILE_SIDE << 14 | x / TILE_SIDE;
    const uint32_t run = row->y % TILE_SIDE * TILE_SIDE + x % TILE_SIDE;
    /* Without the `^`, a tile's probes would all start their runs in the same narrow band of directions. */
    const uint32_t point = run * RUN_SAMPLES + (sample % RUN_SAMPLES ^ run);
    return vtr_sampler_of(&t->probes->scene.world.sobol, t->round->request->seed, tile,
                          sample / RUN_SAMPLES * VTR_SOBOL_POINTS + point);
}

static void add_diffuse(vtr_probe *probe, const vtr_gathered *g) {
    const float share = 1 / ++probe->weight;
    vtr_probe_light *light = &probe->light;
    const vtr_vector glow = vec_clamp(g->glow, 0, 1e18f), bounce = vec_clamp(g->bounce, 0, 1e18f);
    light->sky = vec_mix(light->sky, vec_with_w(g->sky, g->met_moving ? 1 : 0), share);
    light->open_sky = vec_mix(light->open_sky, g->open_sky, share);
    light->glow = vec_mix(light->glow, glow, share);
    light->bounce = vec_mix(light->bounce, bounce, share);
    const vtr_vector levels = vec_xyz(vec_luminance(g->sky), vec_luminance(glow), vec_luminance(bounce));
    probe->squares += (levels * levels - probe->squares) * vec_xyz(share, share, share);
    probe->hidden_square = lerp(probe->hidden_square, squared(vec_luminance(g->open_sky - g->sky)), share);
}

static void add_specular(vtr_probe *probe, vtr_vector sample) {
    const float share = 1 / ++probe->specular_weight;
    probe->light.specular = vec_mix(probe->light.specular, vec_clamp(sample, 0, 1e18f), share);
    probe->squares[VTR_LANE_SPECULAR] = lerp(probe->squares[VTR_LANE_SPECULAR], squared(vec_luminance(sample)), share);
}

static void add_sample(const tracing *t, const struct vtr_probe_row *row, uint32_t x, vtr_bouncer *bouncer) {
    const vtr_probe_grid *grid = &t->probes->screen.grids[row->grid];
    const vtr_probe_site *site = &grid->sites.items[row->y * grid->columns + x];
    vtr_probe *probe = &grid->probes.items[row->y * grid->columns + x];
    const uint32_t sample = probe->next_sample++;
    bouncer->least_cell_m = (grid->is_in_air ? 1 : LEAST_CELL_SPACINGS) * site->spacing_m;
    bouncer->sampler = sampler_for(t, row, x, sample);
    const vtr_gathered gathered = vtr_gather_diffuse(bouncer, &site->point);
    add_diffuse(probe, &gathered);
    if (grid->is_in_air || (sample % SAMPLES_PER_SPECULAR != 0 && probe->specular_weight > 0))
        return;
    const float least_roughness = t->round->request->samples ? LEAST_STILL_ROUGHNESS : LEAST_REALTIME_ROUGHNESS;
    bouncer->sampler = sampler_for(t, row, x, sample / SAMPLES_PER_SPECULAR + (1u << 20));
    add_specular(probe,
                 vtr_gather_specular(bouncer, &site->point, site->to_eye, VTR_MAX(site->roughness, least_roughness)));
}

static bool trace_row(void *context, uint32_t job, vtr_status *status) {
    const tracing *t = context;
    struct vtr_probe_row *row = &t->probes->rows.items[job];
    const vtr_probe_grid *grid = &t->probes->screen.grids[row->grid];
    vtr_bouncer bouncer = {.scene = &t->probes->scene, .cache = &t->probes->cache, .found = &row->found};
    const uint32_t before = vtr_flush_denormals();
    /* Fractions of a sample are carried along the row. */
    float owed = (float)(vtr_mix_bits((uint64_t)t->probes->frame << 32 | job) >> 40) * 0x1p-24f;
    for (uint32_t x = 0, index = row->y * grid->columns; x < grid->columns; x++, index++) {
        if (!vtr_site_is_used(&grid->sites.items[index]))
            continue;
        owed += t->round->samples * t->round->need_of(grid, index);
        const uint32_t count = VTR_MAX((uint32_t)owed, grid->probes.items[index].weight < 1 ? 1u : 0u);
        owed -= floorf(owed);
        for (uint32_t i = 0; i < count; i++)
            add_sample(t, row, x, &bouncer);
        row->effort.samples += count;
    }
    vtr_restore_denormals(before);
    row->effort.rays = bouncer.ray_count;
    return !bouncer.is_out_of_memory || vtr_fail_memory(status);
}

bool vtr_probes_trace(vtr_probes *probes, const vtr_probe_round *round, vtr_probe_effort *effort, vtr_status *status) {
    uint32_t count = 0;
    for (uint32_t grid = 0; grid < VTR_GRID_COUNT; grid++) {
        for (uint32_t y = 0; y < probes->screen.grids[grid].rows; y++, count++) {
            if (count == probes->rows.count && !VTR_RESIZE(&probes->rows, (size_t)count + 1))
                return vtr_fail_memory(status);
            struct vtr_probe_row *row = &probes->rows.items[count];
            *row = (struct vtr_probe_row){.grid = grid, .y = y, .found = row->found};
            row->found.count = 0;
        }
    }
    if (!vtr_parallel_for(count, round->request->layout.thread_limit, trace_row, &(tracing){probes, round}, status))
        return false;
    for (const struct vtr_probe_row *row = probes->rows.items; row < probes->rows.items + count; row++) {
        for (uint32_t i = 0; i < row->found.count; i++)
            vtr_probe_cache_add(&probes->cache, &probes->scene.world, &row->found.items[i]);
        effort->samples += row->effort.samples;
        effort->rays += row->effort.rays;
    }
    return true;
}

void vtr_probes_free_rows(vtr_probes *probes) {
    for (uint32_t i = 0; i < probes->rows.count; i++)
        free(probes->rows.items[i].found.items);
    VTR_FREE(&probes->rows);
}
