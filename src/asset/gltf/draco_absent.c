/* Stands in for draco.cpp in a build without Draco. */
#include "asset/gltf/draco.h"

bool vtr_draco_is_built(void) {
    return false;
}

vtr_draco *vtr_draco_decode(const uint8_t *data, size_t size, uint32_t most_points) {
    (void)data, (void)size, (void)most_points;
    return NULL;
}

void vtr_draco_free(vtr_draco *geometry) {
    (void)geometry;
}

vtr_draco_array vtr_draco_indices(const vtr_draco *geometry) {
    (void)geometry;
    return (vtr_draco_array){0};
}

uint32_t vtr_draco_find(const vtr_draco *geometry, vtr_draco_meaning meaning) {
    (void)geometry, (void)meaning;
    return UINT32_MAX;
}

vtr_draco_array vtr_draco_attribute(vtr_draco *geometry, uint32_t unique_id) {
    (void)geometry, (void)unique_id;
    return (vtr_draco_array){0};
}
