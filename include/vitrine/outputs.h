/* What is written beside single pictures: contact sheets and metadata. */
#ifndef VITRINE_OUTPUTS_H
#define VITRINE_OUTPUTS_H
#include <vitrine/picture.h>

/* Finds out, before time is spent on drawing, whether a file can be written there. It makes missing folders. */
VITRINE_API vitrine_result vitrine_output_check(const char *path, vitrine_error *error);

/* Lays pictures of COLOR and of one size out in rows, and writes that as vitrine_picture_save does. With 0 `columns`
 * the grid is about square. Cells that are left over have the colour of the last picture's last pixel. */
VITRINE_API vitrine_result vitrine_contact_sheet_save(const vitrine_picture *pictures, uint32_t count, uint32_t columns,
                                                      const char *path, vitrine_error *error);

typedef struct vitrine_metadata_desc {
    uint32_t struct_size;
    uint32_t width, height;
    uint32_t frame;    /* These two are only noted. */
    const char *input; /* NULL: "". */
} vitrine_metadata_desc;
#define VITRINE_METADATA_DESC(...) (&(vitrine_metadata_desc){.struct_size = sizeof(vitrine_metadata_desc), __VA_ARGS__})

/* Hands `take` the JSON that docs/command-line.md describes: the camera's matrices, and the node of each id. The text
 * is valid only during that call. */
VITRINE_API vitrine_result vitrine_scene_metadata(vitrine_scene *scene, const vitrine_metadata_desc *desc,
                                                  void (*take)(void *user, const char *json), void *user,
                                                  vitrine_error *error);

#endif
