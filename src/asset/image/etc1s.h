/* ETC1S under BasisLZ, the smaller of Basis Universal's two codecs, as the KTX 2.0 specification's appendices have it.
 */
#ifndef VTR_ASSET_IMAGE_ETC1S_H
#define VTR_ASSET_IMAGE_ETC1S_H
#include "asset/image/canvas.h"

/* Fills a canvas that has begun with the first image of the first level. A second slice is the stored alpha. */
bool vtr_etc1s_decode(vtr_bytes global_data, vtr_bytes level, const char *swizzle, vtr_canvas *canvas,
                      vtr_status *status);

#endif
