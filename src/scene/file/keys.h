/* The keys of each kind of section, for reading and writing alike. Stored files depend on these names, units and
 * defaults: add to them, and change none. */
#ifndef VTR_SCENE_KEYS_H
#define VTR_SCENE_KEYS_H
#include "scene/file/fields.h"
#include "scene/scene.h"

enum { VTR_SCENE_FORMAT = 1, VTR_DEFAULT_WEATHER_S = 30 };

/* In the order of their enums, and then those that are given as data. */
#define VTR_SHAPE_NAMES "box|sphere|plane|lathe|dunes|rock|cactus|palm|tuft|mesh"
#define VTR_PATTERN_NAMES "noise|ripples|wood|grass|checks|image|pixels"
enum { VTR_TEXTURE_IMAGE = VTR_PATTERN_CHECKS + 1, VTR_TEXTURE_PIXELS };
#define VTR_UP_AXIS_NAMES "y|z|x|-y|-z|-x|auto"
#define VTR_EMITTER_NAMES "rain|snow|dust|fire|smoke|sparks"
#define VTR_TOPOLOGY_NAMES "triangles|lines|points"

#define VTR_LIGHT_DEFAULT ((vtr_light){.color = {{1, 1, 1}}, .intensity = 1, .outer_cone_rad = VTR_PI / 4})
#define VTR_LENS_DEFAULT ((vtr_lens){.vertical_fov_rad = VTR_PI / 4})

typedef struct {
    char text[96];
} vtr_key;

/* Settings that guard or share out the caller's machine, which no file may set. */
static inline bool vtr_setting_is_the_callers(uint32_t row) {
    return row == VTR_SETTING_confined || row == VTR_SETTING_threads || row == VTR_SETTING_import_seconds ||
           row == VTR_SETTING_import_mib;
}

/* PREFIX.NAME */
vtr_key vtr_key_of(const char *prefix, const char *name);

void vtr_shape_keys(vtr_fields *fields, vtr_shape *shape);
void vtr_pattern_keys(vtr_fields *fields, vtr_pattern *pattern);
void vtr_material_keys(vtr_fields *fields, vtr_material *material); /* All but the textures' names. */
void vtr_transform_keys(vtr_fields *fields, vtr_transform *transform);
void vtr_light_keys(vtr_fields *fields, vtr_light *light);
void vtr_lens_keys(vtr_fields *fields, vtr_lens *lens);
void vtr_move_key_keys(vtr_fields *fields, vtr_move_key *key);
void vtr_subject_keys(vtr_fields *fields, vtr_climate_subject *subject);
void vtr_nature_keys(vtr_fields *fields, const vtr_nature_table *table, void *object);
void vtr_rules_keys(vtr_fields *fields, vtr_climate_rules *rules);
void vtr_air_keys(vtr_fields *fields, vtr_air *air);

#endif
