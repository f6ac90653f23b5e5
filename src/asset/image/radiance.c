/* Greg Ward's RGBE format: a text header, then rows of mantissas with a shared exponent, flat or run-length coded. */
#include "asset/image/decoders.h"
#include "base/number.h"
#include <math.h>

typedef struct {
    const uint8_t *at, *end;
} cursor;

static bool read_line(cursor *c, vtr_bytes *line) {
    const uint8_t *newline = memchr(c->at, '\n', (size_t)(c->end - c->at));
    if (!newline)
        return false;
    *line = (vtr_bytes){c->at, (size_t)(newline - c->at) - (newline > c->at && newline[-1] == '\r')};
    c->at = newline + 1;
    return true;
}

static bool read_side(vtr_bytes *line, const char *label, uint32_t *side) {
    const char *text = (const char *)line->data, *end = text + line->size;
    double value = 0;
    const char *after = vtr_starts_with(*line, label) ? vtr_parse_number(text + strlen(label), end, &value) : NULL;
    if (!after || value < 0 || value > 1e9)
        return false;
    *side = (uint32_t)value;
    *line = (vtr_bytes){(const uint8_t *)after, (size_t)(end - after)};
    return true;
}

static bool read_header(cursor *c, uint32_t *width, uint32_t *height, vtr_status *status) {
    vtr_bytes line;
    do {
        if (!read_line(c, &line))
            return vtr_fail_image_cut_short(status);
        if (vtr_starts_with(line, "FORMAT=32-bit_rle_xyze"))
            return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "the image holds XYZ colours; save it as RGB");
    } while (line.size > 0);
    if (!read_line(c, &line))
        return vtr_fail_image_cut_short(status);
    return (read_side(&line, "-Y ", height) && read_side(&line, " +X ", width)) ||
           vtr_fail(status, VITRINE_ERROR_FORMAT, "the size line is not \"-Y HEIGHT +X WIDTH\"");
}

static bool read_coded_channel(cursor *c, uint8_t *channel, uint32_t width, vtr_status *status) {
    for (size_t x = 0; x < width;) {
        if (c->end - c->at < 2)
            return vtr_fail_image_cut_short(status);
        const bool repeats = *c->at > 128;
        const size_t length = repeats ? *c->at - 128u : *c->at;
        c->at++;
        if (length == 0 || length > width - x)
            return vtr_fail(status, VITRINE_ERROR_FORMAT, "a run does not fit its row");
        if (!repeats && (size_t)(c->end - c->at) < length)
            return vtr_fail_image_cut_short(status);
        for (size_t i = 0; i < length; i++)
            channel[4 * x++] = c->at[repeats ? 0 : i];
        c->at += repeats ? 1 : length;
    }
    return true;
}

static bool read_row(cursor *c, uint8_t *rgbe, uint32_t width, vtr_status *status) {
    const size_t left = (size_t)(c->end - c->at);
    if (left >= 4 && c->at[0] == 2 && c->at[1] == 2 && (uint32_t)(c->at[2] << 8 | c->at[3]) == width) {
        c->at += 4;
        for (int channel = 0; channel < 4; channel++)
            if (!read_coded_channel(c, rgbe + channel, width, status))
                return false;
        return true;
    }
    if (left < 4 * (size_t)width)
        return vtr_fail_image_cut_short(status);
    memcpy(rgbe, c->at, 4 * (size_t)width);
    c->at += 4 * (size_t)width;
    return true;
}

bool vtr_radiance_decode(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status) {
    cursor c = {bytes.data, bytes.data + bytes.size};
    uint32_t width = 0, height = 0;
    if (!read_header(&c, &width, &height, status))
        return false;
    /* No coding packs more than 127 pixels into 8 bytes. */
    if ((uint64_t)width * height / 16 > bytes.size)
        return vtr_fail_image_cut_short(status);
    if (!vtr_panorama_allocate(panorama, width, height, status))
        return false;
    float scales[256] = {0};
    for (int exponent = 1; exponent < 256; exponent++)
        scales[exponent] = ldexpf(1, exponent - 136);
    uint8_t *rgbe = VTR_NEW(uint8_t, 4 * (size_t)width);
    bool ok = rgbe || vtr_fail_memory(status);
    float *out = panorama->rgb;
    for (uint32_t y = 0; ok && y < height; y++) {
        ok = read_row(&c, rgbe, width, status) || vtr_fail_in(status, "row %u", y);
        for (const uint8_t *pixel = rgbe; ok && pixel < rgbe + 4 * (size_t)width; pixel += 4)
            for (int channel = 0; channel < 3; channel++)
                *out++ = (float)pixel[channel] * scales[pixel[3]];
    }
    free(rgbe);
    return ok;
}
