/* From build items and components to nodes. An object becomes one mesh for each filament that it is printed in. */
#include "asset/3mf/surfaces.h"
#include "asset/limits.h"

enum { MOST_MESHES_AN_OBJECT = 8 }; /* Further filaments share the last, so that a small file stays a small model. */

typedef struct {
    uint32_t node_count; /* With its components; 0: not counted yet. */
    uint32_t height;
    uint32_t mesh_count, filaments[MOST_MESHES_AN_OBJECT], meshes[MOST_MESHES_AN_OBJECT];
} object_facts;

typedef struct {
    vtr_3mf_document *document;
    vtr_status *status;
    vtr_3mf_looks looks;
    object_facts *facts;
    vtr_soup soup;
    VTR_ARRAY(char *) mesh_names; /* Owned, until the soup is served. */
    VTR_ARRAY(vtr_node) nodes;    /* Their meshes are the soup's nodes. */
} builder;

/* Components that share objects can stand for billions of nodes, so they are counted before any is made. */
static bool count_nodes(builder *b, const vtr_3mf_placement *placements, uint32_t count, uint32_t depth,
                        object_facts *sum) {
    *sum = (object_facts){0};
    uint64_t node_count = 1;
    for (const vtr_3mf_placement *p = placements; count > 0; p++, count--) {
        const vtr_3mf_object *object = vtr_3mf_find_object(b->document, p->part, p->object_id);
        if (!object)
            return vtr_3mf_fail(b->status, "%s: there is no object %u", b->document->parts.items[p->part]->name,
                                p->object_id);
        object_facts *facts = &b->facts[object - b->document->objects.items];
        if (depth + facts->height >= VTR_MAX_3MF_DEPTH)
            return vtr_3mf_fail(b->status, "object %u contains itself, or lies more than %d components deep",
                                p->object_id, VTR_MAX_3MF_DEPTH);
        if (facts->node_count == 0 &&
            !count_nodes(b, object->components.items, object->components.count, depth + 1, facts))
            return false;
        sum->height = VTR_MAX(sum->height, facts->height + 1);
        node_count += facts->node_count;
    }
    if (node_count > VTR_MAX_3MF_NODES)
        return vtr_fail(b->status, VITRINE_ERROR_UNSUPPORTED, "has more placed objects than the limit of %d",
                        VTR_MAX_3MF_NODES);
    sum->node_count = (uint32_t)node_count;
    return true;
}

static bool mesh_of(builder *b, const vtr_3mf_object *object, uint32_t filament, uint32_t *mesh) {
    object_facts *facts = &b->facts[object - b->document->objects.items];
    for (uint32_t i = 0; i < facts->mesh_count; i++) {
        *mesh = facts->meshes[i];
        if (facts->filaments[i] == filament || i + 1 == MOST_MESHES_AN_OBJECT)
            return true;
    }
    *mesh = b->mesh_names.count;
    facts->filaments[facts->mesh_count] = filament;
    facts->meshes[facts->mesh_count++] = *mesh;
    char **name = VTR_PUSH(&b->mesh_names);
    if (!name || !(*name = vtr_duplicate_text(object->name ? object->name : "")))
        return vtr_fail_memory(b->status);
    return vtr_3mf_add_surface(&b->looks, object, filament, *mesh, b->soup.parts.items, b->status);
}

static bool add_node(builder *b, vtr_node node, const char *name) {
    node.name = name ? vtr_duplicate_text(name) : NULL;
    if ((node.name || !name) && VTR_APPEND(&b->nodes, node))
        return true;
    free(node.name);
    return vtr_fail_memory(b->status);
}

static bool place(builder *b, const vtr_3mf_placement *placement, uint32_t parent, uint32_t filament) {
    const vtr_3mf_object *object = vtr_3mf_find_object(b->document, placement->part, placement->object_id);
    if (placement->role.is_modifier || object->role.is_modifier)
        return true;
    if (object->role.filament)
        filament = object->role.filament;
    if (placement->role.filament)
        filament = placement->role.filament;
    vtr_node node = VTR_NODE_EMPTY;
    node.parent = parent;
    node.transform = placement->transform;
    const uint32_t index = b->nodes.count;
    bool ok = (object->triangles.count == 0 || mesh_of(b, object, filament, &node.mesh)) &&
              add_node(b, node, placement->name ? placement->name : object->name);
    for (uint32_t i = 0; ok && i < object->components.count; i++)
        ok = place(b, &object->components.items[i], index, filament);
    return ok;
}

/* The root turns Z up into Y up, and the file's unit into metres. */
static bool place_items(builder *b) {
    const vtr_3mf_document *document = b->document;
    vtr_node root = VTR_NODE_EMPTY;
    root.transform.rotation = (versors){{-(float)M_SQRT1_2, 0, 0, (float)M_SQRT1_2}};
    root.transform.scale = glms_vec3_broadcast((float)document->unit_m);
    bool ok = count_nodes(b, document->items.items, document->items.count, 0, &(object_facts){0}) &&
              add_node(b, root, "build");
    for (uint32_t i = 0; ok && i < document->items.count; i++)
        ok = place(b, &document->items.items[i], 0, 1);
    if (ok && vtr_soup_is_empty(&b->soup))
        return vtr_3mf_fail(b->status, "its build holds no triangles; a sliced file may have only G-code");
    return ok;
}

static void move_arrays_to_soup(vtr_3mf_document *document, vtr_soup *soup) {
    /* The alpha of a colour counts only between layers. */
    for (uint32_t i = 0; i < document->colors.count; i++)
        document->colors.items[i].w = 1;
    soup->positions = (float *)document->positions.items;
    soup->position_count = document->positions.count;
    soup->values[VTR_SOUP_COLOR] = (float *)document->colors.items;
    soup->value_counts[VTR_SOUP_COLOR] = document->colors.count;
    soup->values[VTR_SOUP_UV] = (float *)document->coordinates.items;
    soup->value_counts[VTR_SOUP_UV] = document->coordinates.count;
    document->positions.items = NULL;
    document->colors.items = NULL;
    document->coordinates.items = NULL;
    soup->survey = vtr_soup_survey(soup);
}

/* Serving gave the model a node for each mesh that has triangles, and took its name. The hierarchy replaces those. */
static bool replace_nodes(builder *b, vtr_model *model) {
    uint32_t *served = VTR_NEW(uint32_t, b->mesh_names.count);
    if (!served || !VTR_RESERVE(&model->nodes, b->nodes.count)) {
        free(served);
        return vtr_fail_memory(b->status);
    }
    for (uint32_t i = 0, next = 0; i < b->mesh_names.count; i++)
        served[i] = b->mesh_names.items[i] ? VTR_NONE : next++;
    for (uint32_t i = 0; i < model->nodes.count; i++)
        model->meshes.items[i].name = model->nodes.items[i].name;
    for (uint32_t i = 0; i < b->nodes.count; i++) {
        vtr_node node = b->nodes.items[i];
        node.mesh = node.mesh == VTR_NONE ? VTR_NONE : served[node.mesh];
        model->nodes.items[i] = node;
    }
    model->nodes.count = b->nodes.count;
    b->nodes.count = 0;
    free(served);
    return true;
}

static bool build(builder *b, vtr_model *model) {
    if (!b->facts || !VTR_RESIZE(&b->soup.parts, 1))
        return vtr_fail_memory(b->status);
    if (!place_items(b))
        return false;
    move_arrays_to_soup(b->document, &b->soup);
    return vtr_soup_serve(&b->soup, b->mesh_names.items, b->document->options, model, b->status) &&
           replace_nodes(b, model);
}

bool vtr_3mf_build(vtr_3mf_document *document, vtr_model *model, vtr_status *status) {
    builder b = {.document = document,
                 .status = status,
                 .looks = {.document = document, .model = model},
                 .facts = VTR_NEW(object_facts, document->objects.count)};
    const bool ok = build(&b, model);
    for (uint32_t i = 0; i < b.mesh_names.count; i++)
        free(b.mesh_names.items[i]);
    for (uint32_t i = 0; i < b.nodes.count; i++)
        free(b.nodes.items[i].name);
    free(b.mesh_names.items);
    free(b.nodes.items);
    free(b.facts);
    vtr_soup_free(&b.soup);
    vtr_3mf_looks_free(&b.looks);
    return ok;
}
