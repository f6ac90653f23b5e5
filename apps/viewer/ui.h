/* The part of Dear ImGui that the viewer uses, for C. Places are the window's pixels. A widget returns true when the
 * user has changed or pressed it. */
#ifndef VIEWER_UI_H
#define VIEWER_UI_H
#include <stdbool.h>
#include <vitrine/window.h>
#ifdef __cplusplus
extern "C" {
#endif

/* Gives the font's texture, which lives until ui_destroy. */
const uint8_t *ui_create(float scale, uint32_t *texture_width, uint32_t *texture_height);
void ui_destroy(void);

void ui_feed_mouse(float x, float y);
void ui_feed_button(int button, bool down); /* 0 left, 1 right, 2 middle. */
void ui_feed_wheel(float turns);
void ui_feed_key(int scancode, bool down, bool control, bool shift);
void ui_feed_text(const char *text);
bool ui_covers(float x, float y);
bool ui_is_typing(void);

void ui_begin_frame(float width, float height, float elapsed_s);
/* Fills the overlay of `desc`, which lives until the next frame. */
void ui_end_frame(vitrine_present_desc *desc);

/* `pivot` is the point of the box, from 0 to 1, that lies at the place. A width or height of 0 fits the content. */
typedef struct {
    float x, y, pivot_x, pivot_y, width, height;
    bool takes_input;
} ui_box;
void ui_begin_box(const char *name, ui_box box);
void ui_end_box(void);

void ui_push_id(int id);
void ui_pop_id(void);
void ui_same_line(float x); /* 0: right after the last widget. */
void ui_heading(const char *text);
void ui_text(const char *format, ...) __attribute__((format(printf, 1, 2)));
void ui_wrapped_text(const char *text, float width, bool is_error);
void ui_tooltip(const char *text);
bool ui_button(const char *label, float width, bool is_lit);
bool ui_checkbox(const char *label, bool *value);
bool ui_slider(const char *label, double *value, double minimum, double maximum, const char *format);
bool ui_drag(const char *label, double *values, uint32_t count, double step, double minimum, double maximum);
bool ui_color(const char *label, float *rgb, uint32_t count);
bool ui_text_field(const char *label, char *text, size_t size, bool on_enter);
bool ui_begin_menu(const char *label, const char *shown); /* If true, items follow, then ui_end_menu. */
bool ui_menu_item(const char *label, bool is_chosen);
void ui_end_menu(void);
bool ui_section(const char *label, bool starts_open);
/* Returns whether it is open; then its children follow, and ui_end_tree. */
bool ui_begin_tree(const char *label, bool has_children, bool is_selected, bool force_open, bool *clicked);
void ui_end_tree(void);
void ui_begin_scroll(const char *name, float height); /* 0: all that is left. */
void ui_end_scroll(void);
void ui_plot(const float *ring, uint32_t count, uint32_t oldest, float top, const char *caption);
void ui_progress(float fraction, float width);

#ifdef __cplusplus
}
#endif
#endif
