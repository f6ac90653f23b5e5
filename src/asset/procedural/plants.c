/* Cacti, palms and tufts of grass. Spines, petals and leaves have one side, so they want a double-sided material. */
#include "asset/procedural/builder.h"
#include <cglm/bezier.h>

/* A tube along a cubic Bezier curve that lies in one upright plane. */
typedef struct {
    const vtr_shape *shape;
    vec3s controls[4], sideways;
    float radius, length, ribs;
} limb;

static vec3s limb_point(const limb *l, float t) {
    vec3s point;
    for (int i = 0; i < 3; i++)
        point.raw[i] =
            glm_bezier(t, l->controls[0].raw[i], l->controls[1].raw[i], l->controls[2].raw[i], l->controls[3].raw[i]);
    return point;
}

static vec3s limb_direction(const limb *l, float t) {
    return vtr_vec3_normalize(glms_vec3_sub(limb_point(l, t + 0.01f), limb_point(l, t - 0.01f)));
}

static vec3s limb_outward(const limb *l, float u, float t) {
    const vec3s other = glms_vec3_cross(limb_direction(l, t), l->sideways);
    return glms_vec3_muladds(other, sinf(u * VTR_TURN), glms_vec3_scale(l->sideways, cosf(u * VTR_TURN)));
}

/* The stem takes v up to this, and its round tip the rest. */
#define STEM_SHARE 0.7f

static vtr_shape_vertex on_cactus(const void *context, float u, float v) {
    const limb *l = context;
    const float t = fminf(v / STEM_SHARE, 1), tip = fmaxf(v - STEM_SHARE, 0) / (1 - STEM_SHARE) * VTR_PI / 2;
    const float crest = 1 - fabsf(sinf(u * l->ribs * VTR_PI));
    const float swell = 0.8f + 0.2f * sinf(2.1f * t) + 0.03f * sinf(t * l->length / l->radius * 1.7f);
    const float radius = l->radius * swell * (0.8f + 0.27f * sqrtf(crest)) * cosf(tip);
    const vec3s axis = glms_vec3_muladds(limb_direction(l, t), l->radius * sinf(tip), limb_point(l, t));
    const vec3s color = glms_vec3_scale(vtr_vec3_at(l->shape->color, 0), (0.42f + 0.75f * crest) * (0.8f + 0.35f * v));
    return (vtr_shape_vertex){.position = glms_vec3_muladds(limb_outward(l, u, t), radius, axis),
                              .color =
                                  glms_vec3_lerp(color, vtr_vec3_at(l->shape->second_color, 0), 0.12f * crest * crest),
                              .uv = {{u, 1 - v}}};
}

static vec3s random_direction(vtr_builder *builder) {
    vec3s direction;
    for (int i = 0; i < 3; i++)
        direction.raw[i] = vtr_builder_random(builder, -1, 1);
    return vtr_vec3_normalize(direction);
}

static void add_spines(vtr_builder *builder, const limb *l) {
    const float on_stem = fminf(ceilf(l->length / l->radius * 2.2f * l->shape->spines), 200), on_tip = 3;
    for (int rib = 0; on_stem > 0 && rib < (int)l->ribs; rib++) {
        for (int i = 0; i < (int)(on_stem + on_tip); i++) {
            const float u = (float)rib / l->ribs, at = (float)i + 0.25f + 0.5f * (float)(rib % 2);
            const float v =
                at < on_stem ? STEM_SHARE * at / on_stem : glm_lerp(STEM_SHARE, 0.96f, (at - on_stem) / on_tip);
            const float t = fminf(v / STEM_SHARE, 1);
            const vec3s root = on_cactus(l, u, v).position,
                        out = vtr_vec3_normalize(glms_vec3_sub(root, limb_point(l, t)));
            for (int k = 0; k < 3; k++) {
                const vec3s along = vtr_vec3_normalize(glms_vec3_muladds(random_direction(builder), 0.9f, out));
                const vec3s across =
                    vtr_vec3_with_length(glms_vec3_cross(along, random_direction(builder)), 0.022f * l->radius);
                vtr_build_triangle(builder, glms_vec3_sub(root, across), glms_vec3_add(root, across),
                                   glms_vec3_muladds(along, 0.34f * l->radius, root),
                                   vtr_vec3_at(l->shape->second_color, 0));
            }
        }
    }
}

/* A leaf or petal: a diamond from `root` to `tip`. */
static void add_blade(vtr_builder *builder, vec3s root, vec3s tip, vec3s half_width, float arch, vec3s color) {
    const vec3s middle = vtr_raised(glms_vec3_lerp(root, tip, 0.45f), arch);
    const vec3s left = glms_vec3_sub(middle, half_width), right = glms_vec3_add(middle, half_width);
    vtr_build_triangle(builder, root, right, left, glms_vec3_scale(color, 0.85f));
    vtr_build_triangle(builder, left, right, tip, color);
}

static void add_blossoms(vtr_builder *builder, const limb *l) {
    enum { PETALS = 8 };
    const float count = l->shape->blossoms, size = 0.42f * l->radius, turn = vtr_builder_random(builder, 0, 1);
    for (int i = 0; i < (int)count; i++) {
        const vec3s root = on_cactus(l, turn + (float)i / count, count > 1 ? 0.89f : 1).position;
        for (int k = 0; k < 3 * PETALS; k++) {
            const int whorl = k / PETALS;
            const float angle = VTR_TURN * ((float)k + 0.5f * (float)whorl) / PETALS, reach = 1 - 0.38f * (float)whorl;
            const vec3s tip =
                vtr_raised(glms_vec3_muladds(vtr_heading(angle), size * reach, root), size * (1.35f - 0.7f * reach));
            add_blade(builder, root, tip, glms_vec3_scale(vtr_heading(angle + VTR_PI / 2), 0.26f * size * reach), 0,
                      whorl < 2 ? vtr_vec3_at(l->shape->blossom_color, 0) : vtr_vec3(0.95f, 0.7f, 0.08f));
        }
    }
}

static void add_cactus_limb(vtr_builder *builder, limb l) {
    l.shape = builder->shape;
    l.length = glms_vec3_distance(l.controls[0], l.controls[3]);
    vtr_build_surface(builder, (uint32_t)l.ribs * (l.shape->detail < 1 ? 2 : 4), vtr_builder_steps(builder, 17), true,
                      on_cactus, &l);
    add_spines(builder, &l);
    add_blossoms(builder, &l);
}

static limb trunk_of(const vtr_shape *shape, float height) {
    const float lean = shape->lean * height;
    return (limb){.shape = shape,
                  .controls = {{{0, -0.5f * shape->radius, 0}},
                               {{0.55f * lean, height / 3, 0}},
                               {{0.9f * lean, 2 * height / 3, 0}},
                               {{lean, height, 0}}},
                  .sideways = {{0, 0, 1}},
                  .radius = shape->radius,
                  .ribs = shape->ribs};
}

void vtr_build_cactus(vtr_builder *builder) {
    const vtr_shape *shape = builder->shape;
    const float height = fmaxf(shape->height - shape->radius, 0.3f * shape->radius);
    const limb trunk = trunk_of(shape, height);
    builder->has_colors = true;
    add_cactus_limb(builder, trunk);
    for (int i = 0; i < (int)shape->arms; i++) {
        const float angle = VTR_PI / 2 + VTR_TURN * (float)i / shape->arms + vtr_builder_random(builder, -0.3f, 0.3f);
        const vec3s root = limb_point(&trunk, (i % 2 ? 0.5f : 0.34f) + vtr_builder_random(builder, -0.04f, 0.08f));
        const vec3s elbow =
            glms_vec3_muladds(vtr_heading(angle), shape->radius * vtr_builder_random(builder, 2.9f, 3.5f), root);
        const float rise = height * vtr_builder_random(builder, 0.26f, 0.38f);
        add_cactus_limb(builder, (limb){.controls = {root, glms_vec3_lerp(root, elbow, 0.9f),
                                                     vtr_raised(elbow, 0.1f * rise), vtr_raised(elbow, rise)},
                                        .sideways = vtr_heading(angle + VTR_PI / 2),
                                        .radius = 0.74f * shape->radius,
                                        .ribs = ceilf(0.75f * shape->ribs)});
    }
}

enum { PALM_RINGS = 16 };

static vtr_shape_vertex on_palm_trunk(const void *context, float u, float v) {
    const limb *l = context;
    const float ring = fmodf(roundf(v * 3 * PALM_RINGS), 3) / 2;
    const float radius = l->radius * (0.68f + 0.2f * ring + 0.6f * powf(1 - v, 5));
    return (vtr_shape_vertex){.position = glms_vec3_muladds(limb_outward(l, u, v), radius, limb_point(l, v)),
                              .color = glms_vec3_scale(vtr_vec3_at(l->shape->second_color, 0), 0.5f + 0.6f * ring),
                              .uv = {{u, 1 - v}}};
}

/* `age` runs from 0 for the upright young fronds to 1 for those that hang and yellow. */
static void add_frond(vtr_builder *builder, vec3s point, float angle, float age) {
    const uint32_t pairs = vtr_builder_steps(builder, 18);
    const float length = builder->shape->height * vtr_builder_random(builder, 0.42f, 0.52f),
                step = length / (float)pairs;
    const vec3s side = vtr_heading(angle + VTR_PI / 2), green = vtr_vec3_at(builder->shape->color, 0);
    const vec3s color = glms_vec3_lerp(green, vtr_vec3(0.42f, 0.3f, 0.05f), 0.7f * powf(age, 5));
    for (uint32_t i = 0; i < pairs; i++) {
        const float t = ((float)i + 1) / (float)pairs, pitch = 1.35f - 1.45f * age - (1.5f - 0.5f * age) * t * sqrtf(t);
        const vec3s along = vtr_raised(glms_vec3_scale(vtr_heading(angle), cosf(pitch)), sinf(pitch));
        const vec3s next = glms_vec3_muladds(along, step, point);
        add_blade(builder, point, glms_vec3_muladds(along, step, next), glms_vec3_scale(side, 0.008f * length), 0,
                  color);
        const float reach = 0.25f * length * sinf(0.25f + 2.5f * t);
        for (int hand = -1; i > 0 && hand <= 1; hand += 2) {
            const vec3s tip = glms_vec3_muladds(along, reach * (0.3f + 0.7f * t),
                                                glms_vec3_muladds(side, (float)hand * reach * 0.8f, next));
            const float droop = reach * vtr_builder_random(builder, 0.25f, 0.55f),
                        shade = vtr_builder_random(builder, 0.8f, 1.25f);
            add_blade(builder, next, vtr_raised(tip, -droop), glms_vec3_scale(along, -(float)hand * 0.5f * step),
                      0.16f * reach, glms_vec3_scale(color, shade));
        }
        point = next;
    }
}

void vtr_build_palm(vtr_builder *builder) {
    const float golden_angle = 2.39996f, leaves = builder->shape->leaves;
    const limb trunk = trunk_of(builder->shape, builder->shape->height);
    builder->has_colors = true;
    vtr_build_surface(builder, vtr_builder_steps(builder, 8), 3 * PALM_RINGS, true, on_palm_trunk, &trunk);
    for (int i = 0; i < (int)leaves; i++)
        add_frond(builder, limb_point(&trunk, 0.99f), golden_angle * (float)i + builder->shape->seed,
                  (float)i / leaves);
}

typedef struct {
    vec3s across, up, normal;
} card;

static vtr_shape_vertex on_card(const void *context, float u, float v) {
    const card *c = context;
    return (vtr_shape_vertex){
        .position = glms_vec3_muladds(c->across, 2 * u - 1, vtr_vec3(c->up.x * v * v, c->up.y * v, c->up.z * v * v)),
        .normal = c->normal,
        .uv = {{u, 1 - v}}};
}

void vtr_build_tuft(vtr_builder *builder) {
    const vtr_shape *shape = builder->shape;
    for (int i = 0; i < (int)shape->leaves; i++) {
        const float angle = VTR_TURN * 0.382f * (float)i + vtr_builder_random(builder, -0.2f, 0.2f);
        const vec3s front = vtr_heading(angle);
        const card c = {glms_vec3_scale(vtr_heading(angle + VTR_PI / 2), shape->radius),
                        vtr_raised(glms_vec3_scale(front, -0.5f * shape->radius),
                                   shape->height * vtr_builder_random(builder, 0.75f, 1)),
                        vtr_vec3_normalize(vtr_raised(front, 0.4f))};
        vtr_build_surface(builder, 1, 2, false, on_card, &c);
    }
}
