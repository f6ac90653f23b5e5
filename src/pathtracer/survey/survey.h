/* Before a picture, a few thousand paths survey how light bounces in the view. Where it does so much, they leave bright
 * patches to aim at and, unless the shot is exact, a radiance cache. */
#ifndef VTR_PATHTRACER_SURVEY_H
#define VTR_PATHTRACER_SURVEY_H
#include "pathtracer/shot.h"

/* Its effort follows the picture's. The result does not depend on the threads. */
bool vtr_shot_survey(vtr_shot *shot, const vtr_settings *settings, vtr_status *status);

#endif
