/* The settings of a scene: values in layers, and the struct of those in force. */
#ifndef VTR_SCENE_SETTINGS_H
#define VTR_SCENE_SETTINGS_H
#include "asset/image/image.h"
#include <vitrine/settings.h>

typedef struct {
#define VTR_SWITCH(field, ...) bool field;
#define VTR_INTEGER(field, ...) uint32_t field;
#define VTR_NUMBER(field, ...) float field;
#define VTR_DOUBLES(field, name, count, ...) double field[count];
#define VTR_CHOICE(field, ...) uint32_t field;
#define VTR_TEXT(field, ...) const char *field;
#include "scene/settings/rows.def"
    const vtr_panorama *given_environment; /* The scene's, from memory, which `environment` may name; or NULL. */
} vtr_settings;

enum {
#define VTR_SWITCH(field, ...) VTR_SETTING_##field,
#define VTR_INTEGER VTR_SWITCH
#define VTR_NUMBER VTR_SWITCH
#define VTR_DOUBLES VTR_SWITCH
#define VTR_CHOICE VTR_SWITCH
#define VTR_TEXT VTR_SWITCH
#include "scene/settings/rows.def"
    VTR_SETTING_COUNT
};

enum { VTR_PRESET_FAST, VTR_PRESET_BALANCED, VTR_PRESET_BEST };
enum { VTR_SETTING_MAX_NUMBERS = 16, VTR_SETTING_MAX_TEXT = 4096 };

/* A later layer wins over an earlier one, and all over the preset's default. A scene file's camera may have
 * settings. */
typedef enum { VTR_LAYER_FILE, VTR_LAYER_CAMERA, VTR_LAYER_USER, VTR_LAYER_COUNT } vtr_settings_layer;

typedef struct {
    bool is_set;
    double numbers[VTR_SETTING_MAX_NUMBERS];
    char *text; /* Owned. */
} vtr_setting_value;

typedef struct {
    vtr_settings in_force;
    uint64_t revision; /* Counts changes. */
    vtr_setting_value layers[VTR_LAYER_COUNT][VTR_SETTING_COUNT];
} vtr_settings_store;

void vtr_settings_init(vtr_settings_store *store);
void vtr_settings_free(vtr_settings_store *store);

vitrine_setting_info vtr_setting_info(uint32_t row);
/* A failure suggests the nearest name. */
bool vtr_setting_find(const char *name, uint32_t *row, vtr_status *status);

/* NULL text withdraws the layer's value. On failure nothing changes. */
bool vtr_settings_set(vtr_settings_store *store, vtr_settings_layer layer, uint32_t row, const char *text,
                      vtr_status *status);
bool vtr_settings_set_numbers(vtr_settings_store *store, vtr_settings_layer layer, uint32_t row, const double *numbers,
                              uint32_t count, vtr_status *status);
bool vtr_settings_get_numbers(const vtr_settings_store *store, uint32_t row, double *numbers, uint32_t count,
                              vtr_status *status);
void vtr_settings_format(const vtr_settings_store *store, uint32_t row, char text[VTR_SETTING_MAX_TEXT]);

#endif
