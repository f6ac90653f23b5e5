/* Splits a primitive into meshlets, at each level of a chain of simplifications. */
#include "asset/mesh/mesh.h"
#include <meshoptimizer.h>

enum {
    MESHLET_VERTICES = 96,
    MESHLET_TRIANGLES = 128,
    RUN_INDICES = 3 * 256, /* Whole triangles, lines and points alike. */
    MAX_LODS = 14,
    FEWEST_SIMPLIFIED_INDICES = 3 * 16,
};

typedef struct {
    vtr_primitive *primitive;
    VTR_ARRAY(uint32_t) indices;
} builder;

static void bound_normals(const builder *b, vtr_meshlet *meshlet) {
    const uint32_t *indices = b->indices.items + meshlet->first_index;
    const float *positions = b->primitive->positions;
    vec3s normals[RUN_INDICES / 3], sum = {{0, 0, 0}};
    uint32_t count = 0;
    for (uint32_t i = 0; i < meshlet->index_count; i += 3) {
        const vec3s corner = vtr_vec3_at(positions, indices[i]);
        const vec3s normal = glms_vec3_cross(glms_vec3_sub(vtr_vec3_at(positions, indices[i + 1]), corner),
                                             glms_vec3_sub(vtr_vec3_at(positions, indices[i + 2]), corner));
        if (glms_vec3_eq(normal, 0))
            continue;
        normals[count] = glms_vec3_normalize(normal);
        sum = glms_vec3_add(sum, normals[count++]);
    }
    const vec3s axis = glms_vec3_normalize(sum);
    float least_cosine = count ? 1 : 0;
    for (uint32_t i = 0; i < count; i++) {
        float cosine = glms_vec3_dot(axis, normals[i]);
        least_cosine = cosine > 0 ? VTR_MIN(least_cosine, cosine) : 0;
    }
    /* The margin covers triangles seen so nearly edge-on that snapping to the pixel grid turns them over. */
    if (least_cosine > 0.1f) {
        meshlet->cone_axis = axis;
        meshlet->cone_cutoff = VTR_MIN(sqrtf(1 - least_cosine * least_cosine) + 0.02f, 1.0f);
    }
}

/* Makes a meshlet of the last `index_count` indices. */
static bool close_meshlet(builder *b, uint32_t index_count) {
    vtr_meshlet meshlet = {.bounds = vtr_box_empty(),
                           .cone_cutoff = 1,
                           .first_index = b->indices.count - index_count,
                           .index_count = index_count};
    for (uint32_t i = meshlet.first_index; i < b->indices.count; i++)
        meshlet.bounds = vtr_box_add(meshlet.bounds, vtr_vec3_at(b->primitive->positions, b->indices.items[i]));
    if (b->primitive->topology == VITRINE_TRIANGLES)
        bound_normals(b, &meshlet);
    return VTR_APPEND(&b->primitive->meshlets, meshlet);
}

static bool add_runs(builder *b, const uint32_t *indices, uint32_t count) {
    for (uint32_t first = 0; first < count; first += RUN_INDICES) {
        uint32_t length = VTR_MIN(count - first, (uint32_t)RUN_INDICES);
        memcpy(b->indices.items + b->indices.count, indices + first, length * sizeof *indices);
        b->indices.count += length;
        if (!close_meshlet(b, length))
            return false;
    }
    return true;
}

static bool add_clusters(builder *b, const uint32_t *indices, uint32_t count) {
    size_t bound = meshopt_buildMeshletsBound(count, MESHLET_VERTICES, MESHLET_TRIANGLES);
    struct meshopt_Meshlet *clusters = VTR_NEW(struct meshopt_Meshlet, bound);
    uint32_t *vertices = VTR_NEW(uint32_t, bound * MESHLET_VERTICES);
    uint8_t *corners = VTR_NEW(uint8_t, bound * MESHLET_TRIANGLES * 3);
    bool ok = clusters && vertices && corners;
    size_t cluster_count = ok ? meshopt_buildMeshlets(clusters, vertices, corners, indices, count,
                                                      b->primitive->positions, b->primitive->vertex_count,
                                                      3 * sizeof(float), MESHLET_VERTICES, MESHLET_TRIANGLES, 0.5f)
                              : 0;
    for (size_t i = 0; ok && i < cluster_count; i++) {
        const struct meshopt_Meshlet *cluster = &clusters[i];
        for (uint32_t k = 0; k < 3 * cluster->triangle_count; k++)
            b->indices.items[b->indices.count++] =
                vertices[cluster->vertex_offset + corners[cluster->triangle_offset + k]];
        ok = close_meshlet(b, 3 * cluster->triangle_count);
    }
    free(clusters);
    free(vertices);
    free(corners);
    return ok;
}

static bool add_level(builder *b, const uint32_t *indices, uint32_t count, float error, bool clustered) {
    vtr_lod lod = {.first_meshlet = b->primitive->meshlets.count, .error = error};
    if (!VTR_RESERVE(&b->indices, (size_t)b->indices.count + count) ||
        !(clustered && count > 3 * MESHLET_TRIANGLES ? add_clusters : add_runs)(b, indices, count))
        return false;
    lod.meshlet_count = b->primitive->meshlets.count - lod.first_meshlet;
    return VTR_APPEND(&b->primitive->lods, lod);
}

/* Each level comes from the one before, which keeps the work linear; so their errors add up. */
static bool add_coarser_levels(builder *b) {
    const vtr_primitive *p = b->primitive;
    uint32_t count = p->index_count;
    uint32_t *indices = vtr_duplicate(p->indices, count * sizeof *indices);
    bool ok = indices != NULL;
    const float size = meshopt_simplifyScale(p->positions, p->vertex_count, 3 * sizeof(float));
    float error = 0;
    while (ok && p->lods.count < MAX_LODS && count >= FEWEST_SIMPLIFIED_INDICES) {
        float step_error = 0;
        size_t fewer = meshopt_simplify(indices, indices, count, p->positions, p->vertex_count, 3 * sizeof(float),
                                        (size_t)(count / 6) * 3, 0.5f, 0, &step_error);
        if (fewer == 0 || fewer > (size_t)count * 4 / 5)
            break;
        count = (uint32_t)fewer;
        error += step_error * size;
        /* The measure sees positions alone. On a flat mesh it stays 0 while normals, UVs and colours are lost, so a
         * level also waits until its triangles are small. */
        const float edge = size * sqrtf(6.0f / (float)count);
        ok = add_level(b, indices, count, VTR_MAX(error, edge / (p->colors ? 2.0f : 16.0f)), true);
    }
    free(indices);
    return ok;
}

bool vtr_primitive_build_meshlets(vtr_primitive *primitive, vtr_meshlet_effort effort, vtr_status *status) {
    if (primitive->index_count == 0)
        return true;
    builder b = {.primitive = primitive};
    const bool thorough = effort == VTR_MESHLETS_WITH_LODS && primitive->topology == VITRINE_TRIANGLES;
    if (!add_level(&b, primitive->indices, primitive->index_count, 0, thorough) ||
        (thorough && !add_coarser_levels(&b))) {
        free(b.indices.items);
        primitive->lods.count = primitive->meshlets.count = 0;
        return vtr_fail_memory(status);
    }
    free(primitive->indices);
    primitive->indices = b.indices.items;
    return true;
}
