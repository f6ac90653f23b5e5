/* Drawing meshes. */
#ifndef VTR_RENDER_GEOMETRY_H
#define VTR_RENDER_GEOMETRY_H
#include "render/frame.h"

/* How a pass draws batches. Without a fragment shader it draws depth alone. */
typedef struct {
    vtr_program program; /* The batch adds its constants, and the vertex shader if there is none. */
    vtr_raster raster;   /* The batch adds which faces are culled. */
    bool draws_both_faces;
    bool is_coarse; /* The target is too coarse to gain from tessellation. */
    /* What its shaders have no use for. Materials that differ only in these then share a pipeline. */
    uint32_t unused_streams, unused_textures, unused_features;
    mat4s clip_from_world;
    VkRect2D viewport; /* Empty: the whole target. */
} vtr_mesh_style;

/* The device's instances, as a buffer of this frame. */
vtr_buffer vtr_import_instances(const vtr_frame *frame);

/* Makes `pass`, whose targets the caller declares, draw a list: one call for each batch. */
void vtr_pass_draw_meshes(vtr_pass *pass, const vtr_frame *frame, const vtr_mesh_style *style,
                          const vtr_draw_list *list);

/* For a pass that records its own draws: declares what meshes need, and while recording sets up for one batch, or draws
 * a list. */
void vtr_pass_read_meshes(vtr_pass *pass, const vtr_frame *frame, const vtr_mesh_style *style);
void vtr_cmd_use_batch(vtr_cmd *cmd, const vtr_frame *frame, const vtr_mesh_style *style, const vtr_batch *batch);
void vtr_cmd_draw_meshes(vtr_cmd *cmd, const vtr_pass *pass, const vtr_frame *frame, const vtr_mesh_style *style,
                         const vtr_draw_list *list);

/* Culls and draws the opaque surfaces, giving the frame its `depth`, `gbuffer` and `motion`. */
void vtr_geometry_add(vtr_frame *frame);

#endif
