/* Vertices, skins and morph targets. assimp gives most corners a vertex of their own, so equal ones are welded here:
 * its own step for that takes longer than reading, and ignores skins and morph targets. */
#include "scene.h"
#include <stdlib.h>

enum { MOST_INFLUENCES = 8, MOST_OWN_STREAMS = 9, LONGEST_SEARCH = 32 };

typedef struct {
    const char *semantic;
    uint32_t target; /* NONE: it is the mesh's own. */
    glb_type type;
    uint32_t width;
    void *data;
} stream;

typedef struct {
    const struct aiMesh *mesh;
    stream *streams; /* Positions first, and morph targets last. */
    uint32_t stream_count;
    bool has_colors;
} vertex_table;

static size_t element_size(const stream *s) {
    return s->width * (s->type == GLB_UINT16 ? sizeof(uint16_t) : sizeof(float));
}

static void *add_stream(vertex_table *t, const char *semantic, uint32_t target, glb_type type, uint32_t width) {
    stream *s = &t->streams[t->stream_count++];
    *s = (stream){semantic, target, type, width, NULL};
    s->data = calloc(t->mesh->mNumVertices, element_size(s));
    return s->data;
}

/* `base` may be NULL; otherwise the stream holds the differences from it. */
static void add_vectors(vertex_table *t, const char *semantic, uint32_t target, const struct aiVector3D *vectors,
                        const struct aiVector3D *base) {
    float *out = add_stream(t, semantic, target, GLB_FLOAT, 3);
    for (uint32_t i = 0; i < t->mesh->mNumVertices; i++) {
        const struct aiVector3D from = base ? base[i] : (struct aiVector3D){0};
        const struct aiVector3D to = vectors ? vectors[i] : from;
        *out++ = finite_or_zero(to.x - from.x);
        *out++ = finite_or_zero(to.y - from.y);
        *out++ = finite_or_zero(to.z - from.z);
    }
}

static void add_uvs(vertex_table *t, const char *semantic, const struct aiVector3D *uvs) {
    float *out = uvs ? add_stream(t, semantic, NONE, GLB_FLOAT, 2) : NULL;
    for (uint32_t i = 0; out && i < t->mesh->mNumVertices; i++) {
        *out++ = finite_or_zero(uvs[i].x);
        *out++ = finite_or_zero(1 - uvs[i].y);
    }
}

/* They are sRGB, up to 1 or to 255. A layer that is all black was never painted. */
static void add_colors(vertex_table *t) {
    const struct aiColor4D *colors = t->mesh->mColors[0];
    float brightest = 0;
    for (uint32_t i = 0; colors && i < t->mesh->mNumVertices; i++)
        brightest = fmaxf(brightest, fmaxf(colors[i].r, fmaxf(colors[i].g, colors[i].b)));
    t->has_colors = brightest > 0;
    float *out = t->has_colors ? add_stream(t, "COLOR_0", NONE, GLB_FLOAT, 3) : NULL;
    const float full = brightest >= 2 ? 255 : 1;
    for (uint32_t i = 0; out && i < t->mesh->mNumVertices; i++) {
        const float rgb[] = {colors[i].r, colors[i].g, colors[i].b};
        for (int k = 0; k < 3; k++)
            *out++ = linear_from_srgb(fminf(fmaxf(rgb[k] / full, 0), 1));
    }
}

typedef struct {
    uint16_t joints[MOST_INFLUENCES];
    float weights[MOST_INFLUENCES]; /* Heaviest first. */
} influences;

static void add_influence(influences *vertex, uint16_t joint, float weight) {
    int at = MOST_INFLUENCES;
    for (; at > 0 && vertex->weights[at - 1] < weight; at--) {
        if (at < MOST_INFLUENCES) {
            vertex->joints[at] = vertex->joints[at - 1];
            vertex->weights[at] = vertex->weights[at - 1];
        }
    }
    if (at < MOST_INFLUENCES) {
        vertex->joints[at] = joint;
        vertex->weights[at] = weight;
    }
}

static void add_influences(vertex_table *t) {
    const struct aiMesh *mesh = t->mesh;
    if (mesh->mNumBones > UINT16_MAX)
        refuse("a mesh has more bones than the limit of %d", UINT16_MAX);
    influences *all = calloc(mesh->mNumVertices, sizeof *all);
    for (uint32_t bone = 0; bone < mesh->mNumBones; bone++) {
        for (uint32_t i = 0; i < mesh->mBones[bone]->mNumWeights; i++) {
            const struct aiVertexWeight *w = &mesh->mBones[bone]->mWeights[i];
            if (w->mVertexId < mesh->mNumVertices)
                add_influence(&all[w->mVertexId], (uint16_t)bone, finite_or_zero(w->mWeight));
        }
    }
    bool needs_second_set = false;
    for (influences *vertex = all; vertex < all + mesh->mNumVertices; vertex++) {
        if (vertex->weights[0] == 0)
            add_influence(vertex, (uint16_t)mesh->mNumBones, 1);
        float sum = 0;
        for (int k = 0; k < MOST_INFLUENCES; k++)
            sum += vertex->weights[k];
        for (int k = 0; k < MOST_INFLUENCES; k++)
            vertex->weights[k] /= sum;
        needs_second_set |= vertex->weights[4] > 0;
    }
    for (size_t set = 0; set <= needs_second_set; set++) {
        uint16_t *joints = add_stream(t, set ? "JOINTS_1" : "JOINTS_0", NONE, GLB_UINT16, 4);
        float *weights = add_stream(t, set ? "WEIGHTS_1" : "WEIGHTS_0", NONE, GLB_FLOAT, 4);
        for (size_t i = 0; i < mesh->mNumVertices; i++) {
            memcpy(joints + 4 * i, all[i].joints + 4 * set, 4 * sizeof *joints);
            memcpy(weights + 4 * i, all[i].weights + 4 * set, 4 * sizeof *weights);
        }
    }
    free(all);
}

static vertex_table gather_vertices(const conversion *c, const struct aiMesh *mesh) {
    vertex_table t = {.mesh = mesh,
                      .streams = calloc(MOST_OWN_STREAMS + 2 * (size_t)mesh->mNumAnimMeshes, sizeof *t.streams)};
    add_vectors(&t, "POSITION", NONE, mesh->mVertices, NULL);
    if (mesh->mNormals)
        add_vectors(&t, "NORMAL", NONE, mesh->mNormals, NULL);
    add_uvs(&t, "TEXCOORD_0", mesh->mTextureCoords[0]);
    add_uvs(&t, "TEXCOORD_1", mesh->mTextureCoords[1]);
    /* Under a texture, colours are more often a game's masks than a tint. */
    if (!has_color_map(c->scene->mMaterials[mesh->mMaterialIndex]))
        add_colors(&t);
    if (mesh->mNumBones > 0)
        add_influences(&t);
    for (uint32_t i = 0; i < mesh->mNumAnimMeshes; i++) {
        const struct aiAnimMesh *target = mesh->mAnimMeshes[i];
        const bool fits = target->mNumVertices == mesh->mNumVertices;
        add_vectors(&t, "POSITION", i, fits ? target->mVertices : NULL, mesh->mVertices);
        if (mesh->mNormals)
            add_vectors(&t, "NORMAL", i, fits ? target->mNormals : NULL, mesh->mNormals);
    }
    return t;
}

static uint64_t hash_vertex(const vertex_table *t, size_t vertex) {
    uint64_t hash = 0;
    for (const stream *s = t->streams; s < t->streams + t->stream_count && s->target == NONE; s++) {
        for (size_t at = 0; at < element_size(s); at += sizeof(uint32_t)) {
            uint32_t word;
            memcpy(&word, (const char *)s->data + vertex * element_size(s) + at, sizeof word);
            hash = (hash ^ hash >> 32 ^ word) * 0x9e3779b97f4a7c15u;
        }
    }
    return hash >> 32;
}

static bool are_equal(const vertex_table *t, size_t a, size_t b) {
    for (const stream *s = t->streams; s < t->streams + t->stream_count; s++) {
        const size_t size = element_size(s);
        if (memcmp((const char *)s->data + a * size, (const char *)s->data + b * size, size) != 0)
            return false;
    }
    return true;
}

/* Moves the distinct vertices to the front, and returns how many there are. Giving a search up costs only a duplicate.
 */
static uint32_t weld(const vertex_table *t, uint32_t *new_numbers) {
    size_t mask = 15;
    while (mask < 2 * (size_t)t->mesh->mNumVertices)
        mask = 2 * mask + 1;
    uint32_t *slots = calloc(mask + 1, sizeof *slots), count = 0; /* Each a vertex plus 1. */
    for (uint32_t i = 0; i < t->mesh->mNumVertices; i++) {
        size_t at = hash_vertex(t, i) & mask;
        for (int step = 0; step < LONGEST_SEARCH && slots[at] && !are_equal(t, slots[at] - 1, i); step++)
            at = (at + 1) & mask;
        if (!slots[at] || !are_equal(t, slots[at] - 1, i)) {
            for (const stream *s = t->streams; s < t->streams + t->stream_count; s++)
                memmove((char *)s->data + count * element_size(s), (char *)s->data + i * element_size(s),
                        element_size(s));
            slots[at] = ++count;
        }
        new_numbers[i] = slots[at] - 1;
    }
    free(slots);
    return count;
}

/* The "attributes" and "targets" of a primitive. Frees the table. */
static char *write_vertices(vertex_table *t, uint32_t count) {
    char *json;
    size_t size;
    FILE *out = open_memstream(&json, &size);
    fputs("\"attributes\":{", out);
    for (const stream *s = t->streams; s < t->streams + t->stream_count; s++) {
        if (s > t->streams)
            fputs(s->target == s[-1].target ? "," : s->target == 0 ? "},\"targets\":[{" : "},{", out);
        fprintf(out, "\"%s\":%u", s->semantic, glb_add_accessor(s->data, count, s->type, s->width));
        free(s->data);
    }
    fputs(t->mesh->mNumAnimMeshes > 0 ? "}]" : "}", out);
    fclose(out);
    free(t->streams);
    return json;
}

/* Of the faces with that many corners; NONE if there are none. */
static uint32_t write_indices(const struct aiMesh *mesh, const uint32_t *new_numbers, uint32_t corners) {
    uint32_t *indices = calloc(mesh->mNumFaces, corners * sizeof *indices), count = 0;
    for (const struct aiFace *face = mesh->mFaces; face < mesh->mFaces + mesh->mNumFaces; face++) {
        for (uint32_t k = 0; face->mNumIndices == corners && k < corners; k++) {
            if (face->mIndices[k] >= mesh->mNumVertices)
                refuse("a face refers to vertex %u, but there are only %u", face->mIndices[k], mesh->mNumVertices);
            indices[count++] = new_numbers[face->mIndices[k]];
        }
    }
    const uint32_t accessor = count > 0 ? glb_add_accessor(indices, count, GLB_UINT32, 1) : NONE;
    free(indices);
    return accessor;
}

const char *convert_mesh(conversion *c, uint32_t index) {
    const struct aiMesh *mesh = c->scene->mMeshes[index];
    if (c->primitives[index])
        return c->primitives[index];
    if (mesh->mNumVertices == 0 || !mesh->mVertices || mesh->mMaterialIndex >= c->scene->mNumMaterials)
        return c->primitives[index] = strdup("");
    vertex_table table = gather_vertices(c, mesh);
    uint32_t *new_numbers = calloc(mesh->mNumVertices, sizeof *new_numbers);
    const uint32_t material = convert_material(c, mesh->mMaterialIndex, table.has_colors);
    char *vertices = write_vertices(&table, weld(&table, new_numbers));
    size_t size;
    FILE *out = open_memstream(&c->primitives[index], &size);
    static const glb_mode modes[] = {[1] = GLB_POINTS, [2] = GLB_LINES, [3] = GLB_TRIANGLES};
    for (uint32_t corners = 3; corners > 0; corners--) {
        const uint32_t indices = write_indices(mesh, new_numbers, corners);
        if (indices != NONE)
            fprintf(out, "%s{%s,\"indices\":%u,\"mode\":%d,\"material\":%u}", ftell(out) > 0 ? "," : "", vertices,
                    indices, modes[corners], material);
    }
    fclose(out);
    free(vertices);
    free(new_numbers);
    return c->primitives[index];
}

uint32_t convert_skin(const conversion *c, const struct aiMesh *mesh, uint32_t own_node) {
    float(*matrices)[16] = calloc(mesh->mNumBones + 1, sizeof *matrices);
    uint32_t skin;
    FILE *out = glb_add(GLB_SKINS, &skin);
    fputs("{\"joints\":[", out);
    for (uint32_t i = 0; i <= mesh->mNumBones; i++) {
        const placed_node *joint = i < mesh->mNumBones ? find_node(c, mesh->mBones[i]->mName.data) : NULL;
        fprintf(out, "%s%u", i > 0 ? "," : "", joint ? joint->index : own_node);
        for (int k = 0; k < 16; k++)
            matrices[i][k] = joint ? finite_or_zero(matrix_element(&mesh->mBones[i]->mOffsetMatrix, k)) : k % 5 == 0;
    }
    fprintf(out, "],\"inverseBindMatrices\":%u}", glb_add_accessor(matrices, mesh->mNumBones + 1, GLB_FLOAT, 16));
    free(matrices);
    return skin;
}
