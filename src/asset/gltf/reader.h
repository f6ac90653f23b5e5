/* What the parts of the glTF loader share. */
#ifndef VTR_ASSET_GLTF_READER_H
#define VTR_ASSET_GLTF_READER_H
#include "asset/gltf/json.h"
#include "asset/load.h"

typedef struct {
    const vtr_json *root;
    const vtr_load_options *options;
    vtr_model *model;
    vtr_status *status;
    vtr_arena arena;
    vtr_bytes binary_chunk;
    vtr_bytes *buffers;    /* Owned, each read when it is first used. */
    uint32_t *model_nodes; /* For each node of the file, its index in the model, or VTR_NONE. */
} vtr_gltf;

#define vtr_gltf_fail(gltf, ...) vtr_fail((gltf)->status, VITRINE_ERROR_FORMAT, __VA_ARGS__)

static inline uint32_t vtr_gltf_count(const vtr_gltf *gltf, const char *list) {
    return vtr_json_length(vtr_json_at(gltf->root, list));
}

static inline const vtr_json *vtr_gltf_item(const vtr_gltf *gltf, const char *list, uint32_t index) {
    return vtr_json_item(vtr_json_at(gltf->root, list), index);
}

/* Calls `read` on each item of a list of the root, and names the item in a failure. */
bool vtr_gltf_each(vtr_gltf *gltf, const char *list, bool (*read)(vtr_gltf *gltf, const vtr_json *item));

/* An index into a list of the root; VTR_NONE if `path` is missing. */
bool vtr_gltf_index(vtr_gltf *gltf, const vtr_json *object, const char *path, const char *list, uint32_t *index);
/* A whole number that is not negative; 0 if `path` is missing. */
bool vtr_gltf_size(vtr_gltf *gltf, const vtr_json *object, const char *path, uint64_t *size);
/* Leaves `values` alone if `path` is missing. */
bool vtr_gltf_numbers(vtr_gltf *gltf, const vtr_json *object, const char *path, double *values, uint32_t count);
/* A copy of the object's name, or NULL if it has none. */
bool vtr_gltf_name(vtr_gltf *gltf, const vtr_json *object, char **name);

/* The caller frees the bytes of a URI; those of a view live as long as the reader. */
bool vtr_gltf_uri(vtr_gltf *gltf, const char *uri, vtr_bytes *out);
bool vtr_gltf_view(vtr_gltf *gltf, uint32_t view, vtr_bytes *out, uint64_t *stride);

/* An accessor as `width` floats an element, or as indices; components that it lacks are 1. The caller frees `*out`
 * whatever the outcome. */
bool vtr_gltf_floats(vtr_gltf *gltf, uint32_t accessor, uint32_t width, float **out, uint32_t *count);
bool vtr_gltf_indices(vtr_gltf *gltf, uint32_t accessor, uint32_t **out, uint32_t *count);

bool vtr_gltf_read_materials(vtr_gltf *gltf);
bool vtr_gltf_read_meshes(vtr_gltf *gltf);
bool vtr_gltf_read_nodes(vtr_gltf *gltf);
bool vtr_gltf_read_animations(vtr_gltf *gltf);

#endif
