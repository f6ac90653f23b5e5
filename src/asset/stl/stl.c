/* Stored normals are often wrong and add nothing to a flat facet, so they are not read. */
#include "asset/stl/stl.h"
#include "asset/limits.h"
#include "asset/polygons/scan.h"
#include "asset/polygons/soup.h"
#include "asset/stl/points.h"
#include "base/file.h"

enum { TITLE_SIZE = 80, HEADER_SIZE = 84, FACET_SIZE = 50, CORNERS_OFFSET = 12, COLOR_OFFSET = 48 };
enum { USUAL_TEXT_FACET_SIZE = 150 };

typedef struct {
    vtr_scan name;
    uint32_t first_run;
} solid;

typedef struct {
    vtr_scan bytes;
    vtr_points points;
    VTR_ARRAY(solid) solids;
} piece;

typedef struct {
    vtr_scan whole;
    bool is_binary;
    const uint8_t *default_color; /* Materialise Magics writes one, and codes facets' colours its own way. */
    VTR_ARRAY(piece) pieces;
    VTR_ARRAY(char *) names;
    vtr_soup soup;
} reader;

static uint64_t stated_size(vtr_bytes bytes) {
    uint32_t count;
    memcpy(&count, bytes.data + TITLE_SIZE, sizeof count);
    return HEADER_SIZE + (uint64_t)count * FACET_SIZE;
}

bool vtr_stl_has_binary_size(vtr_bytes bytes) {
    return bytes.size >= HEADER_SIZE && stated_size(bytes) == bytes.size;
}

bool vtr_stl_looks_binary(vtr_bytes bytes) {
    if (bytes.size < HEADER_SIZE + FACET_SIZE)
        return false;
    /* Text in one byte a character has no zeros, and in wider ones reads as floats that are all but 0. */
    const size_t facets = VTR_MIN((bytes.size - HEADER_SIZE) / FACET_SIZE, (size_t)16);
    size_t tiny = 0;
    for (size_t i = 0; i < facets; i++) {
        float numbers[12];
        memcpy(numbers, bytes.data + HEADER_SIZE + i * FACET_SIZE, sizeof numbers);
        for (size_t k = 3; k < 12; k++) {
            if (!(fabsf(numbers[k]) < 1e12f))
                return false;
            tiny += numbers[k] != 0 && fabsf(numbers[k]) < 1e-30f;
        }
    }
    return tiny <= facets && memchr(bytes.data + TITLE_SIZE, 0, 4 + facets * FACET_SIZE) &&
           bytes.data[HEADER_SIZE - 1] < '\t';
}

bool vtr_stl_recognise_text(vtr_bytes text) {
    vtr_scan scan = vtr_scan_of(text);
    while (vtr_scan_next(&scan) && *scan.at == '#')
        vtr_scan_line(&scan);
    const vtr_scan start = {scan.at, scan.at + VTR_MIN(vtr_scan_size(scan), (size_t)5)};
    return vtr_scan_is(start, "solid") || vtr_scan_is(start, "facet");
}

static inline uint32_t bits_of(float value) {
    uint32_t bits;
    value += 0.0f; /* This makes -0 the same point. */
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline bool add_corner(const reader *r, piece *p, vtr_soup_part *part, const double at[3], uint32_t color,
                              vtr_status *status) {
    const double *origin = r->soup.survey.origin;
    const float x = (float)(at[0] - origin[0]), y = (float)(at[1] - origin[1]), z = (float)(at[2] - origin[2]);
    const vtr_corner corner = {vtr_points_add(&p->points, bits_of(x), bits_of(y), bits_of(z)),
                               {VTR_NONE, VTR_NONE, color}};
    return corner.position != VTR_NONE ? vtr_part_add_corner(part, corner, status) : vtr_fail_memory(status);
}

/* Five bits a channel. The top bit marks a colour; for Magics, its absence. */
static bool add_color(const reader *r, uint32_t code, vtr_soup_part *part, uint32_t *index) {
    const uint8_t *fallback = r->default_color;
    const bool own = fallback ? code > 0 && code < 0x8000 : code >= 0x8000;
    *index = own || fallback ? part->own_values[VTR_SOUP_COLOR].count / 4 : VTR_NONE;
    for (uint32_t channel = 0; *index != VTR_NONE && channel < 4; channel++) {
        const float value = channel == 3 ? 1
                            : own        ? (float)(code >> 5 * (fallback ? channel : 2 - channel) & 31) / 31
                                         : (float)fallback[channel] / 255;
        if (!VTR_APPEND(&part->own_values[VTR_SOUP_COLOR], value))
            return false;
    }
    return true;
}

static bool read_binary(const reader *r, piece *p, vtr_soup_part *part, vtr_status *status) {
    for (const char *facet = p->bytes.at; facet < p->bytes.end; facet += FACET_SIZE) {
        float corners[3][3];
        uint16_t code;
        uint32_t color;
        memcpy(corners, facet + CORNERS_OFFSET, sizeof corners);
        memcpy(&code, facet + COLOR_OFFSET, sizeof code);
        bool ok = add_color(r, code, part, &color) || vtr_fail_memory(status);
        for (int k = 0; ok && k < 3; k++)
            ok = add_corner(r, p, part, (double[]){corners[k][0], corners[k][1], corners[k][2]}, color, status);
        if (!ok || !vtr_part_add_pending(part, VITRINE_TRIANGLES, status))
            return vtr_fail_in(status, "facet %td", (facet - r->whole.at - HEADER_SIZE) / FACET_SIZE + 1);
    }
    vtr_colors_to_linear(part->own_values[VTR_SOUP_COLOR].items, part->own_values[VTR_SOUP_COLOR].count / 4, 1);
    return true;
}

static bool read_vertex(const reader *r, piece *p, vtr_soup_part *part, vtr_scan *scan, vtr_status *status) {
    double at[3];
    for (int axis = 0; axis < 3; axis++)
        if (!vtr_scan_next(scan) || !vtr_scan_number(scan, &at[axis]))
            return vtr_scan_fail_expected(*scan, "a number", status);
    return add_corner(r, p, part, at, VTR_NONE, status);
}

/* The rest of the line, unless the whole solid is on it. */
static vtr_scan read_name(vtr_scan *scan) {
    vtr_scan_more(scan);
    vtr_scan name = {scan->at, scan->at};
    for (vtr_scan ahead = *scan; vtr_scan_more(&ahead); name.end = scan->at = ahead.at) {
        const vtr_scan word = vtr_scan_word(&ahead);
        vtr_scan next = ahead;
        if (vtr_scan_is(word, "facet") && vtr_scan_is(vtr_scan_word(&next), "normal"))
            break;
    }
    return name;
}

static bool read_statement(const reader *r, piece *p, vtr_soup_part *part, vtr_scan *scan, vtr_status *status) {
    const vtr_scan word = vtr_scan_word(scan);
    if (vtr_scan_is(word, "vertex"))
        return read_vertex(r, p, part, scan, status);
    if (vtr_scan_is(word, "endloop") || vtr_scan_is(word, "endfacet") || vtr_scan_is(word, "facet")) {
        if (part->pending.count > 0 && part->pending.count < 3)
            return vtr_fail(status, VITRINE_ERROR_FORMAT, "a facet has only %u vertices", part->pending.count);
        return vtr_part_add_pending(part, VITRINE_TRIANGLES, status);
    }
    if (vtr_scan_is(word, "solid")) {
        part->run_is_open = false;
        return VTR_APPEND(&p->solids, (solid){read_name(scan), part->runs.count}) || vtr_fail_memory(status);
    }
    if (vtr_scan_is(word, "endsolid"))
        read_name(scan);
    else if (*word.at == '#')
        vtr_scan_line(scan);
    return true;
}

static bool read_text(const reader *r, piece *p, vtr_soup_part *part, vtr_status *status) {
    vtr_scan scan = p->bytes;
    bool ok = true;
    while (ok && vtr_scan_next(&scan))
        ok = read_statement(r, p, part, &scan, status);
    ok = ok && (part->pending.count == 0 || vtr_scan_fail_expected(scan, "the rest of the facet", status));
    return ok || vtr_scan_fail_in_line(r->whole, scan.at, status);
}

static bool read_piece(void *context, uint32_t index, vtr_status *status) {
    reader *r = context;
    /* Copies, since their neighbours in the arrays belong to other threads. */
    piece own = r->pieces.items[index], *p = &own;
    vtr_soup_part part = {0};
    const size_t most_points = 3 * vtr_scan_size(p->bytes) / (r->is_binary ? FACET_SIZE : USUAL_TEXT_FACET_SIZE) + 8;
    const bool ok = (vtr_points_expect(&p->points, most_points) || vtr_fail_memory(status)) &&
                    (r->is_binary ? read_binary : read_text)(r, p, &part, status);
    free(p->points.slots);
    r->pieces.items[index] = own;
    r->soup.parts.items[index] = part;
    return ok;
}

/* Whole facets. */
static vtr_scan take_piece(const reader *r, vtr_scan *rest) {
    const size_t size = vtr_piece_size(vtr_scan_size(r->whole));
    const char *start = rest->at;
    if (r->is_binary) {
        rest->at += VTR_MIN(size - size % FACET_SIZE, vtr_scan_size(*rest));
        return (vtr_scan){start, rest->at};
    }
    for (vtr_scan_piece(rest, size); vtr_scan_next(rest); vtr_scan_line(rest)) {
        vtr_scan ahead = *rest;
        if (vtr_scan_is(vtr_scan_word(&ahead), "facet"))
            break;
    }
    return (vtr_scan){start, rest->at};
}

/* Each piece has found its own distinct points, on all cores and within their caches. This joins those. */
static bool join_points(reader *r, vtr_status *status) {
    enum { LOOK_AHEAD = 16 };
    size_t count = 0;
    for (uint32_t i = 0; i < r->pieces.count; i++)
        count += r->pieces.items[i].points.list.count;
    vtr_points all = {0};
    bool ok = vtr_points_expect(&all, count) && (all.list.items = vtr_allocate_bulk(count, sizeof(vtr_point)));
    all.list.capacity = (uint32_t)count;
    for (uint32_t i = 0; ok && i < r->pieces.count; i++) {
        vtr_points *own = &r->pieces.items[i].points;
        for (uint32_t k = 0; k < own->list.count; k++) {
            const uint32_t *ahead = own->list.items[VTR_MIN(k + LOOK_AHEAD, own->list.count - 1)].bits;
            uint32_t *bits = own->list.items[k].bits;
            __builtin_prefetch(vtr_points_slot(&all, ahead[0], ahead[1], ahead[2], 0));
            bits[0] = vtr_points_add(&all, bits[0], bits[1], bits[2]);
        }
        vtr_soup_part *part = &r->soup.parts.items[i];
        for (uint32_t k = 0; k < part->positions.count; k++)
            part->positions.items[k] = own->list.items[part->positions.items[k]].bits[0];
        VTR_FREE(&own->list);
    }
    free(all.slots);
    r->soup.positions = (float *)(void *)all.list.items;
    r->soup.position_count = all.list.count;
    return ok || vtr_fail_memory(status);
}

static bool name_solids(reader *r) {
    if (!VTR_APPEND(&r->names, NULL))
        return false;
    for (uint32_t i = 0; i < r->pieces.count; i++) {
        const piece *p = &r->pieces.items[i];
        vtr_soup_part *part = &r->soup.parts.items[i];
        for (uint32_t run = 0, next = 0; run <= part->runs.count; run++) {
            for (; next < p->solids.count && p->solids.items[next].first_run == run; next++) {
                char **name = VTR_PUSH(&r->names);
                if (!name || !(*name = vtr_scan_copy(p->solids.items[next].name)))
                    return false;
            }
            if (run < part->runs.count)
                part->runs.items[run].node = r->names.count - 1;
        }
    }
    return true;
}

static void forget(reader *r) {
    for (uint32_t i = 0; i < r->pieces.count; i++) {
        free(r->pieces.items[i].points.list.items);
        free(r->pieces.items[i].solids.items);
    }
    VTR_FREE(&r->pieces);
    vtr_soup_free(&r->soup);
}

static bool read_soup(reader *r, const vtr_load_options *options, vtr_status *status) {
    for (vtr_scan rest = {r->whole.at + (r->is_binary ? HEADER_SIZE : 0), r->whole.end}; rest.at < rest.end;)
        if (!VTR_APPEND(&r->pieces, (piece){.bytes = take_piece(r, &rest)}) ||
            !VTR_RESIZE(&r->soup.parts, r->pieces.count))
            return vtr_fail_memory(status);
    return vtr_load_jobs(options, VTR_STAGE_READ, r->pieces.count, read_piece, r, status) && join_points(r, status);
}

static bool parse(reader *r, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    bool ok = read_soup(r, options, status);
    const vtr_survey survey = vtr_soup_survey(&r->soup);
    if (survey.is_far)
        forget(r);
    r->soup.survey = survey;
    ok = ok && (!survey.is_far || read_soup(r, options, status)) && (name_solids(r) || vtr_fail_memory(status)) &&
         vtr_soup_serve(&r->soup, r->names.items, options, model, status);
    forget(r);
    for (uint32_t i = 0; i < r->names.count; i++)
        free(r->names.items[i]);
    free(r->names.items);
    return ok;
}

bool vtr_stl_parse_binary(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    if (bytes.size < HEADER_SIZE)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is cut short: it ends within the header");
    const size_t present = (bytes.size - HEADER_SIZE) / FACET_SIZE;
    size_t count = (stated_size(bytes) - HEADER_SIZE) / FACET_SIZE;
    if (count > present)
        return vtr_fail(status, VITRINE_ERROR_FORMAT,
                        "the file is cut short: it has %zu of the %zu facets that it claims", present, count);
    count = count ? count : present; /* Programs that stream facets never go back to count them. */
    if (count > VTR_MAX_INDICES / 3)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "has more facets than the limit of %d", VTR_MAX_INDICES / 3);
    if (count < present)
        vtr_warn(&options->warnings, "%s: %zu bytes after the last facet are ignored", options->path,
                 bytes.size - HEADER_SIZE - count * FACET_SIZE);
    const uint8_t *color = memmem(bytes.data, TITLE_SIZE - 4, "COLOR=", 6);
    reader r = {.whole = vtr_scan_of((vtr_bytes){bytes.data, HEADER_SIZE + count * FACET_SIZE}),
                .is_binary = true,
                .default_color = color ? color + 6 : NULL};
    return parse(&r, options, model, status);
}

bool vtr_stl_parse_text(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    reader r = {.whole = vtr_scan_of(text)};
    if (!parse(&r, options, model, status))
        return false;
    /* A file that stops between facets shows it only by this. */
    vtr_scan tail = {r.whole.end - VTR_MIN(text.size, (size_t)4096), r.whole.end};
    bool ended = false;
    while (vtr_scan_next(&tail)) {
        const vtr_scan word = vtr_scan_word(&tail), start = {word.at, VTR_MIN(word.end, word.at + 8)};
        ended = vtr_scan_is(start, "endsolid") || vtr_scan_is(word, "end") || (ended && !vtr_scan_is(word, "vertex"));
    }
    return ended || vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is cut short: it does not end with endsolid");
}
