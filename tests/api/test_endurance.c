/* Memory stays flat over many scenes and many frames. */
#include "api/faults.h"
#include "api/workload.h"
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

typedef struct {
    workload kind;
    vitrine_renderer *renderer;
    vitrine_scene *scene;
    vitrine_entity root;
    workload_pictures pictures;
    vitrine_error error;
} run;

static vitrine_result new_scene(run *r, double time_s) {
    return workload_round(r->kind, r->renderer, time_s, &r->pictures, &r->error);
}

static vitrine_result next_frame(run *r, double time_s) {
    return workload_draw(r->renderer, r->scene, VITRINE_FRAME_REALTIME, time_s, &r->pictures, &r->error);
}

static vitrine_result reload(run *r, double time_s) {
    vitrine_result result = vitrine_entity_destroy(r->scene, r->root, &r->error);
    result = result ? result : vitrine_scene_prune(r->scene, &r->error);
    result = result ? result : workload_fill(r->kind, r->scene, &r->root, &r->error);
    return result ? result : workload_draw(r->renderer, r->scene, VITRINE_FRAME_STILL, time_s, &r->pictures, &r->error);
}

static void repeat(workload kind, vitrine_result (*take_step)(run *r, double time_s), uint32_t count) {
    run r = {.kind = kind};
    workload_pictures first;
    footprint warm = {0};
    assert_int_equal(vitrine_renderer_create(NULL, &r.renderer, NULL), VITRINE_OK);
    assert_int_equal(workload_scene(kind, &r.scene, &r.root, NULL), VITRINE_OK);
    for (uint32_t step = 0; step < WARM_UP + count; step++) {
        if (step == WARM_UP)
            warm = measure(r.renderer, 0);
        if (take_step(&r, (double)(step % CYCLE) / CYCLE))
            fail_msg("step %u: %s", step, r.error.message);
        if (step == 0)
            first = r.pictures;
        /* Reloading gives entities other slots, and a real-time frame leans on those before. */
        if (step % CYCLE == 0 && take_step != reload)
            assert_memory_equal(r.pictures.ids, first.ids, sizeof first.ids);
        if (step % CYCLE == 0 && take_step != next_frame)
            assert_memory_equal(r.pictures.color, first.color, sizeof first.color);
    }
    assert_memory_not_equal(r.pictures.color, first.color, sizeof first.color);
    const footprint last = measure(r.renderer, count);
    assert_memory_equal(&last.engine, &warm.engine, sizeof last.engine);
    assert_int_equal(last.device_bytes, warm.device_bytes);
    assert_true(last.heap_bytes < warm.heap_bytes + DRIVER_SLACK_BYTES);
    vitrine_renderer_destroy(r.renderer);
    vitrine_scene_destroy(r.scene);
}

/* The short form keeps to few pipelines, since building them takes most of its time. */
static void repeat_as_asked(vitrine_result (*take_step)(run *r, double time_s), uint32_t full, uint32_t brief) {
    repeat(WORKLOAD_SMALL, take_step, workload_in_full() ? full : brief);
    if (workload_in_full())
        repeat(WORKLOAD_WIDE, take_step, full / 10);
}

static void rounds_of_load_render_destroy(void **state) {
    (void)state;
    repeat_as_asked(new_scene, 2000, 20);
}

static void frames_of_one_scene(void **state) {
    (void)state;
    repeat_as_asked(next_frame, 20000, 60);
}

static void reloading_into_one_scene(void **state) {
    (void)state;
    repeat_as_asked(reload, 500, 20);
}

static void rounds_and_frames_of_the_globe(void **state) {
    (void)state;
    if (!workload_in_full())
        skip();
    repeat(WORKLOAD_GLOBE, new_scene, 50);
    repeat(WORKLOAD_GLOBE, next_frame, 500);
}

static void steady_frames_allocate_nothing(void **state) {
    (void)state;
    static const workload kinds[] = {WORKLOAD_SMALL, WORKLOAD_GLOBE};
    for (uint32_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        run r = {.kind = kinds[i]};
        int64_t made = 0;
        assert_int_equal(vitrine_renderer_create(NULL, &r.renderer, NULL), VITRINE_OK);
        assert_int_equal(workload_scene(r.kind, &r.scene, &r.root, NULL), VITRINE_OK);
        assert_int_equal(vitrine_scene_set(r.scene, "camera.turn_rate", "30", NULL), VITRINE_OK);
        /* Its threads and its BVH do allocate; the tests of the globe hold that flat. */
        assert_int_equal(vitrine_scene_set(r.scene, "gi", "off", NULL), VITRINE_OK);
        for (uint32_t frame = 0; frame < 2 * WARM_UP; frame++) {
            if (frame == WARM_UP) {
                faults_plan(FAULT_ALLOCATION, FAULT_NEVER);
                made = faults_vulkan_objects_made();
            }
            assert_int_equal(next_frame(&r, frame / 30.0), VITRINE_OK);
        }
        if (faults_calls_seen() != 0 || faults_vulkan_objects_made() != made)
            fail_msg("workload %u makes %u allocations and %ld Vulkan objects in %d frames", r.kind,
                     faults_calls_seen(), faults_vulkan_objects_made() - made, WARM_UP);
        vitrine_renderer_destroy(r.renderer);
        vitrine_scene_destroy(r.scene);
    }
}

/* An argument picks tests by a pattern. */
int main(int count, char **words) {
    if (count > 1)
        cmocka_set_test_filter(words[1]);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rounds_of_load_render_destroy), cmocka_unit_test(frames_of_one_scene),
        cmocka_unit_test(steady_frames_allocate_nothing), cmocka_unit_test(reloading_into_one_scene),
        cmocka_unit_test(rounds_and_frames_of_the_globe)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
