/* Formats that the helper programs of apps/import turn into GLB. */
#ifndef VTR_ASSET_IMPORT_IMPORT_H
#define VTR_ASSET_IMPORT_IMPORT_H
#include "asset/load.h"

bool vtr_3ds_recognise(vtr_bytes bytes);
bool vtr_collada_recognise(vtr_bytes text);
bool vtr_fbx_recognise_text(vtr_bytes text);
bool vtr_iges_recognise(vtr_bytes text);
bool vtr_off_recognise(vtr_bytes text);
bool vtr_step_recognise(vtr_bytes text);
bool vtr_ifc_recognise(vtr_bytes text);

bool vtr_3ds_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);
bool vtr_collada_parse(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status);
bool vtr_fbx_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);
bool vtr_iges_parse(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status);
bool vtr_off_parse(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status);
bool vtr_step_parse(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status);

bool vtr_mesh_importer_is_installed(void);
bool vtr_cad_importer_is_installed(void);

/* Reads what a helper hands back: a GLB whose materials name their maps in `extras`, as apps/import/glb.h says. */
bool vtr_import_read_glb(vtr_bytes glb, const vtr_load_options *options, vtr_model *model, vtr_status *status);

#endif
