/* Cascaded shadow maps for suns. Sizes change in steps and maps move by whole texels, so edges hold still as the
 * camera moves; and they move in strides, so a walking camera seldom has one drawn again. */
#include "render/shadows/atlas.h"

#define LEAST_ROOM 1.06f          /* A map is this much wider than its slice, which can then wander in it. */
#define WIDEST_DEPTH_RATIO 300.0f /* Nearer than the far end by more than this, the first cascade gains no detail. */
#define WIDEST_TEXEL_PX 1.6f
#define WIDE_SUN_TEXEL_PX 2.5f

enum { SMALLEST_SIDE = 512 }; /* Smaller maps save little, and lose the shadows of leaves. */
enum { WIDE_SUN_SMALLEST_SIDE = 192 };

static float step_up(float value) {
    return exp2f(ceilf(4 * log2f(fmaxf(value, 1e-12f))) / 4);
}

/* An orbit says what the picture is of, and little lies much nearer than that. 0 for other cameras. */
static float near_subject_m(const vtr_frame *frame) {
    const double radius_m = frame->settings->orbit[2];
    return radius_m > 0 && !frame->view.is_parallel ? step_up((float)radius_m / 5) : 0;
}

static void split_depths(const vtr_frame *frame, uint32_t count, float ends_m[CASCADE_COUNT + 1]) {
    float nearest_m, farthest_m;
    vtr_view_depth_range(&frame->view, frame->scene->bounds, &nearest_m, &farthest_m);
    const float far_m = step_up(fminf(farthest_m, frame->view.far_m));
    ends_m[0] = nearest_m > frame->view.near_m ? fminf(1 / step_up(1 / nearest_m), far_m) : frame->view.near_m;
    const float near_m = fminf(fmaxf(ends_m[0], fmaxf(far_m / WIDEST_DEPTH_RATIO, near_subject_m(frame))), far_m);
    for (uint32_t i = 1; i <= CASCADE_COUNT; i++) {
        const float share = (float)i / (float)count;
        ends_m[i] = frame->view.is_parallel ? glm_lerp(near_m, far_m, share) : near_m * powf(far_m / near_m, share);
    }
}

/* A sphere round a slice of the view; unlike a box, its size does not depend on where the camera points. */
static vec4s slice_sphere(const vtr_view *view, float from_m, float to_m) {
    const float spread =
        hypotf((fmaxf(view->center_px.x, (float)view->width - view->center_px.x) + 1) / view->focal_px.x,
               (fmaxf(view->center_px.y, (float)view->height - view->center_px.y) + 1) / view->focal_px.y);
    const float depth_m =
        view->is_parallel ? (from_m + to_m) / 2 : fminf((from_m + to_m) / 2 * (1 + spread * spread), to_m);
    const float radius_m = hypotf(to_m - depth_m, view->is_parallel ? spread : spread * to_m);
    return glms_vec4(vtr_transform_point(&view->world_from_view, vtr_vec3(0, 0, -depth_m)), radius_m);
}

/* A parallel view from the sun over as much of the sphere as the scene fills. */
static vtr_view fit_cascade(const vtr_frame *frame, vec3s to_sun, vec4s sphere, uint32_t size) {
    vtr_view view = {.world_from_view =
                         vtr_matrix_facing(vtr_vec3(0, 0, 0), glms_vec3_negate(to_sun), vtr_vec3(0, 1, 0)),
                     .width = size,
                     .height = size,
                     .is_parallel = true};
    view.view_from_world = glms_mat4_transpose(view.world_from_view);
    const vtr_box scene = vtr_box_transform(frame->scene->bounds, &view.view_from_world);
    const vec3s reach = vtr_box_half_size(scene), middle = vtr_box_center(scene);
    const float half_side_m = step_up(fminf(LEAST_ROOM * sphere.w, fmaxf(reach.x, reach.y)));
    const float texels_per_m = ((float)size / 2 - SHADOW_MARGIN_TEXELS) / half_side_m;
    vec3s center = vtr_transform_point(&view.view_from_world, glms_vec3(sphere));
    const float stride_m = fmaxf(2 * (half_side_m - sphere.w), 1 / texels_per_m);
    for (int axis = 0; axis < 2; axis++) {
        center.raw[axis] = roundf(center.raw[axis] / stride_m) * stride_m;
        const float slack_m = fmaxf(reach.raw[axis] - half_side_m, 0);
        center.raw[axis] =
            roundf(glm_clamp(center.raw[axis], middle.raw[axis] - slack_m, middle.raw[axis] + slack_m) * texels_per_m);
    }
    view.focal_px = (vec2s){{texels_per_m, texels_per_m}};
    view.center_px = (vec2s){{(float)size / 2 - center.x, (float)size / 2 + center.y}};
    const float padding_m = 0.05f * glms_vec3_norm(reach) + 1e-12f;
    view.near_m = -scene.max.z - padding_m;
    view.far_m = -scene.min.z + padding_m;
    return view;
}

static void describe_cascade(const vtr_view *view, uint32_t sun, uint32_t cascade, struct gpu_sun_shadow *out) {
    const mat4s clip_from_world = glms_mat4_mul(vtr_view_projection(view, glms_vec2_zero()), view->view_from_world);
    out->light_from_world[0] = vtr_matrix_row(&view->view_from_world, 0);
    out->light_from_world[1] = glms_vec4_negate(vtr_matrix_row(&view->view_from_world, 1));
    out->light_from_world[2] = vtr_matrix_row(&clip_from_world, 2);
    out->cascades[cascade] =
        vtr_vec4(view->center_px.x + (float)(cascade * view->width), view->center_px.y + (float)(sun * view->width),
                 view->focal_px.x, 1 / view->focal_px.x);
}

/* True if the texels of so many maps of that size span at most `texel_px` pixels in the middle of their slices. */
static bool is_fine_enough(const vtr_frame *frame, uint32_t count, uint32_t size, float texel_px) {
    float ends_m[CASCADE_COUNT + 1];
    split_depths(frame, count, ends_m);
    /* The scene's diagonal bounds it from every side, so the answer holds as the sun moves. */
    const float scene_m = glms_vec3_norm(vtr_box_half_size(frame->scene->bounds));
    for (uint32_t i = 0; i < count; i++) {
        const float side_m = 2 * fminf(slice_sphere(&frame->view, ends_m[i], ends_m[i + 1]).w, scene_m);
        const float depth_m = frame->view.is_parallel ? 1 : fmaxf(sqrtf(ends_m[i] * ends_m[i + 1]), ends_m[i + 1] / 3);
        if (side_m / (float)size > texel_px * depth_m / frame->view.focal_px.y)
            return false;
    }
    return true;
}

/* Returns how many cascades to draw, and may lessen their size. */
static uint32_t economise(const vtr_frame *frame, uint32_t *size) {
    uint32_t count = CASCADE_COUNT;
    /* Penumbras hide a wide sun's texels, in stills too. */
    const bool is_wide = frame->lights.sun_count == 1 && (frame->lights.first_sun & SUNS_WIDE);
    if (!is_wide && (!frame->settings->shadow_adaptive || frame->is_still))
        return count;
    const float texel_px = is_wide ? WIDE_SUN_TEXEL_PX : WIDEST_TEXEL_PX;
    const uint32_t smallest_side = is_wide ? WIDE_SUN_SMALLEST_SIDE : SMALLEST_SIDE;
    while (count > 1 && is_fine_enough(frame, count - 1, *size, texel_px))
        count--;
    while (*size / 4 * 3 >= smallest_side && is_fine_enough(frame, count, *size / 4 * 3, texel_px))
        *size = *size / 4 * 3;
    return count;
}

struct vtr_kept_cascades {
    uint64_t keys[MAX_SUNS * CASCADE_COUNT]; /* Of what each map holds. */
};

void vtr_cascades_add(vtr_frame *frame) {
    const vtr_settings *settings = frame->settings;
    const uint32_t sun_count = frame->lights.sun_count;
    if (!settings->shadows || sun_count == 0 || vtr_box_is_empty(frame->scene->bounds))
        return;
    struct vtr_kept_cascades *kept = VTR_KEPT(frame, cascades);
    if (!kept)
        return;
    uint32_t size = VTR_MIN(settings->shadow_size, vtr_gpu_can(frame->gpu)->limits.maxImageDimension2D / MAX_SUNS);
    const uint32_t count = economise(frame, &size);
    vtr_shadow_atlas atlas = vtr_shadow_atlas_open(frame, "sun shadows", count * size, sun_count * size);
    frame->shadows.sun_atlas = atlas.image;
    float ends_m[CASCADE_COUNT + 1];
    split_depths(frame, count, ends_m);
    struct gpu_shadows *maps = &frame->shadows.maps;
    maps->split_m = (vec2s){{count > 1 ? ends_m[1] : FLT_MAX, count > 2 ? ends_m[2] : FLT_MAX}};
    maps->cascade_side = (float)size;
    for (uint32_t i = 0; i < sun_count * count; i++) {
        const uint32_t sun = i / count, cascade = i % count;
        const vtr_view view = fit_cascade(frame, glms_vec3(frame->lights.grid.to_sun_world[sun]),
                                          slice_sphere(&frame->view, ends_m[cascade], ends_m[cascade + 1]), size);
        struct gpu_sun_shadow *map = &maps->suns[sun];
        describe_cascade(&view, sun, cascade, map);
        const uint64_t key = vtr_hash(vtr_hash(VTR_HASH_START, map->light_from_world, sizeof map->light_from_world),
                                      &map->cascades[cascade], sizeof map->cascades[cascade]);
        const VkRect2D area = {{(int32_t)(cascade * size), (int32_t)(sun * size)}, {size, size}};
        if (vtr_shadow_atlas_renew(frame, &atlas, area, key, &kept->keys[i]))
            vtr_shadow_atlas_draw(frame, &atlas, &view, area.offset);
    }
}
