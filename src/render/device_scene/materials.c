/* Materials as uniforms, textures and the switches that specialise their shaders. */
#include "render/bindings.h"
#include "render/device_scene/device_scene.h"

_Static_assert(SLOT_COUNT == VTR_SLOT_COUNT && SLOT_ANISOTROPY == VTR_SLOT_ANISOTROPY,
               "shaders number slots as the asset does");
_Static_assert(SLOT_COUNT <= 2 * SLOTS_PER_WORD && MATERIAL_SAMPLER_COUNT <= SAMPLER_INDEX_MASK + 1,
               "two constants hold every slot's sampler");

#define SMOOTHEST_FROSTED 0.05f /* Below this roughness, glass blurs by less than a pixel or so. */

enum {
    MATERIAL_STRIDE =
        (sizeof(struct gpu_material) + VTR_BUFFER_ALIGNMENT - 1) / VTR_BUFFER_ALIGNMENT * VTR_BUFFER_ALIGNMENT
};

static void describe_layers(const vtr_material *m, struct gpu_material *out) {
    const bool glossy = m->specular_glossiness != 0;
    out->ior = vtr_material_ior(m);
    out->dielectric_f0 = glms_vec3_scale(vtr_vec3_at(m->specular_color, 0), glm_pow2((out->ior - 1) / (out->ior + 1)));
    out->specular = m->specular;
    out->glossiness = m->glossiness;
    out->metallic = glossy ? 0 : m->metallic;
    out->absorption_per_m = vtr_material_absorption_per_m(m);
    out->thickness = fminf(m->thickness, 1e12f);
    out->transmission = m->transmission;
    out->ior_spread = vtr_material_ior_spread(m);
    out->diffuse_transmission = m->diffuse_transmission;
    out->diffuse_transmission_color = vtr_vec3_at(m->diffuse_transmission_color, 0);
    out->sheen_color = vtr_vec3_at(m->sheen_color, 0);
    out->sheen_roughness = m->sheen_roughness;
    out->clearcoat = m->clearcoat;
    out->clearcoat_roughness = m->clearcoat_roughness;
    out->clearcoat_normal_scale = m->clearcoat_normal_scale;
    out->anisotropy = m->anisotropy;
    out->anisotropy_turn = (vec2s){{cosf(m->anisotropy_rotation_rad), sinf(m->anisotropy_rotation_rad)}};
    out->iridescence = m->iridescence;
    out->iridescence_ior = m->iridescence_ior;
    out->iridescence_range_nm = (vec2s){{m->iridescence_thinnest_nm, m->iridescence_thickest_nm}};
}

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
    describe_layers(m, &out);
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

static bool has_texture(const vtr_material *m, vtr_texture_slot slot) {
    return m->textures[slot].image != VTR_NONE;
}

static bool is_white(const float *color) {
    return color[0] == 1 && color[1] == 1 && color[2] == 1;
}

static uint32_t layer_features(const vtr_material *m) {
    const bool specular = m->ior != 1.5f || m->specular != 1 || !is_white(m->specular_color) ||
                          has_texture(m, VTR_SLOT_SPECULAR) || has_texture(m, VTR_SLOT_SPECULAR_COLOR);
    return (specular ? MATERIAL_SPECULAR : 0) |
           (m->specular_glossiness != 0 ? MATERIAL_SPECULAR | MATERIAL_GLOSSINESS : 0) |
           (m->clearcoat > 0 ? MATERIAL_CLEARCOAT : 0) |
           (glms_vec3_max(vtr_vec3_at(m->sheen_color, 0)) > 0 ? MATERIAL_SHEEN : 0) |
           (m->iridescence > 0 ? MATERIAL_IRIDESCENCE : 0) | (m->anisotropy > 0 ? MATERIAL_ANISOTROPY : 0) |
           (m->diffuse_transmission > 0 ? MATERIAL_DIFFUSE_TRANSMISSION : 0) |
           (m->diffuse_transmission > 0 && m->thickness > 0 ? MATERIAL_VOLUME : 0);
}

static uint32_t glass_features(const vtr_material *m) {
    const bool varies = has_texture(m, VTR_SLOT_TRANSMISSION) || has_texture(m, VTR_SLOT_METALLIC_ROUGHNESS);
    if (m->transmission == 0 || (m->metallic == 1 && !has_texture(m, VTR_SLOT_METALLIC_ROUGHNESS)))
        return 0;
    return MATERIAL_TRANSMISSION | (m->thickness > 0 ? MATERIAL_VOLUME : 0) |
           (m->thickness > 0 && m->dispersion > 0 ? MATERIAL_DISPERSION : 0) |
           (m->roughness > SMOOTHEST_FROSTED ? MATERIAL_FROSTED : 0) |
           (!is_white(m->base_color) || has_texture(m, VTR_SLOT_BASE_COLOR) ? MATERIAL_TINTED : 0) |
           (!varies && m->transmission * (1 - m->metallic) > 0.5f ? MATERIAL_NO_SHADOW : 0);
}

/* 0 if they are the same. A wrong wrap moves texels, so it counts for more than all the filters. */
static uint32_t sampling_distance(vtr_sampling a, vtr_sampling b) {
    const int wraps = (a.wrap_u != b.wrap_u) + (a.wrap_v != b.wrap_v);
    const int filters =
        (a.mips != b.mips) + (a.magnify_nearest != b.magnify_nearest) + (a.minify_nearest != b.minify_nearest);
    return (uint32_t)(4 * wraps + filters);
}

/* Its index among the material's samplings. Once they are all taken, the most alike serves. */
static uint8_t share_sampling(vtr_device_material *material, vtr_sampling wanted) {
    uint32_t nearest = 0, least_distance = UINT32_MAX;
    for (uint32_t i = 0; i < material->sampling_count; i++) {
        const uint32_t distance = sampling_distance(material->samplings[i], wanted);
        if (distance < least_distance) {
            nearest = i;
            least_distance = distance;
        }
    }
    if (least_distance == 0 || material->sampling_count == MATERIAL_SAMPLER_COUNT)
        return (uint8_t)nearest;
    material->samplings[material->sampling_count] = wanted;
    return (uint8_t)material->sampling_count++;
}

static uint32_t classes_of(const vtr_material *m, uint32_t features) {
    if (features & MATERIAL_TRANSMISSION)
        return CLASS_GLASS;
    const uint32_t opaque = CLASS_DEFERRED | (features & MATERIAL_LAYERS ? CLASS_LAYERED : 0);
    if (!(features & MATERIAL_BLENDED))
        return opaque;
    return CLASS_BLENDED | (m->base_color[3] >= LEAST_SOLID_ALPHA ? opaque : 0);
}

static vtr_mip_recipe mip_recipe_for(vtr_device_scene *copy, const vitrine_scene *scene, const vtr_material *m,
                                     uint32_t slot) {
    if (slot == VTR_SLOT_NORMAL || slot == VTR_SLOT_CLEARCOAT_NORMAL)
        return (vtr_mip_recipe){.kind = VTR_MIPS_OF_NORMALS};
    const bool reads_alpha =
        slot == VTR_SLOT_BASE_COLOR && (m->alpha_mode == VTR_ALPHA_MASK || m->alpha_mode == VTR_ALPHA_BLEND);
    if (!reads_alpha || vtr_device_texture_least_alpha(copy, scene, m->textures[slot].image) == 1)
        return (vtr_mip_recipe){.kind = vtr_texture_slots[slot].is_srgb ? VTR_MIPS_OF_COLORS : VTR_MIPS_OF_DATA};
    if (m->alpha_mode == VTR_ALPHA_BLEND)
        return (vtr_mip_recipe){.kind = VTR_MIPS_OF_BLENDED};
    const float cutoff = fminf(m->alpha_cutoff / fmaxf(m->base_color[3], 1e-6f), 1);
    return (vtr_mip_recipe){VTR_MIPS_OF_CUTOUT, (uint8_t)ceilf(255 * cutoff)};
}

static vtr_device_material describe(vtr_device_scene *copy, const vitrine_scene *scene, const vtr_material *m) {
    const bool blended = m->alpha_mode == VTR_ALPHA_BLEND;
    vtr_device_material out = {.features = (blended ? MATERIAL_BLENDED : 0) |
                                           (m->alpha_mode == VTR_ALPHA_MASK ? MATERIAL_MASKED : 0) |
                                           (m->unlit != 0 ? MATERIAL_UNLIT : layer_features(m) | glass_features(m))};
    out.instance_flags = classes_of(m, out.features);
    if (out.features & (MATERIAL_MASKED | MATERIAL_BLENDED)) {
        const uint32_t texture = m->textures[VTR_SLOT_BASE_COLOR].image;
        const float least_alpha = m->base_color[3] * vtr_device_texture_least_alpha(copy, scene, texture);
        out.is_solid = least_alpha >= (blended ? LEAST_SOLID_ALPHA : m->alpha_cutoff);
    }
    out.displacement_m = vtr_material_is_displaced(m) ? m->displacement_m : 0;
    out.sway = m->sway;
    out.instance_flags |= m->double_sided != 0 ? INSTANCE_TWO_SIDED : 0;
    for (uint32_t slot = 0; slot < VTR_SLOT_COUNT; slot++) {
        const vtr_texture_use *use = &m->textures[slot];
        out.images[slot] = vtr_device_texture_image(copy, scene, use->image, mip_recipe_for(copy, scene, m, slot));
        if (!out.images[slot])
            continue;
        out.slot_samplings[slot] = share_sampling(&out, use->sampling);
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
        const vtr_device_material old = *material;
        *material = describe(copy, scene, &source->data);
        material->revision = source->revision;
        copy->needs_batching |= material->instance_flags != old.instance_flags || material->is_solid != old.is_solid ||
                                material->displacement_m != old.displacement_m || material->sway != old.sway;
        if (old.features & MATERIAL_MASKED)
            vtr_release_unused_cutouts(copy, source->data.textures[VTR_SLOT_BASE_COLOR].image);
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
    VkSampler samplers[MATERIAL_SAMPLER_COUNT];
    for (uint32_t i = 0; i < MATERIAL_SAMPLER_COUNT; i++) {
        const bool is_spare = i > 0 && i >= m->sampling_count;
        samplers[i] = is_spare ? samplers[0] : sampler_for(copy->gpu, m->samplings[i], anisotropy);
        vtr_cmd_bind_sampler(cmd, BINDING_MATERIAL_SAMPLERS + i, samplers[i]);
    }
    for (uint32_t slot = 0; slot < VTR_SLOT_COUNT; slot++) {
        vtr_gpu_image *image = m->images[slot];
        vtr_cmd_bind_image(cmd, BINDING_TEXTURES + slot, image, 0, image ? image->desc.mips : 0,
                           samplers[m->slot_samplings[slot]]);
    }
}

void vtr_device_material_choose_samplers(const vtr_device_material *material, vtr_program *program) {
    for (uint32_t slot = 0; slot < VTR_SLOT_COUNT; slot++) {
        const uint32_t word = slot < SLOTS_PER_WORD ? CONSTANT_EARLY_SLOT_SAMPLERS : CONSTANT_LATE_SLOT_SAMPLERS;
        const uint32_t shift = slot % SLOTS_PER_WORD * SAMPLER_INDEX_BITS;
        if (program->constants[CONSTANT_TEXTURES] & 1u << slot)
            program->constants[word] |= (uint32_t)material->slot_samplings[slot] << shift;
    }
}
