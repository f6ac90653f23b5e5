#include "base/library.h"
#include <dlfcn.h>
#include <string.h>

void *vtr_library_open(const char *name) {
    return dlopen(name, RTLD_NOW | RTLD_LOCAL);
}

void *vtr_library_symbol(void *library, const char *name) {
    /* To dlsym, NULL means every library of the process. */
    return library ? dlsym(library, name) : NULL;
}

bool vtr_library_function(void *library, const char *name, void *function) {
    void *symbol = vtr_library_symbol(library, name);
    memcpy(function, &symbol, sizeof symbol);
    return symbol != NULL;
}
