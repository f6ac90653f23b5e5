/* RFC 1952. A gzip file holds one file, so the model's side files lie beside it. */
#include "asset/archive/archive.h"
#include "asset/archive/unpacking.h"
#include "base/file.h"
#include "base/text.h"
#include <libdeflate.h>
#include <stdio.h>

enum { SMALLEST_MEMBER = 18, HIGHEST_DEFLATE_RATIO = 1032 };

typedef struct {
    struct libdeflate_decompressor *decompressor;
    uint8_t *data;
    size_t size, capacity, most;
} inflation;

static bool fail_damaged(vtr_status *status) {
    return vtr_fail(status, VITRINE_ERROR_FORMAT, "the gzip data is damaged or cut short");
}

static bool grow(inflation *out, size_t wanted, vtr_status *status) {
    const size_t capacity = VTR_MIN(wanted, out->most);
    uint8_t *data = out->data ? realloc(out->data, capacity + 1) : vtr_allocate_bulk(capacity + 1, 1);
    if (!data)
        return vtr_fail_memory(status);
    out->data = data;
    out->capacity = capacity;
    return true;
}

/* bgzip and `cat` join members, and tapes pad them with zeros. */
static bool inflate_members(vtr_bytes rest, inflation *out, vtr_status *status) {
    while (vtr_starts_with(rest, "\x1f\x8b")) {
        size_t taken, made;
        const enum libdeflate_result result = libdeflate_gzip_decompress_ex(
            out->decompressor, rest.data, rest.size, out->data + out->size, out->capacity - out->size, &taken, &made);
        if (result == LIBDEFLATE_SUCCESS) {
            out->size += made;
            rest = (vtr_bytes){rest.data + taken, rest.size - taken};
        } else if (result != LIBDEFLATE_INSUFFICIENT_SPACE) {
            return fail_damaged(status);
        } else if (out->capacity == out->most) {
            return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                            "unpacks to more than %zu MiB, the limit for an archive of this size", out->most >> 20);
        } else if (!grow(out, 4 * out->capacity, status)) {
            return false;
        }
    }
    return true;
}

static bool unpack(vtr_bytes bytes, vtr_unpacking *unpacking, inflation *out, vtr_status *status) {
    if (bytes.size < SMALLEST_MEMBER)
        return fail_damaged(status);
    /* The last four bytes state the size of the last member, unless the file is cut short. */
    uint32_t stated;
    memcpy(&stated, bytes.data + bytes.size - sizeof stated, sizeof stated);
    if (stated / HIGHEST_DEFLATE_RATIO > bytes.size)
        stated = 0;
    out->most = unpacking->limit - unpacking->spent;
    if (stated > out->most)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                        "is cut short, or would unpack to %u MiB; the limit for an archive of this size is %zu MiB",
                        stated >> 20, out->most >> 20);
    out->decompressor = libdeflate_alloc_decompressor();
    if (!out->decompressor)
        return vtr_fail_memory(status);
    return grow(out, VTR_MAX(stated, bytes.size), status) && inflate_members(bytes, out, status) &&
           vtr_unpacking_spend(unpacking, out->size, status);
}

bool vtr_gzip_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    const char *file = vtr_path_name(options->path), *extension = vtr_path_extension(file);
    char name[VTR_PATH_MAX];
    snprintf(name, sizeof name, "%.*s", vtr_equal_ignoring_case(extension, ".gz") ? (int)(extension - file) : -1, file);
    vtr_unpacking storage;
    vtr_load_options inner;
    inflation out = {0};
    const bool ok = vtr_unpacking_enter(bytes, options, &storage, &inner, status) &&
                    unpack(bytes, inner.unpacking, &out, status) &&
                    vtr_model_parse((vtr_bytes){out.data, out.size}, name, &inner, model, status);
    libdeflate_free_decompressor(out.decompressor);
    free(out.data);
    return ok;
}
