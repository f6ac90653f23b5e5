/* Particles, water and weather. Their properties are set by name, as a material's are; docs/weather.md lists them. */
#ifndef VITRINE_NATURE_H
#define VITRINE_NATURE_H
#include <vitrine/core.h>

/* Gives the entity an emitter with the defaults of a kind: "rain", "snow", "dust", "fire", "smoke" or "sparks".
 * NULL takes its emitter away. */
VITRINE_API vitrine_result vitrine_entity_set_emitter(vitrine_scene *scene, vitrine_entity entity, const char *kind,
                                                      vitrine_error *error);
/* An error if it has none. The kind's name lives as long as the program. */
VITRINE_API vitrine_result vitrine_entity_get_emitter(const vitrine_scene *scene, vitrine_entity entity,
                                                      const char **kind, vitrine_error *error);
VITRINE_API vitrine_result vitrine_emitter_set(vitrine_scene *scene, vitrine_entity entity, const char *property,
                                               const float *values, uint32_t count, vitrine_error *error);
VITRINE_API vitrine_result vitrine_emitter_get(const vitrine_scene *scene, vitrine_entity entity, const char *property,
                                               float *values, uint32_t count, vitrine_error *error);

/* Gives the entity a level sheet of water with the default properties, or with 0 takes it away. */
VITRINE_API vitrine_result vitrine_entity_set_water(vitrine_scene *scene, vitrine_entity entity, uint32_t has_water,
                                                    vitrine_error *error);
VITRINE_API vitrine_result vitrine_water_set(vitrine_scene *scene, vitrine_entity entity, const char *property,
                                             const float *values, uint32_t count, vitrine_error *error);
VITRINE_API vitrine_result vitrine_water_get(const vitrine_scene *scene, vitrine_entity entity, const char *property,
                                             float *values, uint32_t count, vitrine_error *error);

/* The scene's present weather. A climate, where the scene has one, overwrites all but its volume every frame. */
VITRINE_API vitrine_result vitrine_weather_set(vitrine_scene *scene, const char *property, const float *values,
                                               uint32_t count, vitrine_error *error);
VITRINE_API vitrine_result vitrine_weather_get(const vitrine_scene *scene, const char *property, float *values,
                                               uint32_t count, vitrine_error *error);

#endif
