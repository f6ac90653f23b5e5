/* Fails each call in turn. An error comes back, or else the right result; nothing leaks; and the next try works. */
#include "api/faults.h"
#include "api/workload.h"
#include <unistd.h>

/* How many calls of a job `make test` fails, spread evenly. */
enum { SAMPLED_IF_SLOW = 4, SAMPLED_OF_A_FILE = 30, SAMPLED_IF_QUICK = 150 };

/* Of a job with more calls than this, the full test fails only the first from each place in the code. */
enum { MOST_FAILED_ONE_BY_ONE = 550 };

typedef vitrine_result (*job_fn)(workload_pictures *result, vitrine_error *error);

static workload chosen;
static uint32_t renderer_flags;

static vitrine_result draw(workload_pictures *result, vitrine_error *error) {
    vitrine_renderer *renderer;
    vitrine_result code = vitrine_renderer_create(
        VITRINE_RENDERER_DESC(.flags = renderer_flags, .cache_folder = "fault-cache"), &renderer, error);
    code = code ? code : workload_round(chosen, renderer, 0.5, result, error);
    /* A renderer that has failed must still be safe to call. */
    if (code && renderer && chosen == WORKLOAD_TRACED)
        assert_int_equal(workload_round(chosen, renderer, 0.5, result, NULL), VITRINE_OK);
    else if (code && renderer)
        (void)workload_round(WORKLOAD_SMALL, renderer, 0.5, result, NULL);
    vitrine_renderer_destroy(renderer);
    return code;
}

static vitrine_result load_and_save(workload_pictures *result, vitrine_error *error) {
    const char *const endings[] = {"png", "jpg", getenv("VITRINE_WITHOUT_OPENEXR") ? "npy" : "exr"};
    vitrine_scene *scene = NULL;
    vitrine_scene_info info = {.struct_size = sizeof info};
    vitrine_entity root;
    vitrine_result code = workload_scene(WORKLOAD_WIDE, &scene, &root, error);
    code = code ? code : vitrine_entity_destroy(scene, root, error);
    code = code ? code : vitrine_scene_prune(scene, error);
    code = code ? code : workload_fill(WORKLOAD_WIDE, scene, &root, error);
    code = code ? code : vitrine_scene_describe(scene, &info, error);
    vitrine_scene_destroy(scene);
    memcpy(result, &info, sizeof info);
    for (uint32_t i = 0; !code && i < 3; i++) {
        char path[64];
        snprintf(path, sizeof path, "fault-%ld.%s", (long)getpid(), endings[i]);
        code = vitrine_picture_save(
            &(vitrine_picture){i < 2 ? VITRINE_CONTENT_COLOR : VITRINE_CONTENT_ID, 8, 8, 0, result}, path, error);
        assert_int_equal(unlink(path) == 0, code == VITRINE_OK);
    }
    return code;
}

/* Here the sanitizers see what otherwise only Python's tests call. */
static vitrine_result place_and_measure(workload_pictures *result, vitrine_error *error) {
    const vitrine_picture instances = {VITRINE_CONTENT_INSTANCE, WORKLOAD_SIDE, WORKLOAD_SIDE, 0, result->ids};
    const vitrine_environment_desc *sky = VITRINE_ENVIRONMENT_DESC(.width = 1, .height = 1, .nits = (float[]){1, 1, 1});
    vitrine_coverage coverage = {.struct_size = sizeof coverage};
    vitrine_scene *scene = NULL;
    vitrine_entity first, shared, own, sail;
    for (uint32_t i = 0; i < WORKLOAD_SIDE * WORKLOAD_SIDE; i++)
        result->ids[i] = 999;
    vitrine_result code = workload_scene(WORKLOAD_SMALL, &scene, &first, error);
    code = code ? code : vitrine_model_place(scene, first, 0, &shared, error);
    code = code ? code : vitrine_model_place(scene, shared, VITRINE_PLACE_OWN_MATERIALS, &own, error);
    code = code ? code : vitrine_entity_destroy(scene, first, error);
    code = code ? code : vitrine_entity_destroy(scene, shared, error);
    code = code ? code : vitrine_scene_prune(scene, error);
    code =
        code ? code : vitrine_model_play(scene, own, VITRINE_PLAY_DESC(.clip = "0", .speed = -1, .fade_s = 1), error);
    code = code ? code : vitrine_scene_find(scene, own, "sail", &sail, error);
    code = code ? code : vitrine_entity_set_morphs(scene, sail, &(float){1}, 1, error);
    code = code ? code : vitrine_scene_set(scene, "time", "0.25", error);
    code = code ? code : vitrine_scene_set(scene, "camera.distortion", "-0.3,0,0,0", error);
    code = code ? code : vitrine_scene_set_environment(scene, sky, error);
    code = code ? code : vitrine_instance_coverage(scene, own, &instances, *result->color, &coverage, error);
    vitrine_scene_destroy(scene);
    assert_true(code || coverage.pixels > 50);
    return code;
}

static const char *input;

static vitrine_result load_input(workload_pictures *result, vitrine_error *error) {
    vitrine_scene *scene = NULL;
    vitrine_scene_info info = {.struct_size = sizeof info};
    vitrine_result code = vitrine_scene_create(&scene, error);
    code = code ? code : vitrine_scene_load(scene, VITRINE_LOAD_DESC(.path = input), NULL, error);
    code = code ? code : vitrine_scene_describe(scene, &info, error);
    code = code ? code : vitrine_scene_save(scene, "fault.ini", error);
    assert_int_equal(unlink("fault.ini") == 0, code == VITRINE_OK);
    vitrine_scene_destroy(scene);
    memcpy(result, &info, sizeof info);
    return code;
}

static void fail_in_turn(job_fn job, fault_kind kind, uint32_t sampled) {
    workload_pictures expected = {0}, result;
    vitrine_error error;
    const holdings before = faults_holdings();
    faults_survey(kind);
    assert_int_equal(job(&expected, &error), VITRINE_OK);
    const uint32_t calls = faults_calls_seen(), step = workload_in_full() ? 1 : calls / sampled + 1;
    uint32_t tried = 0, reported = 0;
    for (uint32_t call = step / 2; call < calls; call += step) {
        if (step == 1 && calls > MOST_FAILED_ONE_BY_ONE && !faults_is_first_of_its_place(call))
            continue;
        tried++;
        result = (workload_pictures){0};
        faults_plan(kind, call);
        const vitrine_result code = job(&result, &error);
        faults_plan(kind, FAULT_NEVER);
        const holdings after = faults_holdings();
        if (memcmp(&before, &after, sizeof before) != 0)
            fail_msg("call %u leaks %ld blocks and %ld Vulkan objects", call, after.blocks - before.blocks,
                     after.vulkan_objects - before.vulkan_objects);
        if (code == VITRINE_OK && memcmp(&result, &expected, sizeof result) != 0)
            fail_msg("call %u spoils the result without an error", call);
        if (kind == FAULT_DEVICE_LOSS
                ? code != VITRINE_ERROR_DEVICE
                : code && code != VITRINE_ERROR_MEMORY && (kind == FAULT_ALLOCATION || code != VITRINE_ERROR_DEVICE))
            fail_msg("call %u gives result %d: %s", call, code, code ? error.message : "");
        reported += code != VITRINE_OK;
    }
    print_message("failed %u of %u calls: %u gave an error, and the rest the right result\n", tried, calls, reported);
    assert_true(2 * reported > tried);
    result = (workload_pictures){0};
    assert_int_equal(job(&result, &error), VITRINE_OK);
    assert_memory_equal(&result, &expected, sizeof result);
}

static void allocations_of_loading_and_saving(void **state) {
    (void)state;
    fail_in_turn(load_and_save, FAULT_ALLOCATION, SAMPLED_IF_QUICK);
    fail_in_turn(place_and_measure, FAULT_ALLOCATION, SAMPLED_IF_QUICK);
}

static void allocations_of_each_loader(void **state) {
    (void)state;
    static const char *const files[] = {"corpus/gltf/SimpleSkin/SimpleSkin.gltf",
                                        "corpus/gltf/AnimatedMorphCube.glb",
                                        "corpus/gltf/Box-Draco/Box.gltf",
                                        "corpus/gltf/SimpleInstancing.glb",
                                        "corpus/gltf/Fox-meshopt.glb",
                                        "corpus/obj/max2009_blob.obj",
                                        "corpus/ply/suzanne.ply",
                                        "corpus/stl/Spider_binary.stl"};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        if (strstr(files[i], "Draco") && getenv("VITRINE_WITHOUT_DRACO"))
            continue;
        input = shared_path(files[i]);
        print_message("%s: ", files[i]);
        fail_in_turn(load_input, FAULT_ALLOCATION, SAMPLED_OF_A_FILE);
    }
}

static void allocations_of_a_scene_file(void **state) {
    (void)state;
    input = "builtin:globe";
    fail_in_turn(load_input, FAULT_ALLOCATION, SAMPLED_IF_SLOW);
}

static void fail_drawing(workload kind) {
    static const char *const names[] = {"allocations", "Vulkan calls", "losses of the device"};
    chosen = kind;
    for (fault_kind fault = FAULT_ALLOCATION; fault <= FAULT_DEVICE_LOSS; fault++) {
        renderer_flags = fault == FAULT_ALLOCATION ? 0 : VITRINE_RENDERER_UNMAPPED_MEMORY;
        print_message("%s: ", names[fault]);
        fail_in_turn(draw, fault, SAMPLED_IF_SLOW);
    }
}

static void drawing_a_small_scene(void **state) {
    (void)state;
    fail_drawing(WORKLOAD_SMALL);
}

static void allocations_of_tracing_paths(void **state) {
    (void)state;
    if (getenv("VITRINE_WITHOUT_EMBREE"))
        skip();
    chosen = WORKLOAD_TRACED;
    renderer_flags = VITRINE_RENDERER_DEVICE_ON_DEMAND;
    fail_in_turn(draw, FAULT_ALLOCATION, SAMPLED_OF_A_FILE);
}

static void drawing_every_effect(void **state) {
    (void)state;
    if (!workload_in_full())
        skip();
    fail_drawing(WORKLOAD_WIDE);
}

static void drawing_the_globe(void **state) {
    (void)state;
    if (!workload_in_full())
        skip();
    fail_drawing(WORKLOAD_GLOBE);
}

/* A renderer that outlives the others keeps the driver loaded. */
static int hold_driver(void **state) {
    return (int)vitrine_renderer_create(NULL, (vitrine_renderer **)state, NULL);
}

static int release_driver(void **state) {
    vitrine_renderer_destroy(*state);
    return 0;
}

/* An argument picks tests by a pattern. */
int main(int count, char **words) {
    if (count > 1)
        cmocka_set_test_filter(words[1]);
    const struct CMUnitTest tests[] = {cmocka_unit_test(allocations_of_loading_and_saving),
                                       cmocka_unit_test(allocations_of_each_loader),
                                       cmocka_unit_test(allocations_of_a_scene_file),
                                       cmocka_unit_test(drawing_a_small_scene),
                                       cmocka_unit_test(allocations_of_tracing_paths),
                                       cmocka_unit_test(drawing_every_effect),
                                       cmocka_unit_test(drawing_the_globe)};
    return cmocka_run_group_tests(tests, hold_driver, release_driver);
}
