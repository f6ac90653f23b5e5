/* Loading models from memory, and measuring what they hold. */
#ifndef VTR_TESTS_MODELS_H
#define VTR_TESTS_MODELS_H
#include "asset/load.h"
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))
#define LITERAL(text) ((vtr_bytes){(const uint8_t *)(text), sizeof(text) - 1})

typedef struct {
    const char *name;
    vtr_bytes content;
} side_file;

/* The outcome of the latest load, until the next. */
typedef struct {
    vtr_model model;
    vtr_status status;
    char warnings[4096]; /* One a line. */
} loaded_model;

/* `side_files` may be NULL, and ends with a zeroed one. Fails the test unless the bytes load. */
const loaded_model *model_from(vtr_bytes bytes, const side_file *side_files);
/* Fails the test unless the bytes are refused with a message that holds `cause`. */
void assert_model_refused(const char *path, vtr_bytes bytes, const char *cause);
void assert_text_holds(const char *text, const char *part);
void assert_floats_near(const float *values, const float *expected, size_t count);

#define ASSERT_FLOATS(values, ...)                                                                                     \
    assert_floats_near(values, (const float[]){__VA_ARGS__}, sizeof((const float[]){__VA_ARGS__}) / sizeof(float))

static inline const vtr_primitive *model_primitive(const loaded_model *loaded, uint32_t mesh, uint32_t index) {
    assert_true(mesh < loaded->model.meshes.count && index < loaded->model.meshes.items[mesh].primitives.count);
    return &loaded->model.meshes.items[mesh].primitives.items[index];
}

/* Of the triangles that face +Z; the test fails if any faces away. */
float primitive_front_area(const vtr_primitive *primitive);

#endif
