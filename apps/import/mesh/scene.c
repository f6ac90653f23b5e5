/* vitrine-import-mesh: FBX, COLLADA, 3DS and OFF through assimp. Cameras and lights are left out: most files have only
 * their editor's defaults, and none of these formats gives light in physical units. */
#include "scene.h"
#include "rewrite.h"
#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <stdlib.h>

static const struct aiMetadataEntry *find_metadata(const struct aiScene *scene, const char *key) {
    for (uint32_t i = 0; scene->mMetaData && i < scene->mMetaData->mNumProperties; i++)
        if (strcmp(scene->mMetaData->mKeys[i].data, key) == 0 && scene->mMetaData->mValues[i].mData)
            return &scene->mMetaData->mValues[i];
    return NULL;
}

static double metadata_number(const struct aiScene *scene, const char *key, double fallback) {
    const struct aiMetadataEntry *entry = find_metadata(scene, key);
    switch (entry ? entry->mType : AI_AISTRING) {
    case AI_INT32: return *(const int32_t *)entry->mData;
    case AI_FLOAT: return *(const float *)entry->mData;
    case AI_DOUBLE: return *(const double *)entry->mData;
    default: return fallback;
    }
}

static bool was_written_by(const struct aiScene *scene, const char *program) {
    const struct aiMetadataEntry *entry = find_metadata(scene, "SourceAsset_Generator");
    return entry && entry->mType == AI_AISTRING && strstr(((const struct aiString *)entry->mData)->data, program);
}

/* FBX names the axes that point right, up and to the front, and its unit in centimetres. Versions of assimp differ in
 * how much of that they put into the root, which has no transform in the file, so this replaces it. */
static void fbx_root(const struct aiScene *scene, double columns[16]) {
    static const char *const keys[3][2] = {
        {"CoordAxis", "CoordAxisSign"}, {"UpAxis", "UpAxisSign"}, {"FrontAxis", "FrontAxisSign"}};
    const double unit_cm = metadata_number(scene, "UnitScaleFactor", 1), unit_m = (unit_cm > 0 ? unit_cm : 1) / 100;
    int axes[3], seen = 0;
    for (int row = 0; row < 3; row++) {
        const double axis = metadata_number(scene, keys[row][0], row);
        axes[row] = axis >= 0 && axis <= 2 ? (int)axis : row;
        seen |= 1 << axes[row];
    }
    memcpy(columns, (double[16]){[15] = 1}, sizeof(double[16]));
    for (int row = 0; row < 3; row++) {
        if (seen == 7)
            columns[4 * axes[row] + row] = copysign(unit_m, metadata_number(scene, keys[row][1], 1));
        else
            columns[5 * row] = unit_m;
    }
}

float rest_weight(const conversion *c, const struct aiMesh *mesh, uint32_t target) {
    /* For FBX, assimp says 1 whatever the file does. */
    return c->is_fbx ? 0 : finite_or_zero(mesh->mAnimMeshes[target]->mWeight);
}

static void print_targets(const conversion *c, FILE *out, const struct aiMesh *mesh) {
    if (mesh->mNumAnimMeshes == 0)
        return;
    for (uint32_t i = 0; i < mesh->mNumAnimMeshes; i++)
        fprintf(out, "%s%.9g", i == 0 ? ",\"weights\":[" : ",", rest_weight(c, mesh, i));
    for (uint32_t i = 0; i < mesh->mNumAnimMeshes; i++) {
        fputs(i == 0 ? "],\"extras\":{\"targetNames\":[" : ",", out);
        glb_print_text(out, mesh->mAnimMeshes[i]->mName.data);
    }
    fputs("]}", out);
}

/* The meshes in the node's slots from `first` to before `end` that are deformed, or those that are not, as one. */
static uint32_t add_mesh(conversion *c, const struct aiNode *node, uint32_t first, uint32_t end, bool deformed) {
    uint32_t index = NONE;
    FILE *out = NULL;
    for (uint32_t slot = first; slot < end; slot++) {
        const struct aiMesh *mesh = c->scene->mMeshes[node->mMeshes[slot]];
        const char *primitives = is_deformed(mesh) == deformed ? convert_mesh(c, node->mMeshes[slot]) : "";
        if (primitives[0] && out) {
            fprintf(out, ",%s", primitives);
        } else if (primitives[0]) {
            out = glb_add(GLB_MESHES, &index);
            fputs("{\"name\":", out);
            glb_print_text(out, mesh->mName.data);
            print_targets(c, out, mesh);
            fprintf(out, ",\"primitives\":[%s", primitives);
        }
    }
    if (out)
        fputs("]}", out);
    return index;
}

typedef struct {
    const struct aiNode *user;
    uint32_t mesh;
} rigid_mesh;

/* Nodes with the same list of meshes become instances. `made` has an item for each mesh that a list may start with. */
static uint32_t add_rigid_mesh(conversion *c, const struct aiNode *node, rigid_mesh *made) {
    if (node->mNumMeshes == 0)
        return NONE;
    rigid_mesh *known = &made[node->mMeshes[0]];
    if (!known->user || known->user->mNumMeshes != node->mNumMeshes ||
        memcmp(known->user->mMeshes, node->mMeshes, node->mNumMeshes * sizeof *node->mMeshes) != 0)
        *known = (rigid_mesh){node, add_mesh(c, node, 0, node->mNumMeshes, false)};
    return known->mesh;
}

static uint32_t count_nodes(const struct aiNode *node) {
    uint32_t count = 1;
    for (uint32_t i = 0; i < node->mNumChildren; i++)
        count += count_nodes(node->mChildren[i]);
    return count;
}

/* A glTF node has one skin and one set of morph targets, so each deformed mesh gets a child of its own. */
static void place(conversion *c, const struct aiNode *node, uint32_t parent, const double *columns, rigid_mesh *made) {
    double own[16];
    for (int i = 0; i < 16; i++)
        own[i] = matrix_element(&node->mTransformation, i);
    const uint32_t index =
        glb_add_node(&(glb_node){node->mName.data, columns ? columns : own, parent, add_rigid_mesh(c, node, made)});
    c->nodes[c->node_count++] = (placed_node){node, index};
    for (uint32_t slot = 0; slot < node->mNumMeshes; slot++) {
        const struct aiMesh *mesh = c->scene->mMeshes[node->mMeshes[slot]];
        if (is_deformed(mesh))
            glb_add_node(&(glb_node){mesh->mName.data, NULL, index, add_mesh(c, node, slot, slot + 1, true)});
    }
    for (uint32_t i = 0; i < node->mNumChildren; i++)
        place(c, node->mChildren[i], index, NULL, made);
}

uint32_t deformed_node(const conversion *c, const placed_node *placed, uint32_t slot) {
    uint32_t index = placed->index + 1;
    for (uint32_t i = 0; i < slot; i++)
        index += is_deformed(c->scene->mMeshes[placed->node->mMeshes[i]]);
    return index;
}

static int by_name_then_index(const void *a, const void *b) {
    const placed_node *first = a, *second = b;
    const int order = strcmp(first->node->mName.data, second->node->mName.data);
    return order ? order : (first->index > second->index) - (first->index < second->index);
}

static int compare_with_name(const void *name, const void *placed) {
    return strcmp(name, ((const placed_node *)placed)->node->mName.data);
}

const placed_node *find_node(const conversion *c, const char *name) {
    const placed_node *found = bsearch(name, c->nodes, c->node_count, sizeof *c->nodes, compare_with_name);
    while (found && found > c->nodes && compare_with_name(name, found - 1) == 0)
        found--;
    return found;
}

static void add_skins(const conversion *c) {
    for (const placed_node *placed = c->nodes; placed < c->nodes + c->node_count; placed++) {
        for (uint32_t slot = 0; slot < placed->node->mNumMeshes; slot++) {
            const uint32_t mesh = placed->node->mMeshes[slot];
            if (c->scene->mMeshes[mesh]->mNumBones > 0 && c->primitives[mesh][0])
                glb_set_skin(deformed_node(c, placed, slot), convert_skin(c, c->scene->mMeshes[mesh], placed->index));
        }
    }
}

/* assimp reads what there is of a 3DS file. */
static void prepare(import_request *request) {
    uint32_t stated_size = 0;
    if (strcmp(request->format, "3DS") == 0 && request->size >= 6)
        memcpy(&stated_size, request->bytes + 2, sizeof stated_size);
    if (stated_size > request->size)
        refuse("the file is cut short: it has %zu of %u bytes", request->size, stated_size);
    if (strcmp(request->format, "COLLADA") == 0)
        rewrite_collada(request);
    if (strcmp(request->format, "FBX") == 0)
        rewrite_fbx(request);
    if (strcmp(request->format, "OFF") == 0)
        rewrite_off(request);
    if (request->size > UINT32_MAX)
        refuse("the file is larger than the limit of 4 GiB");
}

static const struct aiScene *read_scene(import_request request) {
    static const char *const extensions[][2] = {{"FBX", "fbx"}, {"COLLADA", "dae"}, {"3DS", "3ds"}, {"OFF", "off"}};
    const char *extension = NULL;
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++)
        if (strcmp(request.format, extensions[i][0]) == 0)
            extension = extensions[i][1];
    if (!extension)
        refuse("this program reads FBX, COLLADA, 3DS and OFF");
    prepare(&request);
    struct aiPropertyStore *properties = aiCreatePropertyStore();
    aiSetImportPropertyInteger(properties, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    forbid_opening_files();
    const struct aiScene *scene = aiImportFileFromMemoryWithProperties(request.bytes, (unsigned)request.size,
                                                                       aiProcess_Triangulate, extension, properties);
    if (scene && scene->mRootNode)
        return scene;
    const char *cause = aiGetErrorString();
    if (strstr(cause, "old format version") || strstr(cause, "too old"))
        refuse("versions before FBX 2011 are not read; export it again");
    refuse("the file is damaged or cut short (%.200s)", cause);
}

void convert(const import_request *request) {
    const struct aiScene *scene = read_scene(*request);
    const bool is_off = strcmp(request->format, "OFF") == 0;
    conversion c = {.scene = scene,
                    .is_fbx = strcmp(request->format, "FBX") == 0,
                    .is_from_blender = was_written_by(scene, "Blender"),
                    .has_srgb_materials = strcmp(request->format, "3DS") == 0 || was_written_by(scene, "SketchUp"),
                    .has_no_materials = is_off,
                    .nodes = calloc(count_nodes(scene->mRootNode), sizeof *c.nodes),
                    .materials = calloc(scene->mNumMaterials, sizeof *c.materials),
                    .primitives = calloc(scene->mNumMeshes, sizeof *c.primitives)};
    double fbx_columns[16];
    fbx_root(scene, fbx_columns);
    const double *root = c.is_fbx ? fbx_columns : is_off ? request->y_up_from_file : NULL;
    place(&c, scene->mRootNode, NONE, root, calloc(scene->mNumMeshes, sizeof(rigid_mesh)));
    qsort(c.nodes, c.node_count, sizeof *c.nodes, by_name_then_index);
    add_skins(&c);
    for (uint32_t i = 0; i < scene->mNumAnimations; i++)
        convert_animation(&c, scene->mAnimations[i]);
}
