/* Finding the libraries that an OBJ file names. */
#include "asset/obj/mtl.h"
#include "asset/limits.h"
#include "asset/obj/mtl_names.h"
#include "base/file.h"
#include "base/text.h"

typedef struct {
    char *name;
    vtr_bytes bytes;
    vtr_utf8 decoded;
} library;

typedef struct {
    const vtr_load_options *options;
    vtr_mtl_catalogue catalogue;
    const vtr_lexicon *names; /* One for each material, entry and set of maps. */
    vtr_mtl_entry *entries;
    vtr_material_maps *maps;
    VTR_ARRAY(library) libraries; /* Kept, since the maps point into them. */
    uint32_t found;
    vtr_status absence; /* Why the first that is missing could not be read. */
} loader;

static vtr_scan scan_of_text(const char *text) {
    return (vtr_scan){text, text + strlen(text)};
}

/* A failure is left in `why`, for the caller to judge. */
static bool read_library(loader *l, vtr_scan name, vtr_status *why) {
    if (l->libraries.count == VTR_MAX_LIBRARIES)
        return vtr_fail(why, VITRINE_ERROR_UNSUPPORTED, "%.*s: is beyond the limit of %d libraries", VTR_QUOTE(name),
                        VTR_MAX_LIBRARIES);
    library *lib = VTR_PUSH(&l->libraries);
    if (!lib || !(lib->name = vtr_scan_copy(vtr_scan_unquote(name))))
        return vtr_fail_memory(why);
    if (!vtr_side_file_read(l->options, lib->name, &lib->bytes, why) ||
        !vtr_utf8_decode(lib->bytes, &lib->decoded, why))
        return false;
    l->found++;
    return true;
}

static bool ends_a_name(vtr_scan word) {
    word.end -= word.end[-1] == '"';
    return vtr_scan_size(word) > 4 && vtr_scan_is((vtr_scan){word.end - 4, word.end}, ".mtl");
}

/* A line names several files, and each name may hold spaces. */
static void read_line(loader *l, vtr_scan line) {
    while (vtr_scan_more(&line) && *line.at != '#') {
        const char *start = line.at;
        vtr_scan word = vtr_scan_word(&line);
        while (!ends_a_name(word) && vtr_scan_more(&line))
            word = vtr_scan_word(&line);
        vtr_status why = {0};
        if (!read_library(l, (vtr_scan){start, word.end}, &why))
            vtr_status_set(&l->absence, why.code, "%s", why.message);
    }
}

/* Renaming both files leaves the old name in the OBJ. */
static void read_namesake(loader *l) {
    const char *name = vtr_path_name(l->options->path);
    vtr_text namesake = {0};
    vtr_text_add(&namesake, "%.*s.mtl", (int)(strlen(name) - strlen(vtr_path_extension(name))), name);
    if (!namesake.failed && read_library(l, scan_of_text(namesake.data), &(vtr_status){0}))
        l->absence = (vtr_status){0};
    free(namesake.data);
}

static void warn_of_gaps(const loader *l) {
    const char *path = l->options->path;
    uint32_t missing = 0, first = 0;
    for (uint32_t i = l->names->list.count; i-- > 0;) {
        missing += !l->entries[i].is_defined;
        first = l->entries[i].is_defined ? first : i;
    }
    if (l->absence.code != VITRINE_OK)
        vtr_warn(&l->options->warnings, "%s: material library %s; drawing without it", path, l->absence.message);
    else if (missing > 0)
        vtr_warn(&l->options->warnings, "%s: no library defines the material \"%.*s\"%s; drawing without it", path,
                 VTR_QUOTE(l->names->list.items[first].text), missing > 1 ? " and others" : "");
}

/* Several names may mean one material, which is read only once. */
static bool read_materials(loader *l) {
    const uint32_t count = l->names->list.count;
    vtr_lexicon meant = {0};
    uint32_t *sources = VTR_NEW(uint32_t, count);
    l->entries = VTR_NEW(vtr_mtl_entry, count);
    l->maps = VTR_NEW(vtr_material_maps, count);
    bool ok = sources && l->entries && l->maps;
    for (uint32_t i = 0; ok && i < count; i++) {
        sources[i] = vtr_lexicon_add(&meant, vtr_mtl_catalogue_match(&l->catalogue, l->names->list.items[i].text), 0);
        ok = sources[i] != VTR_NONE;
    }
    for (uint32_t i = 0; ok && i < l->libraries.count; i++) {
        const library *lib = &l->libraries.items[i];
        if (lib->decoded.text.size > 0)
            vtr_mtl_read(vtr_scan_of(lib->decoded.text), scan_of_text(lib->name), &meant, l->entries, l->maps,
                         &l->options->warnings);
    }
    /* Backwards, since a source never lies after its name. */
    for (uint32_t i = count; ok && i-- > 0;) {
        l->entries[i] = l->entries[sources[i]];
        l->maps[i] = l->maps[sources[i]];
    }
    vtr_lexicon_free(&meant);
    free(sources);
    return ok;
}

static bool load(loader *l, const vtr_mtl_request *request, vtr_model *model, vtr_status *status) {
    const vtr_lexicon *lines = request->library_lines;
    for (uint32_t i = 0; i < lines->list.count; i++)
        read_line(l, lines->list.items[i].text);
    if (l->absence.code == VITRINE_ERROR_MEMORY)
        return vtr_fail_memory(status);
    if (l->found == 0 && (l->names->list.count > 0 || (request->takes_lone && lines->list.count > 0)))
        read_namesake(l);
    for (uint32_t i = 0; i < l->libraries.count; i++) {
        const vtr_bytes text = l->libraries.items[i].decoded.text;
        if (text.size > 0 && !vtr_mtl_catalogue_add(&l->catalogue, vtr_scan_of(text)))
            return vtr_fail_memory(status);
    }
    if (request->takes_lone && l->catalogue.names.list.count == 1)
        l->names = &l->catalogue.names;
    if (!read_materials(l) || !VTR_RESERVE(&model->materials, l->names->list.count))
        return vtr_fail_memory(status);
    warn_of_gaps(l);
    for (uint32_t i = 0; i < l->names->list.count; i++) {
        vtr_material *material = &model->materials.items[model->materials.count++];
        *material = vtr_mtl_convert(&l->entries[i], request->under_colors, &l->maps[i]);
        material->name = vtr_scan_copy(l->names->list.items[i].text);
        if (!material->name)
            return vtr_fail_memory(status);
    }
    return vtr_textures_apply(l->maps, l->options, model, status);
}

bool vtr_mtl_load(const vtr_mtl_request *request, const vtr_load_options *options, vtr_model *model,
                  vtr_status *status) {
    if (request->names->list.count > VTR_MAX_MATERIALS)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "uses more materials than the limit of %d",
                        VTR_MAX_MATERIALS);
    loader l = {.options = options, .names = request->names};
    const bool ok = load(&l, request, model, status);
    vtr_mtl_catalogue_free(&l.catalogue);
    for (uint32_t i = 0; i < l.libraries.count; i++) {
        free(l.libraries.items[i].name);
        free(l.libraries.items[i].decoded.storage);
        vtr_bytes_free(&l.libraries.items[i].bytes);
    }
    free(l.libraries.items);
    free(l.entries);
    free(l.maps);
    return ok;
}
