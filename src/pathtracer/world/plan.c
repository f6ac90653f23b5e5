/* Decides how each entity goes into the BVH. */
#include "pathtracer/world/geometry.h"

/* Baking a mesh again for each of its uses makes rays quicker, and is done for this many triangles in all. */
enum { MOST_TRIANGLES_REPEATED = 1 << 19 };

static void mark(const vitrine_scene *scene, uint32_t slot, uint32_t generation, bool *is_animated) {
    if (vtr_slots_match(&scene->entities.slots, slot, generation))
        is_animated[slot] = true;
}

/* An entity's `mobile` is not enough: a frame must come out the same whether or not others were drawn before it. */
static void mark_animated(const vitrine_scene *scene, bool *is_animated) {
    for (uint32_t i = 0; i < scene->animations.count; i++) {
        const vtr_animation *animation = &scene->animations.items[i];
        for (uint32_t k = 0; animation->is_playing && k < animation->channels.count; k++) {
            const vtr_channel *channel = &animation->channels.items[k];
            if (channel->path <= VTR_PATH_WEIGHTS)
                mark(scene, channel->target, channel->target_generation, is_animated);
        }
    }
    for (uint32_t i = 0; i < scene->source.paths.count; i++)
        mark(scene, scene->source.paths.items[i].entity.slot, scene->source.paths.items[i].entity.generation,
             is_animated);
    for (uint32_t root = 0; root < VTR_POOL_END(&scene->entities); root++) {
        if (!VTR_POOL_LIVE(&scene->entities, root) || scene->entities.items[root].parent != VTR_NONE)
            continue;
        for (uint32_t slot = vtr_entity_next(scene, root, root); slot != VTR_NONE;
             slot = vtr_entity_next(scene, root, slot))
            is_animated[slot] |= is_animated[scene->entities.items[slot].parent];
    }
}

static uint64_t triangles_of(const vtr_mesh *mesh) {
    uint64_t count = 0;
    for (uint32_t i = 0; i < mesh->primitives.count; i++)
        if (vtr_primitive_is_traced(&mesh->primitives.items[i]))
            count += mesh->primitives.items[i].index_count / 3;
    return count;
}

static bool list_placements(vtr_geometry *plan, const vitrine_scene *scene, const bool *is_animated, uint32_t *uses,
                            uint64_t *repeated_triangles) {
    for (uint32_t slot = 0; slot < VTR_POOL_END(&scene->entities); slot++) {
        const vtr_entity *entity = &scene->entities.items[slot];
        if (!VTR_POOL_LIVE(&scene->entities, slot) || !entity->visible || entity->mesh == VTR_NONE)
            continue;
        const uint64_t triangles = triangles_of(&scene->meshes.items[entity->mesh].data);
        const mat4s *frame = vtr_entity_mesh_frame(scene, entity);
        const vtr_placement placement = {.world_from_mesh = vtr_affine_from(frame),
                                         .is_mirrored = vtr_matrix_mirrors(frame),
                                         .moves = is_animated[slot] || entity->mobile ||
                                                  (entity->deformer != VTR_NONE && scene->is_playing),
                                         .entity = slot,
                                         .first_key = VTR_NONE};
        if (triangles > 0 && !VTR_APPEND(&plan->placements, placement))
            return false;
        plan->triangle_count += triangles;
        if (uses[entity->mesh]++ > 0)
            *repeated_triangles += triangles;
    }
    return true;
}

static void hash_number(uint64_t *hash, uint64_t number) {
    *hash = (*hash ^ number) * 0x9e3779b97f4a7c15u;
    *hash ^= *hash >> 32;
}

/* True if any of them displaces. */
static bool hash_materials(uint64_t *hash, const vtr_entity *entity, const vtr_mesh *mesh,
                           const vtr_materials *materials) {
    bool displaces = false;
    for (uint32_t i = 0; i < mesh->primitives.count; i++) {
        const uint32_t index = vtr_material_of(entity, &mesh->primitives.items[i]);
        const vtr_traced_material *material = &materials->all.items[index];
        hash_number(hash, 4 * (uint64_t)index + 2 * (uint64_t)material->is_solid + vtr_material_may_pass(material));
        if (vtr_if_displacing(material)) {
            hash_number(hash, material->revision);
            hash_number(hash, material->maps[VTR_SLOT_HEIGHT].chain->revision);
            displaces = true;
        }
    }
    return displaces;
}

static void decide(vtr_geometry *plan, const vitrine_scene *scene, const vtr_materials *materials, bool is_shared,
                   vtr_placement *p) {
    const vtr_entity *entity = &scene->entities.items[p->entity];
    const vtr_scene_mesh *mesh = &scene->meshes.items[entity->mesh];
    uint64_t *hash = &plan->layout_hash;
    const bool displaces = hash_materials(hash, entity, &mesh->data, materials), deforms = entity->deformer != VTR_NONE;
    /* An instance takes rays into its mesh's space, which a flattened one has no way back to. */
    if (!vtr_basis_is_invertible(&p->world_from_mesh.axes))
        p->kind = VTR_BAKED;
    else if (deforms || displaces)
        p->kind = p->moves ? VTR_OWN : VTR_BAKED;
    else
        p->kind = p->moves || is_shared ? VTR_SHARED : VTR_BAKED;
    hash_number(hash, (uint64_t)p->entity << 32 | p->kind << 2 | (uint32_t)p->moves << 1 | deforms);
    hash_number(hash, entity->mesh);
    hash_number(hash, mesh->revision);
    if (!p->moves || p->kind == VTR_BAKED) {
        uint64_t words[sizeof(vtr_affine) / sizeof(uint64_t)];
        memcpy(words, &p->world_from_mesh, sizeof words);
        for (uint32_t i = 0; i < VTR_COUNT(words); i++)
            hash_number(hash, words[i]);
        hash_number(hash, deforms ? scene->deformers.items[entity->deformer].revision : 0);
    }
}

bool vtr_geometry_plan(vtr_geometry *plan, const vitrine_scene *scene, const vtr_materials *materials, bool blurs) {
    bool *is_animated = VTR_NEW(bool, VTR_POOL_END(&scene->entities));
    uint32_t *uses = VTR_NEW(uint32_t, VTR_POOL_END(&scene->meshes));
    uint64_t repeated_triangles = 0;
    bool ok = is_animated && uses;
    if (ok) {
        mark_animated(scene, is_animated);
        ok = list_placements(plan, scene, is_animated, uses, &repeated_triangles);
    }
    plan->layout_hash = VTR_HASH_START;
    for (uint32_t i = 0; ok && i < plan->placements.count; i++) {
        vtr_placement *p = &plan->placements.items[i];
        const bool is_shared =
            repeated_triangles > MOST_TRIANGLES_REPEATED && uses[scene->entities.items[p->entity].mesh] > 1;
        decide(plan, scene, materials, is_shared, p);
        if (blurs && p->moves && p->kind != VTR_BAKED) {
            p->first_key = plan->keys.count;
            ok = VTR_RESIZE(&plan->keys, (size_t)plan->keys.count + VTR_SHUTTER_KEYS);
        }
    }
    hash_number(&plan->layout_hash, plan->keys.count);
    plan->layout_hash |= 1;
    free(is_animated);
    free(uses);
    return ok;
}
