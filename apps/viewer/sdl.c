#include "sdl.h"
#include "cli.h"

static bool find(void *library, const char *name, void *pointer) {
    void *function = system_library_symbol(library, name);
    memcpy(pointer, &function, sizeof function);
    return function || cli_complain("SDL2 is too old: it lacks %s", name);
}

bool sdl_open(sdl_library *sdl) {
    void *library = system_library_open("libSDL2-2.0.so.0");
    if (!library)
        return cli_complain("a window needs SDL2; on Debian, install libsdl2-2.0-0");
    bool ok = true;
#define SDL_FIND(name) ok &= find(library, "SDL_" #name, &sdl->name);
    SDL_FUNCTIONS(SDL_FIND)
    return ok;
}
