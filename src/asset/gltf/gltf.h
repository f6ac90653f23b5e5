/* glTF 2.0, as JSON or in the GLB container. */
#ifndef VTR_ASSET_GLTF_H
#define VTR_ASSET_GLTF_H
#include "asset/load.h"

bool vtr_gltf_recognise(vtr_bytes bytes);
bool vtr_gltf_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);

#endif
