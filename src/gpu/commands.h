/* Programs, and recording a frame's commands. */
#ifndef VTR_GPU_COMMANDS_H
#define VTR_GPU_COMMANDS_H
#include "gpu/gpu.h"
#include "gpu/shader.h"
#include <vitrine/content.h>

enum {
    VTR_MAX_BINDINGS = 64,
    VTR_MAX_CONSTANTS = QUIRKS_CONSTANT_ID + 1,
    VTR_MAX_COLOR_TARGETS = 6,
    VTR_MAX_PUSH_BYTES = 128
};

typedef enum {
    VTR_BLEND_NONE,
    VTR_BLEND_OVER, /* Premultiplied alpha. */
    VTR_BLEND_ADD,
    VTR_BLEND_MULTIPLY
} vtr_blend;

/* Everything that makes a pipeline, but for the targets' formats. A pipeline is built when it is first used. */
typedef struct {
    const vtr_shader *compute, *vertex, *tess_control, *tess_evaluation, *fragment;
    uint32_t constants[VTR_MAX_CONSTANTS]; /* By constant_id. */
    vitrine_topology topology;
    vtr_blend blend;
    uint32_t wireframe, unused;
} vtr_program;

typedef enum {
    VTR_DEPTH_ANY,
    VTR_DEPTH_NEARER,
    VTR_DEPTH_NEARER_OR_SAME,
    VTR_DEPTH_SAME,
    VTR_DEPTH_FARTHER
} vtr_depth_test;

/* Zeroed, as each pass starts: both faces, no depth test. */
typedef struct {
    VkCullModeFlags cull;
    bool clockwise; /* Which way front faces run. */
    vtr_depth_test depth_test;
    bool writes_depth;
    float depth_slope_bias; /* Positive moves away. */
} vtr_raster;

typedef struct {
    vtr_gpu_image *image; /* NULL: none. */
    uint32_t mip;
    VkAttachmentLoadOp load;
    VkAttachmentStoreOp store; /* NONE: a depth image that is only read. */
    VkClearValue clear;
} vtr_attachment;

typedef struct {
    VkPipelineStageFlags2 stages;
    VkAccessFlags2 access;
    VkImageLayout layout;
} vtr_access;

/* Barriers gather until vtr_cmd_flush_barriers. */
void vtr_cmd_memory_barrier(vtr_cmd *cmd, vtr_access before, vtr_access after);
void vtr_cmd_image_barrier(vtr_cmd *cmd, vtr_gpu_image *image, uint32_t mip, vtr_access before, vtr_access after);
void vtr_cmd_flush_barriers(vtr_cmd *cmd);

/* Labels what lies between, and forgets all bindings. `name` must outlive the device. */
void vtr_cmd_begin_pass(vtr_cmd *cmd, const char *name);
void vtr_cmd_end_pass(vtr_cmd *cmd);
/* Charges the time since the last call to the last pass's name. A timestamp makes a CPU driver wake all its threads. */
void vtr_cmd_note_time(vtr_cmd *cmd);

void vtr_cmd_begin_rendering(vtr_cmd *cmd, const vtr_attachment *colors, uint32_t color_count,
                             const vtr_attachment *depth);
void vtr_cmd_end_rendering(vtr_cmd *cmd);
void vtr_cmd_viewport(vtr_cmd *cmd, VkRect2D area);
void vtr_cmd_scissor(vtr_cmd *cmd, VkRect2D area);
void vtr_cmd_raster(vtr_cmd *cmd, vtr_raster raster);

/* Bindings are all in set 0. One that a shader uses and nobody has bound fails the frame. A buffer or sampled image
 * that is bound to nothing, on purpose, gets a placeholder of zeroes. A NULL sampler binds a storage image. */
void vtr_cmd_use(vtr_cmd *cmd, const vtr_program *program);
void vtr_cmd_bind_image(vtr_cmd *cmd, uint32_t binding, vtr_gpu_image *image, uint32_t first_mip, uint32_t mip_count,
                        VkSampler sampler);
void vtr_cmd_bind_buffer(vtr_cmd *cmd, uint32_t binding, vtr_gpu_span span);
void vtr_cmd_bind_sampler(vtr_cmd *cmd, uint32_t binding, VkSampler sampler);
void vtr_cmd_bind_nothing(vtr_cmd *cmd, uint32_t binding);
void vtr_cmd_push(vtr_cmd *cmd, const void *data, size_t size);

void vtr_cmd_dispatch(vtr_cmd *cmd, uint32_t x, uint32_t y, uint32_t z);
void vtr_cmd_dispatch_indirect(vtr_cmd *cmd, vtr_gpu_span arguments);
void vtr_cmd_draw(vtr_cmd *cmd, uint32_t vertex_count, uint32_t instance_count);
void vtr_cmd_draw_indirect(vtr_cmd *cmd, vtr_gpu_span command);
/* Draws the VkDrawIndexedIndirectCommands that fill `commands`, or as many as the uint32_t in `count` says. Where
 * `count` is empty or the device cannot read it, those not to be drawn must be zeroed. */
void vtr_cmd_draw_list(vtr_cmd *cmd, vtr_gpu_buffer *indices, vtr_gpu_span commands, vtr_gpu_span count);
uint32_t vtr_cmd_draw_calls(const vtr_cmd *cmd);

void vtr_cmd_fill(vtr_cmd *cmd, vtr_gpu_span span, uint32_t value);
void vtr_cmd_copy(vtr_cmd *cmd, vtr_gpu_span from, vtr_gpu_span to);
void vtr_cmd_copy_image(vtr_cmd *cmd, vtr_gpu_image *from, uint32_t mip, vtr_gpu_span to);
void vtr_cmd_copy_into_image(vtr_cmd *cmd, vtr_gpu_span from, vtr_gpu_image *to, uint32_t rows); /* Of mip 0. */
void vtr_cmd_copy_texels(vtr_cmd *cmd, vtr_gpu_image *from, vtr_gpu_image *to); /* Of their first mips. */

#endif
