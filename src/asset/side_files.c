/* Finding the files that a model names, by paths that were often right only on the computer that wrote them. */
#include "asset/formats.h"
#include "asset/load.h"
#include "asset/names.h"
#include "base/file.h"
#include "base/text.h"
#include <stdio.h>

enum { MOST_FOLDERS_KEPT = 4, MOST_NAME_BYTES = 1024 };

typedef struct {
    char folder[VTR_PATH_MAX]; /* The model's: empty, or ending in '/'. */
    char fence[VTR_PATH_MAX];  /* Its real path if side files must lie in it; else empty. */
    char found[VTR_PATH_MAX];
} search;

static bool is_inside_fence(const search *s, const char *real) {
    const size_t length = strcmp(s->fence, "/") == 0 ? 0 : strlen(s->fence);
    return strncmp(real, s->fence, length) == 0 && (real[length] == '/' || real[length] == '\0');
}

static bool accept_path(search *s, const char *path) {
    return vtr_path_resolve(path, s->found) && is_inside_fence(s, s->found);
}

static bool is_same_name(const char *entry, const char *plain_wanted) {
    vtr_utf8 name;
    if (!vtr_utf8_decode((vtr_bytes){(const uint8_t *)entry, strlen(entry)}, &name, &(vtr_status){0}))
        return false;
    char *plain = vtr_name_plain((const char *)name.text.data);
    const bool same = plain && strcmp(plain, plain_wanted) == 0;
    free(plain);
    free(name.storage);
    return same;
}

typedef struct {
    char *plain_wanted;
    char best[MOST_NAME_BYTES];
} spelling;

static void consider_spelling(void *user, const char *entry) {
    spelling *s = user;
    if (is_same_name(entry, s->plain_wanted) && (!s->best[0] || strcmp(entry, s->best) < 0))
        snprintf(s->best, sizeof s->best, "%s", entry);
}

/* Respells the last name of `path`, which starts at `start`, as its folder does. Of several, the lowest wins. */
static bool respell(char path[VTR_PATH_MAX], size_t start) {
    if (vtr_file_exists(path))
        return true;
    char folder[VTR_PATH_MAX + 1];
    snprintf(folder, sizeof folder, "%.*s.", (int)start, path);
    spelling s = {.plain_wanted = vtr_name_plain(path + start)};
    if (s.plain_wanted)
        vtr_folder_visit(folder, consider_spelling, &s);
    free(s.plain_wanted);
    return s.best[0] && (size_t)snprintf(path + start, VTR_PATH_MAX - start, "%s", s.best) < VTR_PATH_MAX - start;
}

static bool find_in_any_case(search *s, const char *subfolder, const char *name) {
    char wanted[VTR_PATH_MAX], path[VTR_PATH_MAX], *rest = NULL;
    if (snprintf(wanted, sizeof wanted, "%s%s", subfolder, name) >= VTR_PATH_MAX)
        return false;
    size_t length = (size_t)snprintf(path, sizeof path, "%s", wanted[0] == '/' ? "/" : s->folder);
    for (const char *part = strtok_r(wanted, "/", &rest); part; part = strtok_r(NULL, "/", &rest)) {
        if ((size_t)snprintf(path + length, VTR_PATH_MAX - length, "%s", part) >= VTR_PATH_MAX - length ||
            !respell(path, length) || (length = strlen(path)) + 1 >= VTR_PATH_MAX)
            return false;
        if (rest && *rest)
            length = (size_t)(stpcpy(path + length, "/") - path);
    }
    return accept_path(s, path);
}

/* The whole path; then ever shorter ends of it; then the bare name where exporters keep textures. */
static bool find_loosely(void *user, char *name) {
    search *s = user;
    uint32_t folders = 0;
    for (char *at = name; *at; at++) {
        *at = (char)(*at == '\\' ? '/' : *at);
        folders += *at == '/';
    }
    if (find_in_any_case(s, "", name))
        return true;
    for (const char *at = strchr(name, '/'); at; at = strchr(at + 1, '/'))
        if (--folders <= MOST_FOLDERS_KEPT && at[1] && at[1] != '/' && find_in_any_case(s, "", at + 1))
            return true;
    static const char *const usual[] = {"textures/", "texture/", "tex/", "maps/", "images/", "../textures/"};
    for (uint32_t i = 0; i < VTR_COUNT(usual) && *vtr_path_name(name); i++)
        if (find_in_any_case(s, usual[i], vtr_path_name(name)))
            return true;
    return false;
}

static bool find(search *s, const char *name) {
    char path[VTR_PATH_MAX];
    if (snprintf(path, sizeof path, "%s%s", name[0] == '/' ? "" : s->folder, name) >= VTR_PATH_MAX)
        return false;
    return accept_path(s, path) || vtr_name_try_spellings(name, find_loosely, s);
}

static bool locate(const vtr_load_options *options, const char *name, search *s, vtr_status *status) {
    const char *scheme_end = strstr(name, "://"); /* One letter before it is a drive. */
    if (scheme_end && scheme_end - name > 1 && strncmp(name, "file://", 7) != 0)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "URLs are never opened");
    snprintf(s->folder, sizeof s->folder, "%.*s", (int)(vtr_path_name(options->path) - options->path), options->path);
    if ((!options->confined || vtr_path_resolve(s->folder[0] ? s->folder : ".", s->fence)) && name[0] && find(s, name))
        return true;
    /* One message either way, so that an upload learns nothing of what lies outside. */
    return vtr_fail(status, VITRINE_ERROR_FILE,
                    options->confined ? "no such file in the model's folder, to which load.confine keeps it"
                                      : "no such file");
}

static bool find_path(const vtr_load_options *options, const char *name, char **path, vtr_status *status) {
    search *s = VTR_NEW(search, 1);
    *path = NULL;
    if (s && locate(options, name, s, status))
        *path = vtr_duplicate_text(s->found);
    free(s);
    if (*path && options->on_side_file)
        options->on_side_file(options->warnings.user, *path);
    return *path || vtr_fail_memory(status);
}

bool vtr_side_file_find(const vtr_load_options *options, const char *name, char **path, vtr_status *status) {
    return find_path(options, name, path, status) || vtr_fail_in(status, "%s", name);
}

bool vtr_side_file_fetch(const vtr_load_options *options, const char *name, vtr_bytes *out, vtr_status *status) {
    if (options->side_files.read)
        return options->side_files.read(options->side_files.user, name, out, status);
    char *path = NULL;
    const bool ok = find_path(options, name, &path, status) && vtr_file_read(path, out, status);
    free(path);
    return ok;
}

bool vtr_side_file_read(const vtr_load_options *options, const char *name, vtr_bytes *out, vtr_status *status) {
    *out = (vtr_bytes){0};
    const bool ok = vtr_side_file_fetch(options, name, out, status) && vtr_check_not_placeholder(*out, status);
    if (!ok)
        vtr_bytes_free(out);
    return ok || vtr_fail_in(status, "%s", name);
}
