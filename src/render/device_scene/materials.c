/* Materials as uniforms, textures and the switches that specialise their shaders. */
#include "render/device_scene/device_scene.h"

_Static_assert(SLOT_COUNT == VTR_SLOT_COUNT && SLOT_EMISSIVE == VTR_SLOT_EMISSIVE,
               "shaders number slots as the asset does");

enum {
    MATERIAL_STRIDE =
        (sizeof(struct gpu_material) + VTR_BUFFER_ALIGNMENT - 1) / VTR_BUFFER_ALIGNMENT * VTR_BUFFER_ALIGNMENT
};

static struct gpu_material uniforms_of(const vtr_material *m) {
    struct gpu_material out = {.base_color =
                                   vtr_vec4(m->base_color[0], m->base_color[1], m->base_color[2], m->base_color[3]),
                               .emissive = glms_vec3_scale(vtr_vec3_at(m->emissive, 0), m->emissive_strength),
                               .alpha_cutoff = m->alpha_mode == VTR_ALPHA_MASK ? m->alpha_cutoff : 0.5f,
                               .metallic = m->metallic,
                               .roughness = m->roughness,
                               .normal_scale = m->normal_scale,
                               .weathering = m->weathering,
                               .displacement_m = m->displacement_m,
                               .sway = m->sway,
                               .occlusion_strength = m->occlusion_strength};
    for (size_t slot = 0; slot < VTR_SLOT_COUNT; slot++) {
        const vtr_texture_use *use = &m->textures[slot];
        const float cosine = cosf(use->rotation_rad), sine = sinf(use->rotation_rad);
        out.uv_rows[2 * slot] = vtr_vec4(cosine * use->scale[0], sine * use->scale[1], use->offset[0], 0);
        out.uv_rows[2 * slot + 1] = vtr_vec4(-sine * use->scale[0], cosine * use->scale[1], use->offset[1], 0);
    }
    return out;
}

static bool same_use(const vtr_texture_use *a, const vtr_texture_use *b) {
    return a->image == b->image && a->uv_set == b->uv_set &&
           memcmp(&a->sampling, &b->sampling, sizeof a->sampling) == 0 && a->offset[0] == b->offset[0] &&
           a->offset[1] == b->offset[1] && a->scale[0] == b->scale[0] && a->scale[1] == b->scale[1] &&
           a->rotation_rad == b->rotation_rad;
}

static vtr_device_material describe(vtr_device_scene *copy, const vitrine_scene *scene, const vtr_material *m) {
    const bool blended = m->alpha_mode == VTR_ALPHA_BLEND;
    vtr_device_material out = {
        .instance_flags = (blended ? CLASS_BLENDED : CLASS_DEFERRED) | (m->double_sided != 0 ? INSTANCE_TWO_SIDED : 0),
        .features = (blended ? MATERIAL_BLENDED : 0) | (m->alpha_mode == VTR_ALPHA_MASK ? MATERIAL_MASKED : 0) |
                    (m->unlit != 0 ? MATERIAL_UNLIT : 0)};
    for (uint32_t slot = 0; slot < VTR_SLOT_COUNT; slot++) {
        const vtr_texture_use *use = &m->textures[slot];
        if (!(out.images[slot] = vtr_device_texture_image(copy, scene, use->image, vtr_texture_slots[slot].is_srgb)))
            continue;
        out.samplings[slot] = use->sampling;
        out.textures |= 1u << slot;
        out.uv_sets |= (uint32_t)(use->uv_set != 0) << slot;
    }
    if (out.images[VTR_SLOT_OCCLUSION] &&
        same_use(&m->textures[VTR_SLOT_OCCLUSION], &m->textures[VTR_SLOT_METALLIC_ROUGHNESS]))
        out.features |= MATERIAL_PACKED_OCCLUSION;
    return out;
}

void vtr_sync_materials(vtr_device_scene *copy, const vitrine_scene *scene) {
    if (!scene) {
        vtr_gpu_buffer_release(copy->gpu, copy->material_buffer);
        VTR_FREE(&copy->materials);
        return;
    }
    if (!VTR_RESIZE(&copy->materials, VTR_POOL_END(&scene->materials) + 1))
        (void)vtr_device_scene_fail_memory(copy);
    const bool moved = vtr_device_scene_fit(copy, &copy->material_buffer, "materials",
                                            (uint64_t)copy->materials.count * MATERIAL_STRIDE);
    const vtr_scene_material fallback = {.data = vtr_material_default(), .revision = 1};
    for (uint32_t i = 0; i < copy->materials.count; i++) {
        const vtr_scene_material *source = i == 0 ? &fallback : &scene->materials.items[i - 1];
        vtr_device_material *material = &copy->materials.items[i];
        if (source->revision == 0 || (material->revision == source->revision && !moved))
            continue;
        const uint32_t old_flags = material->instance_flags;
        *material = describe(copy, scene, &source->data);
        material->revision = source->revision;
        copy->needs_batching |= material->instance_flags != old_flags;
        const struct gpu_material uniforms = uniforms_of(&source->data);
        vtr_gpu_upload(copy->gpu, copy->material_buffer, (uint64_t)i * MATERIAL_STRIDE, &uniforms, sizeof uniforms);
    }
}

static VkSampler sampler_for(vtr_gpu *gpu, vtr_sampling sampling, float anisotropy) {
    static const VkSamplerAddressMode wraps[] = {[VTR_WRAP_REPEAT] = VK_SAMPLER_ADDRESS_MODE_REPEAT,
                                                 [VTR_WRAP_CLAMP] = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                                 [VTR_WRAP_MIRROR] = VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT};
    const bool smooth = !sampling.magnify_nearest && !sampling.minify_nearest && sampling.mips == VTR_MIPS_LINEAR;
    return vtr_gpu_sampler(
        gpu, (vtr_sampler_desc){.magnify = sampling.magnify_nearest ? VK_FILTER_NEAREST : VK_FILTER_LINEAR,
                                .minify = sampling.minify_nearest ? VK_FILTER_NEAREST : VK_FILTER_LINEAR,
                                .between_mips = sampling.mips == VTR_MIPS_LINEAR ? VK_SAMPLER_MIPMAP_MODE_LINEAR
                                                                                 : VK_SAMPLER_MIPMAP_MODE_NEAREST,
                                .wrap_u = wraps[sampling.wrap_u],
                                .wrap_v = wraps[sampling.wrap_v],
                                .first_mip_only = sampling.mips == VTR_MIPS_NONE,
                                .anisotropy = smooth ? anisotropy : 1});
}

void vtr_device_material_bind(const vtr_device_scene *copy, vtr_cmd *cmd, uint32_t material, float anisotropy) {
    const vtr_device_material *m = &copy->materials.items[material];
    vtr_cmd_bind_buffer(
        cmd, BINDING_MATERIAL,
        (vtr_gpu_span){copy->material_buffer, (uint64_t)material * MATERIAL_STRIDE, sizeof(struct gpu_material)});
    for (uint32_t slot = 0; slot < VTR_SLOT_COUNT; slot++) {
        vtr_gpu_image *image = m->images[slot];
        vtr_cmd_bind_image(cmd, BINDING_TEXTURES + slot, image, 0, image ? image->desc.mips : 0,
                           image ? sampler_for(copy->gpu, m->samplings[slot], anisotropy) : NULL);
    }
}
