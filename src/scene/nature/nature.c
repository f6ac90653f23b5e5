/* Giving entities emitters and water. */
#include "scene/scene.h"

static bool is_live(const vitrine_scene *scene, vtr_carrier carrier) {
    return vtr_slots_match(&scene->entities.slots, carrier.slot, carrier.generation);
}

bool vtr_carrier_shows(const vitrine_scene *scene, vtr_carrier carrier) {
    return is_live(scene, carrier) && scene->entities.items[carrier.slot].visible;
}

/* Each item starts with its carrier. */
static void *find(const vitrine_scene *scene, void *items, uint32_t count, size_t size, uint32_t slot) {
    for (uint32_t i = 0; i < count; i++) {
        vtr_carrier *carrier = (vtr_carrier *)((char *)items + i * size);
        if (carrier->slot == slot && is_live(scene, *carrier))
            return carrier;
    }
    return NULL;
}

vtr_emitter *vtr_entity_emitter(const vitrine_scene *scene, uint32_t slot) {
    return find(scene, scene->nature.emitters.items, scene->nature.emitters.count, sizeof(vtr_emitter), slot);
}

vtr_water *vtr_entity_water(const vitrine_scene *scene, uint32_t slot) {
    return find(scene, scene->nature.waters.items, scene->nature.waters.count, sizeof(vtr_water), slot);
}

/* Drops the item of `slot` and those of destroyed entities, then appends `item`, for which there is room. */
static void replace(vitrine_scene *scene, void *items, uint32_t *count, size_t size, uint32_t slot, const void *item) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < *count; i++) {
        const vtr_carrier *carrier = (vtr_carrier *)((char *)items + i * size);
        if (carrier->slot != slot && is_live(scene, *carrier))
            memmove((char *)items + kept++ * size, carrier, size);
    }
    if (item) {
        vtr_carrier *carrier = memcpy((char *)items + kept++ * size, item, size);
        *carrier = (vtr_carrier){slot, VTR_POOL_GENERATION(&scene->entities, slot)};
    }
    *count = kept;
    scene->clock++;
}

bool vtr_entity_set_emitter(vitrine_scene *scene, uint32_t slot, const vtr_emitter *emitter) {
    vtr_nature *nature = &scene->nature;
    const vtr_emitter copy = emitter ? *emitter : (vtr_emitter){0};
    if (!VTR_RESERVE(&nature->emitters, (size_t)nature->emitters.count + 1))
        return false;
    replace(scene, nature->emitters.items, &nature->emitters.count, sizeof copy, slot, emitter ? &copy : NULL);
    return true;
}

bool vtr_entity_set_water(vitrine_scene *scene, uint32_t slot, const vtr_water *water) {
    vtr_nature *nature = &scene->nature;
    const vtr_water copy = water ? *water : (vtr_water){0};
    if (!VTR_RESERVE(&nature->waters, (size_t)nature->waters.count + 1))
        return false;
    replace(scene, nature->waters.items, &nature->waters.count, sizeof copy, slot, water ? &copy : NULL);
    return true;
}

bool vtr_nature_moves(const vtr_nature *nature) {
    const float *wind = nature->weather.wind_m_s;
    return nature->emitters.count > 0 || nature->waters.count > 0 || wind[0] != 0 || wind[2] != 0;
}

void vtr_nature_free(vtr_nature *nature) {
    VTR_FREE(&nature->emitters);
    VTR_FREE(&nature->waters);
}
