/* Whole files, folders and paths. Messages give the cause; the caller adds the name. */
#ifndef VTR_BASE_FILE_H
#define VTR_BASE_FILE_H
#include "base/status.h"

enum { VTR_PATH_MAX = 4096 };

/* Like calloc, for arrays as large as a file's content: it asks for huge pages, since faulting small ones in takes
 * longer than parsing. NULL only when memory has run out. */
void *vtr_allocate_bulk(size_t count, size_t item_size);

/* Reads a regular file, with a NUL after its last byte. Free it with vtr_bytes_free. */
bool vtr_file_read(const char *path, vtr_bytes *out, vtr_status *status);
bool vtr_file_read_open(int file, vtr_bytes *out, vtr_status *status); /* For base/ alone. */
void vtr_bytes_free(vtr_bytes *bytes);

/* Writes the parts one after another, making missing folders. A reader sees the old file or the whole new one. */
bool vtr_file_write(const char *path, const vtr_bytes *parts, uint32_t part_count, vtr_status *status);
/* Fails as that would, but leaves no file. */
bool vtr_file_check_writable(const char *path, vtr_status *status);

/* A file that another program writes under a hidden name, and that gets its own only once it is whole. */
typedef struct {
    char path[VTR_PATH_MAX], partial[VTR_PATH_MAX + 64];
} vtr_draft;

/* Makes missing folders, and the empty hidden file. */
bool vtr_draft_begin(vtr_draft *draft, const char *path, vtr_status *status);
/* The hidden file is gone afterwards, whatever the outcome. */
bool vtr_draft_keep(const vtr_draft *draft, vtr_status *status);
void vtr_draft_discard(const vtr_draft *draft);

bool vtr_file_exists(const char *path);
/* Calls `visit` with each name in a folder, in no order. False if the folder cannot be read. */
bool vtr_folder_visit(const char *path, void (*visit)(void *user, const char *name), void *user);

/* The path from the root, with symbolic links followed. False if there is no such file. */
bool vtr_path_resolve(const char *path, char real[VTR_PATH_MAX]);
/* The same, or NULL. Free it with free(). */
char *vtr_path_real(const char *path);

/* The part after the last '/', and that part's ending from its last '.', or "". */
const char *vtr_path_name(const char *path);
const char *vtr_path_extension(const char *path);

#endif
