/* What a path costs, beside the bare rate of Embree for rays of the same kind, in CPU time on one thread.
 * Usage: bench_path_cost FILE [SETTING VALUE]... */
#include "pathtracer/picture/expose.h"
#include <stdio.h>
#include <time.h>
#include <vitrine/vitrine.h>

enum { SIDE = 192, PATHS = 16, BARE_BOUNCES = 3 };

static void check(bool ok, const char *message) {
    if (!ok) {
        fprintf(stderr, "%s\n", message);
        exit(EXIT_FAILURE);
    }
}

static double cpu_s(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static bool always(void *user, float share) {
    (void)user;
    (void)share;
    return true;
}

static bool counts(vtr_hit_filter *filter, const vtr_hit *hit) {
    (void)filter;
    (void)hit;
    return true;
}

/* Diffuse paths are laid out first, so that only their rays are timed. */
static void time_bare_rays(const vtr_shot *shot) {
    const vtr_geometry *geometry = &shot->world->geometry;
    VTR_ARRAY(vtr_ray) rays = {0};
    vtr_hit_filter filter = {counts, false};
    for (uint32_t i = 0; i < SIDE * SIDE * 4; i++) {
        const vtr_sampler sampler = vtr_sampler_of(&shot->world->sobol, 0, i / 4, i % 4);
        const vtr_vector within = vtr_sampler_draw(&sampler, 0);
        const uint32_t x = i / 4 % SIDE, y = i / 4 / SIDE;
        vtr_ray ray = vtr_camera_ray(&shot->camera, (float)x + within[0], (float)y + within[1], within, 0.5f);
        for (uint32_t bounce = 0; bounce <= BARE_BOUNCES; bounce++) {
            check(VTR_APPEND(&rays, ray), "out of memory");
            const vtr_hit hit = vtr_bvh_closest(geometry->embree, geometry->root, &ray, &filter);
            if (hit.mesh == VTR_NONE)
                break;
            vtr_surface s = {.spot = vtr_world_spot(shot->world, &hit)};
            vtr_surface_meet(geometry, &ray, 0, &s);
            const vtr_basis frame = vtr_basis_around(s.face_normal);
            const vtr_vector random = vtr_sampler_draw(&sampler, 1 + bounce);
            ray.origin = s.position + s.face_normal * s.margin_m;
            ray.direction = vtr_basis_apply(&frame, vtr_cosine_direction(random[0], random[1]));
            ray.near_m = 0;
        }
    }
    const double began_s = cpu_s();
    for (uint32_t i = 0; i < rays.count; i++)
        vtr_bvh_closest(geometry->embree, geometry->root, &rays.items[i], &filter);
    printf("%.0f ns a bare ray\n", 1e9 * (cpu_s() - began_s) / rays.count);
    free(rays.items);
}

int main(int count, char **words) {
    check(count >= 2 && count % 2 == 0, "usage: bench_path_cost FILE [SETTING VALUE]...");
    vitrine_scene *scene;
    vitrine_error error;
    check(!vitrine_scene_create(&scene, &error) && !vitrine_scene_set(scene, "preset", "best", &error) &&
              !vitrine_scene_set(scene, "threads", "1", &error),
          error.message);
    for (int i = 2; i < count; i += 2)
        check(!vitrine_scene_set(scene, words[i], words[i + 1], &error), error.message);
    check(!vitrine_scene_load(scene, VITRINE_LOAD_DESC(.path = words[1]), NULL, &error), error.message);
    static vtr_world world;
    vtr_shot shot = {0};
    vtr_film film = {0};
    vtr_status status = {0};
    check(vtr_shot_prepare(&shot, &world, scene, SIDE, SIDE, false, &status) &&
              vtr_film_reset(&film, SIDE, SIDE, &status),
          status.message);
    const double began_s = cpu_s();
    check(vtr_film_expose(&film, &shot, &(vtr_exposure_run){PATHS, 0, 1, always, NULL}, &status), status.message);
    printf("%.0f ns a path, ", 1e9 * (cpu_s() - began_s) / (SIDE * SIDE * PATHS));
    time_bare_rays(&shot);
    vtr_film_free(&film);
    vtr_shot_free(&shot);
    vtr_world_clear(&world);
    vitrine_scene_destroy(scene);
    return EXIT_SUCCESS;
}
