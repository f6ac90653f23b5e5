/* Gaussian splats as shaders see them. A field is one primitive of one entity. */
#ifndef VTR_SHARED_SPLAT_FIELD_H
#define VTR_SHARED_SPLAT_FIELD_H
#include "render/shared/types.h"

#define FIELD_LINEAR 1u
#define FIELD_ANTIALIASED 2u
#define FIELD_SORTS_BY_DISTANCE 4u

struct gpu_splat_field {
    rows3x4 world_from_object, object_from_world, previous_world_from_object;
    device_address positions, shapes, harmonics; /* As in asset/mesh/splats.h. */
    uint first, count;                           /* Among the splats of all fields. */
    uint degree, flags, entity, unused;
};
ASSERT_WHOLE_ROWS(gpu_splat_field)

#endif
