/* The public API as programs use it. Released programs rely on all of this, so a test here may be added to, never
 * changed. */
#include "support/stage.h"
#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

#define EXPECT_ERROR(call, code) assert_int_equal(call, VITRINE_ERROR_##code)

static void frozen_sizes_hold(void **state) {
    (void)state;
    assert_int_equal(sizeof(vitrine_error), 1024);
    assert_int_equal(sizeof(vitrine_entity), 8);
    assert_int_equal(sizeof(vitrine_transform), 80);
    assert_int_equal(sizeof(vitrine_picture), 16 + sizeof(void *));
    assert_int_equal(sizeof(vitrine_overlay_vertex), 20);
    assert_int_equal(sizeof(vitrine_overlay_run), 20);
}

static void stale_handles_are_errors(void **state) {
    stage *s = *state;
    const vitrine_mesh box = stage_box(s);
    const vitrine_material paint = stage_material(s, 1, 0, 0, 1, 0);
    const vitrine_entity parent = stage_place(s, box, paint, AT(0, 0, 0));
    vitrine_entity child;
    EXPECT_OK(s, vitrine_entity_create(s->scene, VITRINE_ENTITY_DESC(.parent = parent), &child, &s->error));
    EXPECT_OK(s, vitrine_entity_destroy(s->scene, parent, &s->error));
    stage_place(s, box, paint, AT(0, 0, 0));
    stage_place(s, box, paint, AT(0, 0, 0)); /* These take the two slots again. */
    EXPECT_ERROR(vitrine_entity_destroy(s->scene, parent, NULL), STALE_HANDLE);
    EXPECT_ERROR(vitrine_entity_set_transform(s->scene, child, &AT(0, 0, 0), NULL), STALE_HANDLE);
    EXPECT_ERROR(vitrine_entity_set_light(s->scene, (vitrine_entity){0}, NULL, NULL), STALE_HANDLE);
    EXPECT_ERROR(vitrine_texture_destroy(s->scene, (vitrine_texture){7, 1}, NULL), STALE_HANDLE);
    stage_set(s, "background", "transparent");
    stage_render(s, VITRINE_FRAME_REALTIME);
    assert_true(stage_middle(s)[3] == 1);
    EXPECT_OK(s, vitrine_material_destroy(s->scene, paint, &s->error));
    stage_render(s, VITRINE_FRAME_REALTIME);
    EXPECT_OK(s, vitrine_mesh_destroy(s->scene, box, &s->error));
    stage_render(s, VITRINE_FRAME_REALTIME);
    assert_true(stage_middle(s)[3] == 0);
    EXPECT_ERROR(vitrine_entity_create(s->scene, VITRINE_ENTITY_DESC(.mesh = box), NULL, NULL), STALE_HANDLE);
}

static void wrong_arguments_are_errors(void **state) {
    stage *s = *state;
    vitrine_mesh mesh;
    const float corners[9] = {0}, not_a_number[9] = {NAN};
    EXPECT_ERROR(vitrine_scene_create(NULL, NULL), ARGUMENT);
    EXPECT_ERROR(vitrine_scene_load(s->scene, NULL, NULL, NULL), ARGUMENT);
    EXPECT_ERROR(vitrine_scene_load(s->scene, VITRINE_LOAD_DESC(.path = "no such file.glb"), NULL, &s->error), FILE);
    assert_non_null(strstr(s->error.message, "no such file.glb"));
    EXPECT_ERROR(vitrine_mesh_create(s->scene, VITRINE_MESH_DESC(.vertex_count = 3), &mesh, NULL), ARGUMENT);
    EXPECT_ERROR(
        vitrine_mesh_create(s->scene, VITRINE_MESH_DESC(.vertex_count = 3, .positions_m = not_a_number), &mesh, NULL),
        ARGUMENT);
    EXPECT_ERROR(vitrine_mesh_create(s->scene,
                                     VITRINE_MESH_DESC(.vertex_count = 3, .index_count = 3, .positions_m = corners,
                                                       .indices = (uint32_t[]){0, 1, 3}),
                                     &mesh, NULL),
                 ARGUMENT);
    EXPECT_ERROR(vitrine_material_set(s->scene, stage_material(s, 1, 1, 1, 1, 0), "roughness", &(float){2}, 1, NULL),
                 ARGUMENT);
    EXPECT_ERROR(vitrine_entity_create(s->scene, VITRINE_ENTITY_DESC(.transform.scale = {INFINITY, 1, 1}), NULL, NULL),
                 ARGUMENT);
    EXPECT_ERROR(vitrine_render(s->renderer, NULL, VITRINE_FRAME_DESC(.width = 1, .height = 1), NULL), ARGUMENT);
    EXPECT_ERROR(vitrine_render(s->renderer, s->scene, VITRINE_FRAME_DESC(.width = 0, .height = 1), NULL), ARGUMENT);
    EXPECT_ERROR(vitrine_render(s->renderer, s->scene, VITRINE_FRAME_DESC(.width = 1 << 20, .height = 1), NULL),
                 UNSUPPORTED);
    EXPECT_ERROR(vitrine_present(s->renderer, VITRINE_PRESENT_DESC(.width = 1, .height = 1), NULL), ARGUMENT);
    stage_set(s, "environment", "no such file.hdr");
    EXPECT_ERROR(vitrine_render(s->renderer, s->scene, VITRINE_FRAME_DESC(.width = 1, .height = 1), NULL), FILE);
    stage_set(s, "environment", "none");
    stage_render(s, VITRINE_FRAME_STILL); /* None of that has harmed the renderer. */
}

static void descriptors_of_other_releases_are_read(void **state) {
    stage *s = *state;
    struct {
        vitrine_entity_desc known;
        uint64_t later[8];
    } longer = {.known.struct_size = sizeof longer};
    EXPECT_OK(s, vitrine_entity_create(s->scene, &longer.known, NULL, &s->error));
    longer.later[7] = 1;
    EXPECT_ERROR(vitrine_entity_create(s->scene, &longer.known, NULL, NULL), UNSUPPORTED);
    longer.known.struct_size = 8;
    EXPECT_ERROR(vitrine_entity_create(s->scene, &longer.known, NULL, NULL), ARGUMENT);
}

static void expect_setting(stage *s, const char *name, const char *expected) {
    char value[4096];
    EXPECT_OK(s, vitrine_scene_get(s->scene, name, value, sizeof value, &s->error));
    assert_string_equal(value, expected);
}

static void settings_layer_over_presets(void **state) {
    stage *s = *state;
    expect_setting(s, "samples", "1");
    stage_set(s, "ssao", "off");
    stage_set(s, "preset", "balanced");
    expect_setting(s, "ssao", "off");
    EXPECT_OK(s, vitrine_scene_set(s->scene, "ssao", NULL, &s->error));
    expect_setting(s, "ssao", "on");
    EXPECT_ERROR(vitrine_scene_set(s->scene, "shadow", "on", &s->error), ARGUMENT);
    assert_non_null(strstr(s->error.message, "'shadows'"));
    EXPECT_ERROR(vitrine_scene_set(s->scene, "samples", "1.5", NULL), ARGUMENT);
    EXPECT_OK(s, vitrine_scene_set_numbers(s->scene, "camera.target", (double[]){1.5, -2, 3e6}, 3, &s->error));
    expect_setting(s, "camera.target", "1.5,-2,3000000");
    vitrine_setting_info info = {.struct_size = sizeof info};
    for (uint32_t i = 0; i < vitrine_setting_count(); i++) {
        char value[4096];
        EXPECT_OK(s, vitrine_setting_describe(i, &info, &s->error));
        EXPECT_OK(s, vitrine_scene_get(s->scene, info.name, value, sizeof value, &s->error));
        stage_set(s, info.name, "%s", value);
        expect_setting(s, info.name, value);
    }
}

static void a_hierarchy_can_be_read_back(void **state) {
    stage *s = *state;
    const vitrine_transform quarter_turn = {{4e6, 0, 0}, {0, sqrt(0.5), 0, sqrt(0.5)}, {2, 2, 2}};
    const vitrine_entity parent = stage_place(s, (vitrine_mesh){0}, (vitrine_material){0}, quarter_turn);
    const vitrine_material paint = stage_material(s, 1, 1, 1, 0.25f, 0);
    vitrine_entity children[2], listed[2];
    for (int i = 0; i < 2; i++)
        EXPECT_OK(s, vitrine_entity_create(s->scene,
                                           VITRINE_ENTITY_DESC(.name = "child", .parent = parent, .mesh = stage_box(s),
                                                               .material = paint, .transform = AT(0, 0, 0.005 + 3 * i)),
                                           &children[i], &s->error));
    uint32_t count;
    EXPECT_OK(s, vitrine_scene_entities(s->scene, parent, listed, 2, &count, &s->error));
    assert_int_equal(count, 2);
    assert_memory_equal(listed, children, sizeof listed);
    vitrine_entity_info entity = {.struct_size = sizeof entity};
    EXPECT_OK(s, vitrine_entity_describe(s->scene, children[0], &entity, &s->error));
    assert_string_equal(entity.name, "child");
    EXPECT_NEAR(entity.world_from_local[12], 4e6 + 0.01, 1e-6);
    vitrine_material material;
    float roughness;
    EXPECT_OK(s, vitrine_entity_materials(s->scene, children[0], &material, 1, &count, &s->error));
    EXPECT_OK(s, vitrine_material_get(s->scene, material, "roughness", &roughness, 1, &s->error));
    assert_true(roughness == 0.25f);
    vitrine_scene_info info = {.struct_size = sizeof info};
    EXPECT_OK(s, vitrine_entity_set_hidden(s->scene, children[0], 1, &s->error));
    EXPECT_OK(s, vitrine_scene_describe(s->scene, &info, &s->error));
    assert_int_equal(info.triangles, 12);
    EXPECT_NEAR(info.bounds_min_m[0], 4e6 + 4.01, 1e-4);
}

static void picking_finds_the_nearest_surface(void **state) {
    stage *s = *state;
    const vitrine_mesh box = stage_box(s);
    const vitrine_entity far = stage_place(s, box, (vitrine_material){0}, AT_SCALED(0, 0, -5, 4, 4, 1));
    const vitrine_entity near = stage_place(s, box, (vitrine_material){0}, AT_SCALED(1, 0, 0, -0.5, 1, 1));
    stage_look(s, 0, 90, 11, 90);
    vitrine_view_info view = {.struct_size = sizeof view};
    EXPECT_OK(s, vitrine_scene_view(s->scene, 200, 200, &view, &s->error));
    EXPECT_NEAR(view.focal_px[0], 100, 1e-3);
    EXPECT_NEAR(view.view_from_world[14], -11, 1e-5);
    vitrine_hit hit = {.struct_size = sizeof hit};
    EXPECT_OK(s, vitrine_scene_pick(s->scene, 200, 200, 110, 95, &hit, &s->error));
    assert_memory_equal(&hit.entity, &near, sizeof near);
    EXPECT_NEAR(hit.depth_m, 10, 1e-4);
    EXPECT_NEAR(hit.position_m[1], 0.5, 1e-4);
    EXPECT_OK(s, vitrine_scene_pick(s->scene, 200, 200, 100, 100, &hit, &s->error));
    assert_memory_equal(&hit.entity, &far, sizeof far);
    EXPECT_OK(s, vitrine_scene_pick(s->scene, 200, 200, 5, 5, &hit, &s->error));
    assert_false(hit.found);
}

/* The CPU driver's cache is only a header, so this shows that it is written, read, and replaced when broken. */
static void a_pipeline_cache_is_kept(void **state) {
    stage *s = *state;
    char folder[] = "/tmp/vitrine-cache-XXXXXX", pattern[64];
    snprintf(pattern, sizeof pattern, "%s/*", mkdtemp(folder));
    glob_t found = {0};
    for (int round = 0; round < 2; round++) {
        vitrine_renderer *renderer;
        struct stat facts;
        EXPECT_OK(s, vitrine_renderer_create(VITRINE_RENDERER_DESC(.cache_folder = folder), &renderer, &s->error));
        vitrine_renderer_destroy(renderer);
        assert_true(round > 0 || (glob(pattern, 0, NULL, &found) == 0 && found.gl_pathc == 1));
        assert_true(stat(found.gl_pathv[0], &facts) == 0 && facts.st_size >= 40 &&
                    truncate(found.gl_pathv[0], 20) == 0);
    }
    assert_true(remove(found.gl_pathv[0]) == 0 && remove(folder) == 0);
    globfree(&found);
}

static vitrine_scene_info describe(stage *s) {
    vitrine_scene_info info = {.struct_size = sizeof info};
    EXPECT_OK(s, vitrine_scene_describe(s->scene, &info, &s->error));
    return info;
}

static void meshes_and_textures_change_between_frames(void **state) {
    stage *s = *state;
    const float covering[] = {-9, -9, 0, 9, -9, 0, 0, 9, 0}, aside[] = {1, -9, 0, 9, -9, 0, 1, 9, 0}, uvs[6] = {0};
    const uint8_t red[] = {255, 0, 0, 255}, green[] = {0, 255, 0, 255, 0, 255, 0, 255};
    const vitrine_material paint = stage_material(s, 1, 1, 1, 1, 0);
    vitrine_mesh mesh;
    vitrine_texture texture;
    EXPECT_OK(s,
              vitrine_mesh_create(s->scene, VITRINE_MESH_DESC(.vertex_count = 3, .positions_m = covering, .uvs = uvs),
                                  &mesh, &s->error));
    EXPECT_OK(s, vitrine_texture_create(s->scene, VITRINE_TEXTURE_DESC(.width = 1, .height = 1, .rgba8 = red), &texture,
                                        &s->error));
    EXPECT_OK(s, vitrine_material_set_texture(s->scene, paint, "base_color", texture, &s->error));
    stage_property(s, paint, "unlit", 1);
    stage_place(s, mesh, paint, AT(0, 0, 0));
    stage_look(s, 0, 90, 4, 60);
    stage_render(s, VITRINE_FRAME_REALTIME);
    assert_true(stage_middle(s)[0] == 1 && stage_middle(s)[1] == 0);
    EXPECT_OK(s, vitrine_texture_update(s->scene, texture,
                                        VITRINE_TEXTURE_DESC(.width = 2, .height = 1, .rgba8 = green), &s->error));
    EXPECT_ERROR(vitrine_texture_update(s->scene, texture, VITRINE_TEXTURE_DESC(.rgba8 = red), NULL), ARGUMENT);
    EXPECT_ERROR(vitrine_mesh_update(s->scene, mesh,
                                     VITRINE_MESH_DESC(.vertex_count = 3, .index_count = 3, .positions_m = aside),
                                     NULL),
                 ARGUMENT);
    stage_render(s, VITRINE_FRAME_REALTIME);
    assert_true(stage_middle(s)[0] == 0 && stage_middle(s)[1] == 1);
    EXPECT_OK(s,
              vitrine_mesh_update(s->scene, mesh,
                                  VITRINE_MESH_DESC(.vertex_count = 3, .positions_m = aside, .uvs = uvs), &s->error));
    stage_render(s, VITRINE_FRAME_REALTIME);
    assert_true(stage_middle(s)[1] == 0 && stage_pixel(s, 60, 32)[1] == 1);
    EXPECT_NEAR(describe(s).bounds_min_m[0], 1, 1e-6);
}

static void entities_change_parents_and_tell_what_they_carry(void **state) {
    stage *s = *state;
    vitrine_entity first, second, child, found;
    EXPECT_OK(s, vitrine_entity_create(s->scene, VITRINE_ENTITY_DESC(.transform = AT(1, 0, 0)), &first, &s->error));
    EXPECT_OK(s, vitrine_entity_create(s->scene, VITRINE_ENTITY_DESC(.transform = AT(5, 0, 0)), &second, &s->error));
    EXPECT_OK(
        s, vitrine_entity_create(s->scene, VITRINE_ENTITY_DESC(.name = "child", .parent = first), &child, &s->error));
    EXPECT_ERROR(vitrine_entity_set_parent(s->scene, first, child, NULL), ARGUMENT);
    EXPECT_OK(s, vitrine_entity_set_parent(s->scene, child, second, &s->error));
    EXPECT_ERROR(vitrine_scene_find(s->scene, first, "child", &found, NULL), ARGUMENT);
    EXPECT_OK(s, vitrine_entity_destroy(s->scene, first, &s->error));
    EXPECT_OK(s, vitrine_scene_find(s->scene, second, "child", &found, &s->error));
    assert_memory_equal(&found, &child, sizeof child);

    vitrine_camera_desc camera = {.struct_size = sizeof camera};
    vitrine_entity_info info = {.struct_size = sizeof info};
    const char *kind;
    EXPECT_ERROR(vitrine_entity_get_camera(s->scene, child, &camera, NULL), ARGUMENT);
    EXPECT_ERROR(vitrine_entity_set_camera(s->scene, child, VITRINE_CAMERA_DESC(.near_m = 2, .far_m = 1), NULL),
                 ARGUMENT);
    EXPECT_OK(s, vitrine_entity_set_camera(s->scene, child, VITRINE_CAMERA_DESC(.far_m = 7), &s->error));
    EXPECT_OK(s, vitrine_entity_get_camera(s->scene, child, &camera, &s->error));
    EXPECT_OK(s, vitrine_entity_set_emitter(s->scene, child, "smoke", &s->error));
    EXPECT_OK(s, vitrine_entity_get_emitter(s->scene, child, &kind, &s->error));
    EXPECT_OK(s, vitrine_entity_describe(s->scene, child, &info, &s->error));
    assert_string_equal(kind, "smoke");
    assert_true(camera.far_m == 7 && info.world_from_local[12] == 5 && info.has_emitter && !info.has_water);
}

static void a_refining_still_starts_again_when_a_light_changes(void **state) {
    stage *s = *state;
    stage_place(s, stage_quad(s), stage_material(s, 1, 1, 1, 1, 0), AT(0, 0, 0));
    const vitrine_entity sun = stage_sun(s, 0, 3);
    stage_look(s, 0, 10, 2, 30);
    stage_set(s, "samples", "4");
    stage_render(s, VITRINE_FRAME_REFINING);
    assert_true(stage_middle(s)[0] > 0.5);
    EXPECT_OK(s, vitrine_entity_set_light(s->scene, sun, NULL, &s->error));
    stage_render(s, VITRINE_FRAME_REFINING);
    assert_true(stage_middle(s)[0] == 0);
}

static vitrine_entity load(stage *s, const char *name) {
    vitrine_entity root;
    EXPECT_OK(s, vitrine_scene_load(s->scene, VITRINE_LOAD_DESC(.path = shared_path(name)), &root, &s->error));
    return root;
}

static void a_model_is_unloaded_and_the_rest_stays(void **state) {
    stage *s = *state;
    const vitrine_entity man = load(s, "corpus/gltf/CesiumMan.glb");
    const vitrine_scene_info before = describe(s);
    load(s, "corpus/gltf/Fox.glb");
    const vitrine_scene_info both = describe(s);
    stage_set(s, "environment", "1,1,1");
    stage_set(s, "animation", "Run");
    stage_set(s, "time", "0.3");
    stage_look(s, 90, 80, 200, 45);
    EXPECT_OK(s, vitrine_entity_set_hidden(s->scene, man, 1, &s->error));
    stage_render(s, VITRINE_FRAME_STILL);
    float *fox = stage_keep(s);
    EXPECT_OK(s, vitrine_entity_destroy(s->scene, man, &s->error));
    EXPECT_OK(s, vitrine_scene_prune(s->scene, &s->error));
    stage_render(s, VITRINE_FRAME_STILL);
    EXPECT_NEAR(stage_difference(s, fox), 0, 1e-3);
    free(fox);
    const vitrine_scene_info after = describe(s);
    assert_int_equal(after.meshes, both.meshes - before.meshes);
    assert_int_equal(after.materials, both.materials - before.materials);
    assert_int_equal(after.textures, both.textures - before.textures);
    assert_int_equal(after.animations, both.animations - before.animations);
}

static void a_mesh_must_fit_the_skin(void **state) {
    stage *s = *state;
    vitrine_entity fox, man;
    vitrine_entity_info info = {.struct_size = sizeof info};
    EXPECT_OK(s, vitrine_scene_find(s->scene, load(s, "corpus/gltf/CesiumMan.glb"), "Cesium_Man", &man, &s->error));
    EXPECT_OK(s, vitrine_scene_find(s->scene, load(s, "corpus/gltf/Fox.glb"), "fox", &fox, &s->error));
    EXPECT_OK(s, vitrine_entity_describe(s->scene, fox, &info, &s->error));
    EXPECT_ERROR(vitrine_entity_set_mesh(s->scene, man, info.mesh, info.material, NULL), ARGUMENT);
    EXPECT_ERROR(vitrine_mesh_update(s->scene, info.mesh, VITRINE_MESH_DESC(.vertex_count = 3), NULL), UNSUPPORTED);
    EXPECT_OK(s, vitrine_entity_set_mesh(s->scene, man, stage_box(s), info.material, &s->error));
    stage_place(s, info.mesh, info.material, AT(0, 0, 0));
    stage_render(s, VITRINE_FRAME_STILL);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(frozen_sizes_hold),
                                       STAGE_TEST(stale_handles_are_errors),
                                       STAGE_TEST(wrong_arguments_are_errors),
                                       STAGE_TEST(descriptors_of_other_releases_are_read),
                                       STAGE_TEST(settings_layer_over_presets),
                                       STAGE_TEST(a_hierarchy_can_be_read_back),
                                       STAGE_TEST(picking_finds_the_nearest_surface),
                                       STAGE_TEST(a_pipeline_cache_is_kept),
                                       STAGE_TEST(meshes_and_textures_change_between_frames),
                                       STAGE_TEST(entities_change_parents_and_tell_what_they_carry),
                                       STAGE_TEST(a_refining_still_starts_again_when_a_light_changes),
                                       STAGE_TEST(a_model_is_unloaded_and_the_rest_stays),
                                       STAGE_TEST(a_mesh_must_fit_the_skin)};
    return RUN_STAGE_TESTS(tests);
}
