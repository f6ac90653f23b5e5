/* Order-independent transparency (OIT) with a k-buffer. One pass sorts each pixel's nearest depths with atomics. A
 * second shades, and blends each fragment into the target for its depth; the blender keeps the order of drawing, so
 * ties and overflow give the same bytes every time. Water and glass then take into the picture what lies behind them.
 */
#ifndef VTR_RENDER_KBUFFER_H
#define VTR_RENDER_KBUFFER_H
#include "render/frame.h"

/* Fills it from the frame's sorted instances, if any is blended. */
void vtr_kbuffer_fill(vtr_frame *frame);

static inline bool vtr_kbuffer_is_used(const vtr_frame *frame) {
    return frame->translucent.slot_count > 0;
}

/* These blend over the frame's radiance what no earlier call has. The first takes what is behind the surfaces of a
 * depth image. The second also takes all where that image, which may be none, has no surface. */
void vtr_kbuffer_composite_behind(const vtr_frame *frame, vtr_image depth);
void vtr_kbuffer_composite_unless_before(const vtr_frame *frame, vtr_image depth);

/* For a shader that includes kbuffer_colors.glsl: while declaring, and while recording. */
void vtr_pass_read_kbuffer(vtr_pass *pass, const vtr_frame *frame, vtr_program *program);
void vtr_cmd_push_kbuffer(vtr_cmd *cmd, const vtr_pass *pass, const vtr_frame *frame);

#endif
