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

bool cli_draft_begin(cli_draft *draft, const char *path, vitrine_error *error) {
    const char *slash = strrchr(path, '/');
    snprintf(draft->path, sizeof draft->path, "%s", path);
    cli_make_folders(path);
    for (unsigned attempt = 0;; attempt++) {
        snprintf(draft->partial, sizeof draft->partial, "%.*s.vitrine-%ld-%u.part", slash ? (int)(slash + 1 - path) : 0,
                 path, system_process_id(), attempt);
        if (system_file_create(draft->partial))
            return true;
        if (errno != EEXIST)
            return cli_fail(error, "%s: cannot create: %s", path, strerror(errno));
    }
}

bool cli_draft_end(const cli_draft *draft, bool is_whole, vitrine_error *error) {
    const bool named = is_whole && (system_file_rename(draft->partial, draft->path) ||
                                    cli_fail(error, "%s: cannot write: %s", draft->path, strerror(errno)));
    if (!named)
        remove(draft->partial);
    return named;
}

bool cli_write_text(const char *text, const char *path, vitrine_error *error) {
    cli_draft draft;
    if (!cli_draft_begin(&draft, path, error))
        return false;
    FILE *file = system_file_open_to_write(draft.partial);
    const bool written = file && fputs(text, file) >= 0;
    const bool whole =
        (file && fclose(file) == 0 && written) || cli_fail(error, "%s: cannot write: %s", path, strerror(errno));
    return cli_draft_end(&draft, whole, error);
}
