/* The viewer: a window onto one scene, through the public API. */
#ifndef VIEWER_VIEWER_H
#define VIEWER_VIEWER_H
#include "cli.h"
#include "sdl.h"
#include "ui.h"
#include <math.h>
#include <stdatomic.h>

#define PI 3.14159265358979323846
enum { LONGEST_VALUE = 4096, FRAME_RING = 120, MOST_FIGURES = 96 };

/* The settings that the user has chosen, which outlive the scene. Names and values are owned. */
typedef struct {
    struct viewer_choice {
        char *name, *value;
    } * items;
    uint32_t count;
} viewer_choices;

typedef struct {
    system_thread *thread;
    bool is_running, is_reload;
    atomic_bool is_done;
    _Atomic float progress;
    char *path, *waiting_path; /* Owned; the second is opened next. */
    vitrine_scene *scene;
    vitrine_result result;
    vitrine_error error;
} viewer_load;

typedef struct {
    double scale;      /* Of the window's size, while the view moves. */
    double moved_at_s; /* When the picture last had to change. */
    double drawn_at_s; /* When the last real-time frame ended; 0 after any other. */
    uint32_t frames_at_scale, samples_drawn;
    double sample_began_s;
    bool was_interrupted; /* The next sample is partly drawn. */
    float frame_ms[FRAME_RING];
    uint32_t frame_count;
} viewer_pace;

/* A copy, since the renderer's own lasts only until its next use. */
typedef struct {
    vitrine_frame_stats stats;
    vitrine_named_value passes[MOST_FIGURES], memory[MOST_FIGURES];
    char names[2 * MOST_FIGURES][40], device[256];
} viewer_figures;

typedef enum { TAB_SCENE, TAB_ENTITIES, TAB_SETTINGS, TAB_FIGURES } viewer_tab;
typedef enum { DRAG_NONE, DRAG_PANEL, DRAG_ORBIT, DRAG_PAN, DRAG_LOOK } viewer_drag;

typedef struct {
    const cli_options *options;
    sdl_library sdl;
    SDL_Window *window;
    vitrine_renderer *renderer;
    uint32_t width, height; /* In pixels; 0 while minimised. */
    float pixels_per_point, ui_scale;
    bool quits, has_failed, on_cpu;

    vitrine_scene *scene; /* Empty until the first file has loaded. */
    char *path;           /* Owned; NULL until then. */
    vitrine_scene_info info;
    viewer_choices choices;
    viewer_load load;
    uint32_t input; /* Which of several. */
    char stepped_to[LONGEST_VALUE];
    uint64_t file_stamp, seen_stamp, shader_stamp;
    double watched_at_s;
    bool is_edited; /* Entities or materials differ from the file's. */
    bool is_stuck;  /* The scene cannot be drawn until something changes. */

    double time_s, speed;
    bool is_paused;
    viewer_pace pace;
    viewer_figures figures;

    viewer_drag drag;
    float mouse_x, mouse_y, dragged_px;
    vitrine_entity selected;
    bool reveals_selected, shows_help;
    viewer_tab tab;
    char filter[64];
    uint32_t ui_frames_owed;
    double ui_built_at_s;
    vitrine_present_desc present;
    char message[LONGEST_VALUE];
    bool message_is_error;
    double message_until_s;
} viewer;

/* session.c */
/* The picture must be drawn again. */
void viewer_touch(viewer *v);
void viewer_say(viewer *v, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* True for VITRINE_OK; otherwise shows the error until it is replaced, and prints it. */
bool viewer_check(viewer *v, vitrine_result result, const vitrine_error *error);
/* A NULL value withdraws the user's choice. */
bool viewer_set(viewer *v, const char *name, const char *value);
void viewer_set_numbers(viewer *v, const char *name, const double *values, uint32_t count);
/* Valid until the next call; "" for an unknown setting. */
const char *viewer_get(const viewer *v, const char *name);
bool viewer_is_on(const viewer *v, const char *name);
bool viewer_is_chosen(const viewer *v, const char *name);
bool viewer_find_setting(const char *name, vitrine_setting_info *setting);
void viewer_next_choice(viewer *v, const char *name, bool backwards);
/* Copies the word at `*list` and moves past its '|'; false at the end. */
bool viewer_next_word(const char **list, char word[64]);
void viewer_apply_options(viewer *v);
void viewer_free_choices(viewer *v);

/* window.c */
bool viewer_open_window(viewer *v);
void viewer_close_window(viewer *v);
void viewer_measure_window(viewer *v);
void viewer_name_window(viewer *v);

/* files.c */
void viewer_open(viewer *v, const char *path);
void viewer_drop(viewer *v, const char *path);
void viewer_step(viewer *v, int direction);
/* Takes over a finished load, and reloads what has changed on disk. */
void viewer_tend_files(viewer *v);
void viewer_close_files(viewer *v);
const char *viewer_file_name(const char *path);

/* shaders.c */
void viewer_tend_shaders(viewer *v);

/* navigation.c */
void viewer_drag_view(viewer *v, viewer_drag kind, float x_px, float y_px);
void viewer_zoom(viewer *v, double turns);
void viewer_fly(viewer *v, double right, double up, double forward, double elapsed_s);
void viewer_focus(viewer *v, float x_px, float y_px);
/* A value of the setting `camera`, or NULL for the scene's own. */
void viewer_use_camera(viewer *v, const char *camera);

/* film.c */
void viewer_add_key(viewer *v);
void viewer_play_keys(viewer *v);
/* When the camera that is the view reaches its last key; 0 if it has no move. */
double viewer_move_end_s(const viewer *v);

/* picking.c: the nearest surface, or what a pane of glass shows. */
vitrine_hit viewer_pick(viewer *v, float x_px, float y_px);

/* input.c */
void viewer_handle(viewer *v, const SDL_Event *event);
/* True if a flying key is held. */
bool viewer_hold_keys(viewer *v, double elapsed_s);
void viewer_show_help(const viewer *v);
void viewer_reset(viewer *v);
void viewer_shake(viewer *v);

/* drawing.c: draws whatever is owed; false if nothing was. */
bool viewer_draw(viewer *v);
bool viewer_is_playing(const viewer *v);
bool viewer_has_weather(const viewer *v);
double viewer_recent_ms(const viewer_pace *pace, uint32_t frames);

/* exports.c */
void viewer_screenshot(viewer *v);
void viewer_save_scene(viewer *v);
void viewer_copy_command(viewer *v);

/* panel*.c */
void viewer_build_ui(viewer *v);
void viewer_setting_widget(viewer *v, const char *name);
void viewer_settings_tab(viewer *v);
void viewer_entities_tab(viewer *v);
void viewer_figures_tab(viewer *v);
void viewer_note_figures(viewer *v);

#endif
