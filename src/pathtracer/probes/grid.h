/* Screen probes: points that the eye sees through a sparse grid of pixels, at which light is gathered by rays. They
 * are in plain sight, so none is ever inside a wall. */
#ifndef VTR_PATHTRACER_PROBES_GRID_H
#define VTR_PATHTRACER_PROBES_GRID_H
#include "pathtracer/probes/bounce.h"
#include "scene/view.h"

typedef struct {
    vtr_gather_point point;
    vtr_vector to_eye;
    float depth_m;
    float spacing_m; /* To the next probe, on a surface that faces the eye; 0: there is no probe here. */
    float roughness;
    uint32_t moving_entity; /* VTR_NONE on what stands still. */
} vtr_probe_site;

/* Means, as in vtr_gathered and vtr_gather_specular. The fourth lane of `sky` is the share of rays that met something
 * that moves. */
typedef struct {
    vtr_vector sky, open_sky, glow, bounce, specular;
} vtr_probe_light;

/* The lanes of vectors that hold one number for each part of that light. */
enum { VTR_LANE_SKY, VTR_LANE_GLOW, VTR_LANE_BOUNCE, VTR_LANE_SPECULAR };

typedef struct {
    vtr_probe_light light;
    vtr_vector squares;            /* The mean square of each part's luminance. */
    float hidden_square;           /* The same for the sky's light that does not arrive. */
    float weight, specular_weight; /* How many samples those means are worth. */
    uint32_t next_sample;
} vtr_probe;

typedef struct {
    uint32_t columns, rows, stride_px; /* Probe (x, y) is at pixel (x + 0.5, y + 0.5) * stride_px. No rows: unused. */
    bool is_in_air, is_between; /* The second: probe (x, y) is somewhere between that pixel and (x + 1.5, y + 1.5). */
    VTR_ARRAY(vtr_probe_site) sites;
    VTR_ARRAY(vtr_probe) probes;
    VTR_ARRAY(vtr_probe_light) filtered;
} vtr_probe_grid;

enum {
    VTR_GRID_OPAQUE,  /* The first opaque surface. */
    VTR_GRID_SLIVERS, /* One that shows between four of those probes and is like none of them, as a window's reveal. */
    VTR_GRID_CLEAR,   /* The first surface, if it can be seen through. */
    VTR_GRID_AIR,     /* And on: even steps through the air. */
    VTR_AIR_GRIDS = 4,
    VTR_GRID_COUNT = VTR_GRID_AIR + VTR_AIR_GRIDS
};

typedef struct {
    vtr_view view;
    vtr_probe_grid grids[VTR_GRID_COUNT];
} vtr_probe_screen;

typedef struct {
    const vtr_view *view;
    vtr_box bounds; /* Of the scene. */
    uint32_t stride_px;
    uint32_t air_stride_px; /* 0: no probes in the air. */
    uint32_t thread_limit;
} vtr_probe_layout;

/* Finds the sites, and gives each a probe without light. */
bool vtr_probes_place(vtr_probe_screen *screen, const vtr_world *world, const vtr_probe_layout *layout,
                      vtr_status *status);
void vtr_probe_screen_free(vtr_probe_screen *screen);

typedef struct {
    const vtr_world *world;
    const vtr_probe_screen *before;
    float most_weight;   /* In samples. */
    float moving_weight; /* The same for probes on or beside what moves. */
} vtr_probe_heritage;

/* Gives each probe the light that the frame before had at its site. */
bool vtr_probes_inherit(vtr_probe_screen *screen, const vtr_probe_heritage *heritage, uint32_t thread_limit,
                        vtr_status *status);

/* Fills `filtered`, by that many steps of an edge-avoiding a-trous filter. A `leniency` above 1 gives up detail
 * for less noise. */
bool vtr_probes_filter(vtr_probe_grid *grid, uint32_t steps, float leniency, uint32_t thread_limit, vtr_status *status);

static inline bool vtr_site_is_used(const vtr_probe_site *site) {
    return site->spacing_m > 0;
}

/* 1 for neighbours on one smooth surface, down to 0 across a crease or a step. `reach` is their distance in probes. */
static inline float vtr_site_likeness(const vtr_probe_site *a, const vtr_probe_site *b, float reach) {
    const vtr_vector offset = b->point.origin - a->point.origin;
    /* Along the mean of their normals, two points of a ball are level. */
    const float rise_m = fabsf(vec_dot(offset, a->point.normal + b->point.normal));
    const float level = 1 - rise_m / (reach * a->spacing_m);
    const float facing = VTR_MAX(vec_dot(a->point.normal, b->point.normal), 0);
    return VTR_MAX(level, 0) * (facing * facing) * (facing * facing);
}

static inline void vtr_probe_light_add(vtr_probe_light *sum, const vtr_probe_light *light, vtr_vector weights) {
    sum->sky += light->sky * weights[VTR_LANE_SKY];
    sum->open_sky += light->open_sky * weights[VTR_LANE_SKY];
    sum->glow += light->glow * weights[VTR_LANE_GLOW];
    sum->bounce += light->bounce * weights[VTR_LANE_BOUNCE];
    sum->specular += light->specular * weights[VTR_LANE_SPECULAR];
}

static inline vtr_probe_light vtr_probe_light_scaled(const vtr_probe_light *light, vtr_vector weights) {
    vtr_probe_light scaled = {0};
    vtr_probe_light_add(&scaled, light, weights);
    return scaled;
}

/* `light` stands in for the probe's own. */
static inline void vtr_probe_add(vtr_probe *sum, const vtr_probe *probe, const vtr_probe_light *light, float share) {
    vtr_probe_light_add(&sum->light, light, vec_all(share));
    sum->squares += probe->squares * share;
    sum->hidden_square += probe->hidden_square * share;
    sum->weight += probe->weight * share;
    sum->specular_weight += probe->specular_weight * share;
}

/* One number for each part: the share of the sky that arrives, and then luminances. */
static inline vtr_vector vtr_probe_levels(const vtr_probe_light *light) {
    const float open = vec_luminance(light->open_sky) + 1e-30f;
    return (vtr_vector){vec_luminance(light->sky) / open, vec_luminance(light->glow), vec_luminance(light->bounce),
                        vec_luminance(light->specular)};
}

#endif
