#include "asset/polygons/soup.h"
#include "asset/limits.h"
#include "base/file.h"

/* At this many times its own size from the origin, a model has lost five of a float's bits. */
#define FAR_OUT 32.0f

bool vtr_soup_allocate(vtr_soup *soup, uint64_t position_count, const uint64_t value_counts[VTR_SOUP_ATTRIBUTES],
                       vtr_status *status) {
    for (uint32_t a = 0; a < VTR_SOUP_ATTRIBUTES; a++)
        if (VTR_MAX(position_count, value_counts[a]) > VTR_MAX_VERTICES)
            return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "has more vertices than the limit of %d",
                            VTR_MAX_VERTICES);
    soup->position_count = (uint32_t)position_count;
    bool ok = (soup->positions = vtr_allocate_bulk(position_count, 3 * sizeof(float))) != NULL;
    for (uint32_t a = 0; ok && a < VTR_SOUP_ATTRIBUTES; a++) {
        soup->value_counts[a] = (uint32_t)value_counts[a];
        ok = value_counts[a] == 0 ||
             (soup->values[a] = vtr_allocate_bulk(value_counts[a], vtr_soup_attribute_width(a) * sizeof(float)));
    }
    return ok || vtr_fail_memory(status);
}

void vtr_soup_free(vtr_soup *soup) {
    for (uint32_t i = 0; i < soup->parts.count; i++) {
        vtr_soup_part *part = &soup->parts.items[i];
        for (uint32_t a = 0; a < VTR_SOUP_ATTRIBUTES; a++) {
            free(part->indices[a].items);
            free(part->own_values[a].items);
        }
        free(part->positions.items);
        free(part->runs.items);
        free(part->fans.items);
        free(part->pending.items);
    }
    for (uint32_t a = 0; a < VTR_SOUP_ATTRIBUTES; a++)
        free(soup->values[a]);
    free(soup->positions);
    free(soup->parts.items);
    *soup = (vtr_soup){0};
}

bool vtr_part_index_all(vtr_soup_part *part, vtr_soup_attribute attribute) {
    if (part->indices[attribute].capacity < part->positions.count &&
        !VTR_RESERVE(&part->indices[attribute], part->positions.capacity))
        return false;
    for (uint32_t i = part->indices[attribute].count; i < part->positions.count; i++)
        part->indices[attribute].items[i] = VTR_NONE;
    part->indices[attribute].count = part->positions.count;
    return true;
}

/* Writes one field of the pending corners, which starts at `field`, as a fan, a chain of lines, or points. */
static void spread(const vtr_soup_part *part, const uint32_t *field, vitrine_topology topology, uint32_t *out) {
    const size_t stride = sizeof(vtr_corner) / sizeof *field;
    for (size_t i = vtr_topology_corners(topology) - 1; i < part->pending.count; i++) {
        if (topology == VITRINE_TRIANGLES)
            *out++ = field[0];
        if (topology != VITRINE_POINTS)
            *out++ = field[(i - 1) * stride];
        *out++ = field[i * stride];
    }
}

static bool extend_run(vtr_soup_part *part, vtr_run run) {
    vtr_run *last = part->run_is_open ? &part->runs.items[part->runs.count - 1] : NULL;
    if (last && last->topology == run.topology && last->indexes_normals == run.indexes_normals) {
        last->corners.count += run.corners.count;
        return true;
    }
    return part->run_is_open = VTR_APPEND(&part->runs, run);
}

/* The usual case in huge files: a triangle of bare positions that continues a run, and has room. */
static bool add_bare_triangle(vtr_soup_part *part) {
    const vtr_corner *pending = part->pending.items;
    if (part->pending.count != 3 || !part->run_is_open || part->positions.capacity - part->positions.count < 3 ||
        (pending->attributes[0] & pending->attributes[1] & pending->attributes[2]) != VTR_NONE)
        return false;
    vtr_run *run = &part->runs.items[part->runs.count - 1];
    if (run->topology != VITRINE_TRIANGLES || run->indexes_normals)
        return false;
    uint32_t *out = part->positions.items + part->positions.count;
    for (size_t i = 0; i < 3; i++)
        out[i] = pending[i].position;
    part->positions.count += 3;
    run->corners.count += 3;
    part->pending.count = 0;
    return true;
}

bool vtr_part_add_pending(vtr_soup_part *part, vitrine_topology topology, vtr_status *status) {
    if (topology == VITRINE_TRIANGLES && add_bare_triangle(part))
        return true;
    const uint32_t each = vtr_topology_corners(topology), first = part->positions.count;
    const vtr_corner *pending = part->pending.items;
    const size_t count = part->pending.count < each ? 0 : (size_t)(part->pending.count - each + 1) * each;
    if (first + count > VTR_MAX_INDICES)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "has more corners than the limit of %d", VTR_MAX_INDICES);
    bool ok = first + count <= part->positions.capacity || VTR_RESERVE(&part->positions, first + count);
    if (ok && count > 0) {
        const vtr_corner_range range = {first, (uint32_t)count};
        part->positions.count += range.count;
        spread(part, &pending->position, topology, part->positions.items + first);
        for (uint32_t a = 0; ok && a < VTR_SOUP_ATTRIBUTES; a++)
            if (pending->attributes[a] != VTR_NONE && (ok = vtr_part_index_all(part, a)))
                spread(part, &pending->attributes[a], topology, part->indices[a].items + first);
        ok = ok && (topology != VITRINE_TRIANGLES || count == 3 || VTR_APPEND(&part->fans, range)) &&
             extend_run(part, (vtr_run){.corners = range,
                                        .material = VTR_NONE,
                                        .topology = topology,
                                        .indexes_normals = pending->attributes[VTR_SOUP_NORMAL] != VTR_NONE});
    }
    part->pending.count = 0;
    return ok || vtr_fail_memory(status);
}

bool vtr_soup_add_cloud(vtr_soup *soup, vtr_status *status) {
    vtr_soup_part *part = VTR_PUSH(&soup->parts);
    if (!part || !VTR_RESERVE(&part->positions, soup->position_count))
        return vtr_fail_memory(status);
    /* Scanners write NaN where they saw nothing. */
    for (uint32_t i = 0; i < soup->position_count; i++)
        if (vtr_position_is_finite(soup->positions, i))
            part->positions.items[part->positions.count++] = i;
    const vtr_run run = {.corners = {0, part->positions.count}, .material = VTR_NONE, .topology = VITRINE_POINTS};
    return run.corners.count == 0 || extend_run(part, run) || vtr_fail_memory(status);
}

bool vtr_soup_is_empty(const vtr_soup *soup) {
    for (uint32_t i = 0; i < soup->parts.count; i++)
        if (soup->parts.items[i].runs.count > 0)
            return false;
    return true;
}

bool vtr_soup_has(const vtr_soup *soup, vtr_soup_attribute attribute) {
    for (uint32_t i = 0; i < soup->parts.count; i++)
        if (soup->parts.items[i].indices[attribute].count > 0)
            return true;
    return soup->by_position[attribute];
}

vtr_survey vtr_soup_survey(const vtr_soup *soup) {
    float low[3] = {FLT_MAX, FLT_MAX, FLT_MAX}, high[3] = {-FLT_MAX, -FLT_MAX, -FLT_MAX};
    vtr_survey survey = {0};
    for (size_t i = 0; i < soup->position_count; i++) {
        const float *at = soup->positions + 3 * i;
        /* What lies within the bounds so far is finite, and needs no other test. */
        if (at[0] >= low[0] && at[0] <= high[0] && at[1] >= low[1] && at[1] <= high[1] && at[2] >= low[2] &&
            at[2] <= high[2])
            continue;
        if (!vtr_position_is_finite(soup->positions, i)) {
            survey.has_gaps = true;
            continue;
        }
        for (size_t axis = 0; axis < 3; axis++) {
            low[axis] = VTR_MIN(at[axis], low[axis]);
            high[axis] = VTR_MAX(at[axis], high[axis]);
        }
    }
    double middle[3], size = 0, distance = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        middle[axis] = ((double)low[axis] + high[axis]) / 2;
        size = fmax(size, (double)high[axis] - low[axis]);
        distance = fmax(distance, fabs(middle[axis]));
    }
    survey.is_far = distance > FAR_OUT * size;
    if (survey.is_far)
        memcpy(survey.origin, middle, sizeof middle);
    return survey;
}

void vtr_colors_to_linear(float *rgba, size_t count, float full) {
    for (size_t i = 0; full == 0 && i < 4 * count; i++)
        full = rgba[i] >= 2 ? 255 : 0;
    const float scale = 255 / (full == 0 ? 1 : full);
    float linear[257];
    for (int level = 0; level <= 256; level++)
        linear[level] = vtr_linear_from_srgb((float)level / 255);
    for (; count > 0; count--, rgba += 4) {
        for (int channel = 0; channel < 3; channel++) {
            const float level = rgba[3] == 0 ? 255 : rgba[channel] > 0 ? VTR_MIN(rgba[channel] * scale, 255) : 0;
            const int below = (int)level;
            rgba[channel] = linear[below] + (linear[below + 1] - linear[below]) * (level - (float)below);
        }
        rgba[3] = 1;
    }
}

vtr_material vtr_soup_material(bool under_colors) {
    vtr_material material = vtr_material_default();
    material.base_color[0] = material.base_color[1] = material.base_color[2] = under_colors ? 1 : 0.3f;
    material.roughness = under_colors ? 0.7f : 0.42f;
    material.double_sided = 1;
    material.lacks_color = true;
    return material;
}
