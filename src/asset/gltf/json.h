/* A JSON document as a tree in an arena. Every getter accepts NULL, so lookups chain. */
#ifndef VTR_ASSET_JSON_H
#define VTR_ASSET_JSON_H
#include "base/arena.h"
#include "base/status.h"

typedef enum {
    VTR_JSON_NULL,
    VTR_JSON_BOOL,
    VTR_JSON_NUMBER,
    VTR_JSON_TEXT,
    VTR_JSON_ARRAY,
    VTR_JSON_OBJECT
} vtr_json_kind;

typedef struct vtr_json {
    vtr_json_kind kind;
    uint32_t count;  /* Items, members, or bytes of text. */
    const char *key; /* Of a member. */
    union {
        double number; /* Also 0 or 1 for a bool. */
        const char *text;
        const struct vtr_json *items;
    };
} vtr_json;

bool vtr_json_parse(vtr_bytes bytes, vtr_arena *arena, const vtr_json **root, vtr_status *status);

/* Follows member names between '/'. NULL if one is missing or null. */
const vtr_json *vtr_json_at(const vtr_json *object, const char *path);

static inline uint32_t vtr_json_length(const vtr_json *array) {
    return array && array->kind == VTR_JSON_ARRAY ? array->count : 0;
}

static inline const vtr_json *vtr_json_item(const vtr_json *array, uint32_t index) {
    return index < vtr_json_length(array) ? &array->items[index] : NULL;
}

/* These give `fallback` for what is missing or of another kind. */
double vtr_json_number(const vtr_json *object, const char *path, double fallback);
float vtr_json_float(const vtr_json *object, const char *path, float fallback);
bool vtr_json_bool(const vtr_json *object, const char *path, bool fallback);
const char *vtr_json_text(const vtr_json *object, const char *path, const char *fallback);

/* Alike in every part, with members in the same order. Values that are equal have the same hash. */
bool vtr_json_equal(const vtr_json *a, const vtr_json *b);
uint64_t vtr_json_hash(uint64_t hash, const vtr_json *value);

#endif
