/* Building, cleaning and comparing text. */
#ifndef VTR_BASE_TEXT_H
#define VTR_BASE_TEXT_H
#include "base/common.h"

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

/* Levenshtein's distance, for "did you mean". Only the first 63 bytes of each count. */
uint32_t vtr_edit_distance(const char *a, const char *b);

#endif
