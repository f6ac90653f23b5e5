#include "pathtracer/shot.h"
#include "pathtracer/light/sky_blur.h"
#include "pathtracer/survey/survey.h"
#include "scene/exposure.h"
#include "scene/lens.h"
#include "scene/settings/surroundings.h"

enum { EXACT_AUTO, EXACT_ON, EXACT_OFF };

static void place_ground(vtr_shot *shot, const vitrine_scene *scene) {
    shot->has_ground = vtr_ground_is_wanted(scene) && shot->world->geometry.parts.count > 0;
    if (!shot->has_ground)
        return;
    const float framed_m = vtr_framed_floor_m(scene);
    shot->ground = vtr_ground_at(scene, isnan(framed_m) ? vtr_scene_tight_bounds(scene).min.y : framed_m);
}

bool vtr_shot_prepare(vtr_shot *shot, vtr_world *world, vitrine_scene *scene, uint32_t width, uint32_t height,
                      bool is_unlit, vtr_status *status) {
    const vtr_settings *settings = &scene->settings.in_force;
    const double time_s = settings->time_s[0];
    const float interval_s = 1 / settings->fps;
    const float shutter_s = settings->motion_blur && !is_unlit ? vtr_camera_shutter_s(settings, interval_s) : 0;
    vtr_shot_free(shot);
    if (!vtr_camera_place(&shot->camera, scene, time_s, shutter_s, width, height, status))
        return false;
    shot->world = world;
    shot->exposure = vtr_exposure_of(scene, interval_s);
    shot->unlit_exposure = vtr_unlit_exposure_of(settings);
    shot->seed = settings->seed;
    shot->most_bounces = settings->path_bounces;
    shot->is_jittered = settings->samples > 1;
    /* The more paths share a pixel, the less filtering each needs. */
    shot->footprint_px = fmaxf(1 / cbrtf((float)settings->samples), 0.25f) * 1.4f;
    shot->casts_shadows = settings->shadows;
    shot->uses_occlusion_maps = settings->path_occlusion_maps;
    shot->is_exact =
        settings->path_exact == EXACT_AUTO ? settings->denoise == VTR_DENOISE_OFF : settings->path_exact == EXACT_ON;
    shot->shows_sky = vtr_background_of(settings, &(vec3s){0}) == VTR_BACKGROUND_ENVIRONMENT;
    const float sky_scale = settings->environment_strength * vtr_environment_exposure_of(settings, shot->exposure);
    if (!vtr_world_sync(world, scene, &(vtr_world_moment){time_s, shutter_s, sky_scale, is_unlit}, status))
        return false;
    if (is_unlit)
        return true;
    vtr_camera_focus(&shot->camera, scene, world);
    place_ground(shot, scene);
    if (!vtr_shot_survey(shot, settings, status))
        return false;
    return !shot->shows_sky || settings->background_blur == 0 ||
           vtr_panorama_blur(&world->sky.panorama, settings->background_blur, &shot->blurred_sky, status);
}

void vtr_shot_free(vtr_shot *shot) {
    free(shot->blurred_sky.rgb);
    free(shot->cache.cells);
    *shot = (vtr_shot){0};
}
