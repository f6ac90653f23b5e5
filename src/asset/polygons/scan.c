#include "asset/polygons/scan.h"
#include "base/number.h"
#include <math.h>

/* A no-break space, or the byte-order mark that joining two files leaves. */
static size_t wide_blank_length(vtr_scan scan) {
    const vtr_bytes bytes = {(const uint8_t *)scan.at, vtr_scan_size(scan)};
    return vtr_starts_with(bytes, "\xc2\xa0") ? 2 : vtr_starts_with(bytes, "\xef\xbb\xbf") ? 3 : 0;
}

static const char *past_line_end(const char *at, const char *end) {
    return at + (at < end) + (end - at >= 2 && at[0] == '\r' && at[1] == '\n');
}

const char *vtr_scan_past_odd_blank(vtr_scan scan) {
    if (*scan.at != '\\')
        return scan.at + wide_blank_length(scan);
    const char *at = scan.at + 1;
    while (at < scan.end && (*at == ' ' || *at == '\t'))
        at++;
    return at < scan.end && vtr_is_line_end(*at) ? past_line_end(at, scan.end) : scan.at;
}

vtr_scan vtr_scan_line(vtr_scan *scan) {
    const char *start = scan->at, *at = start;
    const uint64_t ones = 0x0101010101010101u;
    while (at < scan->end && !vtr_is_line_end(*at)) {
        if (scan->end - at < 9) {
            at++;
            continue;
        }
        /* Eight bytes at once, to the first that is no higher than a carriage return. */
        uint64_t bytes;
        memcpy(&bytes, ++at, sizeof bytes);
        const uint64_t low = (bytes - ones * ('\r' + 1)) & ~bytes & ones * 0x80;
        at += low ? __builtin_ctzll(low) / 8 : 8;
    }
    scan->at = at;
    return (vtr_scan){start, at};
}

vtr_scan vtr_scan_rest(vtr_scan *scan) {
    vtr_scan rest = vtr_scan_line(scan);
    vtr_scan_more(&rest);
    while (rest.end > rest.at && vtr_is_space(rest.end[-1]))
        rest.end--;
    return rest;
}

vtr_scan vtr_scan_word(vtr_scan *scan) {
    vtr_scan_more(scan);
    const char *start = scan->at;
    while (scan->at < scan->end && !vtr_is_space(*scan->at) && ((uint8_t)*scan->at < 0x80 || !wide_blank_length(*scan)))
        scan->at++;
    return (vtr_scan){start, scan->at};
}

static bool parse_odd_number(vtr_scan word, double *value) {
    char text[64];
    size_t size = vtr_scan_size(word);
    if (size == 0 || size >= sizeof text)
        return false;
    memcpy(text, word.at, size);
    size -= size > 1 && (text[size - 1] == ',' || text[size - 1] == '\\');
    text[size] = '\0';
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    if (vtr_parse_number(text, text + size, value) == text + size)
        return true;
    static const char *const spellings[] = {"nan", "inf", "1.#"};
    const char *start = text + (text[0] == '-' || text[0] == '+');
    *value = NAN;
    for (uint32_t i = 0; i < VTR_COUNT(spellings); i++)
        if (strlen(start) >= 3 && vtr_scan_is((vtr_scan){start, start + 3}, spellings[i]))
            return true;
    return false;
}

bool vtr_scan_number(vtr_scan *scan, double *value) {
    if (!vtr_scan_more(scan))
        return false;
    const char *after = vtr_parse_number(scan->at, scan->end, value);
    if (after &&
        (after == scan->end || vtr_is_space(*after) || *after == '\\' || (*after == '#' && after[-1] != '.'))) {
        scan->at = after;
        return true;
    }
    vtr_scan ahead = *scan;
    if (!parse_odd_number(vtr_scan_word(&ahead), value))
        return false;
    scan->at = ahead.at;
    return true;
}

char *vtr_scan_copy(vtr_scan scan) {
    return scan.at < scan.end ? strndup(scan.at, vtr_scan_size(scan)) : vtr_duplicate_text("");
}

vtr_scan vtr_scan_piece(vtr_scan *scan, size_t size) {
    const char *start = scan->at;
    scan->at += VTR_MIN(size, vtr_scan_size(*scan));
    for (bool continued = true; continued && scan->at < scan->end;) {
        const char *last = vtr_scan_line(scan).end;
        while (last > start && vtr_is_space(last[-1]))
            last--;
        scan->at = past_line_end(scan->at, scan->end);
        continued = last > start && last[-1] == '\\' && vtr_scan_next(scan);
    }
    return (vtr_scan){start, scan->at};
}

bool vtr_scan_fail_expected(vtr_scan scan, const char *wanted, vtr_status *status) {
    const vtr_scan word = vtr_scan_word(&scan);
    if (word.at == word.end)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "expected %s, but %s", wanted,
                        scan.at == scan.end ? "the file is cut short" : "the line ends");
    return vtr_fail(status, VITRINE_ERROR_FORMAT, "expected %s, but found \"%.*s\"%s", wanted, VTR_QUOTE(word),
                    scan.at == scan.end ? "; the file may be cut short" : "");
}

bool vtr_scan_fail_in_line(vtr_scan whole, const char *at, vtr_status *status) {
    size_t line = 1;
    for (; vtr_scan_line(&whole).end < at; line++)
        whole.at = past_line_end(whole.at, whole.end);
    return vtr_fail_in(status, "line %zu", line);
}
