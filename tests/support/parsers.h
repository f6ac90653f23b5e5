/* Every parser of ours behind one signature, for libFuzzer and for the mutation test. */
#ifndef VTR_TESTS_PARSERS_H
#define VTR_TESTS_PARSERS_H
#include "base/common.h"

typedef struct {
    const char *name; /* Also its folder in tests/fuzz/seeds. */
    /* True if the bytes were accepted. Aborts on a failure without a message, or a result that is unsafe to draw. */
    bool (*feed)(vtr_bytes bytes);
} parser_under_test;

extern const parser_under_test parsers_under_test[];
extern const uint32_t parsers_under_test_count;

#endif
