/* The geometric shapes, and the way from any shape to a primitive. */
#include "asset/procedural/builder.h"

typedef struct {
    vec3s middle, right, up; /* The last two reach the edges. */
} rectangle;

static vtr_shape_vertex on_rectangle(const void *context, float u, float v) {
    const rectangle *r = context;
    return (vtr_shape_vertex){
        .position = glms_vec3_muladds(r->up, 2 * v - 1, glms_vec3_muladds(r->right, 2 * u - 1, r->middle)),
        .uv = {{u, 1 - v}}};
}

static void build_box(vtr_builder *builder) {
    const vec3s half = glms_vec3_scale(vtr_vec3_at(builder->shape->size, 0), 0.5f);
    static const vec3s normals[] = {{{1, 0, 0}}, {{-1, 0, 0}}, {{0, 0, 1}}, {{0, 0, -1}}, {{0, 1, 0}}, {{0, -1, 0}}};
    for (int face = 0; face < 6; face++) {
        const vec3s up = face < 4 ? vtr_vec3(0, 1, 0) : vtr_vec3(0, 0, -1);
        const rectangle side = {glms_vec3_mul(normals[face], half),
                                glms_vec3_mul(glms_vec3_cross(up, normals[face]), half), glms_vec3_mul(up, half)};
        vtr_build_surface(builder, 1, 1, false, on_rectangle, &side);
    }
}

static void build_plane(vtr_builder *builder) {
    const float *size = builder->shape->size;
    const uint32_t steps = vtr_builder_steps(builder, 8);
    vtr_build_surface(builder, steps, steps, false, on_rectangle,
                      &(rectangle){.right = {{size[0] / 2, 0, 0}}, .up = {{0, 0, -size[2] / 2}}});
}

static vtr_shape_vertex on_sphere(const void *context, float u, float v) {
    const vtr_shape *shape = context;
    const float polar = (1 - v) * acosf(2 * shape->cut - 1);
    const vec3s normal = vtr_raised(glms_vec3_scale(vtr_heading(u * VTR_TURN), sinf(polar)), cosf(polar));
    return (vtr_shape_vertex){.position = glms_vec3_scale(normal, shape->radius), .normal = normal, .uv = {{u, 1 - v}}};
}

static void build_sphere(vtr_builder *builder) {
    vtr_build_surface(builder, vtr_builder_steps(builder, 48), vtr_builder_steps(builder, 24), true, on_sphere,
                      builder->shape);
}

enum { CORNER_POINTS = 4 };

typedef struct {
    vec2s points[CORNER_POINTS * VTR_MAX_PROFILE_POINTS], tangents[CORNER_POINTS * VTR_MAX_PROFILE_POINTS];
    uint32_t count;
    float widest;
} outline;

/* The texture is projected from above, and slides with height: the grain of a block that was turned. */
static vtr_shape_vertex on_lathe(const void *context, float u, float v) {
    const outline *o = context;
    const uint32_t i = (uint32_t)roundf(v * (float)(o->count - 1));
    const vec3s out = vtr_heading(u * VTR_TURN), p = vtr_raised(glms_vec3_scale(out, o->points[i].x), o->points[i].y);
    return (vtr_shape_vertex){.position = p,
                              .normal = vtr_raised(glms_vec3_scale(out, o->tangents[i].y), -o->tangents[i].x),
                              .uv = {{0.5f + p.x / (2 * o->widest), 0.5f + (p.z + 2 * p.y) / (2 * o->widest)}}};
}

/* Each corner becomes a parabola that starts `rounding` before it, or half way along a shorter side. */
static void build_lathe(vtr_builder *builder) {
    const vtr_shape *shape = builder->shape;
    const uint32_t count = shape->profile_floats / 2;
    vec2s given[VTR_MAX_PROFILE_POINTS];
    memcpy(given, shape->profile, sizeof given);
    outline o = {.widest = 1e-9f};
    for (uint32_t i = 0; i < count; i++) {
        const vec2s in = glms_vec2_sub(given[i], given[i > 0 ? i - 1 : i]);
        const vec2s out = glms_vec2_sub(given[VTR_MIN(i + 1, count - 1)], given[i]);
        const vec2s before = vtr_vec2_normalize(i > 0 ? in : out), after = vtr_vec2_normalize(i + 1 < count ? out : in);
        const float reach = fminf(shape->rounding, fminf(glms_vec2_norm(in), glms_vec2_norm(out)) / 2);
        const int steps = reach > 0 ? CORNER_POINTS - 1 : 1;
        for (int k = 0; k <= steps; k++) {
            const float t = (float)k / (float)steps;
            o.points[o.count] = glms_vec2_muladds(after, reach * t * t,
                                                  glms_vec2_muladds(before, -reach * (1 - t) * (1 - t), given[i]));
            o.tangents[o.count++] = vtr_vec2_normalize(glms_vec2_lerp(before, after, t));
        }
        o.widest = fmaxf(o.widest, given[i].x);
    }
    vtr_build_surface(builder, vtr_builder_steps(builder, 48), o.count - 1, true, on_lathe, &o);
}

vtr_shape vtr_shape_default(vtr_shape_kind kind) {
    vtr_shape shape = {.kind = kind,
                       .detail = 1,
                       .size = {1, 1, 1},
                       .radius = 1,
                       .height = 1,
                       .color = {1, 1, 1},
                       .second_color = {1, 1, 1},
                       .blossom_color = {0.9f, 0.12f, 0.25f},
                       .wavelength = 1,
                       .profile = {0, 0, 0.5f, 0, 0.5f, 1, 0, 1},
                       .profile_floats = 8,
                       .ribs = 12,
                       .spines = 1,
                       .leaves = kind == VTR_SHAPE_PALM ? 18 : 4};
    if (kind == VTR_SHAPE_CACTUS || kind == VTR_SHAPE_PALM)
        shape.radius = kind == VTR_SHAPE_PALM ? 0.03f : 0.08f;
    if (kind == VTR_SHAPE_DUNES)
        shape.height = 0.15f;
    return shape;
}

static bool fill_primitive(vtr_builder *builder, vtr_primitive *p) {
    const size_t count = builder->vertices.count;
    vtr_shape_indices indices = {0};
    builder->failed = builder->failed || !vtr_builder_triangulate(builder, 0, &indices);
    *p = (vtr_primitive){.material = VTR_NONE,
                         .vertex_count = builder->vertices.count,
                         .index_count = indices.count,
                         .positions = VTR_NEW(float, 3 * count),
                         .normals = VTR_NEW(float, 3 * count),
                         .uvs = {VTR_NEW(float, 2 * count)},
                         .colors = builder->has_colors ? VTR_NEW(float, 4 * count) : NULL,
                         .indices = indices.items};
    if (builder->failed || !p->positions || !p->normals || !p->uvs[0] || (builder->has_colors && !p->colors))
        return false;
    for (size_t i = 0; i < count; i++) {
        const vtr_shape_vertex *vertex = &builder->vertices.items[i];
        memcpy(p->positions + 3 * i, vertex->position.raw, sizeof(vec3s));
        memcpy(p->normals + 3 * i, vertex->normal.raw, sizeof(vec3s));
        memcpy(p->uvs[0] + 2 * i, vertex->uv.raw, sizeof(vec2s));
        for (size_t c = 0; p->colors && c < 4; c++)
            p->colors[4 * i + c] = c < 3 ? glm_clamp_zo(vertex->color.raw[c]) : 1;
    }
    return true;
}

/* Appends `level`, whose meshlets are built, to the primitive's levels. */
static bool append_level(vtr_primitive *p, const vtr_primitive *level, float error) {
    const vtr_meshlet *last = &p->meshlets.items[p->meshlets.count - 1];
    const uint32_t first_index = last->first_index + last->index_count;
    uint32_t *indices = realloc(p->indices, ((size_t)first_index + level->index_count) * sizeof *indices);
    if (!indices)
        return false;
    p->indices = indices;
    memcpy(indices + first_index, level->indices, level->index_count * sizeof *indices);
    bool ok = VTR_APPEND(&p->lods, (vtr_lod){p->meshlets.count, level->meshlets.count, error});
    for (uint32_t i = 0; ok && i < level->meshlets.count; i++) {
        vtr_meshlet meshlet = level->meshlets.items[i];
        meshlet.first_index += first_index;
        ok = VTR_APPEND(&p->meshlets, meshlet);
    }
    return ok;
}

static bool add_coarser_levels(const vtr_builder *builder, vtr_primitive *p, vtr_status *status) {
    enum { LEVELS_TRIED = 10 };
    const float size = glms_vec3_max(vtr_box_half_size(p->bounds));
    uint32_t finer_count = p->index_count;
    bool ok = true;
    for (int i = 0; ok && i < LEVELS_TRIED; i++) {
        const float tolerance = 0.001f * size * powf(1.8f, (float)i);
        vtr_shape_indices indices = {0};
        ok = vtr_builder_triangulate(builder, tolerance, &indices) || vtr_fail_memory(status);
        vtr_primitive level = {.positions = p->positions,
                               .vertex_count = p->vertex_count,
                               .indices = indices.items,
                               .index_count = indices.count};
        if (ok && indices.count > 0 && indices.count < finer_count / 5 * 4) {
            ok = vtr_primitive_build_meshlets(&level, VTR_MESHLETS_QUICK, status) &&
                 (append_level(p, &level, tolerance) || vtr_fail_memory(status));
            finer_count = indices.count;
        }
        level.positions = NULL;
        vtr_primitive_free(&level);
    }
    return ok;
}

bool vtr_shape_build(const vtr_shape *shape, vtr_primitive *primitive, vtr_status *status) {
    static void (*const builders[VTR_SHAPE_KINDS])(vtr_builder *) = {build_box,        build_sphere,    build_plane,
                                                                     build_lathe,      vtr_build_dunes, vtr_build_rock,
                                                                     vtr_build_cactus, vtr_build_palm,  vtr_build_tuft};
    vtr_builder builder = {.shape = shape};
    builders[shape->kind](&builder);
    const bool ok = (fill_primitive(&builder, primitive) || vtr_fail_memory(status)) &&
                    vtr_primitive_check(primitive, status) &&
                    vtr_primitive_build_meshlets(primitive, VTR_MESHLETS_QUICK, status) &&
                    add_coarser_levels(&builder, primitive, status);
    free(builder.vertices.items);
    free(builder.pieces.items);
    return ok;
}
