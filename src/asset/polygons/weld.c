/* Corners with the same position index and equal attributes become one vertex. */
#include "asset/polygons/steps.h"
#include "base/file.h"

enum { LONGEST_SEARCH = 24 }; /* Giving up costs only a duplicate vertex, and keeps the work linear. */

typedef struct {
    uint32_t position, next; /* `next` is in the same bucket, plus 1. */
} vertex_link;

typedef struct {
    const vtr_soup *soup;
    vtr_primitive *primitive;
    float *streams[VTR_SOUP_ATTRIBUTES]; /* NULL: the primitive goes without. */
    bool indexed[VTR_SOUP_ATTRIBUTES];   /* Corners at one position may differ in it. */
    uint32_t *buckets;                   /* By the low bits of the position's index; a vertex plus 1. */
    uint32_t bucket_mask;
    vertex_link *links;
} welder;

static inline const float *value_at(const vtr_soup *soup, const vtr_soup_part *part, uint32_t attribute, uint32_t at) {
    static const float absent[VTR_SOUP_ATTRIBUTES][4] = {[VTR_SOUP_COLOR] = {1, 1, 1, 1}};
    const size_t width = vtr_soup_attribute_width(attribute);
    const uint32_t index = at < part->indices[attribute].count ? part->indices[attribute].items[at] : VTR_NONE;
    if (index != VTR_NONE)
        return (part->own_values[attribute].count ? part->own_values[attribute].items : soup->values[attribute]) +
               width * index;
    return soup->by_position[attribute] ? soup->values[attribute] + width * part->positions.items[at]
                                        : absent[attribute];
}

static inline bool agrees(const welder *w, const vtr_soup_part *part, uint32_t attribute, uint32_t at, size_t vertex) {
    const size_t width = vtr_soup_attribute_width(attribute);
    return !w->indexed[attribute] || memcmp(w->streams[attribute] + width * vertex,
                                            value_at(w->soup, part, attribute, at), width * sizeof(float)) == 0;
}

static inline void copy(welder *w, const vtr_soup_part *part, uint32_t attribute, uint32_t at, size_t vertex) {
    const size_t width = vtr_soup_attribute_width(attribute);
    if (w->streams[attribute])
        memcpy(w->streams[attribute] + width * vertex, value_at(w->soup, part, attribute, at), width * sizeof(float));
}

static uint32_t vertex_for(welder *w, const vtr_soup_part *part, uint32_t at) {
    const uint32_t position = part->positions.items[at];
    uint32_t *bucket = &w->buckets[position & w->bucket_mask];
    for (uint32_t next = *bucket, step = 0; next && step < LONGEST_SEARCH; next = w->links[next - 1].next, step++)
        if (w->links[next - 1].position == position && agrees(w, part, VTR_SOUP_UV, at, next - 1) &&
            agrees(w, part, VTR_SOUP_NORMAL, at, next - 1) && agrees(w, part, VTR_SOUP_COLOR, at, next - 1))
            return next - 1;
    const uint32_t vertex = w->primitive->vertex_count++;
    w->links[vertex] = (vertex_link){position, *bucket};
    *bucket = vertex + 1;
    memcpy(w->primitive->positions + 3 * (size_t)vertex, w->soup->positions + 3 * (size_t)position, 3 * sizeof(float));
    copy(w, part, VTR_SOUP_UV, at, vertex);
    copy(w, part, VTR_SOUP_NORMAL, at, vertex);
    copy(w, part, VTR_SOUP_COLOR, at, vertex);
    return vertex;
}

/* Room for the worst case: pages that are never touched cost nothing, and are handed back afterwards. */
static bool allocate(welder *w, const vtr_placed_run *runs, uint32_t run_count, bool with_colors) {
    size_t corners = 0;
    for (uint32_t i = 0; i < run_count; i++) {
        corners += runs[i].run->corners.count;
        for (uint32_t a = 0; a < VTR_SOUP_ATTRIBUTES; a++)
            w->indexed[a] |= runs[i].run->corners.first < runs[i].part->indices[a].count;
    }
    w->indexed[VTR_SOUP_NORMAL] = runs[0].run->indexes_normals;
    w->indexed[VTR_SOUP_COLOR] &= with_colors;
    while (w->bucket_mask < VTR_MIN(corners, w->soup->position_count))
        w->bucket_mask = 2 * w->bucket_mask + 1;
    const bool one_a_position = !w->indexed[VTR_SOUP_UV] && !w->indexed[VTR_SOUP_NORMAL] && !w->indexed[VTR_SOUP_COLOR];
    const size_t most = one_a_position ? VTR_MIN(corners, w->soup->position_count) : corners;
    bool ok = (w->buckets = vtr_allocate_bulk((size_t)w->bucket_mask + 1, sizeof *w->buckets)) &&
              (w->links = vtr_allocate_bulk(most, sizeof *w->links)) &&
              (w->primitive->indices = vtr_allocate_bulk(corners, sizeof(uint32_t))) &&
              (w->primitive->positions = vtr_allocate_bulk(most, 3 * sizeof(float)));
    for (uint32_t a = 0; ok && a < VTR_SOUP_ATTRIBUTES; a++)
        if (w->indexed[a] || (w->soup->by_position[a] && (a != VTR_SOUP_COLOR || with_colors)))
            ok = (w->streams[a] = vtr_allocate_bulk(most, vtr_soup_attribute_width(a) * sizeof(float))) != NULL;
    return ok;
}

static float *shrunk(float *values, size_t count) {
    float *smaller = values && count ? realloc(values, count * sizeof *values) : NULL;
    return smaller ? smaller : values;
}

bool vtr_soup_weld(const vtr_soup *soup, const vtr_placed_run *runs, uint32_t run_count, bool with_colors,
                   vtr_primitive *primitive) {
    welder w = {.soup = soup, .primitive = primitive};
    const bool ok = allocate(&w, runs, run_count, with_colors);
    for (uint32_t i = 0; ok && i < run_count; i++) {
        const vtr_corner_range range = runs[i].run->corners;
        uint32_t *out = primitive->indices + primitive->index_count;
        for (uint32_t k = 0; k < range.count; k++)
            out[k] = vertex_for(&w, runs[i].part, range.first + k);
        primitive->index_count += range.count;
    }
    free(w.buckets);
    free(w.links);
    const size_t count = primitive->vertex_count;
    primitive->positions = shrunk(primitive->positions, 3 * count);
    primitive->uvs[0] = shrunk(w.streams[VTR_SOUP_UV], 2 * count);
    primitive->normals = shrunk(w.streams[VTR_SOUP_NORMAL], 3 * count);
    primitive->colors = shrunk(w.streams[VTR_SOUP_COLOR], 4 * count);
    for (size_t i = 0; primitive->uvs[0] && i < 2 * count; i++)
        primitive->uvs[0][i] = isfinite(primitive->uvs[0][i]) ? primitive->uvs[0][i] : 0;
    return ok;
}
