/* A C interface to the Draco decoder. What it gives lives until the geometry is freed. */
#ifndef VTR_ASSET_GLTF_DRACO_H
#define VTR_ASSET_GLTF_DRACO_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vtr_draco vtr_draco;

typedef struct {
    const void *data;                      /* Packed. */
    uint32_t count, width, component_type; /* The type as glTF numbers it. */
} vtr_draco_array;

typedef enum { VTR_DRACO_POSITION, VTR_DRACO_NORMAL, VTR_DRACO_COLOR } vtr_draco_meaning;

/* False in a build without the library, where nothing decodes. */
bool vtr_draco_is_built(void);
/* NULL if the data is broken, is a cloud of more than `most_points`, or memory has run out. */
vtr_draco *vtr_draco_decode(const uint8_t *data, size_t size, uint32_t most_points);
void vtr_draco_free(vtr_draco *geometry); /* Accepts NULL. */
/* Without data for a point cloud. */
vtr_draco_array vtr_draco_indices(const vtr_draco *geometry);
/* The unique id of the first attribute that means that, or UINT32_MAX. */
uint32_t vtr_draco_find(const vtr_draco *geometry, vtr_draco_meaning meaning);
/* Without data if there is no such attribute, its type is none of glTF's, or memory has run out. */
vtr_draco_array vtr_draco_attribute(vtr_draco *geometry, uint32_t unique_id);

#ifdef __cplusplus
}
#endif
#endif
