/* The file formats that are read, for file dialogues and the like. Loading itself goes by content, not by name. */
#ifndef VITRINE_FORMATS_H
#define VITRINE_FORMATS_H
#include <vitrine/core.h>

/* Later versions may add kinds. */
typedef enum vitrine_format_kind {
    VITRINE_FORMAT_MODEL = 0,      /* For vitrine_scene_load. */
    VITRINE_FORMAT_SCENE = 1,      /* Likewise. */
    VITRINE_FORMAT_TEXTURE = 2,    /* An image that a model may name. It serves as an environment too. */
    VITRINE_FORMAT_ENVIRONMENT = 3 /* An image of high dynamic range, for the setting `environment`. */
} vitrine_format_kind;

/* The caller sets `struct_size`. Its strings live as long as the program. */
typedef struct vitrine_format_info {
    uint32_t struct_size;
    uint32_t kind; /* vitrine_format_kind */
    const char *name;
    const char *extensions;  /* In lower case, with their dots, between '|'. */
    const char *media_types; /* Between '|'; may be "". */
} vitrine_format_info;

/* Fails past the last. */
VITRINE_API vitrine_result vitrine_format_describe(uint32_t index, vitrine_format_info *info, vitrine_error *error);
/* The format that has the path's extension, in any case; VITRINE_ERROR_UNSUPPORTED if none has. No file is opened. */
VITRINE_API vitrine_result vitrine_format_for_path(const char *path, vitrine_format_info *info, vitrine_error *error);

#endif
