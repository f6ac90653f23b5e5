/* Placing the eye so that the model fills the picture. */
#ifndef VTR_SCENE_FRAMING_H
#define VTR_SCENE_FRAMING_H
#include "scene/view.h"

/* Each is given a view whose lens is set, and the direction from the target to the eye. It gives the eye's distance,
 * and sets the scale of a parallel projection. */

/* Fits the outline as it is seen from there, and sets the target. 0 if there is nothing to frame. */
float vtr_frame_outline(vitrine_scene *scene, vec3s back, vec3s up, vtr_view *view);
/* Fits an upright cylinder round the view's target, so that no azimuth crops. `framing` must be up to date. */
float vtr_frame_cylinder(const vitrine_scene *scene, vec3s back, vtr_view *view);

#endif
