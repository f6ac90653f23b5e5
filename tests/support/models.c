#include "support/models.h"
#include <stdio.h>

static loaded_model latest;

static bool read_listed(void *user, const char *name, vtr_bytes *out, vtr_status *status) {
    for (const side_file *file = user; file && file->name; file++) {
        if (strcmp(file->name, name) == 0) {
            *out = (vtr_bytes){vtr_duplicate(file->content.data, file->content.size), file->content.size};
            return true;
        }
    }
    return vtr_fail(status, VITRINE_ERROR_FILE, "no such file");
}

static void keep_warning(void *user, const char *message) {
    (void)user;
    const size_t length = strlen(latest.warnings);
    snprintf(latest.warnings + length, sizeof latest.warnings - length, "%s\n", message);
}

/* From a copy of just the right size, so that the sanitizer sees a read past the end. */
static bool load(const char *path, vtr_bytes bytes, const side_file *side_files) {
    vtr_model_free(&latest.model);
    latest = (loaded_model){0};
    const vtr_load_options options = {.path = path,
                                      .purpose = VITRINE_LOAD_FOR_STILL,
                                      .side_files = {read_listed, (void *)side_files},
                                      .warnings = {keep_warning, NULL}};
    uint8_t *copy = vtr_duplicate(bytes.data, bytes.size);
    const bool ok = vtr_model_load((vtr_bytes){copy, bytes.size}, &options, &latest.model, &latest.status);
    free(copy);
    return ok;
}

const loaded_model *model_from(vtr_bytes bytes, const side_file *side_files) {
    if (!load("model", bytes, side_files))
        fail_msg("%s", latest.status.message);
    return &latest;
}

void assert_model_refused(const char *path, vtr_bytes bytes, const char *cause) {
    assert_false(load(path, bytes, NULL));
    assert_text_holds(latest.status.message, cause);
}

void assert_text_holds(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("\"%s\" lacks \"%s\"", text, part);
}

void assert_floats_near(const float *values, const float *expected, size_t count) {
    assert_non_null(values);
    for (size_t i = 0; i < count; i++)
        if (!(fabsf(values[i] - expected[i]) <= 1e-3f))
            fail_msg("value %zu is %g, not %g", i, values[i], expected[i]);
}

float primitive_front_area(const vtr_primitive *primitive) {
    double sum = 0;
    for (uint32_t i = 0; i < primitive->index_count; i += 3) {
        const vec3s a = vtr_vec3_at(primitive->positions, primitive->indices[i]);
        const vec3s b = vtr_vec3_at(primitive->positions, primitive->indices[i + 1]);
        const vec3s c = vtr_vec3_at(primitive->positions, primitive->indices[i + 2]);
        const float area = glms_vec3_cross(glms_vec3_sub(b, a), glms_vec3_sub(c, a)).z / 2;
        assert_true(area >= 0);
        sum += area;
    }
    return (float)sum;
}
