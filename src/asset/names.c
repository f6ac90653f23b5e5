#include "asset/names.h"
#include "base/file.h"
#include "base/text.h"
#include <stdio.h>
#include <utf8proc.h>

char *vtr_name_plain(const char *name) {
    utf8proc_uint8_t *plain = NULL;
    utf8proc_map((const utf8proc_uint8_t *)name, 0, &plain, UTF8PROC_NULLTERM | UTF8PROC_DECOMPOSE | UTF8PROC_CASEFOLD);
    return (char *)plain;
}

static bool is_ascii(const char *text) {
    while (*text && (uint8_t)*text < 0x80)
        text++;
    return *text == '\0';
}

bool vtr_name_try_spellings(const char *name, bool (*accept)(void *user, char *spelling), void *user) {
    char path[VTR_PATH_MAX];
    if (snprintf(path, sizeof path, "%s", name) >= VTR_PATH_MAX)
        return false;
    if (accept(user, path))
        return true;
    vtr_unescape(name, path);
    if (strcmp(path, name) != 0 && accept(user, path))
        return true;
    if (is_ascii(name))
        return false;
    /* Nothing in a file says which code page it is in, but a name that then exists does. */
    static const char *const code_pages[] = {"CP1250", "CP1251", "CP932", "CP936", "CP949", "CP950", "MACINTOSH"};
    for (uint32_t i = 0; i < VTR_COUNT(code_pages); i++)
        if (vtr_utf8_reread(name, code_pages[i], path, sizeof path) && strcmp(path, name) != 0 && accept(user, path))
            return true;
    return false;
}
