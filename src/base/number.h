/* Numbers to and from text, whatever locale the host program has set. */
#ifndef VTR_BASE_NUMBER_H
#define VTR_BASE_NUMBER_H
#include "base/common.h"

/* Reads a decimal number such as -1, +.5 or 2.E-3 at `text`; returns its end, or NULL if there is none. */
const char *vtr_parse_number(const char *text, const char *end, double *value);

/* True if all of `text` is `count` finite numbers between commas. */
bool vtr_parse_numbers(const char *text, double *values, uint32_t count);

/* True if all of `text` is the digits of a number below VTR_NONE. */
bool vtr_parse_index(const char *text, uint32_t *index);

typedef struct {
    char text[40];
} vtr_number_text;

/* Up to `digits` significant digits. */
vtr_number_text vtr_format_number(double value, int digits);

#endif
