/* Models inside zip and gzip files, which are unpacked in memory. */
#ifndef VTR_ASSET_ARCHIVE_ARCHIVE_H
#define VTR_ASSET_ARCHIVE_ARCHIVE_H
#include "asset/load.h"

/* Reads 3MF too: only a zip file's directory tells whether it is one. */
bool vtr_zip_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);
bool vtr_gzip_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);

#endif
