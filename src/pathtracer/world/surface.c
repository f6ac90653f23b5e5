#include "pathtracer/world/surface.h"

#define ROUNDING 2e-6f /* Some tens of a float's last place. */

static inline vtr_vector uvs_of(const vtr_traced_mesh *shape, size_t vertex) {
    vtr_vector uvs = {0};
    if (shape->uvs[0])
        uvs = (vtr_vector){shape->uvs[0][2 * vertex], shape->uvs[0][2 * vertex + 1], 0, 0};
    if (shape->uvs[1])
        uvs += (vtr_vector){0, 0, shape->uvs[1][2 * vertex], shape->uvs[1][2 * vertex + 1]};
    return uvs;
}

vtr_spot vtr_spot_at(const vtr_geometry *geometry, const vtr_materials *materials, uint32_t part, uint32_t triangle,
                     float u, float v) {
    const vtr_part *p = &geometry->parts.items[part];
    const vtr_traced_mesh *shape = &geometry->shapes.items[p->shape];
    const uint32_t *corners = shape->indices + 3 * (size_t)triangle;
    vtr_spot spot = {p, shape, &materials->all.items[p->material], corners, triangle, u, v, {0}, {0}};
    if (spot.material->has_maps)
        spot.uvs =
            vtr_spot_blend(&spot, uvs_of(shape, corners[0]), uvs_of(shape, corners[1]), uvs_of(shape, corners[2]));
    return spot;
}

static vtr_vector blend_four(const vtr_spot *spot, const float *values) {
    const uint32_t *c = spot->corners;
    return vtr_spot_blend(spot, vec_load4(values + 4 * (size_t)c[0]), vec_load4(values + 4 * (size_t)c[1]),
                          vec_load4(values + 4 * (size_t)c[2]));
}

vtr_vector vtr_spot_base_color(const vtr_spot *spot) {
    vtr_vector color = spot->material->base_color * vtr_spot_sample(spot, VTR_SLOT_BASE_COLOR);
    if (spot->shape->colors)
        color *= blend_four(spot, spot->shape->colors);
    return vec_clamp(color, 0, 1);
}

float vtr_spot_coverage(const vtr_spot *spot) {
    const vtr_traced_material *material = spot->material;
    if (!material->is_masked && !material->is_blended)
        return 1;
    const float alpha = vtr_spot_base_color(spot)[3];
    if (material->is_blended)
        return alpha;
    return alpha >= material->source->alpha_cutoff ? 1 : 0;
}

static inline vtr_affine place_at(const vtr_geometry *geometry, const vtr_placement *placement, float time) {
    if (placement->first_key == VTR_NONE)
        return placement->world_from_mesh;
    float share;
    const vtr_affine *key = &geometry->keys.items[placement->first_key + vtr_shutter_key(time, &share)];
    return vtr_affine_mix(key, key + 1, share);
}

static inline vtr_vector position_at(const vtr_traced_mesh *shape, size_t vertex, float time) {
    if (shape->key_count == 1)
        return vec_load3(shape->positions[0] + 3 * vertex);
    float share;
    const uint32_t key = vtr_shutter_key(time, &share);
    return vec_mix(vec_load3(shape->positions[key] + 3 * vertex), vec_load3(shape->positions[key + 1] + 3 * vertex),
                   share);
}

void vtr_spot_vertices(const vtr_geometry *geometry, const vtr_spot *spot, float time, vtr_vector vertices[3]) {
    const vtr_placement *placement = &geometry->placements.items[spot->part->placement];
    for (int i = 0; i < 3; i++)
        vertices[i] = position_at(spot->shape, spot->corners[i], time);
    if (placement->kind == VTR_BAKED)
        return;
    const vtr_affine place = place_at(geometry, placement, time);
    for (int i = 0; i < 3; i++)
        vertices[i] = vtr_affine_apply(&place, vertices[i]);
}

/* Rounding across the face comes from the corners' coordinates along its normal, so a vast floor at y = 0 has next to
 * none. */
static float margin_of(const vtr_surface *s, const vtr_placement *placement) {
    const vtr_vector reach =
        vec_max(vec_max(vec_abs(s->vertices[0]), vec_abs(s->vertices[1])), vec_abs(s->vertices[2]));
    float size_m = vec_dot(reach, vec_abs(s->face_normal)) + 0.05f * vec_largest(reach);
    if (placement->kind != VTR_BAKED)
        size_m += vec_largest(vec_abs(s->position) + vec_abs(placement->world_from_mesh.origin));
    return ROUNDING * size_m;
}

/* A ray cone (Akenine-Moller et al., Ray Tracing Gems, 2019), by the narrow way across its footprint: a pixel's many
 * paths filter along the other. */
static void measure_footprint(vtr_surface *s, float width_m) {
    vtr_spot *spot = &s->spot;
    const vtr_vector first = uvs_of(spot->shape, spot->corners[0]);
    const vtr_vector a = uvs_of(spot->shape, spot->corners[1]) - first,
                     b = uvs_of(spot->shape, spot->corners[2]) - first;
    const vtr_vector areas = vec_abs(vec_xyz(a[0] * b[1] - a[1] * b[0], a[2] * b[3] - a[3] * b[2], 0));
    const vtr_vector widths = vec_sqrt(areas / (s->double_area_m2 + 1e-30f)) * width_m;
    spot->width_uv[0] = widths[0];
    spot->width_uv[1] = widths[1];
}

/* A wall's normals are often smoothed over its rim, which leans them far at one end of faces that are in truth flat. A
 * reflection hides that, but refraction makes a prism of it. So where some corners agree with the face, those that lean
 * far give up their lean towards them. */
static vtr_vector blend_glass_normals(const vtr_surface *s, const vtr_basis *for_normals) {
    const float flat_cosine = 0.99f, leaning_cosine = 0.94f;
    vtr_vector normals[3];
    float cosines[3];
    int flattest = 0;
    for (int i = 0; i < 3; i++) {
        normals[i] = vec_rescaled_unit(vtr_basis_apply(for_normals, s->vertex_normals[i]));
        cosines[i] = fabsf(vec_dot(normals[i], s->face_normal));
        flattest = cosines[i] > cosines[flattest] ? i : flattest;
    }
    const int next = (flattest + 1) % 3, last = (flattest + 2) % 3;
    const bool leans[] = {cosines[0] < leaning_cosine, cosines[1] < leaning_cosine, cosines[2] < leaning_cosine};
    /* The rim runs along the edge whose two corners are alike. */
    const vtr_vector rim =
        s->vertices[leans[next] ? last : next] - s->vertices[leans[next] && leans[last] ? next : flattest];
    const vtr_vector to_rim = vec_rescaled_unit(vec_cross(s->face_normal, rim));
    for (int i = 0; i < 3; i++)
        if (cosines[flattest] > flat_cosine && leans[i])
            normals[i] = vec_unit(normals[i] - to_rim * vec_dot(normals[i] - normals[flattest], to_rim));
    return vtr_spot_blend(&s->spot, normals[0], normals[1], normals[2]);
}

static void blend_normals(vtr_surface *s) {
    const vtr_spot *spot = &s->spot;
    for (int i = 0; i < 3; i++)
        s->vertex_normals[i] = vec_load3(spot->shape->normals + 3 * (size_t)spot->corners[i]);
    const vtr_basis for_normals = vtr_basis_for_normals(&s->world_from_mesh);
    const vtr_vector blended = vtr_spot_blend(spot, s->vertex_normals[0], s->vertex_normals[1], s->vertex_normals[2]);
    const bool may_lean = spot->material->is_solid && vec_dot(s->vertex_normals[0], s->vertex_normals[1]) +
                                                              vec_dot(s->vertex_normals[0], s->vertex_normals[2]) <
                                                          1.96f;
    const vtr_vector normal =
        vec_rescaled_unit(may_lean ? blend_glass_normals(s, &for_normals) : vtr_basis_apply(&for_normals, blended));
    /* Normals that disagree with the winding are turned round, and ones that say nothing are left out. */
    const float agreement = vec_dot(normal, s->face_normal);
    if (fabsf(agreement) > 0.01f)
        s->smooth_normal = normal * copysignf(1, agreement);
}

void vtr_surface_meet(const vtr_geometry *geometry, const vtr_ray *ray, float width_m, vtr_surface *s) {
    const vtr_spot *spot = &s->spot;
    const vtr_placement *placement = &geometry->placements.items[spot->part->placement];
    vtr_spot_vertices(geometry, spot, ray->time, s->vertices);
    s->world_from_mesh = place_at(geometry, placement, ray->time).axes;
    s->is_mirrored = placement->is_mirrored;
    s->position = vtr_spot_blend(spot, s->vertices[0], s->vertices[1], s->vertices[2]);
    const vtr_vector across = vec_cross(s->vertices[1] - s->vertices[0], s->vertices[2] - s->vertices[0]);
    vtr_vector normal = vec_rescaled_unit(across);
    s->double_area_m2 = vec_dot(across, normal);
    if (!(s->double_area_m2 > 0))
        normal = -ray->direction;
    const bool faces_away = vec_dot(normal, ray->direction) > 0;
    s->is_back = faces_away != placement->is_mirrored;
    s->smooth_normal = s->face_normal = faces_away ? -normal : normal;
    s->margin_m = margin_of(s, placement);
    if (spot->shape->normals)
        blend_normals(s);
    if (spot->material->has_maps)
        measure_footprint(s, width_m);
}

/* A back face has the front's frame, reversed. */
vtr_basis vtr_surface_tangents(const vtr_surface *s, vtr_texture_slot slot) {
    const vtr_spot *spot = &s->spot;
    const vtr_vector normal = s->smooth_normal;
    const float side = s->is_back ? -1 : 1;
    if (spot->shape->tangents) {
        const vtr_vector blended = blend_four(spot, spot->shape->tangents);
        const vtr_vector tangent = vec_rescaled_unit(vtr_basis_apply(&s->world_from_mesh, blended));
        const float handedness = (blended[3] < 0) != s->is_mirrored ? -1 : 1;
        return (vtr_basis){tangent * side, vec_cross(normal, tangent) * handedness, normal};
    }
    const vtr_texture_map *map = &spot->material->maps[slot];
    vtr_vector uvs[3];
    for (int i = 0; i < 3; i++) {
        const vtr_vector both = uvs_of(spot->shape, spot->corners[i]);
        uvs[i] = vtr_texture_transform(map, both[2 * map->uv_set], both[2 * map->uv_set + 1]);
    }
    const vtr_vector a = uvs[1] - uvs[0], b = uvs[2] - uvs[0];
    const vtr_vector first_edge = s->vertices[1] - s->vertices[0], second_edge = s->vertices[2] - s->vertices[0];
    const float winding = copysignf(1, a[0] * b[1] - a[1] * b[0]);
    const vtr_vector along_u = (first_edge * b[1] - second_edge * a[1]) * winding;
    const vtr_vector against_v = (first_edge * b[0] - second_edge * a[0]) * winding;
    const vtr_vector tangent = vec_rescaled_unit(along_u - normal * vec_dot(along_u, normal));
    const vtr_vector bitangent = vec_cross(normal, tangent);
    return (vtr_basis){tangent * side, bitangent * (copysignf(1, vec_dot(bitangent, against_v)) * side), normal};
}

vtr_vector vtr_surface_mapped_normal(const vtr_surface *s, vtr_texture_slot slot, float scale) {
    if (!s->spot.material->maps[slot].chain)
        return s->smooth_normal;
    const vtr_basis tangents = vtr_surface_tangents(s, slot);
    const vtr_vector local = (vtr_spot_sample(&s->spot, slot) * 2 - 1) * vec_xyz(scale, scale, 1);
    const vtr_vector normal = vec_rescaled_unit(vtr_basis_apply(&tangents, local));
    const float rise = vec_dot(normal, s->smooth_normal);
    if (rise > 0.01f)
        return normal;
    return isfinite(rise) ? vec_unit(normal + s->smooth_normal * (0.02f - rise)) : s->smooth_normal;
}

float vtr_surface_thickness_m(const vtr_surface *s) {
    const vtr_basis *axes = &s->world_from_mesh;
    const float scale = (vec_length(axes->x) + vec_length(axes->y) + vec_length(axes->z)) / 3;
    return fminf(s->spot.material->source->thickness, 1e12f) * vtr_spot_sample(&s->spot, VTR_SLOT_THICKNESS)[1] * scale;
}

/* Hanika, "Hacking the Shadow Terminator", Ray Tracing Gems II, 2021. */
vtr_vector vtr_surface_bulge(const vtr_surface *s) {
    /* Normals that lean further belong to a box that was smoothed by mistake, and would lift rays through its walls. */
    const float least_agreement = 0.7f;
    if (!s->spot.shape->normals)
        return vec_all(0);
    const vtr_basis for_normals = vtr_basis_for_normals(&s->world_from_mesh);
    vtr_vector steps[3];
    for (int i = 0; i < 3; i++) {
        vtr_vector normal = vec_rescaled_unit(vtr_basis_apply(&for_normals, s->vertex_normals[i]));
        const float agreement = vec_dot(normal, s->face_normal);
        if (!(fabsf(agreement) > least_agreement))
            return vec_all(0);
        normal *= copysignf(1, agreement);
        steps[i] = normal * VTR_MAX(vec_dot(s->vertices[i] - s->position, normal), 0);
    }
    return vtr_spot_blend(&s->spot, steps[0], steps[1], steps[2]);
}
