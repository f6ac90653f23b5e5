/* STL, binary and as text. */
#ifndef VTR_ASSET_STL_H
#define VTR_ASSET_STL_H
#include "asset/load.h"

/* Binary STL has no signature, and may start with "solid". Its size proves it; failing that, its numbers suggest it. */
bool vtr_stl_has_binary_size(vtr_bytes bytes);
bool vtr_stl_looks_binary(vtr_bytes bytes);
bool vtr_stl_recognise_text(vtr_bytes text);

bool vtr_stl_parse_binary(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);
bool vtr_stl_parse_text(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status);

#endif
