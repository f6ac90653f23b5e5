/* Meshes, textures and materials. */
#include "api/api.h"
#include "asset/limits.h"

static bool copy_floats(const float *from, size_t count, float **to) {
    return !from || (*to = vtr_duplicate(from, count * sizeof *from));
}

static bool build_primitive(const vitrine_mesh_desc *desc, vtr_meshlet_effort effort, vtr_primitive *p,
                            vtr_status *status) {
    const size_t count = desc->vertex_count;
    *p = (vtr_primitive){.topology = desc->topology,
                         .material = VTR_NONE,
                         .vertex_count = desc->vertex_count,
                         .index_count = desc->index_count};
    if (!copy_floats(desc->positions_m, 3 * count, &p->positions) ||
        !copy_floats(desc->normals, 3 * count, &p->normals) || !copy_floats(desc->uvs, 2 * count, &p->uvs[0]) ||
        !copy_floats(desc->colors, 4 * count, &p->colors) ||
        (desc->indices && !(p->indices = vtr_duplicate(desc->indices, desc->index_count * sizeof *desc->indices))))
        return vtr_fail_memory(status);
    if (vtr_primitive_check(p, status))
        return vtr_primitive_build_meshlets(p, effort, status);
    status->code = status->code == VITRINE_ERROR_FORMAT ? VITRINE_ERROR_ARGUMENT : status->code;
    return false;
}

static bool read_mesh(const vitrine_mesh_desc *given, vtr_meshlet_effort effort, vtr_mesh *mesh, vtr_status *status) {
    vitrine_mesh_desc desc;
    *mesh = (vtr_mesh){0};
    if (VTR_READ_DESC(given, &desc, vitrine_mesh_desc, indices) && VTR_GIVEN(desc.positions_m) &&
        (desc.index_count == 0 || VTR_GIVEN(desc.indices)) &&
        VTR_REQUIRE(desc.topology <= VITRINE_POINTS, "unknown topology %u", desc.topology) &&
        VTR_REQUIRE(desc.vertex_count <= VTR_MAX_VERTICES && desc.index_count <= VTR_MAX_INDICES,
                    "the mesh is too large") &&
        (VTR_RESIZE(&mesh->primitives, 1) || vtr_fail_memory(status)) &&
        build_primitive(&desc, effort, mesh->primitives.items, status))
        return true;
    vtr_mesh_free(mesh);
    return false;
}

static bool create_mesh(vitrine_scene *scene, const vitrine_mesh_desc *desc, vitrine_mesh *out, vtr_status *status) {
    vtr_mesh mesh;
    *out = (vitrine_mesh){0};
    if (!VTR_GIVEN(scene) || !(VTR_POOL_RESERVE(&scene->meshes, 1) || vtr_fail_memory(status)) ||
        !read_mesh(desc, VTR_MESHLETS_WITH_LODS, &mesh, status))
        return false;
    const uint32_t slot = vtr_scene_add_mesh(scene, mesh);
    *out = VTR_HANDLE(vitrine_mesh, meshes, slot);
    return true;
}

static bool update_mesh(vitrine_scene *scene, uint32_t slot, const vitrine_mesh_desc *desc, vtr_status *status) {
    vtr_scene_mesh *kept = &scene->meshes.items[slot];
    vtr_mesh mesh;
    if (vtr_model_of(scene, VTR_MESHES, slot))
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                        "a model's mesh cannot be replaced; give the entity another");
    if (!read_mesh(desc, VTR_MESHLETS_QUICK, &mesh, status))
        return false;
    vtr_mesh_free(&kept->data);
    *kept = (vtr_scene_mesh){mesh, vtr_scene_touch_content(scene)};
    vtr_scene_touch_structure(scene);
    /* If it was a scene file's shape, it is now saved as vertices. */
    for (uint32_t i = 0; i < scene->source.shapes.count; i++)
        if (scene->source.shapes.items[i].mesh.slot == slot)
            scene->source.shapes.items[i].mesh = (vtr_link){0};
    return true;
}

vitrine_result vitrine_mesh_update(vitrine_scene *scene, vitrine_mesh mesh, const vitrine_mesh_desc *desc,
                                   vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(meshes, mesh, &slot) && update_mesh(scene, slot, desc, status));
}

vitrine_result vitrine_mesh_create(vitrine_scene *scene, const vitrine_mesh_desc *desc, vitrine_mesh *out,
                                   vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(out) && create_mesh(scene, desc, out, status));
}

vitrine_result vitrine_mesh_destroy(vitrine_scene *scene, vitrine_mesh mesh, vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(meshes, mesh, &slot) && (vtr_scene_remove_mesh(scene, slot), true));
}

static bool read_bitmap(const vitrine_texture_desc *given, vtr_bitmap *bitmap, vtr_status *status) {
    vitrine_texture_desc desc;
    if (!VTR_READ_DESC(given, &desc, vitrine_texture_desc, rgba8) || !VTR_GIVEN(desc.rgba8) ||
        !VTR_REQUIRE(desc.width > 0 && desc.height > 0, "the texture has no pixels") ||
        !VTR_REQUIRE(desc.row_bytes == 0 || desc.row_bytes / 4 >= desc.width, "row_bytes is less than a row") ||
        !vtr_bitmap_allocate(bitmap, desc.width, desc.height, status))
        return false;
    const size_t row_bytes = 4 * (size_t)desc.width;
    for (size_t y = 0; y < desc.height; y++)
        memcpy(bitmap->rgba8 + y * row_bytes, desc.rgba8 + y * (desc.row_bytes ? desc.row_bytes : row_bytes),
               row_bytes);
    return true;
}

static bool create_texture(vitrine_scene *scene, const vitrine_texture_desc *desc, vitrine_texture *out,
                           vtr_status *status) {
    vtr_bitmap bitmap;
    *out = (vitrine_texture){0};
    if (!VTR_GIVEN(scene) || !(VTR_POOL_RESERVE(&scene->textures, 1) || vtr_fail_memory(status)) ||
        !read_bitmap(desc, &bitmap, status))
        return false;
    const uint32_t slot = vtr_scene_add_texture(scene, bitmap);
    *out = VTR_HANDLE(vitrine_texture, textures, slot);
    return true;
}

static bool update_texture(vitrine_scene *scene, uint32_t slot, const vitrine_texture_desc *desc, vtr_status *status) {
    vtr_bitmap bitmap;
    if (!read_bitmap(desc, &bitmap, status))
        return false;
    const uint64_t revision = vtr_scene_touch_content(scene);
    free(scene->textures.items[slot].bitmap.rgba8);
    scene->textures.items[slot] = (vtr_scene_texture){bitmap, revision};
    /* A renderer's copy of a material points at the old image. */
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->materials); i++)
        for (uint32_t k = 0; VTR_POOL_LIVE(&scene->materials, i) && k < VTR_SLOT_COUNT; k++)
            if (scene->materials.items[i].data.textures[k].image == slot)
                scene->materials.items[i].revision = revision;
    return true;
}

vitrine_result vitrine_texture_update(vitrine_scene *scene, vitrine_texture texture, const vitrine_texture_desc *desc,
                                      vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(textures, texture, &slot) &&
                   update_texture(scene, slot, desc, status));
}

vitrine_result vitrine_texture_create(vitrine_scene *scene, const vitrine_texture_desc *desc, vitrine_texture *out,
                                      vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(out) && create_texture(scene, desc, out, status));
}

vitrine_result vitrine_texture_destroy(vitrine_scene *scene, vitrine_texture texture, vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(textures, texture, &slot) &&
                   (vtr_scene_remove_texture(scene, slot), true));
}

static bool create_material(vitrine_scene *scene, vitrine_material *out, vtr_status *status) {
    *out = (vitrine_material){0};
    if (!VTR_GIVEN(scene) || !(VTR_POOL_RESERVE(&scene->materials, 1) || vtr_fail_memory(status)))
        return false;
    const vtr_material material = vtr_material_default();
    const uint32_t slot = vtr_scene_add_material(scene, &material);
    *out = VTR_HANDLE(vitrine_material, materials, slot);
    return true;
}

vitrine_result vitrine_material_create(vitrine_scene *scene, vitrine_material *out, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(out) && create_material(scene, out, status));
}

static bool set_property(vitrine_scene *scene, uint32_t slot, const char *name, const float *values, uint32_t count,
                         vtr_status *status) {
    const vtr_material_property *property = vtr_material_property_find(name);
    if (!VTR_REQUIRE(property, "a material has no property '%s'", name) ||
        !VTR_REQUIRE(count == property->count, "%s takes %u numbers", name, property->count))
        return false;
    for (uint32_t i = 0; i < count; i++)
        if (!VTR_REQUIRE(values[i] >= property->minimum && values[i] <= property->maximum, "%s runs from %g to %g",
                         name, property->minimum, property->maximum))
            return false;
    memcpy(vtr_material_values(&scene->materials.items[slot].data, property), values, count * sizeof *values);
    scene->materials.items[slot].revision = vtr_scene_touch_content(scene);
    return true;
}

vitrine_result vitrine_material_set(vitrine_scene *scene, vitrine_material material, const char *property,
                                    const float *values, uint32_t count, vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(property) && VTR_GIVEN(values) &&
                   VTR_RESOLVE(materials, material, &slot) &&
                   set_property(scene, slot, property, values, count, status));
}

static bool set_texture(vitrine_scene *scene, vitrine_material material, const char *name, vitrine_texture texture,
                        vtr_status *status) {
    const uint32_t use = vtr_texture_slot_find(name);
    uint32_t slot, image;
    if (!VTR_RESOLVE(materials, material, &slot) || !VTR_RESOLVE_OPTIONAL(textures, texture, &image) ||
        !VTR_REQUIRE(use != VTR_NONE, "a material has no texture slot '%s'", name))
        return false;
    scene->materials.items[slot].data.textures[use].image = image;
    scene->materials.items[slot].revision = vtr_scene_touch_content(scene);
    return true;
}

vitrine_result vitrine_material_set_texture(vitrine_scene *scene, vitrine_material material, const char *slot,
                                            vitrine_texture texture, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(slot) && set_texture(scene, material, slot, texture, status));
}

vitrine_result vitrine_material_destroy(vitrine_scene *scene, vitrine_material material, vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(materials, material, &slot) &&
                   (vtr_scene_remove_material(scene, slot), true));
}
