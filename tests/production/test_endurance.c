/* Memory stays flat over many scenes and many frames. */
#include "production/faults.h"
#include "production/workload.h"
#include <malloc.h>

enum { WARM_UP = 10, CYCLE = 10, DRIVER_SLACK_BYTES = 1 << 20 };

typedef struct {
    holdings engine;
    int64_t heap_bytes, device_bytes;
} footprint;

static footprint measure(vitrine_renderer *renderer, uint32_t step) {
    vitrine_frame_stats stats = {.struct_size = sizeof stats};
    assert_int_equal(vitrine_renderer_stats(renderer, &stats, NULL), VITRINE_OK);
    const struct mallinfo2 heap = mallinfo2();
    const footprint now = {faults_holdings(), (int64_t)(heap.uordblks + heap.hblkhd),
                           (int64_t)stats.device_memory_bytes};
    print_message("after %5u: engine %ld bytes, whole heap %ld bytes, device %ld bytes in %ld objects\n", step,
                  now.engine.bytes, now.heap_bytes, now.device_bytes, now.engine.vulkan_objects);
    return now;
}

/* With a scene, each step is a real-time frame of it; without, a whole round. */
static void repeat(vitrine_scene *scene, uint32_t count) {
    vitrine_renderer *renderer;
    vitrine_error error;
    workload_pictures first, pictures;
    footprint warm = {0};
    assert_int_equal(vitrine_renderer_create(NULL, &renderer, NULL), VITRINE_OK);
    for (uint32_t step = 0; step < WARM_UP + count; step++) {
        if (step == WARM_UP)
            warm = measure(renderer, 0);
        const double time_s = (double)(step % CYCLE) / CYCLE;
        if (scene ? workload_draw(renderer, scene, VITRINE_FRAME_REALTIME, time_s, &pictures, &error)
                  : workload_round(renderer, time_s, &pictures, &error))
            fail_msg("step %u: %s", step, error.message);
        if (step == 0)
            first = pictures;
        if (step % CYCLE == 0)
            assert_memory_equal(pictures.ids, first.ids, sizeof first.ids);
        if (step % CYCLE == 0 && !scene)
            assert_memory_equal(pictures.color, first.color, sizeof first.color);
    }
    assert_memory_not_equal(pictures.ids, first.ids, sizeof first.ids);
    const footprint last = measure(renderer, count);
    assert_memory_equal(&last.engine, &warm.engine, sizeof last.engine);
    assert_int_equal(last.device_bytes, warm.device_bytes);
    assert_true(last.heap_bytes < warm.heap_bytes + DRIVER_SLACK_BYTES);
    vitrine_renderer_destroy(renderer);
}

static void rounds_of_load_render_destroy(void **state) {
    (void)state;
    repeat(NULL, workload_in_full() ? 2000 : 20);
}

static void frames_of_one_scene(void **state) {
    (void)state;
    vitrine_scene *scene;
    assert_int_equal(workload_scene(workload_in_full() ? "balanced" : "fast", &scene, NULL), VITRINE_OK);
    repeat(scene, workload_in_full() ? 20000 : 60);
    vitrine_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(rounds_of_load_render_destroy),
                                       cmocka_unit_test(frames_of_one_scene)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
