/* Normals from smoothing groups, and the mending of a file's own. */
#include "asset/polygons/steps.h"

enum { MOST_GROUPS_AT_A_POSITION = 64 }; /* Bounds the search; more of them only shade less smoothly. */

typedef struct {
    vec3s sum;
    uint32_t group, next; /* `next` is at the same position, plus 1. */
} shared_normal;

typedef struct {
    uint32_t *first_at; /* For each position, plus 1. */
    VTR_ARRAY(shared_normal) normals;
} smoother;

/* Unit, or zero for what has no direction. In doubles, so that no size of model overflows. */
static vec3s direction(double x, double y, double z) {
    const double scale = 1 / sqrt(x * x + y * y + z * z);
    return scale > 0 && scale < INFINITY ? vtr_vec3((float)(x * scale), (float)(y * scale), (float)(z * scale))
                                         : vtr_vec3(0, 0, 0);
}

static vec3s unit(vec3s v) {
    return direction(v.x, v.y, v.z);
}

static vec3s edge(const float *positions, uint32_t from, uint32_t to) {
    return glms_vec3_sub(vtr_vec3_at(positions, to), vtr_vec3_at(positions, from));
}

static vec3s face_normal(const float *positions, const uint32_t corners[3]) {
    const vec3s a = edge(positions, corners[0], corners[1]), b = edge(positions, corners[0], corners[2]);
    return direction((double)a.y * b.z - (double)a.z * b.y, (double)a.z * b.x - (double)a.x * b.z,
                     (double)a.x * b.y - (double)a.y * b.x);
}

/* A doubled face joins only a sum that leans its way, since it would cancel its twin. */
static uint32_t shared_normal_at(smoother *s, uint32_t position, const vtr_run *run, vec3s normal) {
    const uint32_t group = run->smoothing_group;
    uint32_t at = s->first_at[position];
    for (int step = 0; at && step < MOST_GROUPS_AT_A_POSITION; step++, at = s->normals.items[at - 1].next)
        if (s->normals.items[at - 1].group == group &&
            (!run->is_doubled || glms_vec3_dot(s->normals.items[at - 1].sum, normal) > 0))
            return at - 1;
    if (!VTR_APPEND(&s->normals, (shared_normal){.group = group, .next = s->first_at[position]}))
        return VTR_NONE;
    s->first_at[position] = s->normals.count;
    return s->normals.count - 1;
}

/* Weighted by angle (Thürmer and Wüthrich 1998), so that how a polygon was cut up makes no difference. */
static bool smooth_run(smoother *s, const vtr_soup *soup, vtr_soup_part *part, vtr_run *run) {
    if (!s->first_at)
        s->first_at = VTR_NEW(uint32_t, soup->position_count);
    if (!s->first_at || !vtr_part_index_all(part, VTR_SOUP_NORMAL))
        return false;
    for (uint32_t at = run->corners.first; at < run->corners.first + run->corners.count; at += 3) {
        const uint32_t *corners = part->positions.items + at;
        const vec3s normal = face_normal(soup->positions, corners);
        vec3s edges[3];
        for (uint32_t k = 0; k < 3; k++)
            edges[k] = unit(edge(soup->positions, corners[k], corners[(k + 1) % 3]));
        for (uint32_t k = 0; k < 3; k++) {
            const uint32_t index = shared_normal_at(s, corners[k], run, normal);
            if (index == VTR_NONE)
                return false;
            const float cosine = -glms_vec3_dot(edges[k], edges[(k + 2) % 3]);
            vec3s *sum = &s->normals.items[index].sum;
            *sum = glms_vec3_add(*sum, glms_vec3_scale(normal, acosf(VTR_CLAMP(cosine, -1.0f, 1.0f))));
            part->indices[VTR_SOUP_NORMAL].items[at + k] = soup->value_counts[VTR_SOUP_NORMAL] + index;
        }
    }
    run->indexes_normals = true;
    return true;
}

bool vtr_soup_smooth(vtr_soup *soup) {
    smoother s = {0};
    bool ok = true;
    for (uint32_t i = 0; i < soup->parts.count; i++) {
        vtr_soup_part *part = &soup->parts.items[i];
        for (uint32_t k = 0; ok && k < part->runs.count; k++) {
            vtr_run *run = &part->runs.items[k];
            if (run->smoothing_group && run->topology == VITRINE_TRIANGLES && !run->indexes_normals)
                ok = smooth_run(&s, soup, part, run);
        }
    }
    if (ok && s.normals.count > 0) {
        uint32_t *count = &soup->value_counts[VTR_SOUP_NORMAL];
        float *all = realloc(soup->values[VTR_SOUP_NORMAL], ((size_t)*count + s.normals.count) * 3 * sizeof *all);
        ok = all != NULL;
        soup->values[VTR_SOUP_NORMAL] = ok ? all : soup->values[VTR_SOUP_NORMAL];
        for (uint32_t i = 0; ok && i < s.normals.count; i++)
            memcpy(all + 3 * (size_t)(*count)++, s.normals.items[i].sum.raw, 3 * sizeof *all);
    }
    free(s.first_at);
    free(s.normals.items);
    return ok;
}

static void set_normal(vtr_primitive *primitive, size_t vertex, vec3s normal) {
    memcpy(primitive->normals + 3 * vertex, normal.raw, 3 * sizeof(float));
}

static bool lacks_normal(const vtr_primitive *primitive, size_t vertex) {
    return glms_vec3_eq(vtr_vec3_at(primitive->normals, vertex), 0);
}

static void turn_triangles(vtr_primitive *p, bool some_lack_normals) {
    for (uint32_t *corners = p->indices; corners < p->indices + p->index_count; corners += 3) {
        vec3s sum = {{0, 0, 0}};
        for (int k = 0; k < 3; k++) {
            if (some_lack_normals && lacks_normal(p, corners[k]))
                set_normal(p, corners[k], face_normal(p->positions, corners));
            sum = glms_vec3_add(sum, vtr_vec3_at(p->normals, corners[k]));
        }
        const vec3s a = edge(p->positions, corners[0], corners[1]), b = edge(p->positions, corners[0], corners[2]);
        if (glms_vec3_dot(glms_vec3_cross(a, b), sum) < 0) {
            const uint32_t kept = corners[1];
            corners[1] = corners[2];
            corners[2] = kept;
        }
    }
}

void vtr_primitive_mend_normals(vtr_primitive *primitive) {
    if (!primitive->normals)
        return;
    uint32_t lacking = 0;
    for (uint32_t i = 0; i < primitive->vertex_count; i++) {
        set_normal(primitive, i, unit(vtr_vec3_at(primitive->normals, i)));
        lacking += lacks_normal(primitive, i);
    }
    if (lacking == primitive->vertex_count) {
        free(primitive->normals);
        primitive->normals = NULL;
        return;
    }
    if (primitive->topology == VITRINE_TRIANGLES)
        turn_triangles(primitive, lacking > 0);
    for (uint32_t i = 0; lacking > 0 && i < primitive->vertex_count; i++)
        if (lacks_normal(primitive, i))
            set_normal(primitive, i, vtr_vec3(0, 1, 0));
}
