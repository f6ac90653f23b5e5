/* What the parts of the glTF loader share. */
#ifndef VTR_ASSET_GLTF_READER_H
#define VTR_ASSET_GLTF_READER_H
#include "asset/gltf/json.h"
#include "asset/load.h"

enum { VTR_GLTF_BYTE = 5120, VTR_GLTF_UBYTE, VTR_GLTF_SHORT, VTR_GLTF_USHORT, VTR_GLTF_UINT = 5125, VTR_GLTF_FLOAT };

/* An accessor's content, checked to lie within its memory. */
typedef struct {
    const uint8_t *data; /* NULL: there is no such accessor. */
    uint64_t stride;
    uint32_t count, component_type, width;
    bool normalized;
} vtr_gltf_elements;

/* Finds an earlier item by a hash of its content. */
typedef struct {
    struct vtr_gltf_memo_entry *entries;
    uint64_t mask;
} vtr_gltf_memo;

typedef struct {
    const vtr_json *root;
    const vtr_load_options *options;
    vtr_model *model;
    vtr_status *status;
    vtr_arena arena;
    vtr_bytes binary_chunk;
    uint64_t input_bytes, spent_bytes;

    /* One for each item of the file's list; the first three are filled on first use. */
    vtr_bytes *buffers; /* Owned. */
    vtr_bytes *decompressed_views;
    vtr_gltf_elements *accessors;
    uint32_t *model_nodes;          /* The index in the model, or VTR_NONE. */
    uint32_t (*uv_sources)[2];      /* The TEXCOORD_n that a material reads as UV sets 0 and 1. */
    uint32_t *parents;              /* Of each node of the file. */
    VTR_ARRAY(uint32_t) file_nodes; /* For each node of the model, the one that it came from. */
    vtr_gltf_memo buffer_memo, image_memo;
} vtr_gltf;

#define VTR_GLTF_LIGHTS "extensions/KHR_lights_punctual/lights"
#define VTR_GLTF_SPLATS "extensions/KHR_gaussian_splatting"
#define VTR_GLTF_VARIANTS "extensions/KHR_materials_variants/variants"

#define vtr_gltf_fail(gltf, ...) vtr_fail((gltf)->status, VITRINE_ERROR_FORMAT, __VA_ARGS__)

static inline uint32_t vtr_gltf_count(const vtr_gltf *gltf, const char *list) {
    return vtr_json_length(vtr_json_at(gltf->root, list));
}

static inline const vtr_json *vtr_gltf_item(const vtr_gltf *gltf, const char *list, uint32_t index) {
    return vtr_json_item(vtr_json_at(gltf->root, list), index);
}

/* Calls `read` on each item of a list of the root, and names the item in a failure. */
bool vtr_gltf_each(vtr_gltf *gltf, const char *list, bool (*read)(vtr_gltf *gltf, const vtr_json *item));

/* An index into a list of the root; VTR_NONE if `path` is missing or a member that is -1. */
bool vtr_gltf_index(vtr_gltf *gltf, const vtr_json *object, const char *path, const char *list, uint32_t *index);
/* A whole number that is not negative; 0 if `path` is missing. */
bool vtr_gltf_size(vtr_gltf *gltf, const vtr_json *object, const char *path, uint64_t *size);
/* Leaves `values` alone if `path` is missing. */
bool vtr_gltf_numbers(vtr_gltf *gltf, const vtr_json *object, const char *path, double *values, uint32_t count);
/* A copy of the object's name, or NULL if it has none. */
bool vtr_gltf_name(vtr_gltf *gltf, const vtr_json *object, char **name);

/* Zeroed, and lives as long as the reader. NULL after a failure. */
void *vtr_gltf_take(vtr_gltf *gltf, size_t count, size_t item_size);
/* Call it before taking memory for decoded data: it refuses a file that unfolds to far more than its size. */
bool vtr_gltf_spend(vtr_gltf *gltf, uint64_t count, uint64_t item_size);

bool vtr_gltf_memo_create(vtr_gltf *gltf, uint32_t most_items, vtr_gltf_memo *memo);
/* The first item that was given with this hash; `item` itself if it is new. */
uint32_t vtr_gltf_memo_first(vtr_gltf_memo *memo, uint64_t hash, uint32_t item);
/* The first item of the list, among those asked about, whose `path` equals this item's. */
uint32_t vtr_gltf_first_alike(vtr_gltf *gltf, vtr_gltf_memo *memo, const char *list, uint32_t item, const char *path);

/* The caller frees the bytes of a URI; those of a view live as long as the reader. */
bool vtr_gltf_uri(vtr_gltf *gltf, const char *uri, vtr_bytes *out);
bool vtr_gltf_view(vtr_gltf *gltf, uint32_t view, vtr_bytes *out, uint64_t *stride);
/* The view that `object` names in its "bufferView", which must be there. */
bool vtr_gltf_named_view(vtr_gltf *gltf, const vtr_json *object, vtr_bytes *out);
bool vtr_gltf_decompress_view(vtr_gltf *gltf, const vtr_json *extension, vtr_bytes compressed, vtr_bytes *out);

/* The accessor that `path` names; zeroed if `path` is missing. */
bool vtr_gltf_accessor(vtr_gltf *gltf, const vtr_json *object, const char *path, vtr_gltf_elements *out);
uint32_t vtr_gltf_component_bytes(uint32_t component_type);
/* Writes the elements that `picks` names, or without picks the first `count`, `out_stride` floats apart. Of the `width`
 * components, those that an element lacks are left alone. */
void vtr_gltf_gather(const vtr_gltf_elements *elements, const uint32_t *picks, uint32_t count, uint32_t width,
                     float *out, size_t out_stride);
/* The same for single unsigned integers. */
void vtr_gltf_gather_indices(const vtr_gltf_elements *elements, uint32_t *out);
/* All components of all elements, which must be finite. The caller frees `*out` whatever the outcome. */
bool vtr_gltf_floats(vtr_gltf *gltf, const vtr_gltf_elements *elements, float **out);

/* Adds a node from outside the scene, as a joint may be, and its ancestors, with nothing on them. */
bool vtr_gltf_require_node(vtr_gltf *gltf, uint32_t node);

bool vtr_gltf_read_deformations(vtr_gltf *gltf);
bool vtr_gltf_read_materials(vtr_gltf *gltf);
bool vtr_gltf_read_meshes(vtr_gltf *gltf);
bool vtr_gltf_read_splats(vtr_gltf *gltf, const vtr_json *json, vtr_primitive *p);
bool vtr_gltf_read_nodes(vtr_gltf *gltf);
bool vtr_gltf_read_animations(vtr_gltf *gltf);

#endif
