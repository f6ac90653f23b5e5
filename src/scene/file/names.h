/* A hash table from names to numbers. It borrows the names. A zeroed one is empty. */
#ifndef VTR_SCENE_NAMES_H
#define VTR_SCENE_NAMES_H
#include "base/common.h"

typedef struct {
    struct vtr_name {
        const char *text;
        uint32_t value;
    } * cells;
    uint32_t count, capacity;
} vtr_names;

/* For a name that is not there yet. False when memory has run out. */
bool vtr_names_add(vtr_names *names, const char *text, uint32_t value);
uint32_t vtr_names_find(const vtr_names *names, const char *text);       /* Or VTR_NONE. */
const char *vtr_names_nearest(const vtr_names *names, const char *text); /* NULL if there are none. */

#endif
