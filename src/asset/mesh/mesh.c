#include "asset/mesh/mesh.h"
#include "asset/limits.h"
#include "asset/mesh/deformation.h"

static bool check_indices(vtr_primitive *p, uint8_t *used, vtr_status *status) {
    if (!p->indices) {
        p->indices = VTR_NEW(uint32_t, p->vertex_count);
        if (!p->indices)
            return vtr_fail_memory(status);
        p->index_count = p->vertex_count;
        for (uint32_t i = 0; i < p->index_count; i++)
            p->indices[i] = i;
    }
    p->index_count -= p->index_count % vtr_topology_corners(p->topology);
    const uint32_t *indices = p->indices, index_count = p->index_count, vertex_count = p->vertex_count;
    for (uint32_t i = 0; i < index_count; i++) {
        if (indices[i] >= vertex_count)
            return vtr_fail(status, VITRINE_ERROR_FORMAT, "index %u refers to vertex %u, but there are only %u", i,
                            indices[i], vertex_count);
        used[indices[i]] = true;
    }
    return true;
}

static bool check_positions(vtr_primitive *p, const uint8_t *used, vtr_status *status) {
    vtr_box bounds = vtr_box_empty();
    uint32_t used_count = 0;
    for (uint32_t i = 0; i < p->vertex_count; i++) {
        const vec3s position = vtr_vec3_at(p->positions, i);
        if (!isfinite(position.x) || !isfinite(position.y) || !isfinite(position.z))
            return vtr_fail(status, VITRINE_ERROR_FORMAT, "the position of vertex %u is not a finite number", i);
        if (used[i])
            vtr_box_grow(&bounds, position);
        used_count += used[i];
    }
    p->bounds = bounds;
    p->uses_every_vertex = used_count == p->vertex_count;
    return true;
}

bool vtr_primitive_check(vtr_primitive *primitive, vtr_status *status) {
    if (primitive->vertex_count > VTR_MAX_VERTICES || primitive->index_count > VTR_MAX_INDICES)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "a mesh may have at most %d vertices and %d indices",
                        VTR_MAX_VERTICES, VTR_MAX_INDICES);
    uint8_t *used = VTR_NEW(uint8_t, primitive->vertex_count);
    const bool ok = (used || vtr_fail_memory(status)) && check_indices(primitive, used, status) &&
                    check_positions(primitive, used, status) && vtr_deformation_check(primitive, status);
    free(used);
    return ok;
}

bool vtr_primitive_share(vtr_primitive *original, vtr_primitive *twin) {
    if (!original->holders && !(original->holders = vtr_duplicate(&(uint32_t){1}, sizeof(uint32_t))))
        return false;
    ++*original->holders;
    const vtr_primitive own = *twin;
    *twin = *original;
    twin->material = own.material;
    twin->variants = own.variants;
    twin->is_twin = true;
    twin->original_mesh = own.original_mesh;
    twin->original_primitive = own.original_primitive;
    return true;
}

bool vtr_mesh_make_twin(vtr_mesh *original, uint32_t slot, vtr_mesh *twin) {
    bool ok = VTR_RESIZE(&twin->primitives, original->primitives.count) &&
              VTR_RESIZE(&twin->morph_names, original->morph_names.count) &&
              (!original->name || (twin->name = vtr_duplicate_text(original->name)));
    for (uint32_t i = 0; ok && i < original->morph_names.count; i++)
        ok = (twin->morph_names.items[i] = vtr_duplicate_text(original->morph_names.items[i])) != NULL;
    for (uint32_t i = 0; ok && i < original->primitives.count; i++) {
        vtr_primitive *from = &original->primitives.items[i], *to = &twin->primitives.items[i];
        *to = (vtr_primitive){.material = from->material, .original_mesh = slot, .original_primitive = i};
        ok = VTR_RESIZE(&to->variants, from->variants.count) && vtr_primitive_share(from, to);
        for (uint32_t k = 0; ok && k < from->variants.count; k++)
            to->variants.items[k] = from->variants.items[k];
    }
    return ok;
}

void vtr_primitive_free(vtr_primitive *primitive) {
    free(primitive->variants.items);
    if (!primitive->holders || --*primitive->holders == 0) {
        for (vtr_attribute attribute = 0; attribute < VTR_ATTRIBUTE_COUNT; attribute++)
            free(*vtr_primitive_attribute(primitive, attribute));
        free(primitive->indices);
        free(primitive->splats.items);
        free(primitive->splats.harmonics);
        free(primitive->morphs.deltas);
        free(primitive->morphs.bounds);
        free(primitive->skinning.influences);
        free(primitive->skinning.bounds);
        free(primitive->meshlets.items);
        free(primitive->lods.items);
        free(primitive->holders);
    }
    *primitive = (vtr_primitive){0};
}

void vtr_mesh_free(vtr_mesh *mesh) {
    for (uint32_t i = 0; i < mesh->primitives.count; i++)
        vtr_primitive_free(&mesh->primitives.items[i]);
    free(mesh->primitives.items);
    for (uint32_t i = 0; i < mesh->morph_names.count; i++)
        free(mesh->morph_names.items[i]);
    free(mesh->morph_names.items);
    free(mesh->name);
    *mesh = (vtr_mesh){0};
}
