/* Gaussian splats in PLY: as the reference trainer writes them, and as PlayCanvas compresses them. */
#ifndef VTR_ASSET_PLY_SPLATS_H
#define VTR_ASSET_PLY_SPLATS_H
#include "asset/load.h"
#include "asset/ply/header.h"

bool vtr_ply_holds_splats(const vtr_ply_header *header);
bool vtr_ply_read_splats(vtr_scan file, const vtr_ply_header *header, const vtr_load_options *options, vtr_model *model,
                         vtr_status *status);

#endif
