#include "scene/choices.h"
#include "base/text.h"

enum { LONGEST_LIST = 600 };

/* A model that is placed many times repeats its names. */
static bool repeats_name(vtr_choices choices, const uint32_t *listed, uint32_t count, const char *name) {
    for (uint32_t i = 0; name && i < count; i++) {
        const char *other = choices.name_at(choices.list, listed[i]);
        if (other && strcmp(other, name) == 0)
            return true;
    }
    return false;
}

void vtr_status_set_choice(vtr_status *status, const char *kind, const char *wanted, const char *owner,
                           vtr_choices choices) {
    vtr_text list = {0};
    uint32_t listed[LONGEST_LIST], count = 0, index = 0;
    for (; index < choices.count && list.length < LONGEST_LIST && !list.failed; index++) {
        const char *name = choices.name_at(choices.list, index);
        if (repeats_name(choices, listed, count, name))
            continue;
        vtr_text_add(&list, "%s%u", count ? ", " : ": ", index);
        if (name && *name)
            vtr_text_add(&list, " '%.80s'", name);
        listed[count++] = index;
    }
    if (choices.count == 0)
        vtr_status_set(status, VITRINE_ERROR_ARGUMENT, "there is no %s '%.200s': the %s has none", kind, wanted, owner);
    else
        vtr_status_set(status, VITRINE_ERROR_ARGUMENT, "there is no %s '%.200s' among the %s's %u%s%s", kind, wanted,
                       owner, choices.count, list.failed ? "" : list.data, index < choices.count ? " and more" : "");
    free(list.data);
}
