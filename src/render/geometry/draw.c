/* From batches to draw calls. */
#include "render/deform/deform.h"
#include "render/geometry/geometry.h"
#include "render/visibility/visibility.h"
#include "render/weather/weather.h"

VTR_SHADER(mesh_vert);
VTR_SHADER(depth_only_vert);
VTR_SHADER(cutout_frag);

_Static_assert(FEW_INSTANCES * sizeof(struct gpu_instance) <= 16384, "Vulkan promises no larger uniform buffer");

static float anisotropy(const vtr_frame *frame) {
    const float chosen = frame->settings->anisotropy;
    return !isnan(chosen) ? chosen : vtr_gpu_can(frame->gpu)->is_cpu ? 1 : 8;
}

static bool has_few_instances(const vtr_frame *frame) {
    return vtr_gpu_can(frame->gpu)->is_cpu && frame->content->instances.count <= FEW_INSTANCES;
}

static vtr_program program_for(const vtr_frame *frame, const vtr_mesh_style *style, const vtr_batch_key *key,
                               const vtr_device_material *material) {
    vtr_program program = style->program;
    program.topology = key->topology;
    program.constants[CONSTANT_FEW_INSTANCES] = has_few_instances(frame);
    program.constants[CONSTANT_POINTS] = key->topology == VITRINE_POINTS;
    const uint32_t features = vtr_features_in_effect(material, key->streams);
    const bool is_depth_alone =
        !program.fragment && key->topology != VITRINE_POINTS &&
        !(features & ~style->unused_features & (MATERIAL_MASKED | MATERIAL_BLENDED | MATERIAL_TRANSMISSION));
    if (is_depth_alone && !vtr_weather_bends(frame, key->material)) {
        program.vertex = &vtr_shader_depth_only_vert;
        return program;
    }
    program.vertex = program.vertex ? program.vertex : &vtr_shader_mesh_vert;
    if (is_depth_alone) {
        const uint32_t streams = material->displacement_m > 0 ? STREAM_NORMALS | STREAM_UV0 | STREAM_UV1 : 0;
        program.constants[CONSTANT_STREAMS] = key->streams & streams;
        program.constants[CONSTANT_UV_SETS] = key->streams & streams & STREAM_UV1 ? material->uv_sets : 0;
        return program;
    }
    program.fragment = program.fragment ? program.fragment : &vtr_shader_cutout_frag;
    const bool has_no_normal = key->topology != VITRINE_TRIANGLES && !(key->streams & STREAM_NORMALS);
    program.constants[CONSTANT_STREAMS] = key->streams & ~(style->unused_streams | STREAM_FADING);
    program.constants[CONSTANT_TEXTURES] = material->textures & ~style->unused_textures;
    program.constants[CONSTANT_UV_SETS] = key->streams & STREAM_UV1 ? material->uv_sets & ~style->unused_textures : 0;
    program.constants[CONSTANT_MATERIAL] = (features | (has_no_normal ? MATERIAL_UNLIT : 0)) & ~style->unused_features;
    vtr_device_material_choose_samplers(material, &program);
    return program;
}

/* False for the small views in which light is traced, and for shadow maps whose bias hides the relief. */
static bool shows_relief(const vtr_mesh_style *style, const vtr_device_material *material) {
    if (style->is_coarse || style->viewport.extent.width == 0)
        return !style->is_coarse;
    const bool is_parallel = glms_vec3_eq(glms_vec3(vtr_matrix_row(&style->clip_from_world, 3)), 0);
    const float texels_per_m =
        glms_vec3_norm(glms_vec3(vtr_matrix_row(&style->clip_from_world, 0))) * (float)style->viewport.extent.width / 2;
    return !style->program.fragment && (!is_parallel || material->displacement_m * texels_per_m > 2);
}

void vtr_cmd_use_batch(vtr_cmd *cmd, const vtr_frame *frame, const vtr_mesh_style *style, const vtr_batch *batch) {
    const vtr_device_material *material = &frame->content->materials.items[batch->key.material];
    vtr_program program = program_for(frame, style, &batch->key, material);
    vtr_weather_specialise(frame, batch, shows_relief(style, material), &program);
    vtr_raster raster = style->raster;
    raster.clockwise = batch->key.mirrored;
    if (!style->draws_both_faces && !(material->instance_flags & INSTANCE_TWO_SIDED))
        raster.cull |= VK_CULL_MODE_BACK_BIT;
    vtr_cmd_use(cmd, &program);
    vtr_cmd_raster(cmd, raster);
    if (program.vertex != &vtr_shader_depth_only_vert)
        vtr_device_material_bind(frame->content, cmd, batch->key.material, anisotropy(frame));
}

vtr_buffer vtr_import_instances(const vtr_frame *frame) {
    const vtr_device_scene *content = frame->content;
    const vtr_gpu_span all = {content->instance_buffer, 0, content->instances.count * sizeof(struct gpu_instance)};
    return vtr_graph_import_buffer(frame->graph, "instances", all);
}

void vtr_pass_read_meshes(vtr_pass *pass, const vtr_frame *frame, const vtr_mesh_style *style) {
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_read(pass, BINDING_INSTANCES, frame->instances);
    vtr_pass_read(pass, BINDING_FEW_INSTANCES, has_few_instances(frame) ? frame->instances : (vtr_buffer){0});
    vtr_pass_read_deformed(pass, frame);
    vtr_pass_read_weather(pass, frame);
    vtr_pass_push(pass, &style->clip_from_world, sizeof style->clip_from_world);
}

typedef struct {
    const vtr_frame *frame;
    vtr_mesh_style style;
    vtr_draw_list list;
} drawing;

void vtr_cmd_draw_meshes(vtr_cmd *cmd, const vtr_pass *pass, const vtr_frame *frame, const vtr_mesh_style *style,
                         const vtr_draw_list *list) {
    const vtr_device_scene *content = frame->content;
    const uint64_t stride = sizeof(VkDrawIndexedIndirectCommand);
    if (style->viewport.extent.width > 0)
        vtr_cmd_viewport(cmd, style->viewport);
    for (uint32_t i = 0; i < content->batches.count; i++) {
        const vtr_batch *batch = &content->batches.items[i];
        const vtr_device_material *material = &content->materials.items[batch->key.material];
        if (!(material->instance_flags & list->classes) ||
            (!style->program.fragment && material->features & ~style->unused_features & MATERIAL_NO_SHADOW))
            continue;
        vtr_cmd_use_batch(cmd, frame, style, batch);
        vtr_cmd_draw_list(
            cmd, content->pages.items[batch->key.page].buffer,
            vtr_pass_span(
                pass, vtr_buffer_part(list->commands, batch->first_command * stride, batch->command_capacity * stride)),
            vtr_pass_span(pass, vtr_buffer_part(list->counts, (CULL_COUNTS_BEFORE_BATCHES + i) * sizeof(uint32_t),
                                                sizeof(uint32_t))));
    }
}

static void record(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const drawing *d = data;
    vtr_cmd_draw_meshes(cmd, pass, d->frame, &d->style, &d->list);
}

void vtr_pass_draw_meshes(vtr_pass *pass, const vtr_frame *frame, const vtr_mesh_style *style,
                          const vtr_draw_list *list) {
    vtr_pass_read_meshes(pass, frame, style);
    vtr_pass_indirect(pass, list->commands);
    vtr_pass_indirect(pass, list->counts);
    vtr_pass_on_record(pass, record, &(drawing){frame, *style, *list}, sizeof(drawing));
}
