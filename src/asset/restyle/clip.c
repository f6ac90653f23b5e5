/* Clips a primitive against a plane, a polygon at a time (Sutherland and Hodgman 1974). */
#include "asset/restyle/steps.h"

/* A new vertex lies `share` of the way from one old vertex to another. */
typedef struct {
    uint32_t from, to;
    double share;
} blend;

typedef struct {
    const vtr_primitive *whole;
    const vtr_plane *plane;
    uint32_t *renumbered; /* For each old vertex: the new one plus 1, or 0. */
    VTR_ARRAY(blend) vertices;
    VTR_ARRAY(uint32_t) indices;
} clipper;

static float blended(const float *values, size_t width, size_t component, blend b) {
    const double from = values[b.from * width + component], to = values[b.to * width + component];
    return (float)(from + (to - from) * b.share);
}

static vec3s position_of(const clipper *c, uint32_t vertex) {
    const float *positions = c->whole->positions;
    const blend b = c->vertices.items[vertex];
    return vtr_vec3(blended(positions, 3, 0, b), blended(positions, 3, 1, b), blended(positions, 3, 2, b));
}

/* These two give the new vertex, or VTR_NONE when memory has run out. */
static uint32_t keep(clipper *c, uint32_t vertex) {
    if (!c->renumbered[vertex] && VTR_APPEND(&c->vertices, (blend){vertex, vertex, 0}))
        c->renumbered[vertex] = c->vertices.count;
    return c->renumbered[vertex] - 1;
}

/* Always from the end that goes, so that both triangles at an edge get the very same point. */
static uint32_t cross(clipper *c, uint32_t gone, double gone_height, uint32_t kept, double kept_height) {
    return VTR_APPEND(&c->vertices, (blend){gone, kept, gone_height / (gone_height - kept_height)})
               ? c->vertices.count - 1
               : VTR_NONE;
}

static bool clip_element(clipper *c, const uint32_t *corners, uint32_t corner_count, vtr_outline *outline) {
    double heights[3];
    uint32_t polygon[4], count = 0, leaving = VTR_NONE, returning = VTR_NONE;
    for (uint32_t k = 0; k < corner_count; k++)
        heights[k] = vtr_plane_height(c->plane, vtr_vec3_at(c->whole->positions, corners[k]));
    for (uint32_t k = 0; k < corner_count; k++) {
        const uint32_t next = (k + 1) % corner_count;
        if (heights[k] < 0)
            polygon[count++] = keep(c, corners[k]);
        if ((heights[k] < 0) == (heights[next] < 0) || (corner_count == 2 && k == 1))
            continue;
        if (heights[k] < 0)
            polygon[count++] = leaving = cross(c, corners[next], heights[next], corners[k], heights[k]);
        else
            polygon[count++] = returning = cross(c, corners[k], heights[k], corners[next], heights[next]);
    }
    for (uint32_t k = 0; k < count; k++)
        if (polygon[k] == VTR_NONE || (k < corner_count && !VTR_APPEND(&c->indices, polygon[k])))
            return false;
    if (count == 4 && !(VTR_APPEND(&c->indices, polygon[0]) && VTR_APPEND(&c->indices, polygon[2]) &&
                        VTR_APPEND(&c->indices, polygon[3])))
        return false;
    return leaving == VTR_NONE || returning == VTR_NONE ||
           (VTR_APPEND(outline, position_of(c, returning)) && VTR_APPEND(outline, position_of(c, leaving)));
}

static bool make_vertices(const clipper *c, vtr_primitive *kept) {
    for (vtr_attribute attribute = 0; attribute < VTR_ATTRIBUTE_COUNT; attribute++) {
        const float *values = *vtr_primitive_attribute((vtr_primitive *)c->whole, attribute);
        const size_t width = vtr_attribute_width(attribute);
        if (!values)
            continue;
        float *made = *vtr_primitive_attribute(kept, attribute) = VTR_NEW(float, width * c->vertices.count);
        if (!made)
            return false;
        for (size_t i = 0; i < c->vertices.count; i++)
            for (size_t k = 0; k < width; k++)
                made[i * width + k] = blended(values, width, k, c->vertices.items[i]);
    }
    kept->vertex_count = c->vertices.count;
    return true;
}

/* A splat is kept or dropped whole, by its centre. */
static bool copy_splats(const clipper *c, vtr_splats *kept) {
    const vtr_splats *whole = &c->whole->splats;
    const size_t width = vtr_harmonic_count(whole->degree);
    *kept = *whole;
    kept->items = VTR_NEW(vtr_splat, c->vertices.count);
    kept->harmonics = VTR_NEW(uint32_t, width * c->vertices.count);
    if (!kept->items || !kept->harmonics)
        return false;
    for (size_t i = 0; i < c->vertices.count; i++) {
        const size_t from = c->vertices.items[i].from;
        kept->items[i] = whole->items[from];
        memcpy(kept->harmonics + width * i, whole->harmonics + width * from, width * sizeof(uint32_t));
    }
    return true;
}

bool vtr_primitive_clip(const vtr_primitive *whole, const vtr_plane *plane, vtr_primitive *kept, vtr_outline *outline) {
    const uint32_t corner_count = vtr_topology_corners(whole->topology);
    clipper c = {.whole = whole, .plane = plane, .renumbered = VTR_NEW(uint32_t, whole->vertex_count)};
    bool ok = c.renumbered != NULL;
    for (uint32_t first = 0; ok && first < whole->index_count; first += corner_count)
        ok = clip_element(&c, whole->indices + first, corner_count, outline);
    ok = ok && make_vertices(&c, kept) && (whole->topology != VTR_SPLATS || copy_splats(&c, &kept->splats));
    kept->topology = whole->topology;
    kept->indices = c.indices.items;
    kept->index_count = c.indices.count;
    free(c.renumbered);
    free(c.vertices.items);
    return ok;
}
