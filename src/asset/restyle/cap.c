/* Closes a cut. A line sweeps over the outline and leaves trapezoids where the winding number is not 0, so holes,
 * islands and solids that overlap need no special care. */
#include "asset/restyle/steps.h"

/* Trapezoids meet in T-junctions, where rounding would leave pinholes. So each reaches this share of the cap's height
 * into its neighbours. */
#define OVERLAP 5e-5
#define GRID_BITS 20

/* In the plane's own coordinates, from its lower end to its upper. */
typedef struct {
    double x[2], y[2];
    int winding;
    double sweep_x;   /* In the middle of the present slab. */
    uint32_t partner; /* The right side of the trapezoid that is open on this one's right, or VTR_NONE; */
    double since_y;   /* and where that began. */
} side;

typedef struct {
    vec3s across, along, outward; /* Right-handed. */
    double offset, overlap;
    bool has_open_loops;
    VTR_ARRAY(side) sides; /* By their lower ends. */
    VTR_ARRAY(double) levels;
    VTR_ARRAY(uint32_t) active;
    VTR_ARRAY(vec3s) corners;
} sweep;

static double dot(vec3s a, vec3s b) {
    return (double)a.x * b.x + (double)a.y * b.y + (double)a.z * b.z;
}

static uint32_t root_of(uint32_t *parents, uint32_t place) {
    while (parents[place] != place)
        place = parents[place] = parents[parents[place]];
    return place;
}

static bool add_side(sweep *s, vec3s from, vec3s to) {
    const bool rises = dot(to, s->along) > dot(from, s->along);
    const vec3s low = rises ? from : to, high = rises ? to : from;
    const side made = {.x = {dot(low, s->across), dot(high, s->across)},
                       .y = {dot(low, s->along), dot(high, s->along)},
                       .winding = rises ? 1 : -1,
                       .partner = VTR_NONE};
    return made.y[0] == made.y[1] ||
           (VTR_APPEND(&s->sides, made) && VTR_APPEND(&s->levels, made.y[0]) && VTR_APPEND(&s->levels, made.y[1]));
}

/* The two sides of a seam often differ in their last bits, as 0 does from 1e-16. */
static void snap_to_grid(vtr_outline *outline) {
    float largest = FLT_MIN;
    for (uint32_t i = 0; i < outline->count; i++)
        largest = fmaxf(largest, glms_vec3_max(glms_vec3_abs(outline->items[i])));
    const double step = ldexp(1, ilogbf(largest) - GRID_BITS);
    for (uint32_t i = 0; i < outline->count; i++)
        for (int axis = 0; axis < 3; axis++)
            outline->items[i].raw[axis] = (float)(round(outline->items[i].raw[axis] / step) * step);
}

/* Where as many segments do not leave a point as reach it, the mesh is open there and holds no solid. */
static bool add_closed_loops(sweep *s, const vtr_outline *outline) {
    uint32_t count = 0;
    uint32_t *places = vtr_number_places((const float *)outline->items, outline->count, &count);
    uint32_t *parents = VTR_NEW(uint32_t, count);
    int *balances = VTR_NEW(int, count);
    bool *is_open = VTR_NEW(bool, count), ok = places && parents && balances && is_open;
    for (uint32_t i = 0; ok && i < count; i++)
        parents[i] = i;
    for (uint32_t i = 0; ok && i < outline->count; i += 2) {
        balances[places[i]]++;
        balances[places[i + 1]]--;
        const uint32_t joined = root_of(parents, places[i + 1]);
        parents[root_of(parents, places[i])] = joined;
    }
    for (uint32_t i = 0; ok && i < count; i++) {
        is_open[root_of(parents, i)] |= balances[i] != 0;
        s->has_open_loops |= balances[i] != 0;
    }
    for (uint32_t i = 0; ok && i < outline->count; i += 2)
        ok = is_open[root_of(parents, places[i])] || add_side(s, outline->items[i], outline->items[i + 1]);
    free(places);
    free(parents);
    free(balances);
    free(is_open);
    return ok;
}

static double x_at(const side *edge, double y) {
    return edge->x[0] + (edge->x[1] - edge->x[0]) * (y - edge->y[0]) / (edge->y[1] - edge->y[0]);
}

static vec3s point_at(const sweep *s, const side *edge, double y, double beyond) {
    vec3s point;
    for (int i = 0; i < 3; i++)
        point.raw[i] =
            (float)(s->across.raw[i] * x_at(edge, y) + s->along.raw[i] * (y + beyond) + s->outward.raw[i] * s->offset);
    return point;
}

/* Ends the trapezoid to the right of `left`, unless it goes on with the same partner. */
static bool set_partner(sweep *s, side *left, uint32_t partner, double y) {
    if (left->partner == partner)
        return true;
    if (left->partner != VTR_NONE) {
        const side *right = &s->sides.items[left->partner];
        const vec3s quad[] = {point_at(s, left, left->since_y, -s->overlap),
                              point_at(s, right, left->since_y, -s->overlap), point_at(s, right, y, s->overlap),
                              point_at(s, left, y, s->overlap)};
        static const int order[] = {0, 1, 2, 0, 2, 3};
        for (uint32_t i = 0; i < VTR_COUNT(order); i++)
            if (!VTR_APPEND(&s->corners, quad[order[i]]))
                return false;
    }
    left->partner = partner;
    left->since_y = y;
    return true;
}

/* By insertion, since the order hardly changes from one slab to the next. */
static void sort_active(sweep *s, double y) {
    side *sides = s->sides.items;
    uint32_t *active = s->active.items;
    for (uint32_t i = 0; i < s->active.count; i++) {
        const uint32_t moved = active[i];
        sides[moved].sweep_x = x_at(&sides[moved], y);
        uint32_t place = i;
        for (; place > 0 && sides[active[place - 1]].sweep_x > sides[moved].sweep_x; place--)
            active[place] = active[place - 1];
        active[place] = moved;
    }
}

static bool pair_sides(sweep *s, double y) {
    side *left = NULL;
    int winding = 0;
    for (uint32_t i = 0; i < s->active.count; i++) {
        side *edge = &s->sides.items[s->active.items[i]];
        if (winding == 0)
            left = edge;
        else if (!set_partner(s, edge, VTR_NONE, y))
            return false;
        winding += edge->winding;
        if (winding == 0 && !set_partner(s, left, s->active.items[i], y))
            return false;
    }
    return true;
}

static bool retire_sides(sweep *s, double y) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < s->active.count; i++) {
        side *edge = &s->sides.items[s->active.items[i]];
        if (edge->y[1] > y)
            s->active.items[kept++] = s->active.items[i];
        else if (!set_partner(s, edge, VTR_NONE, y))
            return false;
    }
    s->active.count = kept;
    return true;
}

static int ascending(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

static int by_lower_end(const void *a, const void *b) {
    return ascending(((const side *)a)->y, ((const side *)b)->y);
}

static bool run_sweep(sweep *s) {
    if (s->sides.count == 0)
        return true;
    qsort(s->sides.items, s->sides.count, sizeof(side), by_lower_end);
    qsort(s->levels.items, s->levels.count, sizeof(double), ascending);
    s->overlap = OVERLAP * (s->levels.items[s->levels.count - 1] - s->levels.items[0]);
    uint32_t next = 0;
    for (uint32_t i = 0; i + 1 < s->levels.count; i++) {
        const double y = s->levels.items[i], above = s->levels.items[i + 1];
        if (above == y)
            continue;
        if (!retire_sides(s, y))
            return false;
        for (; next < s->sides.count && s->sides.items[next].y[0] <= y; next++)
            if (!VTR_APPEND(&s->active, next))
                return false;
        sort_active(s, (y + above) / 2);
        if (!pair_sides(s, y))
            return false;
    }
    return retire_sides(s, s->levels.items[s->levels.count - 1]);
}

bool vtr_outline_fill(vtr_outline *outline, const vtr_plane *plane, vtr_primitive *cap, bool *is_open) {
    snap_to_grid(outline);
    const double *normal = plane->outward;
    const double length = sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    sweep s = {.outward =
                   vtr_vec3((float)(normal[0] / length), (float)(normal[1] / length), (float)(normal[2] / length)),
               .offset = plane->offset / length};
    s.across = vtr_vec3_normalize(
        glms_vec3_cross(fabsf(s.outward.y) < 0.9f ? vtr_vec3(0, 1, 0) : vtr_vec3(1, 0, 0), s.outward));
    s.along = glms_vec3_cross(s.outward, s.across);
    const bool ok =
        add_closed_loops(&s, outline) && run_sweep(&s) && (cap->normals = VTR_NEW(float, 3 * (size_t)s.corners.count));
    *is_open = s.has_open_loops;
    cap->topology = VITRINE_TRIANGLES;
    cap->positions = (float *)s.corners.items;
    cap->vertex_count = s.corners.count;
    for (size_t i = 0; ok && i < s.corners.count; i++)
        memcpy(cap->normals + 3 * i, s.outward.raw, sizeof s.outward.raw);
    free(s.sides.items);
    free(s.levels.items);
    free(s.active.items);
    return ok;
}
