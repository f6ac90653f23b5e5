#include "asset/mesh/mesh.h"
#include "asset/limits.h"

static bool check_indices(vtr_primitive *primitive, vtr_status *status) {
    if (!primitive->indices) {
        primitive->indices = VTR_NEW(uint32_t, primitive->vertex_count);
        if (!primitive->indices)
            return vtr_fail_memory(status);
        primitive->index_count = primitive->vertex_count;
        for (uint32_t i = 0; i < primitive->index_count; i++)
            primitive->indices[i] = i;
    }
    primitive->index_count -= primitive->index_count % vtr_topology_corners(primitive->topology);
    for (uint32_t i = 0; i < primitive->index_count; i++)
        if (primitive->indices[i] >= primitive->vertex_count)
            return vtr_fail(status, VITRINE_ERROR_FORMAT, "index %u refers to vertex %u, but there are only %u", i,
                            primitive->indices[i], primitive->vertex_count);
    return true;
}

bool vtr_primitive_check(vtr_primitive *primitive, vtr_status *status) {
    if (primitive->vertex_count > VTR_MAX_VERTICES || primitive->index_count > VTR_MAX_INDICES)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "a mesh may have at most %d vertices and %d indices",
                        VTR_MAX_VERTICES, VTR_MAX_INDICES);
    if (!check_indices(primitive, status))
        return false;
    for (size_t i = 0; i < 3 * (size_t)primitive->vertex_count; i++)
        if (!isfinite(primitive->positions[i]))
            return vtr_fail(status, VITRINE_ERROR_FORMAT, "the position of vertex %zu is not a finite number", i / 3);
    /* Over the indices, since primitives often share one large array of vertices. */
    primitive->bounds = vtr_box_empty();
    for (uint32_t i = 0; i < primitive->index_count; i++)
        primitive->bounds = vtr_box_add(primitive->bounds, vtr_vec3_at(primitive->positions, primitive->indices[i]));
    return true;
}

void vtr_primitive_free(vtr_primitive *primitive) {
    free(primitive->positions);
    free(primitive->normals);
    free(primitive->tangents);
    free(primitive->uvs[0]);
    free(primitive->uvs[1]);
    free(primitive->colors);
    free(primitive->indices);
    free(primitive->meshlets.items);
    free(primitive->lods.items);
    *primitive = (vtr_primitive){0};
}

void vtr_mesh_free(vtr_mesh *mesh) {
    for (uint32_t i = 0; i < mesh->primitives.count; i++)
        vtr_primitive_free(&mesh->primitives.items[i]);
    free(mesh->primitives.items);
    free(mesh->name);
    *mesh = (vtr_mesh){0};
}
