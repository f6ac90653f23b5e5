/* What the device layer and the graph refuse: broken bindings and lesser devices. Also who has which quirk. */
#include "gpu/internal.h"
#include "graph/graph.h"
#include "render/bindings.h"
#include "support/stage.h"

VTR_SHADER(pyramid_comp);

/* May be NULL. It changes the limits that the engine is told. */
static void (*change_limits)(VkPhysicalDeviceLimits *limits);

/* The engine is linked into this program, so it calls this and not the loader's. */
void vkGetPhysicalDeviceProperties(VkPhysicalDevice physicalDevice, VkPhysicalDeviceProperties *pProperties) {
    VkPhysicalDeviceProperties2 real = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2};
    vkGetPhysicalDeviceProperties2(physicalDevice, &real);
    *pProperties = real.properties;
    if (change_limits)
        change_limits(&pProperties->limits);
}

static uint32_t quirks_given_to_shader;

VkResult vkCreateComputePipelines(VkDevice device, VkPipelineCache pipelineCache, uint32_t createInfoCount,
                                  const VkComputePipelineCreateInfo *pCreateInfos,
                                  const VkAllocationCallbacks *pAllocator, VkPipeline *pPipelines) {
    const VkSpecializationInfo *constants = pCreateInfos->stage.pSpecializationInfo;
    for (uint32_t i = 0; i < constants->mapEntryCount; i++)
        if (constants->pMapEntries[i].constantID == QUIRKS_CONSTANT_ID)
            memcpy(&quirks_given_to_shader, (const char *)constants->pData + constants->pMapEntries[i].offset,
                   sizeof quirks_given_to_shader);
    const PFN_vkCreateComputePipelines real =
        (PFN_vkCreateComputePipelines)vkGetDeviceProcAddr(device, "vkCreateComputePipelines");
    return real(device, pipelineCache, createInfoCount, pCreateInfos, pAllocator, pPipelines);
}

static void have_just_enough(VkPhysicalDeviceLimits *limits) {
    limits->maxPerStageDescriptorSamplers = 16;
    limits->maxPerStageDescriptorSampledImages = 32;
    limits->maxPerStageDescriptorStorageImages = 4;
    limits->maxPerStageDescriptorUniformBuffers = 12;
    limits->maxPerStageDescriptorStorageBuffers = 8;
}

static void lack_an_image(VkPhysicalDeviceLimits *limits) {
    limits->maxPerStageDescriptorSampledImages = 31;
}

static void lack_a_buffer(VkPhysicalDeviceLimits *limits) {
    limits->maxPerStageDescriptorStorageBuffers = 7;
}

static vtr_status open_with(void (*change)(VkPhysicalDeviceLimits *), char name[VK_MAX_PHYSICAL_DEVICE_NAME_SIZE]) {
    vtr_status status = {0};
    vtr_gpu *gpu;
    change_limits = change;
    if (vtr_gpu_create(VITRINE_RENDERER_DESC(.device = "0"), &gpu, &status)) {
        memcpy(name, vtr_gpu_can(gpu)->name, VK_MAX_PHYSICAL_DEVICE_NAME_SIZE);
        vtr_gpu_destroy(gpu);
    }
    change_limits = NULL;
    return status;
}

static void a_lesser_device_is_refused_by_name(void **state) {
    (void)state;
    char name[VK_MAX_PHYSICAL_DEVICE_NAME_SIZE] = "";
    assert_int_equal(open_with(have_just_enough, name).code, VITRINE_OK);
    vtr_status status = open_with(lack_an_image, name);
    assert_int_equal(status.code, VITRINE_ERROR_DEVICE);
    assert_non_null(strstr(status.message, name));
    assert_non_null(strstr(status.message, "fewer than 32 sampled images (maxPerStageDescriptorSampledImages)"));
    status = open_with(lack_a_buffer, name);
    assert_non_null(strstr(status.message, "fewer than 8 storage buffers (maxPerStageDescriptorStorageBuffers)"));
}

static void a_shader_may_have_sixteen_samplers(void **state) {
    (void)state;
    vtr_binding bindings[VTR_MAX_BINDINGS] = {{.type = VK_DESCRIPTOR_TYPE_SAMPLER, .count = 15},
                                              [15] = {.type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, .count = 1}};
    vtr_status status = {0};
    assert_true(vtr_limits_admit("greedy.frag", bindings, &status));
    bindings[16] = bindings[15];
    assert_false(vtr_limits_admit("greedy.frag", bindings, &status));
    assert_string_equal(status.message, "greedy.frag declares 17 samplers, and a shader may have 16");
}

typedef void (*declare_fn)(vtr_pass *pass, vtr_image level, vtr_buffer buffer);

/* Runs one pass that writes a pyramid's level, and returns the device's status. */
static vtr_status run_pass(const vtr_shader *shader, declare_fn declare) {
    vtr_gpu *gpu;
    assert_true(vtr_gpu_create(VITRINE_RENDERER_DESC(.flags = VITRINE_RENDERER_VALIDATE), &gpu, &(vtr_status){0}));
    vtr_graph *graph = vtr_graph_create(gpu);
    vtr_cmd *cmd = vtr_gpu_begin_frame(gpu);
    vtr_graph_begin(graph);
    const vtr_image_desc desc = {VK_FORMAT_R32_SFLOAT, 1, 1, .usage = VK_IMAGE_USAGE_STORAGE_BIT};
    const vtr_image level = vtr_graph_kept_image(graph, "level", desc, 0, &(bool){0});
    vtr_pass *pass = vtr_graph_pass(graph, "reduce");
    declare(pass, level, vtr_graph_data(graph, &(float){0}, sizeof(float)));
    vtr_pass_push(pass, (uint32_t[]){1, 1}, sizeof(uint32_t[2]));
    vtr_pass_dispatch(pass, &(vtr_program){.compute = shader, .constants[CONSTANT_PYRAMID_SIDE] = 1}, 1, 1, 1);
    if (vtr_graph_run(graph, cmd) && vtr_gpu_submit(gpu))
        vtr_gpu_wait(gpu);
    const vtr_status status = *vtr_gpu_status(gpu);
    vtr_graph_destroy(graph);
    vtr_gpu_destroy(gpu);
    return status;
}

static void forget_the_source(vtr_pass *pass, vtr_image level, vtr_buffer buffer) {
    (void)buffer;
    vtr_pass_store(pass, BINDING_PYRAMID_LEVEL, level);
}

static void leave_the_source_empty(vtr_pass *pass, vtr_image level, vtr_buffer buffer) {
    forget_the_source(pass, level, buffer);
    vtr_pass_leave_empty(pass, BINDING_PYRAMID_SOURCE);
}

static void give_a_buffer_as_the_source(vtr_pass *pass, vtr_image level, vtr_buffer buffer) {
    forget_the_source(pass, level, buffer);
    vtr_pass_read(pass, BINDING_PYRAMID_SOURCE, buffer);
}

static void say_all_twice(vtr_pass *pass, vtr_image level, vtr_buffer buffer) {
    leave_the_source_empty(pass, level, buffer);
    leave_the_source_empty(pass, level, buffer);
}

static void put_a_buffer_over_the_level(vtr_pass *pass, vtr_image level, vtr_buffer buffer) {
    leave_the_source_empty(pass, level, buffer);
    vtr_pass_read(pass, BINDING_PYRAMID_LEVEL, buffer);
}

static void expect_message(const vtr_shader *shader, declare_fn declare, const char *message) {
    const vtr_status status = run_pass(shader, declare);
    assert_string_equal(status.message, message);
}

static void a_missing_binding_fails_the_frame(void **state) {
    (void)state;
    const char *missing = "the pass 'reduce' binds no sampled image at 0, which pyramid.comp uses";
    expect_message(&vtr_shader_pyramid_comp, leave_the_source_empty, "");
    expect_message(&vtr_shader_pyramid_comp, forget_the_source, missing);
    expect_message(&vtr_shader_pyramid_comp, give_a_buffer_as_the_source, missing);
}

static void a_pass_cannot_give_a_binding_two_meanings(void **state) {
    (void)state;
    expect_message(&vtr_shader_pyramid_comp, say_all_twice, "");
    expect_message(&vtr_shader_pyramid_comp, put_a_buffer_over_the_level, "the pass 'reduce' binds two things at 1");
}

static void nor_can_a_shader(void **state) {
    (void)state;
    enum { HEADER_WORDS = 5, OP_DECORATE = 71, DECORATION_BINDING = 33 };
    const size_t count = (size_t)(vtr_shader_pyramid_comp.end - vtr_shader_pyramid_comp.words);
    uint32_t *words = malloc(count * sizeof *words);
    memcpy(words, vtr_shader_pyramid_comp.words, count * sizeof *words);
    for (uint32_t *op = words + HEADER_WORDS; op < words + count; op += *op >> 16)
        if ((*op & 0xffff) == OP_DECORATE && op[2] == DECORATION_BINDING)
            op[3] = 0;
    expect_message(&(vtr_shader){"clash.comp", words, words + count}, leave_the_source_empty,
                   "clash.comp declares binding 0 twice");
    free(words);
}

static void quirks_follow_the_driver(void **state) {
    (void)state;
    assert_int_equal(vtr_quirks_of(VK_DRIVER_ID_MESA_LLVMPIPE, "Mesa 22.3.6 (LLVM 15.0.6)"),
                     QUIRK_RECOMPILES_FOR_UNIFORMS | QUIRK_KEEPS_COUNT_BUFFER);
    assert_int_equal(vtr_quirks_of(VK_DRIVER_ID_GOOGLE_SWIFTSHADER, ""),
                     QUIRK_ONLY_DRAWS_JOIN_CUBES | QUIRK_LOOPS_NEED_TWO_EXITS);
    assert_int_equal(vtr_quirks_of(VK_DRIVER_ID_MESA_RADV, "Mesa 22.3.6"), 0);
    assert_int_equal(vtr_quirks_of(VK_DRIVER_ID_NVIDIA_PROPRIETARY, "550.54"), 0);
    assert_int_equal(vtr_quirks_of(VK_DRIVER_ID_MOLTENVK, "1.3.0"), 0);
}

static void shaders_are_told_the_quirks(void **state) {
    (void)state;
    vtr_gpu *gpu;
    assert_true(vtr_gpu_create(VITRINE_RENDERER_DESC(.flags = 0), &gpu, &(vtr_status){0}));
    gpu->abilities.quirks = QUIRK_LOOPS_NEED_TWO_EXITS;
    assert_non_null(
        vtr_pipeline_get(gpu, &(vtr_program){.compute = &vtr_shader_pyramid_comp}, &(vtr_target_formats){0}));
    assert_int_equal(quirks_given_to_shader, QUIRK_LOOPS_NEED_TWO_EXITS);
    vtr_gpu_destroy(gpu);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_lesser_device_is_refused_by_name),
                                       cmocka_unit_test(a_shader_may_have_sixteen_samplers),
                                       cmocka_unit_test(a_missing_binding_fails_the_frame),
                                       cmocka_unit_test(a_pass_cannot_give_a_binding_two_meanings),
                                       cmocka_unit_test(nor_can_a_shader),
                                       cmocka_unit_test(quirks_follow_the_driver),
                                       cmocka_unit_test(shaders_are_told_the_quirks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
