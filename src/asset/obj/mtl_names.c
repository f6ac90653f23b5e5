#include "asset/obj/mtl_names.h"

/* A '#' before a digit starts no comment: 3ds Max numbers its materials as "Material #25". */
static vtr_scan without_comment(vtr_scan name) {
    vtr_scan rest = name;
    const char *end = vtr_scan_word(&rest).end;
    while (vtr_scan_more(&rest)) {
        const vtr_scan word = vtr_scan_word(&rest);
        if (*word.at == '#' && !(vtr_scan_size(word) > 1 && word.at[1] >= '0' && word.at[1] <= '9'))
            break;
        end = word.end;
    }
    return vtr_scan_unquote((vtr_scan){name.at, end});
}

static bool add_alias(vtr_mtl_aliases *aliases, vtr_scan name) {
    const uint32_t key = vtr_lexicon_add(&aliases->keys, without_comment(name), 0);
    return key != VTR_NONE && (key < aliases->names.count || VTR_APPEND(&aliases->names, name));
}

bool vtr_mtl_catalogue_add(vtr_mtl_catalogue *catalogue, vtr_scan text) {
    catalogue->caseless.keys.ignores_case = true;
    while (vtr_scan_next(&text)) {
        const vtr_scan keyword = vtr_scan_word(&text), name = vtr_scan_unquote(vtr_scan_rest(&text));
        if (vtr_scan_is(keyword, "newmtl") &&
            (vtr_lexicon_add(&catalogue->names, name, 0) == VTR_NONE || !add_alias(&catalogue->uncommented, name) ||
             !add_alias(&catalogue->caseless, name)))
            return false;
    }
    return true;
}

vtr_scan vtr_mtl_catalogue_match(const vtr_mtl_catalogue *catalogue, vtr_scan used) {
    const vtr_scan bare = without_comment(used);
    if (vtr_lexicon_find(&catalogue->names, used, 0) != VTR_NONE)
        return used;
    if (vtr_lexicon_find(&catalogue->names, bare, 0) != VTR_NONE)
        return bare;
    uint32_t key = vtr_lexicon_find(&catalogue->uncommented.keys, bare, 0);
    if (key != VTR_NONE)
        return catalogue->uncommented.names.items[key];
    key = vtr_lexicon_find(&catalogue->caseless.keys, bare, 0);
    return key != VTR_NONE ? catalogue->caseless.names.items[key] : used;
}

void vtr_mtl_catalogue_free(vtr_mtl_catalogue *catalogue) {
    vtr_lexicon_free(&catalogue->names);
    vtr_lexicon_free(&catalogue->uncommented.keys);
    vtr_lexicon_free(&catalogue->caseless.keys);
    VTR_FREE(&catalogue->uncommented.names);
    VTR_FREE(&catalogue->caseless.names);
}
