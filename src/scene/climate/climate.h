/* Days, seasons and weather. The state is a function of the climate, the settings and the time, and of nothing else. */
#ifndef VTR_SCENE_CLIMATE_H
#define VTR_SCENE_CLIMATE_H
#include "base/array.h"
#include "base/maths.h"
#include "scene/nature/nature.h"
#include "scene/settings/settings.h"

/* An entity or material that may since have been destroyed. Zeroed, it is nothing. */
typedef struct {
    uint32_t slot, generation;
} vtr_link;

static inline bool vtr_links_match(vtr_link a, vtr_link b) {
    return a.slot == b.slot && a.generation == b.generation;
}

typedef VTR_ARRAY(vtr_link) vtr_links;

/* Floats only, so that two blend as arrays. */
typedef struct {
    float sunlight; /* The share of the sun's and moon's light that gets through. */
    float clouds, haze, haze_color[3];
    float wind_m_s[3];
    float rain, snow; /* 0 to 1. */
    float temperature_c;
    float declination_deg; /* Of the sun: the season. */
} vtr_air;

typedef struct {
    char *name; /* Owned. */
    float duration_s;
    vtr_air air;
    vtr_links emitters; /* An emitter that any weather names runs only in those that do. */
} vtr_weather_kind;

/* What the weathers before have left behind; each from 0 to 1. Floats only. */
typedef struct {
    float wetness, snow, ice, water, growth;
    float thirst;               /* At 1 a plant catches fire. */
    float fire, burnt, charred; /* Of that plant. */
} vtr_land;

typedef struct {
    float hour;
    vec3s to_sun, to_moon;      /* Before environment.rotation: +X is east and +Z south. */
    uint32_t weather, previous; /* VTR_NONE: a built-in one. */
    float arrived;              /* How far `weather` has replaced `previous`. */
    vtr_air air;
    vtr_land land;
    uint32_t victim; /* Counts round the flammable plants. */
    double time_s;
} vtr_climate_state;

typedef struct {
    float day_s, start_hour, latitude_deg, sun_lux, moon_lux, blend_s;
    float night_speed;     /* How many times faster the dark hours pass. */
    float horizon_dip_deg; /* How far below level the horizon is painted, as if from a height. */
    float ground_color[3]; /* Of the land round the horizon. */
    /* The seconds that each change takes from end to end. */
    float soak_s, dry_s, settle_s, melt_s, freeze_s, fill_s, drain_s, grow_s, drought_s, burn_s, regrow_s;
} vtr_climate_rules;

/* An entity that the climate changes. */
typedef struct {
    vtr_link entity;
    float growth;    /* The share of its size that it lacks after a drought. */
    float flammable; /* 0 or 1. */
} vtr_climate_subject;

typedef struct {
    vtr_climate_rules rules;
    VTR_ARRAY(vtr_weather_kind) weathers;
    VTR_ARRAY(vtr_climate_subject) subjects;
    vtr_links fire;    /* Emitters that move to the burning plant. */
    vtr_link light;    /* The sun by day and the moon by night. Without it the scene has no climate. */
    vtr_link scorched; /* A material: the burning plant's, darkened. */

    vtr_climate_state now;
    vtr_link scorched_entity, unscorched_material;
    float scorched_share;
    bool is_held; /* The settings hold a weather in a scene that has no climate. */
} vtr_climate;

extern const vtr_climate_rules vtr_default_climate_rules;

static inline const vtr_climate_rules *vtr_climate_rules_of(const vtr_climate *climate) {
    return climate->light.generation ? &climate->rules : &vtr_default_climate_rules;
}

/* For clear, rain, snow and dust; any other name gives clear. */
vtr_air vtr_air_default(const char *name);

/* Fails if the settings name a weather that there is not. */
bool vtr_climate_state_at(const vtr_climate *climate, const vtr_settings *settings, double time_s,
                          vtr_climate_state *state, vtr_status *status);
/* Sets `to_sun` and `to_moon` from the hour and the air. */
void vtr_climate_place_sun(const vtr_climate_rules *rules, vtr_climate_state *state);

/* Leaves the bounds of the weather as they are. */
void vtr_climate_set_weather(const vtr_climate_state *state, vtr_weather *weather);
/* Moves and changes what the climate drives. */
bool vtr_climate_apply(vitrine_scene *scene, double time_s, vtr_status *status);
/* Gives the burning plant its own material back, until the next update. */
void vtr_climate_unscorch(vitrine_scene *scene);
void vtr_climate_free(vtr_climate *climate);

#endif
