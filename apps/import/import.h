/* The helper programs, which turn what large libraries can read into GLB. Each does one file and ends, so any failure
 * ends the process, and what lasts until then is not freed. */
#ifndef VITRINE_IMPORT_H
#define VITRINE_IMPORT_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#define NONE UINT32_MAX

/* src/asset/import/import.c knows these too. */
enum { STATUS_REFUSED = 1, STATUS_WRONG_CALL = 2, STATUS_OUT_OF_MEMORY = 3 };

typedef struct {
    const char *format;
    const double *y_up_from_file; /* Four columns; for formats that do not say which axis is up. */
    uint32_t thread_limit;        /* 0: one a core. */
    const char *bytes;
    size_t size;
    const char *path; /* The same bytes, for a library that wants a file. */
} import_request;

/* Each program has its own. It fills the document of glb.h, and calls forbid_opening_files before a library can follow
 * a name in the file. */
void convert(const import_request *request);

__attribute__((noreturn, format(printf, 1, 2))) void refuse(const char *format, ...);
__attribute__((format(printf, 1, 2))) void warn(const char *format, ...);

/* system.c. Past the memory limit, allocation does not fail but ends the process with STATUS_OUT_OF_MEMORY. */

void limit_process(uint64_t memory_bytes);
void forbid_opening_files(void);
/* Libraries print what they like, so the standard streams are led nowhere, and these take their places. */
bool take_streams(FILE **output, FILE **messages);
/* False unless standard input is a regular file. */
bool map_input(import_request *request);

#ifdef __cplusplus
}
#endif
#endif
