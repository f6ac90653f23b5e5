/* Greg Ward's RGBE format: a text header, then rows of mantissas with a shared exponent, flat or run-length coded. */
#include "asset/image/decoders.h"
#include "base/number.h"
#include <math.h>

typedef struct {
    const uint8_t *at, *end;
} cursor;

typedef struct {
    uint32_t width, height;
    bool bottom_first, right_first;
} layout;

static bool read_line(cursor *c, vtr_bytes *line) {
    const uint8_t *newline = memchr(c->at, '\n', (size_t)(c->end - c->at));
    if (!newline)
        return false;
    *line = (vtr_bytes){c->at, (size_t)(newline - c->at) - (newline > c->at && newline[-1] == '\r')};
    c->at = newline + 1;
    return true;
}

static const char *skip_spaces(const char *at, const char *end) {
    while (at < end && *at == ' ')
        at++;
    return at;
}

/* Such as "-Y 512". */
static bool read_side(vtr_bytes *line, char axis, char reversing_sign, bool *reversed, uint32_t *side) {
    const char *end = (const char *)line->data + line->size, *at = skip_spaces((const char *)line->data, end);
    if (end - at < 2 || (at[0] != '+' && at[0] != '-') || at[1] != axis)
        return false;
    double value = 0;
    const char *after = vtr_parse_number(skip_spaces(at + 2, end), end, &value);
    if (!after || value < 0)
        return false;
    *reversed = at[0] == reversing_sign;
    *side = (uint32_t)fmin(value, UINT32_MAX);
    *line = (vtr_bytes){(const uint8_t *)after, (size_t)(end - after)};
    return true;
}

static bool read_header(cursor *c, layout *form, vtr_status *status) {
    vtr_bytes line;
    do {
        if (!read_line(c, &line))
            return vtr_fail_image_cut_short(status);
        if (vtr_starts_with(line, "FORMAT=32-bit_rle_xyze"))
            return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "the image holds XYZ colours; save it as RGB");
    } while (line.size > 0);
    if (!read_line(c, &line))
        return vtr_fail_image_cut_short(status);
    return (read_side(&line, 'Y', '+', &form->bottom_first, &form->height) &&
            read_side(&line, 'X', '-', &form->right_first, &form->width)) ||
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

/* In the older coding, the pixel 1, 1, 1, n repeats the one before; each such pixel in a row counts 256 times more. */
static bool read_flat_row(cursor *c, uint8_t *rgbe, uint32_t width, vtr_status *status) {
    for (size_t x = 0, shift = 0; x < width; c->at += 4) {
        if (c->end - c->at < 4)
            return vtr_fail_image_cut_short(status);
        const bool repeats = x > 0 && memcmp(c->at, "\1\1\1", 3) == 0;
        const size_t length = repeats ? (size_t)c->at[3] << shift : 1;
        if (length > width - x)
            return vtr_fail(status, VITRINE_ERROR_FORMAT, "a run does not fit its row");
        for (size_t i = 0; i < length; i++, x++)
            memcpy(rgbe + 4 * x, repeats ? rgbe + 4 * (x - 1) : c->at, 4);
        shift = repeats ? VTR_MIN(shift + 8, (size_t)16) : 0;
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
    return read_flat_row(c, rgbe, width, status);
}

bool vtr_radiance_decode(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status) {
    cursor c = {bytes.data, bytes.data + bytes.size};
    layout form = {0};
    if (!read_header(&c, &form, status) || !vtr_image_check_size(form.width, form.height, status))
        return false;
    const uint32_t width = form.width, height = form.height;
    /* The usual coding never packs more than 127 pixels into 8 bytes. */
    if ((uint64_t)width * height / 16 > bytes.size)
        return vtr_fail_image_cut_short(status);
    if (!vtr_panorama_allocate(panorama, width, height, status))
        return false;
    float scales[256] = {0};
    for (int exponent = 1; exponent < 256; exponent++)
        scales[exponent] = ldexpf(1, exponent - 136);
    uint8_t *rgbe = VTR_NEW(uint8_t, 4 * (size_t)width);
    bool ok = rgbe || vtr_fail_memory(status);
    for (uint32_t y = 0; ok && y < height; y++) {
        ok = read_row(&c, rgbe, width, status) || vtr_fail_in(status, "row %u", y);
        float *out = panorama->rgb + (size_t)3 * width * (form.bottom_first ? height - 1 - y : y);
        for (size_t x = 0; ok && x < width; x++) {
            const uint8_t *pixel = rgbe + 4 * (form.right_first ? width - 1 - x : x);
            for (int channel = 0; channel < 3; channel++)
                *out++ = (float)pixel[channel] * scales[pixel[3]];
        }
    }
    free(rgbe);
    return ok;
}
