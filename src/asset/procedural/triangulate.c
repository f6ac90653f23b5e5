/* A shape's triangles, at any level of detail. A coarser level skips lines of each grid and drops thin lone triangles;
 * a general simplifier would keep every spine, and lose the ribs. */
#include "asset/procedural/builder.h"

enum { BAND = 8, LONGEST_SKIP = 8 };

/* How much a change of normal or colour counts, as a share of the distance over which it shows. */
#define SHADING_WEIGHT 0.2f

static bool add_triangle(vtr_shape_indices *indices, uint32_t a, uint32_t b, uint32_t c) {
    return VTR_APPEND(indices, a) && VTR_APPEND(indices, b) && VTR_APPEND(indices, c);
}

static float error_without(const vtr_shape_vertex *skipped, const vtr_shape_vertex *a, const vtr_shape_vertex *b) {
    const vec3s span = glms_vec3_sub(b->position, a->position);
    const float squared = fmaxf(glms_vec3_norm2(span), FLT_MIN);
    const float t = glm_clamp_zo(glms_vec3_dot(glms_vec3_sub(skipped->position, a->position), span) / squared);
    const float shading = glms_vec3_distance(skipped->normal, glms_vec3_lerp(a->normal, b->normal, t)) +
                          glms_vec3_distance(skipped->color, glms_vec3_lerp(a->color, b->color, t));
    return fmaxf(glms_vec3_distance(skipped->position, glms_vec3_muladds(span, t, a->position)),
                 SHADING_WEIGHT * shading * sqrtf(squared));
}

/* One way through a grid: the number of cells, and the vertices from one line to the next. */
typedef struct {
    size_t cells, stride;
} axis;

static bool can_skip(const vtr_shape_vertex *grid, axis along, axis across, size_t from, size_t to, float tolerance) {
    for (size_t k = 0; k <= across.cells; k++) {
        const vtr_shape_vertex *line = grid + k * across.stride;
        for (size_t i = from + 1; i < to; i++)
            if (!(error_without(line + i * along.stride, line + from * along.stride, line + to * along.stride) <
                  tolerance))
                return false;
    }
    return true;
}

/* Gives the offset of each kept line's first vertex. */
static bool choose_lines(const vtr_shape_vertex *grid, axis along, axis across, float tolerance,
                         vtr_shape_indices *lines) {
    const size_t longest = VTR_CLAMP(along.cells / 3, (size_t)1, (size_t)LONGEST_SKIP); /* A tube stays a tube. */
    lines->count = 0;
    for (size_t from = 0, to = 0; from <= along.cells; from = to) {
        if (!VTR_APPEND(lines, (uint32_t)(from * along.stride)))
            return false;
        for (to = from + 1; to < VTR_MIN(along.cells, from + longest); to++)
            if (!can_skip(grid, along, across, from, to + 1, tolerance))
                break;
    }
    return true;
}

/* In bands, so that a run of triangles is a compact patch, which culls well. */
static bool add_grid(uint32_t first, const vtr_shape_indices *columns, const vtr_shape_indices *rows,
                     vtr_shape_indices *indices) {
    for (uint32_t band = 0; band + 1 < columns->count; band += BAND) {
        for (uint32_t y = 0; y + 1 < rows->count; y++) {
            for (uint32_t x = band; x < VTR_MIN(band + BAND, columns->count - 1); x++) {
                const uint32_t low = first + rows->items[y], high = first + rows->items[y + 1];
                const uint32_t left = columns->items[x], right = columns->items[x + 1];
                if (!add_triangle(indices, low + left, low + right, high + right) ||
                    !add_triangle(indices, low + left, high + right, high + left))
                    return false;
            }
        }
    }
    return true;
}

static float width_of(const vtr_shape_vertex corners[3]) {
    const vec3s ab = glms_vec3_sub(corners[1].position, corners[0].position),
                ac = glms_vec3_sub(corners[2].position, corners[0].position);
    const float longest = fmaxf(fmaxf(glms_vec3_norm(ab), glms_vec3_norm(ac)), glms_vec3_distance(ab, ac));
    return glms_vec3_norm(glms_vec3_cross(ab, ac)) / fmaxf(longest, FLT_MIN);
}

bool vtr_builder_triangulate(const vtr_builder *builder, float tolerance, vtr_shape_indices *indices) {
    vtr_shape_indices columns = {0}, rows = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < builder->pieces.count; i++) {
        const vtr_shape_piece piece = builder->pieces.items[i];
        const uint32_t first = piece.first_vertex;
        const vtr_shape_vertex *vertices = builder->vertices.items + first;
        const axis right = {piece.columns, 1}, up = {piece.rows, piece.columns + 1};
        if (piece.columns == 0)
            ok = width_of(vertices) < 0.7f * tolerance || add_triangle(indices, first, first + 1, first + 2);
        else
            ok = choose_lines(vertices, right, up, tolerance, &columns) &&
                 choose_lines(vertices, up, right, tolerance, &rows) && add_grid(first, &columns, &rows, indices);
    }
    free(columns.items);
    free(rows.items);
    return ok;
}
