/* The render graph. Each frame, passes declare what they read and write, and run in the order declared. The graph drops
 * those whose results nobody uses, lets images whose lives do not overlap share memory, and derives every barrier.
 *
 * Declaring is also binding. A pass declares each binding that its shaders use, and gives none two meanings. Nothing
 * here needs checking: a failure is kept as the device's error, and vtr_graph_run reports it. Names must be literals.
 */
#ifndef VTR_GRAPH_GRAPH_H
#define VTR_GRAPH_GRAPH_H
#include "base/text.h"
#include "gpu/commands.h"

typedef struct vtr_graph vtr_graph;
typedef struct vtr_pass vtr_pass;

/* Handles last one frame. Zeroed is "none", which a pass may read: the shader then gets a placeholder. */
typedef struct {
    uint32_t id;
    uint32_t first_mip, mip_count;
    uint32_t width, height; /* Of the first mip. */
} vtr_image;

typedef struct {
    uint32_t id;
    uint64_t offset, size;
} vtr_buffer;

vtr_graph *vtr_graph_create(vtr_gpu *gpu); /* NULL when memory has run out. */
void vtr_graph_destroy(vtr_graph *graph);
void vtr_graph_begin(vtr_graph *graph);
bool vtr_graph_run(vtr_graph *graph, vtr_cmd *cmd);
/* What has been declared so far runs before more is recorded. For long work, which a GPU's watchdog would end. */
void vtr_graph_end_submission(vtr_graph *graph);
/* Of the graph that last ran; dropped passes are dashed. */
void vtr_graph_write_graphviz(const vtr_graph *graph, vtr_text *text);

/* Resources for this frame alone. Usage is derived. */
vtr_image vtr_graph_image(vtr_graph *graph, const char *name, VkFormat format, uint32_t width, uint32_t height);
vtr_image vtr_graph_image_with(vtr_graph *graph, const char *name, vtr_image_desc desc);
vtr_buffer vtr_graph_buffer(vtr_graph *graph, const char *name, uint64_t size);
vtr_buffer vtr_graph_zeroed_buffer(vtr_graph *graph, const char *name, uint64_t size);
/* A copy of host data, for uniforms and other things that are read little. */
vtr_buffer vtr_graph_data(vtr_graph *graph, const void *data, size_t size);

/* Resources kept by name, for as long as some frame keeps asking. `*is_valid` says that an earlier frame wrote it with
 * this same description and `version`: a hash of whatever its content depends on. If not, it must be written now.
 * `desc.usage` names its uses besides sampling. */
vtr_image vtr_graph_kept_image(vtr_graph *graph, const char *name, vtr_image_desc desc, uint64_t version,
                               bool *is_valid);
vtr_buffer vtr_graph_kept_buffer(vtr_graph *graph, const char *name, uint64_t size, uint64_t version, bool *is_valid);
/* An image to write for the next frame. `previous` is that same image if the frame before wrote it, or else none. A
 * pass that needs both writes a transient and copies it here: that shares memory, as a second history could not. */
vtr_image vtr_graph_history(vtr_graph *graph, const char *name, vtr_image_desc desc, vtr_image *previous);
void vtr_graph_forget_history(vtr_graph *graph);

/* Another owner's. An image is, and is left, in the read-only layout. */
vtr_image vtr_graph_import_image(vtr_graph *graph, const char *name, vtr_gpu_image *image);
/* One whose content does not matter, since a pass overwrites it. It is left in `layout`. */
vtr_image vtr_graph_import_target(vtr_graph *graph, const char *name, vtr_gpu_image *image, VkImageLayout layout);
vtr_buffer vtr_graph_import_buffer(vtr_graph *graph, const char *name, vtr_gpu_span span);

static inline vtr_image vtr_image_mips(vtr_image image, uint32_t first, uint32_t count) {
    return (vtr_image){image.id, image.first_mip + first, count, vtr_mip_side(image.width, first),
                       vtr_mip_side(image.height, first)};
}

static inline vtr_image vtr_image_mip(vtr_image image, uint32_t mip) {
    return vtr_image_mips(image, mip, 1);
}

static inline vtr_buffer vtr_buffer_part(vtr_buffer buffer, uint64_t offset, uint64_t size) {
    return (vtr_buffer){buffer.id, buffer.offset + offset, size};
}

/* All but the last clamp at the edges. */
typedef enum { VTR_NEAREST, VTR_BILINEAR, VTR_TRILINEAR, VTR_SHADOW_COMPARE, VTR_PANORAMA, VTR_TILED } vtr_filter;
typedef enum { VTR_OVERWRITE, VTR_CLEAR, VTR_PRESERVE, VTR_READ_ONLY } vtr_load;

/* For a buffer that shaders reach through its address, or a resource that only orders passes. */
#define VTR_UNBOUND VTR_NONE

/* Passes with the same name are timed together. */
vtr_pass *vtr_graph_pass(vtr_graph *graph, const char *name);
void vtr_pass_sample(vtr_pass *pass, uint32_t binding, vtr_image image, vtr_filter filter);
void vtr_pass_store(vtr_pass *pass, uint32_t binding, vtr_image image);   /* A storage image, which it may also read. */
void vtr_pass_read(vtr_pass *pass, uint32_t binding, vtr_buffer buffer);  /* Uniform or storage. */
void vtr_pass_write(vtr_pass *pass, uint32_t binding, vtr_buffer buffer); /* It may also read it. */
void vtr_pass_leave_empty(vtr_pass *pass, uint32_t binding);              /* The same as reading "none". */
void vtr_pass_indirect(vtr_pass *pass, vtr_buffer buffer);
void vtr_pass_color(vtr_pass *pass, vtr_image image, vtr_load load); /* Clearing is to 0. */
void vtr_pass_depth(vtr_pass *pass, vtr_image image, vtr_load load);
void vtr_pass_push(vtr_pass *pass, const void *data, size_t size);

/* What a pass does: one of these. A full-screen triangle lies at depth 0, as far away as can be. */
void vtr_pass_fullscreen(vtr_pass *pass, const vtr_program *program, vtr_depth_test depth_test);
void vtr_pass_dispatch(vtr_pass *pass, const vtr_program *program, uint32_t x, uint32_t y, uint32_t z);
void vtr_pass_dispatch_indirect(vtr_pass *pass, const vtr_program *program, vtr_buffer arguments);
/* `data` is copied. By the time of the call, targets and declared bindings are bound. */
typedef void (*vtr_record_fn)(vtr_cmd *cmd, const vtr_pass *pass, const void *data);
void vtr_pass_on_record(vtr_pass *pass, vtr_record_fn record, const void *data, size_t size);
/* While recording: where a buffer is. One that the pass did not declare fails the frame. */
vtr_gpu_span vtr_pass_span(const vtr_pass *pass, vtr_buffer buffer);

/* Whole passes. What is copied into an imported buffer is visible to the host once the frame has finished. */
void vtr_graph_fill(vtr_graph *graph, const char *name, vtr_buffer buffer, uint32_t value);
void vtr_graph_copy(vtr_graph *graph, const char *name, vtr_buffer from, vtr_buffer to);
void vtr_graph_copy_image(vtr_graph *graph, const char *name, vtr_image from, vtr_buffer to);
/* Fills the first `rows` of an image of one mip. */
void vtr_graph_copy_into_image(vtr_graph *graph, const char *name, vtr_buffer from, vtr_image to, uint32_t rows);
void vtr_graph_copy_texels(vtr_graph *graph, const char *name, vtr_image from, vtr_image to); /* Alike, of one mip. */

#endif
