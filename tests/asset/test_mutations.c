/* Each parser gets its fuzzing seeds cut short and garbled, the same way on every run. */
#include "base/file.h"
#include "support/models.h"
#include "support/parsers.h"
#include <glob.h>
#include <stdio.h>

enum { MUTANTS_A_SEED = 500 };

static uint32_t random_below(uint64_t *state, size_t limit) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((*state >> 33) % limit);
}

static size_t mutate(uint8_t *data, size_t size, uint64_t *random) {
    static const char telling[] = "0123456789-.e \n/\\\xff\x80\x7f";
    const size_t at = random_below(random, size), from = random_below(random, size);
    const size_t wanted = 1 + random_below(random, 16), length = VTR_MIN(wanted, size - VTR_MAX(at, from));
    switch (random_below(random, 8)) {
    case 0: return at + 1;
    case 1: memmove(data + at, data + from, length); return size;
    case 2: memmove(data + at, data + at + length, size - at - length); return VTR_MAX(size - length, (size_t)1);
    case 3: data[at] ^= (uint8_t)(1 << random_below(random, 8)); return size;
    default: data[at] = (uint8_t)telling[random_below(random, sizeof telling)]; return size;
    }
}

static uint32_t count_accepted_mutants(const parser_under_test *parser, vtr_bytes seed) {
    uint32_t accepted = 0;
    uint64_t random = 1;
    for (uint32_t i = 0; i < MUTANTS_A_SEED; i++) {
        uint8_t *work = vtr_duplicate(seed.data, seed.size);
        size_t size = seed.size;
        for (uint32_t step = 0; step <= i % 3; step++)
            size = mutate(work, size, &random);
        uint8_t *exact = vtr_duplicate(work, size);
        accepted += parser->feed((vtr_bytes){exact, size});
        free(exact);
        free(work);
    }
    return accepted;
}

static void mutants_load_safely_or_fail_with_a_message(void **state) {
    (void)state;
    for (const parser_under_test *p = parsers_under_test; p < parsers_under_test + parsers_under_test_count; p++) {
        char pattern[4096];
        snprintf(pattern, sizeof pattern, "%s/%s/*", FUZZ_SEEDS, p->name);
        glob_t seeds;
        assert_int_equal(glob(pattern, 0, NULL, &seeds), 0);
        for (size_t i = 0; i < seeds.gl_pathc; i++) {
            vtr_bytes seed;
            assert_true(vtr_file_read(seeds.gl_pathv[i], &seed, &(vtr_status){0}));
            if (!p->feed(seed))
                fail_msg("the seed %s is refused", seeds.gl_pathv[i]);
            /* Some must get through, or only the first checks were tried. */
            assert_true(count_accepted_mutants(p, seed) > 0);
            vtr_bytes_free(&seed);
        }
        globfree(&seeds);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(mutants_load_safely_or_fail_with_a_message)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
