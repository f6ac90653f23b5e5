#include "asset/mesh/deformation.h"
#include "base/vector.h"

static vtr_box *empty_boxes(uint32_t count) {
    vtr_box *boxes = VTR_NEW(vtr_box, count);
    for (uint32_t i = 0; boxes && i < count; i++)
        boxes[i] = vtr_box_empty();
    return boxes;
}

static const float *delta_of(const vtr_primitive *p, uint32_t target, uint32_t vertex) {
    return p->morphs.deltas + ((size_t)target * p->vertex_count + vertex) * p->morphs.width;
}

static bool bound_targets(vtr_primitive *p, vtr_status *status) {
    if (!(p->morphs.bounds = empty_boxes(p->morphs.count)))
        return vtr_fail_memory(status);
    for (uint32_t target = 0; target < p->morphs.count; target++) {
        for (uint32_t vertex = 0; vertex < p->vertex_count; vertex++) {
            const float *delta = delta_of(p, target, vertex);
            for (uint32_t i = 0; i < p->morphs.width; i++)
                if (!isfinite(delta[i]))
                    return vtr_fail(status, VITRINE_ERROR_FORMAT, "morph target %u is not finite at vertex %u", target,
                                    vertex);
            vtr_box_grow(&p->morphs.bounds[target], vtr_vec3_at(delta, 0));
        }
    }
    return true;
}

static bool bound_joints(vtr_primitive *p, vtr_status *status) {
    vtr_skinning *skin = &p->skinning;
    const size_t count = (size_t)p->vertex_count * skin->width;
    for (size_t i = 0; i < count; i++)
        skin->joint_count = VTR_MAX(skin->joint_count, skin->influences[i].joint + 1u);
    if (!(skin->bounds = empty_boxes(skin->joint_count)))
        return vtr_fail_memory(status);
    for (size_t i = 0; i < count; i++)
        if (skin->influences[i].weight > 0)
            vtr_box_grow(&skin->bounds[skin->influences[i].joint], vtr_vec3_at(p->positions, i / skin->width));
    return true;
}

bool vtr_deformation_check(vtr_primitive *primitive, vtr_status *status) {
    return (primitive->morphs.count == 0 || bound_targets(primitive, status)) &&
           (primitive->skinning.width == 0 || bound_joints(primitive, status));
}

vec3s vtr_posed_position(const vtr_primitive *p, vtr_pose pose, uint32_t vertex) {
    vec3s position = vtr_vec3_at(p->positions, vertex);
    for (uint32_t target = 0; pose.weights && target < p->morphs.count; target++)
        if (pose.weights[target] != 0)
            position = glms_vec3_muladds(vtr_vec3_at(delta_of(p, target, vertex), 0), pose.weights[target], position);
    if (!pose.joints || p->skinning.width == 0)
        return position;
    const vtr_influence *influences = p->skinning.influences + (size_t)vertex * p->skinning.width;
    vec3s sum = {{0, 0, 0}};
    float total = 0;
    for (uint32_t i = 0; i < p->skinning.width; i++) {
        sum = glms_vec3_muladds(vtr_transform_point(&pose.joints[influences[i].joint], position), influences[i].weight,
                                sum);
        total += (float)influences[i].weight;
    }
    return glms_vec3_divs(sum, total);
}

static bool is_morphed(const vtr_primitive *p, vtr_attribute attribute) {
    return p->morphs.count > 0 && (p->morphs.attributes >> attribute & 1);
}

static const float *at_rest(const vtr_primitive *p, vtr_attribute attribute) {
    return (const float *[]){p->positions, p->normals, p->tangents, p->uvs[0], p->uvs[1], p->colors}[attribute];
}

bool vtr_pose_changes(const vtr_primitive *p, vtr_attribute attribute) {
    return at_rest(p, attribute) && (is_morphed(p, attribute) || (p->skinning.width > 0 && attribute <= VTR_TANGENT));
}

static void morph_attribute(const vtr_primitive *p, const float *weights, vtr_attribute attribute, float *values) {
    const size_t width = vtr_attribute_width(attribute);
    size_t offset = 0;
    for (vtr_attribute before = VTR_POSITION; before < attribute; before++)
        offset += is_morphed(p, before) ? vtr_morphed_width(before) : 0;
    for (uint32_t target = 0; target < p->morphs.count; target++)
        for (uint32_t vertex = 0; weights[target] != 0 && vertex < p->vertex_count; vertex++)
            for (size_t k = 0; k < vtr_morphed_width(attribute); k++)
                values[vertex * width + k] += weights[target] * delta_of(p, target, vertex)[offset + k];
}

static void skin_direction(const vtr_primitive *p, const mat4s *joints, uint32_t vertex, bool is_normal, float *value) {
    const vtr_influence *influences = p->skinning.influences + (size_t)vertex * p->skinning.width;
    vtr_basis skin = {{0}, {0}, {0}};
    for (uint32_t i = 0; i < p->skinning.width; i++) {
        const vtr_basis joint = vtr_affine_from(&joints[influences[i].joint]).axes;
        const float weight = (float)influences[i].weight / UINT16_MAX;
        skin = (vtr_basis){skin.x + joint.x * weight, skin.y + joint.y * weight, skin.z + joint.z * weight};
    }
    if (is_normal)
        skin = vtr_basis_for_normals(&skin);
    else if (vec_dot(vec_cross(skin.x, skin.y), skin.z) < 0)
        value[3] = -value[3];
    const vtr_vector direction = vec_rescaled_unit(vtr_basis_apply(&skin, vec_load3(value)));
    memcpy(value, &direction, sizeof(float[3]));
}

void vtr_pose_attribute(const vtr_primitive *p, vtr_pose pose, vtr_attribute attribute, float *values) {
    const size_t width = vtr_attribute_width(attribute);
    memcpy(values, at_rest(p, attribute), p->vertex_count * width * sizeof *values);
    if (pose.weights && is_morphed(p, attribute))
        morph_attribute(p, pose.weights, attribute, values);
    if (pose.joints && p->skinning.width > 0 && attribute <= VTR_TANGENT)
        for (uint32_t vertex = 0; vertex < p->vertex_count; vertex++)
            skin_direction(p, pose.joints, vertex, attribute == VTR_NORMAL, values + vertex * width);
}

static vtr_box box_sum(vtr_box a, vtr_box b) {
    return (vtr_box){glms_vec3_add(a.min, b.min), glms_vec3_add(a.max, b.max)};
}

vtr_box vtr_posed_bounds(const vtr_primitive *p, vtr_pose pose) {
    if (p->index_count == 0)
        return vtr_box_empty();
    vtr_box shift = {0};
    for (uint32_t target = 0; pose.weights && target < p->morphs.count; target++) {
        const vec3s low = glms_vec3_scale(p->morphs.bounds[target].min, pose.weights[target]);
        const vec3s high = glms_vec3_scale(p->morphs.bounds[target].max, pose.weights[target]);
        shift = box_sum(shift, (vtr_box){glms_vec3_minv(low, high), glms_vec3_maxv(low, high)});
    }
    if (!pose.joints || p->skinning.width == 0)
        return box_sum(p->bounds, shift);
    /* A vertex is a weighted mean of where its joints would each take it, so it lies within their boxes' hull. */
    vtr_box bounds = vtr_box_empty();
    for (uint32_t joint = 0; joint < p->skinning.joint_count; joint++)
        if (!vtr_box_is_empty(p->skinning.bounds[joint]))
            bounds =
                vtr_box_join(bounds, vtr_box_transform(box_sum(p->skinning.bounds[joint], shift), &pose.joints[joint]));
    return bounds;
}
