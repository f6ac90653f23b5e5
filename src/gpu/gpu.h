/* The device layer, and the only caller of Vulkan.
 *
 * Errors are sticky: the first is kept in the device's status, a function that cannot make something returns NULL or an
 * empty span, and what follows does nothing. So callers check once, before they submit. */
#ifndef VTR_GPU_GPU_H
#define VTR_GPU_GPU_H
#include "base/ranges.h"
#include "base/status.h"
#include "gpu/quirks.h"
#include <vitrine/window.h>
#include <vulkan/vulkan_core.h>

enum { VTR_FRAMES_IN_FLIGHT = 2, VTR_MAX_MIPS = 15, VTR_BUFFER_ALIGNMENT = 256, VTR_MAX_WINDOW_EXTENSIONS = 16 };

typedef struct vtr_gpu vtr_gpu;

/* What the chosen device offers beyond the requirements. */
typedef struct {
    char name[VK_MAX_PHYSICAL_DEVICE_NAME_SIZE];
    VkPhysicalDeviceLimits limits;
    bool is_cpu;
    uint32_t quirks; /* QUIRK_* */
    bool indirect_count, tessellation, anisotropy, wireframe, large_points, float32_blending, timestamps, presents;
} vtr_gpu_abilities;

bool vtr_gpu_list(void (*each)(void *user, const vitrine_device_info *device), void *user, vtr_status *status);
bool vtr_gpu_create(const vitrine_renderer_desc *desc, vtr_gpu **out, vtr_status *status);
void vtr_gpu_destroy(vtr_gpu *gpu);
const vtr_gpu_abilities *vtr_gpu_can(const vtr_gpu *gpu);
vtr_status *vtr_gpu_status(vtr_gpu *gpu);

static inline bool vtr_gpu_ok(vtr_gpu *gpu) {
    return vtr_gpu_status(gpu)->code == VITRINE_OK;
}

/* Of an image that can be drawn into. */
static inline uint32_t vtr_gpu_longest_side(const vtr_gpu *gpu) {
    const VkPhysicalDeviceLimits *limits = &vtr_gpu_can(gpu)->limits;
    return VTR_MIN(limits->maxImageDimension2D, VTR_MIN(limits->maxFramebufferWidth, limits->maxFramebufferHeight));
}

static inline bool vtr_gpu_has_quirk(const vtr_gpu *gpu, uint32_t quirk) {
    return vtr_gpu_can(gpu)->quirks & quirk;
}

/* Memory */

typedef enum {
    VTR_MEMORY_GEOMETRY,
    VTR_MEMORY_TEXTURES,
    VTR_MEMORY_SCENE,
    VTR_MEMORY_TARGETS,
    VTR_MEMORY_TRANSFER,
    VTR_MEMORY_CATEGORY_COUNT
} vtr_memory_category;
typedef enum { VTR_ON_DEVICE, VTR_HOST_WRITES, VTR_HOST_READS } vtr_memory_place;

typedef struct {
    struct vtr_memory_block *block; /* NULL: nothing. */
    vtr_range range;
    vtr_memory_category category;
} vtr_allocation;

typedef struct {
    uint64_t used_bytes[VTR_MEMORY_CATEGORY_COUNT];
    uint64_t block_bytes; /* Taken from the driver. */
    uint64_t uploaded_bytes;
    uint32_t block_count;
} vtr_memory_stats;

vtr_allocation vtr_gpu_allocate(vtr_gpu *gpu, VkMemoryRequirements needs, vtr_memory_place place, bool for_images,
                                vtr_memory_category category);
const vtr_memory_stats *vtr_gpu_memory(const vtr_gpu *gpu);

/* Buffers and images */

typedef struct {
    VkBuffer handle;
    VkDeviceAddress address;
    uint64_t size;
    uint8_t *mapped; /* NULL if the host cannot see it. */
    vtr_allocation memory;
} vtr_gpu_buffer;

typedef struct {
    vtr_gpu_buffer *buffer; /* NULL: empty. */
    uint64_t offset, size;
} vtr_gpu_span;

typedef struct {
    VkFormat format;
    uint32_t width, height;
    uint32_t mips;    /* 0: 1. */
    uint32_t is_cube; /* Not a bool, so that the struct has no padding and compares as bytes. */
    VkImageUsageFlags usage;
} vtr_image_desc;

typedef struct {
    VkImageView handle;
    uint32_t first_mip, mip_count;
} vtr_gpu_view;

typedef struct {
    VkImage handle;
    vtr_image_desc desc;
    vtr_allocation memory; /* Nothing if it was placed in another's. */
    VTR_ARRAY(vtr_gpu_view) views;
} vtr_gpu_image;

vtr_gpu_buffer *vtr_gpu_buffer_create(vtr_gpu *gpu, const char *name, uint64_t size, vtr_memory_place place,
                                      vtr_memory_category category);
vtr_gpu_image *vtr_gpu_image_create(vtr_gpu *gpu, const char *name, vtr_image_desc desc, vtr_memory_category category);
/* An image in memory that the caller owns, and may share among images. */
vtr_gpu_image *vtr_gpu_image_place(vtr_gpu *gpu, const char *name, vtr_image_desc desc, const vtr_allocation *memory,
                                   uint64_t offset);
VkMemoryRequirements vtr_gpu_image_needs(vtr_gpu *gpu, vtr_image_desc desc);

/* These accept nothing, and take effect once the frames that may use the thing have finished. */
void vtr_gpu_buffer_release(vtr_gpu *gpu, vtr_gpu_buffer *buffer);
void vtr_gpu_image_release(vtr_gpu *gpu, vtr_gpu_image *image);
void vtr_gpu_memory_release(vtr_gpu *gpu, vtr_allocation memory);

static inline vtr_gpu_span vtr_gpu_whole(vtr_gpu_buffer *buffer) {
    return (vtr_gpu_span){buffer, 0, buffer ? buffer->size : 0};
}

/* 0 if it is empty. */
static inline uint64_t vtr_span_address(vtr_gpu_span span) {
    return span.buffer ? span.buffer->address + span.offset : 0;
}

static inline uint32_t vtr_mip_side(uint32_t side, uint32_t mip) {
    return VTR_MAX(side >> mip, 1u);
}

static inline uint32_t vtr_mip_count(uint32_t width, uint32_t height) {
    return 32 - (uint32_t)__builtin_clz(width | height | 1);
}

/* Zeroed: nearest, repeating, every mip. */
typedef struct {
    VkFilter magnify, minify;
    VkSamplerMipmapMode between_mips;
    VkSamplerAddressMode wrap_u, wrap_v;
    uint32_t first_mip_only;
    uint32_t compares; /* Gives 1 where the reference is at least the texel. */
    float anisotropy;
} vtr_sampler_desc;

VkSampler vtr_gpu_sampler(vtr_gpu *gpu, vtr_sampler_desc desc);

/* Frames. Between begin and submit, work is recorded through gpu/commands.h. */

typedef struct vtr_cmd vtr_cmd;

/* Waits until the oldest frame's pools are free. NULL after an error. */
vtr_cmd *vtr_gpu_begin_frame(vtr_gpu *gpu);
bool vtr_gpu_submit(vtr_gpu *gpu);
/* Between passes: runs what has been recorded and waits for it. After a failure, record nothing more. */
bool vtr_gpu_run_so_far(vtr_gpu *gpu);
/* Waits for all that was submitted. A complaint of the validation layer becomes the device's error here. */
bool vtr_gpu_wait(vtr_gpu *gpu);
/* Submissions are numbered from 1. */
uint64_t vtr_gpu_last_submission(const vtr_gpu *gpu);
/* Whether that one and all before it have finished; with `waits`, false only after an error. Not while recording. */
bool vtr_gpu_has_finished(vtr_gpu *gpu, uint64_t submission, bool waits);
uint32_t vtr_gpu_frame_slot(const vtr_gpu *gpu);

typedef struct {
    uint32_t width, height, flags; /* As in vitrine_present_desc. */
} vtr_window_wishes;

/* The window's image for this frame, which submitting presents; NULL if there is none to be had just now. */
vtr_gpu_image *vtr_gpu_acquire(vtr_gpu *gpu, vtr_window_wishes wishes);

static inline bool vtr_format_is_srgb(VkFormat format) {
    return format == VK_FORMAT_B8G8R8A8_SRGB || format == VK_FORMAT_R8G8B8A8_SRGB;
}

/* Between frames: drops every pipeline, and looks for shaders in `folder` first from now on. */
bool vtr_gpu_reload_shaders(vtr_gpu *gpu, const char *folder, vtr_status *status);

/* A copy of `data` in this frame's slice of the ring, for shaders and indirect draws to read. */
vtr_gpu_span vtr_gpu_scratch(vtr_gpu *gpu, const void *data, size_t size);

/* Uploads are batched, and happen after earlier frames and before this one's commands. No two of one frame may
 * overlap. An image's mip is left in the read-only layout. */
void vtr_gpu_upload(vtr_gpu *gpu, vtr_gpu_buffer *buffer, uint64_t offset, const void *data, size_t size);
void vtr_gpu_upload_mip(vtr_gpu *gpu, vtr_gpu_image *image, uint32_t mip, const void *texels, uint32_t texel_bytes);

/* Milliseconds for each name noted by vtr_cmd_note_time, in the last frame that is known to have finished. */
const vitrine_named_value *vtr_gpu_pass_times(const vtr_gpu *gpu, uint32_t *count);

#endif
