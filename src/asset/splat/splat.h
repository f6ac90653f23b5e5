/* Files of Gaussian splats alone. Those in PLY and glTF are read with their formats. */
#ifndef VTR_ASSET_SPLAT_H
#define VTR_ASSET_SPLAT_H
#include "asset/load.h"

bool vtr_dot_splat_recognise(vtr_bytes bytes);
bool vtr_dot_splat_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);
bool vtr_spz_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);
/* The splats as they are stored, whatever axes the file says that it has. */
bool vtr_spz_read(vtr_bytes bytes, const vtr_load_options *options, vtr_primitive *primitive, vtr_status *status);

#endif
