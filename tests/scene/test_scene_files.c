/* Reading and saving scene files. No device is needed. */
#include "base/file.h"
#include "scene/scene.h"
#include "support/stage.h"
#include <unistd.h>

#define HEAD "[scene]\nformat = 1\n"
#define OK(call) assert_int_equal(call, VITRINE_OK)

static char folder[] = "/tmp/vitrine-scenes-XXXXXX";
static const char *const files[] = {"first.ini", "second.ini", "two.obj", "moves.gltf"};
static vitrine_error error;

static int enter_folder(void **state) {
    (void)state;
    return !mkdtemp(folder) || chdir(folder);
}

static int leave_folder(void **state) {
    (void)state;
    for (uint32_t i = 0; i < VTR_COUNT(files); i++)
        (void)remove(files[i]);
    return rmdir(folder);
}

static vitrine_result load_text(vitrine_scene *scene, const char *text) {
    return vitrine_scene_load(scene, VITRINE_LOAD_DESC(.path = "a.ini", .bytes = text, .byte_count = strlen(text)),
                              NULL, &error);
}

static vitrine_scene *scene_of(const char *text) {
    vitrine_scene *scene;
    OK(vitrine_scene_create(&scene, NULL));
    if (load_text(scene, text) != VITRINE_OK)
        fail_msg("%s", error.message);
    assert_true(vtr_scene_update(scene, 0, &(vtr_status){0}));
    return scene;
}

static uint32_t slot_of(const vitrine_scene *scene, const char *name) {
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++)
        if (scene->entities.items[i].name && strcmp(scene->entities.items[i].name, name) == 0)
            return i;
    return VTR_NONE;
}

static const vtr_entity *named(const vitrine_scene *scene, const char *name) {
    assert_int_not_equal(slot_of(scene, name), VTR_NONE);
    return &scene->entities.items[slot_of(scene, name)];
}

static vitrine_entity handle_of(const vitrine_scene *scene, const char *name) {
    return (vitrine_entity){slot_of(scene, name), VTR_POOL_GENERATION(&scene->entities, slot_of(scene, name))};
}

static vitrine_scene_info info_of(vitrine_scene *scene) {
    vitrine_scene_info info = {.struct_size = sizeof info};
    OK(vitrine_scene_describe(scene, &info, NULL));
    return info;
}

static char *saved_text(vitrine_scene *scene, const char *path) {
    vtr_bytes bytes;
    if (vitrine_scene_save(scene, path, &error) != VITRINE_OK)
        fail_msg("%s", error.message);
    assert_true(vtr_file_read(path, &bytes, &(vtr_status){0}));
    return (char *)bytes.data;
}

/* Also checks that saving what was loaded gives the same text. Destroys `scene`. */
static vitrine_scene *saved_and_loaded(vitrine_scene *scene) {
    char *first = saved_text(scene, "first.ini");
    vitrine_scene *copy = scene_of(first);
    char *second = saved_text(copy, "second.ini");
    assert_string_equal(first, second);
    assert_int_equal(info_of(copy).triangles, info_of(scene).triangles);
    free(first);
    free(second);
    vitrine_scene_destroy(scene);
    return copy;
}

static void write_model(void) {
    static const char text[] = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\no left\nf 1 2 3\no right\nf 1 3 4\n";
    assert_true(vtr_file_write("two.obj", &(vtr_bytes){(const uint8_t *)text, strlen(text)}, 1, &(vtr_status){0}));
}

static void places_follow_parents_in_degrees_and_metres(void **state) {
    (void)state;
    vitrine_scene *scene =
        scene_of(HEAD "[entity arm]\nposition = 1, 2, 3\nrotation = 0, 90, 0\nscale = 2\n"
                      "[light hand] ; a comment\nparent = arm\nposition = 0, 0,\n  1\ncolor = #ff8000 # too\n"
                      "[camera eye]\nposition = 5, 0, 0\nlook_at = 0, 0, 0\nfov = 90\n");
    const vtr_entity *hand = named(scene, "hand");
    EXPECT_NEAR(hand->position_m[0], 3, 1e-6);
    EXPECT_NEAR(hand->position_m[2], 3, 1e-6);
    EXPECT_NEAR(scene->lights.items[hand->light].data.color.y, 0.21586, 1e-5);
    EXPECT_NEAR(named(scene, "eye")->world_from_local.raw[2][0], 1, 1e-6);
    EXPECT_NEAR(scene->cameras.items[0].data.lens.vertical_fov_rad, PI / 2, 1e-6);
    vitrine_scene_destroy(scene);
}

static void a_mistake_gives_its_line_and_leaves_the_scene_as_it_was(void **state) {
    (void)state;
    static const char *const mistakes[][2] = {
        {"[material m]\nroughnes = 1", "a.ini:12: unknown key 'roughnes'; the nearest is 'roughness'"},
        {"[materail m]", "a.ini:11: unknown section 'materail'; the nearest is 'material'"},
        {"[entity e]\nshape = bal", "a.ini:12: there is no shape 'bal'; the nearest is 'ball'"},
        {"[shape s]\nknd = box", "a.ini:12: unknown key 'knd'; the nearest is 'kind'"},
        {"[settings]\nshadowz = on", "a.ini:12: no setting is called 'shadowz'; the nearest is 'shadows'"},
        {"[settings]\nload.confine = off", "a.ini:12: a scene file may not set load.confine"},
        {"[material m]\nroughness = 0,5", "a.ini:12: roughness takes a number from 0 to 1, not '0,5'; decimals"},
        {"[light l]\nintensity = 1\nintensity = 2", "a.ini:13: intensity is given twice"},
        {"[entity e]\nparent = e", "a.ini:12: an entity cannot lie below itself"},
        {"[entity e]\nparent = f\n[entity f]", "a.ini:12: the entity 'f' of line 13 must come before this"},
        {"[model m]\nfile = none.obj", "a.ini:12: none.obj"},
        {"[weather w]\nemitters = two, tree", "a.ini:12: there is no entity 'tree'"},
        {"[shape s]\nkind = mesh\npositions = 0, 0, 0\nindices = 0, 0, 1",
         "a.ini:14: indices takes whole numbers below 1"},
        {"[texture t]\nkind = pixels\nrgba = 00ff", "a.ini:13: rgba takes 8"},
        {"nonsense", "a.ini:11: expected [section] or key = value"},
    };
    write_model();
    vitrine_scene *scene = scene_of(HEAD "[settings]\nanimation = none\n[light lamp]\n[weather rain]\n");
    char *before = saved_text(scene, "first.ini"), text[512];
    for (uint32_t i = 0; i < VTR_COUNT(mistakes); i++) {
        snprintf(
            text, sizeof text,
            HEAD
            "[settings]\nseed = 9\n[shape ball]\nkind = box\n[model two]\nfile = two.obj\n[camera c]\n[climate]\n%s",
            mistakes[i][0]);
        assert_int_not_equal(load_text(scene, text), VITRINE_OK);
        if (strncmp(error.message, mistakes[i][1], strlen(mistakes[i][1])) != 0)
            fail_msg("'%s' does not start with '%s'", error.message, mistakes[i][1]);
        char *after = saved_text(scene, "first.ini");
        assert_string_equal(after, before);
        assert_int_equal(info_of(scene).meshes, 0);
        free(after);
    }
    assert_int_equal(load_text(scene, "[scene]\nformat = 2\n[hologram h]\n"), VITRINE_ERROR_UNSUPPORTED);
    free(before);
    vitrine_scene_destroy(scene);
}

static void windows_editors_files_read_the_same(void **state) {
    (void)state;
    static const char text[] = "; caf\xe9\r\n[Scene]\r\nFormat=1\r\n[entity caf\xe9]\r\n\tposition = 4, 0, 0 \r\n";
    uint8_t wide[2 * sizeof text] = {0xff, 0xfe};
    for (size_t i = 0; i + 1 < sizeof text; i++)
        wide[2 + 2 * i] = (uint8_t)text[i];
    const vtr_bytes forms[] = {{(const uint8_t *)text, sizeof text - 1}, {wide, sizeof wide}};
    for (uint32_t i = 0; i < VTR_COUNT(forms); i++) {
        vitrine_scene *scene;
        OK(vitrine_scene_create(&scene, NULL));
        OK(vitrine_scene_load(scene, VITRINE_LOAD_DESC(.bytes = forms[i].data, .byte_count = forms[i].size), NULL,
                              NULL));
        EXPECT_NEAR(named(scene, "caf\xc3\xa9")->rest.translation_m[0], 4, 0);
        vitrine_scene_destroy(scene);
    }
}

static void the_callers_settings_win_over_the_cameras_and_those_over_the_files(void **state) {
    (void)state;
    vitrine_scene *scene = scene_of(HEAD "[settings]\nsamples = 2\n[camera a]\nset.samples = 3\n[camera b]\n");
    assert_int_equal(scene->settings.in_force.samples, 3);
    OK(vitrine_scene_set(scene, "camera", "b", NULL));
    info_of(scene);
    assert_int_equal(scene->settings.in_force.samples, 2);
    OK(vitrine_scene_set(scene, "camera", "a", NULL));
    OK(vitrine_scene_set(scene, "samples", "4", NULL));
    info_of(scene);
    assert_int_equal(scene->settings.in_force.samples, 4);
    vitrine_scene_destroy(scene);
}

static void what_the_api_made_is_saved_exactly(void **state) {
    (void)state;
    static const char name[] = " \"odd\"; name] # ,";
    static const float positions[] = {0, 0, 0, 1.0f / 3, 0, 0, 0, 1e-7f, 0}, roughness = 0.123456789f;
    static const uint8_t texels[] = {1, 2, 3, 4, 0xab, 0xcd, 0xef, 0};
    vitrine_scene *scene = scene_of(HEAD);
    vitrine_mesh mesh;
    vitrine_texture texture;
    vitrine_material material;
    vitrine_entity entity;
    OK(vitrine_mesh_create(scene, VITRINE_MESH_DESC(.vertex_count = 3, .positions_m = positions), &mesh, NULL));
    OK(vitrine_texture_create(scene, VITRINE_TEXTURE_DESC(.width = 2, .height = 1, .rgba8 = texels), &texture, NULL));
    OK(vitrine_material_create(scene, &material, NULL));
    OK(vitrine_material_set(scene, material, "roughness", &roughness, 1, NULL));
    OK(vitrine_material_set_texture(scene, material, "emissive", texture, NULL));
    OK(vitrine_entity_create(
        scene, VITRINE_ENTITY_DESC(.name = name, .mesh = mesh, .material = material, .transform = AT(1e6 + 0.1, 0, 0)),
        &entity, NULL));
    for (int i = 0; i < 2; i++)
        OK(vitrine_entity_create(scene, VITRINE_ENTITY_DESC(.name = "twin; \"1\"", .parent = entity, .mesh = mesh),
                                 NULL, NULL));
    OK(vitrine_entity_set_light(
        scene, entity, VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_SPOT, .intensity = 7, .outer_cone_rad = 0.3f), NULL));
    OK(vitrine_scene_set(scene, "background", "#102030", NULL));
    scene = saved_and_loaded(scene);
    const vtr_entity *loaded = named(scene, name);
    const vtr_material *look = &scene->materials.items[loaded->material].data;
    assert_true(loaded->rest.translation_m[0] == 1e6 + 0.1 && look->roughness == roughness);
    assert_true(scene->lights.items[loaded->light].data.outer_cone_rad == 0.3f);
    assert_memory_equal(scene->textures.items[look->textures[VTR_SLOT_EMISSIVE].image].bitmap.rgba8, texels,
                        sizeof texels);
    assert_memory_equal(scene->meshes.items[loaded->mesh].data.primitives.items->positions, positions,
                        sizeof positions);
    assert_int_equal(named(scene, "twin; \"1\"")->parent, slot_of(scene, name));
    assert_string_equal(scene->settings.in_force.background, "#102030");
    vitrine_scene_destroy(scene);
}

static void changes_inside_a_model_are_saved(void **state) {
    (void)state;
    write_model();
    vitrine_scene *scene = scene_of(HEAD "[light gone]\n");
    OK(vitrine_entity_destroy(scene, handle_of(scene, "gone"), NULL));
    OK(vitrine_scene_load(scene, VITRINE_LOAD_DESC(.path = "two.obj"), NULL, NULL));
    OK(vitrine_entity_destroy(scene, handle_of(scene, "left"), NULL));
    OK(vitrine_entity_set_transform(scene, handle_of(scene, "right"), &AT(0, 5, 0), NULL));
    char *text = saved_text(scene, "first.ini");
    assert_non_null(strstr(text, "file = ./two.obj\n"));
    vitrine_scene_destroy(scene);
    scene = scene_of(text);
    assert_int_equal(slot_of(scene, "left"), VTR_NONE);
    EXPECT_NEAR(info_of(scene).bounds_min_m[1], 5, 0);
    free(text);
    vitrine_scene_destroy(scene);
}

static void a_scene_that_cannot_be_saved_says_so(void **state) {
    (void)state;
    static const char model[] = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    vitrine_scene *scene = scene_of(HEAD);
    OK(vitrine_scene_load(scene, VITRINE_LOAD_DESC(.bytes = model, .byte_count = strlen(model)), NULL, NULL));
    assert_int_equal(vitrine_scene_save(scene, "never.ini", &error), VITRINE_ERROR_UNSUPPORTED);
    assert_int_not_equal(access("never.ini", F_OK), 0);
    vitrine_scene_destroy(scene);
}

static void the_globe_survives_saving_while_a_cactus_burns(void **state) {
    (void)state;
    vitrine_scene *scene;
    OK(vitrine_scene_create(&scene, NULL));
    OK(vitrine_scene_load(scene, VITRINE_LOAD_DESC(.path = "builtin:globe"), NULL, NULL));
    OK(vitrine_scene_set(scene, "time", "82", NULL));
    const vitrine_scene_info before = info_of(scene);
    assert_int_not_equal(scene->climate.scorched.generation, 0);
    scene = saved_and_loaded(scene);
    const vitrine_scene_info after = info_of(scene);
    assert_memory_equal(&after.entities, &before.entities, 7 * sizeof(uint32_t));
    assert_memory_equal(after.bounds_min_m, before.bounds_min_m, sizeof after.bounds_min_m);
    vitrine_scene_destroy(scene);
}

/* By the divergence theorem, which also shows that the triangles face outwards. */
static double volume_of(const char *shape) {
    char text[256];
    snprintf(text, sizeof text, HEAD "[shape s]\n%s", shape);
    vitrine_scene *scene = scene_of(text);
    const vtr_primitive *p = scene->meshes.items[0].data.primitives.items;
    double volume = 0;
    for (const uint32_t *i = p->indices; i < p->indices + p->index_count; i += 3)
        volume += glms_vec3_dot(vtr_vec3_at(p->positions, i[0]),
                                glms_vec3_cross(vtr_vec3_at(p->positions, i[1]), vtr_vec3_at(p->positions, i[2]))) /
                  6;
    vitrine_scene_destroy(scene);
    return volume;
}

static void shapes_have_the_volumes_of_their_formulas(void **state) {
    (void)state;
    EXPECT_NEAR(volume_of("kind = box\nsize = 1, 2, 3"), 6, 1e-5);
    EXPECT_NEAR(volume_of("kind = sphere\ndetail = 2"), 4 * PI / 3, 0.01);
    EXPECT_NEAR(volume_of("kind = sphere\ndetail = 2\ncut = 0.5"), 2 * PI / 3, 0.01);
    EXPECT_NEAR(volume_of("kind = lathe\nprofile = 0, 0, 1, 0, 0, 3"), PI, 0.01);
    /* The open bottom of the plug leaves out a cone. */
    EXPECT_NEAR(volume_of("kind = dunes\nheight = 1e-6\ndepth = 1"), 2 * PI / 3, 0.01);
}

static void a_shapes_coarser_levels_stay_within_their_error(void **state) {
    (void)state;
    vitrine_scene *scene = scene_of(HEAD "[shape s]\nkind = sphere\ndetail = 3\n");
    const vtr_primitive *p = scene->meshes.items[0].data.primitives.items;
    uint32_t finer_count = UINT32_MAX;
    for (const vtr_lod *lod = p->lods.items; lod < p->lods.items + p->lods.count; lod++) {
        const vtr_meshlet *first = &p->meshlets.items[lod->first_meshlet], *last = first + lod->meshlet_count - 1;
        const uint32_t end = last->first_index + last->index_count;
        assert_true(end - first->first_index < finer_count);
        finer_count = end - first->first_index;
        /* A cell's diagonal sags by the errors of its rows and of its columns. */
        for (const uint32_t *i = p->indices + first->first_index; i < p->indices + end; i += 3) {
            const vec3s middle = glms_vec3_center(vtr_vec3_at(p->positions, i[0]), vtr_vec3_at(p->positions, i[2]));
            EXPECT_NEAR(glms_vec3_norm(middle), 1, 2 * lod->error + 5e-4);
        }
    }
    assert_true(finer_count < p->index_count / 20);
    vitrine_scene_destroy(scene);
}

static void a_models_choice_of_animation_is_saved(void **state) {
    (void)state;
    FILE *file = fopen("moves.gltf", "w");
    assert_non_null(file);
    /* One key at time 0: the first animation moves the node to x = 1, and the second to x = 2. */
    assert_true(fputs("{\"asset\":{\"version\":\"2.0\"},\"scenes\":[{\"nodes\":[0]}],\"nodes\":[{\"name\":\"n\"}],"
                      "\"buffers\":[{\"byteLength\":24,\"uri\":\"data:;base64,AACAPwAAAAAAAAAAAAAAQAAAAAAAAAAA\"}],"
                      "\"bufferViews\":[{\"buffer\":0,\"byteLength\":24}],\"accessors\":["
                      "{\"bufferView\":0,\"byteOffset\":4,\"componentType\":5126,\"count\":1,\"type\":\"SCALAR\"},"
                      "{\"bufferView\":0,\"componentType\":5126,\"count\":1,\"type\":\"VEC3\"},"
                      "{\"bufferView\":0,\"byteOffset\":12,\"componentType\":5126,\"count\":1,\"type\":\"VEC3\"}],"
                      "\"animations\":["
                      "{\"samplers\":[{\"input\":0,\"output\":1}],"
                      "\"channels\":[{\"sampler\":0,\"target\":{\"node\":0,\"path\":\"translation\"}}]},"
                      "{\"name\":\"far\",\"samplers\":[{\"input\":0,\"output\":2}],"
                      "\"channels\":[{\"sampler\":0,\"target\":{\"node\":0,\"path\":\"translation\"}}]}]}",
                      file) >= 0);
    assert_int_equal(fclose(file), 0);
    const char *texts[] = {HEAD "[model a]\nfile = moves.gltf\nanimation = none\n",
                           HEAD "[model a]\nfile = moves.gltf\n",
                           HEAD "[model a]\nfile = moves.gltf\nanimation = far\n"};
    for (uint32_t x = 0; x < VTR_COUNT(texts); x++) {
        vitrine_scene *scene = saved_and_loaded(scene_of(texts[x]));
        EXPECT_NEAR(named(scene, "n")->position_m[0], x, 0);
        vitrine_scene_destroy(scene);
    }
}

static vitrine_light_desc light_of(const vitrine_scene *scene, const char *name) {
    vitrine_light_desc light = {.struct_size = sizeof light};
    OK(vitrine_entity_get_light(scene, handle_of(scene, name), &light, NULL));
    return light;
}

static void area_lights_keep_their_sizes(void **state) {
    (void)state;
    vitrine_scene *scene = scene_of(HEAD "[light window]\nkind = rectangle\nwidth_m = 2.5\nscale = 3\n"
                                         "[light softbox]\nkind = disc\n[entity later]\n");
    const vitrine_entity later = handle_of(scene, "later");
    OK(vitrine_entity_set_light(scene, later, VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_DISC, .radius_m = 0.1f), NULL));
    scene = saved_and_loaded(scene);
    assert_int_equal(light_of(scene, "window").kind, VITRINE_LIGHT_RECTANGLE);
    assert_true(light_of(scene, "window").width_m == 2.5f && light_of(scene, "window").height_m == 1);
    assert_true(light_of(scene, "softbox").radius_m == 0.5f && light_of(scene, "later").radius_m == 0.1f);
    assert_true(info_of(scene).rectangle_lights == 1 && info_of(scene).disc_lights == 2);
    assert_true(info_of(scene).bounds_max_m[0] == 0);

    const vitrine_light_desc *negative = VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_DISC, .radius_m = -1);
    assert_int_equal(vitrine_entity_set_light(scene, handle_of(scene, "later"), negative, NULL),
                     VITRINE_ERROR_ARGUMENT);
    assert_int_equal(load_text(scene, HEAD "[light a]\nkind = rectangle\nheight_m = -1\n"), VITRINE_ERROR_FORMAT);
    assert_int_equal(load_text(scene, HEAD "[light a]\nkind = spot\nradius_m = 1\n"), VITRINE_ERROR_FORMAT);
    vitrine_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(places_follow_parents_in_degrees_and_metres),
        cmocka_unit_test(a_mistake_gives_its_line_and_leaves_the_scene_as_it_was),
        cmocka_unit_test(windows_editors_files_read_the_same),
        cmocka_unit_test(the_callers_settings_win_over_the_cameras_and_those_over_the_files),
        cmocka_unit_test(what_the_api_made_is_saved_exactly),
        cmocka_unit_test(area_lights_keep_their_sizes),
        cmocka_unit_test(changes_inside_a_model_are_saved),
        cmocka_unit_test(a_models_choice_of_animation_is_saved),
        cmocka_unit_test(a_scene_that_cannot_be_saved_says_so),
        cmocka_unit_test(the_globe_survives_saving_while_a_cactus_burns),
        cmocka_unit_test(a_shapes_coarser_levels_stay_within_their_error),
        cmocka_unit_test(shapes_have_the_volumes_of_their_formulas),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
