/* Drawing into the caller's own window. The library links no window system: the caller makes the Vulkan surface. */
#ifndef VITRINE_WINDOW_H
#define VITRINE_WINDOW_H
#include <vitrine/renderer.h>

/* For vitrine_renderer_desc. The window must outlive the renderer. */
typedef struct vitrine_window_desc {
    uint32_t struct_size;
    uint32_t extension_count;
    const char *const *extensions; /* The instance extensions that the window system needs. */
    /* Called once, with a VkInstance. Returns a VkSurfaceKHR, which the renderer will destroy, or 0. */
    uint64_t (*create_surface)(void *user, void *instance);
    void *user;
} vitrine_window_desc;
#define VITRINE_WINDOW_DESC(...) (&(vitrine_window_desc){.struct_size = sizeof(vitrine_window_desc), __VA_ARGS__})

/* Places are the window's pixels, from its top left corner. */
typedef struct vitrine_overlay_vertex {
    float position_px[2], uv[2];
    uint8_t color[4]; /* sRGB with straight alpha; it multiplies the overlay's texture. */
} vitrine_overlay_vertex;

typedef struct vitrine_overlay_run {
    uint32_t vertex_count;
    int32_t clip_px[4]; /* Left, top, right and bottom. */
} vitrine_overlay_run;

typedef enum vitrine_present_flag {
    VITRINE_PRESENT_NO_VSYNC = 1,    /* Do not wait for the display, where the system allows that. */
    VITRINE_PRESENT_SRGB_SURFACE = 2 /* Prefer a surface format that encodes sRGB itself. The picture is the same. */
} vitrine_present_flag;

/* The frame is stretched over the window, so it may be smaller; the overlay is drawn at the window's resolution. */
typedef struct vitrine_present_desc {
    uint32_t struct_size;
    uint32_t flags;         /* vitrine_present_flag */
    uint32_t width, height; /* The window's, in pixels. With 0, as when it is minimised, nothing is shown. */
    const vitrine_overlay_vertex *overlay_vertices; /* Triangles: those of each run in turn. */
    const vitrine_overlay_run *overlay_runs;
    uint32_t overlay_vertex_count, overlay_run_count;
} vitrine_present_desc;
#define VITRINE_PRESENT_DESC(...) (&(vitrine_present_desc){.struct_size = sizeof(vitrine_present_desc), __VA_ARGS__})

/* Shows the last presented frame again, or black, without drawing the scene: for a new overlay, or an uncovered
 * window. */
VITRINE_API vitrine_result vitrine_present(vitrine_renderer *renderer, const vitrine_present_desc *desc,
                                           vitrine_error *error);

/* Replaces the overlay's texture, which at first is white. It is copied: 4 bytes a texel, in packed rows. */
VITRINE_API vitrine_result vitrine_renderer_set_overlay_texture(vitrine_renderer *renderer, uint32_t width,
                                                                uint32_t height, const uint8_t *rgba8,
                                                                vitrine_error *error);

#endif
