/* Validation is silent, and radiance finite, over a seeded sample of all settings and of sizes down to 1x1.
 * VITRINE_COMBINATIONS=N tries N of them, and VITRINE_FIRST_COMBINATION=I starts at the Ith, as a failure names it.
 * A combination's number is its seed. `make test-combinations` is the long run. */
#include "support/stage.h"

enum { DEFAULT_COMBINATIONS = 3, MOST_SAMPLES = 3 };

typedef struct {
    uint64_t seed;
    char story[8192]; /* What was set, for a failure's message. */
} trial;

static uint32_t pick(trial *t, uint32_t count) {
    return (uint32_t)(random_share(&t->seed) * count);
}

static void pick_choice(trial *t, const char *choices, char *value, size_t size) {
    uint32_t count = 1;
    for (const char *c = choices; *c; c++)
        count += *c == '|';
    for (uint32_t skipped = pick(t, count); skipped > 0; skipped--)
        choices += strcspn(choices, "|") + 1;
    snprintf(value, size, "%.*s", (int)strcspn(choices, "|"), choices);
}

/* Mostly of an everyday size, and sometimes an end of the range. Integers stay small, since they count work. */
static double pick_number(trial *t, const vitrine_setting_info *info) {
    if (info->type == VITRINE_SETTING_INTEGER)
        return fmin(info->minimum + pick(t, 4), info->maximum);
    const uint32_t kind = info->count > 1 ? 2 : pick(t, 8);
    const double low = fmax(info->minimum, 0), high = fmin(info->maximum, low + 10);
    return kind == 0 ? info->minimum : kind == 1 ? info->maximum : low + (high - low) * random_share(&t->seed);
}

/* False for text whose valid values the table cannot tell. */
static bool pick_value(trial *t, const vitrine_setting_info *info, char *value, size_t size) {
    const char *choices = info->type == VITRINE_SETTING_SWITCH     ? "on|off"
                          : strcmp(info->name, "environment") == 0 ? "none|0.2,0.3,0.4|sky"
                          : strcmp(info->name, "background") == 0  ? "env|transparent|#336699"
                                                                   : info->choices;
    if (*choices) {
        pick_choice(t, choices, value, size);
        return true;
    }
    if (info->type == VITRINE_SETTING_TEXT)
        return false;
    for (uint32_t i = 0, used = 0; i == 0 || i < info->count; i++)
        used += (uint32_t)snprintf(value + used, size - used, "%s%.15g", i ? "," : "", pick_number(t, info));
    return true;
}

static void set(stage *s, trial *t, const char *name, const char *value) {
    const size_t used = strlen(t->story);
    snprintf(t->story + used, sizeof t->story - used, " %s=%s", name, value);
    stage_set(s, name, "%s", value);
}

static void scramble(stage *s, trial *t) {
    for (uint32_t i = 0; i < vitrine_setting_count(); i++) {
        vitrine_setting_info info = {.struct_size = sizeof info};
        EXPECT_OK(s, vitrine_setting_describe(i, &info, &s->error));
        EXPECT_OK(s, vitrine_scene_set(s->scene, info.name, NULL, &s->error));
        char value[256];
        /* Numbers are mostly left alone, or hardly any picture would show the scene. */
        const bool changes = info.type == VITRINE_SETTING_SWITCH || strcmp(info.name, "preset") == 0 ||
                             pick(t, info.type == VITRINE_SETTING_NUMBER ? 5 : 2) == 0;
        if (changes && pick_value(t, &info, value, sizeof value))
            set(s, t, info.name, value);
    }
    set(s, t, "samples", (char[]){(char)('1' + pick(t, MOST_SAMPLES)), 0});
}

/* Returns the thing that is to move. */
static vitrine_entity build(stage *s, trial *t) {
    const vitrine_mesh ball = stage_ball(s, 12);
    stage_place(s, stage_quad(s), stage_material(s, 0.8f, 0.8f, 0.8f, 0.2f, 1), AT_SCALED(0, -1, 0, 3, 1, 3));
    if (pick(t, 4))
        stage_sun(s, 40, 3);
    if (pick(t, 2))
        stage_lamp(s, AT(1, 2, 1), 10, 6);
    if (pick(t, 3) == 0) {
        const vitrine_entity panel = stage_lamp(s, AT(0, 1, 3), 0, 0);
        const vitrine_light_kind kind = pick(t, 2) ? VITRINE_LIGHT_RECTANGLE : VITRINE_LIGHT_DISC;
        const vitrine_light_desc *light = VITRINE_LIGHT_DESC(.kind = kind, .intensity = 20);
        EXPECT_OK(s, vitrine_entity_set_light(s->scene, panel, light, &s->error));
    }
    const vitrine_material special = stage_material(s, 0.2f, 0.9f, 0.2f, 0.3f, 0);
    const uint32_t kind = pick(t, 4);
    if (kind < 2)
        stage_property(s, special, kind ? "transmission" : "clearcoat", 1);
    stage_place(s, ball, special, AT(2, 0, 0));
    return stage_place(s, ball, stage_material(s, 0.9f, 0.2f, 0.2f, 0.6f, 0), AT(0, 0, 0));
}

static const char *draw(stage *s, vitrine_frame_kind kind) {
    const size_t pixels = (size_t)s->width * s->height;
    float *radiance = calloc(pixels, sizeof(float[4]));
    uint8_t *color = calloc(pixels, 4);
    const vitrine_picture pictures[] = {
        {.content = VITRINE_CONTENT_RADIANCE, .width = s->width, .height = s->height, .pixels = radiance},
        {.content = VITRINE_CONTENT_COLOR, .width = s->width, .height = s->height, .pixels = color}};
    const char *fault = NULL;
    if (vitrine_render(s->renderer, s->scene,
                       VITRINE_FRAME_DESC(.kind = kind, .width = s->width, .height = s->height, .pictures = pictures,
                                          .picture_count = 2),
                       &s->error) != VITRINE_OK)
        fault = s->error.message;
    for (size_t i = 0; !fault && i < 4 * pixels; i++)
        fault = isfinite(radiance[i]) ? NULL : "the radiance is not finite";
    free(radiance);
    free(color);
    return fault;
}

static bool try_combination(void **state, uint32_t number) {
    static const uint32_t sizes[][2] = {{1, 1}, {67, 35}, {2, 3}, {1, 40}, {129, 1}, {64, 64}, {7, 5}};
    stage *s = *state;
    trial t = {.seed = 0x9e3779b97f4a7c15u * (number + 1)};
    stage_begin_test(state);
    const vitrine_entity mover = build(s, &t);
    scramble(s, &t);
    /* Frames that build a history, a resize, and then a still. */
    for (uint32_t frame = 0; frame < 5; frame++) {
        s->width = sizes[(number + frame / 3) % 7][0];
        s->height = sizes[(number + frame / 3) % 7][1];
        EXPECT_OK(s, vitrine_entity_set_transform(s->scene, mover, &AT(0, 0.1 * frame, 0), &s->error));
        const char *fault = draw(s, frame < 4 ? VITRINE_FRAME_REALTIME : VITRINE_FRAME_STILL);
        if (fault) {
            fprintf(stderr, "combination %u, frame %u, %ux%u: %s\n %s\n", number, frame, s->width, s->height, fault,
                    t.story);
            stage_end(state); /* A device's error is for good. */
            assert_int_equal(stage_begin(state), 0);
            return false;
        }
    }
    return true;
}

static uint32_t number_from_environment(const char *name, uint32_t otherwise) {
    const char *text = getenv(name);
    return text ? (uint32_t)strtoul(text, NULL, 10) : otherwise;
}

static void any_combination_is_silent(void **state) {
    const uint32_t first = number_from_environment("VITRINE_FIRST_COMBINATION", 0);
    uint32_t failures = 0;
    for (uint32_t i = 0; i < number_from_environment("VITRINE_COMBINATIONS", DEFAULT_COMBINATIONS); i++) {
        /* Beforehand, so that a crash or a hang is named too. */
        fprintf(stderr, "trying combination %u\n", first + i);
        failures += !try_combination(state, first + i);
    }
    assert_int_equal(failures, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(any_combination_is_silent, stage_begin, stage_end)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
