#include "api/workload.h"

/* A textured triangle with a skin and a morph target, whose top joint is animated. */
static const char model[] =
    "{'asset': {'version': '2.0'}, 'scene': 0, 'scenes': [{'nodes': [0, 1]}],"
    "'nodes': [{'name': 'sail', 'mesh': 0, 'skin': 0}, {'children': [2]}, {}], 'skins': [{'joints': [1, 2]}],"
    "'meshes': [{'primitives': [{'attributes': {'POSITION': 0, 'TEXCOORD_0': 1, 'JOINTS_0': 4, 'WEIGHTS_0': 5},"
    "'targets': [{'POSITION': 6}], 'material': 0}], 'weights': [0.5]}],"
    "'materials': [{'name': 'cloth', 'pbrMetallicRoughness': {'baseColorTexture': {'index': 0}}}],"
    "'textures': [{'source': 0}], 'images': [{'uri': "
    "'data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAIAAAACCAIAAAD91JpzAAAAFklEQVR4nGNgiPr/"
    "X4OB8b8GAwMDAwAhYgOpBPZ0AwAAAABJRU5ErkJggg=='}],"
    "'animations': [{'samplers': [{'input': 2, 'output': 3}],"
    "'channels': [{'sampler': 0, 'target': {'node': 2, 'path': 'translation'}}]}],"
    "'accessors': [{'bufferView': 0, 'componentType': 5126, 'count': 3, 'type': 'VEC3'},"
    "{'bufferView': 0, 'componentType': 5126, 'count': 3, 'type': 'VEC2', 'byteOffset': 36},"
    "{'bufferView': 0, 'componentType': 5126, 'count': 2, 'type': 'SCALAR', 'byteOffset': 60},"
    "{'bufferView': 0, 'componentType': 5126, 'count': 2, 'type': 'VEC3', 'byteOffset': 68},"
    "{'bufferView': 0, 'componentType': 5121, 'count': 3, 'type': 'VEC4', 'byteOffset': 92},"
    "{'bufferView': 0, 'componentType': 5126, 'count': 3, 'type': 'VEC4', 'byteOffset': 104},"
    "{'bufferView': 0, 'componentType': 5126, 'count': 3, 'type': 'VEC3', 'byteOffset': 152}],"
    "'bufferViews': [{'buffer': 0, 'byteLength': 188}],"
    "'buffers': [{'byteLength': 188, 'uri': 'data:application/octet-stream;base64,"
    "AACAvwAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAAEAAAAAAAAAAAAAAAAAAAIA/AAAAAAAAAAAAAIA/AAAAAAAAgD8AAAAAAAAAAAAAAAAAAI"
    "A/AAAAAAAAAAAAAAAAAAAAAAEAAAAAAIA/AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA"
    "AAA/AAAAAAAAAAAAAAAAAAAAAAAAAAA="
    "'}]}";

/* Both macros skip their call once `result` holds a failure. */
#define THEN(call) (result = result ? result : (call))
#define SET(name, value) THEN(vitrine_scene_set(scene, name, value, error))

static vitrine_result add_sail(vitrine_scene *scene, vitrine_entity *root, vitrine_error *error) {
    char json[sizeof model];
    for (size_t i = 0; i < sizeof model; i++)
        json[i] = model[i] == '\'' ? '"' : model[i];
    return vitrine_scene_load(scene, VITRINE_LOAD_DESC(.bytes = json, .byte_count = sizeof json - 1), root, error);
}

static vitrine_result add_panes(vitrine_scene *scene, vitrine_entity root, vitrine_error *error) {
    static const struct {
        const char *property;
        float value;
    } looks[] = {{"transmission", 1}, {"alpha_mode", 2}, {"alpha_mode", 1}, {"clearcoat", 1}, {"metallic", 1}};
    const vitrine_mesh_desc *pane =
        VITRINE_MESH_DESC(.vertex_count = 3, .positions_m = (float[]){0, 0, 0, 1, 0, 0, 0, 1, 0});
    vitrine_mesh mesh;
    vitrine_result result = vitrine_mesh_create(scene, pane, &mesh, error);
    THEN(vitrine_mesh_update(scene, mesh, pane, error));
    for (uint32_t i = 0; !result && i < sizeof looks / sizeof *looks; i++) {
        vitrine_material material;
        THEN(vitrine_material_create(scene, &material, error));
        THEN(vitrine_material_set(scene, material, looks[i].property, &looks[i].value, 1, error));
        THEN(vitrine_material_set(scene, material, "roughness", &(float){0.2f}, 1, error));
        THEN(vitrine_entity_create(scene,
                                   VITRINE_ENTITY_DESC(.parent = root, .mesh = mesh, .material = material,
                                                       .transform = AT(0.4 * i - 1.5, 0, 0.5 - 0.22 * i)),
                                   NULL, error));
    }
    return result;
}

static vitrine_result add_the_rest(vitrine_scene *scene, vitrine_entity root, vitrine_error *error) {
    vitrine_entity lamp;
    vitrine_result result = add_panes(scene, root, error);
    THEN(vitrine_entity_create(scene, VITRINE_ENTITY_DESC(.parent = root, .transform = AT(0, 0.1, 1)), &lamp, error));
    THEN(vitrine_entity_set_light(scene, lamp, VITRINE_LIGHT_DESC(.intensity = 1, .range_m = 3), error));
    THEN(vitrine_entity_set_emitter(scene, lamp, "fire", error));
    THEN(vitrine_entity_set_water(scene, lamp, 1, error));
    return result;
}

/* What only the path tracer allocates for: a displaced mesh and glowing triangles. */
static vitrine_result add_glowing_hills(vitrine_scene *scene, vitrine_entity root, vitrine_error *error) {
    const vitrine_mesh_desc *flat =
        VITRINE_MESH_DESC(.vertex_count = 3, .positions_m = (float[]){0, 0, 0, 0, 0, 1, 1, 0, 0},
                          .normals = (float[]){0, 1, 0, 0, 1, 0, 0, 1, 0});
    vitrine_mesh mesh;
    vitrine_material material;
    vitrine_texture heights;
    vitrine_result result = vitrine_mesh_create(scene, flat, &mesh, error);
    THEN(vitrine_texture_create(scene, VITRINE_TEXTURE_DESC(.width = 2, .height = 2, .rgba8 = (uint8_t[16]){255}),
                                &heights, error));
    THEN(vitrine_material_create(scene, &material, error));
    THEN(vitrine_material_set_texture(scene, material, "height", heights, error));
    THEN(vitrine_material_set(scene, material, "displacement_m", &(float){0.1f}, 1, error));
    THEN(vitrine_material_set(scene, material, "emissive", (float[]){1, 1, 1}, 3, error));
    return THEN(vitrine_entity_create(scene, VITRINE_ENTITY_DESC(.parent = root, .mesh = mesh, .material = material),
                                      NULL, error));
}

vitrine_result workload_fill(workload kind, vitrine_scene *scene, vitrine_entity *root, vitrine_error *error) {
    if (kind == WORKLOAD_GLOBE)
        return vitrine_scene_load(scene, VITRINE_LOAD_DESC(.path = "builtin:globe"), root, error);
    vitrine_entity sun;
    vitrine_result result = add_sail(scene, root, error);
    THEN(vitrine_entity_create(scene, VITRINE_ENTITY_DESC(.name = "sun", .parent = *root), &sun, error));
    THEN(vitrine_entity_set_light(scene, sun, VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_SUN, .intensity = 2), error));
    if (kind == WORKLOAD_TRACED)
        THEN(add_glowing_hills(scene, *root, error));
    return kind == WORKLOAD_SMALL ? result : THEN(add_the_rest(scene, *root, error));
}

static vitrine_result choose_settings(workload kind, vitrine_scene *scene, vitrine_error *error) {
    vitrine_result result = VITRINE_OK;
    SET("preset", kind == WORKLOAD_SMALL ? "fast" : kind == WORKLOAD_WIDE ? "best" : "balanced");
    SET("samples", kind == WORKLOAD_WIDE ? "2" : "1");
    SET("shadows.size", "64");
    SET("shadows.atlas_size", "512");
    SET("particles", "0.01");
    if (kind == WORKLOAD_GLOBE)
        return SET("weather", "snow");
    SET("environment", "0.5,0.5,0.5");
    if (kind == WORKLOAD_TRACED) {
        SET("renderer", "path");
        SET("samples", "9");
        SET("threads", "1");
        SET("background.blur", "0.5");
    }
    if (kind != WORKLOAD_SMALL) {
        SET("gi.samples", "2");
        SET("exposure.mode", "automatic");
        SET("ground", "on");
        SET("dof", "on");
        SET("motion_blur", "on");
        SET("bloom", "on");
    }
    return result;
}

vitrine_result workload_scene(workload kind, vitrine_scene **scene, vitrine_entity *root, vitrine_error *error) {
    vitrine_result result = vitrine_scene_create(scene, error);
    THEN(choose_settings(kind, *scene, error));
    return THEN(workload_fill(kind, *scene, root, error));
}

vitrine_result workload_draw(vitrine_renderer *renderer, vitrine_scene *scene, vitrine_frame_kind kind, double time_s,
                             workload_pictures *pictures, vitrine_error *error) {
    const vitrine_picture both[] = {{VITRINE_CONTENT_COLOR, WORKLOAD_SIDE, WORKLOAD_SIDE, 0, pictures->color},
                                    {VITRINE_CONTENT_ID, WORKLOAD_SIDE, WORKLOAD_SIDE, 0, pictures->ids}};
    vitrine_result result = vitrine_scene_set_numbers(scene, "time", &time_s, 1, error);
    return THEN(vitrine_render(renderer, scene,
                               VITRINE_FRAME_DESC(.kind = kind, .width = WORKLOAD_SIDE, .height = WORKLOAD_SIDE,
                                                  .pictures = both, .picture_count = 2),
                               error));
}

vitrine_result workload_round(workload kind, vitrine_renderer *renderer, double time_s, workload_pictures *pictures,
                              vitrine_error *error) {
    vitrine_scene *scene = NULL;
    vitrine_entity root;
    vitrine_result result = workload_scene(kind, &scene, &root, error);
    if (kind == WORKLOAD_WIDE)
        THEN(workload_draw(renderer, scene, VITRINE_FRAME_REALTIME, time_s, pictures, error));
    THEN(workload_draw(renderer, scene, VITRINE_FRAME_STILL, time_s, pictures, error));
    vitrine_scene_destroy(scene);
    return result;
}

bool workload_in_full(void) {
    return getenv("VITRINE_IN_FULL") != NULL;
}
