/* libFuzzer's entry. The program is started under the name fuzz_PARSER. */
#include "base/file.h"
#include "support/parsers.h"

static const parser_under_test *chosen;

int LLVMFuzzerInitialize(const int *count, char ***arguments) {
    (void)count;
    for (uint32_t i = 0; i < parsers_under_test_count; i++)
        if (strstr(vtr_path_name((*arguments)[0]), parsers_under_test[i].name))
            chosen = &parsers_under_test[i];
    if (!chosen)
        abort();
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    chosen->feed((vtr_bytes){data, size});
    return 0;
}
