/* SDL2, opened only when a window is wanted: `vitrine render` then starts sooner, and runs where there is no SDL. */
#ifndef VIEWER_SDL_H
#define VIEWER_SDL_H
#define SDL_MAIN_HANDLED
#define SDL_DISABLE_IMMINTRIN_H
#include <SDL2/SDL.h>
#include <SDL2/SDL_vulkan.h>
#include <stdbool.h>

/* clang-format off */
#define SDL_FUNCTIONS(EACH) \
    EACH(CreateWindow) EACH(DestroyWindow) EACH(free) EACH(GetCurrentVideoDriver) EACH(GetError) \
    EACH(GetKeyboardState) EACH(GetModState) EACH(GetWindowFlags) EACH(GetWindowSize) EACH(Init) EACH(PollEvent) \
    EACH(PushEvent) EACH(Quit) EACH(SetClipboardText) EACH(SetHint) EACH(SetWindowFullscreen) EACH(SetWindowTitle) \
    EACH(Vulkan_CreateSurface) EACH(Vulkan_GetDrawableSize) EACH(Vulkan_GetInstanceExtensions) \
    EACH(WaitEventTimeout)
/* clang-format on */

typedef struct {
#define SDL_POINTER(name) __typeof__(SDL_##name) *(name);
    SDL_FUNCTIONS(SDL_POINTER)
#undef SDL_POINTER
} sdl_library;

/* False after saying why. */
bool sdl_open(sdl_library *sdl);

#endif
