/* The allocator and the render graph under seeded random use, with validation on and device memory unmapped. */
#include "graph/graph.h"
#include "render/bindings.h"
#include "support/stage.h"

VTR_SHADER(pyramid_comp);

static void print_warning(void *user, const char *message) {
    (void)user;
    fprintf(stderr, "%s\n", message);
}

static int open_device(void **state) {
    const vitrine_renderer_desc *desc =
        VITRINE_RENDERER_DESC(.flags = VITRINE_RENDERER_VALIDATE | VITRINE_RENDERER_UNMAPPED_MEMORY,
                              .on_warning = print_warning);
    return vtr_gpu_create(desc, (vtr_gpu **)state, &(vtr_status){0}) ? 0 : -1;
}

static int close_device(void **state) {
    vtr_gpu_destroy(*state);
    return 0;
}

static uint32_t below(uint64_t *seed, uint32_t limit) {
    return (uint32_t)(random_share(seed) * limit);
}

static void ranges_never_overlap_and_merge_again(void **state) {
    (void)state;
    enum { SPACE = 4096, HELD = 64 };
    uint8_t used[SPACE] = {0};
    vtr_range held[HELD] = {{0}};
    vtr_ranges ranges = {0};
    uint64_t seed = 1;
    assert_true(vtr_ranges_grow(&ranges, SPACE));
    for (uint32_t step = 0; step < 20000 + HELD; step++) {
        vtr_range *range = &held[step < 20000 ? below(&seed, HELD) : step - 20000];
        const uint64_t alignment = 1u << below(&seed, 6);
        if (range->size) {
            memset(used + range->offset, 0, range->size);
            vtr_ranges_release(&ranges, *range);
            range->size = 0;
        } else if (step < 20000 && vtr_ranges_take(&ranges, 1 + below(&seed, 200), alignment, range)) {
            assert_true(range->offset % alignment == 0 && range->offset + range->size <= SPACE);
            assert_null(memchr(used + range->offset, 1, range->size));
            memset(used + range->offset, 1, range->size);
        }
    }
    assert_true(vtr_ranges_take(&ranges, SPACE, 1, held));
    vtr_ranges_free(&ranges);
}

static void allocations_are_apart_and_blocks_come_back(void **state) {
    enum { HELD = 48 };
    vtr_gpu *gpu = *state;
    vtr_allocation held[HELD] = {{0}};
    bool for_images[HELD] = {0};
    uint64_t seed = 2;
    for (uint32_t step = 0; step < 1500; step++) {
        const uint32_t i = below(&seed, HELD);
        const VkMemoryRequirements needs = {1 + below(&seed, step % 40 ? 3 << 20 : 40 << 20), 1u << below(&seed, 17),
                                            UINT32_MAX};
        vtr_gpu_memory_release(gpu, held[i]);
        assert_true(vtr_gpu_wait(gpu));
        for_images[i] = below(&seed, 2);
        const vtr_allocation fresh = held[i] =
            vtr_gpu_allocate(gpu, needs, VTR_ON_DEVICE, for_images[i], VTR_MEMORY_TARGETS);
        assert_true(fresh.block && fresh.range.offset % needs.alignment == 0 && fresh.range.size == needs.size);
        uint64_t total = 0;
        for (uint32_t k = 0; k < HELD; k++) {
            const vtr_range other = held[k].range;
            total += other.size;
            if (k != i && held[k].block == fresh.block)
                assert_true(for_images[k] == for_images[i] && (other.offset >= fresh.range.offset + needs.size ||
                                                               fresh.range.offset >= other.offset + other.size));
        }
        assert_int_equal(vtr_gpu_memory(gpu)->used_bytes[VTR_MEMORY_TARGETS], total);
        assert_true(vtr_gpu_memory(gpu)->block_count < HELD / 3);
    }
    for (uint32_t i = 0; i < HELD; i++)
        vtr_gpu_memory_release(gpu, held[i]);
    assert_true(vtr_gpu_memory(gpu)->used_bytes[VTR_MEMORY_TARGETS] > 0); /* Not until the frame has finished. */
    assert_true(vtr_gpu_wait(gpu));
    assert_int_equal(vtr_gpu_memory(gpu)->used_bytes[VTR_MEMORY_TARGETS], 0);
    assert_true(vtr_gpu_memory(gpu)->block_count <= 2);
}

static void a_large_upload_arrives_through_staging(void **state) {
    enum { WORDS = 10 << 20 };
    vtr_gpu *gpu = *state;
    uint32_t *words = malloc(WORDS * sizeof *words);
    for (uint32_t i = 0; i < WORDS; i++)
        words[i] = i * 2654435761u;
    vtr_cmd *cmd = vtr_gpu_begin_frame(gpu);
    vtr_gpu_buffer *far = vtr_gpu_buffer_create(gpu, "far", WORDS * sizeof *words, VTR_ON_DEVICE, VTR_MEMORY_SCENE);
    vtr_gpu_buffer *near = vtr_gpu_buffer_create(gpu, "near", WORDS * sizeof *words, VTR_HOST_READS, VTR_MEMORY_SCENE);
    assert_null(far->mapped);
    vtr_gpu_upload(gpu, far, 0, words, WORDS * sizeof *words);
    assert_true(vtr_gpu_memory(gpu)->used_bytes[VTR_MEMORY_TRANSFER] < WORDS * sizeof *words / 2);
    vtr_cmd_copy(cmd, vtr_gpu_whole(far), vtr_gpu_whole(near));
    assert_true(vtr_gpu_submit(gpu) && vtr_gpu_wait(gpu));
    assert_true(memcmp(near->mapped, words, WORDS * sizeof *words) == 0);
    vtr_gpu_buffer_release(gpu, far);
    vtr_gpu_buffer_release(gpu, near);
    free(words);
}

enum { SIDE = 128, SOURCES = 4, IMAGES = 10, MIPS = 3 };

/* The pyramid's shader with a side of 1 copies. */
static void copy_mip(vtr_graph *graph, const char *name, vtr_image from, vtr_image to) {
    vtr_pass *pass = vtr_graph_pass(graph, name);
    vtr_pass_sample(pass, BINDING_PYRAMID_SOURCE, from, VTR_NEAREST);
    vtr_pass_store(pass, BINDING_PYRAMID_LEVEL, to);
    vtr_pass_push(pass, (uint32_t[]){1, 1}, 2 * sizeof(uint32_t));
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_pyramid_comp, .constants[CONSTANT_PYRAMID_SIDE] = 1},
                      1, 1, 1);
}

static vtr_gpu_image *image_of(vtr_gpu *gpu, float value) {
    vtr_gpu_image *image =
        vtr_gpu_image_create(gpu, "source",
                             (vtr_image_desc){VK_FORMAT_R32_SFLOAT, 1, 1,
                                              .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT},
                             VTR_MEMORY_TEXTURES);
    vtr_gpu_upload_mip(gpu, image, 0, &value, sizeof value);
    return image;
}

/* Hands values from mip to mip at random, and follows them on the host. Returns what `*result` must hold. */
static float declare_random_copies(vtr_graph *graph, uint64_t *seed, const vtr_image *sources, const float *values,
                                   vtr_image *result) {
    vtr_image images[IMAGES];
    float held[IMAGES][MIPS] = {{0}}, last = 0;
    for (uint32_t i = 0; i < IMAGES; i++)
        images[i] = vtr_graph_image_with(
            graph, "image", (vtr_image_desc){VK_FORMAT_R32_SFLOAT, SIDE >> below(seed, 2), SIDE, .mips = MIPS});
    for (uint32_t step = 0; step < 60; step++) {
        const uint32_t window = step * (IMAGES - 2) / 60, to = window + below(seed, 3), from = window + below(seed, 3);
        const uint32_t to_mip = below(seed, MIPS), from_mip = below(seed, MIPS), source = below(seed, SOURCES);
        const bool chained = held[from][from_mip] != 0 && (from != to || from_mip != to_mip);
        *result = vtr_image_mip(images[to], to_mip);
        copy_mip(graph, "copy", chained ? vtr_image_mip(images[from], from_mip) : sources[source], *result);
        last = held[to][to_mip] = chained ? held[from][from_mip] : values[source];
    }
    return last;
}

static void random_graphs_deliver_their_values(void **state) {
    vtr_gpu *gpu = *state;
    vtr_graph *graph = vtr_graph_create(gpu);
    vtr_gpu_buffer *host =
        vtr_gpu_buffer_create(gpu, "host", sizeof(float[SIDE][SIDE]), VTR_HOST_READS, VTR_MEMORY_TRANSFER);
    const vtr_image_desc history_desc = {VK_FORMAT_R32_SFLOAT, 1, 1,
                                         .usage = VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    uint64_t seed = 4;
    float before = 0;
    for (uint32_t frame = 0; frame < 30; frame++) {
        vtr_cmd *cmd = vtr_gpu_begin_frame(gpu);
        vtr_graph_begin(graph);
        float values[SOURCES];
        vtr_image sources[SOURCES], result, previous;
        for (uint32_t i = 0; i < SOURCES; i++) {
            vtr_gpu_image *image = image_of(gpu, values[i] = (float)(1 + frame * SOURCES + i) / 256);
            sources[i] = vtr_graph_import_image(graph, "source", image);
            vtr_gpu_image_release(gpu, image);
        }
        const float expected = declare_random_copies(graph, &seed, sources, values, &result);
        copy_mip(graph, "unwanted", result, vtr_graph_image(graph, "unread", VK_FORMAT_R32_SFLOAT, 1, 1));
        const vtr_image history = vtr_graph_history(graph, "history", history_desc, &previous);
        assert_true((previous.id != 0) == (frame > 0));
        const bool reads_history = frame % 3 == 2;
        vtr_graph_copy_image(graph, "read", reads_history ? previous : result,
                             vtr_graph_import_buffer(graph, "host", vtr_gpu_whole(host)));
        copy_mip(graph, "remember", result, history);
        assert_true(vtr_graph_run(graph, cmd) && vtr_gpu_submit(gpu) && vtr_gpu_wait(gpu));
        assert_true(*(const float *)host->mapped == (reads_history ? before : expected));
        before = expected;
        uint32_t count;
        const vitrine_named_value *times = vtr_gpu_pass_times(gpu, &count);
        assert_int_equal(count, 3);
        for (uint32_t i = 0; i < count; i++)
            assert_string_not_equal(times[i].name, "unwanted");
    }
    vtr_gpu_buffer_release(gpu, host);
    vtr_graph_destroy(graph);
    assert_true(vtr_gpu_wait(gpu));
}

static void a_chain_of_images_takes_the_memory_of_two(void **state) {
    vtr_gpu *gpu = *state;
    vtr_graph *graph = vtr_graph_create(gpu);
    vtr_cmd *cmd = vtr_gpu_begin_frame(gpu);
    vtr_graph_begin(graph);
    vtr_image image = {0};
    for (int i = 0; i < 12; i++) {
        const vtr_image next = i < 11 ? vtr_graph_image(graph, "link", VK_FORMAT_R32_SFLOAT, 1024, 1024)
                                      : vtr_graph_kept_image(graph, "end",
                                                             (vtr_image_desc){VK_FORMAT_R32_SFLOAT, 1, 1,
                                                                              .usage = VK_IMAGE_USAGE_STORAGE_BIT},
                                                             0, &(bool){0});
        copy_mip(graph, "copy", image, next);
        image = next;
    }
    assert_true(vtr_graph_run(graph, cmd) && vtr_gpu_submit(gpu) && vtr_gpu_wait(gpu));
    assert_in_range(vtr_gpu_memory(gpu)->used_bytes[VTR_MEMORY_TARGETS], 8 << 20, 10 << 20);
    vtr_text text = {0};
    vtr_graph_write_graphviz(graph, &text);
    assert_non_null(strstr(text.data, "r0 -> p1;"));
    free(text.data);

    cmd = vtr_gpu_begin_frame(gpu);
    vtr_graph_begin(graph);
    copy_mip(graph, "careless", vtr_graph_image(graph, "blank", VK_FORMAT_R32_SFLOAT, 1, 1),
             vtr_graph_kept_image(graph, "end",
                                  (vtr_image_desc){VK_FORMAT_R32_SFLOAT, 1, 1, .usage = VK_IMAGE_USAGE_STORAGE_BIT}, 0,
                                  &(bool){0}));
    assert_false(vtr_graph_run(graph, cmd));
    assert_string_equal(vtr_gpu_status(gpu)->message, "the pass 'careless' reads 'blank', which nothing has written");
    vtr_graph_destroy(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(ranges_never_overlap_and_merge_again),
                                       cmocka_unit_test(allocations_are_apart_and_blocks_come_back),
                                       cmocka_unit_test(a_large_upload_arrives_through_staging),
                                       cmocka_unit_test(random_graphs_deliver_their_values),
                                       cmocka_unit_test(a_chain_of_images_takes_the_memory_of_two)};
    return cmocka_run_group_tests(tests, open_device, close_device);
}
