#include "asset/polygons/lexicon.h"

static char folded(const vtr_lexicon *names, char c) {
    return (char)(names->ignores_case && c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static bool is_same(const vtr_lexicon *names, vtr_scan a, vtr_scan b) {
    while (a.at != a.end && b.at != b.end && folded(names, *a.at) == folded(names, *b.at)) {
        a.at++;
        b.at++;
    }
    return a.at == a.end && b.at == b.end;
}

static uint32_t *bucket_of(const vtr_lexicon *names, vtr_scan text, uint32_t scope) {
    uint64_t hash = vtr_hash(VTR_HASH_START, &scope, sizeof scope);
    for (; text.at != text.end; text.at++)
        hash = vtr_hash(hash, &(char){folded(names, *text.at)}, 1);
    return &names->buckets[(hash ^ hash >> 32) % names->bucket_count];
}

uint32_t vtr_lexicon_find(const vtr_lexicon *names, vtr_scan text, uint32_t scope) {
    for (uint32_t at = names->buckets ? *bucket_of(names, text, scope) : 0; at; at = names->list.items[at - 1].next) {
        const vtr_lexicon_entry *name = &names->list.items[at - 1];
        if (name->scope == scope && is_same(names, name->text, text))
            return at - 1;
    }
    return VTR_NONE;
}

static void link_name(vtr_lexicon *names, uint32_t index) {
    vtr_lexicon_entry *name = &names->list.items[index];
    uint32_t *bucket = bucket_of(names, name->text, name->scope);
    name->next = *bucket;
    *bucket = index + 1;
}

uint32_t vtr_lexicon_add(vtr_lexicon *names, vtr_scan text, uint32_t scope) {
    const uint32_t found = vtr_lexicon_find(names, text, scope);
    if (found != VTR_NONE)
        return found;
    if (names->list.count == names->bucket_count) {
        const uint32_t count = 2 * names->bucket_count + 15;
        uint32_t *buckets = VTR_NEW(uint32_t, count);
        if (!buckets)
            return VTR_NONE;
        free(names->buckets);
        names->buckets = buckets;
        names->bucket_count = count;
        for (uint32_t i = 0; i < names->list.count; i++)
            link_name(names, i);
    }
    if (!VTR_APPEND(&names->list, (vtr_lexicon_entry){.text = text, .scope = scope}))
        return VTR_NONE;
    link_name(names, names->list.count - 1);
    return names->list.count - 1;
}

void vtr_lexicon_free(vtr_lexicon *names) {
    free(names->list.items);
    free(names->buckets);
    *names = (vtr_lexicon){0};
}
