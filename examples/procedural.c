/* A scene made from memory: a ring of balls from matte to mirror, on a chequered floor under a low sun. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <vitrine/vitrine.h>

enum { STEPS = 64, BALLS = 10, WIDTH = 1280, HEIGHT = 720, CHEQUER = 256 };
#define TURN 6.2831853f

static vitrine_error error;

static void check(vitrine_result result) {
    if (result != VITRINE_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
}

static vitrine_mesh make_ball(vitrine_scene *scene) {
    static float points[(STEPS + 1) * (STEPS + 1)][3];
    static uint32_t indices[STEPS * STEPS * 6];
    uint32_t vertex = 0, count = 0;
    for (int row = 0; row <= STEPS; row++) {
        for (int column = 0; column <= STEPS; column++, vertex++) {
            const float down = TURN / 2 * (float)row / STEPS, around = TURN * (float)column / STEPS;
            points[vertex][0] = sinf(down) * cosf(around);
            points[vertex][1] = cosf(down);
            points[vertex][2] = sinf(down) * sinf(around);
            const uint32_t quad[] = {0, 1, STEPS + 1, 1, STEPS + 2, STEPS + 1};
            for (int i = 0; i < 6 && row < STEPS && column < STEPS; i++)
                indices[count++] = vertex + quad[i];
        }
    }
    vitrine_mesh mesh;
    check(vitrine_mesh_create(scene,
                              VITRINE_MESH_DESC(.vertex_count = vertex, .index_count = count, .positions_m = *points,
                                                .normals = *points, .indices = indices),
                              &mesh, &error));
    return mesh;
}

static void add_floor(vitrine_scene *scene) {
    static uint8_t texels[CHEQUER][CHEQUER][4];
    for (int i = 0; i < CHEQUER * CHEQUER * 4; i++)
        texels[i / 4 / CHEQUER][i / 4 % CHEQUER][i % 4] =
            (i / 4 / CHEQUER < CHEQUER / 2) == (i / 4 % CHEQUER < CHEQUER / 2) ? 170 : 140;
    vitrine_texture texture;
    vitrine_material material;
    vitrine_mesh mesh;
    check(vitrine_texture_create(scene, VITRINE_TEXTURE_DESC(.width = CHEQUER, .height = CHEQUER, .rgba8 = **texels),
                                 &texture, &error));
    check(vitrine_material_create(scene, &material, &error));
    check(vitrine_material_set_texture(scene, material, "base_color", texture, &error));
    const float corners[] = {-20, 0, -20, -20, 0, 20, 20, 0, 20, 20, 0, -20}, uvs[] = {0, 0, 0, 16, 16, 16, 16, 0};
    const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    check(vitrine_mesh_create(
        scene,
        VITRINE_MESH_DESC(.vertex_count = 4, .index_count = 6, .positions_m = corners, .uvs = uvs, .indices = indices),
        &mesh, &error));
    check(vitrine_entity_create(scene, VITRINE_ENTITY_DESC(.mesh = mesh, .material = material), NULL, &error));
}

static void add_balls(vitrine_scene *scene) {
    const vitrine_mesh ball = make_ball(scene);
    for (int i = 0; i < BALLS; i++) {
        const float share = (float)i / BALLS, angle = TURN * share;
        const float color[] = {0.5f + 0.45f * cosf(angle), 0.5f + 0.4f * cosf(angle - 2),
                               0.5f + 0.45f * cosf(angle - 4), 1};
        vitrine_material material;
        check(vitrine_material_create(scene, &material, &error));
        check(vitrine_material_set(scene, material, "base_color", color, 4, &error));
        check(vitrine_material_set(scene, material, "roughness", &(float){0.1f + 0.6f * share}, 1, &error));
        check(vitrine_material_set(scene, material, "metallic", &(float){(float)(i % 2)}, 1, &error));
        check(
            vitrine_entity_create(scene,
                                  VITRINE_ENTITY_DESC(.mesh = ball, .material = material,
                                                      .transform.translation_m = {4 * sinf(angle), 1, 4 * cosf(angle)}),
                                  NULL, &error));
    }
}

int main(int count, char **words) {
    vitrine_scene *scene;
    vitrine_entity sun;
    check(vitrine_scene_create(&scene, &error));
    add_floor(scene);
    add_balls(scene);
    check(vitrine_entity_create(scene, VITRINE_ENTITY_DESC(.transform.rotation_xyzw = {-0.27, -0.45, -0.15, 0.84}),
                                &sun, &error));
    check(vitrine_entity_set_light(
        scene, sun, VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_SUN, .color = {1, 0.9f, 0.75f}, .intensity = 4), &error));
    check(vitrine_scene_set(scene, "environment.strength", "0.5", &error));
    check(vitrine_scene_set(scene, "camera.orbit", "20,55,18", &error));
    check(vitrine_scene_set(scene, "camera.target", "0,0.3,0", &error));

    static uint8_t pixels[HEIGHT][WIDTH][4];
    const vitrine_picture picture = {
        .content = VITRINE_CONTENT_COLOR, .width = WIDTH, .height = HEIGHT, .pixels = pixels};
    vitrine_renderer *renderer;
    check(vitrine_renderer_create(NULL, &renderer, &error));
    check(vitrine_render(renderer, scene,
                         VITRINE_FRAME_DESC(.width = WIDTH, .height = HEIGHT, .pictures = &picture, .picture_count = 1),
                         &error));
    check(vitrine_picture_save(&picture, count > 1 ? words[1] : "procedural.png", &error));
    vitrine_renderer_destroy(renderer);
    vitrine_scene_destroy(scene);
    return 0;
}
