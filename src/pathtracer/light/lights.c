#include "pathtracer/light/lights.h"
#include "scene/formulas/language.h"
#include "scene/lamps.h"

/* Parts past this many triangles are left to BSDF sampling, which is as right, and finds so many well enough. */
enum { MOST_GLOWING_TRIANGLES = 1 << 21 };

void vtr_lights_free(vtr_lights *lights) {
    free(lights->suns.items);
    free(lights->lamps.items);
    free(lights->triangles.items);
    vtr_light_tree_free(&lights->tree);
    *lights = (vtr_lights){0};
}

static vtr_lamp describe_lamp(const vitrine_scene *scene, const vtr_light *light, const mat4s *world_from_light) {
    const mat4s upright =
        vtr_matrix_facing(glms_vec3(world_from_light->col[3]), glms_vec3_negate(glms_vec3(world_from_light->col[2])),
                          glms_vec3(world_from_light->col[1]));
    const vtr_affine place = vtr_affine_from(&upright);
    const bool is_disc = light->kind == VITRINE_LIGHT_DISC;
    vtr_lamp lamp = {.kind = light->kind,
                     .position = place.origin,
                     .frame = {place.axes.x, place.axes.y, -place.axes.z},
                     .strength = vec_clamp(vec_from(light->color) * light->intensity, 0, 1e24f),
                     .inverse_range_squared = light->range_m > 0 ? 1 / squared(light->range_m) : 0,
                     .cone_offset = 1,
                     .radius_m = vtr_lamp_radius_m(scene, light->range_m),
                     .bulb_m = vtr_lamp_bulb_m(scene, light->range_m),
                     .half_width_m = is_disc ? light->radius_m : light->width_m / 2,
                     .half_height_m = is_disc ? light->radius_m : light->height_m / 2,
                     .area_m2 = vtr_light_area_m2(light)};
    if (light->kind == VITRINE_LIGHT_SPOT) {
        lamp.cone_scale = 1 / fmaxf(cosf(light->inner_cone_rad) - cosf(light->outer_cone_rad), 0.001f);
        lamp.cone_offset = -cosf(light->outer_cone_rad) * lamp.cone_scale;
    }
    return lamp;
}

static bool list_lights(vtr_lights *lights, const vitrine_scene *scene, uint64_t *hash) {
    lights->suns.count = lights->lamps.count = 0;
    lights->has_area_lamps = false;
    float sun_lux = 0;
    for (const vtr_scene_light *l = scene->lights.items; l < scene->lights.items + scene->lights.count; l++) {
        const vtr_entity *entity = &scene->entities.items[l->entity];
        const vtr_lamp lamp = describe_lamp(scene, &l->data, &entity->world_from_local);
        if (!entity->visible || !(vec_largest(lamp.strength) > 0))
            continue;
        if (lamp.kind == VITRINE_LIGHT_SUN) {
            sun_lux += vec_largest(lamp.strength);
            if (!VTR_APPEND(&lights->suns, (vtr_sun){vtr_basis_around(-lamp.frame.z), lamp.strength, 0}))
                return false;
            continue;
        }
        if (!VTR_APPEND(&lights->lamps, lamp))
            return false;
        lights->has_area_lamps |= lamp.area_m2 > 0;
        *hash = vtr_hash(vtr_hash(*hash, &l->data, sizeof l->data), &entity->world_from_local, sizeof(mat4s));
    }
    for (uint32_t i = 0; i < lights->suns.count; i++)
        lights->suns.items[i].chance = vec_largest(lights->suns.items[i].lux) / sun_lux;
    lights->sun_versine = 2 * squared(sinf(glm_rad(scene->settings.in_force.shadow_sun_angle_deg) / 4));
    return true;
}

static bool list_triangles(vtr_lights *lights, vtr_geometry *geometry, const vtr_materials *materials, uint64_t *hash) {
    lights->triangles.count = 0;
    for (uint32_t i = 0; i < geometry->parts.count; i++) {
        vtr_part *part = &geometry->parts.items[i];
        const vtr_traced_material *material = &materials->all.items[part->material];
        const uint32_t count = geometry->shapes.items[part->shape].triangle_count, first = lights->triangles.count;
        part->first_emitter = VTR_NONE;
        if (!material->emits || count > MOST_GLOWING_TRIANGLES - first)
            continue;
        if (!VTR_RESIZE(&lights->triangles, (size_t)first + count))
            return false;
        part->first_emitter = lights->lamps.count + first;
        for (uint32_t triangle = 0; triangle < count; triangle++)
            lights->triangles.items[first + triangle] = (vtr_glowing_triangle){i, triangle};
        const vtr_mip_chain *texture = material->maps[VTR_SLOT_EMISSIVE].chain;
        const uint64_t revisions[] = {i, geometry->revision, material->revision, texture ? texture->revision : 0};
        *hash = vtr_hash(*hash, revisions, sizeof revisions);
    }
    return true;
}

static vtr_light_bounds bound_lamp(const vtr_lamp *lamp) {
    const vtr_vector reach = vec_abs(lamp->frame.x) * lamp->half_width_m + vec_abs(lamp->frame.y) * lamp->half_height_m;
    vtr_light_bounds bounds = {.low = lamp->position - reach,
                               .high = lamp->position + reach,
                               .axis = lamp->frame.z,
                               .gain = 1,
                               .intensity_cd = vec_sum3(lamp->strength) / 3,
                               .range_m = 1.001f / sqrtf(lamp->inverse_range_squared)};
    if (lamp->area_m2 > 0) {
        bounds.intensity_cd *= lamp->area_m2;
        bounds.is_met = true;
    } else if (lamp->kind == VITRINE_LIGHT_SPOT) {
        bounds.cutoff = -lamp->cone_offset / lamp->cone_scale;
        bounds.gain = lamp->cone_scale;
    } else {
        bounds.axis = vec_all(0);
        bounds.spread = 1;
    }
    return bounds;
}

/* From a few points of a mip level whose texels are about as far apart. */
static float mean_nits(vtr_surface *surface, const vtr_geometry *geometry, const vtr_materials *materials,
                       vtr_glowing_triangle which) {
    static const float points[][2] = {{1.f / 3, 1.f / 3}, {1.f / 6, 1.f / 6}, {2.f / 3, 1.f / 6}, {1.f / 6, 2.f / 3}};
    const bool is_textured = surface->spot.material->maps[VTR_SLOT_EMISSIVE].chain != NULL;
    const uint32_t count = is_textured ? VTR_COUNT(points) : 1;
    float sum = 0;
    for (uint32_t i = 0; i < count; i++) {
        vtr_spot spot = vtr_spot_at(geometry, materials, which.part, which.triangle, points[i][0], points[i][1]);
        for (int set = 0; set < 2; set++)
            spot.width_uv[set] = surface->spot.width_uv[set] * sqrtf(surface->double_area_m2);
        sum += vec_sum3(vtr_spot_emission_nits(&spot)) / 3;
    }
    return sum / (float)count;
}

static vtr_light_bounds bound_triangle(const vtr_geometry *geometry, const vtr_materials *materials,
                                       vtr_glowing_triangle which) {
    vtr_surface s = {.spot = vtr_spot_at(geometry, materials, which.part, which.triangle, 0, 0)};
    vtr_surface_meet(geometry, &(vtr_ray){.direction = {0, 0, 1}}, 1, &s);
    const bool is_blurred = geometry->placements.items[s.spot.part->placement].first_key != VTR_NONE;
    vtr_light_bounds bounds = {.low = vec_all(FLT_MAX),
                               .high = vec_all(-FLT_MAX),
                               .spread = 1,
                               .gain = 1,
                               .intensity_cd = mean_nits(&s, geometry, materials, which) * s.double_area_m2 / 2,
                               .range_m = INFINITY};
    if (!s.spot.material->is_double_sided && !is_blurred) {
        bounds.axis = s.is_back ? -s.face_normal : s.face_normal;
        bounds.spread = 0;
    }
    for (uint32_t key = 0; key < (is_blurred ? VTR_SHUTTER_KEYS : 1); key++) {
        vtr_spot_vertices(geometry, &s.spot, (float)key / (VTR_SHUTTER_KEYS - 1), s.vertices);
        for (int i = 0; i < 3; i++) {
            bounds.low = vec_min(bounds.low, s.vertices[i]);
            bounds.high = vec_max(bounds.high, s.vertices[i]);
        }
    }
    return bounds;
}

static bool build_tree(vtr_lights *lights, const vtr_geometry *geometry, const vtr_materials *materials) {
    const uint32_t lamp_count = lights->lamps.count, count = lamp_count + lights->triangles.count;
    vtr_light_bounds *bounds = VTR_NEW(vtr_light_bounds, count);
    for (uint32_t i = 0; bounds && i < count; i++)
        bounds[i] = i < lamp_count ? bound_lamp(&lights->lamps.items[i])
                                   : bound_triangle(geometry, materials, lights->triangles.items[i - lamp_count]);
    const bool ok = bounds && vtr_light_tree_build(&lights->tree, bounds, count);
    free(bounds);
    return ok;
}

bool vtr_lights_sync(vtr_lights *lights, const vitrine_scene *scene, vtr_geometry *geometry,
                     const vtr_materials *materials, vtr_status *status) {
    uint64_t hash = VTR_HASH_START;
    const bool ok = list_lights(lights, scene, &hash) && list_triangles(lights, geometry, materials, &hash) &&
                    (hash == lights->hash || build_tree(lights, geometry, materials));
    lights->hash = ok ? hash : 0;
    return ok || vtr_fail_memory(status);
}
