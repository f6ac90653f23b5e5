/* Tangents as MikkTSpace defines them (Mikkelsen, "Simulation of Wrinkled Surfaces Revisited", 2008), which is what
 * normal maps are baked against. Corners that agree in position, normal, UV and handedness share the mean of their
 * faces' tangents, each laid into the normal's plane and weighted by the corner's angle in that plane. */
#include "asset/mesh/mesh.h"
#include <meshoptimizer.h>

enum { RIGHT_HANDED, LEFT_HANDED, UNDECIDED };

typedef struct {
    vtr_primitive *primitive;
    uint32_t uv_set;
    uint32_t *welded;    /* For each vertex, a number that equal vertices share. */
    vec3s (*sums)[2];    /* For each of those numbers, by handedness. */
    uint8_t *face_hands; /* For each triangle. */
    uint8_t *hands;      /* For each vertex: that of the first face that has one. */
    uint32_t *doubles;   /* For each vertex, its copy of the other handedness, or 0. */
    VTR_ARRAY(uint32_t) repeated;
} workspace;

/* Whatever the length; 0 for a vector without a direction. */
static vec3s direction(vec3s v) {
    const double length = sqrt((double)v.x * v.x + (double)v.y * v.y + (double)v.z * v.z), scale = 1 / length;
    return length > 0 && isfinite(length) ? vtr_vec3((float)(v.x * scale), (float)(v.y * scale), (float)(v.z * scale))
                                          : vtr_vec3(0, 0, 0);
}

static vec3s direction_in_plane(vec3s v, vec3s normal) {
    return direction(glms_vec3_muladds(normal, -glms_vec3_dot(normal, v), v));
}

static uint8_t add_face(workspace *w, const uint32_t corners[3]) {
    const vtr_primitive *p = w->primitive;
    vec3s edges[3]; /* From each corner to the next. */
    double u[3], v[3];
    for (size_t i = 0; i < 3; i++) {
        edges[i] =
            glms_vec3_sub(vtr_vec3_at(p->positions, corners[(i + 1) % 3]), vtr_vec3_at(p->positions, corners[i]));
        u[i] = p->uvs[w->uv_set][2 * (size_t)corners[i]];
        v[i] = -p->uvs[w->uv_set][2 * (size_t)corners[i] + 1]; /* A normal map's y runs up, and v down. */
    }
    const double area = (u[1] - u[0]) * (v[2] - v[0]) - (u[2] - u[0]) * (v[1] - v[0]);
    if (area == 0 || !isfinite(area))
        return UNDECIDED;
    const uint8_t hand = area > 0 ? RIGHT_HANDED : LEFT_HANDED;
    const vec3s along_u = glms_vec3_scale(
        glms_vec3_muladds(edges[2], (float)(v[1] - v[0]), glms_vec3_scale(edges[0], (float)(v[2] - v[0]))),
        area > 0 ? 1 : -1);
    for (size_t i = 0; i < 3; i++) {
        const vec3s normal = direction(vtr_vec3_at(p->normals, corners[i]));
        const float cosine =
            -glms_vec3_dot(direction_in_plane(edges[i], normal), direction_in_plane(edges[(i + 2) % 3], normal));
        vec3s *sum = &w->sums[w->welded[corners[i]]][hand];
        *sum = glms_vec3_muladds(direction_in_plane(along_u, normal), acosf(glm_clamp(cosine, -1, 1)), *sum);
    }
    return hand;
}

static bool split_seams(workspace *w) {
    vtr_primitive *p = w->primitive;
    memset(w->hands, UNDECIDED, p->vertex_count);
    for (uint32_t i = 0; i < p->index_count; i++) {
        const uint32_t vertex = p->indices[i];
        const uint8_t hand = w->face_hands[i / 3];
        if (w->hands[vertex] == UNDECIDED)
            w->hands[vertex] = hand;
        if (hand == UNDECIDED || hand == w->hands[vertex])
            continue;
        if (!w->doubles[vertex]) {
            w->doubles[vertex] = p->vertex_count + w->repeated.count;
            if (!VTR_APPEND(&w->repeated, vertex))
                return false;
        }
        p->indices[i] = w->doubles[vertex];
    }
    return vtr_primitive_repeat_vertices(p, w->repeated.items, w->repeated.count);
}

static bool write_tangents(const workspace *w) {
    vtr_primitive *p = w->primitive;
    if (!(p->tangents = VTR_NEW(float, 4 * (size_t)p->vertex_count)))
        return false;
    const uint32_t first_double = p->vertex_count - w->repeated.count;
    for (uint32_t i = 0; i < p->vertex_count; i++) {
        const uint32_t source = i < first_double ? i : w->repeated.items[i - first_double];
        const vec3s *sums = w->sums[w->welded[source]], normal = direction(vtr_vec3_at(p->normals, i));
        const bool left = w->hands[source] == UNDECIDED ? !glms_vec3_eq(sums[LEFT_HANDED], 0)
                                                        : (w->hands[source] == LEFT_HANDED) == (i < first_double);
        vec3s tangent = direction(sums[left]);
        if (glms_vec3_eq(tangent, 0))
            tangent = direction_in_plane(fabsf(normal.x) < 0.9f ? vtr_vec3(1, 0, 0) : vtr_vec3(0, 1, 0), normal);
        memcpy(p->tangents + 4 * (size_t)i, (float[]){tangent.x, tangent.y, tangent.z, left ? -1 : 1},
               4 * sizeof(float));
    }
    return true;
}

bool vtr_primitive_make_tangents(vtr_primitive *p, uint32_t uv_set, vtr_status *status) {
    workspace w = {.primitive = p,
                   .uv_set = uv_set,
                   .welded = VTR_NEW(uint32_t, p->vertex_count),
                   .sums = calloc((size_t)p->vertex_count + 1, sizeof *w.sums),
                   .face_hands = VTR_NEW(uint8_t, p->index_count / 3),
                   .hands = VTR_NEW(uint8_t, p->vertex_count),
                   .doubles = VTR_NEW(uint32_t, p->vertex_count)};
    bool ok = w.welded && w.sums && w.face_hands && w.hands && w.doubles;
    if (ok) {
        const struct meshopt_Stream streams[] = {{p->positions, 3 * sizeof(float), 3 * sizeof(float)},
                                                 {p->normals, 3 * sizeof(float), 3 * sizeof(float)},
                                                 {p->uvs[uv_set], 2 * sizeof(float), 2 * sizeof(float)}};
        meshopt_generateVertexRemapMulti(w.welded, p->indices, p->index_count, p->vertex_count, streams,
                                         VTR_COUNT(streams));
        for (uint32_t i = 0; i < p->vertex_count; i++)
            w.welded[i] = VTR_MIN(w.welded[i], p->vertex_count); /* Unused vertices share the spare sum. */
        for (uint32_t i = 0; i < p->index_count; i += 3)
            w.face_hands[i / 3] = add_face(&w, p->indices + i);
        ok = split_seams(&w) && write_tangents(&w);
    }
    free(w.welded);
    free(w.sums);
    free(w.face_hands);
    free(w.hands);
    free(w.doubles);
    free(w.repeated.items);
    return ok || vtr_fail_memory(status);
}
