/* Things to put on the stage. */
#include "support/stage.h"

static vitrine_mesh make_mesh(stage *s, const vitrine_mesh_desc *desc) {
    vitrine_mesh mesh;
    EXPECT_OK(s, vitrine_mesh_create(s->scene, desc, &mesh, &s->error));
    return mesh;
}

vitrine_mesh stage_quad(stage *s) {
    const float positions[] = {-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, -1},
                normals[] = {0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0};
    const float uvs[] = {0, 0, 0, 1, 1, 1, 1, 0};
    const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    return make_mesh(s, VITRINE_MESH_DESC(.vertex_count = 4, .index_count = 6, .positions_m = positions,
                                          .normals = normals, .uvs = uvs, .indices = indices));
}

vitrine_mesh stage_box(stage *s) {
    float positions[24];
    for (int i = 0; i < 24; i++)
        positions[i] = i / 3 >> i % 3 & 1 ? 1 : -1;
    const uint32_t indices[] = {0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4,
                                2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5};
    return make_mesh(
        s, VITRINE_MESH_DESC(.vertex_count = 8, .index_count = 36, .positions_m = positions, .indices = indices));
}

vitrine_mesh stage_ball(stage *s, uint32_t steps) {
    const uint32_t side = steps + 1, quad[] = {0, 1, side, 1, side + 1, side};
    float *points = malloc(sizeof(float[3]) * side * side);
    uint32_t *indices = malloc(sizeof quad * steps * steps), count = 0;
    for (uint32_t vertex = 0; vertex < side * side; vertex++) {
        const uint32_t row = vertex / side, column = vertex % side;
        const double down = PI * row / steps, around = 2 * PI * (column % steps) / steps;
        memcpy(points + 3 * vertex,
               (float[]){(float)(sin(down) * cos(around)), (float)cos(down), (float)(sin(down) * sin(around))},
               sizeof(float[3]));
        for (int i = 0; i < 6 && row < steps && column < steps; i++)
            indices[count++] = vertex + quad[i];
    }
    const vitrine_mesh mesh =
        make_mesh(s, VITRINE_MESH_DESC(.vertex_count = side * side, .index_count = count, .positions_m = points,
                                       .normals = points, .indices = indices));
    free(points);
    free(indices);
    return mesh;
}

void stage_property(stage *s, vitrine_material material, const char *name, float value) {
    EXPECT_OK(s, vitrine_material_set(s->scene, material, name, &value, 1, &s->error));
}

vitrine_material stage_material(stage *s, float red, float green, float blue, float roughness, float metallic) {
    vitrine_material material;
    EXPECT_OK(s, vitrine_material_create(s->scene, &material, &s->error));
    const float color[] = {red, green, blue, 1};
    EXPECT_OK(s, vitrine_material_set(s->scene, material, "base_color", color, 4, &s->error));
    stage_property(s, material, "roughness", roughness);
    stage_property(s, material, "metallic", metallic);
    return material;
}

vitrine_entity stage_place(stage *s, vitrine_mesh mesh, vitrine_material material, vitrine_transform transform) {
    vitrine_entity entity;
    EXPECT_OK(s, vitrine_entity_create(s->scene,
                                       VITRINE_ENTITY_DESC(.mesh = mesh, .material = material, .transform = transform),
                                       &entity, &s->error));
    return entity;
}

static vitrine_entity add_light(stage *s, vitrine_transform transform, const vitrine_light_desc *light) {
    const vitrine_entity entity = stage_place(s, (vitrine_mesh){0}, (vitrine_material){0}, transform);
    EXPECT_OK(s, vitrine_entity_set_light(s->scene, entity, light, &s->error));
    return entity;
}

vitrine_entity stage_sun(stage *s, double phi_deg, float lux) {
    const double half_pitch = (phi_deg - 90) * PI / 360;
    return add_light(s, (vitrine_transform){.rotation_xyzw = {sin(half_pitch), 0, 0, cos(half_pitch)}},
                     VITRINE_LIGHT_DESC(.kind = VITRINE_LIGHT_SUN, .intensity = lux));
}

vitrine_entity stage_lamp(stage *s, vitrine_transform transform, float candela, float range_m) {
    return add_light(s, transform, VITRINE_LIGHT_DESC(.intensity = candela, .range_m = range_m));
}
