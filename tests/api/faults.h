/* Counts, and fails on demand, the engine's calls to the allocator and to Vulkan. The linker puts this in between. */
#ifndef TESTS_FAULTS_H
#define TESTS_FAULTS_H
#include <stdbool.h>
#include <stdint.h>

typedef enum { FAULT_ALLOCATION, FAULT_VULKAN, FAULT_DEVICE_LOSS } fault_kind;

#define FAULT_NEVER UINT32_MAX

/* Makes call number `call` of that kind fail, counting from 0 now. A device that is lost stays so until the next
 * plan. */
void faults_plan(fault_kind kind, uint32_t call);
uint32_t faults_calls_seen(void);
/* Fails nothing, and notes which calls are the first to come by way of their last few callers. */
void faults_survey(fault_kind kind);
bool faults_is_first_of_its_place(uint32_t call);

typedef struct {
    int64_t blocks, bytes, vulkan_objects;
} holdings;

holdings faults_holdings(void);
int64_t faults_vulkan_objects_made(void); /* Ever. */

#endif
