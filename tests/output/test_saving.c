/* Saving pictures when the disk takes only part of them. No device is needed. */
#include "support/stage.h"
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

enum { SIDE = 64, FILE_LIMIT_BYTES = 1000 };

static vitrine_result save_noise_under_limit(const char *path, vitrine_error *error) {
    static uint8_t pixels[SIDE * SIDE * 4 * sizeof(float)];
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof pixels; i++)
        pixels[i] = (uint8_t)(64 * random_share(&seed)); /* As floats too, these are finite. */
    const bool is_linear = strstr(path, ".npy") || strstr(path, ".exr");
    const vitrine_picture picture = {is_linear ? VITRINE_CONTENT_RADIANCE : VITRINE_CONTENT_COLOR, SIDE, SIDE, 0,
                                     pixels};

    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){FILE_LIMIT_BYTES, usual.rlim_max}), 0);
    const vitrine_result result = vitrine_picture_save(&picture, path, error);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    return result;
}

static void a_failed_write_leaves_the_old_file_and_nothing_else(void **state) {
    (void)state;
    static const char *const endings[] = {"png", "jpg", "webp", "npy", "exr"};
    char folder[] = "/tmp/vitrine-saving-XXXXXX";
    assert_non_null(mkdtemp(folder));
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        if (strcmp(endings[i], "exr") == 0 && getenv("VITRINE_WITHOUT_OPENEXR"))
            continue;
        char path[64], content[8] = "";
        snprintf(path, sizeof path, "%s/a.%s", folder, endings[i]);
        FILE *file = fopen(path, "w");
        assert_true(file && fputs("old", file) >= 0 && fclose(file) == 0);

        vitrine_error error;
        assert_int_equal(save_noise_under_limit(path, &error), VITRINE_ERROR_FILE);
        assert_non_null(strstr(error.message, "cannot write"));

        file = fopen(path, "r");
        assert_true(file && fgets(content, sizeof content, file) && fclose(file) == 0);
        assert_string_equal(content, "old");
        assert_int_equal(unlink(path), 0);
    }
    assert_int_equal(rmdir(folder), 0);
}

int main(void) {
    signal(SIGXFSZ, SIG_IGN);
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_failed_write_leaves_the_old_file_and_nothing_else)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
