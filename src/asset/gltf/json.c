#include "asset/gltf/json.h"
#include "asset/limits.h"
#include "base/array.h"
#include "base/number.h"
#include <float.h>
#include <yajl/yajl_parse.h>

typedef struct {
    vtr_arena *arena;
    vtr_status *status;
    VTR_ARRAY(vtr_json) pending; /* Open containers, each followed by its items so far. */
    uint32_t open[VTR_MAX_JSON_DEPTH], depth;
    const char *key;
} builder;

static int add(builder *b, vtr_json value) {
    value.key = b->key;
    b->key = NULL;
    return VTR_APPEND(&b->pending, value) || vtr_fail_memory(b->status);
}

static const char *copy_text(builder *b, const unsigned char *text, size_t length) {
    char *copy = vtr_arena_take(b->arena, length + 1);
    return copy ? memcpy(copy, text, length) : NULL;
}

static int on_null(void *b) {
    return add(b, (vtr_json){.kind = VTR_JSON_NULL});
}

static int on_bool(void *b, int value) {
    return add(b, (vtr_json){.kind = VTR_JSON_BOOL, .number = value != 0});
}

static int on_number(void *b, const char *text, size_t length) {
    vtr_json value = {.kind = VTR_JSON_NUMBER};
    vtr_parse_number(text, text + length, &value.number);
    return add(b, value);
}

static int on_text(void *context, const unsigned char *text, size_t length) {
    builder *b = context;
    const char *copy = length < UINT32_MAX ? copy_text(b, text, length) : NULL;
    return copy ? add(b, (vtr_json){.kind = VTR_JSON_TEXT, .count = (uint32_t)length, .text = copy})
                : vtr_fail_memory(b->status);
}

static int on_key(void *context, const unsigned char *text, size_t length) {
    builder *b = context;
    b->key = copy_text(b, text, length);
    return b->key || vtr_fail_memory(b->status);
}

static int open_container(builder *b, vtr_json_kind kind) {
    if (b->depth == VTR_MAX_JSON_DEPTH)
        return vtr_fail(b->status, VITRINE_ERROR_UNSUPPORTED, "JSON is nested more than %d deep", VTR_MAX_JSON_DEPTH);
    b->open[b->depth++] = b->pending.count;
    return add(b, (vtr_json){.kind = kind});
}

static int on_object(void *b) {
    return open_container(b, VTR_JSON_OBJECT);
}

static int on_array(void *b) {
    return open_container(b, VTR_JSON_ARRAY);
}

static int on_close(void *context) {
    builder *b = context;
    const uint32_t first_item = b->open[--b->depth] + 1;
    vtr_json *container = &b->pending.items[first_item - 1];
    container->count = b->pending.count - first_item;
    container->items = vtr_arena_copy(b->arena, container + 1, container->count * sizeof *container);
    b->pending.count = first_item;
    return container->items || vtr_fail_memory(b->status);
}

static void explain(yajl_handle parser, vtr_bytes bytes, size_t offset, vtr_status *status) {
    size_t line = 1, column = 1;
    for (size_t i = 0; i + 1 < offset && i < bytes.size; i++) {
        line += bytes.data[i] == '\n';
        column = bytes.data[i] == '\n' ? 1 : column + 1;
    }
    unsigned char *raw = yajl_get_error(parser, 0, NULL, 0);
    const char *cause = raw ? (const char *)raw : "";
    if (strstr(cause, "premature EOF"))
        cause = "the file is cut short";
    vtr_status_set(status, VITRINE_ERROR_FORMAT, "line %zu, column %zu: broken JSON: %.*s", line, column,
                   (int)strcspn(cause, "\n"), cause);
    yajl_free_error(parser, raw);
}

bool vtr_json_parse(vtr_bytes bytes, vtr_arena *arena, const vtr_json **root, vtr_status *status) {
    static const yajl_callbacks callbacks = {on_null,   on_bool, NULL,     NULL,     on_number, on_text,
                                             on_object, on_key,  on_close, on_array, on_close};
    builder b = {.arena = arena, .status = status};
    yajl_handle parser = yajl_alloc(&callbacks, NULL, &b);
    if (!parser)
        return vtr_fail_memory(status);
    yajl_config(parser, yajl_dont_validate_strings, 1);
    bool ok = yajl_parse(parser, bytes.data, bytes.size) == yajl_status_ok;
    const size_t offset = ok ? bytes.size : yajl_get_bytes_consumed(parser);
    ok = ok && yajl_complete_parse(parser) == yajl_status_ok;
    if (!ok)
        explain(parser, bytes, offset, status);
    yajl_free(parser);
    *root = ok ? vtr_arena_copy(arena, b.pending.items, sizeof(vtr_json)) : NULL;
    free(b.pending.items);
    return ok && (*root || vtr_fail_memory(status));
}

static const vtr_json *member(const vtr_json *object, const char *name, size_t length) {
    for (uint32_t i = 0; object && object->kind == VTR_JSON_OBJECT && i < object->count; i++)
        if (strncmp(object->items[i].key, name, length) == 0 && object->items[i].key[length] == '\0')
            return object->items[i].kind == VTR_JSON_NULL ? NULL : &object->items[i];
    return NULL;
}

const vtr_json *vtr_json_at(const vtr_json *object, const char *path) {
    while (object && *path) {
        const size_t length = strcspn(path, "/");
        object = member(object, path, length);
        path += length + (path[length] == '/');
    }
    return object;
}

double vtr_json_number(const vtr_json *object, const char *path, double fallback) {
    const vtr_json *value = vtr_json_at(object, path);
    return value && value->kind == VTR_JSON_NUMBER ? value->number : fallback;
}

float vtr_json_float(const vtr_json *object, const char *path, float fallback) {
    const double value = vtr_json_number(object, path, fallback);
    return (float)VTR_CLAMP(value, -FLT_MAX, FLT_MAX);
}

bool vtr_json_bool(const vtr_json *object, const char *path, bool fallback) {
    const vtr_json *value = vtr_json_at(object, path);
    return value && value->kind == VTR_JSON_BOOL ? value->number != 0 : fallback;
}

const char *vtr_json_text(const vtr_json *object, const char *path, const char *fallback) {
    const vtr_json *value = vtr_json_at(object, path);
    return value && value->kind == VTR_JSON_TEXT ? value->text : fallback;
}

/* These two recurse no deeper than the parser let the document nest. */
bool vtr_json_equal(const vtr_json *a, const vtr_json *b) { // NOLINT(misc-no-recursion)
    if (!a || !b || a->kind != b->kind || a->count != b->count)
        return a == b;
    if (a->kind < VTR_JSON_ARRAY)
        return a->kind == VTR_JSON_TEXT ? memcmp(a->text, b->text, a->count) == 0 : a->number == b->number;
    for (uint32_t i = 0; i < a->count; i++)
        if ((a->kind == VTR_JSON_OBJECT && strcmp(a->items[i].key, b->items[i].key) != 0) ||
            !vtr_json_equal(&a->items[i], &b->items[i]))
            return false;
    return true;
}

uint64_t vtr_json_hash(uint64_t hash, const vtr_json *value) { // NOLINT(misc-no-recursion)
    enum { HASHED_TEXT_BYTES = 4096 };                         /* A data URI may hold megabytes. */
    if (!value)
        return hash;
    hash = vtr_hash(hash, &value->count, sizeof value->count);
    if (value->kind == VTR_JSON_TEXT)
        return vtr_hash(hash, value->text, VTR_MIN(value->count, (uint32_t)HASHED_TEXT_BYTES));
    if (value->kind < VTR_JSON_ARRAY)
        return vtr_hash(hash, &(double){value->number + 0.0}, sizeof(double));
    for (uint32_t i = 0; i < value->count; i++)
        hash = vtr_json_hash(hash, &value->items[i]);
    return hash;
}
