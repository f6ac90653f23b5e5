#include "asset/gltf/targets.h"

enum { SHARED_KINDS = VTR_GLTF_OF_NODE };

typedef struct {
    const vtr_animation *animation; /* That owns the values. */
    float *values;
    bool rises; /* It has been checked as times. */
} unpacked;

typedef struct {
    vtr_gltf *gltf;
    vtr_animation *animation;
    unpacked *accessors; /* So that an animation's channels share their keys. */
    /* The nodes that use each mesh, light and camera, as linked lists of node + 1. */
    uint32_t *first_users[SHARED_KINDS], *next_users[SHARED_KINDS];
    bool has_warned;
} reader;

static unpacked *unpack(reader *r, const vtr_json *sampler, const char *path, size_t *count) {
    vtr_gltf *gltf = r->gltf;
    vtr_gltf_elements elements;
    uint32_t index;
    if (!vtr_gltf_index(gltf, sampler, path, "accessors", &index) ||
        !(index != VTR_NONE || vtr_gltf_fail(gltf, "its sampler is missing, or has no %s", path)) ||
        !vtr_gltf_accessor(gltf, sampler, path, &elements))
        return NULL;
    *count = (size_t)elements.count * elements.width;
    unpacked *kept = &r->accessors[index];
    if (kept->animation == r->animation)
        return kept;
    float **array = VTR_PUSH(&r->animation->arrays);
    if (!(array || vtr_fail_memory(gltf->status)) ||
        !(vtr_gltf_floats(gltf, &elements, array) || vtr_fail_in(gltf->status, "accessors[%u]", index)))
        return NULL;
    *kept = (unpacked){.animation = r->animation, .values = *array};
    return kept;
}

static bool read_keys(reader *r, const vtr_json *sampler, vtr_channel *channel) {
    const char *kind = vtr_json_text(sampler, "interpolation", "");
    channel->interpolation = strcmp(kind, "STEP") == 0          ? VTR_STEP
                             : strcmp(kind, "CUBICSPLINE") == 0 ? VTR_CUBIC
                                                                : VTR_LINEAR;
    if (channel->path == VTR_PATH_VISIBLE && channel->interpolation == VTR_LINEAR)
        channel->interpolation = VTR_STEP;
    size_t key_count, number_count;
    unpacked *times = unpack(r, sampler, "input", &key_count);
    const unpacked *values = times ? unpack(r, sampler, "output", &number_count) : NULL;
    if (!values || key_count + number_count == 0)
        return values != NULL;
    const size_t room = key_count ? number_count / key_count / (channel->interpolation == VTR_CUBIC ? 3 : 1) : 0;
    if (room == 0 || room < channel->width || number_count > UINT32_MAX)
        return vtr_gltf_fail(r->gltf, "%zu times do not match %zu numbers", key_count, number_count);
    for (size_t i = 1; !times->rises && i < key_count; i++)
        if (times->values[i] < times->values[i - 1])
            return vtr_gltf_fail(r->gltf, "the time of key %zu runs backwards", i);
    times->rises = true;
    channel->width = channel->width ? channel->width : (uint32_t)room;
    channel->key_count = (uint32_t)key_count;
    channel->times_s = times->values;
    channel->values = values->values;
    r->animation->duration_s = VTR_MAX(r->animation->duration_s, channel->times_s[key_count - 1]);
    return true;
}

static bool add_channel(reader *r, vtr_channel channel, uint32_t target) {
    channel.target = target;
    return target == VTR_NONE || channel.key_count == 0 ||
           (vtr_gltf_spend(r->gltf, 1, sizeof channel) &&
            (VTR_APPEND(&r->animation->channels, channel) || vtr_fail_memory(r->gltf->status)));
}

static bool read_channel(reader *r, const vtr_json *json, const vtr_json *samplers) {
    vtr_gltf *gltf = r->gltf;
    const vtr_json *target = vtr_json_at(json, "target");
    uint32_t node;
    uint64_t sampler;
    if (!vtr_gltf_index(gltf, target, "node", "nodes", &node) || !vtr_gltf_size(gltf, json, "sampler", &sampler))
        return false;
    vtr_channel channel = {0};
    const vtr_gltf_owner owner = vtr_gltf_find_target(gltf, target, node, &channel);
    if (owner == VTR_GLTF_OF_NOTHING) {
        const char *pointer = vtr_json_text(target, VTR_GLTF_POINTER, NULL);
        if (pointer && !r->has_warned)
            vtr_warn(&gltf->options->warnings,
                     "%s: the animation of %.200s is ignored, like any other that cannot be played",
                     gltf->options->path, pointer);
        r->has_warned |= pointer != NULL;
        return true;
    }
    if (!read_keys(r, vtr_json_item(samplers, (uint32_t)VTR_MIN(sampler, VTR_NONE)), &channel))
        return false;
    if (owner >= VTR_GLTF_OF_NODE)
        return add_channel(r, channel, owner == VTR_GLTF_OF_NODE ? gltf->model_nodes[channel.target] : channel.target);
    for (uint32_t user = r->first_users[owner][channel.target]; user; user = r->next_users[owner][user - 1])
        if (!add_channel(r, channel, user - 1))
            return false;
    return true;
}

static bool list_users(reader *r) {
    const vtr_model *model = r->gltf->model;
    const uint32_t counts[SHARED_KINDS] = {model->meshes.count, model->lights.count, model->cameras.count};
    for (size_t kind = 0; kind < SHARED_KINDS; kind++) {
        if (!(r->first_users[kind] = vtr_gltf_take(r->gltf, counts[kind], sizeof(uint32_t))) ||
            !(r->next_users[kind] = vtr_gltf_take(r->gltf, model->nodes.count, sizeof(uint32_t))))
            return false;
        for (uint32_t i = 0; i < model->nodes.count; i++) {
            const vtr_node *node = &model->nodes.items[i];
            const uint32_t used = (uint32_t[SHARED_KINDS]){node->mesh, node->light, node->camera}[kind];
            if (used != VTR_NONE) {
                r->next_users[kind][i] = r->first_users[kind][used];
                r->first_users[kind][used] = i + 1;
            }
        }
    }
    return true;
}

bool vtr_gltf_read_animations(vtr_gltf *gltf) {
    const uint32_t count = vtr_gltf_count(gltf, "animations");
    if (count == 0)
        return true;
    reader r = {.gltf = gltf, .accessors = vtr_gltf_take(gltf, vtr_gltf_count(gltf, "accessors"), sizeof(unpacked))};
    if (!r.accessors || !list_users(&r) ||
        !(VTR_RESIZE(&gltf->model->animations, count) || vtr_fail_memory(gltf->status)))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        const vtr_json *json = vtr_gltf_item(gltf, "animations", i), *channels = vtr_json_at(json, "channels");
        r.animation = &gltf->model->animations.items[i];
        for (uint32_t k = 0; k < vtr_json_length(channels); k++)
            if (!read_channel(&r, vtr_json_item(channels, k), vtr_json_at(json, "samplers")))
                return vtr_fail_in(gltf->status, "animations[%u]: channels[%u]", i, k);
        if (!vtr_gltf_name(gltf, json, &r.animation->name))
            return false;
    }
    return true;
}
