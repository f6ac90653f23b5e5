/* A primitive in two steps: its JSON is resolved to a plan, in order, and plans are then decoded on all cores. */
#ifndef VTR_ASSET_GLTF_PRIMITIVE_H
#define VTR_ASSET_GLTF_PRIMITIVE_H
#include "asset/gltf/reader.h"

enum {
    VTR_GLTF_POINTS,
    VTR_GLTF_LINES,
    VTR_GLTF_LINE_LOOP,
    VTR_GLTF_LINE_STRIP,
    VTR_GLTF_TRIANGLES,
    VTR_GLTF_TRIANGLE_STRIP,
    VTR_GLTF_TRIANGLE_FAN
};

enum { VTR_GLTF_MAX_INFLUENCE_SETS = 8 };

typedef struct {
    vtr_gltf_elements elements;
    uint32_t draco_id; /* VTR_NONE: not compressed. */
} vtr_gltf_stream;

typedef struct {
    const vtr_json *json;
    uint32_t mesh, primitive; /* In the model. */
    uint32_t place;           /* Among the file's primitives of that mesh. */
    uint32_t mode;
    uint32_t uv_sources[2];
    bool is_skinned; /* Its mesh has joints, even if it has none itself. */
    vtr_gltf_elements indices;
    vtr_gltf_stream *streams; /* By vtr_attribute, then the joints and the weights of each set. */
    uint32_t stream_count;
    vtr_gltf_elements (*targets)[VTR_ATTRIBUTE_COUNT];
    vtr_bytes draco;
} vtr_gltf_plan;

/* Fills a primitive whose morphs' `count`, `attributes` and `width` are set. Uses nothing of the reader's. */
bool vtr_gltf_decode_primitive(vtr_gltf_plan *plan, vtr_primitive *primitive, vtr_status *status);

#endif
