/* Files that people bring and Vitrine does not read. */
#ifndef VTR_ASSET_FOREIGN_H
#define VTR_ASSET_FOREIGN_H
#include "base/status.h"

/* Each is false for a kind of file that it knows not to be read here, and says what it is and what to do. */
bool vtr_check_not_placeholder(vtr_bytes bytes, vtr_status *status); /* What a failed download or checkout leaves. */
bool vtr_check_not_foreign_model(vtr_bytes bytes, vtr_status *status);
bool vtr_check_not_foreign_image(vtr_bytes bytes, vtr_status *status);

#endif
