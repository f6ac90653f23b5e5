/* From a plan's accessors to a checked primitive. */
#include "asset/gltf/primitive.h"
#include "asset/gltf/draco.h"
#include "asset/limits.h"

#define fail(...) vtr_fail(status, VITRINE_ERROR_FORMAT, __VA_ARGS__)

static vtr_gltf_elements elements_of(vtr_draco_array array, bool normalized) {
    return (vtr_gltf_elements){array.data,  (uint64_t)array.width * vtr_gltf_component_bytes(array.component_type),
                               array.count, array.component_type,
                               array.width, normalized};
}

static bool use_draco(vtr_gltf_plan *plan, vtr_draco *geometry, vtr_status *status) {
    if (!geometry)
        return fail("the Draco data is broken or cut short");
    plan->indices = elements_of(vtr_draco_indices(geometry), false);
    plan->mode = plan->indices.data ? VTR_GLTF_TRIANGLES : VTR_GLTF_POINTS;
    for (vtr_gltf_stream *stream = plan->streams; stream < plan->streams + plan->stream_count; stream++) {
        if (stream->draco_id == VTR_NONE)
            continue;
        stream->elements = elements_of(vtr_draco_attribute(geometry, stream->draco_id), stream->elements.normalized);
        if (!stream->elements.data)
            return fail("the Draco data has no usable attribute %u", stream->draco_id);
    }
    return true;
}

static bool check_counts(const vtr_gltf_plan *plan, const vtr_primitive *p, vtr_status *status) {
    const uint32_t count = plan->streams[VTR_POSITION].elements.count;
    uint32_t fewest = count;
    for (uint32_t i = 0; i < plan->stream_count; i++)
        fewest = plan->streams[i].elements.data ? VTR_MIN(fewest, plan->streams[i].elements.count) : fewest;
    for (uint32_t i = 0; i < p->morphs.count; i++)
        for (vtr_attribute a = 0; a < VTR_ATTRIBUTE_COUNT; a++)
            fewest = plan->targets[i][a].data ? VTR_MIN(fewest, plan->targets[i][a].count) : fewest;
    if (fewest < count)
        return fail("an attribute has %u elements, but POSITION has %u", fewest, count);
    return count <= VTR_MAX_VERTICES ||
           vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "it has %u vertices; the limit is %d", count, VTR_MAX_VERTICES);
}

/* Strips, fans and loops become lists. */
static bool unroll(uint32_t mode, vtr_primitive *p, vtr_status *status) {
    const uint32_t corners = vtr_topology_corners(p->topology), count = p->index_count;
    const uint32_t elements = count < corners ? 0 : count - corners + 1 + (mode == VTR_GLTF_LINE_LOOP);
    uint32_t *list = VTR_NEW(uint32_t, (size_t)elements * corners), *to = list;
    if (!list)
        return vtr_fail_memory(status);
    for (uint32_t i = 0; i < elements; i++) {
        const bool turned = mode == VTR_GLTF_TRIANGLE_STRIP && i % 2;
        const uint32_t places[3] = {mode == VTR_GLTF_TRIANGLE_FAN ? 0 : i, (i + 1 + turned) % count, i + 2 - turned};
        for (uint32_t k = 0; k < corners; k++)
            *to++ = p->indices ? p->indices[places[k]] : places[k];
    }
    free(p->indices);
    p->indices = list;
    p->index_count = elements * corners;
    return true;
}

/* Primitives often share one large array of vertices; each then keeps only those that it uses, named in `*picks`. */
static bool read_indices(const vtr_gltf_plan *plan, vtr_primitive *p, uint32_t **picks, vtr_status *status) {
    p->index_count = p->vertex_count = plan->streams[VTR_POSITION].elements.count;
    if (plan->indices.data) {
        p->index_count = plan->indices.count;
        if (!(p->indices = VTR_NEW(uint32_t, p->index_count)))
            return vtr_fail_memory(status);
        vtr_gltf_gather_indices(&plan->indices, p->indices);
    }
    /* Too many indices to be a small part of the vertices, most likely. */
    if (p->indices && p->index_count < 4 * (uint64_t)p->vertex_count) {
        for (uint32_t i = 0; i < p->index_count; i++)
            if (p->indices[i] >= p->vertex_count)
                return fail("index %u refers to vertex %u, but there are only %u", i, p->indices[i], p->vertex_count);
        uint32_t used;
        if (!vtr_indices_compact(p->indices, p->index_count, picks, &used))
            return vtr_fail_memory(status);
        if (used == p->vertex_count) {
            free(*picks);
            *picks = NULL;
        }
        p->vertex_count = used;
    }
    return plan->mode == VTR_GLTF_POINTS || plan->mode == VTR_GLTF_LINES || plan->mode == VTR_GLTF_TRIANGLES ||
           unroll(plan->mode, p, status);
}

static bool read_attributes(const vtr_gltf_plan *plan, vtr_primitive *p, const uint32_t *picks) {
    for (vtr_attribute a = 0; a < VTR_ATTRIBUTE_COUNT; a++) {
        const vtr_gltf_elements *elements = &plan->streams[a].elements;
        const uint32_t width = vtr_attribute_width(a);
        if (!elements->data)
            continue;
        float *values = *vtr_primitive_attribute(p, a) = VTR_NEW(float, (size_t)p->vertex_count *width);
        if (!values)
            return false;
        vtr_gltf_gather(elements, picks, p->vertex_count, width, values, width);
        for (size_t i = 0; width == 4 && elements->width < 4 && i < p->vertex_count; i++)
            values[4 * i + 3] = 1;
    }
    return true;
}

/* Exporters fill normals and tangents that they do not have with zeros or NaN. Without them, good ones are made. */
static void drop_if_blank(vtr_primitive *p, vtr_attribute attribute) {
    float **values = vtr_primitive_attribute(p, attribute);
    uint32_t blanks = 0;
    for (size_t i = 0; *values && i < p->vertex_count; i++)
        blanks += !isnormal(glms_vec3_norm2(vtr_vec3_at(*values + i * vtr_attribute_width(attribute), 0)));
    if (blanks > p->vertex_count / 2) {
        free(*values);
        *values = NULL;
    }
}

static bool read_targets(const vtr_gltf_plan *plan, vtr_primitive *p, const uint32_t *picks) {
    const size_t target_floats = (size_t)p->vertex_count * p->morphs.width;
    if (p->morphs.count > 0 && !(p->morphs.deltas = VTR_NEW(float, p->morphs.count *target_floats)))
        return false;
    for (uint32_t target = 0; target < p->morphs.count && p->vertex_count > 0; target++) {
        float *to = p->morphs.deltas + target * target_floats;
        for (vtr_attribute a = 0; a < VTR_ATTRIBUTE_COUNT; a++) {
            if (!(p->morphs.attributes >> a & 1))
                continue;
            if (plan->targets[target][a].data)
                vtr_gltf_gather(&plan->targets[target][a], picks, p->vertex_count, vtr_morphed_width(a), to,
                                p->morphs.width);
            to += vtr_morphed_width(a);
        }
    }
    return true;
}

/* A vertex without any weight follows the first joint. */
static bool read_influences(const vtr_gltf_plan *plan, uint32_t source, vtr_influence *out) {
    float joints[4 * VTR_GLTF_MAX_INFLUENCE_SETS] = {0}, weights[4 * VTR_GLTF_MAX_INFLUENCE_SETS] = {0};
    uint32_t width = 0;
    for (uint32_t i = VTR_ATTRIBUTE_COUNT; i < plan->stream_count; i += 2, width += 4) {
        vtr_gltf_elements numbers = plan->streams[i].elements;
        numbers.normalized = false;
        vtr_gltf_gather(&numbers, &source, 1, 4, joints + width, 4);
        vtr_gltf_gather(&plan->streams[i + 1].elements, &source, 1, 4, weights + width, 4);
    }
    float greatest = 0;
    for (uint32_t i = 0; i < width; i++) {
        if (!isfinite(weights[i]) || (weights[i] > 0 && !(joints[i] >= 0 && joints[i] <= UINT16_MAX)))
            return false;
        greatest = VTR_MAX(greatest, weights[i]);
    }
    for (uint32_t i = 0; i < width; i++)
        if (weights[i] > 0)
            out[i] = (vtr_influence){(uint16_t)joints[i], (uint16_t)lrintf(weights[i] / greatest * UINT16_MAX)};
    if (greatest == 0)
        out[0].weight = UINT16_MAX;
    return true;
}

static bool read_skinning(const vtr_gltf_plan *plan, vtr_primitive *p, const uint32_t *picks, vtr_status *status) {
    if (!plan->is_skinned)
        return true;
    p->skinning.width = VTR_MAX(2 * (plan->stream_count - VTR_ATTRIBUTE_COUNT), 4u);
    if (!(p->skinning.influences = VTR_NEW(vtr_influence, (size_t)p->vertex_count * p->skinning.width)))
        return vtr_fail_memory(status);
    for (uint32_t i = 0; i < p->vertex_count; i++)
        if (!read_influences(plan, picks ? picks[i] : i, p->skinning.influences + (size_t)i * p->skinning.width))
            return fail("a joint or weight of vertex %u is out of range", picks ? picks[i] : i);
    return true;
}

bool vtr_gltf_decode_primitive(vtr_gltf_plan *plan, vtr_primitive *p, vtr_status *status) {
    const uint32_t stated_count = plan->streams[VTR_POSITION].elements.count;
    vtr_draco *geometry = plan->draco.data ? vtr_draco_decode(plan->draco.data, plan->draco.size, stated_count) : NULL;
    uint32_t *picks = NULL;
    bool ok = !plan->draco.data || use_draco(plan, geometry, status);
    p->topology = plan->mode == VTR_GLTF_POINTS     ? VITRINE_POINTS
                  : plan->mode < VTR_GLTF_TRIANGLES ? VITRINE_LINES
                                                    : VITRINE_TRIANGLES;
    ok = ok && check_counts(plan, p, status) && read_indices(plan, p, &picks, status) &&
         ((read_attributes(plan, p, picks) && read_targets(plan, p, picks)) || vtr_fail_memory(status)) &&
         read_skinning(plan, p, picks, status) && vtr_primitive_check(p, status);
    if (ok) {
        drop_if_blank(p, VTR_NORMAL);
        drop_if_blank(p, VTR_TANGENT);
    }
    free(picks);
    vtr_draco_free(geometry);
    return ok;
}
