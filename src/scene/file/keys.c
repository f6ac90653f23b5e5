#include "scene/file/keys.h"
#include "scene/file/moves.h"
#include <stdio.h>

#define FARTHEST_M 1e6f
#define LARGEST_SEED 9999999

vtr_key vtr_key_of(const char *prefix, const char *name) {
    vtr_key key;
    snprintf(key.text, sizeof key.text, "%s.%s", prefix, name);
    return key;
}

static void short_list(vtr_fields *f, const char *key, float *values, uint32_t *count, uint32_t group, uint32_t fewest,
                       uint32_t most) {
    if (f->out && *count > 0)
        vtr_fields_put_list(f, key, values, *count, 8);
    uint32_t given;
    double *read = vtr_fields_list(f, key, group, &given);
    if (read && ((given >= fewest * group && given <= most * group) ||
                 vtr_fields_fail(f, "%s takes from %u to %u groups of %u numbers", key, fewest, most, group)))
        for (*count = 0; *count < given; ++*count)
            values[*count] = (float)VTR_CLAMP(read[*count], -FARTHEST_M, FARTHEST_M);
    free(read);
}

static void dunes_keys(vtr_fields *f, vtr_shape *s) {
    vtr_fields_floats(f, "wavelength", &s->wavelength, 1, 1e-6f, FARTHEST_M);
    vtr_fields_floats(f, "direction", &s->direction, 1, -360, 360);
    vtr_fields_floats(f, "slope", s->slope, 2, -10, 10);
    vtr_fields_floats(f, "depth", &s->depth, 1, 0, FARTHEST_M);
    vtr_fields_floats(f, "bowl", s->bowl, 2, -FARTHEST_M, FARTHEST_M);
    short_list(f, "hollows", s->hollows, &s->hollow_floats, 4, 1, VTR_MAX_HOLLOWS);
}

void vtr_shape_keys(vtr_fields *f, vtr_shape *s) {
#define IS(kinds) (1u << s->kind & (kinds))
#define KIND(name) (1u << VTR_SHAPE_##name)
    const uint32_t plants = KIND(CACTUS) | KIND(PALM) | KIND(TUFT), natural = plants | KIND(DUNES) | KIND(ROCK);
    if (!IS(KIND(BOX) | KIND(TUFT)))
        vtr_fields_floats(f, "detail", &s->detail, 1, 0.1f, 16);
    if (IS(KIND(BOX) | KIND(PLANE) | KIND(ROCK)))
        vtr_fields_floats(f, "size", s->size, 3, 0, FARTHEST_M);
    if (IS(KIND(SPHERE) | KIND(DUNES) | plants))
        vtr_fields_floats(f, "radius", &s->radius, 1, 1e-6f, FARTHEST_M);
    if (IS(KIND(DUNES) | plants))
        vtr_fields_floats(f, "height", &s->height, 1, 1e-6f, FARTHEST_M);
    if (IS(natural))
        vtr_fields_whole(f, "seed", &s->seed, 0, LARGEST_SEED);
    if (IS(natural & ~KIND(TUFT))) {
        vtr_fields_floats(f, "color", s->color, 3, 0, 1);
        vtr_fields_floats(f, "second_color", s->second_color, 3, 0, 1);
    }
    if (IS(KIND(SPHERE)))
        vtr_fields_floats(f, "cut", &s->cut, 1, 0, 0.99f);
    if (IS(KIND(LATHE))) {
        short_list(f, "profile", s->profile, &s->profile_floats, 2, 2, VTR_MAX_PROFILE_POINTS);
        vtr_fields_floats(f, "rounding", &s->rounding, 1, 0, FARTHEST_M);
    }
    if (IS(KIND(DUNES)))
        dunes_keys(f, s);
    if (IS(KIND(ROCK)))
        vtr_fields_floats(f, "strata", &s->strata, 1, 0, 100);
    if (IS(KIND(CACTUS) | KIND(PALM)))
        vtr_fields_floats(f, "lean", &s->lean, 1, -2, 2);
    if (IS(KIND(PALM) | KIND(TUFT)))
        vtr_fields_whole(f, "leaves", &s->leaves, 1, 100);
    if (IS(KIND(CACTUS))) {
        vtr_fields_whole(f, "ribs", &s->ribs, 3, 64);
        vtr_fields_whole(f, "arms", &s->arms, 0, 8);
        vtr_fields_floats(f, "spines", &s->spines, 1, 0, 4);
        vtr_fields_whole(f, "blossoms", &s->blossoms, 0, 12);
        vtr_fields_floats(f, "blossom_color", s->blossom_color, 3, 0, 1);
    }
#undef IS
#undef KIND
}

void vtr_pattern_keys(vtr_fields *f, vtr_pattern *p) {
    vtr_fields_float_choice(f, "output", &p->output, "color|height|normal");
    vtr_fields_whole(f, "size", &p->size, 1, 4096);
    vtr_fields_whole(f, "seed", &p->seed, 0, LARGEST_SEED);
    vtr_fields_whole(f, "count", &p->count, 1, 256);
    vtr_fields_floats(f, "grain", &p->grain, 1, 0, 10);
    vtr_fields_floats(f, "relief", &p->relief, 1, 0, 10);
    vtr_fields_floats(f, "color", p->color, 3, 0, 1);
    vtr_fields_floats(f, "second_color", p->second_color, 3, 0, 1);
}

static void texture_use_keys(vtr_fields *f, const char *slot, vtr_texture_use *use) {
    vtr_fields_floats(f, vtr_key_of(slot, "scale").text, use->scale, 2, -FLT_MAX, FLT_MAX);
    vtr_fields_floats(f, vtr_key_of(slot, "offset").text, use->offset, 2, -FLT_MAX, FLT_MAX);
    vtr_fields_degrees(f, vtr_key_of(slot, "rotation").text, &use->rotation_rad, -FLT_MAX, FLT_MAX);
    vtr_fields_choice(f, vtr_key_of(slot, "uv_set").text, &use->uv_set, "0|1");
    vtr_fields_choice(f, vtr_key_of(slot, "wrap_u").text, &use->sampling.wrap_u, "repeat|clamp|mirror");
    vtr_fields_choice(f, vtr_key_of(slot, "wrap_v").text, &use->sampling.wrap_v, "repeat|clamp|mirror");
    vtr_fields_choice(f, vtr_key_of(slot, "magnify").text, &use->sampling.magnify_nearest, "linear|nearest");
}

void vtr_material_keys(vtr_fields *f, vtr_material *material) {
    for (uint32_t i = 0; i < vtr_material_property_count; i++) {
        const vtr_material_property *p = &vtr_material_properties[i];
        float *values = vtr_material_values(material, p);
        if (values == &material->alpha_mode)
            vtr_fields_float_choice(f, p->name, values, "opaque|mask|blend");
        else if (values == &material->double_sided || values == &material->unlit)
            vtr_fields_float_choice(f, p->name, values, "off|on");
        else
            vtr_fields_floats(f, p->name, values, p->count, p->minimum, p->maximum);
    }
    for (uint32_t slot = 0; slot < VTR_SLOT_COUNT; slot++)
        if (!f->out || material->textures[slot].image != VTR_NONE)
            texture_use_keys(f, vtr_texture_slots[slot].name, &material->textures[slot]);
}

void vtr_transform_keys(vtr_fields *f, vtr_transform *transform) {
    vtr_fields_doubles(f, "position", transform->translation_m, 3);
    vtr_fields_floats(f, "quaternion", transform->rotation.raw, 4, -FLT_MAX, FLT_MAX);
    vtr_fields_floats(f, "scale", transform->scale.raw, 3, -FLT_MAX, FLT_MAX);
}

void vtr_light_keys(vtr_fields *f, vtr_light *light) {
    vtr_fields_choice(f, "kind", &light->kind, "point|spot|sun|rectangle|disc");
    vtr_fields_floats(f, "color", light->color.raw, 3, 0, FLT_MAX);
    vtr_fields_floats(f, "intensity", &light->intensity, 1, 0, FLT_MAX);
    vtr_fields_floats(f, "range_m", &light->range_m, 1, 0, FLT_MAX);
    vtr_fields_degrees(f, "inner_cone", &light->inner_cone_rad, 0, FLT_MAX);
    vtr_fields_degrees(f, "outer_cone", &light->outer_cone_rad, 0, FLT_MAX);
    if (light->kind == VITRINE_LIGHT_RECTANGLE) {
        vtr_fields_floats(f, "width_m", &light->width_m, 1, 0, FLT_MAX);
        vtr_fields_floats(f, "height_m", &light->height_m, 1, 0, FLT_MAX);
    }
    if (light->kind == VITRINE_LIGHT_DISC)
        vtr_fields_floats(f, "radius_m", &light->radius_m, 1, 0, FLT_MAX);
}

void vtr_lens_keys(vtr_fields *f, vtr_lens *lens) {
    vtr_fields_degrees(f, "fov", &lens->vertical_fov_rad, 0.0001f, 179.999f);
    vtr_fields_floats(f, "orthographic_height", &lens->orthographic_height_m, 1, 0, FLT_MAX);
    vtr_fields_floats(f, "near", &lens->near_m, 1, 0, FLT_MAX);
    vtr_fields_floats(f, "far", &lens->far_m, 1, 0, FLT_MAX);
}

void vtr_move_key_keys(vtr_fields *f, vtr_move_key *key) {
    vtr_fields_doubles(f, "time", &key->time_s, 1);
    vtr_fields_doubles(f, "position", key->position_m, 3);
    vtr_fields_doubles(f, "look_at", key->target_m, 3);
    vtr_fields_degrees(f, "fov", &key->fov_rad, 0.0001f, 179.999f);
    vtr_fields_choice(f, "ease", &key->ease, VTR_EASE_NAMES);
    vtr_fields_choice(f, "leg", &key->leg, VTR_LEG_NAMES);
}

void vtr_subject_keys(vtr_fields *f, vtr_climate_subject *subject) {
    vtr_fields_floats(f, "growth", &subject->growth, 1, 0, 0.99f);
    vtr_fields_float_choice(f, "flammable", &subject->flammable, "off|on");
}

void vtr_nature_keys(vtr_fields *f, const vtr_nature_table *table, void *object) {
    for (const vtr_nature_property *p = table->items; p < table->items + table->count; p++) {
        /* The entity has a scale of its own. */
        const char *key = strcmp(p->name, "scale") == 0 ? "effect_scale" : p->name;
        float *values = vtr_nature_values(object, p);
        if (strcmp(key, "ground") == 0)
            vtr_fields_float_choice(f, key, values, "ignored|absorbs|holds|splashes");
        else
            vtr_fields_floats(f, key, values, p->count, p->minimum, p->maximum);
    }
}

void vtr_rules_keys(vtr_fields *f, vtr_climate_rules *r) {
    vtr_fields_floats(f, "start_hour", &r->start_hour, 1, 0, 24);
    vtr_fields_floats(f, "night_speed", &r->night_speed, 1, 0.01f, 100);
    vtr_fields_floats(f, "latitude", &r->latitude_deg, 1, -90, 90);
    vtr_fields_floats(f, "sun_lux", &r->sun_lux, 1, 1e-6f, 1e6f);
    vtr_fields_floats(f, "moon_lux", &r->moon_lux, 1, 0, 1e6f);
    vtr_fields_floats(f, "horizon_dip", &r->horizon_dip_deg, 1, 0, 30);
    vtr_fields_floats(f, "ground_color", r->ground_color, 3, 0, 1);
    vtr_fields_floats(f, "blend_s", &r->blend_s, 1, 0, 1e9f);
#define SECONDS(field) vtr_fields_floats(f, #field, &r->field, 1, 0.001f, 1e9f)
    SECONDS(day_s), SECONDS(soak_s), SECONDS(dry_s), SECONDS(settle_s), SECONDS(melt_s), SECONDS(freeze_s);
    SECONDS(fill_s), SECONDS(drain_s), SECONDS(grow_s), SECONDS(drought_s), SECONDS(burn_s), SECONDS(regrow_s);
#undef SECONDS
}

void vtr_air_keys(vtr_fields *f, vtr_air *air) {
    vtr_fields_floats(f, "sunlight", &air->sunlight, 1, 0, 10);
    vtr_fields_floats(f, "clouds", &air->clouds, 1, 0, 1);
    vtr_fields_floats(f, "haze", &air->haze, 1, 0, 1);
    vtr_fields_floats(f, "haze_color", air->haze_color, 3, 0, 1);
    vtr_fields_floats(f, "wind_m_s", air->wind_m_s, 3, -1000, 1000);
    vtr_fields_floats(f, "rain", &air->rain, 1, 0, 1);
    vtr_fields_floats(f, "snow", &air->snow, 1, 0, 1);
    vtr_fields_floats(f, "temperature_c", &air->temperature_c, 1, -273, 1000);
    vtr_fields_floats(f, "declination", &air->declination_deg, 1, -90, 90);
}
