/* A list of files on standard input, as `find`, an editor or PowerShell writes it. */
#include "batch.h"
#include <errno.h>
#include <iconv.h>

typedef struct {
    char *bytes; /* Owned, with a NUL after the last. */
    size_t size;
} buffer;

static bool read_all(buffer *list) {
    size_t room = 0;
    do {
        room = 2 * room + BUFSIZ;
        char *grown = realloc(list->bytes, room + 1);
        if (!grown)
            return cli_complain("out of memory");
        list->bytes = grown;
        list->size += fread(grown + list->size, 1, room - list->size, stdin);
        grown[list->size] = '\0';
    } while (list->size == room);
    return !ferror(stdin) || cli_complain("cannot read standard input: %s", strerror(errno));
}

static bool starts_with(const buffer *list, const char *prefix, size_t size) {
    return list->size >= size && memcmp(list->bytes, prefix, size) == 0;
}

/* By its byte-order mark, or else by how a line ends. NULL for bytes that are names as they stand. */
static const char *wide_encoding(const buffer *list, bool has_lines) {
    if (starts_with(list, "\xff\xfe\0\0", 4) || starts_with(list, "\0\0\xfe\xff", 4))
        return "UTF-32";
    if (starts_with(list, "\xff\xfe", 2) || starts_with(list, "\xfe\xff", 2))
        return "UTF-16";
    for (size_t at = 0; has_lines && list->size % 2 == 0 && at < list->size; at += 2) {
        if (memcmp(list->bytes + at, "\n\0", 2) == 0)
            return "UTF-16LE";
        if (memcmp(list->bytes + at, "\0\n", 2) == 0)
            return "UTF-16BE";
    }
    return NULL;
}

static bool convert_to_utf8(buffer *list, const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return cli_complain("the list on standard input is %s, which this system cannot read", encoding);
    size_t left = list->size, room = 2 * list->size;
    char *converted = calloc(room + 1, 1), *from = list->bytes, *to = converted;
    const bool ok = (converted || cli_complain("out of memory")) &&
                    (iconv(converter, &from, &left, &to, &room) != (size_t)-1 ||
                     cli_complain("the list on standard input starts as %s, but is broken at byte %zu", encoding,
                                  list->size - left));
    iconv_close(converter);
    free(list->bytes);
    *list = (buffer){converted, ok ? (size_t)(to - converted) : 0};
    return ok;
}

/* Blanks and the quotes of "Copy as path" go, unless a file is really called so. */
static char *tidy(char *name) {
    char *start = name + strspn(name, " \t"), *end = name + strlen(name);
    while (end > start && strchr(" \t\x1a", end[-1]))
        end--;
    if (end - start >= 2 && *start == '"' && end[-1] == '"') {
        start++;
        end--;
    }
    if ((start == name && !*end) || system_file_describe(name, &(system_file_facts){0}))
        return name;
    *end = '\0';
    return start;
}

static bool add_names(cli_plan *plan, const buffer *list, bool has_lines) {
    if (has_lines && strlen(list->bytes) < list->size)
        return cli_complain("the list on standard input holds NUL bytes; add --null");
    const char *ends = !has_lines ? "" : strchr(list->bytes, '\n') ? "\n" : "\r";
    for (char *name = list->bytes, *next; name < list->bytes + list->size; name = next) {
        size_t length = strcspn(name, ends);
        next = name + length + 1;
        while (has_lines && length > 0 && name[length - 1] == '\r')
            length--;
        name[length] = '\0';
        /* Lists that were joined have a mark at the start of each. */
        while (strncmp(name, "\xef\xbb\xbf", 3) == 0)
            name += 3;
        name = has_lines ? tidy(name) : name;
        if (*name && !cli_plan_add_input(plan, name))
            return false;
    }
    return true;
}

bool cli_plan_read_inputs(cli_plan *plan) {
    const bool has_lines = !plan->options->null_separated;
    buffer list = {0};
    bool ok = read_all(&list);
    const char *encoding = ok ? wide_encoding(&list, has_lines) : NULL;
    ok = ok && (!encoding || convert_to_utf8(&list, encoding)) && add_names(plan, &list, has_lines);
    free(list.bytes);
    return ok;
}
