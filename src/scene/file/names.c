#include "scene/file/names.h"
#include "base/text.h"

static struct vtr_name *cell_for(const vtr_names *names, const char *text) {
    for (uint64_t i = vtr_hash(VTR_HASH_START, text, strlen(text));; i++) {
        struct vtr_name *cell = &names->cells[i & (names->capacity - 1)];
        if (!cell->text || strcmp(cell->text, text) == 0)
            return cell;
    }
}

bool vtr_names_add(vtr_names *names, const char *text, uint32_t value) {
    if (names->count >= names->capacity / 2) {
        vtr_names larger = {.count = names->count, .capacity = VTR_MAX(2 * names->capacity, 16u)};
        if (larger.capacity <= names->capacity || !(larger.cells = VTR_NEW(struct vtr_name, larger.capacity)))
            return false;
        for (uint32_t i = 0; i < names->capacity; i++)
            if (names->cells[i].text)
                *cell_for(&larger, names->cells[i].text) = names->cells[i];
        free(names->cells);
        *names = larger;
    }
    *cell_for(names, text) = (struct vtr_name){text, value};
    names->count++;
    return true;
}

uint32_t vtr_names_find(const vtr_names *names, const char *text) {
    const struct vtr_name *cell = names->count ? cell_for(names, text) : NULL;
    return cell && cell->text ? cell->value : VTR_NONE;
}

const char *vtr_names_nearest(const vtr_names *names, const char *text) {
    const char *nearest = NULL;
    for (uint32_t i = 0; i < names->capacity; i++) {
        const char *other = names->cells[i].text;
        if (other && (!nearest || vtr_edit_distance(text, other) < vtr_edit_distance(text, nearest)))
            nearest = other;
    }
    return nearest;
}
