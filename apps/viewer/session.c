/* The user's choices of settings, and messages to the user. */
#include "viewer.h"
#include <stdarg.h>

#define MESSAGE_S 3.0
#define TURN_S 12.0

void viewer_touch(viewer *v) {
    v->pace.moved_at_s = system_now_s();
    v->pace.samples_drawn = 0;
    v->pace.was_interrupted = false;
    v->is_stuck = false;
}

void viewer_say(viewer *v, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(v->message, sizeof v->message, format, arguments);
    va_end(arguments);
    v->message_is_error = false;
    v->message_until_s = system_now_s() + MESSAGE_S;
    v->ui_frames_owed = 2;
}

bool viewer_check(viewer *v, vitrine_result result, const vitrine_error *error) {
    if (result == VITRINE_OK)
        return true;
    if (!v->message_is_error || strcmp(v->message, error->message) != 0)
        cli_complain("%s", error->message);
    viewer_say(v, "%s", error->message);
    v->message_is_error = true;
    v->message_until_s = INFINITY;
    return false;
}

static struct viewer_choice *choice_of(const viewer *v, const char *name) {
    for (uint32_t i = 0; i < v->choices.count; i++)
        if (strcmp(v->choices.items[i].name, name) == 0)
            return &v->choices.items[i];
    return NULL;
}

static bool remember(viewer *v, const char *name, const char *value) {
    viewer_choices *choices = &v->choices;
    if (!choices->items && !(choices->items = calloc(vitrine_setting_count(), sizeof *choices->items)))
        return false;
    const struct viewer_choice fresh = {value ? strdup(name) : NULL, value ? strdup(value) : NULL};
    struct viewer_choice *old = choice_of(v, name);
    if (old) {
        free(old->name);
        free(old->value);
        memmove(old, old + 1, (size_t)(choices->items + --choices->count - old) * sizeof *old);
    }
    if (fresh.name && fresh.value) {
        choices->items[choices->count++] = fresh;
        return true;
    }
    free(fresh.name);
    free(fresh.value);
    return !value;
}

bool viewer_set(viewer *v, const char *name, const char *value) {
    vitrine_error error;
    if (!viewer_check(v, vitrine_scene_set(v->scene, name, value, &error), &error))
        return false;
    if (strcmp(name, "time") == 0)
        v->time_s = strtod(viewer_get(v, name), NULL);
    viewer_touch(v);
    return remember(v, name, value) || cli_complain("out of memory");
}

void viewer_set_numbers(viewer *v, const char *name, const double *values, uint32_t count) {
    char text[128], *end = text;
    for (uint32_t i = 0; i < count; i++)
        end += snprintf(end, 32, "%s%.11g", i ? "," : "", values[i]);
    viewer_set(v, name, text);
}

const char *viewer_get(const viewer *v, const char *name) {
    static char value[LONGEST_VALUE];
    return vitrine_scene_get(v->scene, name, value, sizeof value, NULL) == VITRINE_OK ? value : "";
}

bool viewer_is_on(const viewer *v, const char *name) {
    return strcmp(viewer_get(v, name), "on") == 0;
}

bool viewer_is_chosen(const viewer *v, const char *name) {
    return choice_of(v, name);
}

bool viewer_find_setting(const char *name, vitrine_setting_info *setting) {
    *setting = (vitrine_setting_info){.struct_size = sizeof *setting};
    for (uint32_t i = 0; vitrine_setting_describe(i, setting, NULL) == VITRINE_OK; i++)
        if (strcmp(setting->name, name) == 0)
            return true;
    return false;
}

bool viewer_next_word(const char **list, char word[64]) {
    const size_t length = strcspn(*list, "|");
    snprintf(word, 64, "%.*s", (int)length, *list);
    *list += length + ((*list)[length] == '|');
    return length > 0;
}

void viewer_next_choice(viewer *v, const char *name, bool backwards) {
    vitrine_setting_info setting;
    if (!viewer_find_setting(name, &setting))
        return;
    char words[64][64];
    uint32_t count = 0, chosen = 0;
    for (const char *list = setting.choices; count < 64 && viewer_next_word(&list, words[count]); count++)
        chosen = strcmp(words[count], viewer_get(v, name)) == 0 ? count : chosen;
    if (count > 0 && viewer_set(v, name, words[(chosen + (backwards ? count - 1 : 1)) % count]))
        viewer_say(v, "%s: %s", name, viewer_get(v, name));
}

void viewer_apply_options(viewer *v) {
    const cli_options *options = v->options;
    for (uint32_t i = 0; i < options->setting_count; i++)
        viewer_set(v, options->settings[i].name, options->settings[i].value);
    const double turn_s = options->frames ? options->frames / strtod(viewer_get(v, "fps"), NULL) : TURN_S;
    if (options->turntable)
        viewer_set_numbers(v, "camera.turn_rate", &(double){360 / turn_s}, 1);
}

void viewer_free_choices(viewer *v) {
    while (v->choices.count > 0)
        remember(v, v->choices.items[0].name, NULL);
    free(v->choices.items);
}
