/* The climate of builtin:globe, as a function of time. No device is needed. */
#include "scene/scene.h"
#include "support/stage.h"

static int load_globe(void **state) {
    vitrine_scene *scene;
    vitrine_error error;
    assert_int_equal(vitrine_scene_create(&scene, &error), VITRINE_OK);
    *state = scene;
    return (int)vitrine_scene_load(scene, VITRINE_LOAD_DESC(.path = "builtin:globe", .purpose = VITRINE_LOAD_FOR_FACTS),
                                   NULL, &error);
}

static int destroy(void **state) {
    vitrine_scene_destroy(*state);
    return 0;
}

static const vtr_climate_state *at(vitrine_scene *scene, double time_s) {
    assert_true(vtr_scene_update(scene, time_s, &(vtr_status){0}));
    return &scene->climate.now;
}

static void set(vitrine_scene *scene, const char *name, const char *value) {
    assert_int_equal(vitrine_scene_set(scene, name, value, NULL), VITRINE_OK);
}

static uint32_t named(const vitrine_scene *scene, const char *name) {
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++)
        if (scene->entities.items[i].name && strcmp(scene->entities.items[i].name, name) == 0)
            return i;
    fail_msg("no entity is called %s", name);
    return 0;
}

static float strength(const vitrine_scene *scene, const char *name) {
    return vtr_entity_emitter(scene, named(scene, name))->strength;
}

static double year_s(const vitrine_scene *scene) {
    double sum = 0;
    for (uint32_t i = 0; i < scene->climate.weathers.count; i++)
        sum += scene->climate.weathers.items[i].duration_s;
    return sum;
}

static void a_year_passes_through_every_state_in_order(void **state) {
    vitrine_scene *scene = *state;
    const vtr_weather *w = &scene->nature.weather;
    uint32_t reached = 0, weathers = 0;
    for (int second = 0; second < (int)year_s(scene); second++) {
        const vtr_climate_state *now = at(scene, second);
        const bool stages[] = {now->land.fire == 0 && now->land.burnt == 0 && now->to_sun.y > 0,
                               strength(scene, "dust") == 1,
                               now->to_sun.y < -0.2f && now->to_moon.y > 0.2f,
                               strength(scene, "wildfire") == 1 && now->land.charred == 1,
                               now->land.burnt == 1 && strength(scene, "wildfire") == 0 && w->drought > 0.5f,
                               strength(scene, "rain") == 1 && w->wetness == 1 && strength(scene, "campfire") == 0,
                               w->drought == 0 && now->land.growth == 1 && now->land.burnt == 0,
                               strength(scene, "snow") == 1 && w->snow == 1 && w->ice == 1,
                               w->snow == 0 && w->ice == 0,
                               false};
        reached += stages[reached];
        weathers |= 1u << now->previous;
    }
    assert_int_equal(reached, 9);
    assert_int_equal(weathers, (1u << scene->climate.weathers.count) - 1);
}

static void nothing_jumps_even_as_the_year_turns(void **state) {
    const vitrine_scene *scene = *state;
    vtr_climate_state before, now;
    for (int step = 0; step < 4 * ((int)year_s(scene) + 20); step++, before = now) {
        assert_true(
            vtr_climate_state_at(&scene->climate, &scene->settings.in_force, step / 4.0 - 10, &now, &(vtr_status){0}));
        for (size_t i = 0; step > 0 && i < sizeof now.land / sizeof(float); i++)
            if (i != offsetof(vtr_land, thirst) / sizeof(float))
                EXPECT_NEAR(((float *)&now.land)[i], ((float *)&before.land)[i], 0.11);
        EXPECT_NEAR(now.air.sunlight, step > 0 ? before.air.sunlight : now.air.sunlight, 0.06);
    }
}

static void the_state_depends_on_time_and_not_on_the_way_there(void **state) {
    vitrine_scene *scene = *state;
    const vtr_land first = at(scene, 600)->land;
    at(scene, 5e8);
    assert_memory_not_equal(&at(scene, 30)->land, &first, sizeof first);
    assert_memory_equal(&at(scene, 600)->land, &first, sizeof first);
    set(scene, "climate.speed", "4");
    assert_memory_equal(&at(scene, 150)->land, &first, sizeof first);
    set(scene, "climate.speed", NULL);
}

static void the_seed_picks_the_plant_that_burns(void **state) {
    vitrine_scene *scene = *state;
    const vtr_entity *fire = &scene->entities.items[named(scene, "wildfire")];
    const char *const plants[] = {"old-saguaro", "young-saguaro"};
    uint32_t burnt = 0;
    for (char seed[] = "0"; seed[0] <= '9'; seed[0]++) {
        set(scene, "seed", seed);
        assert_true(at(scene, 82)->land.fire > 0);
        for (uint32_t i = 0; i < 2; i++) {
            const vtr_entity *plant = &scene->entities.items[named(scene, plants[i])];
            const bool is_alight = fabs(plant->position_m[0] - fire->position_m[0]) < 1e-5;
            assert_int_equal(is_alight, scene->materials.items[plant->material].data.base_color[1] < 0.5f);
            burnt |= (uint32_t)is_alight << i;
        }
    }
    assert_int_equal(burnt, 3);
    set(scene, "seed", NULL);
}

static void rain_puts_a_fire_out(void **state) {
    (void)state;
    static const char text[] = "[scene]\nformat=1\n[climate]\ndrought_s=2\nburn_s=40\nblend_s=0\n"
                               "[weather hot]\ntemperature_c=40\nduration_s=42\n[weather rain]\nduration_s=60\n";
    vitrine_scene *scene;
    vitrine_scene_create(&scene, NULL);
    assert_int_equal(
        vitrine_scene_load(scene, VITRINE_LOAD_DESC(.bytes = text, .byte_count = strlen(text)), NULL, NULL),
        VITRINE_OK);
    /* The land dries for 20 s and thirsts for 2, so half the plant is gone when the rain comes. */
    EXPECT_NEAR(at(scene, 42)->land.burnt, 0.5, 0.02);
    EXPECT_NEAR(at(scene, 42)->land.fire, 1, 0.05);
    EXPECT_NEAR(at(scene, 48)->land.fire, 0, 0);
    assert_true(at(scene, 48)->land.burnt < 0.5f);
    vitrine_scene_destroy(scene);
}

static void the_sun_stands_where_an_almanac_says(void **state) {
    vitrine_scene *scene = *state;
    const vtr_entity *light = &scene->entities.items[scene->climate.light.slot];
    set(scene, "environment.rotation", "0");
    set(scene, "time_of_day", "12");
    const double height_deg = 90 - scene->climate.rules.latitude_deg + at(scene, 0)->air.declination_deg;
    EXPECT_NEAR(light->world_from_local.raw[2][1], sin(height_deg * PI / 180), 1e-5);
    EXPECT_NEAR(light->world_from_local.raw[2][2], cos(height_deg * PI / 180), 1e-5);
    set(scene, "time_of_day", NULL);
    set(scene, "environment.rotation", NULL);
}

/* The day has 14 hours of light and 10 of dark, at twice the speed: 19 equal parts of its 115 seconds. */
static void the_night_passes_at_its_own_speed(void **state) {
    const double part_s = 115.0 / 19, dusk_s = (19 - 6.8) * part_s;
    EXPECT_NEAR(at(*state, dusk_s)->hour, 19, 1e-3);
    EXPECT_NEAR(at(*state, dusk_s + part_s)->hour, 21, 1e-3);
    EXPECT_NEAR(at(*state, dusk_s + 6 * part_s)->hour, 6, 1e-3);
    EXPECT_NEAR(at(*state, -115)->hour, 6.8, 1e-3);
}

static void time_passes_without_a_change_of_structure(void **state) {
    vitrine_scene *scene = *state;
    const vtr_entity *plant = &scene->entities.items[named(scene, "far-saguaro")];
    at(scene, 0);
    const uint64_t structure = scene->structure_revision;
    const float height = plant->world_from_local.raw[1][1];
    at(scene, 20);
    assert_true(plant->world_from_local.raw[1][1] != height);
    assert_int_equal(scene->structure_revision, structure);
}

static void any_weather_can_be_held(void **state) {
    vitrine_scene *scene = *state;
    set(scene, "weather.name", "frost");
    EXPECT_NEAR(at(scene, 0)->land.ice, 1, 0);
    set(scene, "weather", "rain");
    EXPECT_NEAR(at(scene, 0)->land.wetness, 1, 0);
    EXPECT_NEAR(strength(scene, "rain"), 1, 0);
    EXPECT_NEAR(strength(scene, "snow"), 0, 0);
    set(scene, "weather", NULL);
    set(scene, "weather.name", "hail");
    assert_false(vtr_scene_update(scene, 0, &(vtr_status){0}));
    set(scene, "weather.name", NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_year_passes_through_every_state_in_order),
        cmocka_unit_test(nothing_jumps_even_as_the_year_turns),
        cmocka_unit_test(the_state_depends_on_time_and_not_on_the_way_there),
        cmocka_unit_test(the_seed_picks_the_plant_that_burns),
        cmocka_unit_test(rain_puts_a_fire_out),
        cmocka_unit_test(the_sun_stands_where_an_almanac_says),
        cmocka_unit_test(the_night_passes_at_its_own_speed),
        cmocka_unit_test(time_passes_without_a_change_of_structure),
        cmocka_unit_test(any_weather_can_be_held),
    };
    return cmocka_run_group_tests(tests, load_globe, destroy);
}
