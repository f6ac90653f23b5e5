/* Colours for points that have none. */
#ifndef VTR_ASSET_CLOUD_TINTS_H
#define VTR_ASSET_CLOUD_TINTS_H
#include "asset/polygons/soup.h"

/* Greys, by one value for each position. Does nothing if the soup has colours, or the values are NULL or all alike. */
bool vtr_tint_by_intensity(vtr_soup *soup, const float *intensities, vtr_status *status);
/* From blue to yellow. Does nothing unless the primitive is a cloud with neither colours nor normals. */
bool vtr_tint_by_height(vtr_primitive *primitive, vtr_up_axis up, vtr_status *status);

#endif
