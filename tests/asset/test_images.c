/* Files built byte by byte. test_files.py has those that need an encoder. */
#include "support/models.h"

#define HDR(size) "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n" size "\n"

static void assert_panorama_refused(vtr_bytes bytes, const char *cause) {
    vtr_panorama panorama = {0};
    vtr_status status = {0};
    assert_false(vtr_panorama_decode(bytes, &panorama, &status));
    assert_text_holds(status.message, cause);
    free(panorama.rgb);
}

static float *panorama_from(vtr_bytes bytes) {
    vtr_panorama panorama = {0};
    vtr_status status = {0};
    if (!vtr_panorama_decode(bytes, &panorama, &status))
        fail_msg("%s", status.message);
    return panorama.rgb;
}

TEST(radiance_in_each_coding_and_order) {
    float *rgb = panorama_from(LITERAL(HDR("+Y 2 -X 2") "\x80\0\0\x81\0\x80\0\x82"
                                                        "\0\0\x80\x95\1\1\1\1"));
    ASSERT_FLOATS(rgb, 0, 0, 1 << 20, 0, 0, 1 << 20, 0, 2, 0, 1, 0, 0);
    free(rgb);
    rgb = panorama_from(LITERAL(HDR("-Y 1 +X 8") "\2\2\0\x08"
                                                 "\x88\x80"
                                                 "\1\x40\x87\0"
                                                 "\x88\0"
                                                 "\x88\x81"));
    ASSERT_FLOATS(rgb, 1, 0.5f, 0, 1, 0, 0);
    free(rgb);
    assert_panorama_refused(LITERAL(HDR("-Y 2 +X 1") "\x80\0\0\x81"), "row 1: the image is cut short");
    assert_panorama_refused(LITERAL(HDR("-Y 9999 +X 9999")), "cut short");
    assert_panorama_refused(LITERAL(HDR("-Y 1 +X 99999")), "the limit is 65536");
}

#define BOX(last_x)                                                                                                    \
    "box2i\0\x10\0\0\0"                                                                                                \
    "\0\0\0\0\0\0\0\0" last_x "\0\0\0\0"
#define CHANNEL(name) name "\0\2\0\0\0\0\0\0\0\1\0\0\0\1\0\0\0"
#define EXR_HEADER(last_x)                                                                                             \
    "v/1\1\2\0\0\0"                                                                                                    \
    "channels\0chlist\0\x37\0\0\0" CHANNEL("B") CHANNEL("G")                                                           \
        CHANNEL("R") "\0"                                                                                              \
                     "compression\0compression\0\1\0\0\0\0"                                                            \
                     "dataWindow\0" BOX(last_x) "displayWindow\0" BOX(last_x) "\0"

TEST(openexr_keeps_suns_beyond_a_half_float) {
    if (getenv("VITRINE_WITHOUT_OPENEXR"))
        skip();
    const vtr_bytes header = LITERAL(EXR_HEADER("\1\0\0\0"));
    const struct {
        uint64_t offset;
        int32_t y, size;
        float blue[2], green[2], red[2];
    } row = {header.size + 8, 0, 24, {0.25f, NAN}, {2, -1}, {1e7f, INFINITY}};
    uint8_t file[512];
    memcpy(mempcpy(file, header.data, header.size), &row, sizeof row);
    float *rgb = panorama_from((vtr_bytes){file, header.size + sizeof row});
    ASSERT_FLOATS(rgb, 1e7f, 2, 0.25f, 65504, 0, 0);
    free(rgb);
    assert_panorama_refused((vtr_bytes){file, header.size + sizeof row - 1}, "cut short");
    assert_panorama_refused(LITERAL(EXR_HEADER("\0\0\0\x10")), "the limit is 65536");
}

TEST(tga_from_any_corner) {
    vtr_bitmap bitmap = {0};
    assert_true(
        vtr_bitmap_decode(LITERAL("\0\0\3\0\0\0\0\0\0\0\0\0\2\0\2\0\x08\x10\1\2\3\4"), &bitmap, &(vtr_status){0}));
    for (size_t i = 0; i < 4; i++)
        assert_int_equal(bitmap.rgba8[4 * i], 4 - i);
    free(bitmap.rgba8);
}

TEST(other_kinds_are_named) {
    assert_panorama_refused(LITERAL("\xabKTX 11\xbb"), "KTX 1");
    assert_panorama_refused(LITERAL("version https://git-lfs.github.com/spec/v1\n"), "Git LFS");
    assert_panorama_refused(LITERAL("\0\0\x0a\0\0\0\0\0\0\0\0\0\0\x40\0\x40\x20\0\xff"
                                    "1234"),
                            "cut short");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(radiance_in_each_coding_and_order),
        cmocka_unit_test(openexr_keeps_suns_beyond_a_half_float),
        cmocka_unit_test(tga_from_any_corner),
        cmocka_unit_test(other_kinds_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
