/* Collapses edges onto one of their ends, cheapest first. The packaged meshoptimizer judges by position alone, and so
 * smears the normals of a bevel over the flat face beside it. Here the cost also holds what the removed vertex's
 * normal, colour and UV lose, measured on the mesh as it stands, as in Lindstrom and Turk, "Fast and Memory Efficient
 * Polygonal Simplification", 1998. A "place" is the first of the vertices that share a position. */
#include "asset/mesh/simplify.h"
#include "base/sort.h"
#include <meshoptimizer.h>

enum { MOST_BLADES = 32, MOST_PASSES = 12 };

/* A change of 0.1 that peaks amid 10 by 10 pixels counts as 0.4 pixels times these. */
#define NORMAL_WEIGHT 2.0f
#define COLOR_WEIGHT 2.0f
#define LENGTH_WEIGHT (1.0f / 64) /* Where nothing else is lost, short edges go first. */
#define LEAST_COSINE 0.25f        /* Between a triangle's normals before and after. */

typedef struct {
    uint32_t target;       /* The best place to collapse to; VTR_NONE: it stays. */
    float cost, inherited; /* Squared lengths. The second is of earlier collapses onto it. */
    bool is_current;       /* Its triangles have not changed since the target was chosen. */
} choice;

typedef struct {
    vtr_primitive *mesh;
    bool keeps_borders;
    vec3s *points; /* Within the unit cube. */
    uint32_t *places;
    uint32_t *first_corners, *corners; /* The corners at each place. */
    choice *choices;
    vtr_keyed *order;
    float greatest_cost;
} simplifier;

/* One triangle round a place. */
typedef struct {
    uint32_t own, ends[2], end_places[2];
    vec3s edges[2], normal;
    float area; /* Twice over, and the normal's length. */
} blade;

typedef struct {
    blade blades[MOST_BLADES];
    uint32_t count;
    float area;
    uint32_t seam_count, seam_places[2]; /* Where the edges lead at which the surface or an attribute breaks off. */
} fan;

static bool note_seam(fan *f, uint32_t place) {
    for (uint32_t i = 0; i < f->seam_count; i++)
        if (f->seam_places[i] == place)
            return true;
    if (f->seam_count == 2)
        return false;
    f->seam_places[f->seam_count++] = place;
    return true;
}

/* False unless the place lies within a surface or on a single seam or border. */
static bool find_seams(const simplifier *s, fan *f) {
    f->seam_count = 0;
    for (const blade *b = f->blades; b < f->blades + f->count; b++) {
        for (int side = 0; side < 2; side++) {
            bool is_shared = false, is_smooth = false;
            for (const blade *other = f->blades; other < f->blades + f->count; other++) {
                is_shared |= other->end_places[!side] == b->end_places[side];
                is_smooth |= other->ends[!side] == b->ends[side] && other->own == b->own;
            }
            if (!is_smooth && ((!is_shared && s->keeps_borders) || !note_seam(f, b->end_places[side])))
                return false;
        }
    }
    return f->seam_count != 1;
}

static bool open_fan(const simplifier *s, uint32_t place, fan *f) {
    f->count = s->first_corners[place + 1] - s->first_corners[place];
    f->area = 0;
    if (f->count > MOST_BLADES)
        return false;
    for (uint32_t i = 0; i < f->count; i++) {
        const uint32_t corner = s->corners[s->first_corners[place] + i], first = corner - corner % 3;
        blade *b = &f->blades[i];
        b->own = s->mesh->indices[corner];
        for (uint32_t side = 0; side < 2; side++) {
            b->ends[side] = s->mesh->indices[first + (corner + 1 + side) % 3];
            b->end_places[side] = s->places[b->ends[side]];
            b->edges[side] = glms_vec3_sub(s->points[b->ends[side]], s->points[place]);
        }
        b->normal = glms_vec3_cross(b->edges[0], b->edges[1]);
        f->area += b->area = glms_vec3_norm(b->normal);
    }
    return find_seams(s, f);
}

static bool reaches(const blade *b, uint32_t place) {
    return b->end_places[0] == place || b->end_places[1] == place;
}

/* The vertex at `target` on the same side of any seam as `own`, or VTR_NONE. */
static uint32_t counterpart(const fan *f, uint32_t own, uint32_t target) {
    for (const blade *b = f->blades; b < f->blades + f->count; b++)
        if (b->own == own && reaches(b, target))
            return b->ends[b->end_places[1] == target];
    return VTR_NONE;
}

/* The mean squared distance of the step's end from the fan's planes, and that of a seam from its old course. */
static float shape_cost(const simplifier *s, const fan *f, uint32_t place, vec3s step) {
    float sum = 0;
    for (const blade *b = f->blades; b < f->blades + f->count; b++)
        sum += b->area > 0 ? glm_pow2(glms_vec3_dot(b->normal, step)) / b->area : 0;
    const float cost = (sum > 0 ? sum / f->area : 0) + LENGTH_WEIGHT * LENGTH_WEIGHT * glms_vec3_norm2(step);
    if (f->seam_count == 0)
        return cost;
    const vec3s from = glms_vec3_sub(s->points[f->seam_places[0]], s->points[place]);
    const vec3s chord = glms_vec3_sub(s->points[f->seam_places[1]], s->points[f->seam_places[0]]);
    const float along = glm_clamp_zo(-glms_vec3_dot(from, chord) / glms_vec3_norm2(chord));
    return cost + glms_vec3_norm2(glms_vec3_muladds(chord, along, from));
}

/* The point of the new surface that takes over from a vertex. */
typedef struct {
    uint32_t vertices[3];
    float shares[3];
} blend;

static float squared_loss(const float *values, size_t width, uint32_t own, const blend *heir) {
    float sum = 0;
    for (size_t k = 0; values && k < width; k++) {
        float loss = values[own * width + k];
        for (int i = 0; i < 3; i++)
            loss -= heir->shares[i] * values[heir->vertices[i] * width + k];
        sum += loss * loss;
    }
    return sum;
}

static float uv_area(const float *uvs, const blade *b) {
    const float *own = uvs + 2 * (size_t)b->own, *u = uvs + 2 * (size_t)b->ends[0], *v = uvs + 2 * (size_t)b->ends[1];
    return fabsf((u[0] - own[0]) * (v[1] - own[1]) - (u[1] - own[1]) * (v[0] - own[0]));
}

/* For the blades of one vertex of the place. Infinite if one would turn over. */
static float look_cost(const vtr_primitive *mesh, const fan *f, uint32_t own, uint32_t target, vec3s step) {
    const uint32_t successor = counterpart(f, own, target);
    if (successor == VTR_NONE)
        return INFINITY;
    blend heir = {{successor, successor, successor}, {1, 0, 0}};
    float deepest = -INFINITY, area = 0, texture_area = 0;
    for (const blade *b = f->blades; b < f->blades + f->count; b++) {
        if (b->own != own)
            continue;
        area += b->area;
        texture_area += mesh->uvs[0] ? uv_area(mesh->uvs[0], b) : 0;
        if (reaches(b, target))
            continue;
        const vec3s second = glms_vec3_cross(b->edges[1], step), third = glms_vec3_cross(step, b->edges[0]);
        const vec3s normal = glms_vec3_add(b->normal, glms_vec3_add(second, third));
        const float squared = glms_vec3_norm2(normal), facing = glms_vec3_dot(normal, b->normal);
        if (b->area > 0 && !(facing > LEAST_COSINE * b->area * sqrtf(squared)))
            return INFINITY;
        const float shares[3] = {facing / squared, glms_vec3_dot(normal, second) / squared,
                                 glms_vec3_dot(normal, third) / squared};
        const float depth = glm_min(shares[0], glm_min(shares[1], shares[2]));
        if (depth > deepest) {
            deepest = depth;
            heir = (blend){{successor, b->ends[0], b->ends[1]},
                           {glm_max(shares[0], 0), glm_max(shares[1], 0), glm_max(shares[2], 0)}};
        }
    }
    const float total = heir.shares[0] + heir.shares[1] + heir.shares[2];
    for (int i = 0; i < 3; i++)
        heir.shares[i] /= total;
    /* The square of a loss that fades to nothing at the fan's rim has a mean of a sixth; `area` is doubled. */
    return area / 12 *
               (NORMAL_WEIGHT * NORMAL_WEIGHT * squared_loss(mesh->normals, 3, own, &heir) +
                COLOR_WEIGHT * COLOR_WEIGHT * squared_loss(mesh->colors, 4, own, &heir)) +
           (texture_area > 0 ? squared_loss(mesh->uvs[0], 2, own, &heir) * area / texture_area / 6 : 0);
}

static void consider(const simplifier *s, const fan *f, uint32_t place, uint32_t target, choice *best) {
    const vec3s step = glms_vec3_sub(s->points[target], s->points[place]);
    float cost = best->inherited + shape_cost(s, f, place, step);
    for (uint32_t i = 0; i < f->count && cost < best->cost; i++) {
        uint32_t first = 0;
        while (f->blades[first].own != f->blades[i].own)
            first++;
        cost += first == i ? look_cost(s->mesh, f, f->blades[i].own, target, step) : 0;
    }
    if (cost < best->cost) {
        best->cost = cost;
        best->target = target;
    }
}

static void choose(const simplifier *s, uint32_t place) {
    choice *best = &s->choices[place];
    *best = (choice){VTR_NONE, INFINITY, best->inherited, true};
    fan f;
    /* Two blades without a seam are the two sides of a triangle, which would vanish at no cost. */
    if (!open_fan(s, place, &f) || (f.seam_count == 0 && f.count < 3))
        return;
    for (uint32_t i = 0; i < (f.seam_count ? f.seam_count : f.count); i++)
        consider(s, &f, place, f.seam_count ? f.seam_places[i] : f.blades[i].end_places[0], best);
}

/* Returns how many triangles have lost their area. */
static uint32_t collapse(simplifier *s, uint32_t place) {
    const choice chosen = s->choices[place];
    fan f;
    uint32_t lost = 0;
    open_fan(s, place, &f);
    for (uint32_t i = 0; i < f.count; i++) {
        const blade *b = &f.blades[i];
        s->mesh->indices[s->corners[s->first_corners[place] + i]] = counterpart(&f, b->own, chosen.target);
        s->choices[b->end_places[0]].is_current = s->choices[b->end_places[1]].is_current = false;
        lost += reaches(b, chosen.target);
    }
    s->choices[place].target = VTR_NONE;
    s->choices[chosen.target].inherited = glm_max(s->choices[chosen.target].inherited, chosen.cost);
    s->greatest_cost = glm_max(s->greatest_cost, chosen.cost);
    return lost;
}

static void drop_collapsed_triangles(const simplifier *s) {
    uint32_t *indices = s->mesh->indices, kept = 0;
    for (uint32_t i = 0; i < s->mesh->index_count; i += 3) {
        const uint32_t a = s->places[indices[i]], b = s->places[indices[i + 1]], c = s->places[indices[i + 2]];
        memmove(indices + kept, indices + i, 3 * sizeof *indices);
        kept += a != b && b != c && c != a ? 3 : 0;
    }
    s->mesh->index_count = kept;
}

static void list_corners(const simplifier *s) {
    const vtr_primitive *mesh = s->mesh;
    memset(s->first_corners, 0, (mesh->vertex_count + 1) * sizeof *s->first_corners);
    for (uint32_t i = 0; i < mesh->index_count; i++)
        s->first_corners[s->places[mesh->indices[i]]]++;
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        s->first_corners[i + 1] += s->first_corners[i];
    for (uint32_t i = mesh->index_count; i-- > 0;)
        s->corners[--s->first_corners[s->places[mesh->indices[i]]]] = i;
}

/* No two neighbours go in one pass, so every cost is still true when it is paid. */
static void run_pass(simplifier *s, uint32_t excess_triangles) {
    uint32_t count = 0;
    list_corners(s);
    for (uint32_t place = 0; place < s->mesh->vertex_count; place++) {
        if (!s->choices[place].is_current)
            choose(s, place);
        if (s->choices[place].target != VTR_NONE)
            s->order[count++] = (vtr_keyed){vtr_key_of_float(s->choices[place].cost), place};
    }
    vtr_sort_keyed(s->order, s->order + count, count);
    /* The dearer half waits, since cheaper collapses will be open again in the next pass. */
    for (uint32_t i = 0, lost = 0; i < (count + 1) / 2 && lost < excess_triangles; i++)
        lost += s->choices[s->order[i].value].is_current ? collapse(s, s->order[i].value) : 0;
    drop_collapsed_triangles(s);
}

/* Returns the size that became 1. */
static float find_places(const simplifier *s) {
    const vtr_primitive *mesh = s->mesh;
    vtr_box box = vtr_box_empty();
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        vtr_box_grow(&box, vtr_vec3_at(mesh->positions, i));
    const float size = glms_vec3_max(glms_vec3_sub(box.max, box.min));
    meshopt_generateVertexRemap(s->places, NULL, mesh->vertex_count, mesh->positions, mesh->vertex_count,
                                3 * sizeof(float));
    for (uint32_t i = 0, *firsts = s->first_corners, count = 0; i < mesh->vertex_count; i++) {
        if (s->places[i] == count)
            firsts[count++] = i;
        s->places[i] = firsts[s->places[i]];
        s->points[i] = glms_vec3_divs(glms_vec3_sub(vtr_vec3_at(mesh->positions, i), box.min), size);
    }
    return size;
}

bool vtr_triangles_halve(vtr_primitive *triangles, bool keeps_borders, float *error) {
    const size_t count = triangles->vertex_count;
    simplifier s = {.mesh = triangles,
                    .keeps_borders = keeps_borders,
                    .points = VTR_NEW(vec3s, count),
                    .places = VTR_NEW(uint32_t, count),
                    .first_corners = VTR_NEW(uint32_t, count + 1),
                    .corners = VTR_NEW(uint32_t, triangles->index_count),
                    .choices = VTR_NEW(choice, count),
                    .order = VTR_NEW(vtr_keyed, 2 * count)};
    const bool ok = s.points && s.places && s.first_corners && s.corners && s.choices && s.order;
    if (ok) {
        const uint32_t wanted = triangles->index_count / 6;
        const float size = find_places(&s);
        drop_collapsed_triangles(&s);
        for (uint32_t pass = 0, before = 0; pass < MOST_PASSES && triangles->index_count != before &&
                                            triangles->index_count / 3 > wanted + wanted / 32;
             pass++) {
            before = triangles->index_count;
            run_pass(&s, before / 3 - wanted);
        }
        /* Costs are taken at the far end of an edge, where a curved surface is over twice as far from the old planes
         * as it gets from the new ones. */
        *error = sqrtf(s.greatest_cost) * size / 2;
    }
    free(s.points);
    free(s.places);
    free(s.first_corners);
    free(s.corners);
    free(s.choices);
    free(s.order);
    return ok;
}
