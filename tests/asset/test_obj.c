#include "base/text.h"
#include "support/models.h"
#include <locale.h>

#define SQUARE "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"
#define ROOF "v 0 0 0\nv 0 1 0\nv -1 0 -1\nv 1 0 -1\n"

static const vtr_primitive *only_primitive(vtr_bytes bytes) {
    const loaded_model *loaded = model_from(bytes, NULL);
    assert_int_equal(loaded->model.meshes.count, 1);
    assert_int_equal(loaded->model.meshes.items[0].primitives.count, 1);
    return model_primitive(loaded, 0, 0);
}

TEST(equal_corners_share_a_vertex) {
    const vtr_primitive *p =
        only_primitive(LITERAL(SQUARE "vt 0 .25\nvt 0 .25\nvt 1 1\nf 1/1 2/1 3/1\nf 1/2 3/3 4/1\n"));
    assert_int_equal(p->vertex_count, 5);
    assert_memory_equal(p->indices, ((uint32_t[]){0, 1, 2, 0, 3, 4}), 6 * sizeof(uint32_t));
    ASSERT_FLOATS(p->uvs[0], 0, 0.75f);
}

TEST(negative_indices_count_back_from_their_line) {
    const vtr_primitive *p =
        only_primitive(LITERAL(SQUARE "f -4 -3 -2\nv 5 0 0\nv 7 0 0\nv 7 3 0\nf -3 -2 -1\nv 9 9 9"));
    assert_float_equal(primitive_front_area(p), 3.5f, 1e-6f);
}

TEST(groups_become_nodes_and_materials_primitives) {
    const loaded_model *m =
        model_from(LITERAL(SQUARE "g left arm\nusemtl a\nf 1 2 3\ng empty\ng leg\nf 1 2 3\ng left arm\n"
                                  "f 1 3 4\nusemtl b\nf 1 2 4\no other\ng leg\nf 1 2 3\n"),
                   NULL);
    assert_int_equal(m->model.nodes.count, 3);
    assert_string_equal(m->model.nodes.items[0].name, "left arm");
    assert_int_equal(model_primitive(m, 0, 0)->index_count, 6);
    assert_string_equal(m->model.materials.items[model_primitive(m, 0, 1)->material].name, "b");
    assert_int_equal(model_primitive(m, 1, 0)->material, model_primitive(m, 0, 0)->material);
}

TEST(smoothing_groups_share_normals) {
    assert_null(only_primitive(LITERAL(ROOF "s off\nf 1 2 3\nf 2 1 4\n"))->normals);
    const vtr_primitive *p = only_primitive(LITERAL(ROOF "s 1\nf 1 2 3\nf 2 1 4\n"));
    assert_int_equal(p->vertex_count, 4);
    ASSERT_FLOATS(p->normals, 0, 0, 1);
    p = only_primitive(LITERAL(ROOF "s 1\nf 1 2 3\ns 2\nf 2 1 4\n"));
    assert_int_equal(p->vertex_count, 6);
    ASSERT_FLOATS(p->normals, -0.7071f, 0, 0.7071f);
}

TEST(normals_are_mended_and_decide_the_front) {
    const vtr_primitive *p = only_primitive(LITERAL(SQUARE "vn 0 0 5\nf 3//1 2//1 1//1\n"));
    ASSERT_FLOATS(p->normals, 0, 0, 1);
    assert_float_equal(primitive_front_area(p), 0.5f, 1e-6f);
    ASSERT_FLOATS(only_primitive(LITERAL(SQUARE "vn -1.#IND00 nan 0\nvn 0 1 1\nf 1//1 2//2 3//2\n"))->normals, 0, 0, 1);
    assert_null(only_primitive(LITERAL(SQUARE "vn 0 0 0\nf 1//1 2//1 3//1\n"))->normals);
    assert_null(only_primitive(LITERAL(SQUARE "f 1/1/1 2/2/2 3/3/3\n"))->normals);
}

TEST(concave_polygons_and_holes_keep_their_area) {
    const vtr_primitive *p = only_primitive(LITERAL("v 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 3 0\nf 1 2 3 4\n"));
    assert_float_equal(primitive_front_area(p), 4, 1e-6f);
    p = only_primitive(LITERAL("v 0 0 0\nv 3 0 0\nv 3 3 0\nv 0 3 0\nv 1 1 0\nv 1 2 0\nv 2 2 0\nv 2 1 0\n"
                               "f 1 2 3 4 1 5 6 7 8 5\n"));
    assert_float_equal(primitive_front_area(p), 8, 1e-6f);
}

TEST(a_comb_of_many_teeth_keeps_its_area) {
    enum { TEETH = 1000 };
    vtr_text text = {0};
    vtr_text_add(&text, "v %d 0 0\n", 2 * TEETH);
    for (int x = 2 * TEETH; x >= 0; x--)
        vtr_text_add(&text, "v %d %d 0\n", x, x % 2 ? 3 : 1);
    vtr_text_add(&text, "v 0 0 0\nf");
    for (int i = 1; i <= 2 * TEETH + 3; i++)
        vtr_text_add(&text, " %d", i);
    const vtr_primitive *p = only_primitive((vtr_bytes){(const uint8_t *)text.data, text.length});
    free(text.data);
    assert_float_equal(primitive_front_area(p), 4 * TEETH, 1e-3f);
}

TEST(vertex_colors_are_srgb) {
    ASSERT_FLOATS(only_primitive(LITERAL("v 0 0 0 1 .5 0\nv 1 0 0\nv 0 1 0 1\nf 1 2 3\n"))->colors, 1, 0.214f, 0, 1, 1,
                  1, 1, 1);
    ASSERT_FLOATS(only_primitive(LITERAL("v 0 0 0 1 0 0\nv 1 0 0 255 128 0\n"))->colors, 0, 0, 0, 1, 1, 0.216f, 0, 1);
    ASSERT_FLOATS(only_primitive(LITERAL(SQUARE "#MRGB ffff8000\nf 1 2 3\n"))->colors, 1, 0.216f, 0, 1);
}

TEST(lines_points_and_clouds) {
    const loaded_model *m = model_from(LITERAL(SQUARE "l 1 2 3 4\np 1 3\n"), NULL);
    assert_int_equal(model_primitive(m, 0, 0)->topology, VITRINE_LINES);
    assert_int_equal(model_primitive(m, 0, 0)->index_count, 6);
    assert_int_equal(model_primitive(m, 0, 1)->topology, VITRINE_POINTS);
    assert_int_equal(model_primitive(m, 0, 1)->index_count, 2);
    assert_int_equal(only_primitive(LITERAL(SQUARE))->index_count, 4);
}

TEST(text_may_be_written_in_many_ways) {
    const vtr_bytes ways[] = {
        LITERAL("\xef\xbb\xbfv 0 0 0\r\nv +.5 0 0\r\nv 0 2.E0 0\r\nf 1 2 3"),
        LITERAL("\tv\t0\t0\t0\rv 5e-1 0 0 # a comment \\\rv 0 2 0\r\rf 1 2 3# another\r\x1a"),
        LITERAL("v 0 0 0\nv 0,5 0,0 0,0\nv 0,\xc2\xa0"
                "2, 0\nf 1 \\\n 2\\\r\n3\n"),
        LITERAL("# caf\xe9\nvp 1\nV 0 0 0\nv .5 0 0\nv 0 2 0\nF 1// 2/ 3\n\0\0"),
    };
    /* Where the system has this locale, strtod would stop at the point. */
    setlocale(LC_NUMERIC, "de_DE.UTF-8");
    for (uint32_t i = 0; i < VTR_COUNT(ways); i++)
        ASSERT_FLOATS(only_primitive(ways[i])->positions, 0, 0, 0, 0.5f, 0, 0, 0, 2, 0);
    setlocale(LC_NUMERIC, "C");
}

TEST(names_become_utf8) {
    static const uint16_t wide[] = u"\ufeffo \u00e9\U0001F600\nv 0 0 0\np 1\n";
    uint8_t swapped[sizeof wide];
    for (size_t i = 0; i < sizeof wide; i++)
        swapped[i] = ((const uint8_t *)wide)[i ^ 1];
    const vtr_bytes ways[] = {
        {(const uint8_t *)wide, sizeof wide - 2}, {swapped, sizeof wide - 2}, {swapped + 2, sizeof wide - 4}};
    for (uint32_t i = 0; i < VTR_COUNT(ways); i++)
        assert_string_equal(model_from(ways[i], NULL)->model.nodes.items[0].name, "\xc3\xa9\xf0\x9f\x98\x80");
    const vtr_model *model = &model_from(LITERAL(SQUARE "o \xe9\x80\np 1\no \xc3\xa9\np 1\n"), NULL)->model;
    assert_string_equal(model->nodes.items[0].name, "\xc3\xa9\xe2\x82\xac");
    assert_string_equal(model->nodes.items[1].name, "\xc3\xa9");
}

TEST(centimetres_survive_far_from_the_origin) {
    const loaded_model *m =
        model_from(LITERAL("v 5000000.01 0 0\nv 5000000.03 0 0\nv 5000000.01 .02 0\nf 1 2 3\n"), NULL);
    const double x = m->model.nodes.items[0].transform.translation_m[0] + model_primitive(m, 0, 0)->positions[3];
    assert_true(fabs(x - 5000000.03) < 1e-6);
}

TEST(faults_name_their_line) {
    assert_model_refused("m", LITERAL(SQUARE "f 1 2 5\n"), "line 5: refers to vertex 5, but there are only 4");
    assert_model_refused("m", LITERAL(SQUARE "f 0 1 2\n"), "line 5: refers to vertex 0");
    assert_model_refused("m", LITERAL(SQUARE "f 1 2 -5\n"), "refers to vertex -5");
    assert_model_refused("m", LITERAL(SQUARE "f 1 2 4294967297\n"), "refers to vertex 4294967297");
    assert_model_refused("m", LITERAL(SQUARE "vt 0 0\nf 1/1 2/2 3/1\n"), "line 6: refers to texture vertex 2");
    assert_model_refused("m", LITERAL("v 0 0 0\r\n\r\nv 1 x 0\r\n"), "line 3: expected a number, but found \"x\"");
    assert_model_refused("m", LITERAL("v 0 0 1e39\n"), "no geometry whose vertices are finite");
    assert_model_refused("m", LITERAL(SQUARE "f 1 2"), "line 5: expected an index, but the file is cut short");
    assert_model_refused("m", LITERAL(SQUARE "cstype bspline\ncurv 0 1 1 2\n"), "free-form");
    assert_model_refused("m.obj", LITERAL("# nothing\n"), "no geometry");
    assert_text_holds(model_from(LITERAL(SQUARE "f 1 2\nf 1 2 3\n"), NULL)->warnings, "fewer than three corners");
}

TEST(what_touches_a_vertex_that_is_not_finite_is_left_out) {
    assert_string_equal(model_from(LITERAL(SQUARE "v nan 0 0\nf 1 2 3 4\n"), NULL)->warnings, "");
    const loaded_model *m =
        model_from(LITERAL(SQUARE "v 0 1e39 0\nv 2 1 0\nv 4 0 0\nv 2 3 0\nvt 0 0\nvt 1 .25\ng lost\nf 1 2 5\ng kept\n"
                                  "s 1\nf 1/1 2/1 3/1 5/1\nf 1/2 6/2 7/2 8/2\nf 5 1 2\nl 1 2 5\n"),
                   NULL);
    assert_string_equal(m->warnings, "model: faces with a vertex that is not a finite number are left out: 4\n");
    assert_int_equal(m->model.nodes.count, 1);
    assert_float_equal(primitive_front_area(model_primitive(m, 0, 0)), 4, 1e-6f);
    ASSERT_FLOATS(model_primitive(m, 0, 0)->uvs[0], 1, 0.75f);
    assert_int_equal(model_primitive(m, 0, 1)->index_count, 2);
    assert_model_refused("m", LITERAL(SQUARE "v nan 0 0\nf 1 2 3 5\n"), "no geometry whose vertices are finite");
}

TEST(an_infinite_vertex_costs_no_precision) {
    const loaded_model *m = model_from(
        LITERAL("v 5000000.01 0 0\nv 5000000.03 0 0\nv 5000000.01 .02 0\nv 0 1e39 0\nf 1 2 3\nf 1 2 4\n"), NULL);
    const double x = m->model.nodes.items[0].transform.translation_m[0] + model_primitive(m, 0, 0)->positions[3];
    assert_true(fabs(x - 5000000.03) < 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_corners_share_a_vertex),
        cmocka_unit_test(negative_indices_count_back_from_their_line),
        cmocka_unit_test(groups_become_nodes_and_materials_primitives),
        cmocka_unit_test(smoothing_groups_share_normals),
        cmocka_unit_test(normals_are_mended_and_decide_the_front),
        cmocka_unit_test(concave_polygons_and_holes_keep_their_area),
        cmocka_unit_test(a_comb_of_many_teeth_keeps_its_area),
        cmocka_unit_test(vertex_colors_are_srgb),
        cmocka_unit_test(lines_points_and_clouds),
        cmocka_unit_test(text_may_be_written_in_many_ways),
        cmocka_unit_test(names_become_utf8),
        cmocka_unit_test(centimetres_survive_far_from_the_origin),
        cmocka_unit_test(faults_name_their_line),
        cmocka_unit_test(what_touches_a_vertex_that_is_not_finite_is_left_out),
        cmocka_unit_test(an_infinite_vertex_costs_no_precision),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
