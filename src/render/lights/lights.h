/* The frame's lights. Point and spot lights are sorted by depth; each depth bin knows the first and last that touch it,
 * and each screen tile has a bit for each that overlaps it (Drobot, "Improved Culling for Tiled and Clustered
 * Rendering", SIGGRAPH 2017). */
#ifndef VTR_RENDER_LIGHTS_H
#define VTR_RENDER_LIGHTS_H
#include "render/declarations.h"
#include "render/lights/light.h"

typedef struct {
    struct gpu_light_grid grid;
    uint32_t sun_count;     /* The brightest; any more are among the local lights, far away. */
    uint32_t local_lights;  /* LOCAL_LIGHTS_* */
    uint32_t patch_count;   /* See patches.h. */
    float least_patch_nits; /* Even emitters this bright are those patches; 0: none is. */
    vtr_buffer uniforms, list, tiles;
    vtr_image table; /* The bins and the list, as shading reads them. */
} vtr_frame_lights;

void vtr_lights_add(vtr_frame *frame);
/* For a pass whose shader includes lights.glsl. */
void vtr_pass_read_lights(vtr_pass *pass, const vtr_frame *frame, vtr_program *program);

#endif
