/* The syntax of scene files: [kind name] and key = value. */
#ifndef VTR_SCENE_INI_H
#define VTR_SCENE_INI_H
#include "base/array.h"
#include "base/text.h"

typedef struct {
    const char *key, *value;
    uint32_t line;
    bool is_used;
} vtr_ini_entry;

typedef struct {
    const char *kind, *name; /* The name may be "". */
    uint32_t line, first_entry, entry_count;
} vtr_ini_section;

typedef struct {
    char *text; /* What the strings point into. */
    VTR_ARRAY(vtr_ini_section) sections;
    VTR_ARRAY(vtr_ini_entry) entries;
} vtr_ini;

/* True if the first line that is not a comment starts a section. */
bool vtr_ini_recognise(vtr_bytes bytes);
/* Free it whatever the outcome. A failure's message lacks the line, which is left in `line`. */
bool vtr_ini_parse(vtr_bytes bytes, vtr_ini *ini, uint32_t *line, vtr_status *status);
void vtr_ini_free(vtr_ini *ini);

/* Adds a name or value, in quotes if it would not be read back without them. */
void vtr_ini_add_text(vtr_text *out, const char *text);

#endif
