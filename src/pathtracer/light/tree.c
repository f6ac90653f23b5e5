#include "pathtracer/light/tree.h"
#include "pathtracer/sampler.h"

/* Halving keeps the tree this shallow for any 32-bit count. */
enum { DEEPEST = 17 };

typedef struct {
    vtr_light_tree *tree;
    const vtr_light_bounds *emitters;
} builder;

typedef struct {
    uint32_t *first;
    uint32_t count;
} run;

static float center_along(const builder *b, uint32_t emitter, int axis) {
    return b->emitters[emitter].low[axis] + b->emitters[emitter].high[axis];
}

/* Hoare's selection: leaves the lower `count` along the axis first. */
static void select_lowest(const builder *b, run r, uint32_t count, int axis) {
    for (int64_t low = 0, high = (int64_t)r.count - 1; low < high;) {
        const float pivot = center_along(b, r.first[low + (high - low) / 2], axis);
        int64_t i = low, j = high;
        while (i <= j) {
            while (center_along(b, r.first[i], axis) < pivot)
                i++;
            while (center_along(b, r.first[j], axis) > pivot)
                j--;
            if (i <= j) {
                const uint32_t swapped = r.first[i];
                r.first[i++] = r.first[j];
                r.first[j--] = swapped;
            }
        }
        high = count <= j ? j : count < i ? low : high;
        low = count >= i ? i : low;
    }
}

/* Across the longest side: at its middle, which parts clusters, unless that leaves too few on one side. */
static void split(const builder *b, run r, bool must_halve, run halves[2]) {
    vtr_vector low = vec_all(FLT_MAX), high = vec_all(-FLT_MAX);
    for (uint32_t i = 0; i < r.count; i++) {
        const vtr_vector center = b->emitters[r.first[i]].low + b->emitters[r.first[i]].high;
        low = vec_min(low, center);
        high = vec_max(high, center);
    }
    const vtr_vector size = high - low;
    const int axis = size[0] == vec_largest(size) ? 0 : size[1] >= size[2] ? 1 : 2;
    uint32_t count = 0;
    for (uint32_t i = 0; i < r.count; i++)
        count += center_along(b, r.first[i], axis) < low[axis] + size[axis] / 2;
    if (must_halve || count == 0 || count == r.count)
        count = r.count / 2;
    select_lowest(b, r, count, axis);
    halves[0] = (run){r.first, count};
    halves[1] = (run){r.first + count, r.count - count};
}

static vtr_light_bounds bounds_of(const builder *b, run r) {
    vtr_light_bounds all = {.low = vec_all(FLT_MAX), .high = vec_all(-FLT_MAX), .cutoff = 1};
    for (uint32_t i = 0; i < r.count; i++) {
        const vtr_light_bounds *one = &b->emitters[r.first[i]];
        all.low = vec_min(all.low, one->low);
        all.high = vec_max(all.high, one->high);
        all.axis += one->axis / (float)r.count;
        all.cutoff = VTR_MIN(all.cutoff, one->cutoff);
        all.gain = VTR_MAX(all.gain, one->gain);
        all.intensity_cd += one->intensity_cd;
        all.range_m = VTR_MAX(all.range_m, one->range_m);
        all.is_met |= one->is_met;
    }
    for (uint32_t i = 0; i < r.count; i++) {
        const vtr_light_bounds *one = &b->emitters[r.first[i]];
        all.spread = fmaxf(all.spread, vec_length(one->axis - all.axis) + one->spread);
    }
    return all;
}

static void set_lane(vtr_light_node *node, uint32_t lane, const vtr_light_bounds *bounds) {
    const vtr_vector center = (bounds->low + bounds->high) / 2;
    node->x[lane] = center[0];
    node->y[lane] = center[1];
    node->z[lane] = center[2];
    node->radius_m[lane] = vec_length(bounds->high - center) * 1.0001f;
    node->axis_x[lane] = bounds->axis[0];
    node->axis_y[lane] = bounds->axis[1];
    node->axis_z[lane] = bounds->axis[2];
    node->bias[lane] = bounds->spread - bounds->cutoff;
    node->gain[lane] = bounds->gain;
    node->intensity_cd[lane] = VTR_MIN(bounds->intensity_cd, 1e24f);
    node->reach_m[lane] = VTR_MIN(bounds->range_m, 1e18f);
    node->met_lanes |= (uint32_t)bounds->is_met << lane;
}

static bool add_node(const builder *b, run r, uint32_t parent, uint32_t depth) {
    const uint32_t index = b->tree->nodes.count;
    if (!VTR_APPEND(&b->tree->nodes, (vtr_light_node){.parent = parent}))
        return false;
    run quarters[4] = {{0}};
    if (r.count <= 4) {
        for (uint32_t i = 0; i < r.count; i++)
            quarters[i] = (run){r.first + i, 1};
    } else {
        run halves[2];
        split(b, r, depth >= DEEPEST, halves);
        split(b, halves[0], depth >= DEEPEST, quarters);
        split(b, halves[1], depth >= DEEPEST, quarters + 2);
    }
    for (uint32_t lane = 0; lane < 4; lane++) {
        const run quarter = quarters[lane];
        if (quarter.count == 0)
            continue;
        const vtr_light_bounds bounds = bounds_of(b, quarter);
        vtr_light_node *node = &b->tree->nodes.items[index];
        set_lane(node, lane, &bounds);
        node->children[lane] = quarter.count == 1 ? VTR_LEAF | *quarter.first : b->tree->nodes.count;
        if (quarter.count == 1)
            b->tree->parents.items[*quarter.first] = 4 * index + lane;
        else if (!add_node(b, quarter, 4 * index + lane, depth + 1))
            return false;
    }
    return true;
}

bool vtr_light_tree_build(vtr_light_tree *tree, const vtr_light_bounds *emitters, uint32_t count) {
    tree->nodes.count = 0;
    run shining = {VTR_NEW(uint32_t, count), 0};
    bool ok = shining.first && VTR_RESIZE(&tree->parents, count);
    for (uint32_t i = 0; ok && i < count; i++) {
        tree->parents.items[i] = VTR_NONE;
        if (emitters[i].intensity_cd > 0 && vec_sum3(vec_abs(emitters[i].low) + vec_abs(emitters[i].high)) < 1e18f)
            shining.first[shining.count++] = i;
    }
    ok = ok && (shining.count == 0 || add_node(&(builder){tree, emitters}, shining, VTR_NONE, 0));
    free(shining.first);
    return ok;
}

void vtr_light_tree_free(vtr_light_tree *tree) {
    VTR_FREE(&tree->nodes);
    VTR_FREE(&tree->parents);
}

/* Above 0 wherever a child can bring any light. Moving by the radius changes a cosine by at most the radius over the
 * distance, which bounds both cosines without an angle. */
static inline vtr_vector importances(const vtr_light_node *n, const vtr_receiver *r) {
    const vtr_vector x = n->x - r->position[0], y = n->y - r->position[1], z = n->z - r->position[2];
    const vtr_vector distance_squared = x * x + y * y + z * z + 1e-24f, distance = vec_sqrt(distance_squared);
    const vtr_vector inverse = 1 / distance;
    const float any_side = 1 - vec_dot(r->normal, r->normal) > 0.5f ? 1 : 0;
    const vtr_vector receiving = (x * r->normal[0] + y * r->normal[1] + z * r->normal[2] + n->radius_m) * inverse;
    const vtr_vector emitting = (n->radius_m - x * n->axis_x - y * n->axis_y - z * n->axis_z) * inverse + n->bias;
    const vtr_vector reached = vec_max(distance - n->radius_m, vec_all(0)) / vec_max(n->reach_m, vec_all(1e-18f));
    const vtr_vector window = vec_max(1 - reached * reached, vec_all(0));
    return n->intensity_cd * vec_clamp(receiving + any_side, 0, 1) * vec_clamp(emitting * n->gain, 0, 1) * window /
           (distance_squared + 0.25f * n->radius_m * n->radius_m + 1e-12f);
}

uint32_t vtr_light_tree_pick(const vtr_light_tree *tree, const vtr_receiver *receiver, float random, float *chance) {
    *chance = 1;
    uint32_t child = 0;
    while (!(child & VTR_LEAF)) {
        const vtr_light_node *node = &tree->nodes.items[child];
        const vtr_vector weights = importances(node, receiver);
        const float before[] = {0, weights[0], weights[0] + weights[1], weights[0] + weights[1] + weights[2]};
        const float total = before[3] + weights[3], target = random * total;
        const int lane = (target >= before[1]) + (target >= before[2]) + (target >= before[3]);
        if (!(weights[lane] > 0))
            return VTR_NONE;
        random = VTR_MIN((target - before[lane]) / weights[lane], VTR_BELOW_ONE);
        *chance *= weights[lane] / total;
        child = node->children[lane];
    }
    return child & ~VTR_LEAF;
}

float vtr_light_tree_chance(const vtr_light_tree *tree, const vtr_receiver *receiver, uint32_t emitter) {
    uint32_t place = tree->parents.items[emitter];
    float chance = place == VTR_NONE ? 0 : 1;
    for (; place != VTR_NONE; place = tree->nodes.items[place / 4].parent) {
        const vtr_vector weights = importances(&tree->nodes.items[place / 4], receiver);
        if (!(weights[place % 4] > 0))
            return 0;
        chance *= weights[place % 4] / vec_sum4(weights);
    }
    return chance;
}

void vtr_light_tree_visit(const vtr_light_tree *tree, vtr_vector origin, vtr_vector direction, float far_m,
                          void (*visit)(void *user, uint32_t emitter), void *user) {
    uint32_t stack[3 * 2 * DEEPEST + 1], count = 0;
    if (tree->nodes.count > 0 && tree->nodes.items[0].met_lanes)
        stack[count++] = 0;
    while (count > 0) {
        const vtr_light_node *n = &tree->nodes.items[stack[--count]];
        const vtr_vector x = n->x - origin[0], y = n->y - origin[1], z = n->z - origin[2];
        const vtr_vector along = vec_clamp(x * direction[0] + y * direction[1] + z * direction[2], 0, far_m);
        const vtr_vector dx = x - along * direction[0], dy = y - along * direction[1], dz = z - along * direction[2];
        const vtr_lane_mask touches = dx * dx + dy * dy + dz * dz <= n->radius_m * n->radius_m;
        for (uint32_t lane = 0; lane < 4; lane++) {
            if (!touches[lane] || !(n->met_lanes >> lane & 1))
                continue;
            if (n->children[lane] & VTR_LEAF)
                visit(user, n->children[lane] & ~VTR_LEAF);
            else
                stack[count++] = n->children[lane];
        }
    }
}
