/* The panel's frame, its first tab, and what floats over the picture. */
#include "viewer.h"

#define PANEL_WIDTH 340
#define MARGIN 8

static void camera_menu(viewer *v) {
    if (!ui_begin_menu("camera", viewer_get(v, "camera")))
        return;
    if (ui_menu_item("frame all", false))
        viewer_use_camera(v, "none");
    const char *name;
    for (uint32_t i = 0; vitrine_scene_camera(v->scene, i, &name, NULL, NULL) == VITRINE_OK; i++) {
        char label[128], index[16];
        snprintf(label, sizeof label, "%u  %s", i, name);
        snprintf(index, sizeof index, "%u", i);
        if (ui_menu_item(label, false))
            viewer_use_camera(v, index);
    }
    ui_end_menu();
}

/* Returns the chosen one's duration. */
static double animation_menu(viewer *v) {
    const bool is_open = ui_begin_menu("animation", viewer_get(v, "animation"));
    if (is_open && ui_menu_item("none", false))
        viewer_set(v, "animation", "none");
    const char *name;
    double duration_s, chosen_s = 0;
    for (uint32_t i = 0; vitrine_scene_animation(v->scene, i, &name, &duration_s, NULL) == VITRINE_OK; i++) {
        char label[128], index[16];
        snprintf(label, sizeof label, "%u  %s", i, name);
        snprintf(index, sizeof index, "%u", i);
        const char *chosen = viewer_get(v, "animation");
        const bool is_chosen =
            strcmp(chosen, index) == 0 || strcmp(chosen, name) == 0 || (i == 0 && strcmp(chosen, "auto") == 0);
        chosen_s = is_chosen ? duration_s : chosen_s;
        if (is_open && ui_menu_item(label, is_chosen))
            viewer_set(v, "animation", index);
    }
    if (is_open)
        ui_end_menu();
    return chosen_s;
}

static void variant_menu(viewer *v) {
    const char *name;
    if (vitrine_scene_variant(v->scene, 0, &name, NULL) != VITRINE_OK ||
        !ui_begin_menu("variant", viewer_get(v, "variant")))
        return;
    if (ui_menu_item("none", false))
        viewer_set(v, "variant", NULL);
    for (uint32_t i = 0; vitrine_scene_variant(v->scene, i, &name, NULL) == VITRINE_OK; i++) {
        char label[128], index[16];
        snprintf(label, sizeof label, "%u  %s", i, name);
        snprintf(index, sizeof index, "%u", i);
        if (ui_menu_item(label, false))
            viewer_set(v, "variant", index);
    }
    ui_end_menu();
}

static void timeline(viewer *v) {
    ui_heading("Time");
    const double duration_s = v->info.animations > 0 ? animation_menu(v) : 0;
    double time_s = duration_s > 0 && v->time_s > duration_s ? fmod(v->time_s, duration_s) : v->time_s;
    if (duration_s > 0 ? ui_slider("seconds", &time_s, 0, duration_s, "%.2f")
                       : ui_drag("seconds", &time_s, 1, 0.1, 0, 1e9))
        viewer_set_numbers(v, "time", &time_s, 1);
    ui_drag("speed", &v->speed, 1, 0.01 * fmax(v->speed, 0.1), 0, 1024);
    if (ui_button(v->is_paused ? "Play###pause" : "Pause###pause", 74 * v->ui_scale, v->is_paused))
        v->is_paused = !v->is_paused;
}

static void setting_widgets(viewer *v, const char *heading, const char *names) {
    ui_heading(heading);
    for (char name[64]; viewer_next_word(&names, name);)
        viewer_setting_widget(v, name);
}

static void scene_tab(viewer *v) {
    static const struct {
        const char *label;
        void (*act)(viewer *v);
    } actions[] = {{"Screenshot", viewer_screenshot},   {"Copy as command", viewer_copy_command},
                   {"Save scene", viewer_save_scene},   {"Reset", viewer_reset},
                   {"Add view as key", viewer_add_key}, {"Play keys", viewer_play_keys}};
    for (size_t i = 0; i < sizeof actions / sizeof *actions; i++) {
        if (i % 2)
            ui_same_line(0);
        if (ui_button(actions[i].label, 156 * v->ui_scale, false))
            actions[i].act(v);
    }
    ui_heading(v->path ? viewer_file_name(v->path) : "No file");
    ui_text("%llu triangles, %u materials", (unsigned long long)v->info.triangles, v->info.materials);
    camera_menu(v);
    variant_menu(v);
    setting_widgets(v, "Look",
                    "preset|environment|environment.rotation|background|exposure|tonemap|shading|debug_view");
    if (v->info.animations > 0 || viewer_has_weather(v) || viewer_move_end_s(v) > 0)
        timeline(v);
    if (viewer_has_weather(v)) {
        ui_same_line(0);
        if (ui_button("Shake", 74 * v->ui_scale, false))
            viewer_shake(v);
        setting_widgets(v, "Climate", "weather|time_of_day|climate.speed");
    }
    ui_heading("Press H for the keys");
}

static void panel(viewer *v) {
    static const struct {
        const char *label;
        void (*show)(viewer *v);
    } tabs[] = {{"Scene", scene_tab},
                {"Entities", viewer_entities_tab},
                {"Settings", viewer_settings_tab},
                {"Figures", viewer_figures_tab}};
    const float margin = MARGIN * v->ui_scale, room = fmaxf((float)v->height - 2 * margin, 1);
    const float scene_height = (v->info.animations > 0 || viewer_has_weather(v) ? 616.0f : 424.0f) * v->ui_scale;
    ui_begin_box("panel", (ui_box){.x = margin,
                                   .y = margin,
                                   .width = PANEL_WIDTH * v->ui_scale,
                                   .height = v->tab == TAB_SCENE ? fminf(room, scene_height) : room,
                                   .takes_input = true});
    for (viewer_tab tab = TAB_SCENE; tab <= TAB_FIGURES; tab++) {
        if (tab != TAB_SCENE)
            ui_same_line(0);
        if (ui_button(tabs[tab].label, 74 * v->ui_scale, v->tab == tab)) {
            v->tab = tab;
            v->pace.samples_drawn = tab == TAB_FIGURES ? 0 : v->pace.samples_drawn;
        }
    }
    ui_begin_scroll(tabs[v->tab].label, 0);
    tabs[v->tab].show(v);
    ui_end_scroll();
    ui_end_box();
}

static void notices(viewer *v) {
    const float margin = MARGIN * v->ui_scale,
                widest = fmaxf((float)v->width - (PANEL_WIDTH + 6 * MARGIN) * v->ui_scale, (float)v->width / 2);
    if (v->load.is_running || *v->message) {
        ui_begin_box(
            "notice",
            (ui_box){.x = (float)v->width - margin, .y = (float)v->height - margin, .pivot_x = 1, .pivot_y = 1});
        if (v->load.is_running) {
            ui_text("Loading %s", viewer_file_name(v->load.path));
            ui_progress(atomic_load(&v->load.progress), 240 * v->ui_scale);
        } else {
            ui_wrapped_text(v->message, widest, v->message_is_error);
        }
        ui_end_box();
    }
    if (v->shows_help)
        viewer_show_help(v);
}

void viewer_build_ui(viewer *v) {
    const double now_s = system_now_s();
    ui_begin_frame((float)v->width, (float)v->height, (float)fmin(now_s - v->ui_built_at_s, 1));
    v->ui_built_at_s = now_s;
    if (viewer_is_on(v, "view.panel"))
        panel(v);
    notices(v);
    v->present = (vitrine_present_desc){.struct_size = sizeof v->present, .width = v->width, .height = v->height};
    ui_end_frame(&v->present);
}
