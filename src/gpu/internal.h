/* What the files of the device layer share. */
#ifndef VTR_GPU_INTERNAL_H
#define VTR_GPU_INTERNAL_H
#include "gpu/commands.h"
#include <stdatomic.h>

enum { VTR_MAX_TIMED_PASSES = 1023, VTR_MAX_BATCHED_BARRIERS = 64, VTR_MAX_SWAPCHAIN_IMAGES = 16 };

typedef struct {
    VkInstance handle;
    VkDebugUtilsMessengerEXT messenger;
    VkSurfaceKHR surface; /* NULL without a window. */
    vtr_warnings warnings;
    atomic_uint complaints;
    PFN_vkSetDebugUtilsObjectNameEXT name_object; /* These three are NULL without the extension. */
    PFN_vkCmdBeginDebugUtilsLabelEXT begin_label;
    PFN_vkCmdEndDebugUtilsLabelEXT end_label;
} vtr_instance;

typedef struct {
    VkPhysicalDevice handle;
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceFeatures features;
    bool indirect_count, float32_blending;
    uint32_t queue_family, timestamp_bits, quirks;
    char driver[2 * VK_MAX_DRIVER_INFO_SIZE + 1];
    const char *unusable;
} vtr_adapter;

typedef struct vtr_memory_block {
    struct vtr_memory_block *next;
    VkDeviceMemory handle;
    uint32_t type;
    vtr_memory_place place;
    bool for_images, dedicated;
    uint8_t *mapped;
    vtr_ranges ranges;
} vtr_memory_block;

typedef struct {
    vtr_gpu_buffer *buffer;
    vtr_gpu_image *image;
    vtr_allocation memory;
} vtr_garbage;

/* Host-written buffers, filled in order and reused. */
typedef struct {
    VTR_ARRAY(vtr_gpu_buffer *) chunks;
    uint32_t current;
    uint64_t used, total;
} vtr_ring;

typedef struct {
    VkCommandPool command_pool;
    VkCommandBuffer uploads, commands;
    VkFence finished;
    VkQueryPool timestamps;
    bool uploading, pending;
    uint64_t submission;
    VTR_ARRAY(VkDescriptorPool) descriptor_pools;
    uint32_t descriptor_pool, sets_taken, descriptors_taken;
    vtr_ring scratch, staging;
    VTR_ARRAY(vtr_garbage) garbage;
    const char *pass_names[VTR_MAX_TIMED_PASSES];
    uint32_t pass_count;
} vtr_frame_slot;

typedef enum {
    VTR_SAMPLED_2D,
    VTR_SAMPLED_CUBE,
    VTR_SAMPLED_SHADOW,
    VTR_SAMPLED_UINT,
    VTR_IMAGE_KIND_COUNT
} vtr_image_kind;

/* What a shader has at one number. */
typedef struct {
    VkDescriptorType type;
    uint32_t count; /* 0: nothing. An array's elements are bound at the numbers from its own on. */
    vtr_image_kind image;
    const char *shader_name;
} vtr_binding;

typedef struct {
    VkFormat colors[VTR_MAX_COLOR_TARGETS], depth;
    uint32_t color_count;
} vtr_target_formats;

typedef struct {
    vtr_program program;
    vtr_target_formats formats;
    vtr_binding bindings[VTR_MAX_BINDINGS];
    VkShaderStageFlags stages;
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkPipeline handle;
} vtr_pipeline;

typedef struct {
    vtr_sampler_desc desc;
    VkSampler handle;
} vtr_cached_sampler;

typedef struct {
    VkSwapchainKHR handle;
    vtr_window_wishes wishes;
    vtr_gpu_image images[VTR_MAX_SWAPCHAIN_IMAGES];
    VkSemaphore
        drawn[VTR_MAX_SWAPCHAIN_IMAGES]; /* One an image: only acquiring it again shows that presenting is over. */
    VkSemaphore available[VTR_FRAMES_IN_FLIGHT];
    uint32_t image_count, index;
    bool is_acquired, is_stale;
} vtr_swapchain;

struct vtr_cmd {
    vtr_gpu *gpu;
    VkCommandBuffer handle;
    vtr_target_formats formats;
    vtr_pipeline *pipeline;
    VkDescriptorImageInfo images[VTR_MAX_BINDINGS];
    VkDescriptorBufferInfo buffers[VTR_MAX_BINDINGS];
    uint64_t left_empty; /* A bit for each binding that was given nothing on purpose. */
    bool bindings_changed;
    uint8_t push[VTR_MAX_PUSH_BYTES];
    uint32_t push_size;
    const char *pass_name;
    uint32_t draw_calls;
    VkMemoryBarrier2 memory_barrier;
    VkImageMemoryBarrier2 image_barriers[VTR_MAX_BATCHED_BARRIERS];
    uint32_t image_barrier_count;
};

struct vtr_gpu {
    vtr_status status;
    vtr_instance instance;
    vtr_adapter adapter;
    vtr_gpu_abilities abilities;
    VkDevice device;
    VkQueue queue;

    VkPhysicalDeviceMemoryProperties memory_types;
    bool maps_device_memory;
    vtr_memory_block *blocks;
    vtr_memory_stats memory;

    VTR_ARRAY(vtr_cached_sampler) samplers;
    VTR_ARRAY(vtr_pipeline *) pipelines;
    vtr_gpu_image *placeholder_images[VTR_IMAGE_KIND_COUNT];
    vtr_gpu_buffer *placeholder_buffer;

    vtr_frame_slot slots[VTR_FRAMES_IN_FLIGHT];
    uint32_t slot;
    uint64_t submission_count;
    vtr_cmd cmd;
    vtr_swapchain swapchain;
    VkPipelineCache pipeline_cache; /* May be NULL. */
    char *cache_path;
    size_t cached_bytes;
    char *shader_folder; /* Owned; may be NULL. */
    vitrine_named_value pass_ms[VTR_MAX_TIMED_PASSES];
    uint32_t pass_ms_count;
};

/* True for success; otherwise says that `call` failed, and why. */
bool vtr_vk_check(vtr_status *status, VkResult result, const char *call);
#define VTR_VK(gpu, function, ...) (vtr_gpu_ok(gpu) && vtr_vk_check(&(gpu)->status, function(__VA_ARGS__), #function))

bool vtr_instance_create(vtr_instance *instance, bool validate, const vitrine_window_desc *window, vtr_status *status);
void vtr_instance_destroy(vtr_instance *instance);
/* `wanted` is an index, part of a name, or NULL for the best. */
bool vtr_adapter_choose(const vtr_instance *instance, const char *wanted, vtr_adapter *adapter, vtr_status *status);
/* Why a device with these limits will not do, or NULL. */
const char *vtr_limits_lack(const VkPhysicalDeviceLimits *limits);
uint32_t vtr_quirks_of(VkDriverId driver, const char *driver_info);
void vtr_gpu_name(vtr_gpu *gpu, VkObjectType type, const void *handle, const char *name);

void vtr_memory_free_now(vtr_gpu *gpu, vtr_allocation memory);
void vtr_memory_shut_down(vtr_gpu *gpu);
void vtr_garbage_free_now(vtr_gpu *gpu, vtr_garbage garbage);
VkImageView vtr_gpu_image_view(vtr_gpu *gpu, vtr_gpu_image *image, uint32_t first_mip, uint32_t mip_count);
VkImageSubresourceRange vtr_gpu_image_range(const vtr_gpu_image *image, uint32_t first_mip, uint32_t mip_count);

bool vtr_frames_create(vtr_gpu *gpu);
void vtr_frames_destroy(vtr_gpu *gpu);
bool vtr_gpu_begin_commands(vtr_gpu *gpu, VkCommandBuffer commands);
bool vtr_gpu_submit_commands(vtr_gpu *gpu, const VkCommandBuffer *commands, uint32_t count, bool draws_window);
void vtr_swapchain_present(vtr_gpu *gpu);
void vtr_swapchain_destroy(vtr_gpu *gpu);

vtr_gpu_span vtr_ring_take(vtr_gpu *gpu, vtr_ring *ring, uint64_t size);
/* Once the device has finished with it. Keeps the ordinary chunks, unless `keep` is false. */
void vtr_ring_reset(vtr_gpu *gpu, vtr_ring *ring, bool keep);
/* Ends this frame's batch of uploads; false if there is none. */
bool vtr_uploads_close(vtr_gpu *gpu);
/* Gives an image a layout and zeroes, with the uploads. */
void vtr_upload_zeroes(vtr_gpu *gpu, vtr_gpu_image *image);

/* Fills zeroed `bindings`. Fails for a shader that declares one twice, or too many. */
bool vtr_shader_reflect(const vtr_shader *shader, vtr_binding bindings[VTR_MAX_BINDINGS], vtr_status *status);
bool vtr_limits_admit(const char *shader_name, const vtr_binding bindings[VTR_MAX_BINDINGS], vtr_status *status);
vtr_pipeline *vtr_pipeline_get(vtr_gpu *gpu, const vtr_program *program, const vtr_target_formats *formats);
void vtr_pipelines_destroy(vtr_gpu *gpu);
/* The cache only saves time, so its failures are ignored. */
void vtr_pipeline_cache_open(vtr_gpu *gpu, const char *folder);
void vtr_pipeline_cache_close(vtr_gpu *gpu);
/* Writes and binds a descriptor set if the bindings have changed, and the push constants. False: do not draw. */
bool vtr_cmd_commit_bindings(vtr_cmd *cmd);

#endif
