#include "pathtracer/world/world.h"

static void forget_scene(vtr_world *world) {
    vtr_lights_free(&world->lights);
    vtr_geometry_clear(&world->geometry);
    vtr_materials_free(&world->materials);
    vtr_embree_close(world->geometry.embree);
    world->geometry.embree = NULL;
    vtr_identity_release(world->identity);
    world->identity = NULL;
}

void vtr_world_clear(vtr_world *world) {
    forget_scene(world);
    vtr_sky_free(&world->sky);
}

bool vtr_world_sync(vtr_world *world, vitrine_scene *scene, const vtr_world_moment *moment, vtr_status *status) {
    const vtr_settings *settings = &scene->settings.in_force;
    if (world->identity != scene->identity || world->thread_limit != settings->threads) {
        forget_scene(world);
        if (!vtr_embree_open(settings->threads, &world->geometry.embree, status))
            return false;
        world->identity = vtr_identity_hold(scene->identity);
        world->thread_limit = settings->threads;
    }
    if (!vtr_materials_sync(&world->materials, scene, status) ||
        !vtr_geometry_sync(&world->geometry, scene, &world->materials, moment->time_s, moment->shutter_s, status))
        return false;
    if (moment->is_unlit)
        return true;
    if (!world->albedos.has_ggx)
        vtr_sobol_table_fill(&world->sobol);
    vtr_albedo_tables_fill(&world->albedos, world->materials.has_sheen, world->materials.has_solid_glass);
    return vtr_sky_sync(&world->sky, settings, moment->sky_scale, status) &&
           vtr_lights_sync(&world->lights, scene, &world->geometry, &world->materials, status);
}
