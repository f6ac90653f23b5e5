/* What the files of the render graph share. */
#ifndef VTR_GRAPH_INTERNAL_H
#define VTR_GRAPH_INTERNAL_H
#include "base/arena.h"
#include "graph/graph.h"

enum { VTR_MAX_HEAPS = 4, VTR_IDLE_FRAMES_KEPT = 4 };

typedef enum { VTR_TRANSIENT, VTR_ZEROED, VTR_KEPT, VTR_IMPORTED } vtr_lifetime;

/* What has happened to a buffer or a mip since it was last written. */
typedef struct {
    vtr_access write;              /* Its layout is the present one. */
    VkPipelineStageFlags2 readers; /* Stages that the write has been made visible to, */
    VkAccessFlags2 reads;          /* and for what. */
} vtr_hazards;

typedef struct {
    const char *name;
    vtr_lifetime lifetime;
    bool is_image;
    vtr_image_desc desc;
    vtr_gpu_image *image;
    VkImageLayout final_layout; /* Of an imported image. */
    vtr_gpu_span span;
    uint32_t kept; /* An index into the graph's kept resources. */

    uint32_t wanted_mips;           /* While dropping passes: those that a later pass reads. */
    uint32_t first_pass, last_pass; /* Among the passes that run; `first_pass` is VTR_NONE if none uses it. */
    VkMemoryRequirements needs;
    uint32_t heap;
    uint64_t heap_offset;
    vtr_hazards hazards[VTR_MAX_MIPS];
} vtr_resource;

typedef enum {
    VTR_USE_SAMPLED,
    VTR_USE_STORAGE,
    VTR_USE_COLOR,
    VTR_USE_DEPTH,
    VTR_USE_READ,
    VTR_USE_WRITE,
    VTR_USE_INDIRECT,
    VTR_USE_COPY_FROM,
    VTR_USE_COPY_TO
} vtr_use_kind;

typedef struct vtr_use {
    struct vtr_use *next;
    vtr_use_kind kind;
    uint32_t resource, binding;
    uint32_t first_mip, mip_count;
    uint64_t offset, size;
    vtr_filter filter;
    vtr_load load;
} vtr_use;

struct vtr_pass {
    vtr_graph *graph;
    const char *name;
    vtr_use *first_use, *last_use;
    uint64_t bound, left_empty; /* A bit for each binding that was declared: with something, and with none. */
    bool has_targets, runs, ends_submission;
    const void *push;
    size_t push_size;
    vtr_record_fn record;
    const void *data;
};

typedef struct {
    const char *name;
    bool is_history, is_written;
    vtr_image_desc desc;
    uint64_t version, asked_frame, written_frame;
    vtr_gpu_image *image;
    vtr_gpu_buffer *buffer;
    VkImageLayout layouts[VTR_MAX_MIPS];
} vtr_kept;

typedef struct {
    vtr_gpu_image *image;
    VkMemoryRequirements needs;
    uint32_t heap;
    uint64_t offset, used_frame;
} vtr_placed_image;

typedef struct {
    uint32_t memory_types; /* 0: not in use. */
    vtr_allocation memory;
    uint64_t needed_frame; /* When more than half of it was last needed. */
} vtr_heap;

struct vtr_graph {
    vtr_gpu *gpu;
    uint64_t frame;
    vtr_arena arena;
    VTR_ARRAY(vtr_resource) resources; /* A handle's id is its index plus one. */
    VTR_ARRAY(vtr_pass *) passes;
    vtr_pass lost_pass; /* Handed out when memory has run out. */

    VTR_ARRAY(vtr_kept) kept;
    VTR_ARRAY(vtr_placed_image) placed;
    vtr_heap heaps[VTR_MAX_HEAPS];
    vtr_gpu_buffer *buffers; /* Holds every transient buffer, the zeroed ones first. */
    uint64_t zeroed_bytes;
};

static inline bool vtr_use_writes(const vtr_use *use) {
    return use->kind == VTR_USE_STORAGE || use->kind == VTR_USE_COLOR || use->kind == VTR_USE_WRITE ||
           use->kind == VTR_USE_COPY_TO || (use->kind == VTR_USE_DEPTH && use->load != VTR_READ_ONLY);
}

static inline uint32_t vtr_use_mips(const vtr_use *use) {
    return ((1u << use->mip_count) - 1) << use->first_mip;
}

/* Each returns nothing, and sets the device's error, when memory has run out. */
void *vtr_graph_remember(vtr_graph *graph, const void *data, size_t size);
vtr_image vtr_graph_add_image(vtr_graph *graph, const vtr_resource *resource);
vtr_buffer vtr_graph_add_buffer(vtr_graph *graph, const vtr_resource *resource);
void vtr_pass_use_image(vtr_pass *pass, vtr_image image, vtr_use use);
void vtr_pass_use_buffer(vtr_pass *pass, vtr_buffer buffer, vtr_use_kind kind, uint32_t binding);

/* The steps of vtr_graph_run. */
void vtr_graph_drop_unused_passes(vtr_graph *graph);
void vtr_graph_find_lifetimes(vtr_graph *graph);
void vtr_graph_place_transients(vtr_graph *graph);
void vtr_graph_record(vtr_graph *graph, vtr_cmd *cmd);
void vtr_graph_update_kept(vtr_graph *graph);

void vtr_graph_release_transients(vtr_graph *graph);
void vtr_graph_release_kept(vtr_graph *graph);

#endif
