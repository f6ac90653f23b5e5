/* KTX2, DDS and TIFF, and images that are too large. The pictures in decoded/ are the fuzzing seeds of the same names
 * as other programs decode them: Basis Universal 1.15 for ETC1S and UASTC, and Pillow for DDS and TIFF. uastc_modes and
 * bc7 are random blocks of every mode and partition. */
#include "asset/image/canvas.h"
#include "base/file.h"
#include "support/models.h"
#include <stdio.h>
#include <unistd.h>

static vtr_bytes read_file(const char *folder, const char *name, const char *extension) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s%s", folder, name, extension);
    vtr_bytes bytes;
    if (!vtr_file_read(path, &bytes, &(vtr_status){0}))
        fail_msg("cannot read %s", path);
    return bytes;
}

static vtr_bytes read_seed(const char *name, const char *extension) {
    return read_file(TESTS_FOLDER "/fuzz/seeds/textures", name, extension);
}

/* Frees the bytes. */
static vtr_bitmap decoded(vtr_bytes bytes) {
    vtr_bitmap bitmap = {0};
    vtr_status status = {0};
    if (!vtr_bitmap_decode(bytes, &bitmap, &status))
        fail_msg("%s", status.message);
    vtr_bytes_free(&bytes);
    return bitmap;
}

typedef struct {
    double mean;
    int largest;
} difference;

static difference compare(vtr_bytes file, vtr_bytes expected) {
    const vtr_bitmap a = decoded(file), b = decoded(expected);
    assert_true(a.width == b.width && a.height == b.height);
    const size_t count = (size_t)4 * a.width * a.height;
    difference d = {0};
    for (size_t i = 0; i < count; i++) {
        const int levels = abs(a.rgba8[i] - b.rgba8[i]);
        d.mean += levels / (double)count;
        d.largest = VTR_MAX(d.largest, levels);
    }
    free(a.rgba8);
    free(b.rgba8);
    return d;
}

static void assert_refused(vtr_bytes bytes, const char *cause) {
    vtr_bitmap bitmap = {0};
    vtr_status status = {0};
    assert_false(vtr_bitmap_decode(bytes, &bitmap, &status));
    assert_text_holds(status.message, cause);
    free(bitmap.rgba8);
}

/* S3TC leaves rounding open: Pillow rounds down. A normal's third part is steep near the rim. */
static const struct {
    const char *name, *extension;
    int tolerance;
} samples[] = {{"etc1s", ".ktx2", 0},       {"uastc_zstd", ".ktx2", 0}, {"uastc_modes", ".ktx2", 0},
               {"upward_zlib", ".ktx2", 0}, {"bc1", ".dds", 1},         {"bc2", ".dds", 1},
               {"bc3", ".dds", 1},          {"bc5", ".dds", 8},         {"bc7", ".dds", 0},
               {"masks", ".dds", 0},        {"lzw", ".tif", 0},         {"tiled", ".tif", 0}};

TEST(pixels_are_those_of_other_decoders) {
    for (uint32_t i = 0; i < VTR_COUNT(samples); i++) {
        const difference d = compare(read_seed(samples[i].name, samples[i].extension),
                                     read_file(TESTS_FOLDER "/asset/decoded", samples[i].name, ".png"));
        if (d.largest > samples[i].tolerance)
            fail_msg("%s is off by up to %d levels", samples[i].name, d.largest);
    }
}

/* The corpus's pictures went by way of BC7, which loses a little. */
TEST(public_ktx2_files_are_near_their_transcodings) {
    static const char *const names[] = {"hardware_basecolor", "hardware_normal", "grill_basecolor-alpha",
                                        "glass_transmission-clearcoat"};
    char folder[2048], name[128];
    snprintf(folder, sizeof folder, "%s/corpus/ktx2", getenv("VITRINE_SHARED") ? getenv("VITRINE_SHARED") : "");
    if (access(folder, R_OK) != 0)
        skip();
    for (uint32_t i = 0; i < VTR_COUNT(names); i++) {
        snprintf(name, sizeof name, "StainedGlassLamp_%s", names[i]);
        const double mean = compare(read_file(folder, name, ".ktx2"), read_file(folder, name, ".bc7.png")).mean;
        print_message("%s: %.2f levels\n", name, mean);
        assert_true(mean < 1);
    }
}

TEST(cut_files_are_refused) {
    for (uint32_t i = 0; i < VTR_COUNT(samples); i++) {
        vtr_bytes bytes = read_seed(samples[i].name, samples[i].extension);
        assert_refused((vtr_bytes){bytes.data, bytes.size / 2}, "cut short");
        vtr_bytes_free(&bytes);
    }
}

static void assert_refused_with(const char *name, const char *extension, size_t offset, uint32_t value,
                                const char *cause) {
    vtr_bytes bytes = read_seed(name, extension);
    memcpy((uint8_t *)bytes.data + offset, &value, sizeof value);
    assert_refused(bytes, cause);
    vtr_bytes_free(&bytes);
}

TEST(headers_that_ask_too_much_are_refused) {
    assert_refused_with("etc1s", ".ktx2", 20, 100000, "the limit is 65536 a side");
    assert_refused_with("etc1s", ".ktx2", 24, 60000, "blocks make no sense");
    assert_refused_with("uastc_zstd", ".ktx2", 96, UINT32_MAX, "unpacks to 4294967295 bytes");
    assert_refused_with("uastc_zstd", ".ktx2", 96, 1 << 30, "Zstandard data is broken");
    assert_refused_with("uastc_zstd", ".ktx2", 36, 6, "cube map");
    assert_refused_with("upward_zlib", ".ktx2", 12, 157, "Vulkan format 157");
    assert_refused_with("bc1", ".dds", 16, 60000, "cut short");
    assert_refused_with("bc1", ".dds", 16, UINT32_MAX, "the limit is 65536 a side");
    assert_refused_with("bc7", ".dds", 128, 95, "this kind of DDS is not read");
}

/* Each pixel holds its place along the long side, so that a mean shows which it covers. */
TEST(a_long_side_is_averaged_down) {
    enum { LONG = 40002, SHORT = 2 };
    for (int is_tall = 0; is_tall < 2; is_tall++) {
        vtr_canvas canvas = {0};
        assert_true(vtr_canvas_begin(&canvas, is_tall ? SHORT : LONG, is_tall ? LONG : SHORT, &(vtr_status){0}));
        for (uint32_t y = 0; y < canvas.height; y++, vtr_canvas_end_row(&canvas))
            for (uint32_t x = 0; x < canvas.width; x++)
                memset(vtr_canvas_row(&canvas) + 4 * x, (int)((is_tall ? y : x) % 6 * 40), 4);
        vtr_canvas_finish(&canvas);
        const vtr_bitmap *b = &canvas.bitmap;
        assert_int_equal(is_tall ? b->height : b->width, LONG / 3);
        assert_int_equal(is_tall ? b->width : b->height, SHORT);
        for (uint32_t i = 0; i < b->width * b->height; i++)
            assert_int_equal(b->rgba8[4 * i + i % 4], (is_tall ? i / SHORT : i) % 2 ? 160 : 40);
        free(b->rgba8);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pixels_are_those_of_other_decoders),
        cmocka_unit_test(public_ktx2_files_are_near_their_transcodings),
        cmocka_unit_test(cut_files_are_refused),
        cmocka_unit_test(headers_that_ask_too_much_are_refused),
        cmocka_unit_test(a_long_side_is_averaged_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
