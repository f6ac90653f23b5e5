/* Reading words and numbers from lines of text, with any line ends. */
#ifndef VTR_ASSET_POLYGONS_SCAN_H
#define VTR_ASSET_POLYGONS_SCAN_H
#include "base/status.h"

typedef struct {
    const char *at, *end;
} vtr_scan;

/* For "%.*s". */
#define VTR_QUOTE(scan) (int)VTR_MIN(vtr_scan_size(scan), (size_t)60), (scan).at

static inline vtr_scan vtr_scan_of(vtr_bytes bytes) {
    return (vtr_scan){(const char *)bytes.data, (const char *)bytes.data + bytes.size};
}

static inline size_t vtr_scan_size(vtr_scan scan) {
    return (size_t)(scan.end - scan.at);
}

static inline bool vtr_is_line_end(char c) {
    return c == '\n' || c == '\r';
}

/* Control characters count too: old programs pad files with NULs, or end them with Ctrl-Z. */
static inline bool vtr_is_space(char c) {
    return (uint8_t)c <= ' ';
}

/* Past a no-break space, or a backslash that continues the line, if one is next. */
const char *vtr_scan_past_odd_blank(vtr_scan scan);

/* Skips blanks; true if the line holds more. */
static inline bool vtr_scan_more(vtr_scan *scan) {
    while (scan->at < scan->end) {
        const char c = *scan->at;
        if (vtr_is_space(c)) {
            if (vtr_is_line_end(c))
                return false;
            scan->at++;
        } else {
            const char *past = c == '\\' || (uint8_t)c >= 0x80 ? vtr_scan_past_odd_blank(*scan) : scan->at;
            if (past == scan->at)
                return true;
            scan->at = past;
        }
    }
    return false;
}

/* Skips blanks and line ends; true if the text holds more. */
static inline bool vtr_scan_next(vtr_scan *scan) {
    while (!vtr_scan_more(scan) && scan->at < scan->end)
        scan->at++;
    return scan->at < scan->end;
}

/* Moves to the line's end, and returns what it passed. */
vtr_scan vtr_scan_line(vtr_scan *scan);
/* The same without blanks round it. */
vtr_scan vtr_scan_rest(vtr_scan *scan);
/* The line's next word; empty if it has none. */
vtr_scan vtr_scan_word(vtr_scan *scan);

/* Ignores the case of letters; `word` is in lower case. */
static inline bool vtr_scan_is(vtr_scan scan, const char *word) {
    for (; scan.at < scan.end && *word; scan.at++, word++)
        if ((*scan.at >= 'A' && *scan.at <= 'Z' ? *scan.at - 'A' + 'a' : *scan.at) != *word)
            return false;
    return scan.at == scan.end && !*word;
}

/* The line's next word as a number, which may have a decimal comma. C libraries' spellings of infinity and NaN give
 * NaN. On failure the scan stays at the word. */
bool vtr_scan_number(vtr_scan *scan, double *value);

/* Digits with an optional sign, held within +-2^40. */
static inline bool vtr_scan_integer(vtr_scan *scan, int64_t *value) {
    const bool negative = scan->at < scan->end && *scan->at == '-';
    const char *first = scan->at + (negative || (scan->at < scan->end && *scan->at == '+')), *at = first;
    uint64_t digits = 0;
    for (; at < scan->end && (uint8_t)(*at - '0') < 10; at++)
        digits = digits * 10 + (uint8_t)(*at - '0');
    const int64_t most = (int64_t)1 << 40, sum = at - first > 18 || digits > (uint64_t)most ? most : (int64_t)digits;
    *value = negative ? -sum : sum;
    scan->at = at > first ? at : scan->at;
    return at > first;
}

static inline vtr_scan vtr_scan_unquote(vtr_scan scan) {
    const bool quoted = vtr_scan_size(scan) >= 2 && scan.at[0] == '"' && scan.end[-1] == '"';
    return quoted ? (vtr_scan){scan.at + 1, scan.end - 1} : scan;
}

char *vtr_scan_copy(vtr_scan scan); /* NULL when memory has run out. */

/* How much of a file one job takes. Small files are split too, so that they take the same path as large ones. */
static inline size_t vtr_piece_size(size_t whole_size) {
    return VTR_CLAMP(whole_size / 4, (size_t)64, (size_t)2 << 20);
}

/* Takes whole lines of at least `size` bytes from the front, or all that is left. */
vtr_scan vtr_scan_piece(vtr_scan *scan, size_t size);

/* These are false. The first says what stands at `scan` in place of `wanted`; the second puts the line before that. */
bool vtr_scan_fail_expected(vtr_scan scan, const char *wanted, vtr_status *status);
bool vtr_scan_fail_in_line(vtr_scan whole, const char *at, vtr_status *status);

#endif
