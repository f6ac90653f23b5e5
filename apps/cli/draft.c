/* Files other than pictures, written whole or not at all. */
#include "batch.h"
#include <errno.h>
#include <stdarg.h>

bool cli_fail(vitrine_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return false;
}

void cli_make_folders(const char *path) {
    char folder[PATH_MAX];
    for (const char *end = strchr(path, '/'); end; end = strchr(end + 1, '/'))
        if (snprintf(folder, sizeof folder, "%.*s", (int)(end - path), path) > 0)
            system_folder_make(folder);
}

static bool create_hidden_file(const char *path, char partial[PATH_MAX], vitrine_error *error) {
    const char *slash = strrchr(path, '/');
    cli_make_folders(path);
    for (unsigned attempt = 0;; attempt++) {
        errno = ENAMETOOLONG;
        if (snprintf(partial, PATH_MAX, "%.*s.vitrine-%ld-%u.part", slash ? (int)(slash + 1 - path) : 0, path,
                     system_process_id(), attempt) < PATH_MAX &&
            system_file_create(partial))
            return true;
        if (errno != EEXIST)
            return cli_fail(error, "%s: cannot create: %s", path, strerror(errno));
    }
}

bool cli_write_text(const char *text, const char *path, vitrine_error *error) {
    char partial[PATH_MAX];
    if (!create_hidden_file(path, partial, error))
        return false;
    FILE *file = system_file_open_to_write(partial);
    const bool written = file && fputs(text, file) >= 0;
    if (file && fclose(file) == 0 && written && system_file_rename(partial, path))
        return true;
    cli_fail(error, "%s: cannot write: %s", path, strerror(errno));
    remove(partial);
    return false;
}
