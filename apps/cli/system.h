/* All that the programs ask of the operating system. A port replaces system.c. What fails sets errno. */
#ifndef VITRINE_CLI_SYSTEM_H
#define VITRINE_CLI_SYSTEM_H
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* This process */

double system_now_s(void); /* Monotonic. */
long system_process_id(void);
/* These two only before any thread starts. */
void system_prepare_heap(void);
void system_set_variable(const char *name, const char *value);
/* A limit on file size then fails one write, like a full disk, and does not end the process. */
void system_survive_file_size_limit(void);
/* An inherited SIG_IGN would lose the exit status of ffmpeg. */
void system_heed_children(void);
/* Removes that file if the process is interrupted. The path must last until the next call; NULL is none. */
void system_remove_if_interrupted(const char *path);

/* It stays open. NULL if it is missing. */
void *system_library_open(const char *name);
void *system_library_symbol(void *library, const char *name);

/* Threads */

typedef struct system_thread system_thread;

/* Those that this process may use. */
uint32_t system_core_count(void);
/* NULL if none can be had. */
system_thread *system_thread_start(void (*run)(void *argument), void *argument);
/* Waits for it and frees it. Accepts NULL. */
void system_thread_join(system_thread *thread);

/* The terminal of standard error */

/* True if there is one, and it can redraw a line. */
bool system_has_terminal(void);
size_t system_terminal_columns(void);
/* Keeps the progress line and messages apart. It may be taken twice. */
void system_lock_terminal(void);
void system_unlock_terminal(void);

/* Files */

typedef struct {
    bool is_regular, is_folder;
    uint64_t size, changed_ns;
    uint64_t volume, number; /* The same under each of the file's names. */
} system_file_facts;

/* Follows symbolic links. False if there is no such file. */
bool system_file_describe(const char *path, system_file_facts *facts);
/* Makes it empty; fails with EEXIST if the name is taken. */
bool system_file_create(const char *path);
/* Child processes do not inherit it. */
FILE *system_file_open_to_write(const char *path);
/* In one step, replacing what has that name. */
bool system_file_rename(const char *from, const char *to);
bool system_folder_make(const char *path);

typedef struct {
    char **names;
    int count;
} system_listing;

/* Without "." and "..", and with 9 before 10. Empty if the folder cannot be read. */
system_listing system_folder_list(const char *path);
void system_listing_free(system_listing *listing);

bool system_current_folder(char *path, size_t size);
/* Where this user's copy of `program` may keep what it can make again. False if there is no such place. */
bool system_cache_folder(const char *program, char *path, size_t size);
/* A TrueType font for the interface, or NULL. */
const char *system_font_path(void);

/* Other programs. `words` ends with NULL; its first is looked for on the PATH. No shell is involved. */

/* Runs it on this terminal. True if it ends well. */
bool system_run(const char *const *words);

#ifdef __cplusplus
}
#endif
#endif
