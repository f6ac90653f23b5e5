/* assimp drops a blend shape that has no normals, which is how Maya writes them. Such shapes get zeros here. */
#include "rewrite.h"
#include <stdlib.h>
#include <string.h>

enum { HEADER_BYTES = 27, VERSION_AT = 23, FIRST_WIDE_VERSION = 7500, SHAPE_DEPTH = 2, ARRAY_HEADER_BYTES = 13 };

typedef struct {
    const char *bytes;
    size_t size;
    size_t width; /* Of the three numbers that start a record. */
    FILE *out;
    char *copy;
    size_t copy_size;
} binary_fbx;

/* Offsets from the start of the file. */
typedef struct {
    uint64_t end, value_count;
    size_t name, values, children;
} record;

/* False at the empty record that ends a list. */
static bool read_record(const binary_fbx *f, size_t at, size_t list_end, record *r) {
    *r = (record){.name = at + 3 * f->width + 1};
    if (r->name > list_end)
        return false;
    uint64_t values_size = 0;
    memcpy(&r->end, f->bytes + at, f->width);
    memcpy(&r->value_count, f->bytes + at + f->width, f->width);
    memcpy(&values_size, f->bytes + at + 2 * f->width, f->width);
    r->values = r->name + (unsigned char)f->bytes[r->name - 1];
    r->children = r->values + values_size;
    if (r->end != 0 && (r->end > list_end || values_size > list_end || r->children > r->end))
        refuse("the file is damaged or cut short at byte %zu", at);
    return r->end != 0;
}

static bool is_named(const binary_fbx *f, const record *r, const char *name) {
    return r->values - r->name == strlen(name) && memcmp(f->bytes + r->name, name, strlen(name)) == 0;
}

static void write_header(const binary_fbx *f, uint64_t end, uint64_t value_count, uint64_t values_size) {
    fwrite(&end, f->width, 1, f->out);
    fwrite(&value_count, f->width, 1, f->out);
    fwrite(&values_size, f->width, 1, f->out);
}

static void write_zero_normals(const binary_fbx *f, uint32_t count) {
    static const char name[] = "\7Normals";
    const uint64_t size = (uint64_t)count * sizeof(float), values_size = ARRAY_HEADER_BYTES + size;
    write_header(f, (uint64_t)ftell(f->out) + 3 * f->width + strlen(name) + values_size, 1, values_size);
    fprintf(f->out, "%sf", name);
    fwrite((uint32_t[]){count, 0, (uint32_t)size}, sizeof(uint32_t), 3, f->out);
    void *zeros = calloc(count, sizeof(float));
    fwrite(zeros, sizeof(float), count, f->out);
    free(zeros);
}

static void copy_list(binary_fbx *f, size_t at, size_t list_end, uint32_t depth);

/* A record states where in the file it ends, so every one after an insertion has to be mended. */
static void copy_record(binary_fbx *f, const record *r, uint32_t depth) {
    const long start = ftell(f->out);
    write_header(f, 0, r->value_count, r->children - r->values);
    fwrite(f->bytes + r->name - 1, 1, r->children - r->name + 1, f->out);
    copy_list(f, r->children, r->end, depth + 1);
    fflush(f->out);
    memcpy(f->copy + start, &(uint64_t){f->copy_size}, f->width);
}

static void copy_list(binary_fbx *f, size_t at, size_t list_end, uint32_t depth) {
    bool has_indices = false, has_normals = false;
    uint32_t number_count = 0;
    for (record r; read_record(f, at, list_end, &r); at = r.end) {
        has_indices |= is_named(f, &r, "Indexes");
        has_normals |= is_named(f, &r, "Normals");
        if (is_named(f, &r, "Vertices") && r.children - r.values >= ARRAY_HEADER_BYTES)
            memcpy(&number_count, f->bytes + r.values + 1, sizeof number_count);
        copy_record(f, &r, depth);
    }
    if (depth == SHAPE_DEPTH && has_indices && !has_normals && number_count > 0)
        write_zero_normals(f, number_count);
    fwrite(f->bytes + at, 1, list_end - at, f->out);
}

static void rewrite_binary(import_request *request) {
    uint32_t version;
    memcpy(&version, request->bytes + VERSION_AT, sizeof version);
    binary_fbx f = {request->bytes, request->size, .width = version >= FIRST_WIDE_VERSION ? 8 : 4};
    f.out = open_memstream(&f.copy, &f.copy_size);
    fwrite(f.bytes, 1, HEADER_BYTES, f.out);
    copy_list(&f, HEADER_BYTES, f.size, 0);
    fclose(f.out);
    request->bytes = f.copy;
    request->size = f.copy_size;
}

static const char *find(const char *at, const char *end, const char *text) {
    return memmem(at, (size_t)(end - at), text, strlen(text));
}

/* The brace that closes the block in which `at` lies, or else the end. */
static const char *block_end(const char *at, const char *end) {
    for (size_t depth = 1; at < end; at++) {
        depth += *at == '{';
        if (*at == '}' && --depth == 0)
            break;
    }
    return at;
}

static void rewrite_text(import_request *request) {
    static const char opening[] = "\"Shape\" {", array[] = "Vertices: *";
    const char *at = request->bytes, *end = at + request->size, *shape;
    char *copy;
    FILE *out = open_memstream(&copy, &request->size);
    while ((shape = find(at, end, opening))) {
        const char *close = block_end(shape + strlen(opening), end), *vertices = find(shape, close, array);
        fwrite(at, 1, (size_t)(close - at), out);
        at = close;
        if (!vertices || close == end || find(shape, close, "Normals:"))
            continue;
        const unsigned long count = strtoul(vertices + strlen(array), NULL, 10);
        fprintf(out, "Normals: *%lu {\na: 0", count);
        for (size_t i = 1; i < count && i < (size_t)(close - shape); i++)
            fputs(",0", out);
        fputs("\n}\n", out);
    }
    fwrite(at, 1, (size_t)(end - at), out);
    fclose(out);
    request->bytes = copy;
}

void rewrite_fbx(import_request *request) {
    if (request->size < HEADER_BYTES || !find(request->bytes, request->bytes + request->size, "BlendShapeChannel"))
        return;
    if (memcmp(request->bytes, "Kaydara", 7) == 0)
        rewrite_binary(request);
    else
        rewrite_text(request);
}
