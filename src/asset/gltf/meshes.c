#include "asset/gltf/reader.h"

enum { POINTS = 0, LINES = 1, TRIANGLES = 4 };

static bool read_attribute(vtr_gltf *gltf, const vtr_json *attributes, const char *name, uint32_t width,
                           vtr_primitive *primitive, float **out) {
    uint32_t accessor, count;
    if (!vtr_gltf_index(gltf, attributes, name, "accessors", &accessor))
        return false;
    if (accessor == VTR_NONE)
        return true;
    if (!vtr_gltf_floats(gltf, accessor, width, out, &count))
        return false;
    if (out == &primitive->positions)
        primitive->vertex_count = count;
    return count >= primitive->vertex_count ||
           vtr_gltf_fail(gltf, "%s has %u elements, but POSITION has %u", name, count, primitive->vertex_count);
}

/* glTF's default material is a metal, unlike the engine's; it goes after the file's own. */
static bool use_default_material(vtr_gltf *gltf, vtr_primitive *primitive) {
    primitive->material = vtr_gltf_count(gltf, "materials");
    vtr_material material = vtr_material_default();
    material.metallic = 1;
    return gltf->model->materials.count > primitive->material || VTR_APPEND(&gltf->model->materials, material) ||
           vtr_fail_memory(gltf->status);
}

static bool read_primitive(vtr_gltf *gltf, const vtr_json *json, vtr_primitive *p) {
    const double mode = vtr_json_number(json, "mode", TRIANGLES);
    if (mode != POINTS && mode != LINES && mode != TRIANGLES)
        return vtr_fail(gltf->status, VITRINE_ERROR_UNSUPPORTED, "only lists of points, lines and triangles are read");
    p->topology = mode == POINTS ? VITRINE_POINTS : mode == LINES ? VITRINE_LINES : VITRINE_TRIANGLES;
    const vtr_json *attributes = vtr_json_at(json, "attributes");
    uint32_t indices;
    return read_attribute(gltf, attributes, "POSITION", 3, p, &p->positions) &&
           read_attribute(gltf, attributes, "NORMAL", 3, p, &p->normals) &&
           read_attribute(gltf, attributes, "TANGENT", 4, p, &p->tangents) &&
           read_attribute(gltf, attributes, "TEXCOORD_0", 2, p, &p->uvs[0]) &&
           read_attribute(gltf, attributes, "TEXCOORD_1", 2, p, &p->uvs[1]) &&
           read_attribute(gltf, attributes, "COLOR_0", 4, p, &p->colors) &&
           vtr_gltf_index(gltf, json, "material", "materials", &p->material) &&
           (p->material != VTR_NONE || use_default_material(gltf, p)) &&
           vtr_gltf_index(gltf, json, "indices", "accessors", &indices) &&
           (indices == VTR_NONE || vtr_gltf_indices(gltf, indices, &p->indices, &p->index_count)) &&
           vtr_primitive_check(p, gltf->status);
}

static bool read_mesh(vtr_gltf *gltf, const vtr_json *json) {
    vtr_mesh *mesh = VTR_PUSH(&gltf->model->meshes);
    if (!mesh)
        return vtr_fail_memory(gltf->status);
    const vtr_json *primitives = vtr_json_at(json, "primitives");
    for (uint32_t i = 0; i < vtr_json_length(primitives); i++) {
        if (!vtr_json_at(vtr_json_item(primitives, i), "attributes/POSITION"))
            continue;
        vtr_primitive *primitive = VTR_PUSH(&mesh->primitives);
        if (!primitive)
            return vtr_fail_memory(gltf->status);
        if (!read_primitive(gltf, vtr_json_item(primitives, i), primitive))
            return vtr_fail_in(gltf->status, "primitives[%u]", i);
    }
    return vtr_gltf_name(gltf, json, &mesh->name);
}

bool vtr_gltf_read_meshes(vtr_gltf *gltf) {
    return vtr_gltf_each(gltf, "meshes", read_mesh);
}
