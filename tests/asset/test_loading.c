#include "asset/formats.h"
#include "base/text.h"
#include "support/models.h"
#include <vitrine/formats.h>

typedef struct {
    uint32_t early_reports;
    float latest;
    bool fell;
} progress;

static void watch(void *user, float fraction) {
    progress *p = user;
    p->fell |= fraction <= p->latest;
    p->latest = fraction;
    p->early_reports += fraction < 0.5f;
}

static vtr_model strip_of_quads(uint32_t thread_limit, progress *seen) {
    vtr_text text = {0};
    for (int i = 0; i < 3000; i++)
        vtr_text_add(&text, "v %d 0 0\nv %d 1 0\n%s", i, i, i ? "f -4 -2 -1 -3\n" : "g strip\n");
    const vtr_load_options options = {.path = "m",
                                      .purpose = VITRINE_LOAD_FOR_STILL,
                                      .thread_limit = thread_limit,
                                      .warnings = {NULL, seen},
                                      .on_progress = watch};
    vtr_model model = {0};
    assert_true(
        vtr_model_load((vtr_bytes){(const uint8_t *)text.data, text.length}, &options, &model, &(vtr_status){0}));
    free(text.data);
    return model;
}

TEST(threads_change_nothing_and_progress_rises_to_one) {
    for (uint32_t threads = 1; threads <= 4; threads += 3) {
        progress seen = {0};
        vtr_model model = strip_of_quads(threads, &seen);
        assert_int_equal(model.nodes.count, 1);
        assert_int_equal(model.meshes.items[0].primitives.items[0].vertex_count, 6000);
        assert_float_equal(primitive_front_area(model.meshes.items[0].primitives.items), 2999, 0);
        assert_true(!seen.fell && seen.latest == 1 && seen.early_reports >= 4);
        vtr_model_free(&model);
    }
}

TEST(other_files_are_named_for_what_they_are) {
    assert_model_refused("m.obj", LITERAL(""), "empty");
    assert_model_refused("m.stl", LITERAL("\0\0\0\0"), "only zeros");
    assert_model_refused("m.glb", LITERAL("version https://git-lfs.github.com/spec/v1\noid sha256:0\n"),
                         "Git LFS pointer");
    assert_model_refused("m.obj", LITERAL("\n\n<!DOCTYPE html>\n<html>"), "web page");
    assert_model_refused("m", LITERAL("PXR-USDC\0"), "is a USD file");
    assert_model_refused("m", LITERAL("<?xml version=\"1.0\"?>\n<COLLADA>"), "COLLADA");
    assert_model_refused("m.ply", LITERAL("\x1f\x8b\x08\0"), "gzip");
    assert_model_refused("m.mtl", LITERAL("newmtl a\n"), "open the OBJ");
    assert_model_refused("m.txt", LITERAL("Dear reader,\n"), "not a glTF, GLB, OBJ, PLY, STL");
    assert_model_refused("m.stl", LITERAL("\x89PNG\r\n\x1a\n\0\0"), "is an image, not a model");
    assert_model_refused("m", LITERAL("BLENDER-v300"), "export it as glTF, GLB, OBJ, PLY, STL");
}

TEST(a_name_gives_its_format_only_by_a_whole_extension) {
    vitrine_format_info format = {.struct_size = sizeof format};
    assert_int_equal(vitrine_format_for_path("a.obj/photo.v2.JPEG", &format, NULL), VITRINE_OK);
    assert_string_equal(format.name, "JPEG");
    assert_int_equal(format.kind, VITRINE_FORMAT_TEXTURE);
    const char *unread[] = {"a.obj/b", "a.jp", "a.jpgx", "a.jpg|", "a.mtl", "obj", "a.", ""};
    for (uint32_t i = 0; i < VTR_COUNT(unread); i++)
        assert_int_equal(vitrine_format_for_path(unread[i], &format, NULL), VITRINE_ERROR_UNSUPPORTED);
    assert_int_equal(vitrine_format_for_path(NULL, &format, NULL), VITRINE_ERROR_ARGUMENT);
}

TEST(every_format_is_whole_and_fits_the_messages) {
    for (const vtr_format *format = vtr_formats; format < vtr_formats + vtr_format_count; format++) {
        assert_true(format->clues[0].evidence != VTR_BY_NOTHING || format->kind == VTR_FORMAT_SCENE);
        assert_true(!vtr_format_is_read(format) || (format->extensions && format->media_types));
        assert_true(!format->decode_bitmap == !format->measure_bitmap);
    }
    assert_non_null(strstr(vtr_format_names(VTR_FORMAT_ANY).text, " or "));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_change_nothing_and_progress_rises_to_one),
        cmocka_unit_test(other_files_are_named_for_what_they_are),
        cmocka_unit_test(a_name_gives_its_format_only_by_a_whole_extension),
        cmocka_unit_test(every_format_is_whole_and_fits_the_messages),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
