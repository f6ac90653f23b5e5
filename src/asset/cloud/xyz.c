/* Points as lines of numbers: XYZ, Leica's PTS, and their kin. A heading names the columns, or else the first lines'
 * values tell them. */
#include "asset/cloud/cloud.h"
#include "asset/cloud/points.h"
#include "asset/polygons/scan.h"
#include "base/number.h"

enum { MOST_COLUMNS = 32, SAMPLE_LINES = 64, MOST_HEADING_LINES = 32 };

typedef struct {
    uint32_t count;
    double values[MOST_COLUMNS];
} row;

typedef struct {
    vtr_scan text;
    uint64_t first_line, line_count;
    uint64_t points_found, points_announced;
} piece;

typedef struct {
    vtr_scan file, body, heading;
    bool commas_separate;  /* Else they are decimal commas. */
    uint32_t column_count; /* That a point needs. */
    uint8_t roles[MOST_COLUMNS];
    VTR_ARRAY(piece) pieces;
    vtr_cloud cloud;
} reader;

static bool is_separator(const reader *r, char c) {
    return vtr_is_space(c) || c == ';' || (c == ',' && r->commas_separate);
}

/* Empty at the line's end. */
static vtr_scan next_field(const reader *r, vtr_scan *line) {
    while (line->at < line->end && is_separator(r, *line->at))
        line->at++;
    const char *start = line->at;
    while (line->at < line->end && !is_separator(r, *line->at))
        line->at++;
    return (vtr_scan){start, line->at};
}

/* Reads up to `wanted` numbers, and leaves the line at the first thing that is none. */
static void read_row(const reader *r, vtr_scan *line, uint32_t wanted, row *out) {
    for (out->count = 0; out->count < wanted; out->count++) {
        while (line->at < line->end && is_separator(r, *line->at))
            line->at++;
        const char *after = vtr_parse_number(line->at, line->end, &out->values[out->count]);
        if (!after || (after < line->end && !is_separator(r, *after))) {
            vtr_scan rest = *line, field = vtr_scan_unquote(next_field(r, &rest));
            if (!vtr_scan_number(&field, &out->values[out->count]))
                return;
            after = rest.at;
        }
        line->at = after;
    }
}

/* "1,5 2,5 3,5" and "1,5;2,5;3,5" have decimal commas; "1,2,3" and "1, 2, 3" do not. */
static bool commas_separate(vtr_scan line) {
    uint32_t gaps = 0;
    for (const char *at = line.at + 1; at < line.end; at++)
        gaps += (vtr_is_space(*at) || *at == ';') && at[-1] != ',' && !vtr_is_space(at[-1]);
    return gaps < 2;
}

/* Finds the first line of three numbers or more. A count before it stays in the body. */
static bool find_body(reader *r, row *first) {
    vtr_scan scan = r->body = r->file;
    for (int i = 0; i < MOST_HEADING_LINES && vtr_scan_next(&scan); i++) {
        const vtr_scan line = vtr_scan_rest(&scan);
        vtr_scan rest = line;
        r->commas_separate = commas_separate(line);
        read_row(r, &rest, MOST_COLUMNS, first);
        if (first->count >= 3)
            return true;
        if (first->count != 1 || rest.at < rest.end) {
            r->heading = line;
            r->body.at = scan.at;
        }
    }
    return false;
}

bool vtr_xyz_recognise(vtr_bytes text) {
    reader r = {.file = vtr_scan_of(text)};
    row first, other;
    if (!find_body(&r, &first))
        return false;
    vtr_scan scan = r.body;
    uint32_t alike = 0;
    for (int i = 0; i < SAMPLE_LINES && vtr_scan_next(&scan); i++) {
        vtr_scan line = vtr_scan_rest(&scan);
        read_row(&r, &line, MOST_COLUMNS, &other);
        alike += other.count == first.count;
    }
    return alike >= SAMPLE_LINES - 1;
}

static uint8_t role_named(vtr_scan name) {
    static const char *const names[VTR_POINT_UNUSED][3] = {{"x", "easting"},    {"y", "northing"},
                                                           {"z", "elevation"},  {"nx", "normal_x"},
                                                           {"ny", "normal_y"},  {"nz", "normal_z"},
                                                           {"r", "red", "rf"},  {"g", "green", "gf"},
                                                           {"b", "blue", "bf"}, {"i", "intensity", "reflectance"}};
    for (uint32_t role = 0; role < VTR_POINT_UNUSED; role++)
        for (int i = 0; i < 3 && names[role][i]; i++)
            if (vtr_scan_is(vtr_scan_unquote(name), names[role][i]))
                return (uint8_t)role;
    return VTR_POINT_UNUSED;
}

static bool has_roles(const reader *r, uint8_t first, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (!memchr(r->roles, (int)(first + i), r->column_count))
            return false;
    return true;
}

/* CloudCompare starts its heading with two slashes. */
static bool name_columns(reader *r) {
    const reader splitter = {.commas_separate = true};
    vtr_scan heading = r->heading;
    while (heading.at < heading.end && (*heading.at == '/' || *heading.at == '#'))
        heading.at++;
    for (uint32_t i = 0; i < r->column_count; i++)
        r->roles[i] = role_named(next_field(&splitter, &heading));
    return has_roles(r, VTR_POINT_POSITION, 3);
}

/* What the three columns from each one on could be. */
typedef struct {
    bool not_normal[MOST_COLUMNS], not_fractions[MOST_COLUMNS], not_levels[MOST_COLUMNS];
} evidence;

static evidence weigh_columns(const reader *r) {
    evidence e = {0};
    vtr_scan scan = r->body;
    for (int i = 0; i < SAMPLE_LINES && vtr_scan_next(&scan); i++) {
        vtr_scan line = vtr_scan_rest(&scan);
        row sample;
        read_row(r, &line, r->column_count, &sample);
        for (uint32_t first = 3; first + 3 <= sample.count; first++) {
            const double *v = sample.values + first, squared = v[0] * v[0] + v[1] * v[1] + v[2] * v[2];
            e.not_normal[first] |= squared != 0 && fabs(squared - 1) > 0.02;
            for (int k = 0; k < 3; k++) {
                e.not_fractions[first] |= v[k] < 0 || v[k] > 1;
                e.not_levels[first] |= v[k] < 0 || v[k] > UINT16_MAX || v[k] != floor(v[k]);
            }
        }
    }
    return e;
}

static void assign(reader *r, uint32_t column, uint8_t role) {
    for (uint32_t i = 0; i < 3; i++)
        r->roles[column + i] = (uint8_t)(role + i);
}

static void guess_columns(reader *r) {
    const evidence e = weigh_columns(r);
    memset(r->roles, VTR_POINT_UNUSED, sizeof r->roles);
    assign(r, 0, VTR_POINT_POSITION);
    for (uint32_t column = 3; column < r->column_count;) {
        const uint32_t left = r->column_count - column;
        const bool could_be_color = !e.not_levels[column] || !e.not_fractions[column];
        /* As in PTS, a column that is over comes before the colours, unless only those after it are none. */
        const bool is_over = left < 3 || (left % 3 != 0 && (!e.not_levels[column + 1] || !e.not_normal[column + 1]));
        if (!is_over && !e.not_normal[column] && !has_roles(r, VTR_POINT_NORMAL, 1)) {
            assign(r, column, VTR_POINT_NORMAL);
            column += 3;
        } else if (!is_over && could_be_color && !has_roles(r, VTR_POINT_COLOR, 1)) {
            assign(r, column, VTR_POINT_COLOR);
            column += 3;
        } else {
            r->roles[column] = has_roles(r, VTR_POINT_INTENSITY, 1) ? VTR_POINT_UNUSED : VTR_POINT_INTENSITY;
            column++;
        }
    }
}

static bool count_lines(void *context, uint32_t index, vtr_status *status) {
    (void)status;
    piece *p = &((reader *)context)->pieces.items[index];
    uint64_t count = 0;
    for (vtr_scan scan = p->text; vtr_scan_next(&scan); vtr_scan_line(&scan))
        count++;
    p->line_count = count;
    return true;
}

static bool is_comment(vtr_scan line) {
    return *line.at == '#' || *line.at == '/';
}

static bool read_piece(void *context, uint32_t index, vtr_status *status) {
    const reader *r = context;
    piece p = r->pieces.items[index];
    for (uint64_t i = p.first_line; vtr_scan_next(&p.text); i++) {
        const vtr_scan line = vtr_scan_line(&p.text);
        vtr_scan rest = line;
        row numbers;
        double values[VTR_POINT_VALUES] = {NAN};
        read_row(r, &rest, r->column_count, &numbers);
        const bool is_count = numbers.count == 1 && rest.at == rest.end && line.end < r->file.end &&
                              numbers.values[0] >= 0 && numbers.values[0] <= UINT32_MAX &&
                              numbers.values[0] == floor(numbers.values[0]);
        if (numbers.count == r->column_count) {
            for (uint32_t k = 0; k < numbers.count; k++)
                values[r->roles[k]] = numbers.values[k];
            p.points_found++;
        } else if (is_count) {
            p.points_announced += (uint64_t)numbers.values[0];
        } else if (!is_comment(line)) {
            return vtr_scan_fail_expected((vtr_scan){rest.at, r->file.end}, "a number", status) ||
                   vtr_scan_fail_in_line(r->file, line.at, status);
        }
        vtr_cloud_store(&r->cloud, i, values);
    }
    r->pieces.items[index] = p;
    return true;
}

static bool read_points(reader *r, const double sample[3], const vtr_load_options *options, vtr_status *status) {
    for (vtr_scan rest = r->body; rest.at < rest.end;)
        if (!VTR_APPEND(&r->pieces, (piece){.text = vtr_scan_piece(&rest, vtr_piece_size(vtr_scan_size(r->body)))}))
            return vtr_fail_memory(status);
    if (!vtr_load_jobs(options, VTR_STAGE_SURVEY, r->pieces.count, count_lines, r, status))
        return false;
    uint64_t lines = 0, found = 0, announced = 0;
    for (uint32_t i = 0; i < r->pieces.count; i++) {
        r->pieces.items[i].first_line = lines;
        lines += r->pieces.items[i].line_count;
    }
    if (!vtr_cloud_allocate(&r->cloud, lines, sample, status) ||
        !vtr_load_jobs(options, VTR_STAGE_READ, r->pieces.count, read_piece, r, status))
        return false;
    for (uint32_t i = 0; i < r->pieces.count; i++) {
        found += r->pieces.items[i].points_found;
        announced += r->pieces.items[i].points_announced;
    }
    return found >= announced ||
           vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is cut short: it announces %llu points, and has %llu",
                    (unsigned long long)announced, (unsigned long long)found);
}

static bool parse(vtr_bytes text, bool is_z_up, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    reader r = {.file = vtr_scan_of(text)};
    row first;
    if (!find_body(&r, &first))
        return vtr_fail(status, VITRINE_ERROR_FORMAT,
                        "holds no points: no line near its start begins with three numbers");
    r.column_count = first.count;
    if (!name_columns(&r))
        guess_columns(&r);
    while (r.roles[r.column_count - 1] == VTR_POINT_UNUSED)
        r.column_count--;
    r.cloud.has_normals = has_roles(&r, VTR_POINT_NORMAL, 3);
    r.cloud.has_colors = has_roles(&r, VTR_POINT_COLOR, 3);
    r.cloud.has_intensities = has_roles(&r, VTR_POINT_INTENSITY, 1);
    double sample[VTR_POINT_VALUES] = {0};
    for (uint32_t i = 0; i < r.column_count; i++)
        sample[r.roles[i]] = first.values[i];
    const bool ok = read_points(&r, sample, options, status) &&
                    vtr_cloud_serve(&r.cloud, is_z_up || vtr_cloud_is_surveyed(&r.cloud) ? VTR_UP_Z : VTR_UP_Y, options,
                                    model, status);
    vtr_cloud_free(&r.cloud);
    free(r.pieces.items);
    return ok;
}

bool vtr_xyz_parse(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    return parse(text, false, options, model, status);
}

bool vtr_pts_parse(vtr_bytes text, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    return parse(text, true, options, model, status);
}

bool vtr_pts_recognise(vtr_bytes text) {
    vtr_scan scan = vtr_scan_of(text);
    int64_t count;
    return vtr_scan_next(&scan) && vtr_scan_integer(&scan, &count) && !vtr_scan_more(&scan) && vtr_xyz_recognise(text);
}
