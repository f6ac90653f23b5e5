/* The 3D Manufacturing Format: XML parts in a zip archive. */
#ifndef VTR_ASSET_3MF_3MF_H
#define VTR_ASSET_3MF_3MF_H
#include "asset/archive/zip.h"

bool vtr_3mf_recognise(const vtr_zip *zip);
bool vtr_3mf_parse(vtr_zip *zip, const vtr_load_options *options, vtr_model *model, vtr_status *status);

#endif
