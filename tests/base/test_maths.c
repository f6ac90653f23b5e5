#include "base/maths.h"
#include "support/models.h"

TEST(vectors_of_any_length_keep_their_direction) {
    for (int exponent = -145; exponent <= 124; exponent++) {
        const float unit = ldexpf(1, exponent);
        const vec3s v = vtr_vec3(2 * unit, -3 * unit, 6 * unit);
        const vec3s direction = vtr_vec3_normalize(v), halved = vtr_vec3_with_length(v, 3.5f);
        const vec2s flat = vtr_vec2_normalize((vec2s){{3 * unit, 4 * unit}});
        ASSERT_FLOATS(direction.raw, 2 / 7.0f, -3 / 7.0f, 6 / 7.0f);
        ASSERT_FLOATS(halved.raw, 1, -1.5f, 3);
        ASSERT_FLOATS(flat.raw, 0.6f, 0.8f);
    }
}

TEST(zero_stays_zero) {
    assert_true(glms_vec3_eq(vtr_vec3_normalize(vtr_vec3(0, 0, 0)), 0));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vectors_of_any_length_keep_their_direction),
        cmocka_unit_test(zero_stays_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
