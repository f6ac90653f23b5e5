/* Shadows of point, spot and area lights. Those that matter most to the view each get a block of one atlas, and keep it
 * for as long as they are chosen. */
#include "render/shadows/atlas.h"
#include "render/shadows/shadows.h"
#include "scene/lamps.h"

#define WIDEST_SPOT_COSINE 0.45f /* A wider cone is drawn as a cube. */
#define TILE_STEP 32u            /* So that a few more texels a tile never cost a column of empty blocks. */
#define INCUMBENT_FAVOUR 1.5f    /* Keeps two like lamps from taking turns. */

typedef struct vtr_kept_lamp_blocks {
    uint32_t holders[MAX_SHADOW_LAMPS]; /* Each block's entity plus one, or 0. */
    uint64_t keys[MAX_SHADOW_LAMPS];
} lamp_blocks;

typedef struct {
    uint32_t count, columns, tile;
} block_layout;

typedef struct {
    struct gpu_light *light;
    float importance;
} candidate;

/* It follows the scene's lamps and not those in view, so that it holds as the camera moves. */
static block_layout lay_out(const vtr_frame *frame) {
    const vtr_settings *settings = frame->settings;
    const uint32_t side = VTR_MIN(settings->shadow_atlas_size, vtr_gpu_can(frame->gpu)->limits.maxImageDimension2D);
    block_layout layout = {0};
    for (uint32_t i = 0; i < frame->scene->lights.count && layout.count < settings->shadow_lamps; i++)
        layout.count += frame->scene->lights.items[i].data.kind != VITRINE_LIGHT_SUN;
    for (uint32_t columns = 1; columns <= layout.count; columns++) {
        const uint32_t across = VTR_MAX(VTR_MAX(3 * columns, 2 * vtr_divide_up(layout.count, columns)), 4u);
        const uint32_t tile = side / across / TILE_STEP * TILE_STEP;
        if (tile > layout.tile)
            layout = (block_layout){layout.count, columns, tile};
    }
    return layout;
}

static uint32_t block_of(const lamp_blocks *blocks, uint32_t count, uint32_t holder) {
    for (uint32_t i = 0; i < count; i++)
        if (blocks->holders[i] == holder)
            return i;
    return VTR_NONE;
}

static float reach_m(const vtr_frame *frame, const struct gpu_light *light) {
    const float scene_m = 2 * glms_vec3_norm(vtr_box_half_size(frame->scene->bounds));
    return light->inverse_range_squared > 0 ? fminf(1 / sqrtf(light->inverse_range_squared), scene_m) : scene_m;
}

/* How far a point is outside the sides of a view; negative inside. */
static float distance_outside_m(const vtr_view *view, vec3s point) {
    const vec3s seen = vtr_transform_point(&view->view_from_world, point);
    const float size_px[2] = {(float)view->width, (float)view->height}, along[2] = {seen.x, -seen.y};
    float farthest_m = seen.z;
    for (int i = 0; i < 4; i++) {
        const int axis = i / 2;
        const float edge = ((i % 2 ? size_px[axis] : 0) - view->center_px.raw[axis]) / view->focal_px.raw[axis];
        const float beyond_m = view->is_parallel ? along[axis] - edge : (along[axis] + edge * seen.z) / hypotf(1, edge);
        farthest_m = fmaxf(farthest_m, i % 2 ? beyond_m : -beyond_m);
    }
    return farthest_m;
}

/* Roughly the light that it brings near the eye. 0 where the view holds only the faint rim of its range, so that the
 * choice is the same with and without light culling. */
static float importance_of(const vtr_frame *frame, const struct gpu_light *light) {
    if (light->entity == VTR_NONE ||
        distance_outside_m(&frame->view, light->position_world) * sqrtf(light->inverse_range_squared) > 0.9f)
        return 0;
    const vtr_entity *entity = &frame->scene->entities.items[light->entity];
    if (entity->light == VTR_NONE || frame->scene->lights.items[entity->light].data.kind == VITRINE_LIGHT_SUN)
        return 0;
    const float distance_m = glms_vec3_distance(light->position_world, glms_vec3(frame->view.world_from_view.col[3]));
    const float apart_m = distance_m + 0.25f * reach_m(frame, light);
    return glms_vec3_max(light->intensity_cd) / (apart_m * apart_m);
}

/* Fills `chosen`, the most important first, and returns how many. */
static uint32_t choose(const vtr_frame *frame, const lamp_blocks *blocks, uint32_t budget, struct gpu_light *lights,
                       uint32_t count, candidate chosen[MAX_SHADOW_LAMPS + 1]) {
    uint32_t chosen_count = 0;
    for (struct gpu_light *light = lights; light < lights + count; light++) {
        float importance = importance_of(frame, light);
        if (!(importance > 0))
            continue;
        if (block_of(blocks, budget, light->entity + 1) != VTR_NONE)
            importance *= INCUMBENT_FAVOUR;
        uint32_t place = chosen_count;
        for (; place > 0 && chosen[place - 1].importance < importance; place--)
            chosen[place] = chosen[place - 1];
        chosen[place] = (candidate){light, importance};
        chosen_count = VTR_MIN(chosen_count + 1, budget);
    }
    return chosen_count;
}

static void give_blocks(lamp_blocks *blocks, uint32_t budget, const candidate *chosen, uint32_t count) {
    const lamp_blocks before = *blocks;
    memset(blocks->holders, 0, sizeof blocks->holders);
    for (int is_newcomer = 0; is_newcomer < 2; is_newcomer++) {
        for (uint32_t i = 0; i < count; i++) {
            struct gpu_light *light = chosen[i].light;
            const uint32_t block =
                is_newcomer ? block_of(blocks, budget, 0) : block_of(&before, budget, light->entity + 1);
            if (light->shadow == 0 && block != VTR_NONE && blocks->holders[block] == 0) {
                blocks->holders[block] = light->entity + 1;
                light->shadow = block + 1;
            }
        }
    }
}

static vtr_view view_from_lamp(mat4s world_from_view, uint32_t side, float focal, float near_m, float far_m) {
    return (vtr_view){.world_from_view = world_from_view,
                      .view_from_world = glms_mat4_inv(world_from_view),
                      .focal_px = {{focal, focal}},
                      .center_px = {{(float)side / 2, (float)side / 2}},
                      .width = side,
                      .height = side,
                      .near_m = near_m,
                      .far_m = far_m};
}

/* Face 2 * axis looks along that axis, and the next against it; local_light_visibility undoes this. */
static mat4s cube_face(vec3s position, uint32_t face) {
    const uint32_t axis = face / 2;
    vec3s forward = {0}, up = {0};
    forward.raw[axis] = face % 2 ? -1 : 1;
    up.raw[(axis + 1) % 3] = 1;
    return vtr_matrix_facing(position, forward, up);
}

static bool sees_scene(const vtr_frame *frame, const vtr_view *view) {
    float nearest_m, farthest_m;
    vtr_view_depth_range(view, frame->scene->bounds, &nearest_m, &farthest_m);
    return farthest_m > view->near_m;
}

/* True if all of a cube's face lies behind an area light. */
static bool is_behind(const struct gpu_light *light, const vtr_view *face) {
    return light->kind >= LIGHT_RECTANGLE &&
           glms_vec3_dot(glms_vec3(face->world_from_view.col[2]), light->direction_world) > sqrtf(2.0f / 3);
}

static void add_lamp(vtr_frame *frame, vtr_shadow_atlas *atlas, block_layout layout, const struct gpu_light *light,
                     uint64_t *held) {
    const uint32_t block = light->shadow - 1, tile = layout.tile;
    const VkRect2D area = {{(int32_t)(block % layout.columns * 3 * tile), (int32_t)(block / layout.columns * 2 * tile)},
                           {3 * tile, 2 * tile}};
    const float cosine = light->kind == LIGHT_SPOT ? fminf(-light->cone_offset / light->cone_scale, 0.99999f) : -1;
    const bool is_cube = cosine < WIDEST_SPOT_COSINE;
    const mat4s spot = vtr_matrix_facing(light->position_world, light->direction_world, vtr_vec3(0, 1, 0));
    const versors turn = is_cube ? glms_quat_identity() : glms_quat_conjugate(glms_mat4_quat(spot));
    struct gpu_lamp_shadow *map = &frame->shadows.maps.lamps[block];
    *map = (struct gpu_lamp_shadow){
        .rotation = vtr_vec4(turn.x, turn.y, turn.z, turn.w),
        .corner = {{(float)area.offset.x, (float)area.offset.y}},
        .near_m = vtr_lamp_bulb_m(frame->scene, reach_m(frame, light)),
        .spot_focal = is_cube ? 0 : ((float)tile - SHADOW_MARGIN_TEXELS) * cosine / sqrtf(1 - cosine * cosine)};
    const vec4s place = glms_vec4(light->position_world, light->inverse_range_squared);
    uint64_t key = vtr_hash(vtr_hash(tile, map, sizeof *map), &place, sizeof place);
    if (light->kind >= LIGHT_RECTANGLE)
        key = vtr_hash(key, &light->direction_world, sizeof light->direction_world);
    if (!vtr_shadow_atlas_renew(frame, atlas, area, key, held))
        return;
    const float far_m =
        light->inverse_range_squared > 0 ? map->near_m + 1 / sqrtf(light->inverse_range_squared) : INFINITY;
    for (uint32_t face = 0; face < (is_cube ? 6u : 1u); face++) {
        const vtr_view view = is_cube ? view_from_lamp(cube_face(light->position_world, face), tile,
                                                       (float)tile / 2 - SHADOW_MARGIN_TEXELS, map->near_m, far_m)
                                      : view_from_lamp(spot, 2 * tile, map->spot_focal, map->near_m, far_m);
        if (sees_scene(frame, &view) && !is_behind(light, &view))
            vtr_shadow_atlas_draw(
                frame, atlas, &view,
                (VkOffset2D){area.offset.x + (int32_t)(face / 2 * tile), area.offset.y + (int32_t)(face % 2 * tile)});
    }
}

void vtr_local_shadows_assign(vtr_frame *frame, struct gpu_light *lights, uint32_t count) {
    if (!frame->settings->shadows || count == 0 || vtr_box_is_empty(frame->scene->bounds))
        return;
    const block_layout layout = lay_out(frame);
    lamp_blocks *blocks = layout.count ? VTR_KEPT(frame, lamp_blocks) : NULL;
    if (!blocks)
        return;
    if (frame->index == 0) /* A still, like a cut, owes nothing to what came before. */
        memset(blocks->holders, 0, sizeof blocks->holders);
    candidate chosen[MAX_SHADOW_LAMPS + 1];
    const uint32_t chosen_count = choose(frame, blocks, layout.count, lights, count, chosen);
    give_blocks(blocks, layout.count, chosen, chosen_count);
    vtr_shadow_atlas atlas = vtr_shadow_atlas_open(frame, "lamp shadows", 3 * layout.tile * layout.columns,
                                                   2 * layout.tile * vtr_divide_up(layout.count, layout.columns));
    if (atlas.is_new)
        memset(blocks->keys, 0, sizeof blocks->keys);
    for (uint32_t i = 0; i < chosen_count; i++) {
        const uint32_t block = chosen[i].light->shadow - 1;
        add_lamp(frame, &atlas, layout, chosen[i].light, &blocks->keys[block]);
        frame->shadows.maps.lamps[block].light = (uint32_t)(chosen[i].light - lights);
    }
    if (frame->scene->lights.count > 3 * layout.count || frame->particles.light_group_count > 0)
        frame->shadows.kinds |= SHADOWS_OF_FEW_LAMPS;
    frame->shadows.lamp_atlas = atlas.is_defined ? atlas.image : (vtr_image){0};
    frame->shadows.maps.tile_side = (float)layout.tile;
    frame->shadows.maps.lamp_radius_m = fminf(frame->settings->shadow_lamp_radius_m, FLT_MAX);
}
