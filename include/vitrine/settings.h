/* Settings: everything about how a scene is loaded and drawn, by name. `vitrine settings` lists them.
 * A value set here wins over a scene file's, which wins over the preset's. */
#ifndef VITRINE_SETTINGS_H
#define VITRINE_SETTINGS_H
#include <vitrine/core.h>

typedef enum vitrine_setting_type {
    VITRINE_SETTING_SWITCH = 0,  /* "on" or "off" */
    VITRINE_SETTING_INTEGER = 1, /* From `minimum` to `maximum`. */
    VITRINE_SETTING_NUMBER = 2,  /* `count` numbers between commas, each from `minimum` to `maximum`. */
    VITRINE_SETTING_CHOICE = 3,  /* One of `choices`. */
    VITRINE_SETTING_TEXT = 4
} vitrine_setting_type;

/* Its strings live as long as the program. */
typedef struct vitrine_setting_info {
    uint32_t struct_size;
    uint32_t type; /* vitrine_setting_type */
    const char *name;
    const char *meaning;
    const char *choices;  /* Between '|'; "" unless the type is CHOICE. */
    const char *defaults; /* One value, or "FAST|BALANCED|BEST" where the presets differ. */
    double minimum, maximum;
    uint32_t count;
    uint32_t accepts_auto; /* Not 0: a NUMBER that may also be "auto". */
} vitrine_setting_info;

VITRINE_API uint32_t vitrine_setting_count(void);
/* The caller sets `info->struct_size`. */
VITRINE_API vitrine_result vitrine_setting_describe(uint32_t index, vitrine_setting_info *info, vitrine_error *error);

/* Sets a value from text, in any locale. NULL withdraws the caller's value. On failure nothing changes. */
VITRINE_API vitrine_result vitrine_scene_set(vitrine_scene *scene, const char *name, const char *value,
                                             vitrine_error *error);
/* The same for an INTEGER or NUMBER, without going through text. */
VITRINE_API vitrine_result vitrine_scene_set_numbers(vitrine_scene *scene, const char *name, const double *values,
                                                     uint32_t count, vitrine_error *error);
/* Writes the value in force, as text that vitrine_scene_set accepts. 4096 bytes hold any value. */
VITRINE_API vitrine_result vitrine_scene_get(const vitrine_scene *scene, const char *name, char *value, size_t size,
                                             vitrine_error *error);
/* Writes the value in force as the setting's `count` numbers: 0 or 1 for a SWITCH, the index of a CHOICE, and NaN for
 * "auto". An error for TEXT. */
VITRINE_API vitrine_result vitrine_scene_get_numbers(const vitrine_scene *scene, const char *name, double *values,
                                                     uint32_t count, vitrine_error *error);

/* Fails if the settings name an animation, a camera or a variant that the scene lacks, and lists those that it has.
 * Setting one cannot, since a file may yet bring it; so call this once all is loaded, or else the first frame fails. */
VITRINE_API vitrine_result vitrine_scene_check(vitrine_scene *scene, vitrine_error *error);

typedef struct vitrine_environment_desc {
    uint32_t struct_size;
    uint32_t width, height;
    uint32_t channels; /* 3, or 4 of which the last is ignored. 0: 3. */
    const float *nits; /* Linear RGB, top row first; finite and not negative. */
} vitrine_environment_desc;
#define VITRINE_ENVIRONMENT_DESC(...)                                                                                  \
    (&(vitrine_environment_desc){.struct_size = sizeof(vitrine_environment_desc), __VA_ARGS__})

/* Gives the setting `environment` an equirectangular image from memory, read as a file's is: at u = 0.5 + atan2(z, x)
 * / 2 pi and v = acos(y) / pi. While that is in force, the scene cannot be saved. */
VITRINE_API vitrine_result vitrine_scene_set_environment(vitrine_scene *scene, const vitrine_environment_desc *desc,
                                                         vitrine_error *error);

#endif
