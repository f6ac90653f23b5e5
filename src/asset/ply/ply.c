#include "asset/ply/ply.h"
#include "asset/limits.h"
#include "asset/ply/records.h"
#include "asset/ply/splats.h"
#include "asset/polygons/textures.h"

bool vtr_ply_recognise(vtr_bytes bytes) {
    vtr_scan scan = vtr_scan_of(bytes);
    return vtr_scan_next(&scan) && vtr_scan_is(vtr_scan_word(&scan), "ply");
}

static bool read_soup(vtr_scan file, vtr_ply_header *header, const vtr_load_options *options, vtr_soup *soup,
                      vtr_status *status) {
    vtr_status first = {0};
    if (!vtr_ply_read_body(file, header, options, soup, &first)) {
        const bool try_words = header->encoding == VTR_PLY_LINES;
        header->encoding = VTR_PLY_WORDS;
        vtr_soup_free(soup);
        if (!try_words || !vtr_ply_read_body(file, header, options, soup, &(vtr_status){0}))
            return vtr_fail(status, first.code, "%s", first.message);
    }
    const vtr_survey survey = vtr_soup_survey(soup);
    if (survey.is_far)
        vtr_soup_free(soup);
    soup->survey = survey;
    return !survey.is_far || vtr_ply_read_body(file, header, options, soup, status);
}

static bool add_materials(const vtr_ply_header *header, bool under_colors, const vtr_load_options *options,
                          vtr_model *model, vtr_status *status) {
    if (header->textures.count > VTR_MAX_MATERIALS)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "names more textures than the limit of %d",
                        VTR_MAX_MATERIALS);
    vtr_material_maps *maps = VTR_NEW(vtr_material_maps, header->textures.count);
    bool ok = maps != NULL;
    for (uint32_t i = 0; ok && i < header->textures.count; i++) {
        vtr_material material = vtr_soup_material(under_colors);
        material.roughness = 0.8f;
        maps[i].maps[VTR_MAP_COLOR] = VTR_MAP(header->textures.items[i]);
        ok = VTR_APPEND(&model->materials, material);
    }
    ok = ok ? vtr_textures_apply(maps, options, model, status) : vtr_fail_memory(status);
    free(maps);
    return ok;
}

static void warn_of_unread_uvs(const vtr_ply_header *header, const vtr_load_options *options) {
    for (uint32_t i = 0; i < header->elements.count; i++) {
        if (header->elements.items[i].count > 0 && vtr_scan_is(header->elements.items[i].name, "multi_texture_face")) {
            vtr_warn(&options->warnings,
                     "%s: Artec's multi_texture_face is not read; export it as OBJ to keep its textures",
                     options->path);
            return;
        }
    }
}

static bool read_polygons(vtr_scan file, vtr_ply_header *header, const vtr_load_options *options, vtr_model *model,
                          vtr_status *status) {
    vtr_soup soup = {0};
    const bool ok = read_soup(file, header, options, &soup, status) &&
                    (!vtr_soup_is_empty(&soup) || vtr_soup_add_cloud(&soup, status)) &&
                    add_materials(header, vtr_soup_has(&soup, VTR_SOUP_COLOR), options, model, status) &&
                    vtr_soup_serve(&soup, &(char *){NULL}, options, model, status);
    if (ok)
        warn_of_unread_uvs(header, options);
    vtr_soup_free(&soup);
    return ok;
}

bool vtr_ply_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    const vtr_scan file = vtr_scan_of(bytes);
    vtr_ply_header header = {0};
    const bool ok = vtr_ply_read_header(file, &header, status) &&
                    (vtr_ply_holds_splats(&header) ? vtr_ply_read_splats(file, &header, options, model, status)
                                                   : read_polygons(file, &header, options, model, status));
    vtr_ply_header_free(&header);
    return ok;
}
