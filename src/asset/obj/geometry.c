/* A first pass counts each piece's vertices, so that the second knows where they go and what an index means. */
#include "asset/obj/geometry.h"

typedef struct {
    vtr_soup *soup;
    vtr_obj_piece piece; /* These two are copies, since their neighbours in the arrays belong to other threads. */
    vtr_soup_part part;
    uint64_t totals[VTR_OBJ_LISTS];
    vtr_scan scan;
    const char *file_end;
    vtr_status *status;
} reader;

vtr_obj_keyword vtr_obj_read_keyword(vtr_scan *scan) {
    static const char *const keywords[] = {"v", "vt", "vn",     "f",      "l",     "p",     "o",
                                           "g", "s",  "usemtl", "mtllib", "#mrgb", "cstype"};
    if (vtr_scan_size(*scan) > 2 && scan->at[1] == ' ' && (scan->at[0] == 'v' || scan->at[0] == 'f'))
        return *scan->at++ == 'v' ? VTR_OBJ_POSITION : VTR_OBJ_FACE;
    const vtr_scan word = vtr_scan_word(scan);
    vtr_obj_keyword keyword = 0;
    while (keyword < VTR_OBJ_UNKNOWN && !vtr_scan_is(word, keywords[keyword]))
        keyword++;
    return keyword;
}

static bool count_piece(void *context, uint32_t index, vtr_status *status) {
    (void)status;
    vtr_obj_piece *piece = &((vtr_obj_geometry *)context)->pieces.items[index];
    uint64_t counts[VTR_OBJ_UNKNOWN + 1] = {0};
    for (vtr_scan scan = piece->text; vtr_scan_next(&scan); vtr_scan_line(&scan))
        counts[vtr_obj_read_keyword(&scan)]++;
    memcpy(piece->counts, counts, sizeof piece->counts);
    return true;
}

/* Returns how many there were, or 0 on failure. What follows the required ones may be anything. */
static uint32_t read_numbers(reader *r, double *values, uint32_t least, uint32_t most) {
    uint32_t count = 0;
    while (count < most && vtr_scan_number(&r->scan, &values[count]))
        count++;
    return count >= least || vtr_scan_fail_expected(r->scan, "a number", r->status) ? count : 0;
}

static bool read_position(reader *r) {
    double values[6];
    const uint32_t count = read_numbers(r, values, 3, 6);
    const size_t index = r->piece.counts[VTR_OBJ_POSITION]++;
    for (size_t k = 0; count > 0 && k < 3; k++)
        r->soup->positions[3 * index + k] = (float)(values[k] - r->soup->survey.origin[k]);
    if (count == 6) {
        const float color[4] = {(float)values[3], (float)values[4], (float)values[5], 1};
        memcpy(r->soup->values[VTR_SOUP_COLOR] + 4 * index, color, sizeof color);
        r->piece.has_colors = true;
    }
    return count > 0;
}

static bool read_uv(reader *r) {
    double values[2] = {0};
    /* v may be left out, but not be garbled. */
    const bool ok = read_numbers(r, values, 1, 1) &&
                    (!vtr_scan_more(&r->scan) || *r->scan.at == '#' || read_numbers(r, values + 1, 1, 1));
    float *uv = r->soup->values[VTR_SOUP_UV] + 2 * r->piece.counts[VTR_OBJ_UV]++;
    uv[0] = (float)values[0];
    uv[1] = (float)(1 - values[1]);
    return ok;
}

static bool read_normal(reader *r) {
    double values[3] = {0};
    const bool ok = read_numbers(r, values, 3, 3);
    float *normal = r->soup->values[VTR_SOUP_NORMAL] + 3 * r->piece.counts[VTR_OBJ_NORMAL]++;
    for (int k = 0; k < 3; k++)
        normal[k] = (float)values[k];
    return ok;
}

static bool fail_index(reader *r, vtr_obj_keyword list, int64_t written) {
    static const char *const names[] = {"vertex", "texture vertex", "normal"};
    if (written == 0)
        return vtr_fail(r->status, VITRINE_ERROR_FORMAT, "refers to vertex 0, but they count from 1");
    return vtr_fail(r->status, VITRINE_ERROR_FORMAT, "refers to %s %lld, but there are only %llu", names[list],
                    (long long)written, (unsigned long long)(written < 0 ? r->piece.counts : r->totals)[list]);
}

static inline bool resolve(reader *r, vtr_obj_keyword list, int64_t written, uint32_t *index) {
    const int64_t from_zero = written < 0 ? (int64_t)r->piece.counts[list] + written : written - 1;
    if ((uint64_t)from_zero < r->totals[list]) {
        *index = (uint32_t)from_zero;
        return true;
    }
    /* Exporters fill in indices for lists that they never wrote. */
    return (list != VTR_OBJ_POSITION && (written == 0 || r->totals[list] == 0)) || fail_index(r, list, written);
}

static bool read_corner(reader *r) {
    vtr_scan scan = r->scan;
    int64_t written[VTR_OBJ_LISTS] = {0};
    const bool has_position = vtr_scan_integer(&scan, &written[0]);
    for (int list = 1; list < VTR_OBJ_LISTS && scan.at < scan.end && *scan.at == '/'; list++) {
        scan.at++;
        vtr_scan_integer(&scan, &written[list]);
    }
    const bool ends =
        scan.at == scan.end || vtr_is_space(*scan.at) || *scan.at == '#' || vtr_scan_past_odd_blank(scan) > scan.at;
    if (!has_position || !ends)
        return vtr_scan_fail_expected(r->scan, "an index", r->status);
    r->scan.at = scan.at;
    vtr_corner corner = VTR_CORNER(0);
    return resolve(r, VTR_OBJ_POSITION, written[0], &corner.position) &&
           resolve(r, VTR_OBJ_UV, written[1], &corner.attributes[VTR_SOUP_UV]) &&
           resolve(r, VTR_OBJ_NORMAL, written[2], &corner.attributes[VTR_SOUP_NORMAL]) &&
           vtr_part_add_corner(&r->part, corner, r->status);
}

static bool read_element(reader *r, vitrine_topology topology) {
    while (vtr_scan_more(&r->scan) && *r->scan.at != '#')
        if (!read_corner(r))
            return false;
    if (topology == VITRINE_TRIANGLES && r->part.pending.count < 3) {
        if (r->scan.at == r->file_end)
            return vtr_scan_fail_expected(r->scan, "an index", r->status);
        r->piece.short_faces++;
    }
    return vtr_part_add_pending(&r->part, topology, r->status);
}

static bool read_statement(reader *r) {
    const vtr_obj_keyword keyword = vtr_obj_read_keyword(&r->scan);
    switch (keyword) {
    case VTR_OBJ_POSITION: return read_position(r);
    case VTR_OBJ_UV: return read_uv(r);
    case VTR_OBJ_NORMAL: return read_normal(r);
    case VTR_OBJ_FACE: return read_element(r, VITRINE_TRIANGLES);
    case VTR_OBJ_LINE: return read_element(r, VITRINE_LINES);
    case VTR_OBJ_POINTS: return read_element(r, VITRINE_POINTS);
    case VTR_OBJ_UNKNOWN: return true;
    default:
        r->part.run_is_open = false;
        return VTR_APPEND(&r->piece.notes, (vtr_obj_note){keyword, r->part.runs.count, vtr_scan_rest(&r->scan)}) ||
               vtr_fail_memory(r->status);
    }
}

static bool read_piece(void *context, uint32_t index, vtr_status *status) {
    vtr_obj_geometry *g = context;
    reader r = {
        .soup = &g->soup,
        .piece = g->pieces.items[index],
        .totals = {g->soup.position_count, g->soup.value_counts[VTR_SOUP_UV], g->soup.value_counts[VTR_SOUP_NORMAL]},
        .scan = g->pieces.items[index].text,
        .file_end = g->text.end,
        .status = status};
    bool ok = true;
    while (ok && vtr_scan_next(&r.scan)) {
        ok = read_statement(&r) || vtr_scan_fail_in_line(g->text, r.scan.at, status);
        vtr_scan_line(&r.scan);
    }
    g->pieces.items[index] = r.piece;
    g->soup.parts.items[index] = r.part;
    return ok;
}

static bool read_all(vtr_obj_geometry *g, const vtr_load_options *options, vtr_status *status) {
    const size_t size = vtr_piece_size(vtr_scan_size(g->text));
    for (vtr_scan rest = g->text; rest.at < rest.end;)
        if (!VTR_APPEND(&g->pieces, (vtr_obj_piece){.text = vtr_scan_piece(&rest, size)}) ||
            !VTR_RESIZE(&g->soup.parts, g->pieces.count))
            return vtr_fail_memory(status);
    if (!vtr_load_jobs(options, VTR_STAGE_SURVEY, g->pieces.count, count_piece, g, status))
        return false;
    uint64_t totals[VTR_OBJ_LISTS] = {0};
    for (uint32_t i = 0; i < g->pieces.count; i++) {
        for (int list = 0; list < VTR_OBJ_LISTS; list++) {
            const uint64_t own = g->pieces.items[i].counts[list];
            g->pieces.items[i].counts[list] = totals[list];
            totals[list] += own;
        }
    }
    /* Colours take no memory until a line has one. */
    const uint64_t counts[] = {totals[VTR_OBJ_UV], totals[VTR_OBJ_NORMAL], totals[VTR_OBJ_POSITION]};
    return vtr_soup_allocate(&g->soup, totals[VTR_OBJ_POSITION], counts, status) &&
           vtr_load_jobs(options, VTR_STAGE_READ, g->pieces.count, read_piece, g, status);
}

bool vtr_obj_read_geometry(vtr_obj_geometry *geometry, const vtr_load_options *options, vtr_status *status) {
    if (!read_all(geometry, options, status))
        return false;
    const vtr_survey survey = vtr_soup_survey(&geometry->soup);
    if (survey.is_far)
        vtr_obj_geometry_free(geometry);
    geometry->soup.survey = survey;
    return !survey.is_far || read_all(geometry, options, status);
}

void vtr_obj_geometry_free(vtr_obj_geometry *geometry) {
    for (uint32_t i = 0; i < geometry->pieces.count; i++)
        free(geometry->pieces.items[i].notes.items);
    VTR_FREE(&geometry->pieces);
    vtr_soup_free(&geometry->soup);
}
