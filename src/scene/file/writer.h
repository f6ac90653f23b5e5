/* The state of writing one scene file. A failure stays in the status, or in the text. */
#ifndef VTR_SCENE_WRITER_H
#define VTR_SCENE_WRITER_H
#include "scene/file/keys.h"
#include "scene/file/names.h"

typedef struct {
    char *text;               /* Owned: what the file calls it. NULL if the file leaves it out. */
    bool is_part, is_changed; /* Of a model. */
} vtr_label;

typedef struct {
    vitrine_scene *scene;
    char *folder; /* The real path of the file's folder; NULL if that does not exist yet. */
    vtr_text text;
    vtr_fields fields;
    vtr_status *status;
    vtr_label *labels[VTR_ITEM_KINDS]; /* By slot. */
    vtr_names taken[VTR_ITEM_KINDS];
} vtr_writer;

/* Gives every item that is to be written a name that is unique and fit to be referred to. */
bool vtr_writer_label_all(vtr_writer *w);

/* `name` may be NULL. */
void vtr_write_heading(vtr_writer *w, const char *kind, const char *name);
/* Keys that follow are left out where `subject` equals `defaults`, which may be NULL. */
vtr_fields *vtr_writer_compare(vtr_writer *w, const void *subject, const void *defaults);
/* The key `name`, if the item's own is not its label. */
void vtr_write_own_name(vtr_writer *w, const char *name, const char *label);
void vtr_write_reference(vtr_writer *w, const char *key, vtr_item_kind kind, uint32_t slot);
/* Relative to the file if they share a folder below the root, so that both can be moved together. */
void vtr_write_path(vtr_writer *w, const char *key, const char *real_path);
void vtr_write_setting(vtr_writer *w, const char *key, uint32_t row, const char *value);

void vtr_write_content(vtr_writer *w);
void vtr_write_clips(vtr_writer *w, uint32_t root);
void vtr_write_pose(vtr_writer *w, uint32_t slot);
void vtr_write_entities(vtr_writer *w);

#endif
