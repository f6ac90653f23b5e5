#include "render/light_table.h"

typedef struct {
    double left, right, top, bottom; /* Empty pixels on each side. */
} margins;

static margins margins_of_still(stage *s) {
    stage_render(s, VITRINE_FRAME_STILL);
    margins m = {INFINITY, INFINITY, INFINITY, INFINITY};
    for (uint32_t y = 0; y < s->height; y++)
        for (uint32_t x = 0; x < s->width; x++)
            if (stage_pixel(s, x, y)[0] > 0)
                m = (margins){fmin(m.left, x), fmin(m.right, s->width - 1 - x), fmin(m.top, y),
                              fmin(m.bottom, s->height - 1 - y)};
    return m;
}

static void add_plank(stage *s) {
    s->width = 160;
    s->height = 120;
    stage_place(s, stage_box(s), table_glow(s, 1, 1, 1), AT_SCALED(5, 1, 2, 3, 0.2f, 0.3f));
}

static void still_is_tight_and_centred(void **state) {
    stage *s = *state;
    add_plank(s);
    const margins m = margins_of_still(s);
    EXPECT_NEAR(m.left, 80 * (1 - 1 / 1.08), 1);
    EXPECT_NEAR(m.right, m.left, 1);
    EXPECT_NEAR(m.top, m.bottom, 6);
}

static void turntable_never_crops(void **state) {
    stage *s = *state;
    add_plank(s);
    stage_set(s, "camera.turn_rate", "15");
    for (int time_s = 0; time_s < 12; time_s++) {
        stage_set(s, "time", "%d", time_s);
        const margins m = margins_of_still(s);
        assert_in_range(fmin(fmin(m.left, m.right), fmin(m.top, m.bottom)), 3, 60);
    }
}

/* A card 1 m wide and 4 m away is 50 / 4 mm wide on the sensor. */
static void focal_length_gives_the_field_of_view(void **state) {
    stage *s = *state;
    table_card(s, 1, AT_SCALED(0, 0, 0, 0.5f, 1, 0.5f));
    stage_set(s, "camera.orbit", "0,0,4");
    stage_set(s, "camera.focal_length_mm", "50");
    stage_set(s, "camera.sensor_height_mm", "40");
    EXPECT_NEAR(64 - 2 * margins_of_still(s).left, 64 * 12.5 / 40, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(still_is_tight_and_centred), STAGE_TEST(turntable_never_crops),
                                       STAGE_TEST(focal_length_gives_the_field_of_view)};
    return RUN_STAGE_TESTS(tests);
}
