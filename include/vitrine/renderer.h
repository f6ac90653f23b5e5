/* Devices, renderers and frames. */
#ifndef VITRINE_RENDERER_H
#define VITRINE_RENDERER_H
#include <vitrine/core.h>
#include <vitrine/picture.h>

/* Valid only during the call that passes it. */
typedef struct vitrine_device_info {
    uint32_t struct_size;
    uint32_t index;
    uint32_t chosen; /* Not 0: the one that a renderer takes by default. */
    uint32_t reserved;
    const char *name;
    const char *kind; /* "discrete", "integrated", "virtual", "cpu" or "other". */
    const char *driver;
    const char *unusable; /* Why not, or NULL if it is usable. */
} vitrine_device_info;

/* Calls `each` for every Vulkan device. */
VITRINE_API vitrine_result vitrine_list_devices(void (*each)(void *user, const vitrine_device_info *device), void *user,
                                                vitrine_error *error);

typedef enum vitrine_renderer_flag {
    VITRINE_RENDERER_VALIDATE = 1, /* Khronos validation with synchronisation checks; a complaint fails the frame. */
    VITRINE_RENDERER_UNMAPPED_MEMORY = 2, /* Treat device memory as a discrete GPU's, which the host cannot map. */
    /* Open the device only for the first frame that is rasterised, so that tracing paths needs no Vulkan driver. It has
     * no effect with a window. */
    VITRINE_RENDERER_DEVICE_ON_DEMAND = 4
} vitrine_renderer_flag;

typedef struct vitrine_renderer_desc {
    uint32_t struct_size;
    uint32_t flags;                /* vitrine_renderer_flag */
    const char *device;            /* An index, or part of a name. NULL: the best GPU, else the CPU driver. */
    vitrine_warning_fn on_warning; /* Kept, with `user`, for the renderer's life. */
    void *user;
    const struct vitrine_window_desc *window; /* NULL: frames go only to memory. */
    const char *cache_folder; /* Where built pipelines are kept between runs, for drivers that can. NULL: nowhere. */
} vitrine_renderer_desc;
#define VITRINE_RENDERER_DESC(...) (&(vitrine_renderer_desc){.struct_size = sizeof(vitrine_renderer_desc), __VA_ARGS__})

/* `desc` may be NULL. */
VITRINE_API vitrine_result vitrine_renderer_create(const vitrine_renderer_desc *desc, vitrine_renderer **out,
                                                   vitrine_error *error);
/* Accepts NULL. Waits for the device. */
VITRINE_API void vitrine_renderer_destroy(vitrine_renderer *renderer);

typedef enum vitrine_frame_kind {
    VITRINE_FRAME_STILL = 0, /* The mean of `samples` jittered frames or paths; independent of what was drawn before. */
    VITRINE_FRAME_REALTIME = 1, /* One sample, which may lean on the frames before it. */
    /* A still, one sample a call: each gives the mean so far, and call number `samples` gives the still itself. It
     * starts again after that, at a cut, and when the size, the scene or a setting has changed. */
    VITRINE_FRAME_REFINING = 2
} vitrine_frame_kind;

typedef struct vitrine_frame_desc {
    uint32_t struct_size;
    uint32_t kind; /* vitrine_frame_kind */
    uint32_t width, height;
    /* Filled before the call returns. Each has the frame's size and its own content. */
    const vitrine_picture *pictures;
    uint32_t picture_count;
    uint32_t cut;                               /* Not 0: the view has jumped, so forget the frames before. */
    const struct vitrine_present_desc *present; /* NULL: the frame is not shown in the window. */
    /* Called now and then on the caller's thread, with the share of a still that is done. If it gives other than 0, the
     * frame ends with VITRINE_ERROR_CANCELLED, and leaves the pictures unfinished and the renderer usable. A refining
     * still goes on from there at the next call. */
    int (*on_progress)(void *user, float fraction);
    void *user;
} vitrine_frame_desc;
#define VITRINE_FRAME_DESC(...) (&(vitrine_frame_desc){.struct_size = sizeof(vitrine_frame_desc), __VA_ARGS__})

typedef enum vitrine_method {
    VITRINE_METHOD_RASTER = 0, /* On the Vulkan device. */
    VITRINE_METHOD_PATH = 1    /* By the path tracer, on the CPU. */
} vitrine_method;

/* Gives the vitrine_method by which stills of the scene are drawn, as it and the setting `renderer` now stand.
 * Real-time frames are always rasterised. */
VITRINE_API vitrine_result vitrine_scene_still_method(vitrine_scene *scene, uint32_t *method, vitrine_error *error);

/* Draws the scene as its settings say, using both objects until it returns. The renderer keeps a copy of the last
 * scene on the device and uploads only what has changed, so changing scenes costs an upload. After
 * VITRINE_ERROR_MEMORY, _DEVICE or _VALIDATION, destroy the renderer; the scene is unharmed. */
VITRINE_API vitrine_result vitrine_render(vitrine_renderer *renderer, vitrine_scene *scene,
                                          const vitrine_frame_desc *desc, vitrine_error *error);

/* The same, but it does not wait for the device, which draws while you prepare the next frame. The pictures' pixels
 * are filled during a later call on the renderer, and must stay valid until then; the scene may change at once. Two
 * frames can be pending, so a third waits for the first. A path-traced frame is finished when this returns. */
VITRINE_API vitrine_result vitrine_render_start(vitrine_renderer *renderer, vitrine_scene *scene,
                                                const vitrine_frame_desc *desc, vitrine_error *error);
/* Fills the pictures of the frames that have finished, oldest first, and waits until at most `most_pending` have not:
 * with 0 for all, and with 2 never. `pending` (may be NULL) gets how many are left. If it fails, or the renderer is
 * destroyed, those are dropped. */
VITRINE_API vitrine_result vitrine_render_collect(vitrine_renderer *renderer, uint32_t most_pending, uint32_t *pending,
                                                  vitrine_error *error);

typedef struct vitrine_named_value {
    const char *name;
    double value;
} vitrine_named_value;

/* Of the last finished frame. What it points to lives until the renderer is next used. */
typedef struct vitrine_frame_stats {
    uint32_t struct_size;
    uint32_t draw_calls; /* Recorded by the host. */
    const char *device;
    uint64_t triangles_total;
    uint64_t triangles_drawn[2]; /* By the camera in each culling phase, as counted on the device. */
    uint64_t meshlets_drawn[2];
    uint64_t uploaded_bytes; /* Of the scene, for this frame. */
    uint64_t device_memory_bytes;
    const vitrine_named_value *pass_ms;      /* From timestamp queries, in the frame's order. */
    const vitrine_named_value *memory_bytes; /* In use, by category. */
    uint32_t pass_count, memory_count;
    uint32_t lights, particles; /* Those that reach the view; those simulated. */
    uint64_t paths;             /* Traced; 0 for a frame that was rasterised. */
} vitrine_frame_stats;

/* The caller sets `stats->struct_size`. */
VITRINE_API vitrine_result vitrine_renderer_stats(vitrine_renderer *renderer, vitrine_frame_stats *stats,
                                                  vitrine_error *error);

/* Gives the last frame's render graph in Graphviz's language; the text lives until the renderer is next used. */
VITRINE_API vitrine_result vitrine_renderer_graphviz(vitrine_renderer *renderer, const char **text,
                                                     vitrine_error *error);

/* For work on the engine's own shaders: from now on they are read from NAME.spv in `folder`, where they exist. They are
 * trusted as program code is. */
VITRINE_API vitrine_result vitrine_renderer_reload_shaders(vitrine_renderer *renderer, const char *folder,
                                                           vitrine_error *error);

#endif
