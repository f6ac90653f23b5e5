/* The table of file formats: those that are read, and those that are only known, so as to refuse them by name.
 * Recognition, messages and the public list, which the programs and the packaging use, all come from it. */
#ifndef VTR_ASSET_FORMATS_H
#define VTR_ASSET_FORMATS_H
#include "asset/image/canvas.h"
#include "asset/load.h"

/* Bits, so that a search can take several. */
typedef enum {
    VTR_FORMAT_MODEL = 1,
    VTR_FORMAT_SCENE = 2, /* Read by scene/. */
    VTR_FORMAT_TEXTURE = 4,
    VTR_FORMAT_ENVIRONMENT = 8,
    VTR_FORMAT_ARCHIVE = 16,
    VTR_FORMAT_ANY_IMAGE = VTR_FORMAT_TEXTURE | VTR_FORMAT_ENVIRONMENT,
    VTR_FORMAT_ANY = 31
} vtr_format_kind;

/* What tells a format, in the order in which it is tried. A name counts only where content cannot. */
typedef enum {
    VTR_BY_NOTHING,
    VTR_BY_STRUCTURE,   /* Proof that outweighs another format's signature, such as a size that adds up. */
    VTR_BY_SIGNATURE,   /* Bytes that no other format has there. */
    VTR_BY_RESEMBLANCE, /* Enough only among the formats of the kind that is expected. */
    /* These see the file decoded to UTF-8. */
    VTR_BY_NAME_IF_BINARY,
    VTR_BY_TEXT_SIGNATURE,
    VTR_BY_TEXT_RESEMBLANCE,
    VTR_BY_NAME_IF_TEXT
} vtr_evidence;

enum { VTR_NEAR_START = -1, VTR_MOST_CLUES = 4 };

/* A test, or a mark at an offset, or for a name neither. */
typedef struct {
    vtr_evidence evidence;
    bool (*test)(vtr_bytes bytes);
    const char *mark;
    uint32_t mark_size;
    int offset;            /* Or VTR_NEAR_START. */
    bool is_always_binary; /* For a name: whatever the bytes look like, since they may hold no NUL. */
} vtr_clue;

typedef bool (*vtr_parse_fn)(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);

typedef struct {
    vtr_format_kind kind;
    const char *name;        /* Of a format that is not read: with its article, as in "an FBX file". */
    const char *extensions;  /* With their dots, between '|'. */
    const char *media_types; /* As desktops know them, between '|'. */
    vtr_clue clues[VTR_MOST_CLUES];

    /* A format with none of these, scene files apart, is refused. */
    vtr_parse_fn parse, parse_text;
    bool (*decode_bitmap)(vtr_bytes bytes, vtr_canvas *canvas, vtr_status *status);
    void (*measure_bitmap)(vtr_bytes bytes, int *width, int *height); /* Goes with decode_bitmap. */
    bool (*decode_panorama)(vtr_bytes bytes, vtr_panorama *panorama, vtr_status *status);

    bool (*is_available)(void); /* NULL: always. Otherwise the parser needs a program that may be missing. */

    const char *advice; /* For a refusal; NULL gives the usual one of its kind. */
} vtr_format;

extern const vtr_format vtr_formats[];
extern const uint32_t vtr_format_count;

bool vtr_format_is_read(const vtr_format *format);
bool vtr_format_is_named(const vtr_format *format, const char *path);
/* The format that is read and has the path's extension, or NULL. */
const vtr_format *vtr_format_for_path(const char *path);
/* The first of those kinds to show that evidence, or NULL. Only evidence by name needs `path`. */
const vtr_format *vtr_format_find(uint32_t kinds, vtr_evidence evidence, vtr_bytes bytes, const char *path);

typedef struct {
    char text[512];
} vtr_format_list;

/* The formats of those kinds that are read, as in "OBJ, PLY or STL". */
vtr_format_list vtr_format_names(uint32_t kinds);
/* Fails, saying what a file of a format that is not read is, and what to do about it. */
bool vtr_format_refuse(const vtr_format *format, vtr_status *status);

/* False for what a failed download or checkout leaves in a file's place, saying what to do. */
bool vtr_check_not_placeholder(vtr_bytes bytes, vtr_status *status);

#endif
