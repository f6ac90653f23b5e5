/* [key NAME]: one key of that entity's open path. */
#include "scene/file/moves.h"
#include "scene/file/reader.h"

void vtr_read_key(vtr_reader *r, const char *name) {
    vtr_fields *f = &r->fields;
    const uint32_t slot = vtr_reader_find(r, VTR_ENTITIES, name);
    if (slot == VTR_NONE)
        return;
    const vtr_path *path = vtr_move_of(r->scene, slot);
    vtr_move_key key = path ? path->keys.items[path->keys.count - 1] : (vtr_move_key){0};
    const double last_s = path ? key.time_s : -INFINITY;
    if (!vtr_fields_required(f, "time") ||
        (!path && !(vtr_fields_required(f, "position") && vtr_fields_required(f, "look_at"))))
        return;
    key.fov_rad = 0;
    key.ease = key.leg = 0;
    vtr_move_key_keys(f, &key);
    if (vtr_fields_ok(f) && key.time_s <= last_s && vtr_fields_text(f, "time"))
        (void)vtr_fields_fail(f, "time must be later than that of the key before");
    for (uint32_t i = 0; !path && i < r->scene->source.paths.count; i++)
        if (vtr_links_match(r->scene->source.paths.items[i].entity, vtr_item_link(r->scene, VTR_ENTITIES, slot)))
            (void)vtr_fields_fail(f, "'%.80s' has a closed path already; give it either that or keys", name);
    if (vtr_fields_ok(f))
        (void)vtr_reader_has_memory(r, vtr_move_add_key(r->scene, slot, &key));
}
