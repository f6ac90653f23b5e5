#include "base/text.h"
#include "support/models.h"

#define SQUARE "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"

static const side_file library[] = {{"m.mtl", {(const uint8_t *)"newmtl front\nnewmtl back\n", 25}}, {0}};

static const loaded_model *load(const char *text) {
    return model_from((vtr_bytes){(const uint8_t *)text, strlen(text)}, library);
}

static uint32_t count_one_sided_triangles(const loaded_model *loaded) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < loaded->model.meshes.count; i++) {
        for (uint32_t k = 0; k < loaded->model.meshes.items[i].primitives.count; k++) {
            const vtr_primitive *p = model_primitive(loaded, i, k);
            count += loaded->model.materials.items[p->material].double_sided == 0 ? p->index_count / 3 : 0;
        }
    }
    return count;
}

TEST(twins_are_found_whatever_their_diagonals_vertices_and_groups) {
    const loaded_model *loaded = load(SQUARE "v -0 1 0\nusemtl front\nf 1 2 3 4\ng other\nusemtl back\nf 5 3 2 1\n");
    assert_int_equal(count_one_sided_triangles(loaded), 4);
    assert_int_equal(loaded->model.materials.count, 2);
}

TEST(faces_without_a_twin_stay_two_sided) {
    assert_int_equal(count_one_sided_triangles(load(SQUARE "usemtl front\nf 1 2 3\nf 1 3 4\nusemtl back\nf 3 2 1\n")),
                     2);
    assert_int_equal(count_one_sided_triangles(load(SQUARE "usemtl front\nf 1 2 3\nusemtl back\nf 2 3 1\n")), 0);
    assert_int_equal(count_one_sided_triangles(load(SQUARE "vn 0 0 1\nf 1//1 2//1 3//1\nf 3//1 2//1 1//1\n")), 0);
}

TEST(smooth_twins_do_not_cancel_their_normals) {
    const loaded_model *loaded = load(SQUARE "s 1\nf 1 2 3 4\nf 4 3 2 1\n");
    const vtr_primitive *p = model_primitive(loaded, 0, 0);
    assert_int_equal(count_one_sided_triangles(loaded), 4);
    assert_int_equal(p->vertex_count, 8);
    ASSERT_FLOATS(p->normals, 0, 0, 1);
    ASSERT_FLOATS(p->normals + 3 * 7, 0, 0, -1);
}

TEST(a_file_too_large_for_the_sample_is_searched_whole) {
    vtr_text text = {0};
    vtr_text_add(&text, SQUARE "usemtl front\n");
    for (int i = 2; i < 12002; i++)
        vtr_text_add(&text, "v %d 5 0\nf 1 2 -1\n%s", i, i % 100 == 0 ? "f -1 2 1\n" : "");
    assert_int_equal(count_one_sided_triangles(load(text.data)), 240);
    free(text.data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(twins_are_found_whatever_their_diagonals_vertices_and_groups),
        cmocka_unit_test(faces_without_a_twin_stay_two_sided),
        cmocka_unit_test(smooth_twins_do_not_cancel_their_normals),
        cmocka_unit_test(a_file_too_large_for_the_sample_is_searched_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
