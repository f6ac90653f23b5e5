/* Lists the instances, in batches that one call can draw. Runs only when the scene's structure has changed. */
#include "render/device_scene/device_scene.h"
#include "render/points/size.h"

/* Past this many possible draws, each word of meshlets gives one, gaps included. */
enum { COMMAND_BUDGET = 1 << 20, COSTLY_COMMAND_BUDGET = 1 << 12 };

static int by_batch(const void *a, const void *b) {
    _Static_assert(sizeof(vtr_instance_source) == 7 * sizeof(uint32_t), "it is compared as words");
    const uint32_t *first = a, *second = b;
    for (size_t i = 0; i < sizeof(vtr_instance_source) / sizeof *first; i++)
        if (first[i] != second[i])
            return first[i] < second[i] ? -1 : 1;
    return 0;
}

static bool is_refined(const vtr_device_scene *copy, uint32_t material) {
    return copy->refines && copy->materials.items[material].displacement_m > 0;
}

const vtr_device_primitive *vtr_drawn_primitive(const vtr_device_scene *copy, const vitrine_scene *scene, uint32_t mesh,
                                                uint32_t primitive, uint32_t material) {
    const vtr_device_mesh *uploaded = &copy->meshes.items[mesh];
    const uint32_t finer = scene->meshes.items[mesh].data.primitives.count + primitive;
    const bool has_finer = finer < uploaded->primitives.count && uploaded->primitives.items[finer].range.size;
    return &uploaded->primitives.items[has_finer && is_refined(copy, material) ? finer : primitive];
}

static bool list_entity(vtr_device_scene *copy, const vitrine_scene *scene, uint32_t slot) {
    const vtr_entity *entity = &scene->entities.items[slot];
    vtr_device_entity *placed = &copy->entities.items[slot];
    placed->first = copy->sources.count;
    placed->count = 0;
    if (!entity->visible || entity->mesh == VTR_NONE)
        return true;
    placed->mirrored = vtr_matrix_mirrors(vtr_entity_mesh_frame(scene, entity));
    const vtr_mesh *mesh = &scene->meshes.items[entity->mesh].data;
    for (uint32_t i = 0; i < mesh->primitives.count; i++) {
        const vtr_primitive *primitive = &mesh->primitives.items[i];
        if (primitive->topology == VTR_SPLATS)
            continue;
        const uint32_t slot_of_material = entity->material != VTR_NONE ? entity->material : primitive->material;
        const uint32_t material = slot_of_material == VTR_NONE ? 0 : slot_of_material + 1;
        if (is_refined(copy, material) && primitive->lods.count && !vtr_refine_primitive(copy, scene, entity->mesh, i))
            return false;
        const vtr_device_primitive *uploaded = vtr_drawn_primitive(copy, scene, entity->mesh, i, material);
        const vtr_batch_key key = {material, uploaded->page, uploaded->streams, primitive->topology, placed->mirrored};
        if (uploaded->range.size && !VTR_APPEND(&copy->sources, (vtr_instance_source){key, slot, i}))
            return false;
    }
    return true;
}

static void size_points(const vtr_device_scene *copy, const vtr_primitive *primitive, struct gpu_instance *instance) {
    instance->point_size = copy->point_size_px > 0 ? copy->point_size_px : MARKER_SIZE_PX;
    if (copy->point_size_px == 0 && primitive->point_spacing > 0) {
        instance->point_size = SPACINGS_A_POINT * primitive->point_spacing;
        instance->flags |= INSTANCE_SPACED_POINTS;
    }
}

/* Returns the most draws that the instance can give: every other meshlet of each word. */
static uint32_t describe_instance(vtr_device_scene *copy, const vitrine_scene *scene, uint32_t index) {
    const vtr_instance_source *source = &copy->sources.items[index];
    const uint32_t mesh = scene->entities.items[source->entity].mesh;
    const vtr_primitive *primitive = &scene->meshes.items[mesh].data.primitives.items[source->primitive];
    const vtr_device_primitive *uploaded =
        vtr_drawn_primitive(copy, scene, mesh, source->primitive, source->key.material);
    const vtr_device_material *material = &copy->materials.items[source->key.material];
    const bool blends = vtr_features_in_effect(material, uploaded->streams) & MATERIAL_BLENDED;
    const uint32_t flags = material->instance_flags & ~(blends ? 0 : CLASS_BLENDED);
    /* Two passes share the texels of what is partly solid, and would leave cracks if they drew different levels. */
    const bool is_partly_solid = blends && flags & CLASS_DEFERRED;
    copy->instances.items[index] =
        (struct gpu_instance){.center = vtr_box_center(primitive->bounds),
                              .half_size = vtr_box_half_size(primitive->bounds),
                              .batch = copy->batches.count - 1,
                              .first_word = copy->word_count,
                              .positions = uploaded->positions,
                              .surface = uploaded->surface,
                              .extras = uploaded->extras,
                              .lods = uploaded->lods,
                              .previous_positions = uploaded->positions,
                              .lod_count = uploaded->index_count || is_partly_solid ? 1 : primitive->lods.count,
                              .displacement_m = material->displacement_m,
                              .sway = material->sway,
                              .flags = flags | (primitive->topology == VITRINE_TRIANGLES ? INSTANCE_TRIANGLES : 0),
                              .entity = source->entity,
                              .point_size = 1};
    if (primitive->topology == VITRINE_POINTS)
        size_points(copy, primitive, &copy->instances.items[index]);
    vtr_device_entity *placed = &copy->entities.items[source->entity];
    copy->entity_instances.items[placed->first + placed->count++] = index;
    copy->bends |= material->displacement_m > 0 || material->sway > 0;
    copy->classes |= copy->instances.items[index].flags & CLASS_ANY;
    copy->word_count += vtr_divide_up(uploaded->most_meshlets, MESHLETS_PER_WORD);
    copy->triangle_count += primitive->topology == VITRINE_TRIANGLES ? primitive->index_count / 3 : 0;
    return vtr_divide_up(uploaded->most_meshlets, 2);
}

static bool upload_batches(vtr_device_scene *copy, bool over_budget) {
    struct gpu_batch *batches = VTR_NEW(struct gpu_batch, copy->batches.count);
    if (!batches)
        return false;
    copy->command_capacity = 0;
    for (uint32_t i = 0; i < copy->batches.count; i++) {
        vtr_batch *batch = &copy->batches.items[i];
        const uint32_t end = batch->first_instance + batch->instance_count;
        const uint32_t first_word = copy->instances.items[batch->first_instance].first_word;
        const uint32_t word_count =
            (end < copy->instances.count ? copy->instances.items[end].first_word : copy->word_count) - first_word;
        batch->first_command = copy->command_capacity;
        batch->command_capacity = over_budget ? word_count : batch->command_capacity;
        copy->command_capacity += batch->command_capacity;
        batches[i] =
            (struct gpu_batch){first_word, word_count, batch->first_command, over_budget ? 1 : MESHLETS_PER_WORD / 2};
    }
    vtr_device_scene_fit(copy, &copy->batch_buffer, "batches", copy->batches.count * sizeof *batches);
    vtr_gpu_upload(copy->gpu, copy->batch_buffer, 0, batches, copy->batches.count * sizeof *batches);
    free(batches);
    return true;
}

bool vtr_build_batches(vtr_device_scene *copy, const vitrine_scene *scene) {
    copy->sources.count = copy->batches.count = copy->classes = copy->word_count = 0;
    copy->triangle_count = 0;
    copy->bends = false;
    for (uint32_t slot = 0; slot < copy->entities.count; slot++)
        if (!list_entity(copy, scene, slot))
            return false;
    if (!VTR_RESIZE(&copy->instances, copy->sources.count) || !VTR_RESIZE(&copy->entity_instances, copy->sources.count))
        return false;
    if (copy->sources.count > 0)
        qsort(copy->sources.items, copy->sources.count, sizeof *copy->sources.items, by_batch);
    uint64_t commands = 0;
    for (uint32_t i = 0; i < copy->sources.count; i++) {
        const vtr_batch_key *key = &copy->sources.items[i].key;
        if ((i == 0 || memcmp(key, &copy->sources.items[i - 1].key, sizeof *key) != 0) &&
            !VTR_APPEND(&copy->batches, (vtr_batch){.key = *key, .first_instance = i}))
            return false;
        vtr_batch *batch = &copy->batches.items[copy->batches.count - 1];
        const uint32_t most_draws = describe_instance(copy, scene, i);
        batch->instance_count++;
        batch->command_capacity += most_draws;
        commands += most_draws;
    }
    const bool pays_for_idle_draws =
        !vtr_gpu_can(copy->gpu)->indirect_count || vtr_gpu_has_quirk(copy->gpu, QUIRK_RECORDS_IDLE_DRAWS);
    const uint32_t budget = pays_for_idle_draws ? COSTLY_COMMAND_BUDGET : COMMAND_BUDGET;
    return upload_batches(copy, commands > budget) && vtr_lay_out_poses(copy, scene);
}
