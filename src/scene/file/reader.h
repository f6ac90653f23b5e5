/* The state of reading one scene file. Each function reads the section that `fields` has begun; a failure stays in the
 * status. Items go straight into the scene, and are taken out again if the file fails. */
#ifndef VTR_SCENE_READER_H
#define VTR_SCENE_READER_H
#include "scene/file/keys.h"
#include "scene/file/names.h"
#include "scene/file/scene_file.h"

/* A model that later sections may place again. */
typedef struct {
    const char *file, *materials; /* As its section gives them; the second may be NULL. */
    uint32_t model;               /* Among the scene's sources. */
} vtr_placing;

typedef struct {
    vitrine_scene *scene;
    const vitrine_load_desc *desc;
    vtr_load_options options;
    vtr_ini ini;
    vtr_fields fields;
    vtr_status *status;
    uint32_t root, first_camera, own_cameras;
    vtr_names items[VTR_ITEM_KINDS], models; /* To slots, and to the scene's sources of models. */
    VTR_ARRAY(vtr_link) removals;
    VTR_ARRAY(vtr_placing) placings;
    /* These replace the scene's once nothing can fail. */
    vtr_settings_store settings;
    vtr_climate climate;
    vtr_weather air;
} vtr_reader;

#define vtr_reader_has_memory(r, condition) ((condition) || vtr_fail_memory((r)->status))

/* The slot of a named item, or of MODEL/PART; or else VTR_NONE and a failure. */
uint32_t vtr_reader_find(vtr_reader *r, vtr_item_kind kind, const char *name);
/* Reads a key that names an item, or "none", into `slot`. */
bool vtr_reader_reference(vtr_reader *r, const char *key, vtr_item_kind kind, uint32_t *slot);
/* Fails unless the name is free, and fit to be referred to. */
bool vtr_reader_name(vtr_reader *r, vtr_item_kind kind, const char *name, uint32_t slot);
/* A copy of the key `name`, or else of the section's name; NULL for "". */
char *vtr_reader_own_name(vtr_reader *r, const char *section_name);
/* Reads a file that the scene file names. `path` is its real path, or NULL; free both whatever the outcome. */
bool vtr_reader_side_file(vtr_reader *r, const char *name, vtr_bytes *bytes, char **path);
/* Checks a setting that the file gives, and returns its row or VTR_NONE. */
uint32_t vtr_reader_setting(vtr_reader *r, vtr_settings_layer layer, const char *name, const char *value);

void vtr_read_texture(vtr_reader *r, const char *name);
void vtr_read_shape(vtr_reader *r, const char *name);
void vtr_read_material(vtr_reader *r, const char *name);
void vtr_read_model_file(vtr_reader *r, const char *name);

/* Finds or makes the entity, and reads the keys that every section with a place has. VTR_NONE on failure. */
uint32_t vtr_read_place(vtr_reader *r, const char *name);
void vtr_read_model(vtr_reader *r, const char *name);
void vtr_read_entity(vtr_reader *r, const char *name);
void vtr_read_light(vtr_reader *r, const char *name);
void vtr_read_camera(vtr_reader *r, const char *name);
void vtr_read_key(vtr_reader *r, const char *name);
void vtr_reader_adopt(vtr_reader *r, uint32_t child, uint32_t parent);

void vtr_read_clip(vtr_reader *r, const char *name);
/* Further keys of a model's section, and of an entity's. */
void vtr_read_model_pace(vtr_reader *r, uint32_t root);
void vtr_read_pose(vtr_reader *r, uint32_t slot);

void vtr_read_emitter(vtr_reader *r, const char *name);
void vtr_read_water(vtr_reader *r, const char *name);
void vtr_read_air(vtr_reader *r, const char *name);
void vtr_read_climate(vtr_reader *r, const char *name);
void vtr_read_weather(vtr_reader *r, const char *name);

#endif
