#include "asset/mesh/meshlets.h"
#include "base/parallel.h"
#include <meshoptimizer.h>

enum {
    MESHLET_VERTICES = 96,
    MESHLET_TRIANGLES = 128,
    RUN_INDICES = 3 * 256, /* Whole triangles, lines and points alike. */
    RUNS_A_JOB = 256,
};

static void bound_normals(const vtr_primitive *p, vtr_meshlet *meshlet) {
    const uint32_t *indices = p->indices + meshlet->first_index;
    const float *positions = p->positions;
    vec3s normals[RUN_INDICES / 3], sum = {{0, 0, 0}};
    uint32_t count = 0;
    for (uint32_t i = 0; i < meshlet->index_count; i += 3) {
        const vec3s corner = vtr_vec3_at(positions, indices[i]);
        const vec3s normal = glms_vec3_cross(glms_vec3_sub(vtr_vec3_at(positions, indices[i + 1]), corner),
                                             glms_vec3_sub(vtr_vec3_at(positions, indices[i + 2]), corner));
        if (glms_vec3_eq(normal, 0))
            continue;
        normals[count] = vtr_vec3_normalize(normal);
        sum = glms_vec3_add(sum, normals[count++]);
    }
    const vec3s axis = vtr_vec3_normalize(sum);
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

static vtr_meshlet meshlet_of(const vtr_primitive *p, uint32_t first_index, uint32_t index_count) {
    vtr_meshlet meshlet = {
        .bounds = vtr_box_empty(), .cone_cutoff = 1, .first_index = first_index, .index_count = index_count};
    for (uint32_t i = first_index; i < first_index + index_count; i++)
        vtr_box_grow(&meshlet.bounds, vtr_vec3_at(p->positions, p->indices[i]));
    if (p->topology == VITRINE_TRIANGLES)
        bound_normals(p, &meshlet);
    return meshlet;
}

static bool bound_runs(void *primitive, uint32_t job, vtr_status *status) {
    (void)status;
    const vtr_primitive *p = primitive;
    for (uint32_t i = job * RUNS_A_JOB; i < VTR_MIN((job + 1) * RUNS_A_JOB, p->meshlets.count); i++)
        p->meshlets.items[i] =
            meshlet_of(p, i * RUN_INDICES, VTR_MIN(p->index_count - i * RUN_INDICES, (uint32_t)RUN_INDICES));
    return true;
}

bool vtr_meshlets_from_runs(vtr_primitive *primitive, uint32_t thread_limit) {
    return VTR_RESIZE(&primitive->meshlets, vtr_divide_up(primitive->index_count, RUN_INDICES)) &&
           vtr_parallel_for(vtr_divide_up(primitive->meshlets.count, RUNS_A_JOB), thread_limit, bound_runs, primitive,
                            &(vtr_status){0});
}

bool vtr_meshlets_from_clusters(vtr_primitive *p) {
    if (p->index_count <= 3 * MESHLET_TRIANGLES)
        return vtr_meshlets_from_runs(p, 1);
    const size_t bound = meshopt_buildMeshletsBound(p->index_count, MESHLET_VERTICES, MESHLET_TRIANGLES);
    struct meshopt_Meshlet *clusters = VTR_NEW(struct meshopt_Meshlet, bound);
    uint32_t *vertices = VTR_NEW(uint32_t, bound * MESHLET_VERTICES);
    uint8_t *corners = VTR_NEW(uint8_t, bound * MESHLET_TRIANGLES * 3);
    bool ok = clusters && vertices && corners;
    const size_t count =
        ok ? meshopt_buildMeshlets(clusters, vertices, corners, p->indices, p->index_count, p->positions,
                                   p->vertex_count, 3 * sizeof(float), MESHLET_VERTICES, MESHLET_TRIANGLES, 0.5f)
           : 0;
    ok = ok && VTR_RESIZE(&p->meshlets, count);
    for (uint32_t i = 0, first = 0; ok && i < count; first += 3 * clusters[i++].triangle_count) {
        const struct meshopt_Meshlet *cluster = &clusters[i];
        for (uint32_t k = 0; k < 3 * cluster->triangle_count; k++)
            p->indices[first + k] = vertices[cluster->vertex_offset + corners[cluster->triangle_offset + k]];
        p->meshlets.items[i] = meshlet_of(p, first, 3 * cluster->triangle_count);
    }
    free(clusters);
    free(vertices);
    free(corners);
    return ok;
}
