/* The names of files as models spell them, for searches on disk and in archives. */
#ifndef VTR_ASSET_NAMES_H
#define VTR_ASSET_NAMES_H
#include "base/common.h"

/* Folds case, and splits letters from their accents as macOS does. Free the result; NULL if it is not UTF-8. */
char *vtr_name_plain(const char *name);

/* Offers the name as it is, with escapes such as %20 decoded, and in other code pages, until one is accepted. `accept`
 * may change the text, which is shorter than VTR_PATH_MAX. */
bool vtr_name_try_spellings(const char *name, bool (*accept)(void *user, char *spelling), void *user);

#endif
