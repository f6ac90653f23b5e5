/* Between the C++ that walks Open CASCADE's document and the C that writes glTF. */
#ifndef VITRINE_IMPORT_CAD_H
#define VITRINE_IMPORT_CAD_H
#include "glb.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The faces of a part that have one colour. */
typedef struct {
    const float *color; /* Linear RGBA; NULL if the file gives none. */
    const float *positions, *normals;
    const uint32_t *indices;
    uint32_t vertex_count, index_count;
} cad_surface;

/* NONE if there are no surfaces. */
uint32_t cad_add_mesh(const char *name, const cad_surface *surfaces, size_t count);

/* Adds the file's assemblies below `root`, in millimetres. False if it has nothing to draw. */
bool cad_read(const import_request *request, bool is_step, uint32_t root);

#ifdef __cplusplus
}
#endif
#endif
