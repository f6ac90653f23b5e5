#include "asset/image/decoders.h"
#include <webp/decode.h>

bool vtr_webp_decode(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status) {
    vtr_bitmap *bitmap = &canvas->bitmap; /* The format cannot hold one that needs scaling down. */
    uint32_t stated_size;
    memcpy(&stated_size, bytes.data + 4, sizeof stated_size);
    if (stated_size > bytes.size - 8)
        return vtr_fail_image_cut_short(status);
    WebPBitstreamFeatures features;
    if (WebPGetFeatures(bytes.data, bytes.size, &features) != VP8_STATUS_OK)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "broken WebP: its header makes no sense");
    if (features.has_animation)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "the WebP is animated; save one frame of it");
    if (!vtr_bitmap_allocate(bitmap, (uint32_t)features.width, (uint32_t)features.height, status))
        return false;
    const size_t size = (size_t)bitmap->width * bitmap->height * 4;
    return WebPDecodeRGBAInto(bytes.data, bytes.size, bitmap->rgba8, size, features.width * 4) ||
           vtr_fail(status, VITRINE_ERROR_FORMAT, "broken WebP: its pixels cannot be decoded");
}

void vtr_webp_measure(vtr_bytes bytes, int *width, int *height) {
    WebPGetInfo(bytes.data, bytes.size, width, height);
}
