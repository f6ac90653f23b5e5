/* Each layer of the sorted instances is drawn in steps: all that blends, with the far side of each instance before its
 * near side; then, over a snapshot each, the far and the near sides of glass that needs one. */
#include "render/forward/forward.h"
#include "render/geometry/geometry.h"
#include "render/shading/shading.h"

VTR_SHADER(blended_frag);
VTR_SHADER(glass_frag);
VTR_SHADER(snapshot_frag);
VTR_SHADER(snapshot_halve_frag);

typedef enum { STEP_NONE, STEP_BLENDED, STEP_FAR_GLASS, STEP_NEAR_GLASS } step;
enum { COMMANDS_AT_ONCE = 256, MOST_BLUR_MIPS = 9 };

typedef struct {
    const vtr_frame *frame;
    const vtr_sorted_item *items;
    uint32_t count;
    step step;
    vtr_mesh_style style;
} drawing;

static const vtr_batch *batch_of(const drawing *d, uint32_t item) {
    const vtr_device_scene *content = d->frame->content;
    return &content->batches.items[content->instances.items[d->items[item].instance].batch];
}

static const vtr_device_material *material_of(const drawing *d, uint32_t item) {
    return &d->frame->content->materials.items[batch_of(d, item)->key.material];
}

static step step_of(const drawing *d, uint32_t item, bool is_far) {
    const vtr_device_material *material = material_of(d, item);
    const vtr_batch_key *key = &batch_of(d, item)->key;
    const bool is_glass = material->features & MATERIAL_TRANSMISSION;
    const bool is_volume = is_glass && material->features & MATERIAL_VOLUME;
    if (is_far && (key->topology != VITRINE_TRIANGLES || !(is_volume || material->instance_flags & INSTANCE_TWO_SIDED)))
        return STEP_NONE;
    const bool only_dims =
        !is_volume && !(material->features & (MATERIAL_FROSTED | MATERIAL_TINTED)) && !(key->streams & STREAM_COLORS);
    if (!is_glass || only_dims || (is_far && is_volume))
        return STEP_BLENDED;
    return is_far ? STEP_FAR_GLASS : STEP_NEAR_GLASS;
}

static void draw_faces(vtr_cmd *cmd, const drawing *d, uint32_t first, uint32_t end, bool is_far) {
    vtr_mesh_style style = d->style;
    style.draws_both_faces = true;
    style.raster.cull = is_far ? VK_CULL_MODE_FRONT_BIT : VK_CULL_MODE_BACK_BIT;
    style.program.constants[CONSTANT_FAR_FACES] = is_far && d->step == STEP_BLENDED &&
                                                  material_of(d, first)->features & MATERIAL_VOLUME &&
                                                  material_of(d, first)->features & MATERIAL_TRANSMISSION;
    const struct {
        mat4s clip_from_world;
        float scale;
    } push = {style.clip_from_world, d->items[first].scale};
    VkDrawIndexedIndirectCommand commands[COMMANDS_AT_ONCE];
    for (uint32_t i = first; i < end; i++)
        commands[i - first] = d->items[i].command;
    vtr_cmd_use_batch(cmd, d->frame, &style, batch_of(d, first));
    vtr_cmd_push(cmd, &push, sizeof push);
    vtr_cmd_draw_list(cmd, d->frame->content->pages.items[batch_of(d, first)->key.page].buffer,
                      vtr_gpu_scratch(d->frame->gpu, commands, (end - first) * sizeof *commands),
                      vtr_gpu_scratch(d->frame->gpu, &(uint32_t){end - first}, sizeof(uint32_t)));
}

/* Neighbours of one batch share a call, unless their far sides must come in between. */
static void record(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    (void)pass;
    const drawing *d = data;
    for (uint32_t first = 0, end = 0; first < d->count; first = end) {
        const bool draws_far = step_of(d, first, true) == d->step, draws_near = step_of(d, first, false) == d->step;
        const bool needs_scale = material_of(d, first)->features & MATERIAL_VOLUME;
        end = first + 1;
        while (!(draws_far && draws_near) && end < VTR_MIN(d->count, first + COMMANDS_AT_ONCE) &&
               batch_of(d, end) == batch_of(d, first) && (!needs_scale || d->items[end].scale == d->items[first].scale))
            end++;
        if (draws_far)
            draw_faces(cmd, d, first, end, true);
        if (draws_near)
            draw_faces(cmd, d, first, end, false);
    }
}

static vtr_image take_snapshot(const vtr_frame *frame, bool with_blur) {
    const uint32_t mips = with_blur ? VTR_MIN(vtr_mip_count(frame->width, frame->height), (uint32_t)MOST_BLUR_MIPS) : 1;
    const vtr_image snapshot = vtr_graph_image_with(
        frame->graph, "snapshot",
        (vtr_image_desc){.format = VTR_RADIANCE_FORMAT, .width = frame->width, .height = frame->height, .mips = mips});
    for (uint32_t mip = 0; mip < mips; mip++) {
        const vtr_image target = vtr_image_mip(snapshot, mip);
        vtr_pass *pass = vtr_graph_pass(frame->graph, "snapshot");
        vtr_pass_color(pass, target, VTR_OVERWRITE);
        vtr_pass_sample(pass, BINDING_SNAPSHOT_SOURCE, mip ? vtr_image_mip(snapshot, mip - 1) : frame->radiance,
                        mip ? VTR_BILINEAR : VTR_NEAREST);
        vtr_pass_push(pass, (float[]){(float)target.width, (float)target.height}, 2 * sizeof(float));
        vtr_pass_fullscreen(
            pass, &(vtr_program){.fragment = mip ? &vtr_shader_snapshot_halve_frag : &vtr_shader_snapshot_frag},
            VTR_DEPTH_ANY);
    }
    return snapshot;
}

static void add_step(const vtr_frame *frame, const vtr_sorted_item *items, uint32_t count, step which) {
    drawing d = {frame, items, count, which, {.clip_from_world = frame->camera.clip_from_world}};
    bool is_needed = false, is_frosted = false;
    for (uint32_t i = 0; i < count; i++) {
        const bool is_drawn = step_of(&d, i, true) == which || step_of(&d, i, false) == which;
        is_needed |= is_drawn;
        is_frosted |= is_drawn && material_of(&d, i)->features & MATERIAL_FROSTED;
    }
    if (!is_needed)
        return;
    const vtr_image snapshot = which == STEP_BLENDED ? (vtr_image){0} : take_snapshot(frame, is_frosted);
    vtr_pass *pass = vtr_graph_pass(frame->graph, which == STEP_BLENDED ? "blended" : "glass");
    vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
    d.style.raster.depth_test = VTR_DEPTH_NEARER_OR_SAME;
    if (which == STEP_BLENDED) {
        d.style.program = (vtr_program){.fragment = &vtr_shader_blended_frag, .blend = VTR_BLEND_OVER};
        vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    } else {
        /* A depth image of its own leaves the frame's to what is seen through the glass. */
        d.style.program.fragment = &vtr_shader_glass_frag;
        d.style.program.constants[CONSTANT_OPEN_BACKGROUND] =
            frame->environment.background != VTR_BACKGROUND_ENVIRONMENT;
        d.style.raster.writes_depth = true;
        vtr_pass_depth(pass, vtr_frame_image(frame, "glass depth", VK_FORMAT_D32_SFLOAT), VTR_CLEAR);
        vtr_pass_sample(pass, BINDING_SNAPSHOT, snapshot, is_frosted ? VTR_TRILINEAR : VTR_BILINEAR);
        vtr_pass_sample(pass, BINDING_OPAQUE_DEPTH, frame->depth, VTR_NEAREST);
    }
    vtr_pass_read_meshes(pass, frame, &d.style);
    vtr_pass_read_lighting(pass, frame, &d.style.program);
    vtr_pass_leave_empty(pass, BINDING_SURROUNDINGS); /* Light is traced for opaque surfaces alone. */
    vtr_pass_on_record(pass, record, &d, sizeof d);
}

void vtr_translucent_add(vtr_frame *frame) {
    if (!(frame->content->classes & (CLASS_BLENDED | CLASS_GLASS)))
        return;
    uint32_t count;
    const vtr_sorted_item *items = vtr_sort_translucent(frame, &count);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && items[end].layer == items[first].layer)
            end++;
        for (step which = STEP_BLENDED; which <= STEP_NEAR_GLASS; which++)
            add_step(frame, items + first, end - first, which);
    }
}
