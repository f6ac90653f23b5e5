#include "base/file.h"
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_FILE_BYTES ((off_t)16 << 30)

static bool fail_with_errno(vtr_status *status, const char *action) {
    char buffer[128];
    return vtr_fail(status, VITRINE_ERROR_FILE, "cannot %s: %s", action, strerror_r(errno, buffer, sizeof buffer));
}

void *vtr_allocate_bulk(size_t count, size_t item_size) {
    char *block = calloc(count ? count : 1, item_size);
    if (block && count * item_size >= (size_t)4 << 20) {
        const size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
        madvise(block - lead, lead + count * item_size, MADV_HUGEPAGE);
    }
    return block;
}

bool vtr_file_read_open(int file, vtr_bytes *out, vtr_status *status) {
    struct stat facts;
    if (fstat(file, &facts) != 0)
        return fail_with_errno(status, "read");
    if (!S_ISREG(facts.st_mode))
        return vtr_fail(status, VITRINE_ERROR_FILE, S_ISDIR(facts.st_mode) ? "is a folder" : "is not a regular file");
    if (facts.st_size > MAX_FILE_BYTES)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "is larger than the limit of 16 GiB");
    size_t size = (size_t)facts.st_size, done = 0;
    uint8_t *data = vtr_allocate_bulk(size + 1, 1);
    if (!data)
        return vtr_fail_memory(status);
    while (done < size) {
        ssize_t got = read(file, data + done, size - done);
        if (got == 0)
            break;
        if (got < 0 && errno != EINTR) {
            fail_with_errno(status, "read");
            free(data);
            return false;
        }
        done += got > 0 ? (size_t)got : 0;
    }
    data[done] = '\0';
    *out = (vtr_bytes){data, done};
    return true;
}

bool vtr_file_read(const char *path, vtr_bytes *out, vtr_status *status) {
    *out = (vtr_bytes){0};
    /* Without O_NONBLOCK, opening a named pipe would wait for ever. */
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (file < 0)
        return fail_with_errno(status, "open");
    bool ok = vtr_file_read_open(file, out, status);
    close(file);
    return ok;
}

void vtr_bytes_free(vtr_bytes *bytes) {
    free((void *)bytes->data);
    *bytes = (vtr_bytes){0};
}

/* A folder that cannot be made shows as a failure to create the file in it. */
static void make_folders(const char *path) {
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", path);
    for (char *slash = strchr(folder, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(folder, 0777);
        *slash = '/';
    }
}

static bool write_all(int file, vtr_bytes bytes) {
    for (size_t done = 0; done < bytes.size;) {
        ssize_t put = write(file, bytes.data + done, bytes.size - done);
        if (put < 0 && errno != EINTR)
            return false;
        done += put > 0 ? (size_t)put : 0;
    }
    return true;
}

/* The open hidden file, or -1. */
static int create_draft(vtr_draft *draft, const char *path, vtr_status *status) {
    errno = ENAMETOOLONG;
    if (snprintf(draft->path, sizeof draft->path, "%s", path) < (int)sizeof draft->path) {
        make_folders(path);
        unsigned attempt = 0;
        do {
            snprintf(draft->partial, sizeof draft->partial, "%.*s.vitrine-%ld-%u.part",
                     (int)(vtr_path_name(path) - path), path, (long)getpid(), attempt++);
            const int file = open(draft->partial, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
            if (file >= 0)
                return file;
        } while (errno == EEXIST);
    }
    fail_with_errno(status, "create");
    return -1;
}

bool vtr_draft_begin(vtr_draft *draft, const char *path, vtr_status *status) {
    /* The name itself is first used by the renaming, which would be late to find these out. */
    struct stat facts;
    const bool exists = lstat(path, &facts) == 0;
    if (exists && S_ISDIR(facts.st_mode))
        errno = EISDIR;
    if (exists ? S_ISDIR(facts.st_mode) : errno == ENAMETOOLONG)
        return fail_with_errno(status, "write");
    const int file = create_draft(draft, path, status);
    if (file >= 0)
        close(file);
    return file >= 0;
}

void vtr_draft_discard(const vtr_draft *draft) {
    unlink(draft->partial);
}

bool vtr_draft_keep(const vtr_draft *draft, vtr_status *status) {
    const bool ok = rename(draft->partial, draft->path) == 0 || fail_with_errno(status, "write");
    if (!ok)
        vtr_draft_discard(draft);
    return ok;
}

bool vtr_file_write(const char *path, const vtr_bytes *parts, uint32_t part_count, vtr_status *status) {
    vtr_draft draft;
    const int file = create_draft(&draft, path, status);
    if (file < 0)
        return false;
    bool ok = true;
    for (uint32_t i = 0; ok && i < part_count; i++)
        ok = write_all(file, parts[i]) || fail_with_errno(status, "write");
    ok = (close(file) == 0 || fail_with_errno(status, "write")) && ok;
    if (!ok)
        vtr_draft_discard(&draft);
    return ok && vtr_draft_keep(&draft, status);
}

bool vtr_file_check_writable(const char *path, vtr_status *status) {
    vtr_draft draft;
    if (!vtr_draft_begin(&draft, path, status))
        return false;
    vtr_draft_discard(&draft);
    return true;
}

bool vtr_file_exists(const char *path) {
    struct stat facts;
    return stat(path, &facts) == 0;
}

bool vtr_folder_visit(const char *path, void (*visit)(void *user, const char *name), void *user) {
    DIR *listing = opendir(path);
    if (!listing)
        return false;
    for (const struct dirent *entry; (entry = readdir(listing));)
        visit(user, entry->d_name);
    closedir(listing);
    return true;
}

bool vtr_path_resolve(const char *path, char real[VTR_PATH_MAX]) {
    _Static_assert(VTR_PATH_MAX >= PATH_MAX, "realpath may fill PATH_MAX bytes");
    return realpath(path, real) != NULL;
}

char *vtr_path_real(const char *path) {
    return realpath(path, NULL);
}

const char *vtr_path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *vtr_path_extension(const char *path) {
    const char *dot = strrchr(vtr_path_name(path), '.');
    return dot ? dot : "";
}
