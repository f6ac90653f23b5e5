#include "support/models.h"

#define XYZ "property float x\nproperty float y\nproperty float z\n"
#define FACES(count) "element face " #count "\nproperty list uchar int vertex_indices\n"
#define SQUARE_HEAD "ply\nformat ascii 1.0\nelement vertex 4\n" XYZ
#define SQUARE "end_header\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n"
#define MIXED_HEAD(order)                                                                                              \
    "ply\r\nformat binary_" order "_endian 1.0\r\nelement camera 1\r\nproperty list uchar short view\r\n"              \
    "element vertex 1\r\nproperty ushort red\r\nproperty short z\r\nproperty double x\r\nproperty char y\r\n"          \
    "property ushort green\r\nproperty ushort blue\r\nend_header\r\n"
#define FACET(corners) "facet normal 0 0 -9\nouter loop\n" corners "endloop\nendfacet\n"
#define LOWER FACET("vertex 0 0 0\nvertex 1 0 0\nvertex 1 1 0\n")
#define UPPER FACET("vertex -0 0 0\nvertex 1 1 0\nvertex 0 1 0\n")

static const vtr_primitive *first_primitive(vtr_bytes bytes) {
    return model_primitive(model_from(bytes, NULL), 0, 0);
}

TEST(ply_of_any_types_in_both_byte_orders) {
    const vtr_bytes files[] = {
        LITERAL(MIXED_HEAD("little") "\1\n\n"
                                     "\xff\xff"
                                     "\xfe\xff"
                                     "\0\0\0\0\0\0\xf8\x3f"
                                     "\xfd"
                                     "\0\x80"
                                     "\0\0"),
        LITERAL(MIXED_HEAD("big") "\1\n\n"
                                  "\xff\xff"
                                  "\xff\xfe"
                                  "\x3f\xf8\0\0\0\0\0\0"
                                  "\xfd"
                                  "\x80\0"
                                  "\0\0"),
    };
    for (uint32_t i = 0; i < VTR_COUNT(files); i++) {
        const loaded_model *m = model_from(files[i], NULL);
        const double *at = m->model.nodes.items[0].transform.translation_m;
        ASSERT_FLOATS(((float[]){(float)at[0], (float)at[1], (float)at[2]}), 1.5f, -3, -2);
        ASSERT_FLOATS(model_primitive(m, 0, 0)->colors, 1, 0.214f, 0, 1);
        assert_int_equal(model_primitive(m, 0, 0)->topology, VITRINE_POINTS);
    }
}

TEST(ply_faces_strips_and_edges) {
    assert_float_equal(primitive_front_area(first_primitive(LITERAL(SQUARE_HEAD FACES(1) SQUARE "4 0 1 2 3"))), 1, 0);
    const vtr_primitive *p = first_primitive(LITERAL(
        SQUARE_HEAD "element tristrips 1\nproperty list int int vertex_indices\n" SQUARE "8 0 1 3 2 -1 0 1 2\n"));
    assert_float_equal(primitive_front_area(p), 1.5f, 0);
    p = first_primitive(
        LITERAL(SQUARE_HEAD "element edge 1\nproperty int vertex1\nproperty int vertex2\n" SQUARE "2 3\n"));
    assert_int_equal(p->topology, VITRINE_LINES);
    ASSERT_FLOATS(p->positions, 1, 1, 0, 0, 1, 0);
}

TEST(ply_records_need_not_keep_to_lines) {
    assert_float_equal(primitive_front_area(first_primitive(LITERAL(SQUARE_HEAD FACES(1) SQUARE "4\n0 1\n2 3\n"))), 1,
                       0);
    const vtr_primitive *p = first_primitive(LITERAL("ply\nformat ascii 1.0\n" FACES(
        1) "element vertex 3\n" XYZ "end_header\n3 0 1 2 7\n\n0 0 0 7\n2 0 0\n0 2 0\n"));
    assert_float_equal(primitive_front_area(p), 2, 0);
}

TEST(ply_uvs_on_vertices_or_faces) {
    const vtr_primitive *p =
        first_primitive(LITERAL("ply\nformat ascii 1.0\nelement vertex 2\n" XYZ
                                "property float s\nproperty float t\nend_header\n0 0 0 .5 .25\n1 1 1 0 0\n"));
    ASSERT_FLOATS(p->uvs[0], 0.5f, 0.75f);
    const side_file files[] = {{"a b.tga", LITERAL("\0\0\3\0\0\0\0\0\0\0\0\0\1\0\1\0\x08\0\x42")}, {0}};
    const loaded_model *m =
        model_from(LITERAL(SQUARE_HEAD
                           "comment TextureFile a b.tga\n" FACES(2) "property list uchar float texcoord\n" SQUARE
                                                                    "3 0 1 2 6 0 0 1 0 1 1\n3 0 2 3 6 0 0 .5 .5 0 1\n"),
                   files);
    p = model_primitive(m, 0, 0);
    assert_int_equal(p->vertex_count, 5);
    ASSERT_FLOATS(p->uvs[0], 0, 1, 1, 1, 1, 0, 0.5f, 0.5f, 0, 0);
    assert_int_equal(m->model.materials.items[p->material].textures[VTR_SLOT_BASE_COLOR].image, 0);
    assert_int_equal(m->model.images.items[0].bitmap.rgba8[0], 0x42);
}

TEST(ply_colors_on_faces) {
    const vtr_primitive *p = first_primitive(
        LITERAL(SQUARE_HEAD FACES(2) "property uchar red\nproperty uchar green\nproperty uchar blue\n" SQUARE
                                     "3 0 1 2 255 0 0\n3 0 2 3 0 0 128\n"));
    assert_int_equal(p->vertex_count, 6);
    ASSERT_FLOATS(p->colors + 8, 1, 0, 0, 1, 0, 0, 0.216f, 1);
}

TEST(ply_clouds_skip_what_the_scanner_missed) {
    assert_int_equal(
        first_primitive(LITERAL(SQUARE_HEAD FACES(0) "end_header\n0 0 0\nnan nan nan\n1 1 1\n2 2 2\n"))->index_count,
        3);
}

TEST(ply_clouds_may_declare_a_list_that_they_leave_out) {
    const loaded_model *loaded =
        model_from(LITERAL("ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\n"
                           "property float y\nproperty list uchar uint vertex_indices\nend_header\n1 2\n3 4\n"),
                   NULL);
    ASSERT_FLOATS(model_primitive(loaded, 0, 0)->positions, 1, 2, 0, 3, 4, 0);
}

TEST(ply_faults) {
    assert_model_refused("m", LITERAL("ply\nformat ascii 1.0\nelement vertex 4000000000\n" XYZ "end_header\n"),
                         "line 3: claims 4000000000");
    assert_model_refused(
        "m", LITERAL("ply\nformat binary_big_endian 1.0\nelement vertex 99999999\n" XYZ "end_header\n0123456789abcd"),
        "vertex 2 of 99999999: the file is cut short");
    assert_model_refused("m", LITERAL(SQUARE_HEAD FACES(2) SQUARE "3 0 1 2\n"), "face 2 of 2: the file is cut short");
    assert_model_refused("m", LITERAL(SQUARE_HEAD FACES(1) SQUARE "3 0 1 4\n"),
                         "line 14: face 1 of 1: refers to vertex 4");
    assert_model_refused("m", LITERAL(SQUARE_HEAD "property half w\n" SQUARE), "line 7: expected a type");
    assert_model_refused("m", LITERAL(SQUARE_HEAD), "no end_header");
}

TEST(stl_text_joins_corners_and_ignores_normals) {
    const vtr_primitive *p = first_primitive(LITERAL("solid\n" LOWER UPPER "endsolid"));
    assert_int_equal(p->vertex_count, 4);
    assert_null(p->normals);
    assert_float_equal(primitive_front_area(p), 1, 0);
    p = first_primitive(LITERAL(
        "SOLID a FACET NORMAL 0 0 1 OUTER LOOP VERTEX 0 0 0 VERTEX 2 0 0 VERTEX 0 2 0 ENDLOOP ENDFACET ENDSOLID a"));
    assert_float_equal(primitive_front_area(p), 2, 0);
}

TEST(stl_solids_become_nodes) {
    const loaded_model *m = model_from(
        LITERAL("solid a vertex\n" LOWER UPPER "endsolid a vertex\nsolid b\n" LOWER "endsolid solid\n"), NULL);
    assert_int_equal(m->model.nodes.count, 2);
    assert_string_equal(m->model.nodes.items[0].name, "a vertex");
    assert_int_equal(model_primitive(m, 1, 0)->index_count, 3);
}

static vtr_bytes binary_stl(const char *title, uint32_t claimed, uint16_t color, size_t size) {
    static uint8_t file[256];
    memset(file, 0, sizeof file);
    memcpy(file, title, strlen(title) + 1);
    memcpy(file + 80, &claimed, sizeof claimed);
    memcpy(file + 84, (float[12]){NAN, 0, 0, 0, 0, 0, 3, 0, 0, 0, 2, 0}, 48);
    memcpy(file + 132, &color, sizeof color);
    return (vtr_bytes){file, size};
}

TEST(stl_binary_whatever_its_header_says) {
    assert_float_equal(primitive_front_area(first_primitive(binary_stl("solid part", 1, 0, 134))), 3, 0);
    assert_float_equal(primitive_front_area(first_primitive(binary_stl("", 0, 0, 134))), 3, 0);
    assert_text_holds(model_from(binary_stl("solid", 1, 0, 200), NULL)->warnings, "66 bytes after the last facet");
}

TEST(stl_colors) {
    assert_null(first_primitive(binary_stl("", 1, 0x2020, 134))->colors);
    ASSERT_FLOATS(first_primitive(binary_stl("", 1, 0x801f, 134))->colors, 0, 0, 1, 1);
    ASSERT_FLOATS(first_primitive(binary_stl("COLOR=\1\xff\1\xff", 1, 0x001f, 134))->colors, 1, 0, 0, 1);
    ASSERT_FLOATS(first_primitive(binary_stl("COLOR=\1\xff\1\xff", 1, 0x8000, 134))->colors, 0, 1, 0, 1);
}

TEST(stl_faults) {
    assert_model_refused("m", binary_stl("solid", 2, 0, 150), "cut short: it has 1 of the 2 facets");
    assert_model_refused("m.stl", binary_stl("solid", 4000000000, 0, 100), "0 of the 4000000000 facets");
    assert_model_refused("m", LITERAL("solid\n" LOWER), "cut short");
    assert_model_refused("m", LITERAL("solid\n" LOWER "facet normal 0 0 1\nouter loop\nvertex 1 1"),
                         "line 11: expected a number, but the file is cut short");
    assert_model_refused("m", LITERAL("solid\n" FACET("vertex 0 0 0\n") "endsolid"), "line 5: a facet has only 1");
}

#define PAIR(format, properties)                                                                                       \
    "ply\nformat " format " 1.0\nelement vertex 2\nproperty uchar x\nproperty uchar y\n" properties "end_header\n"
#define RGB(type) "property " type " red\nproperty " type " green\nproperty " type " blue\n"

TEST(ply_colors_in_one_number_or_in_wide_ones) {
    const vtr_bytes files[] = {
        LITERAL(PAIR("ascii", "property uint rgb\n") "0 0 8388863\n1 1 65280\n"),
        LITERAL(PAIR("ascii", "property int rgba\n") "0 0 -8388353\n1 1 -16711936\n"),
        LITERAL(PAIR("ascii", "property float rgb\n") "0 0 1.17553008e-38\n1 1 9.14767638e-41\n"),
        LITERAL(PAIR("ascii", "property float rgb\n") "0 0 4286578943\n1 1 65280\n"),
        /* The first is a signalling NaN. */
        LITERAL(PAIR("binary_little_endian", "property float rgb\n") "\0\0\xff\0\x80\xff\1\1\0\xff\0\xff"),
        LITERAL(PAIR("ascii", RGB("ushort")) "0 0 128 0 255\n1 1 0 255 0\n"),
        LITERAL(PAIR("ascii", RGB("int")) "0 0 128 0 256\n1 1 0 255 0\n"),
        LITERAL(PAIR("ascii", RGB("int")) "0 0 32896 0 65535\n1 1 0 65535 0\n"),
    };
    for (uint32_t i = 0; i < VTR_COUNT(files); i++)
        ASSERT_FLOATS(first_primitive(files[i])->colors, 0.216f, 0, 1, 1, 0, 1, 0, 1);
    ASSERT_FLOATS(first_primitive(LITERAL(SQUARE_HEAD FACES(1) "property uint rgb\n" SQUARE "3 0 1 2 255\n"))->colors,
                  0, 0, 1);
}

TEST(ply_faces_read_by_different_jobs_share_one_white) {
#define DARK "3 0 1 2 255 255 255                                                                                 \n"
    const vtr_primitive *p =
        first_primitive(LITERAL(SQUARE_HEAD FACES(4) RGB("ushort") SQUARE DARK DARK DARK "3 0 2 3 65535 0 0\n"));
    ASSERT_FLOATS(p->colors, 0, 0, 0, 1);
    ASSERT_FLOATS(p->colors + 12, 1, 0, 0, 1);
}

TEST(ply_colors_stand_in_for_a_missing_texture) {
    const loaded_model *m = model_from(LITERAL(SQUARE_HEAD "comment TextureFile gone.png\n" FACES(1)
                                                   RGB("uchar") "property list uchar float "
                                                                "texcoord\n" SQUARE "3 0 1 2 9 9 9 6 0 0 1 0 1 1\n"),
                                       NULL);
    ASSERT_FLOATS(m->model.materials.items[model_primitive(m, 0, 0)->material].base_color, 1, 1, 1);
}

TEST(ply_texture_elements_give_a_warning) {
    const vtr_bytes file = LITERAL(SQUARE_HEAD "element multi_texture_face 1\nproperty uchar tx\n" SQUARE "0\n");
    assert_text_holds(model_from(file, NULL)->warnings, "multi_texture_face is not read");
}

TEST(faces_that_the_scanner_missed_are_left_out) {
#define GAPPED FACES(2) "end_header\n0 0 0\n2 0 0\n0 2 0\nnan nan nan\n"
#define LOST FACET("vertex 0 0 0\nvertex 1 0 0\nvertex inf 1 0\n")
    const vtr_bytes files[] = {LITERAL(SQUARE_HEAD GAPPED "3 0 1 3\n3 0 1 2\n"),
                               LITERAL("solid\n" LOWER UPPER LOST LOWER UPPER "endsolid")};
    for (uint32_t i = 0; i < VTR_COUNT(files); i++) {
        const loaded_model *m = model_from(files[i], NULL);
        assert_true(primitive_front_area(model_primitive(m, 0, 0)) == 2);
        assert_text_holds(m->warnings, "not a finite number are left out: 1\n");
    }
    assert_model_refused("m", LITERAL(SQUARE_HEAD GAPPED "3 0 1 3\n3 3 1 2\n"), "finite");
    assert_model_refused("m", LITERAL("solid\n" LOST "endsolid"), "finite");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ply_of_any_types_in_both_byte_orders),
        cmocka_unit_test(ply_faces_strips_and_edges),
        cmocka_unit_test(ply_records_need_not_keep_to_lines),
        cmocka_unit_test(ply_uvs_on_vertices_or_faces),
        cmocka_unit_test(ply_colors_on_faces),
        cmocka_unit_test(ply_clouds_skip_what_the_scanner_missed),
        cmocka_unit_test(ply_clouds_may_declare_a_list_that_they_leave_out),
        cmocka_unit_test(ply_faults),
        cmocka_unit_test(stl_text_joins_corners_and_ignores_normals),
        cmocka_unit_test(stl_solids_become_nodes),
        cmocka_unit_test(stl_binary_whatever_its_header_says),
        cmocka_unit_test(stl_colors),
        cmocka_unit_test(stl_faults),
        cmocka_unit_test(ply_colors_in_one_number_or_in_wide_ones),
        cmocka_unit_test(ply_faces_read_by_different_jobs_share_one_white),
        cmocka_unit_test(ply_colors_stand_in_for_a_missing_texture),
        cmocka_unit_test(ply_texture_elements_give_a_warning),
        cmocka_unit_test(faces_that_the_scanner_missed_are_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
