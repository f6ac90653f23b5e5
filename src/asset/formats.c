#include "asset/formats.h"
#include "base/file.h"
#include "base/text.h"
#include <stdio.h>

enum { NEAR_START_BYTES = 512, BYTES_SEARCHED_FOR_NUL = 256 };

bool vtr_format_is_read(const vtr_format *format) {
    return format->kind == VTR_FORMAT_SCENE || format->parse || format->parse_text || format->decode_bitmap ||
           format->decode_panorama;
}

bool vtr_format_is_named(const vtr_format *format, const char *path) {
    for (const char *rest = format->extensions; rest && *rest; rest += *rest == '|') {
        char extension[32];
        const size_t length = strcspn(rest, "|");
        snprintf(extension, sizeof extension, "%.*s", (int)length, rest);
        if (vtr_equal_ignoring_case(vtr_path_extension(path), extension))
            return true;
        rest += length;
    }
    return false;
}

const vtr_format *vtr_format_for_path(const char *path) {
    for (const vtr_format *format = vtr_formats; format < vtr_formats + vtr_format_count; format++)
        if (vtr_format_is_read(format) && vtr_format_is_named(format, path))
            return format;
    return NULL;
}

static bool has_mark(vtr_bytes bytes, int offset, const char *mark, size_t size) {
    if (offset == VTR_NEAR_START)
        return bytes.size > 0 && memmem(bytes.data, VTR_MIN(bytes.size, (size_t)NEAR_START_BYTES), mark, size);
    return bytes.size >= (size_t)offset + size && memcmp(bytes.data + offset, mark, size) == 0;
}

static bool is_binary(vtr_bytes text) {
    return text.size > 0 && memchr(text.data, 0, VTR_MIN(text.size, (size_t)BYTES_SEARCHED_FOR_NUL));
}

static bool shows(const vtr_format *format, const vtr_clue *clue, vtr_bytes bytes, const char *path) {
    if (clue->test)
        return clue->test(bytes);
    if (clue->mark)
        return has_mark(bytes, clue->offset, clue->mark, clue->mark_size);
    return vtr_format_is_named(format, path) &&
           (clue->is_always_binary || is_binary(bytes) == (clue->evidence == VTR_BY_NAME_IF_BINARY));
}

const vtr_format *vtr_format_find(uint32_t kinds, vtr_evidence evidence, vtr_bytes bytes, const char *path) {
    for (const vtr_format *format = vtr_formats; format < vtr_formats + vtr_format_count; format++)
        for (const vtr_clue *clue = format->clues; clue < format->clues + VTR_MOST_CLUES; clue++)
            if ((format->kind & kinds) && clue->evidence == evidence && shows(format, clue, bytes, path))
                return format;
    return NULL;
}

vtr_format_list vtr_format_names(uint32_t kinds) {
    uint32_t left = 0;
    for (uint32_t i = 0; i < vtr_format_count; i++)
        left += (vtr_formats[i].kind & kinds) && vtr_format_is_read(&vtr_formats[i]);
    vtr_format_list list = {""};
    for (const vtr_format *format = vtr_formats; left > 0; format++) {
        if (!(format->kind & kinds) || !vtr_format_is_read(format))
            continue;
        left--;
        const size_t used = strlen(list.text);
        const char *separator = left == 0 ? " or " : ", ";
        snprintf(list.text + used, sizeof list.text - used, "%s%s", used > 0 ? separator : "", format->name);
    }
    return list;
}

bool vtr_format_refuse(const vtr_format *format, vtr_status *status) {
    /* What only its name gives away is no unsupported format, but the wrong file. */
    const bool is_by_name = format->clues[0].evidence == VTR_BY_NAME_IF_TEXT;
    const vitrine_result code = is_by_name ? VITRINE_ERROR_FORMAT : VITRINE_ERROR_UNSUPPORTED;
    if (format->advice)
        return vtr_fail(status, code, "is %s; %s", format->name, format->advice);
    if (format->kind == VTR_FORMAT_ARCHIVE)
        return vtr_fail(status, code, "is %s; unpack it first", format->name);
    return vtr_fail(status, code, "is %s, which is not read; %s %s", format->name,
                    format->kind == VTR_FORMAT_MODEL ? "export it as" : "convert it to",
                    vtr_format_names(format->kind).text);
}

bool vtr_check_not_placeholder(vtr_bytes bytes, vtr_status *status) {
    static const char web_page[] = "is a web page; download the raw file instead";
    static const struct {
        int offset;
        const char *mark, *message;
    } placeholders[] = {
        {0, "version https://git-lfs", "is a Git LFS pointer, not the file itself; run `git lfs pull`"},
        {0, "/annex/objects/", "is a git-annex pointer, not the file itself; run `git annex get`"},
        {VTR_NEAR_START, "<!DOCTYPE html", web_page},
        {VTR_NEAR_START, "<!doctype html", web_page},
        {0, "<html", web_page},
    };
    for (uint32_t i = 0; i < VTR_COUNT(placeholders); i++)
        if (has_mark(bytes, placeholders[i].offset, placeholders[i].mark, strlen(placeholders[i].mark)))
            return vtr_fail(status, VITRINE_ERROR_FORMAT, "%s", placeholders[i].message);
    return true;
}
