#include "asset/formats.h"
#include "asset/image/decoders.h"
#include "asset/limits.h"
#include "base/maths.h"

static bool check_size(uint32_t width, uint32_t height, uint32_t most_side, uint32_t most_pixels, vtr_status *status) {
    if (width == 0 || height == 0)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the image has no pixels");
    if (width > most_side || height > most_side)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "the image is %ux%u pixels; the limit is %u a side", width,
                        height, most_side);
    if ((uint64_t)width * height > most_pixels)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "the image is %ux%u pixels; the limit is %u megapixels",
                        width, height, most_pixels / 1000000);
    return true;
}

bool vtr_image_check_size(uint32_t width, uint32_t height, vtr_status *status) {
    return check_size(width, height, VTR_MAX_STORED_IMAGE_SIDE, VTR_MAX_STORED_PIXELS, status);
}

bool vtr_image_check_whole_size(uint32_t width, uint32_t height, vtr_status *status) {
    return check_size(width, height, VTR_MAX_STORED_IMAGE_SIDE, VTR_MAX_WHOLE_PIXELS, status);
}

bool vtr_bitmap_allocate(vtr_bitmap *bitmap, uint32_t width, uint32_t height, vtr_status *status) {
    if (!check_size(width, height, VTR_MAX_IMAGE_SIDE, VTR_MAX_WHOLE_PIXELS, status))
        return false;
    *bitmap = (vtr_bitmap){width, height, VTR_NEW(uint8_t, (size_t)width * height * 4)};
    return bitmap->rgba8 || vtr_fail_memory(status);
}

bool vtr_panorama_allocate(vtr_panorama *panorama, uint32_t width, uint32_t height, vtr_status *status) {
    if (!vtr_image_check_whole_size(width, height, status))
        return false;
    *panorama = (vtr_panorama){width, height, VTR_NEW(float, (size_t)width *height * 3)};
    return panorama->rgb || vtr_fail_memory(status);
}

/* NULL if it is no image that is known. */
static const vtr_format *format_of(vtr_bytes bytes) {
    const vtr_format *format = vtr_format_find(VTR_FORMAT_ANY_IMAGE, VTR_BY_SIGNATURE, bytes, NULL);
    return format ? format : vtr_format_find(VTR_FORMAT_ANY_IMAGE, VTR_BY_RESEMBLANCE, bytes, NULL);
}

uint64_t vtr_bitmap_count_pixels(vtr_bytes bytes) {
    const vtr_format *format = format_of(bytes);
    int width = 0, height = 0;
    if (format && format->measure_bitmap)
        format->measure_bitmap(bytes, &width, &height);
    return vtr_image_check_size((uint32_t)width, (uint32_t)height, &(vtr_status){0})
               ? (uint64_t)width * (uint64_t)height
               : 0;
}

static bool refuse(vtr_bytes bytes, const vtr_format *format, uint32_t wanted_kinds, vtr_status *status) {
    if (bytes.size == 0)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is empty");
    if (!vtr_check_not_placeholder(bytes, status))
        return false;
    if (format && !vtr_format_is_read(format))
        return vtr_format_refuse(format, status);
    return vtr_fail(status, VITRINE_ERROR_FORMAT, "not a %s image", vtr_format_names(wanted_kinds).text);
}

bool vtr_bitmap_decode_as(vtr_bytes bytes, vtr_texture_content content, vtr_bitmap *bitmap, vtr_status *status) {
    const vtr_format *format = format_of(bytes);
    if (!format || !format->decode_bitmap)
        return refuse(bytes, format, VTR_FORMAT_TEXTURE, status);
    vtr_canvas canvas = {.content = content};
    const bool ok = format->decode_bitmap(bytes, &canvas, status);
    vtr_canvas_finish(&canvas);
    *bitmap = canvas.bitmap;
    return ok;
}

bool vtr_bitmap_decode(vtr_bytes bytes, vtr_bitmap *bitmap, vtr_status *status) {
    return vtr_bitmap_decode_as(bytes, VTR_HOLDS_COLOR, bitmap, status);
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

/* In place, since each mean is written no later than its first texel. */
static void fit_panorama(vtr_panorama *p) {
    const size_t factor = vtr_divide_up(VTR_MAX(p->width, p->height), VTR_MAX_IMAGE_SIDE);
    const size_t across = VTR_MIN(factor, p->width), down = VTR_MIN(factor, p->height);
    const size_t width = p->width / across, height = p->height / down;
    for (size_t i = 0; factor > 1 && i < width * height; i++) {
        vec3s mean = glms_vec3_zero();
        for (size_t k = 0; k < across * down; k++) {
            const size_t x = i % width * across + k % across, y = i / width * down + k / across;
            mean = glms_vec3_muladds(vtr_vec3_at(p->rgb, y * p->width + x), 1 / (float)(across * down), mean);
        }
        memcpy(p->rgb + 3 * i, mean.raw, sizeof mean.raw);
    }
    p->width = (uint32_t)width;
    p->height = (uint32_t)height;
}

bool vtr_panorama_decode(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status) {
    const vtr_format *format = format_of(bytes);
    if (format && format->decode_panorama) {
        if (!format->decode_panorama(bytes, panorama, status))
            return false;
        fit_panorama(panorama);
        return true;
    }
    if (format && format->decode_bitmap)
        return decode_srgb_panorama(bytes, panorama, status);
    return refuse(bytes, format, VTR_FORMAT_ANY_IMAGE, status);
}
