/* The window, and the renderer that draws into it. */
#include "viewer.h"

static uint64_t create_surface(void *user, void *instance) {
    const viewer *v = user;
    VkSurfaceKHR surface;
    return v->sdl.Vulkan_CreateSurface(v->window, instance, &surface) ? (uint64_t)surface : 0;
}

static void warn(void *user, const char *message) {
    (void)user;
    cli_complain("warning: %s", message);
}

static bool find_display(viewer *v) {
    const bool named = getenv("DISPLAY") || getenv("WAYLAND_DISPLAY") || getenv("SDL_VIDEODRIVER");
    if (named && !sdl_open(&v->sdl))
        return false;
    if (named) {
        v->sdl.SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
        v->sdl.SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
        v->sdl.SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
        /* For a driver with XCB surfaces alone, SDL asks for a name that only development packages have. */
        if (!getenv("SDL_X11_XCB_LIBRARY"))
            system_set_variable("SDL_X11_XCB_LIBRARY", "libX11-xcb.so.1");
    }
    const char *driver = named && v->sdl.Init(SDL_INIT_VIDEO) == 0 ? v->sdl.GetCurrentVideoDriver() : "dummy";
    return (strcmp(driver, "dummy") != 0 && strcmp(driver, "offscreen") != 0) ||
           cli_complain("there is no display to open a window on; `vitrine render INPUT -o picture.png` needs none");
}

static void note_device(void *user, const vitrine_device_info *device) {
    viewer *v = user;
    v->on_cpu |= strcmp(device->name, v->figures.device) == 0 && strcmp(device->kind, "cpu") == 0;
}

static bool create_renderer(viewer *v) {
    const char *extensions[16];
    unsigned count = 16;
    if (!v->sdl.Vulkan_GetInstanceExtensions(v->window, &count, extensions))
        return cli_complain("the window cannot take Vulkan: %s", v->sdl.GetError());
    const vitrine_renderer_desc *desc =
        VITRINE_RENDERER_DESC(.flags = v->options->validate ? VITRINE_RENDERER_VALIDATE : 0,
                              .device = v->options->device, .on_warning = warn, .cache_folder = cli_cache_folder(),
                              .window = VITRINE_WINDOW_DESC(.extension_count = count, .extensions = extensions,
                                                            .create_surface = create_surface, .user = v));
    vitrine_error error;
    if (!cli_check(vitrine_renderer_create(desc, &v->renderer, &error), &error, NULL))
        return false;
    viewer_note_figures(v);
    vitrine_list_devices(note_device, v, NULL);
    v->pace.scale = v->on_cpu ? 0.5 : 1;
    return true;
}

bool viewer_open_window(viewer *v) {
    if (!find_display(v))
        return false;
    v->window = v->sdl.CreateWindow("Vitrine", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, (int)v->options->width,
                                    (int)v->options->height,
                                    SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (!v->window)
        return cli_complain("cannot open a window: %s; on Debian, mesa-vulkan-drivers is a driver that needs no GPU",
                            v->sdl.GetError());
    if (!create_renderer(v))
        return false;
    viewer_measure_window(v);
    /* Wayland tells the scale through the window's two sizes. X11 does not, but desktops set this. */
    const char *desktop_scale = getenv("GDK_SCALE");
    v->ui_scale = fminf(fmaxf(v->pixels_per_point, fmaxf(desktop_scale ? strtof(desktop_scale, NULL) : 1, 1)), 4);
    uint32_t width, height;
    const uint8_t *font = ui_create(v->ui_scale, &width, &height);
    vitrine_error error;
    return cli_check(vitrine_renderer_set_overlay_texture(v->renderer, width, height, font, &error), &error, NULL);
}

void viewer_close_window(viewer *v) {
    ui_destroy();
    vitrine_renderer_destroy(v->renderer);
    if (v->window)
        v->sdl.DestroyWindow(v->window);
    if (v->sdl.Quit)
        v->sdl.Quit();
}

void viewer_measure_window(viewer *v) {
    int width = 0, height = 0, points = 0;
    if (!(v->sdl.GetWindowFlags(v->window) & (SDL_WINDOW_MINIMIZED | SDL_WINDOW_HIDDEN)))
        v->sdl.Vulkan_GetDrawableSize(v->window, &width, &height);
    v->sdl.GetWindowSize(v->window, &points, NULL);
    v->pixels_per_point = width > 0 && points > 0 ? (float)width / (float)points : 1;
    if ((uint32_t)width != v->width || (uint32_t)height != v->height) {
        viewer_touch(v);
        v->ui_frames_owed = 2;
    }
    v->width = (uint32_t)width;
    v->height = (uint32_t)height;
}

void viewer_name_window(viewer *v) {
    char title[512] = "";
    FILE *stream = fmemopen(title, sizeof title - 1, "w");
    if (!stream)
        return;
    cli_print_text(stream, viewer_file_name(v->path));
    fputs(" - Vitrine", stream);
    fclose(stream);
    v->sdl.SetWindowTitle(v->window, title);
}
