/* The mouse and the keys. */
#include "viewer.h"

#define CLICK_SLOP_PX 4
#define FASTEST 1024.0

static const char *const help[][2] = {{"Left drag", "orbit"},
                                      {"Right or middle drag", "pan"},
                                      {"Wheel", "zoom"},
                                      {"Ctrl + left drag", "look around"},
                                      {"W A S D, Q E", "fly, down and up; Shift is faster"},
                                      {"Click, double click", "select, focus"},
                                      {"F", "frame all"},
                                      {"F1 to F9", "the scene's cameras"},
                                      {"N, Shift + N", "add this view as a key; play the keys"},
                                      {"Space", "pause"},
                                      {"+ and -", "time faster and slower"},
                                      {"T", "weather"},
                                      {"K", "shake the globe"},
                                      {"M", "shading model"},
                                      {"V, Shift + V", "debug views"},
                                      {"R", "reset"},
                                      {"Left, Right", "the folder's previous and next file"},
                                      {"P", "screenshot"},
                                      {"C", "copy as a command"},
                                      {"Ctrl + S", "save the scene"},
                                      {"Tab", "panel"},
                                      {"F11", "full screen"},
                                      {"H", "this help"},
                                      {"Esc", "close, then quit"}};

void viewer_show_help(const viewer *v) {
    ui_begin_box("help",
                 (ui_box){.x = (float)v->width / 2, .y = (float)v->height / 2, .pivot_x = 0.5f, .pivot_y = 0.5f});
    ui_heading("Drop a model, a scene or an environment on the window.");
    for (size_t i = 0; i < sizeof help / sizeof *help; i++) {
        ui_text("%s", help[i][0]);
        ui_same_line(180 * v->ui_scale);
        ui_text("%s", help[i][1]);
    }
    ui_end_box();
}

void viewer_reset(viewer *v) {
    while (v->choices.count > 0 && viewer_set(v, v->choices.items[0].name, NULL))
        continue;
    viewer_set(v, "time", NULL);
    viewer_apply_options(v);
    v->speed = 1;
    viewer_say(v, "Reset");
}

void viewer_shake(viewer *v) {
    viewer_set_numbers(v, "shake_time", &v->time_s, 1);
    v->is_paused = false;
}

static void change_speed(viewer *v, double factor) {
    v->speed = fmin(fmax(v->speed * factor, 1 / FASTEST), FASTEST);
    viewer_say(v, "Time runs at %g times its speed", v->speed);
}

static void use_numbered_camera(viewer *v, uint32_t index) {
    const char *name;
    char value[16];
    snprintf(value, sizeof value, "%u", index);
    if (vitrine_scene_camera(v->scene, index, &name, NULL, NULL) != VITRINE_OK) {
        viewer_say(v, "The scene has %u cameras", v->info.cameras);
        return;
    }
    viewer_use_camera(v, value);
    viewer_say(v, "Camera %u  %s", index, name);
}

static void escape(viewer *v) {
    if (v->shows_help)
        v->shows_help = false;
    else if (v->sdl.GetWindowFlags(v->window) & SDL_WINDOW_FULLSCREEN)
        v->sdl.SetWindowFullscreen(v->window, 0);
    else
        v->quits = true;
}

static void press(viewer *v, SDL_Keycode key, bool control, bool shift) {
    if (control) {
        v->quits |= key == SDLK_q;
        if (key == SDLK_s)
            viewer_save_scene(v);
        return;
    }
    switch (key) {
    case SDLK_ESCAPE: escape(v); break;
    case SDLK_SPACE:
        v->is_paused = !v->is_paused;
        viewer_say(v, v->is_paused ? "Paused" : "Playing");
        break;
    case SDLK_PLUS:
    case SDLK_EQUALS:
    case SDLK_KP_PLUS: change_speed(v, 2); break;
    case SDLK_MINUS:
    case SDLK_KP_MINUS: change_speed(v, 0.5); break;
    case SDLK_t: viewer_next_choice(v, "weather", shift); break;
    case SDLK_m: viewer_next_choice(v, "shading", shift); break;
    case SDLK_v: viewer_next_choice(v, "debug_view", shift); break;
    case SDLK_n: (shift ? viewer_play_keys : viewer_add_key)(v); break;
    case SDLK_k: viewer_shake(v); break;
    case SDLK_r: viewer_reset(v); break;
    case SDLK_f: viewer_use_camera(v, "none"); break;
    case SDLK_p: viewer_screenshot(v); break;
    case SDLK_c: viewer_copy_command(v); break;
    case SDLK_h:
    case SDLK_QUESTION: v->shows_help = !v->shows_help; break;
    case SDLK_TAB: viewer_set(v, "view.panel", viewer_is_on(v, "view.panel") ? "off" : "on"); break;
    case SDLK_LEFT:
    case SDLK_PAGEUP: viewer_step(v, -1); break;
    case SDLK_RIGHT:
    case SDLK_PAGEDOWN: viewer_step(v, 1); break;
    case SDLK_F11:
        v->sdl.SetWindowFullscreen(
            v->window, v->sdl.GetWindowFlags(v->window) & SDL_WINDOW_FULLSCREEN ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
        break;
    default:
        if (key >= SDLK_F1 && key <= SDLK_F9)
            use_numbered_camera(v, (uint32_t)(key - SDLK_F1));
    }
}

/* The panel is built at once for every press and release: between two slow frames it would miss a quick click. */
static void handle_key(viewer *v, const SDL_KeyboardEvent *event) {
    const bool control = event->keysym.mod & KMOD_CTRL, shift = event->keysym.mod & KMOD_SHIFT,
               was_typing = ui_is_typing();
    ui_feed_key((int)event->keysym.scancode, event->state == SDL_PRESSED, control, shift);
    viewer_build_ui(v);
    if (event->state == SDL_PRESSED && !event->repeat && !was_typing)
        press(v, event->keysym.sym, control, shift);
}

static void select_at_mouse(viewer *v) {
    const vitrine_hit hit = viewer_pick(v, v->mouse_x, v->mouse_y);
    v->selected = hit.entity;
    v->reveals_selected = hit.found;
}

static void move_mouse(viewer *v, int x, int y) {
    const float x_px = (float)x * v->pixels_per_point, y_px = (float)y * v->pixels_per_point;
    const float moved_x = x_px - v->mouse_x, moved_y = y_px - v->mouse_y;
    if (v->drag == DRAG_PANEL || ui_covers(x_px, y_px) || ui_covers(v->mouse_x, v->mouse_y))
        v->ui_frames_owed = 2;
    if (v->drag > DRAG_PANEL && (v->dragged_px += hypotf(moved_x, moved_y)) > CLICK_SLOP_PX &&
        (moved_x != 0 || moved_y != 0))
        viewer_drag_view(v, v->drag, moved_x, moved_y);
    v->mouse_x = x_px;
    v->mouse_y = y_px;
    ui_feed_mouse(x_px, y_px);
}

static void handle_button(viewer *v, const SDL_MouseButtonEvent *event) {
    const bool left = event->button == SDL_BUTTON_LEFT;
    const SDL_Keymod held = v->sdl.GetModState();
    move_mouse(v, event->x, event->y);
    viewer_build_ui(v);
    if (event->state == SDL_PRESSED) {
        v->drag = ui_covers(v->mouse_x, v->mouse_y) ? DRAG_PANEL
                  : !left || (held & KMOD_SHIFT)    ? DRAG_PAN
                  : held & KMOD_CTRL                ? DRAG_LOOK
                                                    : DRAG_ORBIT;
        v->dragged_px = 0;
    } else {
        if (v->drag == DRAG_ORBIT && v->dragged_px <= CLICK_SLOP_PX)
            event->clicks == 2 ? viewer_focus(v, v->mouse_x, v->mouse_y) : select_at_mouse(v);
        v->drag = DRAG_NONE;
    }
    ui_feed_button(left ? 0 : event->button == SDL_BUTTON_RIGHT ? 1 : 2, event->state == SDL_PRESSED);
    viewer_build_ui(v);
}

void viewer_handle(viewer *v, const SDL_Event *event) {
    switch (event->type) {
    case SDL_MOUSEMOTION: move_mouse(v, event->motion.x, event->motion.y); return;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP: handle_button(v, &event->button); break;
    case SDL_KEYDOWN:
    case SDL_KEYUP: handle_key(v, &event->key); break;
    case SDL_TEXTINPUT: ui_feed_text(event->text.text); break;
    case SDL_MOUSEWHEEL:
        ui_covers(v->mouse_x, v->mouse_y) ? ui_feed_wheel((float)event->wheel.y) : viewer_zoom(v, event->wheel.y);
        break;
    case SDL_DROPFILE:
        viewer_drop(v, event->drop.file);
        v->sdl.free(event->drop.file);
        break;
    case SDL_QUIT: v->quits = true; break;
    case SDL_WINDOWEVENT: break;
    default: return;
    }
    v->ui_frames_owed = 2;
}

bool viewer_hold_keys(viewer *v, double elapsed_s) {
    const uint8_t *down = v->sdl.GetKeyboardState(NULL);
    const int right = down[SDL_SCANCODE_D] - down[SDL_SCANCODE_A], up = down[SDL_SCANCODE_E] - down[SDL_SCANCODE_Q];
    const int forward = down[SDL_SCANCODE_W] - down[SDL_SCANCODE_S];
    const SDL_Keymod held = v->sdl.GetModState();
    if (!(right || up || forward) || (held & KMOD_CTRL) || ui_is_typing())
        return false;
    viewer_fly(v, right, up, forward, elapsed_s * (held & KMOD_SHIFT ? 4 : 1));
    return true;
}
