#include "render/bindings.h"
#include "render/device_scene/splat_field.h"

layout(binding = BINDING_SPLAT_FIELDS, std430) readonly buffer field_block {
    gpu_splat_field fields[];
};
