/* Another program that is fed while it runs. No shell is involved, and the host's handling of signals is left as it is.
 */
#ifndef VTR_BASE_CHILD_H
#define VTR_BASE_CHILD_H
#include "base/status.h"

typedef struct vtr_child vtr_child;

/* `words` ends with NULL; its first is looked for on the PATH. All that the program prints is kept. A program that is
 * missing gives VITRINE_ERROR_UNSUPPORTED. */
bool vtr_child_start(const char *const *words, vtr_child **out, vtr_status *status);
/* To its standard input. False if it has stopped reading. */
bool vtr_child_write(vtr_child *child, const void *bytes, size_t size);
/* Ends its input and waits. False if it is known to have failed. It may be called again. */
bool vtr_child_finish(vtr_child *child);
/* The start of what it has printed. */
void vtr_child_output(const vtr_child *child, char *text, size_t size);
/* Kills it if it still runs. Accepts NULL. */
void vtr_child_destroy(vtr_child *child);

#endif
