/* Shared libraries that are opened only when a job needs them. */
#ifndef VTR_BASE_LIBRARY_H
#define VTR_BASE_LIBRARY_H
#include <stdbool.h>

/* `name` is a file name that the system searches for, or a path. NULL if it cannot be opened. It stays open until the
 * process ends, since a library's own threads may outlive the job. */
void *vtr_library_open(const char *name);
/* NULL if the library lacks it, or is NULL. */
void *vtr_library_symbol(void *library, const char *name);
/* The same, into the function pointer at `function`. False if it is NULL. */
bool vtr_library_function(void *library, const char *name, void *function);

#endif
