/* Wavefront OBJ, with its MTL libraries. */
#ifndef VTR_ASSET_OBJ_H
#define VTR_ASSET_OBJ_H
#include "asset/load.h"

/* Both take UTF-8. */
bool vtr_obj_recognise(vtr_bytes text);
bool vtr_obj_parse(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status);

#endif
