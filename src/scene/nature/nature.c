#include "scene/nature/nature.h"

void vtr_nature_free(vtr_nature *nature) {
    (void)nature;
}
