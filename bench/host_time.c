/* The host's own time for one frame of a still scene under a moving camera, as the number of instances grows. It is the
 * calling thread's CPU time, which leaves out the device's work even where the device is a CPU. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <vitrine/vitrine.h>

enum { FRAMES = 101, MATERIALS = 8 };

static vitrine_error error;

static void check(vitrine_result result) {
    if (result != VITRINE_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

static double thread_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e3 * (double)now.tv_sec + (double)now.tv_nsec / 1e6;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static vitrine_scene *field_of_tetrahedra(uint32_t count) {
    static const float corners[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};
    static const uint32_t faces[] = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3};
    vitrine_scene *scene;
    vitrine_mesh mesh;
    vitrine_material materials[MATERIALS];
    vitrine_entity sun;
    check(vitrine_scene_create(&scene, &error));
    check(vitrine_mesh_create(
        scene, VITRINE_MESH_DESC(.vertex_count = 4, .index_count = 12, .positions_m = corners, .indices = faces), &mesh,
        &error));
    for (uint32_t i = 0; i < MATERIALS; i++)
        check(vitrine_material_create(scene, &materials[i], &error));
    for (uint32_t i = 0; i < count; i++) {
        const double radius_m = sqrt(i), angle_rad = 2.39996323 * i;
        const vitrine_transform place = {.translation_m = {radius_m * cos(angle_rad), 0, radius_m * sin(angle_rad)}};
        check(vitrine_entity_create(
            scene, VITRINE_ENTITY_DESC(.mesh = mesh, .material = materials[i % MATERIALS], .transform = place), NULL,
            &error));
    }
    check(
        vitrine_entity_create(scene, VITRINE_ENTITY_DESC(.transform.rotation_xyzw = {-0.6, 0, 0, 0.8}), &sun, &error));
    check(vitrine_entity_set_light(scene, sun, VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_SUN, .intensity = 2), &error));
    return scene;
}

static double median_frame_ms(vitrine_renderer *renderer, vitrine_scene *scene) {
    double ms[FRAMES];
    for (int i = 0; i < FRAMES; i++) {
        const double began_ms = thread_ms();
        check(vitrine_scene_set_numbers(scene, "camera.orbit", (double[]){0.5 * i, 50, 20}, 3, &error));
        check(vitrine_render(renderer, scene,
                             VITRINE_FRAME_DESC(.kind = VITRINE_FRAME_REALTIME, .width = 320, .height = 180), &error));
        ms[i] = thread_ms() - began_ms;
    }
    qsort(ms, FRAMES, sizeof *ms, ascending);
    return ms[FRAMES / 2];
}

int main(void) {
    vitrine_renderer *renderer;
    check(vitrine_renderer_create(NULL, &renderer, &error));
    for (uint32_t count = 1000; count <= 100000; count *= 10) {
        vitrine_scene *scene = field_of_tetrahedra(count);
        printf("%6u instances: %.3f ms of host time a frame\n", count, median_frame_ms(renderer, scene));
        vitrine_scene_destroy(scene);
    }
    vitrine_renderer_destroy(renderer);
    return EXIT_SUCCESS;
}
