/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
#include "api/faults.h"
#include <errno.h>
#include <execinfo.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan_core.h>

static fault_kind planned_kind;
static uint32_t planned_call = FAULT_NEVER;
static atomic_uint calls_seen;
static atomic_long vulkan_objects, vulkan_objects_made;

enum { MOST_CALLS = 1 << 16, STACK_CELLS = 1 << 18, STACK_DEPTH = 6 };
static bool is_surveying, is_first[MOST_CALLS];
static _Atomic uint64_t stacks[STACK_CELLS];

static void note_stack(uint32_t call) {
    void *frames[STACK_DEPTH];
    uint64_t hash = 1, empty = 0;
    for (int i = backtrace(frames, STACK_DEPTH); i-- > 0;)
        hash = (hash ^ (uintptr_t)frames[i]) * 0x9e3779b97f4a7c15u;
    uint64_t cell = hash >> 46;
    for (; stacks[cell] && stacks[cell] != hash; cell = (cell + 1) % STACK_CELLS) {
    }
    is_first[call] = atomic_compare_exchange_strong(&stacks[cell], &empty, hash);
}

void faults_survey(fault_kind kind) {
    faults_plan(kind, FAULT_NEVER);
    memset(stacks, 0, sizeof stacks);
    is_surveying = true;
}

bool faults_is_first_of_its_place(uint32_t call) {
    return call >= MOST_CALLS || is_first[call];
}

void faults_plan(fault_kind kind, uint32_t call) {
    planned_kind = kind;
    planned_call = call;
    calls_seen = 0;
    is_surveying = false;
}

uint32_t faults_calls_seen(void) {
    return calls_seen;
}

static bool fails(fault_kind kind) {
    if (kind != planned_kind)
        return false;
    const uint32_t call = calls_seen++;
    if (is_surveying && call < MOST_CALLS)
        note_stack(call);
    return kind == FAULT_DEVICE_LOSS ? call >= planned_call : call == planned_call;
}

/* The blocks are listed, since the engine also frees some that other libraries made. */
typedef struct block {
    void *data;
    size_t size;
    struct block *next;
} block;

enum { BUCKETS = 65521 };
static block *buckets[BUCKETS];
static holdings held;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *data, size_t size);
void __real_free(void *data);
char *__real_strndup(const char *text, size_t most);
char *__real_realpath(const char *path, char *resolved);
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *how, void *(*run)(void *), void *argument);

static void *remember(void *data, size_t size) {
    block *entry = data ? __real_malloc(sizeof *entry) : NULL, **first = &buckets[(uintptr_t)data % BUCKETS];
    if (entry) {
        pthread_mutex_lock(&lock);
        *entry = (block){data, size, *first};
        *first = entry;
        held.blocks++;
        held.bytes += (int64_t)size;
        pthread_mutex_unlock(&lock);
    }
    return data;
}

static void *forget(void *data) {
    pthread_mutex_lock(&lock);
    block **link = &buckets[(uintptr_t)data % BUCKETS];
    while (*link && (*link)->data != data)
        link = &(*link)->next;
    block *entry = *link;
    if (entry) {
        *link = entry->next;
        held.blocks--;
        held.bytes -= (int64_t)entry->size;
    }
    pthread_mutex_unlock(&lock);
    __real_free(entry);
    return data;
}

int64_t faults_vulkan_objects_made(void) {
    return vulkan_objects_made;
}

holdings faults_holdings(void) {
    return (holdings){held.blocks, held.bytes, vulkan_objects};
}

void *__wrap_malloc(size_t size) {
    return fails(FAULT_ALLOCATION) ? NULL : remember(__real_malloc(size), size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return fails(FAULT_ALLOCATION) ? NULL : remember(__real_calloc(count, size), count * size);
}

void *__wrap_realloc(void *data, size_t size) {
    return fails(FAULT_ALLOCATION) ? NULL : remember(__real_realloc(forget(data), size), size);
}

void __wrap_free(void *data) {
    __real_free(forget(data));
}

char *__wrap_strndup(const char *text, size_t most) {
    return fails(FAULT_ALLOCATION) ? NULL : remember(__real_strndup(text, most), most);
}

char *__wrap_realpath(const char *path, char *resolved) {
    return resolved ? __real_realpath(path, resolved) : remember(__real_realpath(path, NULL), 1);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *how, void *(*run)(void *), void *argument) {
    return fails(FAULT_ALLOCATION) ? EAGAIN : __real_pthread_create(thread, how, run, argument);
}

/* Each of these Vulkan calls takes at most eight integers or pointers, so on a 64-bit machine one signature serves. */
#define WORDS uint64_t a, uint64_t b, uint64_t c, uint64_t d, uint64_t e, uint64_t f, uint64_t g, uint64_t h
#define PASSED a, b, c, d, e, f, g, h

#define MAY_FAIL(call, failure, objects_made)                                                                          \
    VkResult __real_##call(WORDS);                                                                                     \
    VkResult __wrap_##call(WORDS) {                                                                                    \
        const VkResult result = fails(FAULT_VULKAN) ? (failure) : __real_##call(PASSED);                               \
        vulkan_objects += result == VK_SUCCESS ? (objects_made) : 0;                                                   \
        vulkan_objects_made += (objects_made);                                                                         \
        return result;                                                                                                 \
    }
#define CALL(call) MAY_FAIL(call, VK_ERROR_OUT_OF_HOST_MEMORY, 0)
#define CREATE(call) MAY_FAIL(call, VK_ERROR_OUT_OF_DEVICE_MEMORY, 1)
#define DESTROY(call, handle)                                                                                          \
    void __real_##call(WORDS);                                                                                         \
    void __wrap_##call(WORDS) {                                                                                        \
        vulkan_objects -= (handle) != 0;                                                                               \
        __real_##call(PASSED);                                                                                         \
    }
#define MAY_BE_LOST(call)                                                                                              \
    VkResult __real_##call(WORDS);                                                                                     \
    VkResult __wrap_##call(WORDS) {                                                                                    \
        if (fails(FAULT_DEVICE_LOSS))                                                                                  \
            return lose(device_in_use);                                                                                \
        return fails(FAULT_VULKAN) ? VK_ERROR_OUT_OF_DEVICE_MEMORY : __real_##call(PASSED);                            \
    }

static VkDevice device_in_use;

VkResult __real_vkCreateDevice(VkPhysicalDevice adapter, const void *info, const void *allocator, VkDevice *device);
VkResult __wrap_vkCreateDevice(VkPhysicalDevice adapter, const void *info, const void *allocator, VkDevice *device) {
    if (fails(FAULT_VULKAN))
        return VK_ERROR_INITIALIZATION_FAILED;
    const VkResult result = __real_vkCreateDevice(adapter, info, allocator, device);
    vulkan_objects += result == VK_SUCCESS;
    device_in_use = *device;
    return result;
}

/* A device that is lost touches no memory again, so the real one must come to rest. */
static VkResult lose(VkDevice device) {
    vkDeviceWaitIdle(device);
    return VK_ERROR_DEVICE_LOST;
}

/* clang-format off */
MAY_BE_LOST(vkQueueSubmit2)
MAY_BE_LOST(vkWaitForFences)
MAY_BE_LOST(vkGetQueryPoolResults)
CALL(vkAllocateCommandBuffers)
CALL(vkAllocateDescriptorSets)
CALL(vkBeginCommandBuffer)
CALL(vkBindBufferMemory)
CALL(vkBindImageMemory)
CALL(vkEndCommandBuffer)
CALL(vkEnumerateInstanceExtensionProperties)
CALL(vkEnumeratePhysicalDevices)
CALL(vkGetPipelineCacheData)
CALL(vkMapMemory)
CALL(vkResetCommandPool)
CALL(vkResetFences)
CREATE(vkAllocateMemory) DESTROY(vkFreeMemory, b)
CREATE(vkCreateBuffer) DESTROY(vkDestroyBuffer, b)
CREATE(vkCreateCommandPool) DESTROY(vkDestroyCommandPool, b)
CREATE(vkCreateComputePipelines) CREATE(vkCreateGraphicsPipelines) DESTROY(vkDestroyPipeline, b)
CREATE(vkCreateDescriptorPool) DESTROY(vkDestroyDescriptorPool, b)
CREATE(vkCreateDescriptorSetLayout) DESTROY(vkDestroyDescriptorSetLayout, b)
CREATE(vkCreateFence) DESTROY(vkDestroyFence, b)
CREATE(vkCreateImage) DESTROY(vkDestroyImage, b)
CREATE(vkCreateImageView) DESTROY(vkDestroyImageView, b)
CREATE(vkCreateInstance) DESTROY(vkDestroyInstance, a) DESTROY(vkDestroyDevice, a)
CREATE(vkCreatePipelineCache) DESTROY(vkDestroyPipelineCache, b)
CREATE(vkCreatePipelineLayout) DESTROY(vkDestroyPipelineLayout, b)
CREATE(vkCreateQueryPool) DESTROY(vkDestroyQueryPool, b)
CREATE(vkCreateSampler) DESTROY(vkDestroySampler, b)
CREATE(vkCreateShaderModule) DESTROY(vkDestroyShaderModule, b)
/* NOLINTEND(bugprone-reserved-identifier) */
