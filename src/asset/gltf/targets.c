/* What an animation's channel changes: a part of a node, or whatever a pointer (KHR_animation_pointer) names. */
#include "asset/gltf/targets.h"

typedef struct {
    const char *pointer;
    vtr_channel_path path;
    uint32_t offset, width;
    float minimum, maximum;
} field;

#define LIGHT(member) VTR_PATH_LIGHT, offsetof(vtr_light, member)
#define LENS(member) VTR_PATH_LENS, offsetof(vtr_lens, member)

static const field node_fields[] = {{"translation", VTR_PATH_TRANSLATION, 0, 3, 0, 0},
                                    {"rotation", VTR_PATH_ROTATION, 0, 4, 0, 0},
                                    {"scale", VTR_PATH_SCALE, 0, 3, 0, 0},
                                    {"weights", VTR_PATH_WEIGHTS, 0, 0, 0, 0},
                                    {"extensions/KHR_node_visibility/visible", VTR_PATH_VISIBLE, 0, 1, 0, 0},
                                    {0}};
static const field light_fields[] = {{"color", LIGHT(color), 3, 0, FLT_MAX},
                                     {"intensity", LIGHT(intensity), 1, 0, FLT_MAX},
                                     {"range", LIGHT(range_m), 1, 0, FLT_MAX},
                                     {"spot/innerConeAngle", LIGHT(inner_cone_rad), 1, 0, VTR_PI / 2},
                                     {"spot/outerConeAngle", LIGHT(outer_cone_rad), 1, 0, VTR_PI / 2},
                                     {0}};
static const field lens_fields[] = {{"perspective/yfov", LENS(vertical_fov_rad), 1, 1e-4f, 3.1f},
                                    {"perspective/znear", LENS(near_m), 1, 0, FLT_MAX},
                                    {"perspective/zfar", LENS(far_m), 1, 0, FLT_MAX},
                                    {"orthographic/ymag", LENS(orthographic_height_m), 1, 1e-12f, FLT_MAX},
                                    {"orthographic/znear", LENS(near_m), 1, 0, FLT_MAX},
                                    {"orthographic/zfar", LENS(far_m), 1, 0, FLT_MAX},
                                    {0}};
static const field transform_fields[] = {
    {"offset", VTR_PATH_MATERIAL, offsetof(vtr_texture_use, offset), 2, -FLT_MAX, FLT_MAX},
    {"scale", VTR_PATH_MATERIAL, offsetof(vtr_texture_use, scale), 2, -FLT_MAX, FLT_MAX},
    {"rotation", VTR_PATH_MATERIAL, offsetof(vtr_texture_use, rotation_rad), 1, -FLT_MAX, FLT_MAX},
    {0}};

static bool use_field(field f, vtr_channel *channel) {
    channel->path = f.path;
    channel->offset = f.offset;
    channel->width = f.width;
    channel->minimum = f.minimum;
    channel->maximum = f.maximum;
    channel->factor = f.path == VTR_PATH_LENS && f.offset == offsetof(vtr_lens, orthographic_height_m) ? 2 : 1;
    return true;
}

static bool find_field(const field *fields, const char *pointer, vtr_channel *channel) {
    while (pointer && fields->pointer && strcmp(fields->pointer, pointer) != 0)
        fields++;
    return pointer && fields->pointer && use_field(*fields, channel);
}

/* What follows `prefix`, or NULL. */
static const char *after(const char *text, const char *prefix) {
    return text && prefix && strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

/* What follows the number at `text`; NULL unless there is one below `count`. */
static const char *after_index(const char *text, uint32_t count, uint32_t *index) {
    const size_t digits = text ? strspn(text, "0123456789") : 0;
    if (digits == 0 || digits > 9)
        return NULL;
    *index = (uint32_t)strtoul(text, NULL, 10);
    return *index < count ? text + digits : NULL;
}

static const char *within(const vtr_gltf *gltf, const char *pointer, const char *list, uint32_t *index) {
    return after(after_index(after(after(after(pointer, "/"), list), "/"), vtr_gltf_count(gltf, list), index), "/");
}

static bool find_in_node(const char *pointer, vtr_channel *channel) {
    uint32_t weight;
    const char *end = after_index(after(pointer, "weights/"), VTR_NONE, &weight);
    return end && !*end ? use_field((field){.path = VTR_PATH_WEIGHTS, .offset = weight, .width = 1}, channel)
                        : find_field(node_fields, pointer, channel);
}

static bool find_in_material(const char *pointer, vtr_channel *channel) {
    for (uint32_t i = 0; i < vtr_material_property_count; i++) {
        const vtr_material_property *p = &vtr_material_properties[i];
        if (p->gltf_pointer && strcmp(p->gltf_pointer, pointer) == 0)
            return use_field((field){NULL, VTR_PATH_MATERIAL, p->offset, p->count, p->minimum, p->maximum}, channel);
    }
    for (size_t slot = 0; slot < VTR_SLOT_COUNT; slot++) {
        const char *rest =
            after(after(pointer, vtr_texture_slots[slot].gltf_pointer), "/extensions/KHR_texture_transform/");
        if (find_field(transform_fields, rest, channel)) {
            channel->offset += (uint32_t)(offsetof(vtr_material, textures) + slot * sizeof(vtr_texture_use));
            return true;
        }
    }
    return false;
}

vtr_gltf_owner vtr_gltf_find_target(const vtr_gltf *gltf, const vtr_json *target, uint32_t node, vtr_channel *channel) {
    const char *path = vtr_json_text(target, "path", ""), *rest;
    uint32_t *index = &channel->target;
    *index = node;
    if (strcmp(path, "pointer") != 0)
        return node != VTR_NONE && find_in_node(path, channel) ? VTR_GLTF_OF_NODE : VTR_GLTF_OF_NOTHING;
    const char *pointer = vtr_json_text(target, VTR_GLTF_POINTER, "");
    if (find_in_node(within(gltf, pointer, "nodes", index), channel))
        return VTR_GLTF_OF_NODE;
    if (find_in_node(within(gltf, pointer, "meshes", index), channel) && channel->path == VTR_PATH_WEIGHTS)
        return VTR_GLTF_OF_MESH;
    if (find_field(lens_fields, within(gltf, pointer, "cameras", index), channel))
        return VTR_GLTF_OF_CAMERA;
    if (find_field(light_fields, within(gltf, pointer, VTR_GLTF_LIGHTS, index), channel))
        return VTR_GLTF_OF_LIGHT;
    rest = within(gltf, pointer, "materials", index);
    return rest && find_in_material(rest, channel) ? VTR_GLTF_OF_MATERIAL : VTR_GLTF_OF_NOTHING;
}
