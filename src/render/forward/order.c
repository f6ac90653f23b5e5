/* Glass needs an order across materials, so the host sorts its instances. Blended ones are sorted with them, for the
 * sake of pixels with more layers than the k-buffer has slots. */
#include "base/sort.h"
#include "render/forward/sorted_draws.h"
#include "render/visibility/visibility.h"

enum { CELLS = 64 }; /* Along each side of the grid on which overlaps are found. */

typedef struct vtr_kept_translucent_order {
    VTR_ARRAY(vtr_keyed) order;
    VTR_ARRAY(vtr_sorted_item) items;
} workspace;

typedef struct {
    uint64_t columns;
    uint32_t first_row, end_row;
} footprint;

void vtr_kept_translucent_order_free(workspace *w) {
    if (!w)
        return;
    free(w->order.items);
    free(w->items.items);
    free(w);
}

static vtr_box box_in_view(const vtr_frame *frame, const struct gpu_instance *instance) {
    const mat4s view_from_object =
        glms_mat4_mul(frame->view.view_from_world, frame->content->entities.items[instance->entity].world_from_local);
    return vtr_box_transform((vtr_box){glms_vec3_sub(instance->center, instance->half_size),
                                       glms_vec3_add(instance->center, instance->half_size)},
                             &view_from_object);
}

static uint32_t cell_at(float pixel, uint32_t size) {
    return (uint32_t)fminf(fmaxf(pixel * CELLS / (float)size, 0), CELLS - 1);
}

static footprint footprint_of(const vtr_view *view, vtr_box box) {
    const float near_m = view->is_parallel ? 1 : fmaxf(-box.max.z, view->near_m);
    const float far_m = view->is_parallel ? 1 : fmaxf(-box.min.z, view->near_m);
    const vec2s focal = view->focal_px, center = view->center_px;
    const uint32_t left = cell_at(center.x + focal.x * fminf(box.min.x / near_m, box.min.x / far_m), view->width);
    const uint32_t right = cell_at(center.x + focal.x * fmaxf(box.max.x / near_m, box.max.x / far_m), view->width);
    return (footprint){UINT64_MAX << left & UINT64_MAX >> (CELLS - 1 - right),
                       cell_at(center.y - focal.y * fmaxf(box.max.y / near_m, box.max.y / far_m), view->height),
                       cell_at(center.y - focal.y * fminf(box.min.y / near_m, box.min.y / far_m), view->height) + 1};
}

/* The coarsest level that lod.error_px allows, as the culling shaders choose it for opaque instances. */
static VkDrawIndexedIndirectCommand command_for(const vtr_frame *frame, uint32_t instance, const vtr_primitive *p,
                                                float stretch) {
    const vtr_instance_source *source = &frame->content->sources.items[instance];
    const struct gpu_instance *placed = &frame->content->instances.items[instance];
    const vtr_device_primitive *uploaded =
        vtr_drawn_primitive(frame->content, frame->scene, frame->scene->entities.items[source->entity].mesh,
                            source->primitive, source->key.material);
    const float nearest_m = frame->view.is_parallel ? 1 : -box_in_view(frame, placed).max.z;
    /* Simplifying reorders triangles, and those of a blended mesh that lie in one plane blend in their order. */
    const float error_px = frame->settings->lod && placed->flags & CLASS_GLASS && placed->displacement_m == 0
                               ? frame->settings->lod_error_px * VTR_FINE_ERROR_SHARE
                               : 0;
    const float allowed = error_px * nearest_m / (fmaxf(frame->view.focal_px.x, frame->view.focal_px.y) * stretch);
    const vtr_lod *lod = &p->lods.items[placed->lod_count - 1];
    while (lod > p->lods.items && !(lod->error < allowed))
        lod--;
    const vtr_meshlet *first = &p->meshlets.items[lod->first_meshlet], *last = first + lod->meshlet_count - 1;
    return (VkDrawIndexedIndirectCommand){.indexCount = uploaded->index_count ? uploaded->index_count
                                                                              : last->first_index + last->index_count -
                                                                                    first->first_index,
                                          .instanceCount = 1,
                                          .firstIndex = uploaded->first_index + first->first_index,
                                          .firstInstance = instance};
}

static vtr_sorted_item item_for(const vtr_frame *frame, uint32_t instance) {
    const vtr_instance_source *source = &frame->content->sources.items[instance];
    const vtr_entity *entity = &frame->scene->entities.items[source->entity];
    const vtr_primitive *primitive = &frame->scene->meshes.items[entity->mesh].data.primitives.items[source->primitive];
    /* Thickness is measured across the side that is shortest in the world. */
    const vec3s half = frame->content->instances.items[instance].half_size;
    float scale = 1, shortest = INFINITY, greatest_stretch = 0;
    for (int axis = 0; axis < 3; axis++) {
        const float stretch = glms_vec3_norm(glms_vec3(entity->world_from_local.col[axis]));
        greatest_stretch = fmaxf(greatest_stretch, stretch);
        if (half.raw[axis] * stretch < shortest) {
            shortest = half.raw[axis] * stretch;
            scale = stretch;
        }
    }
    return (vtr_sorted_item){
        .instance = instance, .scale = scale, .command = command_for(frame, instance, primitive, greatest_stretch)};
}

static bool sort(const vtr_frame *frame, workspace *w) {
    const vtr_device_scene *content = frame->content;
    w->order.count = 0;
    for (uint32_t b = 0; b < content->batches.count; b++) {
        const vtr_batch *batch = &content->batches.items[b];
        const uint32_t flags = content->instances.items[batch->first_instance].flags;
        for (uint32_t i = 0; flags & (CLASS_BLENDED | CLASS_GLASS) && i < batch->instance_count; i++) {
            /* Glass goes by its nearest point, so that it comes after what it encloses. */
            const vtr_box box = box_in_view(frame, &content->instances.items[batch->first_instance + i]);
            const float z = flags & CLASS_GLASS ? box.max.z : vtr_box_center(box).z;
            if (!VTR_APPEND(&w->order, (vtr_keyed){vtr_key_of_float(z), batch->first_instance + i}))
                return false;
        }
    }
    if (!VTR_RESERVE(&w->order, 2 * (size_t)w->order.count) || !VTR_RESIZE(&w->items, w->order.count))
        return false;
    if (w->order.count > 0)
        vtr_sort_keyed(w->order.items, w->order.items + w->order.count, w->order.count);
    for (uint32_t i = 0; i < w->order.count; i++)
        w->items.items[i] = item_for(frame, w->order.items[i].value);
    return true;
}

/* A new layer starts with whatever lies over glass of the present one, for as long as layers are allowed. */
static void assign_layers(const vtr_frame *frame, vtr_sorted_item *items, uint32_t count) {
    const struct gpu_instance *instances = frame->content->instances.items;
    uint32_t layer = 0;
    uint64_t covered[CELLS] = {0};
    for (uint32_t i = 0; i < count; i++) {
        const struct gpu_instance *instance = &instances[items[i].instance];
        items[i].layer = layer;
        if (!(instance->flags & CLASS_GLASS))
            continue;
        const footprint place = footprint_of(&frame->view, box_in_view(frame, instance));
        uint64_t overlap = 0;
        for (uint32_t row = place.first_row; row < place.end_row; row++)
            overlap |= covered[row] & place.columns;
        if (overlap && layer + 1 < frame->settings->glass_layers) {
            layer++;
            memset(covered, 0, sizeof covered);
        }
        for (uint32_t row = place.first_row; row < place.end_row; row++)
            covered[row] |= place.columns;
        items[i].layer = layer;
    }
}

const vtr_sorted_item *vtr_sort_translucent(const vtr_frame *frame, uint32_t *count) {
    workspace *w = VTR_KEPT(frame, translucent_order);
    *count = 0;
    if (!w || !sort(frame, w)) {
        (void)vtr_frame_fail_memory(frame);
        return NULL;
    }
    assign_layers(frame, w->items.items, w->items.count);
    *count = w->items.count;
    return w->items.items;
}
