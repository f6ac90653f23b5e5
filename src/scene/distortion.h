/* Between the pixels of a distorted picture and those of its pinhole camera. */
#ifndef VTR_SCENE_DISTORTION_H
#define VTR_SCENE_DISTORTION_H
#include "scene/view.h"

/* From k1, k2, p1, p2 and k3. */
vtr_distortion vtr_distortion_of(const double coefficients[5]);

/* Each leaves the place as it is if the view has no distortion, and is false where no ray reaches. */
bool vtr_view_distort(const vtr_view *view, vec2s *place_px);
bool vtr_view_undistort(const vtr_view *view, vec2s *place_px);

/* A pinhole view that shows all that this one does, at most `longest_side` pixels a side. */
vtr_view vtr_view_without_distortion(const vtr_view *view, uint32_t longest_side);

#endif
