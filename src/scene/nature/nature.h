/* Emitters, water and the state of the weather. All of it describes the present alone: nothing that is drawn depends
 * on what these values were earlier, so they may change every frame. */
#ifndef VTR_SCENE_NATURE_H
#define VTR_SCENE_NATURE_H
#include "base/array.h"
#include "base/status.h"

enum { VTR_MAX_PARTICLES = 1 << 21 }; /* In one scene. */

typedef enum { VTR_RAIN, VTR_SNOW, VTR_DUST, VTR_FIRE, VTR_SMOKE, VTR_SPARKS, VTR_EMITTER_KIND_COUNT } vtr_emitter_kind;
enum { VTR_GROUND_IGNORED, VTR_GROUND_ABSORBS, VTR_GROUND_HOLDS, VTR_GROUND_SPLASHES };

/* The entity that carries an emitter or water; it may since have been destroyed. */
typedef struct {
    uint32_t slot, generation;
} vtr_carrier;

/* In these three structs every property is floats, switches too. docs/weather.md gives their meanings. */
typedef struct {
    vtr_carrier entity;
    vtr_emitter_kind kind;
    float strength, count, lifetime_s, scale;
    float fills_weather, extent_m[3];
    float velocity_m_s[3], spread_m_s, gravity_m_s2, drag_per_s, wind, turbulence_m_s, eddy_m, gather_per_s;
    float ground, shaken;
    float size_m[2], streak_s, color[3], end_color[3], opacity, glow;
    float haze_count, haze_size_m, haze_opacity;
    float lights, light_cd, light_range_m, light_wrap;
} vtr_emitter;

typedef struct {
    vtr_carrier entity;
    float size_m[2], round, drop_m;
    float absorption_per_m[3], color[3], roughness, shore_m;
    float wave_height_m, wave_length_m, ripples, refraction;
} vtr_water;

typedef struct {
    float wind_m_s[3];
    float rain, wetness, snow, ice, drought; /* 0 to 1. */
    float center_m[3], radius_m;             /* In the user's space. A radius of 0: everywhere. */
} vtr_weather;

typedef struct {
    VTR_ARRAY(vtr_emitter) emitters; /* At most one of each for an entity. */
    VTR_ARRAY(vtr_water) waters;
    vtr_weather weather;
} vtr_nature;

typedef struct {
    const char *name;
    uint32_t offset, count;
    float minimum, maximum;
} vtr_nature_property;

typedef struct {
    const char *what; /* "an emitter" */
    const vtr_nature_property *items;
    uint32_t count;
} vtr_nature_table;

extern const vtr_nature_table vtr_emitter_properties, vtr_water_properties, vtr_weather_properties;
extern const char *const vtr_emitter_kind_names[VTR_EMITTER_KIND_COUNT];

/* `object` is the vtr_emitter, vtr_water or vtr_weather that the table describes. */
static inline float *vtr_nature_values(void *object, const vtr_nature_property *property) {
    return (float *)((char *)object + property->offset);
}

/* NULL, with a failure that suggests the nearest name, if there is none that takes `count` numbers. */
const vtr_nature_property *vtr_nature_property_find(const vtr_nature_table *table, const char *name, uint32_t count,
                                                    vtr_status *status);
/* Checks the name, the count and the range. On failure nothing changes. */
bool vtr_nature_set(const vtr_nature_table *table, void *object, const char *name, const float *values, uint32_t count,
                    vtr_status *status);

bool vtr_emitter_kind_find(const char *name, vtr_emitter_kind *kind, vtr_status *status);
vtr_emitter vtr_emitter_preset(vtr_emitter_kind kind);
vtr_water vtr_water_default(void);

/* Of the live entity in `slot`, or NULL. These pointers last until the next is added or removed. */
vtr_emitter *vtr_entity_emitter(const vitrine_scene *scene, uint32_t slot);
vtr_water *vtr_entity_water(const vitrine_scene *scene, uint32_t slot);
/* NULL takes the component away. False when memory has run out. */
bool vtr_entity_set_emitter(vitrine_scene *scene, uint32_t slot, const vtr_emitter *emitter);
bool vtr_entity_set_water(vitrine_scene *scene, uint32_t slot, const vtr_water *water);

/* Of an updated scene: the entity is live and visible. */
bool vtr_carrier_shows(const vitrine_scene *scene, vtr_carrier carrier);
/* True if the picture can change with time alone. */
bool vtr_nature_moves(const vtr_nature *nature);

void vtr_nature_free(vtr_nature *nature);

#endif
