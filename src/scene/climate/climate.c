/* Hands the climate's state to the sun, the emitters, the plants and the weather. */
#include "scene/climate/daylight.h"
#include "scene/scene.h"

enum {
    SCORCH_STEPS = 16, /* Each step sends a material to the device again. */
    SIZE_STEPS = 128   /* Each step has the map of what covers the ground drawn again. */
};

static float in_steps(float share, float steps) {
    return roundf(share * steps) / steps;
}

static vtr_entity *entity_of(vitrine_scene *scene, vtr_link link) {
    return vtr_item_is_live(scene, VTR_ENTITIES, link) ? &scene->entities.items[link.slot] : NULL;
}

static void move_light(vitrine_scene *scene, vtr_entity *entity) {
    const vtr_climate *climate = &scene->climate;
    const vtr_daylight light = vtr_daylight_of(&climate->rules, &climate->now);
    const bool is_moon = glms_vec3_max(light.moon_lux) > 0;
    vec3s from = is_moon ? climate->now.to_moon : climate->now.to_sun;
    /* A setting sun stays just above the ground while it fades, or it would light things from below. */
    from.y = fmaxf(from.y, 0.06f);
    from = glms_vec3_rotate(from, glm_rad(scene->settings.in_force.environment_rotation_deg), vtr_vec3(0, 1, 0));
    entity->posed.rotation = vtr_rotation_towards((double[]){from.x, from.y, from.z}, (double[]){0, 0, 0});
    vtr_entity_mark_moved(scene, climate->light.slot);
    /* Never quite black, since a frame without a sun needs other pipelines. */
    const vec3s lux = glms_vec3_adds(is_moon ? light.moon_lux : light.sun_lux, 1e-6f * climate->rules.sun_lux);
    const float brightest = glms_vec3_max(lux);
    if (entity->light != VTR_NONE) {
        scene->lights.items[entity->light].data.color = glms_vec3_divs(lux, brightest);
        scene->lights.items[entity->light].data.intensity = brightest;
    }
}

static void add_strength(vitrine_scene *scene, const vtr_links *links, float kept, float added) {
    for (uint32_t i = 0; i < links->count; i++) {
        vtr_emitter *emitter =
            entity_of(scene, links->items[i]) ? vtr_entity_emitter(scene, links->items[i].slot) : NULL;
        if (emitter)
            emitter->strength = fminf(emitter->strength * kept + added, 1);
    }
}

static void run_emitters(vitrine_scene *scene) {
    const vtr_climate *climate = &scene->climate;
    const vtr_climate_state *now = &climate->now;
    for (uint32_t i = 0; i < climate->weathers.count; i++)
        add_strength(scene, &climate->weathers.items[i].emitters, 0, 0);
    add_strength(scene, &climate->fire, 0, now->land.fire);
    if (now->weather != VTR_NONE) {
        add_strength(scene, &climate->weathers.items[now->previous].emitters, 1, 1 - now->arrived);
        add_strength(scene, &climate->weathers.items[now->weather].emitters, 1, now->arrived);
    }
}

/* Returns the plant that burns or has burnt, or nothing. */
static vtr_link grow_plants(vitrine_scene *scene) {
    const vtr_climate *climate = &scene->climate;
    const vtr_land *land = &climate->now.land;
    vtr_link victim = {0};
    uint32_t flammable = 0, passed = 0;
    for (uint32_t i = 0; i < climate->subjects.count; i++)
        flammable += climate->subjects.items[i].flammable > 0 && entity_of(scene, climate->subjects.items[i].entity);
    for (uint32_t i = 0; i < climate->subjects.count; i++) {
        const vtr_climate_subject *plant = &climate->subjects.items[i];
        vtr_entity *entity = entity_of(scene, plant->entity);
        if (!entity)
            continue;
        vec3s scale = glms_vec3_scale(entity->rest.scale, 1 - plant->growth * (1 - in_steps(land->growth, SIZE_STEPS)));
        if (plant->flammable > 0 && passed++ == climate->now.victim % flammable) {
            const float lost = in_steps(glm_smoothstep(0, 1, land->burnt), SIZE_STEPS);
            scale = glms_vec3_mul(scale, vtr_vec3(1 - 0.6f * lost, 1 - 0.8f * lost, 1 - 0.6f * lost));
            victim = plant->entity;
        }
        if (!glms_vec3_eqv(scale, entity->posed.scale)) {
            entity->posed.scale = scale;
            vtr_entity_mark_moved(scene, plant->entity.slot);
        }
    }
    return victim;
}

/* Each emitter's own position is its offset from the plant's middle. */
static void move_fire(vitrine_scene *scene, const vtr_entity *plant) {
    vtr_scene_propagate(scene);
    const vtr_box bounds = vtr_entity_bounds(scene, plant);
    vec3s middle = glms_vec3(plant->world_from_local.col[3]);
    middle.y = vtr_box_is_empty(bounds) ? middle.y : vtr_box_center(bounds).y;
    for (uint32_t i = 0; i < scene->climate.fire.count; i++) {
        vtr_entity *fire = entity_of(scene, scene->climate.fire.items[i]);
        if (!fire || fire->parent == VTR_NONE)
            continue;
        const mat4s local_from_world = glms_mat4_inv(scene->entities.items[fire->parent].world_from_local);
        const vec3s place = vtr_transform_point(&local_from_world, middle);
        for (int axis = 0; axis < 3 && isfinite(glms_vec3_norm2(place)); axis++)
            fire->posed.translation_m[axis] = fire->rest.translation_m[axis] + place.raw[axis];
        vtr_entity_mark_moved(scene, scene->climate.fire.items[i].slot);
    }
}

void vtr_climate_unscorch(vitrine_scene *scene) {
    vtr_climate *climate = &scene->climate;
    vtr_entity *entity = entity_of(scene, climate->scorched_entity);
    if (vtr_item_is_live(scene, VTR_MATERIALS, climate->scorched)) {
        if (entity && entity->material == climate->scorched.slot &&
            vtr_item_is_live(scene, VTR_MATERIALS, climate->unscorched_material))
            entity->material = climate->unscorched_material.slot;
        vtr_scene_remove_material(scene, climate->scorched.slot);
    }
    climate->scorched = climate->scorched_entity = (vtr_link){0};
}

/* Other plants may share its material, so it gets a copy to darken. */
static bool scorch(vitrine_scene *scene, vtr_link victim, vtr_status *status) {
    vtr_climate *climate = &scene->climate;
    const float share = in_steps(climate->now.land.charred, SCORCH_STEPS);
    vtr_entity *entity = entity_of(scene, victim);
    if (share == 0 || !entity || !vtr_links_match(victim, climate->scorched_entity))
        vtr_climate_unscorch(scene);
    if (share == 0 || !entity || entity->material == VTR_NONE)
        return true;
    if (!climate->scorched.generation) {
        if (!VTR_POOL_RESERVE(&scene->materials, 1))
            return vtr_fail_memory(status);
        const vtr_material placeholder = vtr_material_default();
        climate->unscorched_material = vtr_item_link(scene, VTR_MATERIALS, entity->material);
        climate->scorched =
            vtr_item_link(scene, VTR_MATERIALS, entity->material = vtr_scene_add_material(scene, &placeholder));
        climate->scorched_entity = victim;
        climate->scorched_share = 0;
        vtr_scene_touch_structure(scene);
    }
    if (share != climate->scorched_share && vtr_item_is_live(scene, VTR_MATERIALS, climate->scorched) &&
        vtr_item_is_live(scene, VTR_MATERIALS, climate->unscorched_material)) {
        static const float soot[] = {0.16f, 0.05f, 0.1f};
        vtr_scene_material *copy = &scene->materials.items[climate->scorched.slot];
        *copy = (vtr_scene_material){.data = scene->materials.items[climate->unscorched_material.slot].data,
                                     .revision = vtr_scene_touch_content(scene)};
        copy->data.name = NULL;
        for (int c = 0; c < 3; c++)
            copy->data.base_color[c] *= glm_lerp(1, soot[c], share);
        climate->scorched_share = share;
    }
    return true;
}

void vtr_climate_set_weather(const vtr_climate_state *state, vtr_weather *weather) {
    memcpy(weather->wind_m_s, state->air.wind_m_s, sizeof weather->wind_m_s);
    weather->rain = state->air.rain;
    weather->wetness = state->land.wetness;
    weather->snow = state->land.snow;
    weather->ice = state->land.ice;
    weather->drought = 1 - state->land.water;
}

bool vtr_climate_apply(vitrine_scene *scene, double time_s, vtr_status *status) {
    vtr_climate *climate = &scene->climate;
    if (!vtr_source_play(scene, time_s, status))
        return false;
    vtr_entity *light = entity_of(scene, climate->light);
    if (!light && climate->light.generation) { /* The scene file's entities have been destroyed. */
        vtr_climate_unscorch(scene);
        vtr_climate_free(climate);
        climate->is_held = true;
    }
    if (!vtr_climate_state_at(climate, &scene->settings.in_force, time_s, &climate->now, status))
        return false;
    const bool is_held = !light && scene->settings.in_force.weather != 0;
    if (light || is_held || climate->is_held)
        vtr_climate_set_weather(light || is_held ? &climate->now : &(vtr_climate_state){.land.water = 1},
                                &scene->nature.weather);
    climate->is_held = is_held;
    if (!light)
        return true;
    move_light(scene, light);
    run_emitters(scene);
    const vtr_link victim = grow_plants(scene);
    if (!scorch(scene, victim, status))
        return false;
    if (climate->now.land.fire > 0 && victim.generation)
        move_fire(scene, entity_of(scene, victim));
    else
        add_strength(scene, &climate->fire, 0, 0);
    return true;
}

void vtr_climate_free(vtr_climate *climate) {
    for (uint32_t i = 0; i < climate->weathers.count; i++) {
        free(climate->weathers.items[i].name);
        free(climate->weathers.items[i].emitters.items);
    }
    free(climate->weathers.items);
    free(climate->subjects.items);
    free(climate->fire.items);
    *climate = (vtr_climate){0};
}
