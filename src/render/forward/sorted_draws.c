#include "render/forward/sorted_draws.h"

enum { COMMANDS_AT_ONCE = 256 };

static const vtr_batch *batch_of(const vtr_sorted_draws *d, uint32_t item) {
    const vtr_device_scene *content = d->frame->content;
    return &content->batches.items[content->instances.items[d->items[item].instance].batch];
}

static const vtr_device_material *material_of(const vtr_sorted_draws *d, uint32_t item) {
    return &d->frame->content->materials.items[batch_of(d, item)->key.material];
}

/* 0 for a side that is not drawn. What is not glass has both its sides drawn at once, as the near one. */
static uint32_t step_of(const vtr_sorted_draws *d, uint32_t item, bool is_far) {
    const vtr_device_material *material = material_of(d, item);
    const vtr_batch_key *key = &batch_of(d, item)->key;
    if (!(material->features & MATERIAL_TRANSMISSION))
        return is_far ? 0 : VTR_STEP_DIMMING;
    const bool is_volume = material->features & MATERIAL_VOLUME;
    if (is_far && (key->topology != VITRINE_TRIANGLES || !(is_volume || material->instance_flags & INSTANCE_TWO_SIDED)))
        return 0;
    const bool only_dims =
        !is_volume && !(material->features & (MATERIAL_FROSTED | MATERIAL_TINTED)) && !(key->streams & STREAM_COLORS);
    if (only_dims || (is_far && is_volume))
        return VTR_STEP_DIMMING;
    return is_far ? VTR_STEP_FAR_GLASS : VTR_STEP_NEAR_GLASS;
}

static bool draws_side(const vtr_sorted_draws *d, uint32_t item, bool is_far) {
    return step_of(d, item, is_far) & d->steps;
}

static void draw_side(vtr_cmd *cmd, const vtr_pass *pass, const vtr_sorted_draws *d, uint32_t first, uint32_t end,
                      bool is_far) {
    if (!draws_side(d, first, is_far))
        return;
    vtr_mesh_style style = d->style;
    const uint32_t features = material_of(d, first)->features;
    if (features & MATERIAL_TRANSMISSION) {
        style.draws_both_faces = true;
        style.raster.cull = is_far ? VK_CULL_MODE_FRONT_BIT : VK_CULL_MODE_BACK_BIT;
        style.program.constants[CONSTANT_FAR_FACES] = is_far && features & ~style.unused_features & MATERIAL_VOLUME;
    }
    const struct {
        mat4s clip_from_world;
        uint64_t keys_address;
        float scale;
    } push = {style.clip_from_world, vtr_span_address(vtr_pass_span(pass, d->keys)), d->items[first].scale};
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
static void record_farthest_first(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const vtr_sorted_draws *d = data;
    for (uint32_t first = 0, end = 0; first < d->count; first = end) {
        const bool draws_both = draws_side(d, first, true) && draws_side(d, first, false);
        const bool needs_scale = material_of(d, first)->features & MATERIAL_VOLUME;
        end = first + 1;
        while (!draws_both && end < VTR_MIN(d->count, first + COMMANDS_AT_ONCE) &&
               batch_of(d, end) == batch_of(d, first) && (!needs_scale || d->items[end].scale == d->items[first].scale))
            end++;
        draw_side(cmd, pass, d, first, end, true);
        draw_side(cmd, pass, d, first, end, false);
    }
}

static void record_nearest_first(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const vtr_sorted_draws *d = data;
    for (uint32_t end = d->count; end > 0; end--) {
        draw_side(cmd, pass, d, end - 1, end, false);
        draw_side(cmd, pass, d, end - 1, end, true);
    }
}

bool vtr_sorted_draws_any(const vtr_sorted_draws *draws, uint32_t *features) {
    bool any = false;
    *features = 0;
    for (uint32_t i = 0; i < draws->count; i++) {
        if (draws_side(draws, i, true) || draws_side(draws, i, false)) {
            any = true;
            *features |= material_of(draws, i)->features;
        }
    }
    return any;
}

void vtr_pass_draw_sorted(vtr_pass *pass, const vtr_sorted_draws *draws) {
    vtr_sorted_draws own = *draws;
    own.style.clip_from_world = own.frame->camera.clip_from_world;
    vtr_pass_read_meshes(pass, own.frame, &own.style);
    vtr_pass_on_record(pass, own.nearest_first ? record_nearest_first : record_farthest_first, &own, sizeof own);
}
