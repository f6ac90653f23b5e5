/* Builds a pipeline for a program when it is first used, and keeps it. */
#include "base/file.h"
#include "base/text.h"
#include "gpu/internal.h"

enum { MAX_STAGES = 5 };

typedef struct {
    VkPipelineShaderStageCreateInfo stages[MAX_STAGES];
    uint32_t stage_count;
    VkSpecializationMapEntry entries[VTR_MAX_CONSTANTS];
    uint32_t values[VTR_MAX_CONSTANTS];
    VkSpecializationInfo constants;
    VkShaderStageFlags binding_stages[VTR_MAX_BINDINGS];
    const char *name;
} recipe;

static bool is_same_binding(const vtr_binding *a, const vtr_binding *b) {
    return a->type == b->type && a->count == b->count && a->image == b->image;
}

static bool add_module(vtr_gpu *gpu, recipe *r, vtr_pipeline *pipeline, const vtr_shader *shader,
                       VkShaderStageFlagBits stage) {

    const VkShaderModuleCreateInfo module = {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                             .codeSize = (size_t)(shader->end - shader->words) * sizeof(uint32_t),
                                             .pCode = shader->words};
    VkPipelineShaderStageCreateInfo *info = &r->stages[r->stage_count++];
    *info = (VkPipelineShaderStageCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                              .stage = stage,
                                              .pName = "main",
                                              .pSpecializationInfo = &r->constants};
    vtr_binding bindings[VTR_MAX_BINDINGS] = {0};
    if (!vtr_shader_reflect(shader, bindings, &gpu->status) ||
        !VTR_VK(gpu, vkCreateShaderModule, gpu->device, &module, NULL, &info->module))
        return false;
    for (uint32_t i = 0; i < VTR_MAX_BINDINGS; i++) {
        if (bindings[i].count == 0)
            continue;
        const vtr_binding *earlier = &pipeline->bindings[i];
        if (earlier->count > 0 && !is_same_binding(earlier, &bindings[i]))
            return vtr_fail(&gpu->status, VITRINE_ERROR_ARGUMENT, "%s and %s disagree about binding %u",
                            earlier->shader_name, shader->name, i);
        pipeline->bindings[i] = bindings[i];
        r->binding_stages[i] |= stage;
    }
    pipeline->stages |= stage;
    r->name = shader->name;
    vtr_gpu_name(gpu, VK_OBJECT_TYPE_SHADER_MODULE, info->module, shader->name);
    return true;
}

static bool add_stage(vtr_gpu *gpu, recipe *r, vtr_pipeline *pipeline, const vtr_shader *shader,
                      VkShaderStageFlagBits stage) {
    if (!shader || !gpu->shader_folder)
        return !shader || add_module(gpu, r, pipeline, shader, stage);
    vtr_text path = {0};
    vtr_bytes file = {0};
    vtr_text_add(&path, "%s/%s.spv", gpu->shader_folder, shader->name);
    vtr_shader source = *shader;
    if (!path.failed && vtr_file_read(path.data, &file, &(vtr_status){0}) && file.size > 20 &&
        vtr_starts_with(file, "\x03\x02\x23\x07")) {
        source.words = (const void *)file.data;
        source.end = source.words + file.size / sizeof(uint32_t);
    }
    const bool ok = add_module(gpu, r, pipeline, &source, stage);
    vtr_bytes_free(&file);
    free(path.data);
    return ok;
}

static bool create_layout(vtr_gpu *gpu, const recipe *r, vtr_pipeline *pipeline) {
    VkDescriptorSetLayoutBinding bindings[VTR_MAX_BINDINGS];
    VkDescriptorSetLayoutCreateInfo set = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                           .pBindings = bindings};
    for (uint32_t i = 0; i < VTR_MAX_BINDINGS; i++)
        if (pipeline->bindings[i].count > 0)
            bindings[set.bindingCount++] = (VkDescriptorSetLayoutBinding){
                i, pipeline->bindings[i].type, pipeline->bindings[i].count, r->binding_stages[i], NULL};
    const VkPipelineLayoutCreateInfo layout = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                               .setLayoutCount = 1,
                                               .pSetLayouts = &pipeline->set_layout,
                                               .pushConstantRangeCount = 1,
                                               .pPushConstantRanges =
                                                   &(VkPushConstantRange){pipeline->stages, 0, VTR_MAX_PUSH_BYTES}};
    return VTR_VK(gpu, vkCreateDescriptorSetLayout, gpu->device, &set, NULL, &pipeline->set_layout) &&
           VTR_VK(gpu, vkCreatePipelineLayout, gpu->device, &layout, NULL, &pipeline->layout);
}

static VkPipelineColorBlendAttachmentState blend_state(vtr_blend blend) {
    const VkBlendFactor source = blend == VTR_BLEND_MULTIPLY ? VK_BLEND_FACTOR_ZERO : VK_BLEND_FACTOR_ONE;
    const VkBlendFactor target = blend == VTR_BLEND_OVER  ? VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA
                                 : blend == VTR_BLEND_ADD ? VK_BLEND_FACTOR_ONE
                                                          : VK_BLEND_FACTOR_SRC_COLOR;
    return (VkPipelineColorBlendAttachmentState){.blendEnable = blend != VTR_BLEND_NONE,
                                                 .srcColorBlendFactor = source,
                                                 .dstColorBlendFactor = target,
                                                 .srcAlphaBlendFactor = source,
                                                 .dstAlphaBlendFactor = target,
                                                 .colorWriteMask = 0xf};
}

static bool create_graphics(vtr_gpu *gpu, const recipe *r, vtr_pipeline *pipeline) {
    static const VkDynamicState dynamic[] = {
        VK_DYNAMIC_STATE_VIEWPORT,         VK_DYNAMIC_STATE_SCISSOR,           VK_DYNAMIC_STATE_CULL_MODE,
        VK_DYNAMIC_STATE_FRONT_FACE,       VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE, VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE,
        VK_DYNAMIC_STATE_DEPTH_COMPARE_OP, VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE, VK_DYNAMIC_STATE_DEPTH_BIAS};
    static const VkPrimitiveTopology topologies[] = {[VITRINE_TRIANGLES] = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
                                                     [VITRINE_LINES] = VK_PRIMITIVE_TOPOLOGY_LINE_LIST,
                                                     [VITRINE_POINTS] = VK_PRIMITIVE_TOPOLOGY_POINT_LIST};
    const vtr_program *program = &pipeline->program;
    const vtr_target_formats *formats = &pipeline->formats;
    VkPipelineColorBlendAttachmentState blends[VTR_MAX_COLOR_TARGETS];
    for (uint32_t i = 0; i < formats->color_count; i++)
        blends[i] = blend_state(program->blend);
    const VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext = &(VkPipelineRenderingCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                                  .colorAttachmentCount = formats->color_count,
                                                  .pColorAttachmentFormats = formats->colors,
                                                  .depthAttachmentFormat = formats->depth},
        .stageCount = r->stage_count,
        .pStages = r->stages,
        .pVertexInputState =
            &(VkPipelineVertexInputStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO},
        .pInputAssemblyState =
            &(VkPipelineInputAssemblyStateCreateInfo){
                .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
                .topology = program->tess_control ? VK_PRIMITIVE_TOPOLOGY_PATCH_LIST : topologies[program->topology]},
        .pTessellationState =
            &(VkPipelineTessellationStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_TESSELLATION_STATE_CREATE_INFO,
                                                     .patchControlPoints = 3},
        .pViewportState =
            &(VkPipelineViewportStateCreateInfo){
                .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1, .scissorCount = 1},
        .pRasterizationState =
            &(VkPipelineRasterizationStateCreateInfo){
                .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
                .polygonMode = program->wireframe ? VK_POLYGON_MODE_LINE : VK_POLYGON_MODE_FILL,
                .lineWidth = 1},
        .pMultisampleState =
            &(VkPipelineMultisampleStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                                                    .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT},
        .pDepthStencilState = &(
            VkPipelineDepthStencilStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO},
        .pColorBlendState =
            &(VkPipelineColorBlendStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                                   .attachmentCount = formats->color_count,
                                                   .pAttachments = blends},
        .pDynamicState =
            &(VkPipelineDynamicStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
                                                .dynamicStateCount = VTR_COUNT(dynamic),
                                                .pDynamicStates = dynamic},
        .layout = pipeline->layout};
    return VTR_VK(gpu, vkCreateGraphicsPipelines, gpu->device, gpu->pipeline_cache, 1, &info, NULL, &pipeline->handle);
}

static bool create_compute(vtr_gpu *gpu, const recipe *r, vtr_pipeline *pipeline) {
    const VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO, .stage = r->stages[0], .layout = pipeline->layout};
    return VTR_VK(gpu, vkCreateComputePipelines, gpu->device, gpu->pipeline_cache, 1, &info, NULL, &pipeline->handle);
}

static bool build(vtr_gpu *gpu, vtr_pipeline *pipeline) {
    const vtr_program *program = &pipeline->program;
    recipe r = {0};
    for (uint32_t i = 0; i < VTR_MAX_CONSTANTS; i++)
        r.entries[i] = (VkSpecializationMapEntry){i, i * (uint32_t)sizeof(uint32_t), sizeof(uint32_t)};
    memcpy(r.values, program->constants, sizeof r.values);
    r.values[QUIRKS_CONSTANT_ID] = gpu->abilities.quirks;
    r.constants = (VkSpecializationInfo){VTR_MAX_CONSTANTS, r.entries, sizeof r.values, r.values};
    const bool ok =
        add_stage(gpu, &r, pipeline, program->compute, VK_SHADER_STAGE_COMPUTE_BIT) &&
        add_stage(gpu, &r, pipeline, program->vertex, VK_SHADER_STAGE_VERTEX_BIT) &&
        add_stage(gpu, &r, pipeline, program->tess_control, VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT) &&
        add_stage(gpu, &r, pipeline, program->tess_evaluation, VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT) &&
        add_stage(gpu, &r, pipeline, program->fragment, VK_SHADER_STAGE_FRAGMENT_BIT) &&
        create_layout(gpu, &r, pipeline) && (program->compute ? create_compute : create_graphics)(gpu, &r, pipeline);
    for (uint32_t i = 0; i < r.stage_count; i++)
        vkDestroyShaderModule(gpu->device, r.stages[i].module, NULL);
    vtr_gpu_name(gpu, VK_OBJECT_TYPE_PIPELINE, pipeline->handle, r.name);
    vtr_gpu_name(gpu, VK_OBJECT_TYPE_PIPELINE_LAYOUT, pipeline->layout, r.name);
    vtr_gpu_name(gpu, VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT, pipeline->set_layout, r.name);
    return ok;
}

vtr_pipeline *vtr_pipeline_get(vtr_gpu *gpu, const vtr_program *program, const vtr_target_formats *formats) {
    if (!vtr_gpu_ok(gpu))
        return NULL;
    for (uint32_t i = 0; i < gpu->pipelines.count; i++) {
        vtr_pipeline *pipeline = gpu->pipelines.items[i];
        if (memcmp(&pipeline->program, program, sizeof *program) == 0 &&
            memcmp(&pipeline->formats, formats, sizeof *formats) == 0)
            return pipeline;
    }
    vtr_pipeline *pipeline = VTR_NEW(vtr_pipeline, 1);
    if (!pipeline || !VTR_APPEND(&gpu->pipelines, pipeline)) {
        free(pipeline);
        (void)vtr_fail_memory(&gpu->status);
        return NULL;
    }
    *pipeline = (vtr_pipeline){.program = *program, .formats = *formats};
    return build(gpu, pipeline) ? pipeline : NULL;
}

void vtr_pipelines_destroy(vtr_gpu *gpu) {
    for (uint32_t i = 0; i < gpu->pipelines.count; i++) {
        vtr_pipeline *pipeline = gpu->pipelines.items[i];
        vkDestroyPipeline(gpu->device, pipeline->handle, NULL);
        vkDestroyPipelineLayout(gpu->device, pipeline->layout, NULL);
        vkDestroyDescriptorSetLayout(gpu->device, pipeline->set_layout, NULL);
        free(pipeline);
    }
    VTR_FREE(&gpu->pipelines);
}

bool vtr_gpu_reload_shaders(vtr_gpu *gpu, const char *folder, vtr_status *status) {
    char *copy = vtr_duplicate_text(folder);
    if (!copy)
        return vtr_fail_memory(status);
    vkDeviceWaitIdle(gpu->device);
    vtr_pipelines_destroy(gpu);
    free(gpu->shader_folder);
    gpu->shader_folder = copy;
    return true;
}
