/* Shadow maps. Each is drawn again only when something in it has changed. */
#ifndef VTR_RENDER_SHADOWS_H
#define VTR_RENDER_SHADOWS_H
#include "render/declarations.h"
#include "render/shadows/maps.h"
#include "render/visibility/visibility.h"

typedef struct {
    vtr_image sun_atlas, lamp_atlas; /* None: they cast no shadows. */
    struct gpu_shadows maps;
    vtr_buffer uniforms;
    uint32_t kinds;        /* SHADOWS_* */
    vtr_draw_list casters; /* Those last drawn, whose memory the next map takes over. */
} vtr_frame_shadows;

/* Chooses which of the sorted lights cast shadows, sets their `shadow`, and draws their maps. */
void vtr_local_shadows_assign(vtr_frame *frame, struct gpu_light *lights, uint32_t count);
/* After the lights. */
void vtr_shadows_add(vtr_frame *frame);
/* For a pass whose shader includes shadows.glsl. */
void vtr_pass_read_shadows(vtr_pass *pass, const vtr_frame *frame, vtr_program *program);

#endif
