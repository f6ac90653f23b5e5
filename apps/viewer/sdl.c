#include "sdl.h"
#include "cli.h"
#include <dlfcn.h>

static bool find(void *library, const char *name, void *pointer) {
    void *function = dlsym(library, name);
    memcpy(pointer, &function, sizeof function);
    return function || cli_complain("SDL2 is too old: it lacks %s", name);
}

bool sdl_open(sdl_library *sdl) {
    void *library = dlopen("libSDL2-2.0.so.0", RTLD_NOW);
    if (!library)
        return cli_complain("a window needs SDL2; on Debian, install libsdl2-2.0-0");
    bool ok = true;
#define SDL_FIND(name) ok &= find(library, "SDL_" #name, &sdl->name);
    SDL_FUNCTIONS(SDL_FIND)
    return ok;
}
