/* Runs deform.comp for the poses that the device does not hold yet. */
#include "render/deform/deform.h"
#include "render/deform/deformation.h"

VTR_SHADER(deform_comp);

enum { MOST_GROUPS = 65535 };

typedef struct {
    struct gpu_deformation push;
    uint32_t streams, morphed, influence_sets;
} job;

typedef struct vtr_kept_deform {
    uint64_t seen_sync;
    VTR_ARRAY(job) jobs;
    VTR_ARRAY(vec4s) rows;
} workspace;

void vtr_kept_deform_free(workspace *w) {
    if (!w)
        return;
    free(w->jobs.items);
    free(w->rows.items);
    free(w);
}

/* Of the previous pose, only positions are needed. */
static bool add_jobs(const vtr_frame *frame, workspace *w, const vtr_device_deformer *deformer, bool previous) {
    const vtr_device_scene *content = frame->content;
    const vtr_device_entity *placed = &content->entities.items[deformer->entity];
    const uint32_t mesh = frame->scene->entities.items[deformer->entity].mesh, side = deformer->side ^ previous;
    const vtr_device_pose *pose = &deformer->poses[side];
    const uint32_t first_row = w->rows.count;
    if (!VTR_RESIZE(&w->rows, (size_t)first_row + pose->rows.count + 1))
        return false;
    memcpy(w->rows.items + first_row, pose->rows.items, pose->rows.count * sizeof(vec4s));
    for (uint32_t i = 0; i < placed->count; i++) {
        const uint32_t index = content->entity_instances.items[placed->first + i];
        const struct gpu_instance *instance = &content->instances.items[index];
        const uint32_t primitive = content->sources.items[index].primitive;
        const vtr_primitive *p = &frame->scene->meshes.items[mesh].data.primitives.items[primitive];
        const vtr_device_primitive *rest = &content->meshes.items[mesh].primitives.items[primitive];
        if (!(instance->flags & INSTANCE_DEFORMED))
            continue;
        job j = {.push = {.positions = rest->positions,
                          .surface = rest->surface,
                          .extras = rest->extras,
                          .influences = rest->influences,
                          .deltas = rest->deltas,
                          .posed_positions = previous ? instance->previous_positions : instance->positions,
                          .posed_surface = instance->surface,
                          .posed_extras = instance->extras,
                          .vertex_count = p->vertex_count,
                          .delta_width = p->morphs.width,
                          .first_joint_row = first_row,
                          .first_weight_row = first_row + pose->joint_rows},
                 .streams = previous ? 0 : rest->streams & (STREAM_NORMALS | STREAM_UV0),
                 .morphed = previous ? 0 : vtr_morphed_streams(p),
                 .influence_sets = pose->joint_rows ? p->skinning.width / 4 : 0};
        /* Another primitive of the mesh may have more targets. */
        for (uint32_t row = pose->joint_rows; row < pose->rows.count; row++)
            j.push.weight_count += pose->rows.items[row].x < (float)p->morphs.count;
        if (!VTR_APPEND(&w->jobs, j))
            return false;
    }
    return true;
}

static bool list_jobs(const vtr_frame *frame, workspace *w) {
    const vtr_device_scene *content = frame->content;
    /* After a frame of the sync before, the device holds every pose but those that this sync brought. */
    const bool follows = w->seen_sync + 1 == content->sync_count && content->posed_layout_sync != content->sync_count;
    w->seen_sync = content->sync_count;
    w->jobs.count = w->rows.count = 0;
    for (uint32_t i = 0; i < content->deformers.count; i++) {
        const vtr_device_deformer *deformer = &content->deformers.items[i];
        const bool changed = deformer->changed_sync == content->sync_count;
        if (deformer->is_drawn && (((changed || !follows) && !add_jobs(frame, w, deformer, false)) ||
                                   (changed && !follows && !add_jobs(frame, w, deformer, true))))
            return false;
    }
    return true;
}

static void record(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    (void)pass;
    const workspace *w = data;
    for (const job *j = w->jobs.items; j < w->jobs.items + w->jobs.count; j++) {
        vtr_cmd_use(cmd, &(vtr_program){.compute = &vtr_shader_deform_comp,
                                        .constants = {[CONSTANT_DEFORM_STREAMS] = j->streams,
                                                      [CONSTANT_DEFORM_MORPHED] = j->morphed,
                                                      [CONSTANT_DEFORM_INFLUENCES] = j->influence_sets}});
        for (struct gpu_deformation push = j->push; push.first_vertex < push.vertex_count;
             push.first_vertex += MOST_GROUPS * DEFORM_GROUP_SIZE) {
            const uint32_t groups = vtr_divide_up(push.vertex_count - push.first_vertex, DEFORM_GROUP_SIZE);
            vtr_cmd_push(cmd, &push, sizeof push);
            vtr_cmd_dispatch(cmd, VTR_MIN(groups, (uint32_t)MOST_GROUPS), 1, 1);
        }
    }
}

void vtr_deform_add(vtr_frame *frame) {
    if (!frame->content->posed_buffer)
        return;
    frame->deform.vertices =
        vtr_graph_import_buffer(frame->graph, "posed vertices", vtr_gpu_whole(frame->content->posed_buffer));
    if (frame->sample > 0)
        return;
    workspace *w = VTR_KEPT(frame, deform);
    if (!w || !list_jobs(frame, w)) {
        (void)vtr_frame_fail_memory(frame);
        return;
    }
    if (w->jobs.count == 0)
        return;
    vtr_pass *pass = vtr_graph_pass(frame->graph, "deform");
    vtr_pass_read(pass, BINDING_DEFORM_POSES,
                  vtr_graph_data(frame->graph, w->rows.items, w->rows.count * sizeof(vec4s)));
    vtr_pass_write(pass, VTR_UNBOUND, frame->deform.vertices);
    vtr_pass_on_record(pass, record, w, sizeof *w);
}

void vtr_pass_read_deformed(vtr_pass *pass, const vtr_frame *frame) {
    if (frame->deform.vertices.id)
        vtr_pass_read(pass, VTR_UNBOUND, frame->deform.vertices);
}
