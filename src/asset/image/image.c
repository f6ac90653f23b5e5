#include "asset/foreign.h"
#include "asset/image/decoders.h"
#include "asset/limits.h"
#include "base/maths.h"

bool vtr_image_check_size(uint32_t width, uint32_t height, vtr_status *status) {
    if (width == 0 || height == 0)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the image has no pixels");
    if (width > VTR_MAX_IMAGE_SIDE || height > VTR_MAX_IMAGE_SIDE)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "the image is %ux%u pixels; the limit is %d a side", width,
                        height, VTR_MAX_IMAGE_SIDE);
    return true;
}

bool vtr_bitmap_allocate(vtr_bitmap *bitmap, uint32_t width, uint32_t height, vtr_status *status) {
    if (!vtr_image_check_size(width, height, status))
        return false;
    *bitmap = (vtr_bitmap){width, height, VTR_NEW(uint8_t, (size_t)width * height * 4)};
    return bitmap->rgba8 || vtr_fail_memory(status);
}

bool vtr_panorama_allocate(vtr_panorama *panorama, uint32_t width, uint32_t height, vtr_status *status) {
    if (!vtr_image_check_size(width, height, status))
        return false;
    *panorama = (vtr_panorama){width, height, VTR_NEW(float, (size_t)width *height * 3)};
    return panorama->rgb || vtr_fail_memory(status);
}

typedef struct {
    bool (*decode)(vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status);
    void (*measure)(vtr_bytes bytes, int *width, int *height);
} bitmap_format;

static bitmap_format format_of(vtr_bytes bytes) {
    if (vtr_starts_with(bytes, "\x89PNG"))
        return (bitmap_format){vtr_png_decode, vtr_png_measure};
    if (vtr_starts_with(bytes, "\xff\xd8\xff"))
        return (bitmap_format){vtr_jpeg_decode, vtr_jpeg_measure};
    if (bytes.size >= 12 && vtr_starts_with(bytes, "RIFF") && memcmp(bytes.data + 8, "WEBP", 4) == 0)
        return (bitmap_format){vtr_webp_decode, vtr_webp_measure};
    if (vtr_starts_with(bytes, "BM") || vtr_tga_recognise(bytes))
        return (bitmap_format){vtr_tga_or_bmp_decode, vtr_tga_or_bmp_measure};
    return (bitmap_format){0};
}

uint64_t vtr_bitmap_count_pixels(vtr_bytes bytes) {
    const bitmap_format format = format_of(bytes);
    int width = 0, height = 0;
    if (format.measure)
        format.measure(bytes, &width, &height);
    return vtr_image_check_size((uint32_t)width, (uint32_t)height, &(vtr_status){0})
               ? (uint64_t)width * (uint64_t)height
               : 0;
}

static bool refuse(vtr_bytes bytes, const char *formats, vtr_status *status) {
    if (bytes.size == 0)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is empty");
    return vtr_check_not_placeholder(bytes, status) && vtr_check_not_foreign_image(bytes, status) &&
           vtr_fail(status, VITRINE_ERROR_FORMAT, "not a %s image", formats);
}

bool vtr_bitmap_decode(vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status) {
    const bitmap_format format = format_of(bytes);
    return format.decode ? format.decode(bytes, bitmap, status) : refuse(bytes, "PNG, JPEG, WebP, TGA or BMP", status);
}

static bool decode_srgb_panorama(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status) {
    vtr_bitmap bitmap = {0};
    const bool ok = vtr_bitmap_decode(bytes, &bitmap, status) &&
                    vtr_panorama_allocate(panorama, bitmap.width, bitmap.height, status);
    float linear[256];
    for (int level = 0; level < 256; level++)
        linear[level] = vtr_linear_from_srgb((float)level / 255);
    for (size_t i = 0; ok && i < (size_t)bitmap.width * bitmap.height; i++)
        for (size_t channel = 0; channel < 3; channel++)
            panorama->rgb[3 * i + channel] = linear[bitmap.rgba8[4 * i + channel]];
    free(bitmap.rgba8);
    return ok;
}

bool vtr_panorama_decode(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status) {
    if (vtr_starts_with(bytes, "#?"))
        return vtr_radiance_decode(bytes, panorama, status);
    if (vtr_starts_with(bytes, "v/1\x01"))
        return vtr_exr_decode(bytes, panorama, status);
    return format_of(bytes).decode ? decode_srgb_panorama(bytes, panorama, status)
                                   : refuse(bytes, "Radiance .hdr, OpenEXR, PNG, JPEG or WebP", status);
}
