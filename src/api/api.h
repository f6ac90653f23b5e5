/* Checking what callers of the public API pass. */
#ifndef VTR_API_API_H
#define VTR_API_API_H
#include "scene/view.h"
#include <vitrine/vitrine.h>

/* The body of a public function: runs `action`, which may use `status`, and reports the outcome in `error`. */
#define VTR_API_RETURN(action)                                                                                         \
    vtr_status outcome, *status = &outcome;                                                                            \
    outcome.code = VITRINE_OK;                                                                                         \
    (void)(action);                                                                                                    \
    return vtr_status_report(status, error)

#define VTR_REQUIRE(condition, ...) ((condition) || vtr_fail(status, VITRINE_ERROR_ARGUMENT, __VA_ARGS__))
#define VTR_GIVEN(pointer) VTR_REQUIRE((pointer) != NULL, "`%s` is NULL", #pointer)

/* A struct's size in the first release, which ended with `field`. */
#define VTR_SIZE_UP_TO(type, field) (offsetof(type, field) + sizeof(((type *)0)->field))

/* Copies a caller's descriptor of any release's size over a zeroed one of ours. */
bool vtr_read_desc(const void *given, size_t first_size, void *own, size_t own_size, vtr_status *status);
/* Fills as much of a caller's struct as it has room for, keeping its `struct_size`. */
bool vtr_write_sized(void *given, size_t first_size, const void *own, size_t own_size, vtr_status *status);
#define VTR_READ_DESC(given, own, type, last_first_field)                                                              \
    vtr_read_desc(given, VTR_SIZE_UP_TO(type, last_first_field), own, sizeof(type), status)
#define VTR_WRITE_SIZED(given, own, type, last_first_field)                                                            \
    vtr_write_sized(given, VTR_SIZE_UP_TO(type, last_first_field), own, sizeof(type), status)

/* The slot of a live handle. With `optional`, {0} gives VTR_NONE. */
bool vtr_resolve(const vtr_slots *slots, const char *what, uint32_t slot, uint32_t generation, bool optional,
                 uint32_t *out, vtr_status *status);
#define VTR_RESOLVE(pool, handle, out)                                                                                 \
    vtr_resolve(&scene->pool.slots, #pool, (handle).slot, (handle).generation, false, out, status)
#define VTR_RESOLVE_OPTIONAL(pool, handle, out)                                                                        \
    vtr_resolve(&scene->pool.slots, #pool, (handle).slot, (handle).generation, true, out, status)
#define VTR_HANDLE(type, pool, slot) ((type){slot, VTR_POOL_GENERATION(&scene->pool, slot)})

/* Checks that there is a scene, and brings it up to date at its own time. */
bool vtr_update_now(vitrine_scene *scene, vtr_status *status);
bool vtr_find_view(vitrine_scene *scene, uint32_t width, uint32_t height, vtr_view *view, vtr_status *status);
vitrine_transform vtr_tell_transform(const vtr_transform *transform);
bool vtr_read_transform(const vitrine_transform *given, vtr_transform *out, vtr_status *status);
/* Always true. Each output may be NULL. */
bool vtr_tell_animation(const vtr_animation *animation, const char **name, double *duration_s);

/* The model whose file brought that item, or NULL. */
const vtr_model_source *vtr_model_of(const vitrine_scene *scene, vtr_item_kind kind, uint32_t slot);

#endif
