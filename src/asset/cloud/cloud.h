/* Scanners' and surveyors' files of points, and Draco's own files. */
#ifndef VTR_ASSET_CLOUD_H
#define VTR_ASSET_CLOUD_H
#include "asset/load.h"

bool vtr_xyz_recognise(vtr_bytes text);
bool vtr_xyz_parse(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status);
bool vtr_pts_recognise(vtr_bytes text);
bool vtr_pts_parse(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status);
bool vtr_pcd_recognise(vtr_bytes bytes);
bool vtr_pcd_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);
bool vtr_las_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);
bool vtr_drc_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);

#endif
