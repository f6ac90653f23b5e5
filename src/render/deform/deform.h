/* Skins and morph targets. */
#ifndef VTR_RENDER_DEFORM_H
#define VTR_RENDER_DEFORM_H
#include "render/frame.h"

/* Before anything is culled or drawn. */
void vtr_deform_add(vtr_frame *frame);
/* For a pass that reads vertices. */
void vtr_pass_read_deformed(vtr_pass *pass, const vtr_frame *frame);

#endif
