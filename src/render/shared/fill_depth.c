#include "render/shared/fill_depth.h"

VTR_SHADER(fullscreen_vert);

typedef struct {
    const vtr_shader *fragment;
    VkRect2D area;
} filling;

static void record(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    (void)pass;
    const filling *f = data;
    vtr_cmd_use(cmd, &(vtr_program){.vertex = &vtr_shader_fullscreen_vert, .fragment = f->fragment});
    vtr_cmd_viewport(cmd, f->area);
    vtr_cmd_raster(cmd, (vtr_raster){.writes_depth = true});
    vtr_cmd_draw(cmd, 3, 1);
}

void vtr_pass_fill_depth(vtr_pass *pass, const vtr_shader *fragment, VkRect2D area) {
    vtr_pass_on_record(pass, record, &(filling){fragment, area}, sizeof(filling));
}
