/* The triangles of objects, with their looks, as one soup. */
#ifndef VTR_ASSET_3MF_SURFACES_H
#define VTR_ASSET_3MF_SURFACES_H
#include "asset/3mf/looks.h"

/* Adds an object's triangles as the soup's node `node`. `filament` is for those that nothing else colours. */
bool vtr_3mf_add_surface(vtr_3mf_looks *looks, const vtr_3mf_object *object, uint32_t filament, uint32_t node,
                         vtr_soup_part *out, vtr_status *status);

#endif
