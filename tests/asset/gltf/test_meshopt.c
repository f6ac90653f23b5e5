/* The streams were written by meshoptimizer 1.3's encoder, from the values that are stated here. */
#include "asset/gltf/meshopt_attributes.h"
#include "base/file.h"
#include "support/models.h"
#include <stdio.h>

enum { SEED_HEADER = 3 };

static bool decode(const char *name, size_t count, size_t stride, size_t bytes_cut, void *out) {
    char path[VTR_PATH_MAX];
    snprintf(path, sizeof path, "%s/meshopt/%s", FUZZ_SEEDS, name);
    vtr_bytes seed;
    assert_true(vtr_file_read(path, &seed, &(vtr_status){0}));
    const vtr_bytes stream = {seed.data + SEED_HEADER, seed.size - SEED_HEADER - bytes_cut};
    const bool ok = vtr_meshopt_decode_attributes(stream, count, stride, out);
    vtr_bytes_free(&seed);
    return ok;
}

TEST(two_blocks_with_byte_short_and_rotated_deltas) {
    uint32_t words[300][5];
    assert_true(decode("ramps.bin", 300, 20, 0, words));
    for (uint32_t i = 0; i < 300; i++) {
        const uint32_t expected[] = {(i & 255) | (i >> 3) << 8 | (i * 5 & 255) << 16, i * 100 | (40000 - i * 131) << 16,
                                     (i * 2654435761u >> 24) << 12, i * i * 2654435761u, i % 37 == 0 ? 200 : 7};
        assert_memory_equal(words[i], expected, sizeof expected);
    }
    assert_false(decode("ramps.bin", 300, 20, 1, words));
    assert_false(decode("ramps.bin", 256, 20, 0, words));
}

TEST(the_color_filter) {
    static const float expected[] = {1, 0, 0, 1, 0, 1, 0, 0.5f, 0, 0, 1, 0, 0.2f, 0.4f, 0.6f, 1};
    uint8_t bytes[16];
    uint16_t shorts[16];
    assert_true(decode("colors_8.bin", 4, 4, 0, bytes) && decode("colors_12.bin", 4, 8, 0, shorts));
    vtr_meshopt_unfilter_colors(bytes, 4, 4);
    vtr_meshopt_unfilter_colors((uint8_t *)shorts, 4, 8);
    for (int i = 0; i < 16; i++) {
        assert_float_equal(bytes[i], expected[i] * 255, 1.6f);
        assert_float_equal(shorts[i], expected[i] * 65535, 1.6f * 16);
    }
}

TEST(a_gltf_file_may_require_the_extension) {
    /* Version 1, with all deltas zero and the baseline (1, 2, 3). */
    const loaded_model *loaded = model_from(
        LITERAL("{\"asset\":{\"version\":\"2.0\"},\"extensionsRequired\":[\"KHR_meshopt_compression\"],"
                "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0},\"mode\":0}]}],"
                "\"accessors\":[{\"bufferView\":0,\"count\":2,\"componentType\":5121,\"type\":\"VEC3\"}],"
                "\"bufferViews\":[{\"byteStride\":4,\"extensions\":{\"KHR_meshopt_compression\":{\"buffer\":0,"
                "\"byteLength\":26,\"byteStride\":4,\"count\":2,\"mode\":\"ATTRIBUTES\"}}}],"
                "\"buffers\":[{\"uri\":\"data:;base64,oaoAAAAAAAAAAAAAAAAAAAAAAAAAAQIDAAA=\"}]}"),
        NULL);
    ASSERT_FLOATS(model_primitive(loaded, 0, 0)->positions, 1, 2, 3, 1, 2, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_blocks_with_byte_short_and_rotated_deltas),
        cmocka_unit_test(the_color_filter),
        cmocka_unit_test(a_gltf_file_may_require_the_extension),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
