/* Ear clipping. A polygon of n corners always gives n - 2 triangles, so they fit where its fan was. */
#include "asset/polygons/steps.h"

/* Work allowed for each corner. Beyond it ears are cut unchecked, which keeps a hostile polygon's cost linear. */
enum { STEPS_A_CORNER = 2000 };

typedef struct {
    double x, y;
    vtr_corner corner;
    uint32_t before, after; /* `after` is VTR_NONE once it is cut off. */
} ring_point;

typedef struct {
    double x;
    uint32_t point;
} dent;

typedef struct {
    VTR_ARRAY(ring_point) ring; /* Counter-clockwise. */
    VTR_ARRAY(dent) dents;      /* The corners that are not convex, by x: only these can lie in an ear. */
    int64_t steps_left;
} polygon;

static double turn(const ring_point *a, const ring_point *b, const ring_point *c) {
    return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

static double turn_at(const polygon *p, const ring_point *point) {
    return turn(&p->ring.items[point->before], point, &p->ring.items[point->after]);
}

/* Where corner i of a polygon lies in its fan. */
static uint32_t place_in_fan(vtr_corner_range fan, uint32_t i) {
    return fan.first + (i < 2 ? i : 3 * i - 4);
}

/* Onto the plane of two axes that it faces most. */
static void flatten(polygon *p, const vtr_soup_part *part, vtr_corner_range fan, const float *positions) {
    const uint32_t count = p->ring.count, *corners = part->positions.items;
    const float *start = positions + 3 * (size_t)corners[fan.first];
    double normal[3] = {0}, a[3] = {0};
    for (uint32_t i = 1; i < count; i++) {
        const float *next = positions + 3 * (size_t)corners[place_in_fan(fan, i)];
        const double b[3] = {(double)next[0] - start[0], (double)next[1] - start[1], (double)next[2] - start[2]};
        for (int k = 0; k < 3; k++)
            normal[k] += a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3];
        memcpy(a, b, sizeof a);
    }
    int facing = fabs(normal[0]) > fabs(normal[1]) ? 0 : 1;
    facing = fabs(normal[facing]) > fabs(normal[2]) ? facing : 2;
    const int across = (facing + (normal[facing] > 0 ? 1 : 2)) % 3, up = 3 - facing - across;
    for (uint32_t i = 0; i < count; i++) {
        const vtr_corner corner = vtr_part_corner(part, place_in_fan(fan, i));
        const float *at = positions + 3 * (size_t)corner.position;
        p->ring.items[i] = (ring_point){at[across], at[up], corner, i ? i - 1 : count - 1, i + 1 < count ? i + 1 : 0};
    }
}

static bool fan_will_do(const polygon *p) {
    for (uint32_t i = 2; i < p->ring.count; i++)
        if (turn(&p->ring.items[0], &p->ring.items[i - 1], &p->ring.items[i]) < 0)
            return false;
    return true;
}

static int leftmost_first(const void *a, const void *b) {
    const dent *first = a, *second = b;
    return (first->x > second->x) - (first->x < second->x);
}

static bool same_place(const ring_point *a, const ring_point *b) {
    return a->x == b->x && a->y == b->y;
}

static bool is_ear(polygon *p, const ring_point *b) {
    const ring_point *a = &p->ring.items[b->before], *c = &p->ring.items[b->after];
    if (!(turn(a, b, c) > 0))
        return same_place(a, b) || same_place(b, c) || same_place(a, c);
    const double left = fmin(a->x, fmin(b->x, c->x)), right = fmax(a->x, fmax(b->x, c->x));
    uint32_t first = 0;
    for (uint32_t last = p->dents.count; first < last;) {
        const uint32_t middle = first + (last - first) / 2;
        if (p->dents.items[middle].x < left)
            first = middle + 1;
        else
            last = middle;
    }
    for (uint32_t i = first; i < p->dents.count && p->dents.items[i].x <= right; i++, p->steps_left--) {
        const ring_point *d = &p->ring.items[p->dents.items[i].point];
        /* A cut that joins a hole to the outline passes each of its ends twice. */
        if (d->after != VTR_NONE && turn(a, b, d) >= 0 && turn(b, c, d) >= 0 && turn(c, a, d) >= 0 &&
            !same_place(d, a) && !same_place(d, b) && !same_place(d, c))
            return false;
    }
    return true;
}

static void put_corner(vtr_soup_part *part, uint32_t at, vtr_corner corner) {
    part->positions.items[at] = corner.position;
    for (uint32_t a = 0; a < VTR_SOUP_ATTRIBUTES; a++)
        if (at < part->indices[a].count)
            part->indices[a].items[at] = corner.attributes[a];
}

static void clip_ears(polygon *p, vtr_soup_part *part, uint32_t out) {
    ring_point *ring = p->ring.items, *point = ring;
    p->steps_left = (int64_t)STEPS_A_CORNER * p->ring.count;
    for (uint32_t left = p->ring.count, misses = 0; left >= 3;) {
        /* A lap without an ear leaves corners in a line, which go first, or edges that cross. */
        const bool forced =
            left == 3 || --p->steps_left < 0 || misses >= 2 * left || (misses >= left && turn_at(p, point) == 0);
        if (!forced && !is_ear(p, point)) {
            misses++;
            point = &ring[point->after];
            continue;
        }
        ring_point *before = &ring[point->before], *after = &ring[point->after];
        put_corner(part, out++, before->corner);
        put_corner(part, out++, point->corner);
        put_corner(part, out++, after->corner);
        before->after = point->after;
        after->before = point->before;
        point->after = VTR_NONE;
        point = &ring[after->after]; /* Skipping one keeps the triangles small. */
        left--;
        misses = 0;
    }
}

static bool mend_fan(polygon *p, vtr_soup_part *part, vtr_corner_range fan, const float *positions) {
    const uint32_t count = fan.count / 3 + 2;
    if (!VTR_RESERVE(&p->ring, count) || !VTR_RESERVE(&p->dents, count))
        return false;
    p->ring.count = count;
    flatten(p, part, fan, positions);
    if (fan_will_do(p))
        return true;
    p->dents.count = 0;
    for (uint32_t i = 0; i < count; i++)
        if (turn_at(p, &p->ring.items[i]) <= 0)
            p->dents.items[p->dents.count++] = (dent){p->ring.items[i].x, i};
    qsort(p->dents.items, p->dents.count, sizeof(dent), leftmost_first);
    clip_ears(p, part, fan.first);
    return true;
}

bool vtr_part_mend_fans(vtr_soup_part *part, const float *positions) {
    polygon p = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < part->fans.count; i++)
        ok = mend_fan(&p, part, part->fans.items[i], positions);
    free(p.ring.items);
    free(p.dents.items);
    VTR_FREE(&part->fans);
    return ok;
}
