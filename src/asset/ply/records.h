/* A PLY file's body into a soup. */
#ifndef VTR_ASSET_PLY_RECORDS_H
#define VTR_ASSET_PLY_RECORDS_H
#include "asset/ply/header.h"
#include "asset/polygons/soup.h"

/* A run's material is the number of its texture, if the header names any. */
bool vtr_ply_read_body(vtr_scan file, const vtr_ply_header *header, const vtr_load_options *options, vtr_soup *soup,
                       vtr_status *status);

#endif
