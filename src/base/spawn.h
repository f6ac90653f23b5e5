/* Starting another program, without a shell. */
#ifndef VTR_BASE_SPAWN_H
#define VTR_BASE_SPAWN_H
#include <sys/types.h>

typedef enum { VTR_OTHER_FILES_INHERITED, VTR_OTHER_FILES_CLOSED } vtr_other_files;

/* `words` ends with NULL; its first is looked for on the PATH unless it has a slash. `streams` become the program's
 * standard input, output and error. Returns 0, or an errno. */
int vtr_spawn(const char *const *words, const int streams[3], vtr_other_files other_files, pid_t *id);

#endif
