/* Building, decoding, cleaning and comparing text. */
#ifndef VTR_BASE_TEXT_H
#define VTR_BASE_TEXT_H
#include "base/status.h"

/* Grows as needed; check `failed` once, at the end. Free `data` with free(). */
typedef struct {
    char *data;
    size_t length, capacity;
    bool failed;
} vtr_text;

void vtr_text_add(vtr_text *text, const char *format, ...) VTR_PRINTF(2);

/* The length of the well-formed UTF-8 character at `text`, or 0. Reads no further than a NUL. */
size_t vtr_utf8_length(const char *text);

/* Copies text, writing control characters and broken UTF-8 as \xNN so that a name cannot command a terminal. */
void vtr_make_printable(const char *text, char *out, size_t size);

/* Ignores the case of ASCII letters, whatever the locale. */
bool vtr_equal_ignoring_case(const char *a, const char *b);

/* Takes one byte, which may be written as %XX. */
uint8_t vtr_take_unescaped(const char **text);
/* The same for all of `text`. `out` may be `text`, and needs no more room than that. */
void vtr_unescape(const char *text, char *out);

/* Levenshtein's distance, for "did you mean". Only the first 63 bytes of each count. */
uint32_t vtr_edit_distance(const char *a, const char *b);

typedef struct {
    vtr_bytes text; /* Well-formed, without a byte-order mark, and not always followed by a NUL. */
    void *storage;  /* NULL if `text` lies in the input. Free it with free(). */
} vtr_utf8;

/* Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. A line that is not UTF-8 is read as Windows-1252.
 * Line ends stay as they are. Fails only when memory has run out. */
bool vtr_utf8_decode(vtr_bytes bytes, vtr_utf8 *out, vtr_status *status);

/* For text that was read as Windows-1252: what its bytes say in another code page, by its iconv name. False if they are
 * not text there, or `size` is too small. */
bool vtr_utf8_reread(const char *text, const char *code_page, char *out, size_t size);

#endif
