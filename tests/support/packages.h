/* Zip archives made from text, so that tests and fuzzers can reach what lies behind the checksums. */
#ifndef VTR_TESTS_PACKAGES_H
#define VTR_TESTS_PACKAGES_H
#include "base/common.h"

/* Each file is "@@", its name, a line feed and its content. Free the result with vtr_bytes_free. */
vtr_bytes zip_from_listing(vtr_bytes listing);

#endif
