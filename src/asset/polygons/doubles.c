#include "asset/polygons/doubles.h"
#include "base/file.h"

enum { SAMPLE_SIZE = 1 << 13, LONGEST_SEARCH = 32 };

static inline uint64_t scramble(uint64_t bits) {
    bits = (bits ^ bits >> 32) * 0x9e3779b97f4a7c15u;
    return bits ^ bits >> 29;
}

/* Each position is hashed to a point in a plane, and this is the signed area there, modulo 2^64. So a polygon has the
 * same signature however it is cut into triangles, and its reverse has the negative. Degenerate ones have 0. */
static uint64_t signature(const float *positions, const uint32_t *corners, uint32_t count) {
    uint64_t area = 0;
    for (const uint32_t *triangle = corners; triangle < corners + count; triangle += 3) {
        uint64_t x[3], y[3];
        for (int k = 0; k < 3; k++) {
            const vec3s position = glms_vec3_adds(vtr_vec3_at(positions, triangle[k]), 0); /* -0 becomes 0. */
            uint32_t bits[3];
            memcpy(bits, position.raw, sizeof bits);
            x[k] = scramble(scramble((uint64_t)bits[0] << 32 | bits[1]) + bits[2]);
            y[k] = scramble(x[k]);
        }
        area += (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
    }
    return area;
}

/* The slot that holds the value, or else an empty one; a crowded table may give neither. */
static uint64_t *slot_of(uint64_t *table, size_t mask, uint64_t value) {
    size_t at = (size_t)(value >> 32) & mask;
    for (int step = 0; step < LONGEST_SEARCH && table[at] && table[at] != value; step++)
        at = (at + 1) & mask;
    return &table[at];
}

/* Marks the faces whose reverse is among every `step`th. */
static bool mark_reverses(const uint64_t *signatures, size_t count, size_t step, bool *marks, bool *any) {
    size_t mask = 15;
    while (mask < (step > 1 ? 16 : 2) * (count / step))
        mask = 2 * mask + 1;
    uint64_t *table = vtr_allocate_bulk(mask + 1, sizeof *table);
    if (!table)
        return false;
    for (size_t i = 0; i < count; i += step)
        *slot_of(table, mask, signatures[i]) = signatures[i];
    *any = false;
    for (size_t i = 0; i < count; i++) {
        marks[i] = signatures[i] && *slot_of(table, mask, -signatures[i]) == -signatures[i];
        *any |= marks[i];
    }
    free(table);
    return true;
}

/* Most files have none, which a sample that fits the cache tells much sooner than a table of all. */
static bool find_doubles(const uint64_t *signatures, size_t count, bool *marks, bool *any) {
    const size_t step = count / SAMPLE_SIZE + 1;
    return mark_reverses(signatures, count, step, marks, any) &&
           (step == 1 || !*any || mark_reverses(signatures, count, 1, marks, any));
}

/* The corners of the polygon that starts at `at`. Polygons come in order; `*fan` is the first fan not yet passed. */
static uint32_t polygon_size(const vtr_soup_part *part, uint32_t at, uint32_t *fan) {
    while (*fan < part->fans.count && part->fans.items[*fan].first < at)
        ++*fan;
    return *fan < part->fans.count && part->fans.items[*fan].first == at ? part->fans.items[*fan].count : 3;
}

/* Whether vtr_primitive_mend_normals will reverse it. */
static bool opposes_its_normal(const vtr_soup *soup, const vtr_soup_part *part, vtr_corner_range polygon) {
    const vtr_corner corner = vtr_part_corner(part, polygon.first);
    const uint32_t index = corner.attributes[VTR_SOUP_NORMAL];
    if (index == VTR_NONE && !soup->by_position[VTR_SOUP_NORMAL])
        return false;
    const bool is_own = index != VTR_NONE && part->own_values[VTR_SOUP_NORMAL].count > 0;
    const vec3s normal = vtr_vec3_at(is_own ? part->own_values[VTR_SOUP_NORMAL].items : soup->values[VTR_SOUP_NORMAL],
                                     index != VTR_NONE ? index : corner.position);
    float agreement = 0;
    for (uint32_t at = polygon.first; at < polygon.first + polygon.count; at += 3) {
        vec3s points[3];
        for (uint32_t k = 0; k < 3; k++)
            points[k] = vtr_vec3_at(soup->positions, part->positions.items[at + k]);
        const vec3s area = glms_vec3_cross(glms_vec3_sub(points[1], points[0]), glms_vec3_sub(points[2], points[0]));
        agreement += glms_vec3_dot(area, normal);
    }
    return agreement < 0;
}

static size_t sign_polygons(const vtr_soup *soup, bool heeds_normals, uint64_t *signatures) {
    size_t count = 0;
    for (uint32_t p = 0; p < soup->parts.count; p++) {
        const vtr_soup_part *part = &soup->parts.items[p];
        for (uint32_t r = 0, fan = 0; r < part->runs.count; r++) {
            const vtr_run *run = &part->runs.items[r];
            const uint32_t end = run->topology == VITRINE_TRIANGLES ? run->corners.first + run->corners.count : 0;
            for (uint32_t at = run->corners.first, size; at < end; at += size) {
                size = polygon_size(part, at, &fan);
                const uint64_t wound = signature(soup->positions, part->positions.items + at, size);
                const bool is_turned = heeds_normals && opposes_its_normal(soup, part, (vtr_corner_range){at, size});
                signatures[count++] = is_turned ? -wound : wound;
            }
        }
    }
    return count;
}

/* Moves `*marks` past the part's polygons. */
static bool split_runs(vtr_soup_part *part, const bool **marks) {
    vtr_run *whole_runs = part->runs.items;
    const uint32_t whole_count = part->runs.count;
    memset(&part->runs, 0, sizeof part->runs);
    bool ok = true;
    for (uint32_t r = 0, fan = 0; ok && r < whole_count; r++) {
        const vtr_run *whole = &whole_runs[r];
        if (whole->topology != VITRINE_TRIANGLES) {
            ok = VTR_APPEND(&part->runs, *whole);
            continue;
        }
        const uint32_t first = whole->corners.first;
        for (uint32_t at = first, size; ok && at < first + whole->corners.count; at += size) {
            size = polygon_size(part, at, &fan);
            vtr_run piece = *whole;
            piece.corners = (vtr_corner_range){at, size};
            piece.is_doubled = *(*marks)++;
            if (at > first && part->runs.items[part->runs.count - 1].is_doubled == piece.is_doubled)
                part->runs.items[part->runs.count - 1].corners.count += size;
            else
                ok = VTR_APPEND(&part->runs, piece);
        }
    }
    free(whole_runs);
    return ok;
}

bool vtr_soup_mark_doubles(vtr_soup *soup) {
    size_t most = 0;
    for (uint32_t i = 0; i < soup->parts.count; i++)
        most += soup->parts.items[i].positions.count / 3;
    uint64_t *signatures = vtr_allocate_bulk(most, sizeof *signatures);
    bool *marks = vtr_allocate_bulk(most, sizeof *marks), any = false;
    bool ok = signatures && marks && find_doubles(signatures, sign_polygons(soup, false, signatures), marks, &any);
    /* Twins with the same normals end up facing the same way, and must stay two-sided. */
    if (ok && any && vtr_soup_has(soup, VTR_SOUP_NORMAL))
        ok = find_doubles(signatures, sign_polygons(soup, true, signatures), marks, &any);
    const bool *next = marks;
    for (uint32_t i = 0; ok && any && i < soup->parts.count; i++)
        ok = split_runs(&soup->parts.items[i], &next);
    free(signatures);
    free(marks);
    return ok;
}

static bool copy_material(vtr_model *model, uint32_t original, uint32_t *copy) {
    vtr_material material = model->materials.items[original];
    const char *name = material.name;
    material.name = NULL;
    *copy = model->materials.count;
    return VTR_APPEND(&model->materials, material) &&
           (!name || (model->materials.items[*copy].name = vtr_duplicate_text(name)));
}

bool vtr_doubles_make_one_sided(vtr_model *model, const vtr_sided_primitive *primitives, uint32_t count) {
    /* For each material, the one that doubled faces get; VTR_NONE while that has yet to be copied. */
    uint32_t *stand_ins = VTR_NEW(uint32_t, model->materials.count);
    bool ok = stand_ins != NULL;
    for (uint32_t i = 0; ok && i < model->materials.count; i++)
        stand_ins[i] = i;
    for (uint32_t i = 0; ok && i < count; i++)
        if (!primitives[i].is_doubled && primitives[i].primitive->material != VTR_NONE)
            stand_ins[primitives[i].primitive->material] = VTR_NONE;
    for (uint32_t i = 0; ok && i < count; i++) {
        uint32_t *material = &primitives[i].primitive->material;
        if (!primitives[i].is_doubled || *material == VTR_NONE)
            continue;
        ok = stand_ins[*material] != VTR_NONE || copy_material(model, *material, &stand_ins[*material]);
        if (ok) {
            *material = stand_ins[*material];
            model->materials.items[*material].double_sided = 0;
        }
    }
    free(stand_ins);
    return ok;
}

static uint32_t triangle_count(const vtr_primitive *p) {
    return p->topology == VITRINE_TRIANGLES ? p->index_count / 3 : 0;
}

static bool judge_primitives(const vtr_model *model, vtr_sided_primitive *sided, uint32_t count) {
    size_t total = 0, at = 0;
    for (uint32_t i = 0; i < count; i++)
        total += triangle_count(vtr_model_geometry(model, sided[i].primitive));
    uint64_t *signatures = VTR_NEW(uint64_t, total);
    bool *marks = VTR_NEW(bool, total), any = false;
    for (uint32_t i = 0; signatures && i < count; i++) {
        const vtr_primitive *p = vtr_model_geometry(model, sided[i].primitive);
        for (size_t k = 0; k < triangle_count(p); k++)
            signatures[at++] = signature(p->positions, p->indices + 3 * k, 3);
    }
    const bool ok = signatures && marks && find_doubles(signatures, total, marks, &any);
    at = 0;
    for (uint32_t i = 0; ok && any && i < count; i++) {
        const size_t end = at + triangle_count(vtr_model_geometry(model, sided[i].primitive));
        for (sided[i].is_doubled = at < end; at < end; at++)
            sided[i].is_doubled &= marks[at] || signatures[at] == 0;
    }
    free(signatures);
    free(marks);
    return ok;
}

bool vtr_model_mend_doubles(vtr_model *model) {
    VTR_ARRAY(vtr_sided_primitive) sided = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < model->meshes.count; i++) {
        const vtr_mesh *mesh = &model->meshes.items[i];
        const uint32_t first = sided.count;
        for (uint32_t k = 0; ok && k < mesh->primitives.count; k++)
            ok = VTR_APPEND(&sided, (vtr_sided_primitive){.primitive = &mesh->primitives.items[k]});
        ok = ok && (sided.count == first || judge_primitives(model, sided.items + first, sided.count - first));
    }
    ok = ok && vtr_doubles_make_one_sided(model, sided.items, sided.count);
    free(sided.items);
    return ok;
}
