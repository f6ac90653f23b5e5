#include "scene/framing.h"

#define USUAL_MARGIN 1.08f
#define ANIMATED_MARGIN 1.12f /* Limbs swing between the poses that are framed. */

/* The picture's side over the model's. */
static float margin_of(const vitrine_scene *scene, float usual) {
    const vtr_settings *settings = &scene->settings.in_force;
    if (!isnan(settings->padding))
        return 1 / (1 - 2 * settings->padding);
    return usual;
}

/* From the principal point to the nearer edge of the picture. */
static float room_px(const vtr_view *view, int axis) {
    const float side_px = (float)(axis ? view->height : view->width), center_px = view->center_px.raw[axis];
    return fmaxf(fminf(center_px, side_px - center_px), side_px / 16);
}

/* Metres back for each metre aside, at that edge. */
static float slope_of_edge(const vtr_view *view, int axis) {
    return view->focal_px.raw[axis] / room_px(view, axis);
}

/* The distance changes nothing in a parallel picture, so long as the whole scene is in front of the eye. */
static float fit_parallel(const vitrine_scene *scene, float half_width_m, float half_height_m, vtr_view *view) {
    const vtr_box bounds = scene->bounds;
    const float size_m = hypotf(scene->framing.radius_m, scene->framing.half_height_m);
    const float widest_m_per_px = fmaxf(half_width_m / room_px(view, 0), half_height_m / room_px(view, 1));
    view->focal_px.x = view->focal_px.y = 1 / fmaxf(widest_m_per_px, 1e-9f * size_m);
    const float aside_m = glms_vec3_distance(view->target, scene->framing.center);
    return 4 * fmaxf(size_m, vtr_box_is_empty(bounds) ? 0 : glms_vec3_norm(vtr_box_half_size(bounds))) + aside_m;
}

float vtr_frame_cylinder(const vitrine_scene *scene, vec3s back, vtr_view *view) {
    const struct vtr_framing *framing = &scene->framing;
    const vec3s aside = glms_vec3_sub(framing->center, view->target);
    const float radius_m = framing->radius_m + hypotf(aside.x, aside.z);
    const float half_height_m = framing->half_height_m + fabsf(aside.y);
    const float margin = margin_of(scene, USUAL_MARGIN), sine = hypotf(back.x, back.z), cosine = fabsf(back.y);
    if (view->is_parallel)
        return fit_parallel(scene, margin * radius_m, margin * (half_height_m * sine + radius_m * cosine), view);
    const float across = margin * slope_of_edge(view, 0), upward = margin * slope_of_edge(view, 1);
    const float for_sides = radius_m * hypotf(across, sine) + half_height_m * cosine;
    const float for_bottom = radius_m * (upward * cosine + sine) + half_height_m * fabsf(upward * sine - cosine);
    const float for_top = radius_m * fabsf(upward * cosine - sine) + half_height_m * (upward * sine + cosine);
    return fmaxf(for_sides, fmaxf(for_bottom, for_top));
}

static float frame_parallel_outline(vitrine_scene *scene, const vec3s axes[2], float margin, vtr_view *view) {
    vtr_scene_update_framing_along(scene,
                                   (vec3s[]){axes[0], glms_vec3_negate(axes[0]), axes[1], glms_vec3_negate(axes[1])});
    const float *reach_m = scene->framing.reach_m;
    const float width_m = reach_m[0] + reach_m[1], height_m = reach_m[2] + reach_m[3];
    if (!(fmaxf(width_m, height_m) > 0))
        return 0;
    view->target = glms_vec3_muladds(axes[0], (reach_m[0] - reach_m[1]) / 2, scene->framing.center);
    view->target = glms_vec3_muladds(axes[1], (reach_m[2] - reach_m[3]) / 2, view->target);
    return fit_parallel(scene, margin * width_m / 2, margin * height_m / 2, view);
}

/* Pushes each side of the view's pyramid in until it touches a vertex, and moves the target sideways to centre the
 * model. */
float vtr_frame_outline(vitrine_scene *scene, vec3s back, vec3s up, vtr_view *view) {
    const float margin = margin_of(scene, scene->playing_s > 0 ? ANIMATED_MARGIN : USUAL_MARGIN);
    const vec3s axes[2] = {glms_vec3_cross(up, back), up};
    if (view->is_parallel)
        return frame_parallel_outline(scene, axes, margin, view);
    const float slopes[2] = {margin * slope_of_edge(view, 0), margin * slope_of_edge(view, 1)};
    vec3s outwards[4];
    for (int i = 0; i < 4; i++)
        outwards[i] = glms_vec3_muladds(axes[i / 2], i % 2 ? -slopes[i / 2] : slopes[i / 2], back);
    vtr_scene_update_framing_along(scene, outwards);
    const float *reach_m = scene->framing.reach_m;
    const float distance = fmaxf(reach_m[0] + reach_m[1], reach_m[2] + reach_m[3]) / 2;
    view->target = scene->framing.center;
    for (size_t axis = 0; axis < 2 && distance > 0; axis++) {
        const float first = reach_m[2 * axis], second = reach_m[2 * axis + 1];
        /* Along the axis with room to spare the eye is farther off, so perspective shifts the outline less. */
        const float fullness = glm_clamp_zo((first + second) / (2 * distance));
        view->target = glms_vec3_muladds(axes[axis], fullness * (first - second) / (2 * slopes[axis]), view->target);
    }
    return distance;
}
