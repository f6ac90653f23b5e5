/* Choosing the model in a zip archive, and loading it with the archive as its file system. */
#include "asset/3mf/3mf.h"
#include "asset/archive/archive.h"
#include "asset/formats.h"
#include "base/file.h"
#include "base/text.h"
#include <stdio.h>

enum { NAMES_IN_A_MESSAGE = 4 };

typedef struct {
    vtr_zip *zip;
    const vtr_zip_entry *model;
    const vtr_load_options *outer;
} shelf;

/* Stores pack a model's own archive beside its textures, so an enclosing archive is searched too. */
static bool read_side_file(void *user, const char *name, vtr_bytes *out, vtr_status *status) {
    const shelf *s = user;
    const vtr_zip_entry *entry = vtr_zip_find(s->zip, s->model, name);
    if (entry)
        return vtr_zip_read(s->zip, entry, out, status);
    if (s->outer->side_files.read == read_side_file)
        return read_side_file(s->outer->side_files.user, name, out, status);
    return vtr_fail(status, VITRINE_ERROR_FILE, "no such file in the archive");
}

/* Higher for formats that keep more of a model; 0 for what is no model. */
static uint32_t format_rank(const char *name) {
    static const char *const richest_first[] = {"GLB", "glTF", "3MF", "FBX",  "COLLADA", "OBJ",
                                                "3DS", "PLY",  "STL", "STEP", "IGES"};
    const vtr_format *format = vtr_format_for_path(name);
    if (!format || !(format->kind & (VTR_FORMAT_MODEL | VTR_FORMAT_ARCHIVE)) || vtr_path_name(name)[0] == '.')
        return 0;
    if (format->is_available && !format->is_available())
        return 1;
    for (uint32_t i = 0; i < VTR_COUNT(richest_first); i++)
        if (strcmp(format->name, richest_first[i]) == 0)
            return 4 + VTR_COUNT(richest_first) - i;
    return format->kind == VTR_FORMAT_ARCHIVE ? 2 : 3;
}

static bool has_same_stem(const char *a, const char *b) {
    char stems[2][256];
    for (int i = 0; i < 2; i++) {
        const char *name = vtr_path_name(i ? a : b);
        snprintf(stems[i], sizeof stems[i], "%.*s", (int)strcspn(name, "."), name);
    }
    return vtr_equal_ignoring_case(stems[0], stems[1]);
}

static uint32_t folder_depth(const char *name) {
    uint32_t depth = 0;
    for (; *name; name++)
        depth += *name == '/';
    return depth;
}

/* The richest format; then the archive's own name; then the top folder; then the largest file. */
static uint64_t merit(const vtr_zip_entry *entry, const char *archive_path) {
    const uint64_t rank = format_rank(entry->name), is_namesake = has_same_stem(entry->name, archive_path);
    const uint64_t height = 255 - VTR_MIN(folder_depth(entry->name), 255u);
    return rank ? rank << 56 | is_namesake << 55 | height << 40 | VTR_MIN(entry->size, (uint64_t)1 << 39) : 0;
}

typedef struct {
    char text[200];
} name_list;

static name_list list_names(const vtr_zip *zip, bool models_only) {
    name_list list = {""};
    for (uint32_t i = 0, listed = 0; i < zip->entries.count && listed <= NAMES_IN_A_MESSAGE; i++) {
        const char *name = zip->entries.items[i].name;
        if (models_only && format_rank(name) == 0)
            continue;
        const size_t used = strlen(list.text);
        snprintf(list.text + used, sizeof list.text - used, "%s%s", listed > 0 ? ", " : "",
                 listed < NAMES_IN_A_MESSAGE ? name : "...");
        listed++;
    }
    return list;
}

static bool refuse_without_model(const vtr_zip *zip, vtr_status *status) {
    for (uint32_t i = 0; i < zip->entries.count; i++)
        if (strncmp(vtr_path_extension(zip->entries.items[i].plain), ".usd", 4) == 0)
            return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                            "is a USDZ file or an archive of USD, which is not read; export it as glTF");
    if (zip->entries.count == 0)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the zip archive is empty");
    return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "the zip archive holds no model that is read, only %s",
                    list_names(zip, false).text);
}

static bool choose_by_merit(shelf *s, vtr_status *status) {
    const vtr_zip *zip = s->zip;
    uint64_t best_merit = 0;
    uint32_t model_count = 0;
    for (uint32_t i = 0; i < zip->entries.count; i++) {
        const uint64_t its_merit = merit(&zip->entries.items[i], s->outer->path);
        model_count += its_merit > 0;
        if (its_merit > best_merit) {
            s->model = &zip->entries.items[i];
            best_merit = its_merit;
        }
    }
    /* The only file needs no telling name. */
    if (zip->entries.count == 1 && !strstr(zip->entries.items->plain, ".usd"))
        s->model = zip->entries.items;
    if (model_count > 1)
        vtr_warn(&s->outer->warnings, "%s: of %u models, %s is loaded; load.entry chooses another (%s)", s->outer->path,
                 model_count, s->model->name, list_names(zip, true).text);
    return s->model || refuse_without_model(zip, status);
}

/* The name may lead on into an inner archive, as in "source/inner.zip/chair.obj"; `*rest` is for that one. */
static bool choose_by_name(shelf *s, const char *name, const char **rest, vtr_status *status) {
    for (const char *slash = strchr(name, '/'); slash; slash = strchr(slash + 1, '/')) {
        char start[VTR_PATH_MAX];
        snprintf(start, sizeof start, "%.*s", (int)(slash - name), name);
        const vtr_format *format = vtr_format_for_path(start);
        s->model = format && format->kind == VTR_FORMAT_ARCHIVE ? vtr_zip_find(s->zip, NULL, start) : NULL;
        if (s->model) {
            *rest = slash + 1;
            return true;
        }
    }
    s->model = vtr_zip_find(s->zip, NULL, name);
    return s->model || vtr_fail(status, VITRINE_ERROR_FILE, "load.entry: the archive has no %.80s; its models are %s",
                                name, list_names(s->zip, true).text[0] ? list_names(s->zip, true).text : "none");
}

static bool load_main_model(vtr_zip *zip, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    shelf s = {.zip = zip, .outer = options};
    vtr_load_options inner = *options;
    inner.entry = NULL;
    const bool is_named = options->entry && options->entry[0] && strcmp(options->entry, "auto") != 0;
    if (!(is_named ? choose_by_name(&s, options->entry, &inner.entry, status) : choose_by_merit(&s, status)))
        return false;
    vtr_text path = {0};
    vtr_text_add(&path, "%s/%s", options->path, s.model->name);
    inner.path = path.data;
    inner.side_files.read = read_side_file;
    inner.side_files.user = &s;
    vtr_bytes bytes = {0};
    const bool ok = (!path.failed || vtr_fail_memory(status)) && vtr_zip_read(zip, s.model, &bytes, status) &&
                    vtr_model_parse(bytes, s.model->name, &inner, model, status);
    vtr_bytes_free(&bytes);
    free(path.data);
    return ok || vtr_fail_in(status, "%s", s.model->name);
}

bool vtr_zip_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    vtr_unpacking storage;
    vtr_load_options inner;
    vtr_zip zip = {0};
    const bool ok = vtr_unpacking_enter(bytes, options, &storage, &inner, status) &&
                    vtr_zip_open(bytes, inner.unpacking, &zip, status) &&
                    (vtr_3mf_recognise(&zip) ? vtr_3mf_parse : load_main_model)(&zip, &inner, model, status);
    vtr_zip_close(&zip);
    return ok;
}
