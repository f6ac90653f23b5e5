#include "asset/gltf/reader.h"

static bool read_keys(vtr_gltf *gltf, const vtr_json *sampler, vtr_channel *channel) {
    const char *kind = vtr_json_text(sampler, "interpolation", "");
    channel->interpolation = strcmp(kind, "STEP") == 0          ? VTR_STEP
                             : strcmp(kind, "CUBICSPLINE") == 0 ? VTR_CUBIC
                                                                : VTR_LINEAR;
    vtr_gltf_elements input, output;
    if (!vtr_gltf_accessor(gltf, sampler, "input", &input) || !vtr_gltf_accessor(gltf, sampler, "output", &output))
        return false;
    if (!input.data || !output.data)
        return vtr_gltf_fail(gltf, "its sampler is missing, or lacks an input or an output");
    if (!vtr_gltf_floats(gltf, &input, &channel->times_s) || !vtr_gltf_floats(gltf, &output, &channel->values))
        return false;
    channel->key_count = input.count;
    const uint32_t value_count = output.count * output.width / channel->width;
    if (channel->key_count == 0 || value_count / (channel->interpolation == VTR_CUBIC ? 3 : 1) < channel->key_count)
        return vtr_gltf_fail(gltf, "%u times do not match %u values", channel->key_count, value_count);
    for (uint32_t i = 0; i < channel->key_count; i++)
        if (!isfinite(channel->times_s[i]) || (i > 0 && channel->times_s[i] < channel->times_s[i - 1]))
            return vtr_gltf_fail(gltf, "the time of key %u is not finite, or runs backwards", i);
    for (size_t i = 0; i < (size_t)value_count * channel->width; i++)
        if (!isfinite(channel->values[i]))
            return vtr_gltf_fail(gltf, "a value is not finite");
    return true;
}

static bool read_channel(vtr_gltf *gltf, const vtr_json *json, const vtr_json *samplers, vtr_animation *animation) {
    static const char *const paths[] = {
        [VTR_PATH_TRANSLATION] = "translation", [VTR_PATH_ROTATION] = "rotation", [VTR_PATH_SCALE] = "scale"};
    uint32_t node, path = 0;
    uint64_t sampler;
    if (!vtr_gltf_index(gltf, json, "target/node", "nodes", &node) || !vtr_gltf_size(gltf, json, "sampler", &sampler))
        return false;
    while (path < VTR_COUNT(paths) && strcmp(paths[path], vtr_json_text(json, "target/path", "")) != 0)
        path++;
    if (node == VTR_NONE || gltf->model_nodes[node] == VTR_NONE || path == VTR_COUNT(paths))
        return true;
    vtr_channel *channel = VTR_PUSH(&animation->channels);
    if (!channel)
        return vtr_fail_memory(gltf->status);
    *channel =
        (vtr_channel){.path = path, .target = gltf->model_nodes[node], .width = path == VTR_PATH_ROTATION ? 4 : 3};
    if (!read_keys(gltf, vtr_json_item(samplers, (uint32_t)VTR_MIN(sampler, VTR_NONE)), channel))
        return false;
    animation->duration_s = VTR_MAX(animation->duration_s, channel->times_s[channel->key_count - 1]);
    return true;
}

static bool read_animation(vtr_gltf *gltf, const vtr_json *json) {
    vtr_animation *animation = VTR_PUSH(&gltf->model->animations);
    if (!animation)
        return vtr_fail_memory(gltf->status);
    const vtr_json *channels = vtr_json_at(json, "channels");
    for (uint32_t i = 0; i < vtr_json_length(channels); i++)
        if (!read_channel(gltf, vtr_json_item(channels, i), vtr_json_at(json, "samplers"), animation))
            return vtr_fail_in(gltf->status, "channels[%u]", i);
    return vtr_gltf_name(gltf, json, &animation->name);
}

bool vtr_gltf_read_animations(vtr_gltf *gltf) {
    return vtr_gltf_each(gltf, "animations", read_animation);
}
