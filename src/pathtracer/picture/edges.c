/* The lines have rays of their own and go in last, so the denoiser never blurs them. */
#include "pathtracer/picture/edges.h"
#include "base/parallel.h"
#include "scene/edges.h"
#include "scene/formulas/edges.h"

enum { BAND_ROWS = 32, MOST_SAMPLES = 8 };

typedef struct {
    vtr_vector position, normal;
    float pixel_m;
    uint32_t id; /* 0: nothing is there. */
} sighting;

typedef struct {
    const vtr_shot *shot;
    vtr_edge_style style;
    uint32_t samples;
    vtr_vector *pixels;
} inking;

static sighting look(const vtr_shot *shot, float x_px, float y_px) {
    const vtr_view *view = &shot->camera.view;
    vtr_surface surface;
    if (!vtr_camera_sees(&shot->camera, shot->world, x_px, y_px, &surface))
        return (sighting){0};
    return (sighting){surface.position, surface.smooth_normal,
                      (view->is_parallel ? 1 : vtr_view_depth_m(view, surface.position)) / view->focal_px.y,
                      shot->world->geometry.placements.items[surface.spot.part->placement].entity + 1};
}

static bool differ(const vtr_edge_style *style, const sighting *first, const sighting *second) {
    return first->id != second->id ||
           (first->id != 0 && is_crease_or_step(first->normal, second->normal, second->position - first->position,
                                                (float)style->width_px * first->pixel_m, style->crease_cosine));
}

/* Roberts's cross, over a square as wide as the lines. `corners` is larger than the band by that width. */
static void count_ink(const inking *job, uint32_t top, uint32_t rows, uint32_t sample, sighting *corners,
                      uint8_t *ink) {
    const size_t line = job->style.width_px, width = job->shot->camera.view.width, stride = width + line;
    /* A lattice that gives each sample a row and a column of its own. */
    const float left_px = ((float)sample + 0.5f) / (float)job->samples - (float)line / 2;
    const float top_px =
        (float)top + ((float)(3 * sample % job->samples) + 0.5f) / (float)job->samples - (float)line / 2;
    for (size_t y = 0; y < rows + line; y++)
        for (size_t x = 0; x < stride; x++)
            corners[y * stride + x] = look(job->shot, left_px + (float)x, top_px + (float)y);
    for (size_t y = 0; y < rows; y++) {
        for (size_t x = 0; x < width; x++) {
            const sighting *upper = corners + y * stride + x, *lower = upper + line * stride;
            if (differ(&job->style, upper, lower + line) || differ(&job->style, upper + line, lower))
                ink[y * width + x]++;
        }
    }
}

static bool ink_band(void *context, uint32_t band, vtr_status *status) {
    const inking *job = context;
    const vtr_view *view = &job->shot->camera.view;
    const uint32_t top = band * BAND_ROWS, rows = VTR_MIN(view->height - top, (uint32_t)BAND_ROWS);
    const size_t count = (size_t)rows * view->width, line = job->style.width_px;
    sighting *corners = VTR_NEW(sighting, (rows + line) * (view->width + line));
    uint8_t *ink = VTR_NEW(uint8_t, count);
    const bool ok = (corners && ink) || vtr_fail_memory(status);
    for (uint32_t sample = 0; ok && sample < job->samples; sample++)
        count_ink(job, top, rows, sample, corners, ink);
    vtr_vector *pixels = job->pixels + (size_t)top * view->width;
    for (size_t i = 0; ok && i < count; i++)
        pixels[i] = vec_mix(pixels[i], vec_with_w(vec_from(job->style.color), 1), (float)ink[i] / (float)job->samples);
    free(corners);
    free(ink);
    return ok;
}

bool vtr_trace_edges(const vtr_shot *shot, const vtr_settings *settings, vtr_vector *pixels, vtr_status *status) {
    if (!settings->edges)
        return true;
    inking job = {shot, vtr_edge_style_of(settings, &shot->camera.view), shot->is_jittered ? MOST_SAMPLES : 1, pixels};
    return vtr_parallel_for(vtr_divide_up(shot->camera.view.height, BAND_ROWS), settings->threads, ink_band, &job,
                            status);
}
