/* Reads the keys of a section into a struct, or writes a struct as keys: one list of calls describes both ways.
 * The first failure sticks, so callers check once, with vtr_fields_finish. */
#ifndef VTR_SCENE_FIELDS_H
#define VTR_SCENE_FIELDS_H
#include "scene/file/ini.h"

typedef struct {
    /* Reading. */
    vtr_ini_entry *entries;
    uint32_t entry_count;
    uint32_t section_line, line; /* `line` is that of the key last found, and stays at a failure's. */
    char known[8192];            /* The keys asked for, between '|'. */
    size_t known_length;

    /* Writing. What lies in `subject` and equals its twin in `defaults` is left out. */
    vtr_text *out;
    const void *subject, *defaults;

    vtr_status *status;
} vtr_fields;

#define vtr_fields_fail(fields, ...) vtr_fail((fields)->status, VITRINE_ERROR_FORMAT, __VA_ARGS__)

static inline bool vtr_fields_ok(const vtr_fields *fields) {
    return fields->status->code == VITRINE_OK;
}

void vtr_fields_begin(vtr_fields *fields, vtr_ini *ini, const vtr_ini_section *section);
/* Fails on a key that nothing asked for, and names the nearest that something did. */
bool vtr_fields_finish(vtr_fields *fields);

/* Reading only. NULL if the key is absent, which the second makes a failure. */
const char *vtr_fields_text(vtr_fields *fields, const char *key);
const char *vtr_fields_required(vtr_fields *fields, const char *key);
/* Any number of numbers, in groups of `group`. Free them with free(). */
double *vtr_fields_list(vtr_fields *fields, const char *key, uint32_t group, uint32_t *count);

/* Both ways. Each is true if it read the key. Three or four floats may be written #RRGGBB, or as one for all. */
bool vtr_fields_floats(vtr_fields *fields, const char *key, float *values, uint32_t count, float low, float high);
bool vtr_fields_doubles(vtr_fields *fields, const char *key, double *values, uint32_t count);
bool vtr_fields_whole(vtr_fields *fields, const char *key, float *value, float low, float high);
bool vtr_fields_degrees(vtr_fields *fields, const char *key, float *value_rad, float low_deg, float high_deg);
/* `choices` lie between '|'. The value, an index, is an enum, uint32_t, uint8_t or bool of `size` bytes. */
bool vtr_fields_choice_sized(vtr_fields *fields, const char *key, void *value, size_t size, const char *choices);
#define vtr_fields_choice(fields, key, value, choices)                                                                 \
    vtr_fields_choice_sized(fields, key, value, sizeof *(value), choices)
#define vtr_fields_switch(fields, key, value) vtr_fields_choice(fields, key, value, "off|on")
bool vtr_fields_float_choice(vtr_fields *fields, const char *key, float *value, const char *choices);

/* Writing only. */
void vtr_fields_put_text(vtr_fields *fields, const char *key, const char *text);
void vtr_fields_put_list(vtr_fields *fields, const char *key, const float *values, size_t count, uint32_t per_line);

/* The index of `word` among `words`, which lie between '|'; or else a failure that names the nearest as a `what`. */
uint32_t vtr_fields_find_word(vtr_fields *fields, const char *what, const char *wanted, const char *words);

#endif
