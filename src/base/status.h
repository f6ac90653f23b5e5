/* Errors and warnings. A function that can fail returns false and leaves the cause in a vtr_status. */
#ifndef VTR_BASE_STATUS_H
#define VTR_BASE_STATUS_H
#include "base/common.h"
#include <vitrine/core.h>

typedef struct {
    vitrine_result code;
    char message[sizeof(vitrine_error)];
} vtr_status;

typedef struct {
    vitrine_warning_fn function; /* May be NULL. */
    void *user;
} vtr_warnings;

/* Keeps the first failure, since later ones are usually its echoes. */
void vtr_status_set(vtr_status *status, vitrine_result code, const char *format, ...) VTR_PRINTF(3);
/* Puts "PLACE: " before the message. */
void vtr_status_locate(vtr_status *status, const char *format, ...) VTR_PRINTF(2);

static inline bool vtr_false(void) {
    return false;
}

/* These are false, for `return vtr_fail(...)`; as macros, they let the static analyser see that. */
#define vtr_fail(...) (vtr_status_set(__VA_ARGS__), vtr_false())
#define vtr_fail_in(...) (vtr_status_locate(__VA_ARGS__), vtr_false())
#define vtr_fail_memory(status) vtr_fail(status, VITRINE_ERROR_MEMORY, "out of memory")

/* Hands the outcome to a caller of the public API. */
vitrine_result vtr_status_report(const vtr_status *status, vitrine_error *error);

void vtr_warn(const vtr_warnings *warnings, const char *format, ...) VTR_PRINTF(2);

#endif
