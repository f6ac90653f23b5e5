/* A widget for every setting, made from the library's table. */
#include "viewer.h"

static void choice_widget(viewer *v, const vitrine_setting_info *setting, const char *value) {
    if (!ui_begin_menu(setting->name, value))
        return;
    char word[64];
    for (const char *list = setting->choices; viewer_next_word(&list, word);)
        if (ui_menu_item(word, strcmp(word, value) == 0))
            viewer_set(v, setting->name, word);
    ui_end_menu();
}

static void number_widget(viewer *v, const vitrine_setting_info *setting, double value) {
    const bool is_whole = setting->type == VITRINE_SETTING_INTEGER;
    const double span = setting->maximum - setting->minimum, step = fmax(fabs(value) / 100, is_whole ? 0.25 : 0.001);
    if (!(span <= 720 ? ui_slider(setting->name, &value, setting->minimum, setting->maximum, is_whole ? "%.0f" : "%.3f")
                      : ui_drag(setting->name, &value, 1, step, setting->minimum, setting->maximum)))
        return;
    value = is_whole ? round(value) : value;
    viewer_set_numbers(v, setting->name, &value, 1);
}

static void widget(viewer *v, const vitrine_setting_info *setting) {
    char value[LONGEST_VALUE];
    snprintf(value, sizeof value, "%s", viewer_get(v, setting->name));
    bool is_on = strcmp(value, "on") == 0;
    if (setting->type == VITRINE_SETTING_SWITCH) {
        if (ui_checkbox(setting->name, &is_on))
            viewer_set(v, setting->name, is_on ? "on" : "off");
    } else if (setting->type == VITRINE_SETTING_CHOICE) {
        choice_widget(v, setting, value);
    } else if (setting->type != VITRINE_SETTING_TEXT && setting->count == 1 && !setting->accepts_auto) {
        number_widget(v, setting, strtod(value, NULL));
    } else if (ui_text_field(setting->name, value, sizeof value, true)) {
        viewer_set(v, setting->name, *value ? value : NULL);
    }
    ui_tooltip(setting->meaning);
}

void viewer_setting_widget(viewer *v, const char *name) {
    vitrine_setting_info setting;
    if (viewer_find_setting(name, &setting))
        widget(v, &setting);
}

void viewer_settings_tab(viewer *v) {
    ui_text_field("search", v->filter, sizeof v->filter, false);
    ui_begin_scroll("rows", 0);
    vitrine_setting_info setting = {.struct_size = sizeof setting};
    for (uint32_t i = 0; vitrine_setting_describe(i, &setting, NULL) == VITRINE_OK; i++)
        if (strcasestr(setting.name, v->filter) || strcasestr(setting.meaning, v->filter))
            widget(v, &setting);
    ui_end_scroll();
}
