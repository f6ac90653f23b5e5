#include "pathtracer/picture/expose.h"
#include "base/parallel.h"
#include "pathtracer/path.h"

enum { TILE_BLOCKS = 4 };

typedef struct {
    vtr_film *film;
    const vtr_shot *shot;
    const vtr_exposure_run *run;
    uint32_t tiles_across, tile_count;
    const void *caller;
    atomic_bool is_stopped;
} exposure;

/* Its address tells one thread from another. */
static _Thread_local char this_thread;

/* Camera rays that wait to be traced together. */
typedef struct {
    vtr_ray rays[VTR_PACKET_RAYS];
    vtr_sampler samplers[VTR_PACKET_RAYS];
    vtr_film_pixel *pixels[VTR_PACKET_RAYS];
    uint32_t count;
} packet;

static void trace_packet(const vtr_shot *shot, packet *p) {
    vtr_hit hits[VTR_PACKET_RAYS];
    if (p->count > 0)
        vtr_first_hits(shot->world, p->rays, p->count, hits);
    for (uint32_t i = 0; i < p->count; i++) {
        vtr_path_result result;
        vtr_trace_path(shot, &p->samplers[i], &p->rays[i], &hits[i], NULL, &result);
        vtr_film_add(p->pixels[i], &result);
    }
    p->count = 0;
}

/* The filter is the pixel's box. A pixel's only path goes through its centre. */
static void expose_pixel(const exposure *e, uint32_t x, uint32_t y, uint32_t paths, packet *p) {
    const vtr_shot *shot = e->shot;
    const uint32_t index = y * e->film->width + x;
    vtr_film_pixel *pixel = &e->film->pixels[index];
    const bool is_timed = shot->camera.moves || shot->world->geometry.keys.count > 0;
    for (uint32_t sample = pixel->count; sample < paths; sample++) {
        const vtr_sampler sampler = vtr_sampler_of(&shot->world->sobol, shot->seed, index, sample);
        const vtr_vector random = vtr_sampler_draw(&sampler, VTR_SET_CAMERA);
        const vtr_vector within = shot->is_jittered ? random : vec_all(0.5f);
        const float time = is_timed ? vtr_sampler_draw(&sampler, VTR_SET_PATH)[0] : 0.5f;
        p->rays[p->count] = vtr_camera_ray(&shot->camera, (float)x + within[0], (float)y + within[1],
                                           vec_xyz(random[2], random[3], 0), time);
        p->samplers[p->count] = sampler;
        p->pixels[p->count++] = pixel;
        if (p->count == VTR_PACKET_RAYS)
            trace_packet(shot, p);
    }
}

static void expose_block(const exposure *e, uint32_t block_x, uint32_t block_y) {
    const vtr_film *film = e->film;
    const uint32_t least = e->run->least_paths,
                   planned = film->block_paths[(size_t)block_y * film->blocks_across + block_x];
    const uint32_t paths = least + (planned > least ? (uint32_t)((float)(planned - least) * e->run->planned_share) : 0);
    packet p;
    p.count = 0;
    for (uint32_t y = block_y * VTR_BLOCK_SIDE; y < VTR_MIN((block_y + 1) * VTR_BLOCK_SIDE, film->height); y++)
        for (uint32_t x = block_x * VTR_BLOCK_SIDE; x < VTR_MIN((block_x + 1) * VTR_BLOCK_SIDE, film->width); x++)
            expose_pixel(e, x, y, paths, &p);
    trace_packet(e->shot, &p);
}

static bool expose_tile(void *context, uint32_t tile, vtr_status *status) {
    (void)status;
    exposure *e = context;
    if (e->caller == &this_thread && !e->is_stopped &&
        !e->run->goes_on(e->run->user, (float)tile / (float)e->tile_count))
        e->is_stopped = true;
    const uint32_t left = tile % e->tiles_across * TILE_BLOCKS, top = tile / e->tiles_across * TILE_BLOCKS;
    const uint32_t before = vtr_flush_denormals();
    for (uint32_t y = top; y < VTR_MIN(top + TILE_BLOCKS, e->film->blocks_down); y++)
        for (uint32_t x = left; !e->is_stopped && x < VTR_MIN(left + TILE_BLOCKS, e->film->blocks_across); x++)
            expose_block(e, x, y);
    vtr_restore_denormals(before);
    return true;
}

bool vtr_film_expose(vtr_film *film, const vtr_shot *shot, const vtr_exposure_run *run, vtr_status *status) {
    const uint32_t across = vtr_divide_up(film->blocks_across, TILE_BLOCKS);
    exposure e = {film, shot, run, across, across * vtr_divide_up(film->blocks_down, TILE_BLOCKS), &this_thread, false};
    return vtr_parallel_for(e.tile_count, run->thread_limit, expose_tile, &e, status);
}
