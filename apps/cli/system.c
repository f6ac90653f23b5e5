/* For Linux. */
#include "system.h"
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* This process */

double system_now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

long system_process_id(void) {
    return (long)getpid();
}

/* Only what is touched takes memory, and what does not fit is mapped as usual. */
enum { HEAP_BYTES = 256 << 20, HUGE_PAGE_BYTES = 2 << 20, MAPPED_FROM_BYTES = 4 << 20, USUAL_MOST_MAPPINGS = 65536 };

/* A short run on a CPU driver spends much of its time in page faults. A heap of huge pages that all threads share, and
 * that keeps what is freed, avoids most of them. This is the program's choice: the library leaves the allocator
 * alone. */
void system_prepare_heap(void) {
#ifdef __GLIBC__
    if (!mallopt(M_ARENA_MAX, 1))
        return;
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_BYTES);
    mallopt(M_MMAP_THRESHOLD, MAPPED_FROM_BYTES);
    mallopt(M_MMAP_MAX, 0);
    char *heap = malloc(HEAP_BYTES);
    if (heap)
        madvise(heap + (-(uintptr_t)heap & (HUGE_PAGE_BYTES - 1)), HEAP_BYTES - HUGE_PAGE_BYTES, MADV_HUGEPAGE);
    free(heap);
    mallopt(M_MMAP_MAX, USUAL_MOST_MAPPINGS);
#endif
}

void system_set_variable(const char *name, const char *value) {
    setenv(name, value, 1);
}

void system_survive_file_size_limit(void) {
    signal(SIGXFSZ, SIG_IGN);
}

void system_heed_children(void) {
    signal(SIGCHLD, SIG_DFL);
}

static _Atomic(const char *) unfinished_path;

static void remove_and_end(int number) {
    const char *path = unfinished_path;
    if (path)
        unlink(path);
    signal(number, SIG_DFL);
    raise(number);
}

void system_remove_if_interrupted(const char *path) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    unfinished_path = path;
    for (size_t i = 0; path && i < sizeof endings / sizeof *endings; i++) {
        /* What nohup has told us to ignore stays ignored. */
        struct sigaction present;
        if (sigaction(endings[i], NULL, &present) == 0 && present.sa_handler != SIG_IGN)
            signal(endings[i], remove_and_end);
    }
}

void *system_library_open(const char *name) {
    return dlopen(name, RTLD_NOW);
}

void *system_library_symbol(void *library, const char *name) {
    return dlsym(library, name);
}

/* Threads */

struct system_thread {
    pthread_t handle;
    void (*run)(void *argument);
    void *argument;
};

uint32_t system_core_count(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint32_t)CPU_COUNT(&cores) : 1;
}

static void *run_thread(void *argument) {
    const system_thread *thread = argument;
    thread->run(thread->argument);
    return NULL;
}

system_thread *system_thread_start(void (*run)(void *argument), void *argument) {
    system_thread *thread = malloc(sizeof *thread);
    if (!thread)
        return NULL;
    thread->run = run;
    thread->argument = argument;
    if (pthread_create(&thread->handle, NULL, run_thread, thread) == 0)
        return thread;
    free(thread);
    return NULL;
}

void system_thread_join(system_thread *thread) {
    if (thread)
        pthread_join(thread->handle, NULL);
    free(thread);
}

/* The terminal */

enum { USUAL_COLUMNS = 80 };

static pthread_mutex_t terminal_lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;

bool system_has_terminal(void) {
    const char *kind = getenv("TERM");
    return isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0);
}

size_t system_terminal_columns(void) {
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_COLUMNS;
}

void system_lock_terminal(void) {
    pthread_mutex_lock(&terminal_lock);
}

void system_unlock_terminal(void) {
    pthread_mutex_unlock(&terminal_lock);
}

/* Files */

bool system_file_describe(const char *path, system_file_facts *facts) {
    struct stat file;
    if (stat(path, &file) != 0)
        return false;
    *facts =
        (system_file_facts){.is_regular = S_ISREG(file.st_mode),
                            .is_folder = S_ISDIR(file.st_mode),
                            .size = (uint64_t)file.st_size,
                            .changed_ns = (uint64_t)file.st_mtim.tv_sec * 1000000000u + (uint64_t)file.st_mtim.tv_nsec,
                            .volume = file.st_dev,
                            .number = file.st_ino};
    return true;
}

bool system_file_create(const char *path) {
    const int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        return false;
    close(file);
    return true;
}

FILE *system_file_open_to_write(const char *path) {
    return fopen(path, "we");
}

bool system_file_rename(const char *from, const char *to) {
    return rename(from, to) == 0;
}

bool system_folder_make(const char *path) {
    return mkdir(path, 0777) == 0;
}

static int is_own_name(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

system_listing system_folder_list(const char *path) {
    struct dirent **entries;
    const int count = scandir(path, &entries, is_own_name, versionsort);
    if (count < 0)
        return (system_listing){0};
    system_listing listing = {.names = calloc((size_t)count + 1, sizeof(char *))};
    for (int i = 0; i < count; i++) {
        char *name = listing.names ? strdup(entries[i]->d_name) : NULL;
        if (name)
            listing.names[listing.count++] = name;
        free(entries[i]);
    }
    free(entries);
    return listing;
}

void system_listing_free(system_listing *listing) {
    for (int i = 0; i < listing->count; i++)
        free(listing->names[i]);
    free(listing->names);
}

bool system_current_folder(char *path, size_t size) {
    return getcwd(path, size) != NULL;
}

bool system_cache_folder(const char *program, char *path, size_t size) {
    const char *caches = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    int length = 0;
    if (caches && *caches == '/')
        length = snprintf(path, size, "%s/%s", caches, program);
    else if (home && *home == '/')
        length = snprintf(path, size, "%s/.cache/%s", home, program);
    return length > 0 && (size_t)length < size;
}

const char *system_font_path(void) {
    const char *path = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";
    return access(path, R_OK) == 0 ? path : NULL;
}

/* Other programs */

static bool ends_well(pid_t process) {
    int status = -1;
    while (waitpid(process, &status, 0) < 0 && errno == EINTR) {
    }
    return status == 0;
}

bool system_run(const char *const *words) {
    pid_t process;
    return posix_spawnp(&process, words[0], NULL, NULL, (char **)words, environ) == 0 && ends_well(process);
}
