#include "asset/image/decoders.h"
#include "asset/limits.h"

static bool check_size(uint32_t width, uint32_t height, vtr_status *status) {
    if (width == 0 || height == 0)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the image has no pixels");
    if (width > VTR_MAX_IMAGE_SIDE || height > VTR_MAX_IMAGE_SIDE)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "the image is %ux%u pixels; the limit is %d a side", width,
                        height, VTR_MAX_IMAGE_SIDE);
    return true;
}

bool vtr_bitmap_allocate(vtr_bitmap *bitmap, uint32_t width, uint32_t height, vtr_status *status) {
    if (!check_size(width, height, status))
        return false;
    *bitmap = (vtr_bitmap){width, height, VTR_NEW(uint8_t, (size_t)width * height * 4)};
    return bitmap->rgba8 || vtr_fail_memory(status);
}

bool vtr_panorama_allocate(vtr_panorama *panorama, uint32_t width, uint32_t height, vtr_status *status) {
    if (!check_size(width, height, status))
        return false;
    *panorama = (vtr_panorama){width, height, VTR_NEW(float, (size_t)width *height * 3)};
    return panorama->rgb || vtr_fail_memory(status);
}

bool vtr_bitmap_decode(vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status) {
    if (vtr_starts_with(bytes, "\x89PNG"))
        return vtr_png_decode(bytes, bitmap, status);
    if (vtr_starts_with(bytes, "\xff\xd8\xff"))
        return vtr_jpeg_decode(bytes, bitmap, status);
    return vtr_fail(status, VITRINE_ERROR_FORMAT, "not a PNG or JPEG image");
}

bool vtr_panorama_decode(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status) {
    if (vtr_starts_with(bytes, "#?"))
        return vtr_radiance_decode(bytes, panorama, status);
    return vtr_fail(status, VITRINE_ERROR_FORMAT, "not a Radiance .hdr image");
}
