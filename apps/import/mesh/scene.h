/* What the steps from an assimp scene to glTF share. */
#ifndef VITRINE_IMPORT_SCENE_H
#define VITRINE_IMPORT_SCENE_H
#include "glb.h"
#include <assimp/scene.h>
#include <math.h>
#include <string.h>

typedef struct {
    const struct aiNode *node;
    uint32_t index; /* In the document. If it has deformed meshes, the next nodes hold one each. */
} placed_node;

typedef struct {
    const struct aiScene *scene;
    bool is_fbx, is_from_blender;
    bool has_srgb_materials, has_no_materials;
    placed_node *nodes; /* By name, once all are placed. */
    uint32_t node_count;
    uint32_t *materials; /* For each of the scene's, the document's plus 1. */
    char **primitives;   /* For each mesh, its JSON once that is made. */
} conversion;

static inline float linear_from_srgb(float encoded) {
    return encoded <= 0.04045f ? encoded / 12.92f : powf((encoded + 0.055f) / 1.055f, 2.4f);
}

static inline float finite_or_zero(float value) {
    return isfinite(value) ? value : 0;
}

static inline bool is_deformed(const struct aiMesh *mesh) {
    return mesh->mNumBones > 0 || mesh->mNumAnimMeshes > 0;
}

/* assimp keeps matrices by rows. */
static inline float matrix_element(const struct aiMatrix4x4 *matrix, int index_by_columns) {
    float rows[16];
    memcpy(rows, matrix, sizeof rows);
    return rows[index_by_columns % 4 * 4 + index_by_columns / 4];
}

/* NULL if no node has that name. */
const placed_node *find_node(const conversion *c, const char *name);
/* The document's node that holds a node's mesh in that slot, which is deformed. */
uint32_t deformed_node(const conversion *c, const placed_node *placed, uint32_t slot);

bool has_color_map(const struct aiMaterial *material);
uint32_t convert_material(conversion *c, uint32_t index, bool under_colors);
/* The JSON of its primitives, between commas; "" if it has nothing to draw. */
const char *convert_mesh(conversion *c, uint32_t index);
/* Its joints are the mesh's bones, and last `own_node` for the vertices that no bone moves. */
uint32_t convert_skin(const conversion *c, const struct aiMesh *mesh, uint32_t own_node);
float rest_weight(const conversion *c, const struct aiMesh *mesh, uint32_t target);
void convert_animation(const conversion *c, const struct aiAnimation *animation);

#endif
