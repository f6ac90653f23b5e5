/* All that the helpers ask of the operating system. */
#include "import.h"
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* The libraries catch a failed allocation and go on with half a model, or report it as something else. These stand in
 * for glibc's allocator, under the other names that it has. */
#define EXPORTED __attribute__((visibility("default")))
void *system_malloc(size_t size) __asm__("__libc_malloc");
void *system_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *system_realloc(void *block, size_t size) __asm__("__libc_realloc");

static void *granted(void *block) {
    if (!block)
        _exit(STATUS_OUT_OF_MEMORY);
    return block;
}

EXPORTED void *malloc(size_t size) {
    return granted(system_malloc(size));
}

EXPORTED void *calloc(size_t nmemb, size_t size) {
    return granted(system_calloc(nmemb, size));
}

EXPORTED void *realloc(void *ptr, size_t size) {
    return granted(system_realloc(ptr, size ? size : 1));
}

static void lower_limit(unsigned resource, rlim_t most) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur < most)
        most = limit.rlim_cur;
    if (setrlimit(resource, &(struct rlimit){most, most}) != 0)
        refuse("the helper cannot limit itself");
}

void limit_process(uint64_t memory_bytes) {
    lower_limit(RLIMIT_DATA, memory_bytes);
    lower_limit(RLIMIT_CORE, 0);
    /* The caller keeps the time, so nothing would end a hang that outlived it. */
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

void forbid_opening_files(void) {
    lower_limit(RLIMIT_NOFILE, 0);
}

bool take_streams(FILE **output, FILE **messages) {
    *output = fdopen(dup(STDOUT_FILENO), "wb");
    *messages = fdopen(dup(STDERR_FILENO), "w");
    const int nowhere = memfd_create("nowhere", MFD_ALLOW_SEALING);
    return *output && *messages && nowhere >= 0 && fcntl(nowhere, F_ADD_SEALS, F_SEAL_GROW) == 0 &&
           dup2(nowhere, STDOUT_FILENO) >= 0 && dup2(nowhere, STDERR_FILENO) >= 0;
}

bool map_input(import_request *request) {
    struct stat facts;
    if (fstat(STDIN_FILENO, &facts) != 0 || !S_ISREG(facts.st_mode))
        return false;
    request->size = (size_t)facts.st_size;
    request->bytes = mmap(NULL, request->size, PROT_READ, MAP_PRIVATE, STDIN_FILENO, 0);
    request->path = "/proc/self/fd/0";
    return request->bytes != MAP_FAILED;
}
