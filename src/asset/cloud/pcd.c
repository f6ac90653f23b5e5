/* The Point Cloud Library's PCD: ascii, binary and binary_compressed. Its values have the types of PLY's. */
#include "asset/cloud/cloud.h"
#include "asset/cloud/points.h"
#include "asset/fields.h"
#include "asset/inflate.h"
#include "asset/limits.h"
#include "asset/ply/header.h"

enum { MOST_FIELDS = 256, MOST_VALUES_A_FIELD = 1 << 16, ROLE_PACKED_COLOR = VTR_POINT_VALUES };
typedef enum { ASCII, BINARY, COMPRESSED } encoding;

typedef struct {
    uint32_t role;
    vtr_ply_type type;
    size_t count;
    size_t offset, stride; /* Of binary data. */
} field;

typedef struct {
    vtr_scan file, body;
    vtr_scan names, sizes, types, counts; /* The header's lists. */
    int64_t width, height, point_count;
    encoding encoding;
    field fields[MOST_FIELDS];
    uint32_t field_count, roles; /* The second has a bit for each. */
    size_t record_size;
    uint8_t *inflated;
    vtr_cloud cloud;
} reader;

bool vtr_pcd_recognise(vtr_bytes bytes) {
    vtr_scan scan = vtr_scan_of(bytes);
    while (vtr_scan_next(&scan) && *scan.at == '#')
        vtr_scan_line(&scan);
    vtr_scan word = vtr_scan_word(&scan);
    if (vtr_scan_is(word, "version")) {
        vtr_scan_line(&scan);
        vtr_scan_next(&scan);
        word = vtr_scan_word(&scan);
    }
    return vtr_scan_is(word, "fields") || vtr_starts_with(bytes, "# .PCD");
}

static bool read_count(vtr_scan *line, int64_t *count, vtr_status *status) {
    vtr_scan_more(line);
    const vtr_scan start = *line;
    return (vtr_scan_integer(line, count) && *count >= 0) || vtr_scan_fail_expected(start, "a count", status);
}

static bool read_encoding(reader *r, vtr_scan line, vtr_status *status) {
    static const char *const names[] = {"ascii", "binary", "binary_compressed"};
    vtr_scan rest = line;
    const vtr_scan word = vtr_scan_word(&rest);
    for (r->encoding = ASCII; r->encoding <= COMPRESSED; r->encoding++)
        if (vtr_scan_is(word, names[r->encoding]))
            return true;
    return vtr_scan_fail_expected(line, "ascii, binary or binary_compressed", status);
}

static bool read_statement(reader *r, vtr_scan word, vtr_scan line, vtr_status *status) {
    if (vtr_scan_is(word, "fields"))
        r->names = line;
    else if (vtr_scan_is(word, "size"))
        r->sizes = line;
    else if (vtr_scan_is(word, "type"))
        r->types = line;
    else if (vtr_scan_is(word, "count"))
        r->counts = line;
    else if (vtr_scan_is(word, "width"))
        return read_count(&line, &r->width, status);
    else if (vtr_scan_is(word, "height"))
        return read_count(&line, &r->height, status);
    else if (vtr_scan_is(word, "points"))
        return read_count(&line, &r->point_count, status);
    else if (vtr_scan_is(word, "data"))
        return read_encoding(r, line, status);
    return true;
}

static bool read_header(reader *r, vtr_status *status) {
    for (vtr_scan scan = r->file; vtr_scan_next(&scan);) {
        const vtr_scan word = vtr_scan_word(&scan);
        if (!read_statement(r, word, vtr_scan_line(&scan), status))
            return vtr_scan_fail_in_line(r->file, word.at, status);
        if (vtr_scan_is(word, "data")) {
            scan.at += vtr_scan_size(scan) >= 2 && memcmp(scan.at, "\r\n", 2) == 0;
            r->body = (vtr_scan){scan.at + (scan.at < scan.end), scan.end};
            return true;
        }
    }
    return vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is cut short: its header has no DATA");
}

static uint32_t role_named(vtr_scan name) {
    static const char *const names[] = {"x", "y", "z", "normal_x", "normal_y", "normal_z", "r", "g", "b", "intensity"};
    for (uint32_t role = 0; role < VTR_COUNT(names); role++)
        if (vtr_scan_is(name, names[role]))
            return role;
    return vtr_scan_is(name, "rgb") || vtr_scan_is(name, "rgba") ? ROLE_PACKED_COLOR : VTR_POINT_UNUSED;
}

static vtr_ply_type type_of(vtr_scan letter, int64_t size) {
    for (vtr_ply_type type = 0; type < VTR_PLY_NO_TYPE; type++)
        if ((int64_t)vtr_ply_size(type) == size && vtr_scan_is(letter, type >= VTR_PLY_FLOAT32 ? "f"
                                                                       : type % 2              ? "u"
                                                                                               : "i"))
            return type;
    return VTR_PLY_NO_TYPE;
}

static bool read_fields(reader *r, vtr_status *status) {
    while (vtr_scan_more(&r->names)) {
        const vtr_scan name = vtr_scan_word(&r->names);
        int64_t size = 0, count = 1;
        if (r->field_count == MOST_FIELDS)
            return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "has more fields than the limit of %d", MOST_FIELDS);
        if (!read_count(&r->sizes, &size, status) ||
            (vtr_scan_more(&r->counts) && !read_count(&r->counts, &count, status)))
            return vtr_fail_in(status, "the field %.*s", VTR_QUOTE(name));
        field f = {role_named(name), type_of(vtr_scan_word(&r->types), size), (size_t)count, .offset = r->record_size};
        if (f.type == VTR_PLY_NO_TYPE || count < 1 || count > MOST_VALUES_A_FIELD)
            return vtr_fail(status, VITRINE_ERROR_FORMAT, "the field %.*s has an unknown TYPE, SIZE or COUNT",
                            VTR_QUOTE(name));
        /* The float is four bytes in disguise. */
        if (f.role == ROLE_PACKED_COLOR && f.type == VTR_PLY_FLOAT32)
            f.type = VTR_PLY_UINT32;
        r->roles |= 1u << f.role;
        r->record_size += f.count * vtr_ply_size(f.type);
        r->fields[r->field_count++] = f;
    }
    return (r->roles & 7) == 7 || vtr_fail(status, VITRINE_ERROR_FORMAT, "the header names no FIELDS x, y and z");
}

static bool fail_cut_short(const reader *r, vtr_status *status) {
    return vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is cut short: it announces %lld points",
                    (long long)r->point_count);
}

/* Compressed data is stored a field at a time. */
static bool find_values(reader *r, vtr_status *status) {
    const size_t count = (size_t)r->point_count, size = count * r->record_size;
    for (field *f = r->fields; f < r->fields + r->field_count; f++) {
        f->stride = r->encoding == COMPRESSED ? f->count * vtr_ply_size(f->type) : r->record_size;
        f->offset *= r->encoding == COMPRESSED ? count : 1;
    }
    const vtr_bytes body = {(const uint8_t *)r->body.at, vtr_scan_size(r->body)};
    if (r->encoding != COMPRESSED)
        return (r->encoding == ASCII ? count * r->field_count : size) <= body.size || fail_cut_short(r, status);
    vtr_bytes packed;
    if (!vtr_bytes_part(body, 8, vtr_field32(body, 0), &packed) || vtr_field32(body, 4) < size)
        return fail_cut_short(r, status);
    if (!vtr_inflate(VTR_PACKED_LZF, packed, vtr_field32(body, 4), &r->inflated, status))
        return false;
    r->body = vtr_scan_of((vtr_bytes){r->inflated, size});
    return true;
}

/* Text is read from where the last point ended. */
static bool read_point(reader *r, size_t index, double values[VTR_POINT_VALUES], vtr_status *status) {
    for (const field *f = r->fields; f < r->fields + r->field_count; f++) {
        double value = 0, unused;
        if (r->encoding != ASCII)
            vtr_ply_read_binary(&(vtr_scan){r->body.at + f->offset + index * f->stride, r->body.end}, f->type, false,
                                &value);
        for (size_t i = 0; r->encoding == ASCII && i < f->count; i++)
            if (!vtr_ply_read_value(&r->body, VTR_PLY_WORDS, f->type, i == 0 ? &value : &unused))
                return vtr_scan_fail_expected(r->body, "a number", status) ||
                       vtr_scan_fail_in_line(r->file, r->body.at, status);
        if (f->role == ROLE_PACKED_COLOR)
            vtr_ply_unpack_color(value, values + VTR_POINT_COLOR);
        else
            values[f->role] = value;
    }
    return true;
}

static bool read_points(reader *r, vtr_status *status) {
    const uint32_t normals = 7u << VTR_POINT_NORMAL, colors = 7u << VTR_POINT_COLOR;
    r->cloud = (vtr_cloud){.has_normals = (r->roles & normals) == normals,
                           .has_colors = (r->roles & colors) == colors || r->roles >> ROLE_PACKED_COLOR,
                           .has_intensities = r->roles >> VTR_POINT_INTENSITY & 1};
    double values[VTR_POINT_VALUES] = {0};
    for (size_t i = 0; i < (size_t)r->point_count; i++) {
        if (!read_point(r, i, values, status) ||
            (i == 0 && !vtr_cloud_allocate(&r->cloud, (uint64_t)r->point_count, values, status)))
            return false;
        vtr_cloud_store(&r->cloud, i, values);
    }
    return true;
}

static bool settle_count(reader *r, vtr_status *status) {
    const double count = r->point_count ? (double)r->point_count : (double)r->width * (double)r->height;
    if (count > VTR_MAX_VERTICES)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "announces %.0f points; the limit is %d", count,
                        VTR_MAX_VERTICES);
    r->point_count = (int64_t)count;
    return count > 0 || vtr_fail(status, VITRINE_ERROR_FORMAT, "holds no points");
}

/* A picture's worth of points from a depth camera has its axes, with y down; a robot's other sensors have z up. */
static vtr_up_axis usual_up(const reader *r) {
    const bool is_picture = r->height > 1 && r->width <= 2 * r->height;
    return is_picture ? VTR_UP_MINUS_Y : VTR_UP_Z;
}

bool vtr_pcd_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    const vtr_scan file = vtr_scan_of(bytes), nothing = {file.end, file.end};
    reader r = {file, nothing, nothing, nothing, nothing, nothing, .height = 1};
    const bool ok = read_header(&r, status) && read_fields(&r, status) && settle_count(&r, status) &&
                    find_values(&r, status) && read_points(&r, status) &&
                    vtr_cloud_serve(&r.cloud, usual_up(&r), options, model, status);
    vtr_cloud_free(&r.cloud);
    free(r.inflated);
    return ok;
}
