/* Emitters, water and the state of the weather. */
#ifndef VTR_SCENE_NATURE_H
#define VTR_SCENE_NATURE_H
#include "base/status.h"

typedef struct {
    float wetness;
} vtr_nature;

void vtr_nature_free(vtr_nature *nature);

#endif
