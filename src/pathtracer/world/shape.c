#include "pathtracer/world/shape.h"
#include "asset/mesh/subdivide.h"

/* Where an attribute's array starts among the posed ones, in floats a vertex. */
static size_t posed_offset(const vtr_primitive *p, vtr_attribute attribute) {
    size_t offset = 0;
    for (vtr_attribute before = VTR_NORMAL; before < attribute; before++)
        if (vtr_pose_changes(p, before))
            offset += vtr_attribute_width(before);
    return offset;
}

static const float *attribute_of(const vtr_traced_mesh *shape, vtr_attribute attribute, const float *at_rest) {
    if (!shape->posed || !vtr_pose_changes(shape->source, attribute))
        return at_rest;
    return shape->posed + posed_offset(shape->source, attribute) * shape->vertex_count;
}

bool vtr_traced_mesh_init(vtr_traced_mesh *shape, const vtr_primitive *primitive, bool is_displaced, bool is_posed) {
    *shape = (vtr_traced_mesh){.source = primitive, .key_count = 1};
    const uint32_t cuts = is_displaced ? vtr_subdivision_cuts(primitive) : 1;
    if (cuts > 1) {
        shape->source = shape->finer = VTR_NEW(vtr_primitive, 1);
        if (!shape->finer || !vtr_primitive_subdivide(primitive, cuts, shape->finer))
            return false;
    }
    const vtr_primitive *p = shape->source;
    shape->indices = p->indices;
    shape->triangle_count = p->index_count / 3;
    shape->vertex_count = p->vertex_count;
    if (is_posed && !(shape->posed = VTR_NEW(float, posed_offset(p, VTR_ATTRIBUTE_COUNT) * p->vertex_count)))
        return false;
    shape->normals = attribute_of(shape, VTR_NORMAL, p->normals);
    shape->tangents = attribute_of(shape, VTR_TANGENT, p->tangents);
    shape->uvs[0] = attribute_of(shape, VTR_UV0, p->uvs[0]);
    shape->uvs[1] = attribute_of(shape, VTR_UV1, p->uvs[1]);
    shape->colors = attribute_of(shape, VTR_COLOR, p->colors);
    return true;
}

void vtr_traced_mesh_free(vtr_traced_mesh *shape) {
    if (shape->finer)
        vtr_primitive_free(shape->finer);
    free(shape->finer);
    free(shape->posed);
}

void vtr_traced_mesh_pose_attributes(vtr_traced_mesh *shape, vtr_pose pose) {
    for (vtr_attribute attribute = VTR_NORMAL; shape->posed && attribute < VTR_ATTRIBUTE_COUNT; attribute++)
        if (vtr_pose_changes(shape->source, attribute))
            vtr_pose_attribute(shape->source, pose, attribute,
                               shape->posed + posed_offset(shape->source, attribute) * shape->vertex_count);
}

/* The material lifts by metres along the world's normal; this is that step in the mesh's space. */
static vtr_vector displacement_of(const vtr_traced_mesh *shape, size_t vertex, const vtr_traced_mesh_placing *placing) {
    const vtr_texture_map *map = &placing->displacing->maps[VTR_SLOT_HEIGHT];
    const float *uvs = shape->uvs[map->uv_set];
    const float height = vtr_texture_sample(map, uvs ? uvs[2 * vertex] : 0, uvs ? uvs[2 * vertex + 1] : 0, 0)[0];
    const vtr_basis *axes = &placing->world_from_mesh->axes, for_normals = vtr_basis_for_normals(axes);
    const vtr_vector normal = vec_rescaled_unit(vtr_basis_apply(&for_normals, vec_load3(shape->normals + 3 * vertex)));
    const float volume = vec_dot(for_normals.x, axes->x);
    if (!(volume > 0))
        return vec_all(0);
    return vtr_basis_project(&for_normals, normal) * (height * placing->displacing->source->displacement_m / volume);
}

void vtr_traced_mesh_write_positions(vtr_traced_mesh *shape, uint32_t key, const vtr_traced_mesh_placing *placing) {
    for (uint32_t vertex = 0; vertex < shape->vertex_count; vertex++) {
        vtr_vector position = vec_from(shape->posed ? vtr_posed_position(shape->source, placing->pose, vertex)
                                                    : vtr_vec3_at(shape->source->positions, vertex));
        if (placing->displacing && shape->normals)
            position += displacement_of(shape, vertex, placing);
        if (placing->is_baked)
            position = vtr_affine_apply(placing->world_from_mesh, position);
        memcpy(shape->positions[key] + 3 * (size_t)vertex, &position, sizeof(float[3]));
    }
}
