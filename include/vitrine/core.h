/* Types and conventions that the whole API shares.
 *
 * Errors       A function that can fail returns a vitrine_result and, if `error` is not NULL, says why in it.
 *              The library never prints, aborts or exits.
 * Threads      There is no global state. An object may be used from any thread, by one thread at a time.
 * Descriptors  A struct that starts with `struct_size` grows only at its end. Set that field to the struct's size, as
 *              the VITRINE_*_DESC macros do; every other field may be zero, which means its default. What a descriptor
 *              points to is copied before the call returns, unless its comment says otherwise.
 * Units        As in glTF: metres, +Y up, right-handed, lux for suns, candela for other lights, linear colours.
 * Text         UTF-8. */
#ifndef VITRINE_CORE_H
#define VITRINE_CORE_H
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define VITRINE_API extern "C" __attribute__((visibility("default")))
#else
#define VITRINE_API __attribute__((visibility("default")))
#endif

typedef enum vitrine_result {
    VITRINE_OK = 0,
    VITRINE_ERROR_ARGUMENT = 1,     /* The call was wrong. */
    VITRINE_ERROR_STALE_HANDLE = 2, /* The handle's object was destroyed, or never existed. */
    VITRINE_ERROR_UNSUPPORTED = 3,  /* Valid, but beyond this version, a stated limit or the device. */
    VITRINE_ERROR_MEMORY = 4,       /* Host or device memory ran out. */
    VITRINE_ERROR_FILE = 5,         /* A file could not be read or written. */
    VITRINE_ERROR_FORMAT = 6,       /* A file's content is broken. */
    VITRINE_ERROR_DEVICE = 7,       /* No usable device, or it failed. Destroy the renderer and make another. */
    VITRINE_ERROR_VALIDATION = 8    /* The Vulkan validation layer complained. */
} vitrine_result;

/* One line without control characters, safe to print. The size is frozen. */
typedef struct vitrine_error {
    char message[1024];
} vitrine_error;

/* Receives one warning, a line like those of vitrine_error, which is valid only during the call. It may be called
 * from one of the library's threads, but never from two at once. */
typedef void (*vitrine_warning_fn)(void *user, const char *message);

typedef struct vitrine_scene vitrine_scene;       /* What is drawn, and how. Needs no device. */
typedef struct vitrine_renderer vitrine_renderer; /* A Vulkan device that draws scenes. */

/* Handles belong to the scene that made them. {0} is never live, and stands for "none" where that is allowed. */
typedef struct vitrine_entity {
    uint32_t slot, generation;
} vitrine_entity;
typedef struct vitrine_mesh {
    uint32_t slot, generation;
} vitrine_mesh;
typedef struct vitrine_material {
    uint32_t slot, generation;
} vitrine_material;
typedef struct vitrine_texture {
    uint32_t slot, generation;
} vitrine_texture;

/* "MAJOR.MINOR.PATCH" of the library in use. */
VITRINE_API const char *vitrine_version(void);

#endif
