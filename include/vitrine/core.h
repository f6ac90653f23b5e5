/* Types and conventions that the whole API shares.
 *
 * Errors. A function that can fail returns a vitrine_result and, if `error` is not NULL, says why in it. What it was to
 * create is then NULL or {0}. The library never prints, aborts or exits. Treat a result that you do not know as a
 * failure.
 *
 * Threads. There is no global state. A scene or renderer may be used from any thread, by one thread at a time, even if
 * only to read. A callback must not use the object that calls it. A renderer does not survive fork().
 *
 * Lifetimes. Scenes and renderers are yours to destroy. All else belongs to a scene and goes with it. What an argument
 * points to is copied before the call returns, unless its comment says otherwise.
 *
 * Descriptors. A struct that starts with `struct_size` grows only at its end. Set that field to the struct's size;
 * every other field may be zero, which means its default. In C the VITRINE_*_DESC macros do both. Other structs never
 * change. No struct has padding, and each enum is an int.
 *
 * Units. As in glTF: metres, +Y up, right-handed, linear colours, lux for suns, and candela for points and spots. Area
 * lights are in nits.
 *
 * Text. UTF-8; paths are the system's bytes. */
#ifndef VITRINE_CORE_H
#define VITRINE_CORE_H
#include <stddef.h>
#include <stdint.h>

#define VITRINE_VERSION_MAJOR 0
#define VITRINE_VERSION_MINOR 1
#define VITRINE_VERSION_PATCH 0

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
    VITRINE_ERROR_VALIDATION = 8,   /* The Vulkan validation layer complained. */
    VITRINE_ERROR_CANCELLED = 9     /* The caller asked for the work to stop. */
} vitrine_result;

/* A word for it, such as "ok" or "stale_handle", and "other" for one that this version does not know. */
VITRINE_API const char *vitrine_result_name(vitrine_result result);

/* One line without control characters, safe to print. */
typedef struct vitrine_error {
    char message[1024];
} vitrine_error;

/* Receives one warning, a line like those of vitrine_error, which is valid only during the call. It may be called
 * from one of the library's threads, but never from two at once. */
typedef void (*vitrine_warning_fn)(void *user, const char *message);

typedef struct vitrine_scene vitrine_scene;       /* What is drawn, and how. Needs no device. */
typedef struct vitrine_renderer vitrine_renderer; /* Draws scenes, on a Vulkan device or by tracing paths. */

/* Handles belong to the scene that made them; in another, one is stale or means something else. {0} is never live, and
 * stands for "none" where that is allowed. */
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

/* "MAJOR.MINOR.PATCH" of the library in use, which may be later than the header's. */
VITRINE_API const char *vitrine_version(void);

#endif
