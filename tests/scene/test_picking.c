#include "support/stage.h"

/* A triangle at x = 20, which a morph target raises by 4 and its one joint then carries to x = 0. */
static const float numbers[] = {19, -1, 0, 21, -1, 0, 20, 1, 0, 0, 4, 0, 0, 4, 0, 0, 4, 0};
static const char text[] =
    "{'asset':{'version':'2.0'},'skins':[{'joints':[1]}],"
    "'nodes':[{'mesh':0,'skin':0,'weights':[1],'translation':[9,9,9]},{'translation':[-20,0,0]}],"
    "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'JOINTS_0':2,'WEIGHTS_0':2},'targets':[{'POSITION':1}]}]}],"
    "'accessors':[{'bufferView':0,'componentType':5126,'count':3,'type':'VEC3'},"
    "{'bufferView':0,'byteOffset':36,'componentType':5126,'count':3,'type':'VEC3'},"
    "{'componentType':5121,'count':3,'type':'VEC4'}],"
    "'bufferViews':[{'buffer':0,'byteLength':72}],'buffers':[{'byteLength':72}]}";

static void picking_follows_the_pose(void **state) {
    stage *s = *state;
    struct {
        uint32_t header[5];
        char text[(sizeof text + 3) / 4 * 4];
        uint32_t chunk[2];
        float numbers[18];
    } file = {.header = {0x46546c67, 2, sizeof file, sizeof file.text, 0x4e4f534a},
              .chunk = {sizeof numbers, 0x4e4942}};
    for (size_t i = 0; i < sizeof text; i++)
        file.text[i] = (char)(text[i] == '\'' ? '"' : text[i]);
    memcpy(file.numbers, numbers, sizeof numbers);
    EXPECT_OK(
        s, vitrine_scene_load(s->scene, VITRINE_LOAD_DESC(.bytes = &file, .byte_count = sizeof file), NULL, &s->error));
    stage_look(s, 0, 90, 10, 90);
    vitrine_hit hit = {.struct_size = sizeof hit};
    EXPECT_OK(s, vitrine_scene_pick(s->scene, 200, 200, 100, 60, &hit, &s->error));
    assert_true(hit.found);
    EXPECT_NEAR(hit.depth_m, 10, 1e-4);
    EXPECT_NEAR(hit.position_m[1], 4, 1e-4);
    EXPECT_OK(s, vitrine_scene_pick(s->scene, 200, 200, 108, 52, &hit, &s->error));
    assert_false(hit.found);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(picking_follows_the_pose)};
    return RUN_STAGE_TESTS(tests);
}
