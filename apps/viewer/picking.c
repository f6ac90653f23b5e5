/* What is under the mouse. */
#include "viewer.h"

static bool is_glass(const viewer *v, vitrine_entity entity) {
    vitrine_material material;
    uint32_t count;
    float transmission;
    return vitrine_entity_materials(v->scene, entity, &material, 1, &count, NULL) == VITRINE_OK && count == 1 &&
           vitrine_material_get(v->scene, material, "transmission", &transmission, 1, NULL) == VITRINE_OK &&
           transmission > 0.5f;
}

static vitrine_hit nearest(const viewer *v, float x_px, float y_px) {
    vitrine_hit hit = {.struct_size = sizeof hit};
    vitrine_scene_pick(v->scene, v->width, v->height, x_px, y_px, &hit, NULL);
    return hit;
}

vitrine_hit viewer_pick(viewer *v, float x_px, float y_px) {
    const vitrine_hit front = nearest(v, x_px, y_px);
    if (!front.found || !is_glass(v, front.entity))
        return front;
    vitrine_entity_set_hidden(v->scene, front.entity, true, NULL);
    const vitrine_hit behind = nearest(v, x_px, y_px);
    vitrine_entity_set_hidden(v->scene, front.entity, false, NULL);
    return behind.found ? behind : front;
}
