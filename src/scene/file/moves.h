/* Open paths: an entity, usually a camera, passes through keys at their times, and rests before and after them. */
#ifndef VTR_SCENE_MOVES_H
#define VTR_SCENE_MOVES_H
#include "scene/file/source.h"

#define VTR_EASE_NAMES "auto|off|on"   /* As vitrine_ease. */
#define VTR_LEG_NAMES "curve|line|cut" /* As vitrine_leg. */

/* The entity's path of keys, or NULL. */
vtr_path *vtr_move_of(const vitrine_scene *scene, uint32_t slot);
/* It replaces a key at the same time, and a closed path. False when memory has run out. */
bool vtr_move_add_key(vitrine_scene *scene, uint32_t slot, const vtr_move_key *key);
void vtr_move_remove(vitrine_scene *scene, uint32_t slot);
/* Poses the entity, and sets its lens if the keys have one. */
void vtr_move_play(vitrine_scene *scene, const vtr_path *path, double time_s);

#endif
