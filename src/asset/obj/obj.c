/* Groups, materials and the rest of what an OBJ file's lines inherit from earlier ones. */
#include "asset/obj/obj.h"
#include "asset/obj/geometry.h"
#include "asset/obj/mtl.h"

enum { MOST_UNKNOWN_LINES = 32 };

typedef struct {
    vtr_lexicon nodes, materials, libraries;
    vtr_scan node_name, material_name;
    uint32_t object, node, material, smoothing_group;
    size_t painted;
    bool names_material, has_usemtl, has_free_forms;
} state;

bool vtr_obj_recognise(vtr_bytes text) {
    uint32_t unknown = 0;
    for (vtr_scan scan = vtr_scan_of(text); unknown < MOST_UNKNOWN_LINES && vtr_scan_next(&scan);
         vtr_scan_line(&scan)) {
        const bool is_comment = *scan.at == '#';
        const vtr_obj_keyword keyword = vtr_obj_read_keyword(&scan);
        double number;
        if (keyword == VTR_OBJ_LIBRARY || (keyword <= VTR_OBJ_NORMAL && vtr_scan_number(&scan, &number)))
            return true;
        unknown += keyword == VTR_OBJ_UNKNOWN && !is_comment;
    }
    return false;
}

static uint32_t smoothing_group_of(vtr_scan text) {
    int64_t number = 0;
    return vtr_scan_integer(&text, &number) ? (uint32_t)number : vtr_scan_is(vtr_scan_word(&text), "on");
}

static uint32_t hex_digit(char c) {
    return (uint32_t)(c > '9' ? c + 9 : c) & 15;
}

/* ZBrush's polypaint: for each vertex in turn a mask, red, green and blue, in hexadecimal. */
static void paint(state *s, vtr_scan text, vtr_soup *soup) {
    for (; vtr_scan_size(text) >= 8 && s->painted < soup->position_count; text.at += 8, s->painted++) {
        float *color = soup->values[VTR_SOUP_COLOR] + 4 * s->painted;
        for (int k = 0; k < 3; k++)
            color[k] = (float)(16 * hex_digit(text.at[2 + 2 * k]) + hex_digit(text.at[3 + 2 * k])) / 255;
        color[3] = 1;
        soup->by_position[VTR_SOUP_COLOR] = true;
    }
}

static bool take_note(state *s, const vtr_obj_note *note, vtr_soup *soup) {
    if (note->keyword == VTR_OBJ_OBJECT || note->keyword == VTR_OBJ_GROUP) {
        s->object += note->keyword == VTR_OBJ_OBJECT;
        s->node_name = note->text;
        s->node = VTR_NONE;
    } else if (note->keyword == VTR_OBJ_MATERIAL) {
        /* The second is Blender's way to say that there is none. */
        s->names_material = note->text.at < note->text.end && !vtr_scan_is(note->text, "(null)");
        s->material_name = vtr_scan_unquote(note->text);
        s->material = VTR_NONE;
    } else if (note->keyword == VTR_OBJ_SMOOTHING) {
        s->smoothing_group = smoothing_group_of(note->text);
    } else if (note->keyword == VTR_OBJ_PAINT) {
        paint(s, note->text, soup);
    }
    s->has_usemtl |= note->keyword == VTR_OBJ_MATERIAL;
    s->has_free_forms |= note->keyword == VTR_OBJ_FREE_FORM;
    return note->keyword != VTR_OBJ_LIBRARY || vtr_lexicon_add(&s->libraries, note->text, 0) != VTR_NONE;
}

/* Names get their numbers only here, so that those without elements make no node and need no material. */
static bool label_run(state *s, vtr_run *run) {
    if (s->node == VTR_NONE)
        s->node = vtr_lexicon_add(&s->nodes, s->node_name, s->object);
    if (s->names_material && s->material == VTR_NONE)
        s->material = vtr_lexicon_add(&s->materials, s->material_name, 0);
    run->node = s->node;
    run->material = s->material;
    run->smoothing_group = s->smoothing_group;
    return s->node != VTR_NONE && (!s->names_material || s->material != VTR_NONE);
}

static bool follow_notes(state *s, vtr_obj_geometry *g) {
    for (uint32_t i = 0; i < g->pieces.count; i++) {
        const vtr_obj_piece *piece = &g->pieces.items[i];
        vtr_soup_part *part = &g->soup.parts.items[i];
        g->soup.by_position[VTR_SOUP_COLOR] |= piece->has_colors;
        for (uint32_t run = 0, next = 0; run <= part->runs.count; run++) {
            for (; next < piece->notes.count && piece->notes.items[next].first_run == run; next++)
                if (!take_note(s, &piece->notes.items[next], &g->soup))
                    return false;
            if (run < part->runs.count && !label_run(s, &part->runs.items[run]))
                return false;
        }
    }
    if (g->soup.by_position[VTR_SOUP_COLOR])
        vtr_colors_to_linear(g->soup.values[VTR_SOUP_COLOR], g->soup.position_count, 0);
    return true;
}

static bool settle_what_is_drawn(const state *s, vtr_obj_geometry *g, const vtr_load_options *options,
                                 vtr_status *status) {
    const bool is_empty = vtr_soup_is_empty(&g->soup);
    if (s->has_free_forms && is_empty)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                        "holds only free-form curves and surfaces, which are not read; export it as polygons");
    if (s->has_free_forms)
        vtr_warn(&options->warnings, "%s: free-form curves and surfaces are left out", options->path);
    size_t short_faces = 0;
    for (uint32_t i = 0; i < g->pieces.count; i++)
        short_faces += g->pieces.items[i].short_faces;
    if (short_faces > 0)
        vtr_warn(&options->warnings, "%s: faces with fewer than three corners are left out: %zu", options->path,
                 short_faces);
    if (!is_empty || g->soup.position_count == 0)
        return true;
    g->soup.by_position[VTR_SOUP_NORMAL] = g->soup.value_counts[VTR_SOUP_NORMAL] == g->soup.position_count;
    return vtr_soup_add_cloud(&g->soup, status);
}

static bool load_materials(const state *s, vtr_soup *soup, const vtr_load_options *options, vtr_model *model,
                           vtr_status *status) {
    const bool has_colors = vtr_soup_has(soup, VTR_SOUP_COLOR);
    /* Without UVs, a material that nothing asked for could only dim or hide the vertices' colours. */
    const vtr_mtl_request request = {.library_lines = &s->libraries,
                                     .names = &s->materials,
                                     .under_colors = has_colors,
                                     .takes_lone = !s->has_usemtl && (!has_colors || vtr_soup_has(soup, VTR_SOUP_UV))};
    if (!vtr_mtl_load(&request, options, model, status))
        return false;
    for (uint32_t i = 0; request.takes_lone && model->materials.count == 1 && i < soup->parts.count; i++)
        for (uint32_t run = 0; run < soup->parts.items[i].runs.count; run++)
            soup->parts.items[i].runs.items[run].material = 0;
    return true;
}

static bool serve(const state *s, vtr_soup *soup, const vtr_load_options *options, vtr_model *model,
                  vtr_status *status) {
    const uint32_t count = s->nodes.list.count;
    char **names = VTR_NEW(char *, count);
    bool ok = names != NULL;
    for (uint32_t i = 0; ok && i < count; i++)
        ok = (names[i] = vtr_scan_copy(s->nodes.list.items[i].text)) != NULL;
    ok = ok ? vtr_soup_serve(soup, names, options, model, status) : vtr_fail_memory(status);
    for (uint32_t i = 0; names && i < count; i++)
        free(names[i]);
    free(names);
    return ok;
}

bool vtr_obj_parse(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    vtr_obj_geometry geometry = {.text = vtr_scan_of(text)};
    state s = {.node_name = {geometry.text.at, geometry.text.at}, .node = VTR_NONE, .material = VTR_NONE};
    const bool ok =
        vtr_obj_read_geometry(&geometry, options, status) && (follow_notes(&s, &geometry) || vtr_fail_memory(status)) &&
        settle_what_is_drawn(&s, &geometry, options, status) &&
        load_materials(&s, &geometry.soup, options, model, status) && serve(&s, &geometry.soup, options, model, status);
    vtr_obj_geometry_free(&geometry);
    vtr_lexicon_free(&s.nodes);
    vtr_lexicon_free(&s.materials);
    vtr_lexicon_free(&s.libraries);
    return ok;
}
