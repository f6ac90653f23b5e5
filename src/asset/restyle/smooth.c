/* Smoothing by angle: a corner's normal is the mean over those faces round its place that lie near its own. */
#include "asset/restyle/steps.h"

enum { MOST_FACES_COMPARED = 256 }; /* At the hub of a larger fan, a sample of them keeps the work linear. */

typedef struct {
    vtr_primitive *primitive;
    float least_cosine;
    uint32_t *places;         /* For each vertex. */
    uint32_t *ends, *order;   /* The corners by place, and where each place's end. */
    vec3s *face_normals;      /* Zero for a triangle without area. */
    float *weights;           /* For each corner. */
    VTR_ARRAY(vec3s) normals; /* For each vertex, and then for each copy of one. */
    VTR_ARRAY(uint32_t) copies;
} smoother;

/* By angle and by area, so that a large flat face stays flat up to the small facets of a fillet. */
static void measure_faces(smoother *s) {
    const vtr_primitive *p = s->primitive;
    const float size = fmaxf(glms_vec3_max(vtr_box_half_size(p->bounds)), FLT_MIN);
    for (uint32_t first = 0; first < p->index_count; first += 3) {
        vec3s sides[3];
        for (uint32_t k = 0; k < 3; k++)
            sides[k] = glms_vec3_divs(glms_vec3_sub(vtr_vec3_at(p->positions, p->indices[first + (k + 1) % 3]),
                                                    vtr_vec3_at(p->positions, p->indices[first + k])),
                                      size);
        const vec3s across = glms_vec3_cross(sides[0], sides[1]);
        const float area = glms_vec3_norm(across);
        s->face_normals[first / 3] = vtr_vec3_normalize(across);
        for (uint32_t k = 0; k < 3; k++)
            s->weights[first + k] = area * atan2f(area, -glms_vec3_dot(sides[k], sides[(k + 2) % 3]));
    }
}

static void sort_corners(smoother *s, uint32_t place_count) {
    const vtr_primitive *p = s->primitive;
    for (uint32_t corner = 0; corner < p->index_count; corner++)
        s->ends[s->places[p->indices[corner]] + 1]++;
    for (uint32_t place = 0; place < place_count; place++)
        s->ends[place + 1] += s->ends[place];
    for (uint32_t corner = 0; corner < p->index_count; corner++)
        s->order[s->ends[s->places[p->indices[corner]]]++] = corner;
}

static vec3s normal_of(const smoother *s, uint32_t corner, const uint32_t *around, uint32_t count) {
    const vec3s own = s->face_normals[corner / 3];
    vec3s sum = glms_vec3_zero();
    for (uint32_t i = 0; i < count; i += vtr_divide_up(count, MOST_FACES_COMPARED))
        if (glms_vec3_dot(own, s->face_normals[around[i] / 3]) >= s->least_cosine)
            sum = glms_vec3_muladds(s->face_normals[around[i] / 3], s->weights[around[i]], sum);
    if (!glms_vec3_eq(sum, 0))
        return vtr_vec3_normalize(sum);
    return glms_vec3_eq(own, 0) ? vtr_vec3(0, 1, 0) : own;
}

/* The vertex, or a copy of it from `first_copy` on, that has this normal. VTR_NONE when memory has run out. */
static uint32_t vertex_with(smoother *s, uint32_t vertex, vec3s normal, uint32_t first_copy) {
    const uint32_t vertex_count = s->primitive->vertex_count;
    if (glms_vec3_eq(s->normals.items[vertex], 0))
        s->normals.items[vertex] = normal;
    if (glms_vec3_eqv(s->normals.items[vertex], normal))
        return vertex;
    for (uint32_t i = first_copy; i < VTR_MIN(s->copies.count, first_copy + MOST_FACES_COMPARED); i++)
        if (s->copies.items[i] == vertex && glms_vec3_eqv(s->normals.items[vertex_count + i], normal))
            return vertex_count + i;
    return VTR_APPEND(&s->copies, vertex) && VTR_APPEND(&s->normals, normal) ? s->normals.count - 1 : VTR_NONE;
}

static bool smooth_places(smoother *s, uint32_t place_count) {
    for (uint32_t place = 0, start = 0; place < place_count; start = s->ends[place++]) {
        const uint32_t *around = s->order + start, count = s->ends[place] - start, first_copy = s->copies.count;
        for (uint32_t i = 0; i < count; i++) {
            uint32_t *index = &s->primitive->indices[around[i]];
            if ((*index = vertex_with(s, *index, normal_of(s, around[i], around, count), first_copy)) == VTR_NONE)
                return false;
        }
    }
    return true;
}

bool vtr_primitive_smooth(vtr_primitive *p, float angle_rad) {
    uint32_t place_count = 0;
    smoother s = {.primitive = p,
                  .least_cosine = cosf(angle_rad) - 1e-6f,
                  .places = vtr_number_places(p->positions, p->vertex_count, &place_count),
                  .order = VTR_NEW(uint32_t, p->index_count),
                  .face_normals = VTR_NEW(vec3s, p->index_count / 3),
                  .weights = VTR_NEW(float, p->index_count)};
    s.ends = VTR_NEW(uint32_t, (size_t)place_count + 1);
    free(p->normals);
    free(p->tangents);
    p->normals = p->tangents = NULL;
    bool ok = s.places && s.ends && s.order && s.face_normals && s.weights && VTR_RESIZE(&s.normals, p->vertex_count);
    if (ok) {
        measure_faces(&s);
        sort_corners(&s, place_count);
        ok = smooth_places(&s, place_count) && vtr_primitive_repeat_vertices(p, s.copies.items, s.copies.count);
    }
    p->normals = (float *)s.normals.items;
    free(s.places);
    free(s.ends);
    free(s.order);
    free(s.face_normals);
    free(s.weights);
    free(s.copies.items);
    return ok;
}
