#include "pathtracer/coverage.h"
#include "pathtracer/embree.h"
#include "scene/settings/surroundings.h"
#include <stdio.h>

bool vtr_settings_ask_for_paths(const vtr_settings *settings) {
    if (settings->renderer == VTR_RENDERER_AUTO)
        return settings->preset == VTR_PRESET_BEST && settings->indirect;
    return settings->renderer == VTR_RENDERER_PATH;
}

bool vtr_stills_are_traced(const vitrine_scene *scene) {
    const vtr_settings *settings = &scene->settings.in_force;
    if (!vtr_settings_ask_for_paths(settings))
        return false;
    if (settings->renderer == VTR_RENDERER_PATH)
        return true;
    char left_out[VTR_LEFT_OUT_BYTES];
    vtr_name_what_paths_leave_out(scene, left_out);
    return !*left_out && vtr_embree_is_installed();
}

static void name_if(bool is_there, const char *name, char *names) {
    const size_t length = strlen(names);
    if (is_there)
        snprintf(names + length, VTR_LEFT_OUT_BYTES - length, "%s%s", length ? ", " : "", name);
}

static void name_nature(const vitrine_scene *scene, bool has_swaying, char *names) {
    const vtr_nature *nature = &scene->nature;
    const vtr_weather *weather = &nature->weather;
    bool has_particles = false, has_water = false;
    for (uint32_t i = 0; i < nature->emitters.count; i++)
        has_particles |= vtr_carrier_shows(scene, nature->emitters.items[i].entity);
    for (uint32_t i = 0; i < nature->waters.count; i++)
        has_water |= vtr_carrier_shows(scene, nature->waters.items[i].entity);
    const bool has_wind = weather->wind_m_s[0] != 0 || weather->wind_m_s[2] != 0;
    name_if(has_particles, "particles", names);
    name_if(has_water, "water", names);
    name_if(weather->wetness > 0 || weather->snow > 0 || (has_swaying && has_wind) || scene->climate.light.generation,
            "weather", names);
}

void vtr_name_what_paths_leave_out(const vitrine_scene *scene, char names[VTR_LEFT_OUT_BYTES]) {
    const vtr_settings *settings = &scene->settings.in_force;
    uint32_t topologies = 0;
    bool has_swaying = false;
    for (uint32_t slot = 0; slot < VTR_POOL_END(&scene->entities); slot++) {
        const vtr_entity *entity = &scene->entities.items[slot];
        if (!VTR_POOL_LIVE(&scene->entities, slot) || !entity->visible || entity->mesh == VTR_NONE)
            continue;
        const vtr_mesh *mesh = &scene->meshes.items[entity->mesh].data;
        for (uint32_t i = 0; i < mesh->primitives.count; i++)
            topologies |= mesh->primitives.items[i].index_count > 0 ? 1u << mesh->primitives.items[i].topology : 0;
    }
    for (uint32_t slot = 0; slot < VTR_POOL_END(&scene->materials); slot++)
        has_swaying |= VTR_POOL_LIVE(&scene->materials, slot) && scene->materials.items[slot].data.sway > 0;
    *names = '\0';
    name_nature(scene, has_swaying, names);
    name_if(vtr_environment_parse(settings->environment, &(vec3s){0}) == VTR_ENVIRONMENT_SKY, "the painted sky", names);
    name_if(topologies & 1u << VITRINE_POINTS, "points", names);
    name_if(topologies & 1u << VITRINE_LINES, "lines", names);
    name_if(topologies & ~(1u << VITRINE_TRIANGLES | 1u << VITRINE_POINTS | 1u << VITRINE_LINES), "splats", names);
    name_if(settings->shading != 0, "Phong and Gouraud shading", names);
    name_if(settings->debug_view != 0, "the debug view", names);
}
