#include "production/workload.h"

static const char model[] =
    "{'asset': {'version': '2.0'}, 'scene': 0, 'scenes': [{'nodes': [0]}], 'nodes': [{'name': 'sail', 'mesh': 0}],"
    "'meshes': [{'primitives': [{'attributes': {'POSITION': 0, 'TEXCOORD_0': 1}, 'material': 0}]}],"
    "'materials': [{'name': 'cloth', 'pbrMetallicRoughness': {'baseColorTexture': {'index': 0}}}],"
    "'textures': [{'source': 0}], 'images': [{'uri': "
    "'data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAIAAAACCAIAAAD91JpzAAAAFklEQVR4nGNgiPr/"
    "X4OB8b8GAwMDAwAhYgOpBPZ0AwAAAABJRU5ErkJggg=='}],"
    "'animations': [{'samplers': [{'input': 2, 'output': 3}],"
    "'channels': [{'sampler': 0, 'target': {'node': 0, 'path': 'translation'}}]}],"
    "'accessors': [{'bufferView': 0, 'componentType': 5126, 'count': 3, 'type': 'VEC3'},"
    "{'bufferView': 0, 'componentType': 5126, 'count': 3, 'type': 'VEC2', 'byteOffset': 36},"
    "{'bufferView': 0, 'componentType': 5126, 'count': 2, 'type': 'SCALAR', 'byteOffset': 60},"
    "{'bufferView': 0, 'componentType': 5126, 'count': 2, 'type': 'VEC3', 'byteOffset': 68}],"
    "'bufferViews': [{'buffer': 0, 'byteLength': 92}],"
    "'buffers': [{'byteLength': 92, 'uri': "
    "'data:application/octet-stream;base64,AACAvwAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAAEAAAAAAAAAAAAAAAAAAAIA/"
    "AAAAAAAAAAAAAIA/AAAAAAAAgD8AAAAAAAAAAAAAAAAAAIA/AAAAAAAAAAA='}]}";

vitrine_result workload_scene(const char *preset, vitrine_scene **scene, vitrine_error *error) {
    char json[sizeof model];
    for (size_t i = 0; i < sizeof model; i++)
        json[i] = model[i] == '\'' ? '"' : model[i];
    vitrine_entity sun;
    vitrine_result result = vitrine_scene_create(scene, error);
    result = result ? result : vitrine_scene_set(*scene, "preset", preset, error);
    result = result ? result : vitrine_scene_set(*scene, "environment", "0.5,0.5,0.5", error);
    result = result ? result
                    : vitrine_scene_load(*scene, VITRINE_LOAD_DESC(.bytes = json, .byte_count = sizeof json - 1), NULL,
                                         error);
    result = result ? result : vitrine_entity_create(*scene, VITRINE_ENTITY_DESC(.name = "sun"), &sun, error);
    return result ? result
                  : vitrine_entity_set_light(*scene, sun, VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_SUN, .intensity = 2),
                                             error);
}

vitrine_result workload_draw(vitrine_renderer *renderer, vitrine_scene *scene, vitrine_frame_kind kind, double time_s,
                             workload_pictures *pictures, vitrine_error *error) {
    const vitrine_picture both[] = {{VITRINE_CONTENT_COLOR, WORKLOAD_SIDE, WORKLOAD_SIDE, 0, pictures->color},
                                    {VITRINE_CONTENT_ID, WORKLOAD_SIDE, WORKLOAD_SIDE, 0, pictures->ids}};
    const vitrine_result result = vitrine_scene_set_numbers(scene, "time", &time_s, 1, error);
    return result ? result
                  : vitrine_render(renderer, scene,
                                   VITRINE_FRAME_DESC(.kind = kind, .width = WORKLOAD_SIDE, .height = WORKLOAD_SIDE,
                                                      .pictures = both, .picture_count = 2),
                                   error);
}

vitrine_result workload_round(vitrine_renderer *renderer, double time_s, workload_pictures *pictures,
                              vitrine_error *error) {
    vitrine_scene *scene = NULL;
    vitrine_result result = workload_scene("fast", &scene, error);
    result = result ? result : workload_draw(renderer, scene, VITRINE_FRAME_STILL, time_s, pictures, error);
    vitrine_scene_destroy(scene);
    return result;
}

bool workload_in_full(void) {
    return getenv("VITRINE_IN_FULL") != NULL;
}
