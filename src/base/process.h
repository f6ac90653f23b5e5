/* Running a helper program on bytes in memory. */
#ifndef VTR_BASE_PROCESS_H
#define VTR_BASE_PROCESS_H
#include "base/file.h"

/* Looks beside the program or library that holds this code, in the bin folder that goes with that, and on the PATH. If
 * the environment sets `variable`, it looks only in the folders that that lists. */
bool vtr_program_find(const char *name, const char *variable, char path[VTR_PATH_MAX]);

typedef struct {
    bool timed_out;
    int signal_number;   /* 0 if it ended by itself. */
    int exit_status;     /* -1 if the host program has its children reaped unseen. */
    vtr_bytes output;    /* Free it with vtr_bytes_free. */
    char messages[4096]; /* The end of its standard error. */
} vtr_process_outcome;

/* `words` starts with the program's path, and ends with NULL. Its standard input and output are files in memory, and it
 * inherits no others. It is killed after `seconds`. False only if it could not be run. */
bool vtr_process_run(const char *const *words, vtr_bytes input, double seconds, vtr_process_outcome *outcome,
                     vtr_status *status);

#endif
