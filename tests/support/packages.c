#include "support/packages.h"
#include <libdeflate.h>
#include <stdio.h>

enum { MOST_FILES = 64, VERSION = 20 };

static void put(FILE *out, size_t value, size_t size) {
    fwrite(&value, size, 1, out);
}

/* What a file's own header and the directory both say: stored as it is, at no date. */
static void put_facts(FILE *out, vtr_bytes name, vtr_bytes content) {
    put(out, VERSION, 2);
    put(out, 0, 8);
    put(out, libdeflate_crc32(0, content.data, content.size), 4);
    put(out, content.size, 4);
    put(out, content.size, 4);
    put(out, name.size, 2);
    put(out, 0, 2);
}

static void put_file(FILE *out, FILE *directory, vtr_bytes name, vtr_bytes content) {
    fputs("PK\1\2", directory);
    put(directory, VERSION, 2);
    put_facts(directory, name, content);
    put(directory, 0, 6);
    put(directory, 0, 4);
    put(directory, (size_t)ftell(out), 4);
    fwrite(name.data, 1, name.size, directory);
    fputs("PK\3\4", out);
    put_facts(out, name, content);
    fwrite(name.data, 1, name.size, out);
    fwrite(content.data, 1, content.size, out);
}

vtr_bytes zip_from_listing(vtr_bytes listing) {
    char *archive, *list;
    size_t archive_size, list_size, count = 0;
    FILE *out = open_memstream(&archive, &archive_size), *directory = open_memstream(&list, &list_size);
    const uint8_t *end = listing.data + listing.size, *at = memmem(listing.data, listing.size, "@@", 2);
    for (; at && count < MOST_FILES; count++) {
        const uint8_t *name = at + 2, *line_end = memchr(name, '\n', (size_t)(end - name));
        if (!line_end)
            break;
        at = memmem(line_end, (size_t)(end - line_end), "@@", 2);
        put_file(out, directory, (vtr_bytes){name, (size_t)(line_end - name)},
                 (vtr_bytes){line_end + 1, (size_t)((at ? at : end) - line_end - 1)});
    }
    fclose(directory);
    const size_t list_start = (size_t)ftell(out);
    fwrite(list, 1, list_size, out);
    fputs("PK\5\6", out);
    put(out, 0, 4);
    put(out, count, 2);
    put(out, count, 2);
    put(out, list_size, 4);
    put(out, list_start, 4);
    put(out, 0, 2);
    fclose(out);
    free(list);
    return (vtr_bytes){(const uint8_t *)archive, archive_size};
}
