/* The chain of ever coarser levels. A large mesh is cut into pieces that cores take in turn and that fit their caches.
 * The pieces keep their borders, and join in pairs as they shrink. Their size is fixed, so the cores' number changes
 * nothing. */
#include "asset/mesh/meshlets.h"
#include "asset/mesh/simplify.h"
#include "asset/mesh/spacing.h"
#include "base/parallel.h"
#include <meshoptimizer.h>

enum { MAX_LODS = 14, FEWEST_SIMPLIFIED_INDICES = 3 * 16 };

typedef struct {
    uint32_t first_index, index_count; /* In the level before. */
    vtr_primitive made;                /* Its indices end up as the whole mesh's. */
    float error;
} piece;

typedef struct {
    vtr_primitive *whole;
    const vtr_crew *crew;
    VTR_ARRAY(uint32_t) indices; /* Of the levels so far. */
    piece *pieces;
    uint32_t piece_count;
} chain;

static bool gather(vtr_primitive *whole, const uint32_t *picks, vtr_attribute attribute, vtr_primitive *part) {
    const float *from = *vtr_primitive_attribute(whole, attribute);
    const size_t width = vtr_attribute_width(attribute);
    float *to = *vtr_primitive_attribute(part, attribute) = from ? VTR_NEW(float, width * part->vertex_count) : NULL;
    for (size_t i = 0; to && i < part->vertex_count; i++)
        memcpy(to + i * width, from + picks[i] * width, width * sizeof *to);
    return to || !from;
}

static bool make_piece(void *context, uint32_t index, vtr_status *status) {
    const chain *c = context;
    piece *p = &c->pieces[index];
    const bool is_coarse = c->whole->lods.count > 0;
    const uint32_t *source = (is_coarse ? c->indices.items : c->whole->indices) + p->first_index;
    vtr_primitive *part = &p->made;
    *part = (vtr_primitive){.topology = VITRINE_TRIANGLES,
                            .index_count = p->index_count,
                            .indices = vtr_duplicate(source, p->index_count * sizeof *source)};
    uint32_t *picks = NULL;
    bool ok = part->indices && vtr_indices_compact(part->indices, part->index_count, &picks, &part->vertex_count) &&
              gather(c->whole, picks, VTR_POSITION, part);
    if (ok && is_coarse)
        ok = gather(c->whole, picks, VTR_NORMAL, part) && gather(c->whole, picks, VTR_UV0, part) &&
             gather(c->whole, picks, VTR_COLOR, part) && vtr_triangles_halve(part, c->piece_count > 1, &p->error);
    ok = ok && vtr_meshlets_from_clusters(part);
    for (uint32_t i = 0; ok && i < part->index_count; i++)
        part->indices[i] = picks[part->indices[i]];
    free(picks);
    for (vtr_attribute attribute = 0; attribute < VTR_ATTRIBUTE_COUNT; attribute++) {
        free(*vtr_primitive_attribute(part, attribute));
        *vtr_primitive_attribute(part, attribute) = NULL;
    }
    if (c->crew->on_work)
        c->crew->on_work(c->crew->user, (float)part->index_count / 2 / (float)c->whole->index_count);
    return ok || vtr_fail_memory(status);
}

/* Appends the pieces as a level, and makes them the next one's source. */
static bool keep_level(chain *c, uint32_t index_count, float error) {
    vtr_primitive *whole = c->whole;
    vtr_lod lod = {.first_meshlet = whole->meshlets.count, .error = error};
    if (!VTR_RESERVE(&c->indices, (size_t)c->indices.count + index_count))
        return false;
    for (piece *p = c->pieces; p < c->pieces + c->piece_count; p++) {
        p->first_index = c->indices.count;
        p->index_count = p->made.index_count;
        memcpy(c->indices.items + p->first_index, p->made.indices, p->index_count * sizeof(uint32_t));
        c->indices.count += p->index_count;
        for (uint32_t i = 0; i < p->made.meshlets.count; i++) {
            p->made.meshlets.items[i].first_index += p->first_index;
            if (!VTR_APPEND(&whole->meshlets, p->made.meshlets.items[i]))
                return false;
        }
    }
    lod.meshlet_count = whole->meshlets.count - lod.first_meshlet;
    return VTR_APPEND(&whole->lods, lod);
}

static void pair_pieces(chain *c) {
    for (uint32_t i = 0; i < c->piece_count; i++) {
        if (i % 2)
            c->pieces[i / 2].index_count += c->pieces[i].index_count;
        else
            c->pieces[i / 2] = c->pieces[i];
    }
    c->piece_count = vtr_divide_up(c->piece_count, 2);
}

/* No measure of the mesh at rest foresees bending or lighting by vertex, so a level also waits until its triangles are
 * small; without normals, until they are too small to show as facets. */
static float least_error(const vtr_primitive *p, uint32_t index_count) {
    const float edge = 2 * glms_vec3_max(vtr_box_half_size(p->bounds)) * sqrtf(6.0f / (float)index_count);
    return edge / (p->normals ? 16.0f : 5.0f);
}

/* Each level comes from the one before, which keeps the work linear; so their errors add up. */
static bool add_levels(chain *c) {
    vtr_primitive *whole = c->whole;
    float error = 0;
    for (uint32_t before = whole->index_count;;) {
        const bool is_coarse = whole->lods.count > 0;
        bool ok = vtr_parallel_for(c->piece_count, c->crew->thread_limit, make_piece, c, &(vtr_status){0});
        uint32_t count = 0;
        float step = 0;
        for (uint32_t i = 0; i < c->piece_count; i++) {
            count += c->pieces[i].made.index_count;
            step = fmaxf(step, c->pieces[i].error);
        }
        error += step;
        const bool pays = !is_coarse || (count > 0 && count <= before - before / 5);
        ok = ok && (!pays || keep_level(c, count, is_coarse ? fmaxf(error, least_error(whole, count)) : 0));
        for (uint32_t i = 0; i < c->piece_count; i++)
            vtr_primitive_free(&c->pieces[i].made);
        if (!ok || !pays || whole->lods.count == MAX_LODS || count < FEWEST_SIMPLIFIED_INDICES)
            return ok;
        if (is_coarse)
            pair_pieces(c);
        before = count;
    }
}

static bool build_chain(vtr_primitive *p, const vtr_crew *crew) {
    const uint32_t count = vtr_divide_up(p->index_count, VTR_PIECE_INDICES);
    chain c = {.whole = p, .crew = crew, .pieces = VTR_NEW(piece, count), .piece_count = count};
    if (!c.pieces)
        return false;
    if (count > 1)
        meshopt_spatialSortTriangles(p->indices, p->indices, p->index_count, p->positions, p->vertex_count,
                                     3 * sizeof(float));
    const uint32_t size = 3 * vtr_divide_up(p->index_count / 3, count);
    for (uint32_t i = 0; i < count; i++)
        c.pieces[i] = (piece){.first_index = i * size, .index_count = VTR_MIN(size, p->index_count - i * size)};
    const bool ok = add_levels(&c);
    free(c.pieces);
    free(ok ? p->indices : c.indices.items);
    p->indices = ok ? c.indices.items : p->indices;
    return ok;
}

bool vtr_primitive_build_meshlets_with(vtr_primitive *p, vtr_meshlet_effort effort, const vtr_crew *crew,
                                       vtr_status *status) {
    if (p->index_count == 0 || p->topology == VTR_SPLATS)
        return true;
    p->point_spacing = vtr_primitive_spacing(p);
    const bool has_levels = effort == VTR_MESHLETS_WITH_LODS && p->topology == VITRINE_TRIANGLES &&
                            p->index_count >= FEWEST_SIMPLIFIED_INDICES;
    if (has_levels ? build_chain(p, crew)
                   : vtr_meshlets_from_runs(p, crew->thread_limit) &&
                         VTR_APPEND(&p->lods, (vtr_lod){.meshlet_count = p->meshlets.count}))
        return true;
    p->lods.count = p->meshlets.count = 0;
    return vtr_fail_memory(status);
}

bool vtr_primitive_build_meshlets(vtr_primitive *primitive, vtr_meshlet_effort effort, vtr_status *status) {
    return vtr_primitive_build_meshlets_with(primitive, effort, &(vtr_crew){.thread_limit = 1}, status);
}
