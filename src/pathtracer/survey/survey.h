/* Before a picture, a few thousand paths survey how light bounces in the view. Where it does so much, they leave bright
 * patches to aim at and, unless the shot is exact, a radiance cache. */
#ifndef VTR_PATHTRACER_SURVEY_H
#define VTR_PATHTRACER_SURVEY_H
#include "pathtracer/shot.h"

/* `samples` scales the effort. The result does not depend on the threads. */
bool vtr_shot_survey(vtr_shot *shot, uint32_t samples, uint32_t thread_limit, vtr_status *status);

#endif
