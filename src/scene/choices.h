/* Saying that an animation, camera or variant does not exist, and which do. */
#ifndef VTR_SCENE_CHOICES_H
#define VTR_SCENE_CHOICES_H
#include "base/status.h"

typedef struct {
    const void *list;
    uint32_t count;
    const char *(*name_at)(const void *list, uint32_t index); /* May give NULL. */
} vtr_choices;

void vtr_status_set_choice(vtr_status *status, const char *kind, const char *wanted, const char *owner,
                           vtr_choices choices);
#define vtr_fail_choice(...) (vtr_status_set_choice(__VA_ARGS__), vtr_false())

#endif
