#include "base/text.h"
#include <iconv.h>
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

static int hex_value(char c) {
    return c >= '0' && c <= '9' ? c - '0' : lower(c) >= 'a' && lower(c) <= 'f' ? lower(c) - 'a' + 10 : -1;
}

uint8_t vtr_take_unescaped(const char **text) {
    const char *at = *text;
    const bool escaped = at[0] == '%' && hex_value(at[1]) >= 0 && hex_value(at[2]) >= 0;
    *text += escaped ? 3 : 1;
    return (uint8_t)(escaped ? hex_value(at[1]) * 16 + hex_value(at[2]) : at[0]);
}

void vtr_unescape(const char *text, char *out) {
    while (*text)
        *out++ = (char)vtr_take_unescaped(&text);
    *out = '\0';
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

enum { REPLACEMENT_CHARACTER = 0xfffd };

/* Bytes 0x80 to 0x9f of Windows-1252; the others are their own code points. */
static const uint16_t windows_1252[32] = {0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021,
                                          0x2c6,  0x2030, 0x160,  0x2039, 0x152,  0x8d,   0x17d,  0x8f,
                                          0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
                                          0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};

typedef struct {
    size_t unit_size;
    bool big_endian;
} layout;

static uint8_t *put_character(uint8_t *out, uint32_t code) {
    static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    const int followers = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (uint8_t)(leads[followers] | code >> 6 * followers);
    for (int i = followers - 1; i >= 0; i--)
        *out++ = (uint8_t)(0x80 | (code >> 6 * i & 0x3f));
    return out;
}

static uint8_t *put_legacy(uint8_t *out, uint8_t byte) {
    return put_character(out, byte >= 0x80 && byte < 0xa0 ? windows_1252[byte - 0x80] : byte);
}

static uint32_t unit_at(const uint8_t *at, layout form) {
    uint32_t unit = 0;
    for (size_t i = 0; i < form.unit_size; i++)
        unit = unit << 8 | at[form.big_endian ? i : form.unit_size - 1 - i];
    return unit;
}

/* Without a byte-order mark, wide text shows in the zeros of its first character, which every format keeps in ASCII. */
static layout layout_of(vtr_bytes bytes) {
    static const layout wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (uint32_t i = 0; i < VTR_COUNT(wide); i++) {
        const uint32_t first = bytes.size >= wide[i].unit_size ? unit_at(bytes.data, wide[i]) : 0;
        if (first == 0xfeff || (first > 0 && first < 0x80))
            return wide[i];
    }
    return (layout){1, false};
}

static uint8_t *put_wide(uint8_t *out, vtr_bytes bytes, layout form) {
    for (size_t at = 0; at + form.unit_size <= bytes.size; at += form.unit_size) {
        uint32_t code = unit_at(bytes.data + at, form);
        if (form.unit_size == 2 && code >> 10 == 0x36 && at + 4 <= bytes.size &&
            unit_at(bytes.data + at + 2, form) >> 10 == 0x37) {
            at += 2;
            code = 0x10000 + ((code & 0x3ff) << 10 | (unit_at(bytes.data + at, form) & 0x3ff));
        }
        if (at > 0 || code != 0xfeff)
            out = put_character(out, code > 0x10ffff || code >> 11 == 0x1b ? REPLACEMENT_CHARACTER : code);
    }
    return out;
}

static const uint8_t *skip_well_formed(const uint8_t *at, const uint8_t *end) {
    while (at < end) {
        uint64_t words[4];
        if ((size_t)(end - at) >= sizeof words) {
            memcpy(words, at, sizeof words);
            if (((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080u) == 0) {
                at += sizeof words;
                continue;
            }
        }
        char character[5] = {0};
        memcpy(character, at, VTR_MIN((size_t)(end - at), (size_t)4));
        const size_t length = vtr_utf8_length(character);
        if (length == 0)
            break;
        at += length;
    }
    return at;
}

/* Line by line, since a file that several programs have written may hold both kinds. */
static uint8_t *put_mixed(uint8_t *out, vtr_bytes bytes) {
    for (const uint8_t *at = bytes.data, *end = at + bytes.size; at < end;) {
        const uint8_t *broken = skip_well_formed(at, end), *line = broken;
        while (broken < end && line > at && line[-1] != '\n' && line[-1] != '\r')
            line--;
        out = mempcpy(out, at, (size_t)(line - at));
        for (at = line; at < end && *at != '\n' && *at != '\r'; at++)
            out = put_legacy(out, *at);
    }
    return out;
}

bool vtr_utf8_decode(vtr_bytes bytes, vtr_utf8 *out, vtr_status *status) {
    const layout form = layout_of(bytes);
    if (vtr_starts_with(bytes, "\xef\xbb\xbf"))
        bytes = (vtr_bytes){bytes.data + 3, bytes.size - 3};
    *out = (vtr_utf8){.text = bytes};
    if (bytes.size == 0 ||
        (form.unit_size == 1 && skip_well_formed(bytes.data, bytes.data + bytes.size) == bytes.data + bytes.size))
        return true;
    uint8_t *storage = malloc(3 * bytes.size + 1);
    if (!storage)
        return vtr_fail_memory(status);
    uint8_t *end = form.unit_size == 1 ? put_mixed(storage, bytes) : put_wide(storage, bytes, form);
    *end = '\0';
    *out = (vtr_utf8){{storage, (size_t)(end - storage)}, storage};
    return true;
}

/* The Windows-1252 byte for the character at `text`, or 0. */
static uint8_t legacy_byte(const char *text, size_t length) {
    if (length == 1)
        return (uint8_t)*text;
    for (uint32_t byte = 0x80; byte <= 0xff; byte++) {
        uint8_t encoded[4];
        if ((size_t)(put_legacy(encoded, (uint8_t)byte) - encoded) == length && memcmp(encoded, text, length) == 0)
            return (uint8_t)byte;
    }
    return 0;
}

bool vtr_utf8_reread(const char *text, const char *code_page, char *out, size_t size) {
    char original[1024], *in = original;
    size_t count = 0, room = size - 1;
    for (size_t length; *text; text += length) {
        length = vtr_utf8_length(text);
        if (count == sizeof original || !(original[count++] = (char)legacy_byte(text, length)))
            return false;
    }
    iconv_t converter = iconv_open("UTF-8", code_page);
    if ((intptr_t)converter == -1)
        return false;
    const bool ok = iconv(converter, &in, &count, &out, &room) != (size_t)-1;
    iconv_close(converter);
    *out = '\0';
    return ok;
}
