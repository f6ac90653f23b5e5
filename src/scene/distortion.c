#include "scene/distortion.h"
#include "scene/formulas/distortion.h"

#define WIDEST_RADIUS 16.0f /* 86 degrees off the axis. */
#define PINHOLE_MARGIN_PX 3 /* For the filter. */
#define MOST_WIDENING 2.5f
enum { FOLD_STEPS = 4096, POINTS_A_SIDE = 64 };

vtr_distortion vtr_distortion_of(const double coefficients[5]) {
    const float k1 = (float)coefficients[0], k2 = (float)coefficients[1], k3 = (float)coefficients[4];
    vtr_distortion lens = {.radial = {k1, k2, k3}, .tangential = {(float)coefficients[2], (float)coefficients[3]}};
    for (int i = 0; i < 5; i++)
        lens.is_on |= coefficients[i] != 0;
    /* The fold is where the radius stops growing. */
    for (int i = 1; lens.is_on && i <= FOLD_STEPS; i++) {
        const float radius = WIDEST_RADIUS * squared((float)i / FOLD_STEPS);
        if (radial_gain(vec_xyz(3 * k1, 5 * k2, 7 * k3), radius * radius) <= 0)
            break;
        lens.tangential[2] = radius;
    }
    return lens;
}

static vec2s normalised(const vtr_view *view, vec2s place_px) {
    return glms_vec2_div(glms_vec2_sub(place_px, view->center_px), view->focal_px);
}

static vec2s in_pixels(const vtr_view *view, vtr_vector point) {
    return (vec2s){{view->center_px.x + view->focal_px.x * point[0], view->center_px.y + view->focal_px.y * point[1]}};
}

bool vtr_view_distort(const vtr_view *view, vec2s *place_px) {
    const vtr_distortion *lens = &view->distortion;
    if (!lens->is_on)
        return true;
    const vec2s point = normalised(view, *place_px);
    *place_px = in_pixels(view, distorted(vec_load3(lens->radial), vec_load3(lens->tangential), point.x, point.y));
    return glms_vec2_norm(point) <= lens->tangential[2];
}

bool vtr_view_undistort(const vtr_view *view, vec2s *place_px) {
    const vtr_distortion *lens = &view->distortion;
    if (!lens->is_on)
        return true;
    const vec2s seen = normalised(view, *place_px);
    vtr_vector point = undistorted(vec_load3(lens->radial), vec_load3(lens->tangential), seen.x, seen.y);
    const bool is_reached = point[2] != 0;
    if (!is_reached)
        point = vec_xyz(seen.x, seen.y, 0) * (lens->tangential[2] / glms_vec2_norm(seen));
    *place_px = in_pixels(view, point);
    return is_reached;
}

vtr_view vtr_view_without_distortion(const vtr_view *view, uint32_t longest_side) {
    vtr_view pinhole = *view;
    if (!view->distortion.is_on)
        return pinhole;
    const vec2s size = {{(float)view->width, (float)view->height}};
    vec2s low = {{FLT_MAX, FLT_MAX}}, high = {{-FLT_MAX, -FLT_MAX}};
    for (int i = 0; i <= POINTS_A_SIDE; i++) {
        const float along = (float)i / POINTS_A_SIDE;
        const vec2s on_sides[] = {{{along, 0}}, {{along, 1}}, {{0, along}}, {{1, along}}};
        for (uint32_t side = 0; side < VTR_COUNT(on_sides); side++) {
            vec2s place_px = glms_vec2_mul(on_sides[side], size);
            (void)vtr_view_undistort(view, &place_px);
            low = glms_vec2_minv(low, place_px);
            high = glms_vec2_maxv(high, place_px);
        }
    }
    const vec2s extent = glms_vec2_sub(high, low);
    const float room = (float)(longest_side - 2 * PINHOLE_MARGIN_PX - 1);
    float scale = 1;
    for (int axis = 0; axis < 2; axis++)
        scale = fminf(scale, fminf(MOST_WIDENING * size.raw[axis], room) / extent.raw[axis]);
    pinhole.distortion = (vtr_distortion){0};
    pinhole.width = (uint32_t)ceilf(scale * extent.x) + 2 * PINHOLE_MARGIN_PX;
    pinhole.height = (uint32_t)ceilf(scale * extent.y) + 2 * PINHOLE_MARGIN_PX;
    pinhole.focal_px = glms_vec2_scale(view->focal_px, scale);
    /* A shift by whole pixels keeps the middle of the picture as sharp as it was drawn. */
    for (int axis = 0; axis < 2; axis++)
        pinhole.center_px.raw[axis] =
            scale * view->center_px.raw[axis] - roundf(scale * low.raw[axis]) + PINHOLE_MARGIN_PX;
    return pinhole;
}
