/* PLY, as text and in both byte orders. */
#ifndef VTR_ASSET_PLY_H
#define VTR_ASSET_PLY_H
#include "asset/load.h"

bool vtr_ply_recognise(vtr_bytes bytes);
bool vtr_ply_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);

#endif
