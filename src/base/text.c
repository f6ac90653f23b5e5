#include "base/text.h"
#include <stdarg.h>
#include <stdio.h>

void vtr_text_add(vtr_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    text->failed |= length < 0;
    if (text->failed)
        return;
    size_t needed = text->length + (size_t)length + 1;
    if (needed > text->capacity) {
        char *grown = realloc(text->data, 2 * needed);
        text->failed = !grown;
        if (!grown)
            return;
        text->data = grown;
        text->capacity = 2 * needed;
    }
    va_start(arguments, format);
    vsnprintf(text->data + text->length, (size_t)length + 1, format, arguments);
    va_end(arguments);
    text->length += (size_t)length;
}

size_t vtr_utf8_length(const char *text) {
    const uint8_t *bytes = (const uint8_t *)text;
    if (bytes[0] < 0x80)
        return 1;
    size_t length = bytes[0] >= 0xf8 || bytes[0] < 0xc0 ? 0 : bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    uint32_t code = bytes[0] & (0x7fu >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fu);
    }
    static const uint32_t lowest[] = {0, 0, 0x80, 0x800, 0x10000};
    return code >= lowest[length] && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length : 0;
}

void vtr_make_printable(const char *text, char *out, size_t size) {
    size_t written = 0;
    while (*text && written + 5 < size) {
        const uint8_t first = (uint8_t)*text;
        size_t length = vtr_utf8_length(text);
        bool c1_control = length == 2 && first == 0xc2 && (uint8_t)text[1] < 0xa0;
        if (length == 0 || first < 0x20 || first == 0x7f || c1_control) {
            written += (size_t)snprintf(out + written, 5, "\\x%02x", first);
            text++;
        } else {
            memcpy(out + written, text, length);
            written += length;
            text += length;
        }
    }
    out[written] = '\0';
}

static int lower(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool vtr_equal_ignoring_case(const char *a, const char *b) {
    for (; *a && lower(*a) == lower(*b); a++)
        b++;
    return lower(*a) == lower(*b);
}

uint32_t vtr_edit_distance(const char *a, const char *b) {
    uint32_t row[64] = {0};
    const uint32_t a_length = (uint32_t)strnlen(a, 63), b_length = (uint32_t)strnlen(b, 63);
    for (uint32_t j = 0; j <= b_length; j++)
        row[j] = j;
    for (uint32_t i = 1; i <= a_length; i++) {
        uint32_t diagonal = row[0]++;
        for (uint32_t j = 1; j <= b_length; j++) {
            uint32_t replaced = diagonal + (lower(a[i - 1]) != lower(b[j - 1]));
            diagonal = row[j];
            row[j] = VTR_MIN(replaced, VTR_MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[b_length];
}
