#include "asset/inflate.h"
#include <libdeflate.h>
#include <zstd.h>

/* Marc Lehmann's LZF, as PCL uses it: a byte announces literals, or a copy of what came before. */
static bool inflate_lzf(vtr_bytes packed, uint8_t *out, size_t size) {
    size_t at = 0, done = 0;
    while (packed.size - at >= 2) {
        const size_t control = packed.data[at++];
        size_t length = control >> 5;
        if (length == 0) {
            length = control + 1;
            if (length > packed.size - at || length > size - done)
                return false;
            memcpy(out + done, packed.data + at, length);
            at += length;
            done += length;
            continue;
        }
        length += 2 + (length == 7 ? packed.data[at++] : 0u);
        if (at == packed.size)
            return false;
        const size_t distance = ((control & 31) << 8) + packed.data[at++] + 1;
        if (distance > done || length > size - done)
            return false;
        for (; length > 0; length--, done++)
            out[done] = out[done - distance];
    }
    return done == size;
}

bool vtr_inflate(vtr_packing packing, vtr_bytes packed, uint64_t size, uint8_t **out, vtr_status *status) {
    static const struct {
        const char *name;
        uint64_t greatest_ratio;
    } packings[] = {{"Zstandard", 1 << 15}, {"zlib", 1032}, {"gzip", 1032}, {"LZF", 88}};
    *out = NULL;
    bool ok = size / packings[packing].greatest_ratio <= packed.size;
    if (ok && !(*out = malloc(VTR_MAX(size, 1u))))
        return vtr_fail_memory(status);
    if (ok && packing == VTR_PACKED_ZSTD) {
        ok = ZSTD_decompress(*out, size, packed.data, packed.size) == size;
    } else if (ok && packing == VTR_PACKED_LZF) {
        ok = inflate_lzf(packed, *out, size);
    } else if (ok) {
        struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
        if (!inflater)
            return vtr_fail_memory(status);
        ok = (packing == VTR_PACKED_ZLIB ? libdeflate_zlib_decompress : libdeflate_gzip_decompress)(
                 inflater, packed.data, packed.size, *out, size, NULL) == LIBDEFLATE_SUCCESS;
        libdeflate_free_decompressor(inflater);
    }
    return ok || vtr_fail(status, VITRINE_ERROR_FORMAT, "its %s data is broken or cut short", packings[packing].name);
}
