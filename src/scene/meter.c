#include "scene/exposure.h"
#include "scene/settings/surroundings.h"

/* Lamps are metered at a grid of points in the scene's bounds, and the median counts: a point beside a lamp says little
 * about the rest. Of very many lamps, an even sample stands for all. */
enum { GRID_SIDE = 3, GRID_POINTS = GRID_SIDE * GRID_SIDE * GRID_SIDE, MOST_LAMPS_METERED = 256 };

/* Of light from all sides a surface takes this share: the mean cosine over a sphere. */
#define EVEN_SHARE 0.25f

typedef struct {
    float lux;
    vec3s directed_lux; /* As long as `lux` if all comes from one side. */
} lamplight;

static vec3s grid_point(vtr_box box, uint32_t index) {
    for (int axis = 0; axis < 3; axis++, index /= GRID_SIDE)
        box.min.raw[axis] =
            glm_lerp(box.min.raw[axis], box.max.raw[axis], ((float)(index % GRID_SIDE) + 0.5f) / GRID_SIDE);
    return box.min;
}

static void add_lamp(lamplight *sum, const vtr_light *light, const mat4s *world_from_light, vec3s point, float count) {
    /* On the axis of a disc, illuminance falls with d^2 + r^2, and so stays finite close to an area light. */
    const float radius_squared = vtr_light_area_m2(light) / VTR_PI;
    const float candela =
        radius_squared > 0 ? fminf(light->intensity * vtr_light_area_m2(light), FLT_MAX) : light->intensity;
    const vec3s offset = glms_vec3_sub(point, glms_vec3(world_from_light->col[3]));
    const float distance_squared = fmaxf(glms_vec3_norm2(offset), 1e-18f);
    const float reach = light->range_m > 0 ? distance_squared / (light->range_m * light->range_m) : 0;
    const float lux = fminf(count * glms_vec3_max(light->color) * candela * fmaxf(1 - reach * reach, 0) /
                                (distance_squared + radius_squared),
                            1e15f);
    sum->lux += lux;
    sum->directed_lux = glms_vec3_muladds(offset, lux / sqrtf(distance_squared), sum->directed_lux);
}

/* A spot or area light that lights any of the scene counts in full, so that its patch is not blown out. */
static bool shines_on(const vtr_light *light, const mat4s *world_from_light, vtr_box box) {
    const vec3s offset = glms_vec3_sub(vtr_box_center(box), glms_vec3(world_from_light->col[3]));
    const float radius_m = glms_vec3_norm(vtr_box_half_size(box)), distance_m = glms_vec3_norm(offset);
    const float cone_rad = light->kind == VITRINE_LIGHT_SPOT ? light->outer_cone_rad : VTR_PI / 2;
    return light->kind == VITRINE_LIGHT_POINT || distance_m <= radius_m ||
           !(glms_vec3_angle(offset, glms_vec3_negate(glms_vec3(world_from_light->col[2]))) >
             cone_rad + asinf(radius_m / distance_m));
}

static int ascending(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

/* A panorama counts as one nit. */
static float environment_nits(const vtr_settings *settings) {
    vec3s color;
    const bool is_color = vtr_environment_parse(settings->environment, &color) == VTR_ENVIRONMENT_COLOR;
    return (is_color ? glms_vec3_max(color) : 1) * settings->environment_strength;
}

float vtr_meter_white_nits(const vitrine_scene *scene) {
    const uint32_t stride = vtr_divide_up(scene->lights.count, MOST_LAMPS_METERED);
    float sun_lux = 0, lux[GRID_POINTS];
    lamplight lamps[GRID_POINTS] = {0};
    for (uint32_t i = 0; i < scene->lights.count; i++) {
        const vtr_light *light = &scene->lights.items[i].data;
        const vtr_entity *entity = &scene->entities.items[scene->lights.items[i].entity];
        if (entity->visible && light->kind == VITRINE_LIGHT_SUN)
            sun_lux += glms_vec3_max(light->color) * light->intensity;
        else if (entity->visible && i % stride == 0 && !vtr_box_is_empty(scene->bounds) &&
                 shines_on(light, &entity->world_from_local, scene->bounds))
            for (uint32_t point = 0; point < GRID_POINTS; point++)
                add_lamp(&lamps[point], light, &entity->world_from_local, grid_point(scene->bounds, point),
                         (float)stride);
    }
    for (uint32_t point = 0; point < GRID_POINTS; point++)
        lux[point] = glm_lerp(glms_vec3_norm(lamps[point].directed_lux), lamps[point].lux, EVEN_SHARE);
    qsort(lux, GRID_POINTS, sizeof *lux, ascending);
    return fminf(environment_nits(&scene->settings.in_force) + (sun_lux + lux[GRID_POINTS / 2]) / VTR_PI, 1e30f);
}
