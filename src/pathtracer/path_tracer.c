/* A still is made in `samples` rounds. In the first few, the pilot, every pixel gets one path. Their noise decides how
 * many each is to have, and the other rounds share those out evenly. */
#include "pathtracer/path_tracer.h"
#include "base/clock.h"
#include "pathtracer/coverage.h"
#include "pathtracer/denoise/denoise.h"
#include "pathtracer/denoise/oidn.h"
#include "pathtracer/ground.h"
#include "pathtracer/picture/data_outputs.h"
#include "pathtracer/picture/develop.h"
#include "pathtracer/picture/edges.h"
#include "pathtracer/picture/expose.h"

enum { FEWEST_PILOT_ROUNDS = 8, ROUNDS_BETWEEN_PREVIEWS = 16, LONGEST_RUN = 64 };

struct vtr_path_tracer {
    vtr_warnings warnings;
    char left_out[VTR_LEFT_OUT_BYTES]; /* What was last warned of. */
    vtr_world world;

    /* The still that is being made. */
    vtr_shot shot;
    vtr_film film;
    vtr_radiance radiance;
    uint32_t round, round_count, pilot_rounds;
    bool is_planned;
    double seconds_spent;
    uint64_t scene_stamp, path_count;
};

vtr_path_tracer *vtr_path_tracer_create(vtr_warnings warnings) {
    vtr_path_tracer *tracer = VTR_NEW(vtr_path_tracer, 1);
    if (tracer)
        tracer->warnings = warnings;
    return tracer;
}

void vtr_path_tracer_cut(vtr_path_tracer *tracer) {
    vtr_shot_free(&tracer->shot);
    vtr_film_free(&tracer->film);
    free(tracer->radiance.pixels);
    tracer->radiance = (vtr_radiance){0};
    tracer->round = tracer->round_count = 0;
    tracer->path_count = 0;
}

void vtr_path_tracer_destroy(vtr_path_tracer *tracer) {
    if (!tracer)
        return;
    vtr_path_tracer_cut(tracer);
    vtr_world_clear(&tracer->world);
    free(tracer);
}

static void warn_of_what_is_left_out(vtr_path_tracer *tracer, const vitrine_scene *scene) {
    char names[VTR_LEFT_OUT_BYTES];
    vtr_name_what_paths_leave_out(scene, names);
    if (*names && (tracer->world.identity != scene->identity || strcmp(names, tracer->left_out) != 0))
        vtr_warn(&tracer->warnings, "the path tracer leaves out %s; renderer=raster draws everything", names);
    memcpy(tracer->left_out, names, sizeof names);
}

static bool wants_light(const vitrine_frame_desc *desc) {
    for (uint32_t i = 0; i < desc->picture_count; i++)
        if (desc->pictures[i].content < VITRINE_CONTENT_DEPTH)
            return true;
    return desc->present || desc->picture_count == 0 || desc->kind == VITRINE_FRAME_REFINING;
}

static bool begin_still(vtr_path_tracer *tracer, vitrine_scene *scene, const vitrine_frame_desc *desc,
                        vtr_status *status) {
    const vtr_settings *settings = &scene->settings.in_force;
    const size_t pixel_count = (size_t)desc->width * desc->height;
    vtr_path_tracer_cut(tracer);
    if (!vtr_paths_can_fill(desc->width, desc->height))
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                        "%ux%u pixels is too large: the path tracer draws at most %d a side, and %d in all",
                        desc->width, desc->height, VTR_WIDEST_TRACED, VTR_MOST_TRACED_PIXELS);
    if (settings->denoise == VTR_DENOISE_OIDN && !vtr_oidn_check_installed(status))
        return false;
    warn_of_what_is_left_out(tracer, scene);
    if (!vtr_shot_prepare(&tracer->shot, &tracer->world, scene, desc->width, desc->height, !wants_light(desc), status))
        return false;
    if (!wants_light(desc))
        return true;
    tracer->radiance = (vtr_radiance){desc->width, desc->height, VTR_NEW(vtr_vector, pixel_count)};
    if (!(tracer->radiance.pixels || vtr_fail_memory(status)) ||
        !vtr_film_reset(&tracer->film, desc->width, desc->height, status))
        return false;
    tracer->round_count = tracer->pilot_rounds = settings->samples;
    if (settings->path_adaptive)
        tracer->pilot_rounds =
            VTR_MIN(VTR_MAX(settings->samples / 8, (uint32_t)FEWEST_PILOT_ROUNDS), settings->samples);
    tracer->is_planned = false;
    tracer->seconds_spent = 0;
    return true;
}

/* One call of vtr_trace_picture. */
typedef struct {
    vtr_path_tracer *tracer;
    const vtr_settings *settings;
    const vitrine_frame_desc *desc;
    double began_s;     /* As if the still's earlier calls had come just before. */
    uint32_t end_round; /* Of the run in hand. */
    bool is_cancelled, is_out_of_time;
} tracing;

static bool goes_on(void *user, float share) {
    tracing *s = user;
    const vtr_path_tracer *tracer = s->tracer;
    const float limit_s = s->settings->path_time_limit_s;
    const float time_share = limit_s > 0 ? (float)(vtr_clock_s() - s->began_s) / limit_s : 0;
    const float rounds = (float)tracer->round + share * (float)(s->end_round - tracer->round);
    const float fraction = fminf(fmaxf(rounds / (float)tracer->round_count, time_share), 1);
    s->is_cancelled = s->desc->on_progress && s->desc->on_progress(s->desc->user, fraction);
    /* Every pixel gets one path, however long that takes. */
    s->is_out_of_time = time_share >= 1 && tracer->round > 0;
    return !s->is_cancelled && !s->is_out_of_time;
}

static bool plan(vtr_path_tracer *tracer, const vtr_settings *settings, vtr_status *status) {
    vtr_film_resolve(&tracer->film, tracer->shot.shows_sky, tracer->radiance.pixels);
    tracer->is_planned =
        vtr_film_plan(&tracer->film, tracer->round_count, vtr_metered_gain(&tracer->radiance, settings),
                      settings->denoise != VTR_DENOISE_OFF);
    /* Paths that decide their own number would darken the mean, so an unbiased picture starts afresh. */
    if (tracer->is_planned && settings->denoise == VTR_DENOISE_OFF && settings->path_time_limit_s == 0) {
        memset(tracer->film.pixels, 0, (size_t)tracer->film.width * tracer->film.height * sizeof *tracer->film.pixels);
        tracer->shot.seed = ~tracer->shot.seed;
    }
    return tracer->is_planned || vtr_fail_memory(status);
}

static bool run_rounds(tracing *s, uint32_t last_round, vtr_status *status) {
    vtr_path_tracer *tracer = s->tracer;
    const uint32_t pilot = tracer->pilot_rounds;
    while (tracer->round < last_round) {
        const bool is_pilot = tracer->round < pilot;
        if (!is_pilot && !tracer->is_planned && !plan(tracer, s->settings, status))
            return false;
        s->end_round = VTR_MIN(is_pilot ? VTR_MIN(last_round, pilot) : last_round, tracer->round + LONGEST_RUN);
        /* Short runs keep the picture even, whenever time runs out. */
        if (s->settings->path_time_limit_s > 0)
            s->end_round = VTR_MIN(s->end_round, tracer->round + 1 + tracer->round / 8);
        const vtr_exposure_run run = {
            .least_paths = VTR_MIN(s->end_round, pilot),
            .planned_share = is_pilot ? 0 : (float)(s->end_round - pilot) / (float)(tracer->round_count - pilot),
            .thread_limit = s->settings->threads,
            .goes_on = goes_on,
            .user = s};
        if (!vtr_film_expose(&tracer->film, &tracer->shot, &run, status))
            return false;
        if (s->is_cancelled)
            return vtr_fail(status, VITRINE_ERROR_CANCELLED, "the frame was cancelled");
        tracer->round = s->is_out_of_time ? last_round : s->end_round;
    }
    return true;
}

static bool resolve(vtr_path_tracer *tracer, const vtr_settings *settings, vtr_status *status) {
    const vtr_shot *shot = &tracer->shot;
    const vtr_view *view = &shot->camera.view;
    vtr_vector *pixels = tracer->radiance.pixels;
    const vtr_denoising how = {.pixel_slope = view->is_parallel ? 0 : 1 / view->focal_px.y,
                               .pixel_m = view->is_parallel ? 1 / view->focal_px.y : 0,
                               .shows_sky = shot->shows_sky,
                               .is_blurred = shot->camera.aperture_radius_m > 0 || shot->camera.moves ||
                                             tracer->world.geometry.keys.count > 0,
                               .filters_light = settings->denoise == VTR_DENOISE_ON,
                               .thread_limit = settings->threads};
    if (settings->denoise == VTR_DENOISE_OFF)
        vtr_film_resolve(&tracer->film, shot->shows_sky, pixels);
    else if (!vtr_denoise(&tracer->film, &how, pixels, status))
        return false;
    if (settings->denoise == VTR_DENOISE_OIDN &&
        !vtr_oidn_denoise(&tracer->film, vtr_metered_gain(&tracer->radiance, settings), settings->threads, pixels,
                          status))
        return false;
    const float gain = vtr_metered_gain(&tracer->radiance, settings);
    for (size_t i = 0; gain != 1 && i < (size_t)view->width * view->height; i++)
        pixels[i] *= (vtr_vector){gain, gain, gain, 1};
    vtr_ground_clear_edges(shot, &tracer->film, pixels);
    return vtr_trace_edges(shot, settings, pixels, status);
}

/* Denoising can take longer than a round, so a refining still shows a new picture only now and then. The plan borrows
 * the picture's memory, so the round after the pilot shows one too. */
static bool is_worth_resolving(const vtr_path_tracer *tracer, const vtr_settings *settings) {
    const uint32_t round = tracer->round;
    return settings->denoise == VTR_DENOISE_OFF || round == tracer->round_count || round == tracer->pilot_rounds + 1 ||
           (round & (round - 1)) == 0 || round % ROUNDS_BETWEEN_PREVIEWS == 0;
}

static bool add_light(vtr_path_tracer *tracer, const vtr_settings *settings, const vitrine_frame_desc *desc,
                      double began_s, vtr_status *status) {
    tracing s = {tracer, settings, desc, .began_s = began_s - tracer->seconds_spent};
    const bool ok =
        run_rounds(&s, desc->kind == VITRINE_FRAME_REFINING ? tracer->round + 1 : tracer->round_count, status);
    tracer->seconds_spent = vtr_clock_s() - s.began_s;
    if (!ok || (is_worth_resolving(tracer, settings) && !resolve(tracer, settings, status)))
        return false;
    tracer->path_count = vtr_film_path_count(&tracer->film);
    if (tracer->round == tracer->round_count)
        vtr_film_free(&tracer->film);
    for (uint32_t i = 0; i < desc->picture_count; i++)
        if (desc->pictures[i].content < VITRINE_CONTENT_DEPTH &&
            !vtr_develop(&tracer->radiance, settings, &desc->pictures[i], status))
            return false;
    return true;
}

bool vtr_path_tracer_can_refine(const vtr_path_tracer *tracer, const vitrine_scene *scene,
                                const vitrine_frame_desc *desc) {
    return desc->kind == VITRINE_FRAME_REFINING && !desc->cut && tracer->round < tracer->round_count &&
           tracer->film.width == desc->width && tracer->film.height == desc->height &&
           tracer->world.identity == scene->identity && tracer->scene_stamp == vtr_scene_stamp(scene) &&
           scene->dirty.count == 0;
}

bool vtr_trace_picture(vtr_path_tracer *tracer, vitrine_scene *scene, const vitrine_frame_desc *desc,
                       vtr_status *status) {
    const double began_s = vtr_clock_s();
    const bool ok = (vtr_path_tracer_can_refine(tracer, scene, desc) || begin_still(tracer, scene, desc, status)) &&
                    (tracer->round_count == 0 || add_light(tracer, &scene->settings.in_force, desc, began_s, status)) &&
                    vtr_trace_data_outputs(&tracer->world, &tracer->shot.camera, scene, desc, status);
    tracer->scene_stamp = vtr_scene_stamp(scene);
    if (!ok && (status->code != VITRINE_ERROR_CANCELLED || desc->kind != VITRINE_FRAME_REFINING))
        vtr_path_tracer_cut(tracer);
    return ok;
}

bool vtr_path_tracer_display(const vtr_path_tracer *tracer, const vtr_settings *settings, vtr_bitmap *bitmap,
                             vtr_status *status) {
    const vtr_radiance *radiance = &tracer->radiance;
    return vtr_bitmap_allocate(bitmap, radiance->width, radiance->height, status) &&
           vtr_develop(radiance, settings,
                       &(vitrine_picture){VITRINE_CONTENT_COLOR, bitmap->width, bitmap->height, 0, bitmap->rgba8},
                       status);
}

void vtr_path_tracer_stats(const vtr_path_tracer *tracer, vitrine_frame_stats *stats) {
    stats->triangles_total = tracer->world.geometry.triangle_count;
    stats->lights = tracer->world.lights.suns.count + tracer->world.lights.lamps.count;
    stats->paths = tracer->path_count;
}
