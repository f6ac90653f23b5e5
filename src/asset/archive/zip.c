#include "asset/archive/zip.h"
#include "asset/formats.h"
#include "asset/limits.h"
#include "asset/names.h"
#include "base/file.h"
#include "base/text.h"
#include <stdio.h>
#include <zip.h>

enum { MOST_NAMESAKES = 1024 }; /* Bounds the search for a path that is wrong; a right one is always found. */

static bool fail_with(const zip_error_t *error, vtr_status *status) {
    switch (zip_error_code_zip(error)) {
    case ZIP_ER_MEMORY: return vtr_fail_memory(status);
    case ZIP_ER_NOZIP:
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the zip archive is cut short: its directory is missing");
    case ZIP_ER_MULTIDISK: return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "is one piece of a split zip archive");
    case ZIP_ER_NOPASSWD:
    case ZIP_ER_ENCRNOTSUPP: return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "is protected by a password");
    case ZIP_ER_COMPNOTSUPP:
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                        "is packed by a method that is not read; pack the archive again with Deflate");
    default: return vtr_fail(status, VITRINE_ERROR_FORMAT, "the zip archive is damaged or cut short");
    }
}

/* In place: forward slashes, and no "." or "..". What would climb above the top stays there. */
static void tidy_path(char *path) {
    char *out = path;
    for (const char *part = path; *part;) {
        const size_t length = strcspn(part, "/\\");
        const char *next = part + length + (part[length] != '\0');
        if (length == 2 && strncmp(part, "..", 2) == 0) {
            while (out > path && *--out != '/')
                continue;
        } else if (length > 1 || (length == 1 && *part != '.')) {
            if (out > path)
                *out++ = '/';
            out = (char *)memmove(out, part, length) + length;
        }
        part = next;
    }
    *out = '\0';
}

static size_t stem_length(const char *name) {
    return strlen(name) - strlen(vtr_path_extension(name));
}

static int compare_stems(const char *a, const char *b) {
    const char *first = vtr_path_name(a), *second = vtr_path_name(b);
    const size_t first_length = stem_length(first), second_length = stem_length(second);
    return first_length != second_length ? (first_length < second_length ? -1 : 1)
                                         : memcmp(first, second, first_length);
}

static int compare_paths(const char *a, const char *b) {
    const int order = compare_stems(a, b);
    return order ? order : strcmp(a, b);
}

/* Of two files with one name, the later was added to replace the earlier. */
static int by_stem_then_path(const void *a, const void *b) {
    const vtr_zip_entry *first = a, *second = b;
    const int order = compare_paths(first->plain, second->plain);
    return order ? order : (first->index < second->index) - (first->index > second->index);
}

static bool is_clutter(const char *name) {
    const size_t length = strlen(name);
    return length == 0 || length >= VTR_PATH_MAX || name[length - 1] == '/' || name[length - 1] == '\\' ||
           strstr(name, "__MACOSX/") || strncmp(vtr_path_name(name), "._", 2) == 0;
}

/* Names that are not UTF-8 are decoded as a model's text is, so that the same bytes match. */
static bool add_entry(vtr_zip *zip, const zip_stat_t *facts, vtr_status *status) {
    vtr_utf8 decoded;
    if (!vtr_utf8_decode((vtr_bytes){(const uint8_t *)facts->name, strlen(facts->name)}, &decoded, status))
        return false;
    vtr_zip_entry entry = {.index = facts->index, .size = facts->size};
    entry.name = strndup((const char *)decoded.text.data, decoded.text.size);
    free(decoded.storage);
    if (entry.name) {
        tidy_path(entry.name);
        entry.plain = vtr_name_plain(entry.name);
    }
    if (entry.plain && VTR_APPEND(&zip->entries, entry))
        return true;
    free(entry.name);
    free(entry.plain);
    return vtr_fail_memory(status);
}

static bool list_entries(vtr_zip *zip, vtr_status *status) {
    const zip_int64_t count = zip_get_num_entries(zip->handle, 0);
    if (count > VTR_MAX_ARCHIVE_FILES)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "holds %lld files; the limit is %d", (long long)count,
                        VTR_MAX_ARCHIVE_FILES);
    for (zip_int64_t i = 0; i < count; i++) {
        zip_stat_t facts;
        if (zip_stat_index(zip->handle, (zip_uint64_t)i, ZIP_FL_ENC_RAW, &facts) != 0)
            return fail_with(zip_get_error(zip->handle), status);
        if (!is_clutter(facts.name) && !add_entry(zip, &facts, status))
            return false;
    }
    if (zip->entries.count > 0)
        qsort(zip->entries.items, zip->entries.count, sizeof(vtr_zip_entry), by_stem_then_path);
    return true;
}

bool vtr_zip_open(vtr_bytes bytes, vtr_unpacking *unpacking, vtr_zip *zip, vtr_status *status) {
    *zip = (vtr_zip){.lock = VTR_MUTEX_UNLOCKED, .unpacking = unpacking};
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *source = zip_source_buffer_create(bytes.data, bytes.size, 0, &error);
    zip->handle = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    if (!zip->handle) {
        zip_source_free(source);
        fail_with(&error, status);
    }
    zip_error_fini(&error);
    return zip->handle && list_entries(zip, status);
}

void vtr_zip_close(vtr_zip *zip) {
    for (uint32_t i = 0; i < zip->entries.count; i++) {
        free(zip->entries.items[i].name);
        free(zip->entries.items[i].plain);
    }
    VTR_FREE(&zip->entries);
    if (zip->handle)
        zip_discard(zip->handle);
    zip->handle = NULL;
}

/* The first entry that does not come before the path. */
static uint32_t lower_bound(const vtr_zip *zip, const char *plain, int (*compare)(const char *, const char *)) {
    uint32_t low = 0;
    for (uint32_t high = zip->entries.count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (compare(zip->entries.items[middle].plain, plain) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_named_as_image(const char *name) {
    const vtr_format *format = vtr_format_for_path(name);
    return format ? (format->kind & VTR_FORMAT_ANY_IMAGE) != 0 : strcmp(vtr_path_extension(name), ".psd") == 0;
}

/* 0: no match. The extension counts most, then the folders that the paths end in, then those that they start in. */
static uint64_t likeness(const char *path, const char *wanted) {
    const bool same_extension = strcmp(vtr_path_extension(path), vtr_path_extension(wanted)) == 0;
    if (!same_extension && !(is_named_as_image(path) && is_named_as_image(wanted)))
        return 0;
    const char *path_end = vtr_path_name(path), *wanted_end = vtr_path_name(wanted);
    uint64_t last_folders = 0, first_folders = 0;
    while (path_end > path && wanted_end > wanted && *--path_end == *--wanted_end)
        last_folders += *path_end == '/' || path_end == path;
    for (size_t i = 0; path[i] && path[i] == wanted[i]; i++)
        first_folders += path[i] == '/';
    return 1 + ((uint64_t)same_extension << 48 | last_folders << 24 | first_folders);
}

static const vtr_zip_entry *find_plain(const vtr_zip *zip, const char *plain) {
    const uint32_t exact = lower_bound(zip, plain, compare_paths);
    if (exact < zip->entries.count && strcmp(zip->entries.items[exact].plain, plain) == 0)
        return &zip->entries.items[exact];
    const uint32_t first = lower_bound(zip, plain, compare_stems);
    const vtr_zip_entry *best = NULL;
    uint64_t best_likeness = 0;
    for (uint32_t i = first; i < VTR_MIN(zip->entries.count, first + MOST_NAMESAKES); i++) {
        const vtr_zip_entry *entry = &zip->entries.items[i];
        if (compare_stems(entry->plain, plain) != 0)
            break;
        const uint64_t its_likeness = likeness(entry->plain, plain);
        if (its_likeness > best_likeness) {
            best = entry;
            best_likeness = its_likeness;
        }
    }
    return best;
}

typedef struct {
    const vtr_zip *zip;
    const char *from;
    const vtr_zip_entry *found;
} search;

static bool try_spelling(void *user, char *name) {
    search *s = user;
    char path[2 * VTR_PATH_MAX];
    const int folder_length = name[0] == '/' ? 0 : (int)(vtr_path_name(s->from) - s->from);
    snprintf(path, sizeof path, "%.*s%s", folder_length, s->from, name);
    tidy_path(path);
    char *plain = vtr_name_plain(path);
    s->found = plain ? find_plain(s->zip, plain) : NULL;
    free(plain);
    return s->found != NULL;
}

const vtr_zip_entry *vtr_zip_find(const vtr_zip *zip, const vtr_zip_entry *from, const char *name) {
    search s = {.zip = zip, .from = from ? from->name : ""};
    return vtr_name_try_spellings(name, try_spelling, &s) ? s.found : NULL;
}

/* It asks for one byte more than the directory states: a file that has it is damaged, and reaching the end makes the
 * library compare the checksum. */
static bool inflate_entry(vtr_zip *zip, const vtr_zip_entry *entry, uint8_t *data, vtr_status *status) {
    zip_file_t *file = zip_fopen_index(zip->handle, entry->index, 0);
    if (!file)
        return fail_with(zip_get_error(zip->handle), status);
    uint64_t done = 0;
    zip_int64_t got = 1;
    while (got > 0 && done <= entry->size) {
        got = zip_fread(file, data + done, VTR_MIN(entry->size + 1 - done, (uint64_t)1 << 30));
        done += got > 0 ? (uint64_t)got : 0;
    }
    const bool ok = (got == 0 && done == entry->size && zip_error_code_zip(zip_file_get_error(file)) == ZIP_ER_OK) ||
                    fail_with(zip_file_get_error(file), status);
    zip_fclose(file);
    return ok;
}

bool vtr_zip_read(vtr_zip *zip, const vtr_zip_entry *entry, vtr_bytes *out, vtr_status *status) {
    *out = (vtr_bytes){0};
    if (!vtr_unpacking_spend(zip->unpacking, entry->size, status))
        return false;
    uint8_t *data = vtr_allocate_bulk(entry->size + 1, 1);
    if (!data)
        return vtr_fail_memory(status);
    vtr_mutex_lock(&zip->lock);
    const bool ok = inflate_entry(zip, entry, data, status);
    vtr_mutex_unlock(&zip->lock);
    *out = (vtr_bytes){data, entry->size};
    if (!ok)
        vtr_bytes_free(out);
    return ok;
}
