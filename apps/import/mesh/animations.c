#include "scene.h"
#include <stdlib.h>

#define USUAL_TICKS_A_SECOND 25.0

typedef struct {
    const conversion *c;
    double ticks_a_second, start_ticks;
    FILE *samplers, *channels;
    uint32_t count;
} clip;

/* One channel's keys. */
typedef struct {
    uint32_t count;
    float *times_s, *values;
} track;

static track track_create(uint32_t count, uint32_t width) {
    return (track){count, calloc(count, sizeof(float)), calloc(count, width * sizeof(float))};
}

/* glTF's times may not run backwards. */
static void set_time(const clip *a, const track *t, uint32_t key, double ticks) {
    const float time_s = finite_or_zero((float)((ticks - a->start_ticks) / a->ticks_a_second));
    t->times_s[key] = fmaxf(time_s, key > 0 ? t->times_s[key - 1] : 0);
}

/* Frees the track. */
static void add_channel(clip *a, track t, uint32_t node, const char *path, uint32_t elements_a_key, uint32_t width) {
    if (t.count > 0) {
        for (size_t i = 0; i < (size_t)t.count * elements_a_key * width; i++)
            t.values[i] = finite_or_zero(t.values[i]);
        const char *separator = a->count > 0 ? "," : "";
        const uint32_t times = glb_add_accessor(t.times_s, t.count, GLB_FLOAT, 1);
        fprintf(a->samplers, "%s{\"input\":%u,\"output\":%u}", separator, times,
                glb_add_accessor(t.values, t.count * elements_a_key, GLB_FLOAT, width));
        fprintf(a->channels, "%s{\"sampler\":%u,\"target\":{\"node\":%u,\"path\":\"%s\"}}", separator, a->count++, node,
                path);
    }
    free(t.times_s);
    free(t.values);
}

static void add_vectors(clip *a, const struct aiVectorKey *keys, uint32_t count, uint32_t node, const char *path) {
    const track t = track_create(count, 3);
    for (uint32_t i = 0; i < count; i++) {
        set_time(a, &t, i, keys[i].mTime);
        memcpy(t.values + 3 * (size_t)i, &keys[i].mValue, sizeof(float[3]));
    }
    add_channel(a, t, node, path, 1, 3);
}

static void add_motion(clip *a, const struct aiNodeAnim *motion) {
    const placed_node *placed = find_node(a->c, motion->mNodeName.data);
    /* The root's transform holds the unit and the up axis. */
    if (!placed || placed->node == a->c->scene->mRootNode)
        return;
    add_vectors(a, motion->mPositionKeys, motion->mNumPositionKeys, placed->index, "translation");
    add_vectors(a, motion->mScalingKeys, motion->mNumScalingKeys, placed->index, "scale");
    const track t = track_create(motion->mNumRotationKeys, 4);
    for (uint32_t i = 0; i < t.count; i++) {
        const struct aiQuaternion q = motion->mRotationKeys[i].mValue;
        set_time(a, &t, i, motion->mRotationKeys[i].mTime);
        memcpy(t.values + 4 * (size_t)i, (float[]){q.x, q.y, q.z, q.w}, sizeof(float[4]));
    }
    add_channel(a, t, placed->index, "rotation", 1, 4);
}

/* A key lists only the targets that have a key of their own then, and the others are NaN so far. */
static void fill_gaps(const track *t, uint32_t target, uint32_t width, float rest) {
    float *weights = t->values + target;
    size_t known = NONE;
    for (size_t key = 0; key < t->count; key++) {
        const float weight = weights[key * width];
        if (isnan(weight))
            continue;
        for (size_t gap = known == NONE ? 0 : known + 1; gap < key; gap++) {
            const float span = known == NONE ? 0 : t->times_s[key] - t->times_s[known];
            const float share = span > 0 ? (t->times_s[key] - t->times_s[gap]) / span : 0;
            weights[gap * width] = span > 0 ? weight + share * (weights[known * width] - weight) : weight;
        }
        known = key;
    }
    for (size_t gap = known == NONE ? 0 : known + 1; gap < t->count; gap++)
        weights[gap * width] = known == NONE ? rest : weights[known * width];
}

static track weights_of(const clip *a, const struct aiMeshMorphAnim *morph, const struct aiMesh *mesh) {
    const uint32_t width = mesh->mNumAnimMeshes;
    const track t = track_create(morph->mNumKeys, width);
    for (uint32_t i = 0; i < t.count; i++) {
        const struct aiMeshMorphKey *key = &morph->mKeys[i];
        float *weights = t.values + (size_t)i * width;
        set_time(a, &t, i, key->mTime);
        for (uint32_t k = 0; k < width; k++)
            weights[k] = NAN;
        for (uint32_t k = 0; k < key->mNumValuesAndWeights; k++)
            if (key->mValues[k] < width)
                weights[key->mValues[k]] = (float)key->mWeights[k];
    }
    for (uint32_t k = 0; k < width; k++)
        fill_gaps(&t, k, width, rest_weight(a->c, mesh, k));
    return t;
}

/* For FBX the channel's name is the node's, then "*" and the number of a geometry. */
static void add_morph(clip *a, const struct aiMeshMorphAnim *morph) {
    struct aiString name = morph->mName;
    char *star = a->c->is_fbx ? strrchr(name.data, '*') : NULL;
    if (star)
        *star = '\0';
    const placed_node *placed = find_node(a->c, name.data);
    for (uint32_t slot = 0; placed && slot < placed->node->mNumMeshes; slot++) {
        const struct aiMesh *mesh = a->c->scene->mMeshes[placed->node->mMeshes[slot]];
        if (mesh->mNumAnimMeshes > 0)
            add_channel(a, weights_of(a, morph, mesh), deformed_node(a->c, placed, slot), "weights",
                        mesh->mNumAnimMeshes, 1);
    }
}

void convert_animation(const conversion *c, const struct aiAnimation *animation) {
    char *samplers, *channels;
    size_t samplers_size, channels_size;
    clip a = {.c = c,
              .ticks_a_second = animation->mTicksPerSecond > 0 ? animation->mTicksPerSecond : USUAL_TICKS_A_SECOND,
              .samplers = open_memstream(&samplers, &samplers_size),
              .channels = open_memstream(&channels, &channels_size)};
    /* In an FBX clip of morphs alone that states no range, assimp's times start far below zero. */
    for (uint32_t i = 0; animation->mDuration < 0 && i < animation->mNumMorphMeshChannels; i++)
        if (animation->mMorphMeshChannels[i]->mNumKeys > 0)
            a.start_ticks = fmin(a.start_ticks, animation->mMorphMeshChannels[i]->mKeys[0].mTime);
    for (uint32_t i = 0; i < animation->mNumChannels; i++)
        add_motion(&a, animation->mChannels[i]);
    for (uint32_t i = 0; i < animation->mNumMorphMeshChannels; i++)
        add_morph(&a, animation->mMorphMeshChannels[i]);
    fclose(a.samplers);
    fclose(a.channels);
    if (a.count > 0) {
        FILE *out = glb_add(GLB_ANIMATIONS, NULL);
        fputs("{\"name\":", out);
        glb_print_text(out, animation->mName.data);
        fprintf(out, ",\"samplers\":[%s],\"channels\":[%s]}", samplers, channels);
    }
    free(samplers);
    free(channels);
}
