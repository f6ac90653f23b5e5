/* The one glTF document that a helper builds. It holds no images: a material names its maps, which the caller finds and
 * packs (src/asset/import/maps.c), in
 *
 *     "extras": {"maps": {"color": {"file", "u", "v", "uScale", "vScale", "texCoord", "clamps", "inverts"}, ...}}
 *
 * with v running up. A material with "unstated" in its extras stands for none. Embedded images are listed in the
 * document's "extras": {"files": [{"name", "byteOffset", "byteLength"}]}. */
#ifndef VITRINE_IMPORT_GLB_H
#define VITRINE_IMPORT_GLB_H
#include "import.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { GLB_MESHES, GLB_MATERIALS, GLB_SKINS, GLB_ANIMATIONS, GLB_ACCESSORS, GLB_VIEWS, GLB_FILES } glb_list;
typedef enum { GLB_UINT16 = 5123, GLB_UINT32 = 5125, GLB_FLOAT = 5126 } glb_type;
typedef enum { GLB_POINTS = 0, GLB_LINES = 1, GLB_TRIANGLES = 4 } glb_mode;

/* Starts the list's next item, whose JSON the caller prints. `index` may be NULL. */
FILE *glb_add(glb_list list, uint32_t *index);
/* With its quotes. Bytes that are not UTF-8 are read as Latin-1. */
void glb_print_text(FILE *out, const char *text);
/* Between brackets. JSON has no infinity or NaN, which become 0. */
void glb_print_numbers(FILE *out, const float *values, uint32_t count);

uint32_t glb_add_accessor(const void *data, uint32_t count, glb_type type, uint32_t width);
void glb_add_file(const char *name, const void *data, size_t size);
uint32_t glb_add_unstated_material(bool under_colors);

typedef struct {
    const char *name;      /* May be NULL. */
    const double *columns; /* 16; NULL is the identity. */
    uint32_t parent, mesh; /* Each may be NONE. */
} glb_node;

uint32_t glb_add_node(const glb_node *node);
void glb_set_skin(uint32_t node, uint32_t skin);

/* Refuses a document in which no node has a mesh. */
void glb_write(FILE *output);

#ifdef __cplusplus
}
#endif
#endif
