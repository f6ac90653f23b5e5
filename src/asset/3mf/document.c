#include "asset/3mf/document.h"
#include "asset/limits.h"

enum { MOST_NAME_BYTES = 255 };

void vtr_3mf_document_free(vtr_3mf_document *document) {
    for (uint32_t i = 0; i < document->objects.count; i++) {
        vtr_3mf_object *object = &document->objects.items[i];
        free(object->triangles.items);
        free(object->triangle_properties.items);
        free(object->paint.items);
        free(object->volumes.items);
        free(object->components.items);
    }
    free(document->parts.items);
    free(document->resources.items);
    free(document->objects.items);
    free(document->positions.items);
    free(document->swatches.items);
    free(document->colors.items);
    free(document->coordinates.items);
    free(document->layerings.items);
    free(document->textures.items);
    free(document->finishes.items);
    free(document->items.items);
    vtr_lexicon_free(&document->part_names);
    vtr_lexicon_free(&document->resource_ids);
    vtr_arena_free(&document->arena);
}

bool vtr_3mf_require_part(vtr_3mf_document *document, const vtr_zip_entry *entry, uint32_t *part, vtr_status *status) {
    *part = vtr_lexicon_add(&document->part_names, (vtr_scan){entry->name, entry->name + strlen(entry->name)}, 0);
    return (*part != VTR_NONE && (*part < document->parts.count || VTR_APPEND(&document->parts, entry))) ||
           vtr_fail_memory(status);
}

static vtr_scan key_of(const uint32_t *id) {
    return (vtr_scan){(const char *)id, (const char *)(id + 1)};
}

bool vtr_3mf_add_resource(vtr_3mf_document *document, uint32_t part, const vtr_xml_element *element, vtr_3mf_kind kind,
                          uint32_t first, vtr_status *status) {
    const uint32_t id = vtr_xml_index(element, "id", VTR_NONE);
    if (id == VTR_NONE)
        return vtr_3mf_fail(status, "<%s> needs a number as its id", element->name);
    if (document->resources.count == VTR_MAX_3MF_NODES)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "has more resources than the limit of %d",
                        VTR_MAX_3MF_NODES);
    /* Some writers count objects and materials apart, so the two may share an id. */
    const uint32_t scope = 2 * part + (kind == VTR_3MF_OBJECT);
    const uint32_t *kept = vtr_arena_copy(&document->arena, &id, sizeof id);
    const uint32_t index = kept ? vtr_lexicon_add(&document->resource_ids, key_of(kept), scope) : VTR_NONE;
    if (index < document->resources.count)
        return vtr_3mf_fail(status, "the id %u is given twice", id);
    const vtr_3mf_resource resource = {.kind = kind, .first = first, .related = VTR_NONE};
    return (index != VTR_NONE && VTR_APPEND(&document->resources, resource)) || vtr_fail_memory(status);
}

vtr_3mf_resource *vtr_3mf_find_resource(const vtr_3mf_document *document, uint32_t part, uint32_t id) {
    const uint32_t index = vtr_lexicon_find(&document->resource_ids, key_of(&id), 2 * part);
    return index == VTR_NONE ? NULL : &document->resources.items[index];
}

vtr_3mf_object *vtr_3mf_find_object(const vtr_3mf_document *document, uint32_t part, uint32_t id) {
    const uint32_t index = vtr_lexicon_find(&document->resource_ids, key_of(&id), 2 * part + 1);
    return index == VTR_NONE ? NULL : &document->objects.items[document->resources.items[index].first];
}

bool vtr_3mf_add_position(vtr_3mf_document *document, vec3s position, vtr_status *status) {
    if (document->positions.count == VTR_MAX_VERTICES)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "has more vertices than the limit of %d", VTR_MAX_VERTICES);
    return VTR_APPEND(&document->positions, position) || vtr_fail_memory(status);
}

bool vtr_3mf_keep_name(vtr_3mf_document *document, const char *name, const char **kept, vtr_status *status) {
    size_t length = name ? strnlen(name, MOST_NAME_BYTES) : 0;
    while (length > 0 && (name[length] & 0xc0) == 0x80)
        length--; /* Not within a character. */
    *kept = NULL;
    if (length == 0)
        return true;
    char *copy = vtr_arena_take(&document->arena, length + 1);
    if (!copy)
        return vtr_fail_memory(status);
    *kept = memcpy(copy, name, length);
    return true;
}

bool vtr_3mf_parse_color(const char *text, vec4s *color) {
    const size_t digits = text[0] == '#' ? strspn(text + 1, "0123456789abcdefABCDEF") : 0;
    if (digits != 6 && digits != 8)
        return false;
    color->w = 1;
    for (size_t i = 0; i < digits / 2; i++) {
        const float level = (float)strtoul((char[]){text[1 + 2 * i], text[2 + 2 * i], '\0'}, NULL, 16) / 255;
        color->raw[i] = i < 3 ? vtr_linear_from_srgb(level) : level;
    }
    return true;
}
