/* The sections that have a place: entity, model, light and camera. Those of one name are one entity. */
#include "asset/procedural/noise.h"
#include "scene/file/reader.h"

#define SETTING_PREFIX "set."

void vtr_reader_adopt(vtr_reader *r, uint32_t child, uint32_t parent) {
    const vtr_entity *entities = r->scene->entities.items;
    for (uint32_t above = parent; above != VTR_NONE; above = entities[above].parent)
        if (above == child && !vtr_fields_fail(&r->fields, "an entity cannot lie below itself"))
            return;
    vtr_entity_set_parent(r->scene, child, parent);
}

/* With the key `on`, heights are measured from these dunes. */
static const vtr_shape *read_ground(vtr_reader *r, uint32_t *entity) {
    const vtr_scene_source *source = &r->scene->source;
    if (!vtr_reader_reference(r, "on", VTR_ENTITIES, entity))
        return NULL;
    for (uint32_t i = 0; *entity != VTR_NONE && i < source->shapes.count; i++)
        if (source->shapes.items[i].mesh.slot == r->scene->entities.items[*entity].mesh &&
            source->shapes.items[i].shape.kind == VTR_SHAPE_DUNES)
            return &source->shapes.items[i].shape;
    (void)vtr_fields_fail(&r->fields, "on takes an entity whose shape is dunes");
    return NULL;
}

static float height_of(const vtr_shape *ground, const double point_m[3]) {
    return ground ? vtr_dunes_height(ground, (float)point_m[0], (float)point_m[2]) : 0;
}

static versors turned(versors rotation, float degrees, int axis) {
    vec3s about = glms_vec3_zero();
    about.raw[axis] = 1;
    return glms_quat_mul(glms_quatv(glm_rad(degrees), about), rotation);
}

static void read_path(vtr_reader *r, const vtr_shape *ground, vtr_path path) {
    uint32_t count;
    vtr_fields_floats(&r->fields, "lap_s", &path.lap_s, 1, 0.001f, 1e9f);
    double *points = vtr_fields_list(&r->fields, "path", 3, &count);
    if (points && vtr_reader_has_memory(r, path.points = VTR_NEW(float, count))) {
        path.point_count = count / 3;
        for (uint32_t i = 0; i < count; i++)
            path.points[i] = (float)points[i] + (i % 3 == 1 ? height_of(ground, points + i - 1) : 0);
        if (!vtr_reader_has_memory(r, VTR_APPEND(&r->scene->source.paths, path)))
            free(path.points);
    }
    free(points);
}

static void read_subject(vtr_reader *r, uint32_t slot) {
    vtr_climate_subject subject = {.entity = vtr_item_link(r->scene, VTR_ENTITIES, slot)};
    vtr_subject_keys(&r->fields, &subject);
    if (subject.growth + subject.flammable > 0)
        (void)vtr_reader_has_memory(r, VTR_APPEND(&r->climate.subjects, subject));
}

static uint32_t find_or_add(vtr_reader *r, const char *name) {
    if (strchr(name, '/'))
        return vtr_reader_find(r, VTR_ENTITIES, name);
    uint32_t slot = vtr_names_find(&r->items[VTR_ENTITIES], name);
    if (slot == VTR_NONE && vtr_reader_has_memory(r, vtr_scene_reserve_entities(r->scene, 1))) {
        slot = vtr_scene_add_entity(r->scene, r->root, NULL, &VTR_TRANSFORM_IDENTITY);
        if (vtr_reader_name(r, VTR_ENTITIES, name, slot))
            r->scene->entities.items[slot].name = vtr_reader_own_name(r, name);
    }
    return slot;
}

uint32_t vtr_read_place(vtr_reader *r, const char *name) {
    vtr_fields *f = &r->fields;
    const uint32_t slot = find_or_add(r, name);
    if (!vtr_fields_ok(f))
        return VTR_NONE;
    vtr_entity *entity = &r->scene->entities.items[slot];
    vtr_transform *transform = &entity->rest;
    uint32_t parent = VTR_NONE;
    const vtr_shape *ground = read_ground(r, &parent);
    if (vtr_reader_reference(r, "parent", VTR_ENTITIES, &parent) && ground)
        (void)vtr_fields_fail(f, "give either parent or on, which makes the ground the parent");
    if (vtr_fields_ok(f) && parent != VTR_NONE)
        vtr_reader_adopt(r, slot, parent);
    vtr_transform_keys(f, transform);
    transform->translation_m[1] += height_of(ground, transform->translation_m);
    float degrees[3];
    if (vtr_fields_floats(f, "rotation", degrees, 3, -1e6f, 1e6f))
        transform->rotation = turned(turned(turned(glms_quat_identity(), degrees[2], 2), degrees[0], 0), degrees[1], 1);
    vtr_path path = {.entity = vtr_item_link(r->scene, VTR_ENTITIES, slot), .lap_s = 60};
    if ((path.has_target = vtr_fields_doubles(f, "look_at", path.target_m, 3)))
        transform->rotation = vtr_rotation_towards(transform->translation_m, path.target_m);
    entity->posed = *transform;
    vtr_fields_switch(f, "hidden", &entity->hidden);
    float class_id = 0;
    if (vtr_fields_whole(f, "class", &class_id, 0, VTR_LARGEST_CLASS))
        entity->class_id = (uint32_t)class_id;
    read_path(r, ground, path);
    read_subject(r, slot);
    return vtr_fields_ok(f) ? slot : VTR_NONE;
}

void vtr_read_model(vtr_reader *r, const char *name) {
    static const char *const read_earlier[] = {"file", "up", "gltf_scene", "entry", "name", "materials"};
    for (uint32_t i = 0; i < VTR_COUNT(read_earlier); i++)
        vtr_fields_text(&r->fields, read_earlier[i]);
    const uint32_t root = vtr_read_place(r, name);
    if (root != VTR_NONE)
        vtr_read_model_pace(r, root);
}

/* The entity becomes the first of its copies, which lie in a ring round where it was. */
static void scatter(vtr_reader *r, uint32_t slot) {
    vtr_fields *f = &r->fields;
    float copies = 1, ring_m[2] = {0, 1}, variety = 0.3f, seed = 0;
    const bool scatters = vtr_fields_whole(f, "copies", &copies, 1, 1e6f);
    vtr_fields_floats(f, "scatter", ring_m, 2, 0, 1e6f);
    vtr_fields_floats(f, "variety", &variety, 1, 0, 0.99f);
    vtr_fields_whole(f, "seed", &seed, 0, 9999999);
    const vtr_shape *ground = read_ground(r, &(uint32_t){0});
    if (!scatters || !vtr_fields_ok(f) ||
        !vtr_reader_has_memory(r, vtr_scene_reserve_entities(r->scene, (uint32_t)copies)))
        return;
    const vtr_entity first = r->scene->entities.items[slot];
    for (uint32_t i = 0; i < (uint32_t)copies; i++) {
        const uint32_t key = vtr_scramble((uint32_t)seed, i);
        const float angle = 2 * VTR_PI * (0.381966f * (float)i + 0.25f * vtr_random_share(key, 0));
        const float distance = sqrtf(glm_lerp(ring_m[0] * ring_m[0], ring_m[1] * ring_m[1], vtr_random_share(key, 1)));
        vtr_transform t = first.rest;
        t.translation_m[0] += distance * cosf(angle);
        t.translation_m[2] += distance * sinf(angle);
        t.translation_m[1] += height_of(ground, t.translation_m) - height_of(ground, first.rest.translation_m);
        t.rotation = turned(t.rotation, 360 * vtr_random_share(key, 2), 1);
        t.scale = glms_vec3_scale(t.scale, 1 + variety * (2 * vtr_random_share(key, 3) - 1));
        const uint32_t copy_slot = i == 0 ? slot : vtr_scene_add_entity(r->scene, first.parent, NULL, &t);
        vtr_entity *copy = &r->scene->entities.items[copy_slot];
        copy->rest = copy->posed = t;
        copy->mesh = first.mesh;
        copy->material = first.material;
        copy->hidden = first.hidden;
        copy->class_id = first.class_id;
        if (i > 0)
            read_subject(r, copy_slot);
    }
}

void vtr_read_entity(vtr_reader *r, const char *name) {
    const uint32_t slot = vtr_read_place(r, name);
    if (slot == VTR_NONE)
        return;
    uint32_t mesh = r->scene->entities.items[slot].mesh;
    if (vtr_reader_reference(r, "shape", VTR_MESHES, &mesh) &&
        (vtr_entity_can_deform(r->scene, slot, mesh) ||
         vtr_fields_fail(&r->fields, "that shape's morph targets or joints do not fit this entity's")))
        r->scene->entities.items[slot].mesh = mesh;
    vtr_reader_reference(r, "material", VTR_MATERIALS, &r->scene->entities.items[slot].material);
    bool removed = false, has_light = true, has_camera = true;
    if (strchr(name, '/')) {
        vtr_read_pose(r, slot);
        vtr_fields_switch(&r->fields, "removed", &removed);
        if (vtr_fields_switch(&r->fields, "light", &has_light) && !has_light)
            vtr_entity_set_light(r->scene, slot, NULL);
        if (vtr_fields_switch(&r->fields, "camera", &has_camera) && !has_camera)
            vtr_entity_set_camera(r->scene, slot, NULL);
    }
    if (removed)
        (void)vtr_reader_has_memory(r, VTR_APPEND(&r->removals, vtr_item_link(r->scene, VTR_ENTITIES, slot)));
    scatter(r, slot);
}

void vtr_read_light(vtr_reader *r, const char *name) {
    const uint32_t slot = vtr_read_place(r, name);
    if (slot == VTR_NONE)
        return;
    const uint32_t index = r->scene->entities.items[slot].light;
    vtr_light light = index == VTR_NONE ? VTR_LIGHT_DEFAULT : r->scene->lights.items[index].data;
    vtr_light_keys(&r->fields, &light);
    vtr_light_settle_size(&light);
    (void)vtr_reader_has_memory(r, vtr_entity_set_light(r->scene, slot, &light));
}

static void read_camera_settings(vtr_reader *r, uint32_t slot) {
    vtr_fields *f = &r->fields;
    for (uint32_t i = 0; i < f->entry_count && vtr_fields_ok(f); i++) {
        const char *key = f->entries[i].key;
        if (strncmp(key, SETTING_PREFIX, strlen(SETTING_PREFIX)) != 0)
            continue;
        const uint32_t row =
            vtr_reader_setting(r, VTR_LAYER_CAMERA, key + strlen(SETTING_PREFIX), vtr_fields_text(f, key));
        if (row == VTR_NONE)
            return;
        const char *resolved = r->settings.layers[VTR_LAYER_CAMERA][row].text;
        const vtr_camera_setting setting = {vtr_item_link(r->scene, VTR_ENTITIES, slot), row,
                                            vtr_duplicate_text(resolved ? resolved : f->entries[i].value)};
        vtr_settings_set(&r->settings, VTR_LAYER_CAMERA, row, NULL, r->status);
        const bool picks_view = row == VTR_SETTING_camera || row == VTR_SETTING_orbit || row == VTR_SETTING_target ||
                                row == VTR_SETTING_pose || row == VTR_SETTING_time_s || row == VTR_SETTING_direction ||
                                row == VTR_SETTING_padding || row == VTR_SETTING_orthographic;
        if ((picks_view && !vtr_fields_fail(f, "a camera cannot carry %s", key)) ||
            !vtr_reader_has_memory(r, setting.value && VTR_APPEND(&r->scene->source.camera_settings, setting)))
            free(setting.value);
    }
}

/* The file's cameras come before those of its models, in the order of their sections. */
void vtr_read_camera(vtr_reader *r, const char *name) {
    vitrine_scene *scene = r->scene;
    const uint32_t slot = vtr_read_place(r, name);
    if (slot == VTR_NONE || !vtr_reader_has_memory(r, scene->entities.items[slot].has_camera ||
                                                          vtr_entity_set_camera(scene, slot, &VTR_LENS_DEFAULT)))
        return;
    vtr_scene_camera *cameras = scene->cameras.items;
    uint32_t index = r->first_camera;
    while (cameras[index].entity != slot)
        index++;
    vtr_lens_keys(&r->fields, &cameras[index].data.lens);
    read_camera_settings(r, slot);
    const uint32_t place = r->first_camera + r->own_cameras;
    if (index >= place) {
        const vtr_scene_camera camera = cameras[index];
        memmove(cameras + place + 1, cameras + place, (index - place) * sizeof camera);
        cameras[place] = camera;
        r->own_cameras++;
    }
}
