#include "asset/ply/splats.h"
#include "asset/splat/gaussians.h"
#include <stdio.h>

enum { SPLATS_A_CHUNK = 256, MOST_HARMONIC_VALUES = 72 };

/* An element's records. Text is first turned into doubles. */
typedef struct {
    const vtr_ply_element *element; /* NULL: there is none. */
    const char *records;
    size_t record_size;
    bool is_text, is_big_endian;
} table;

typedef struct {
    const table *table; /* NULL: there is no such property. */
    size_t offset;
    vtr_ply_type type;
} column;

typedef struct {
    table vertices, chunks, harmonic_table;
    double *numbers; /* Owned; of a text file. */
    column harmonics[MOST_HARMONIC_VALUES];
    uint32_t harmonics_a_channel;

    column position[3], scale[3], rotation[4], constant[3], color[3], opacity;

    column packed_position, packed_rotation, packed_scale, packed_color;
    column position_range[3][2], scale_range[3][2], color_range[3][2];
} reader;

static column find_column(const table *t, const char *name) {
    size_t offset = 0;
    for (uint32_t i = 0; t->element && i < t->element->properties.count; i++) {
        const vtr_ply_property *property = &t->element->properties.items[i];
        const vtr_ply_type type = t->is_text ? VTR_PLY_FLOAT64 : property->type;
        if (vtr_scan_is(property->name, name))
            return (column){t, offset, type};
        offset += vtr_ply_size(type);
    }
    return (column){0};
}

static column find_joined(const table *t, const char *stem, const char *ending) {
    char name[32];
    snprintf(name, sizeof name, "%s%s", stem, ending);
    return find_column(t, name);
}

static column find_numbered(const table *t, const char *stem, uint32_t number) {
    char digits[16];
    snprintf(digits, sizeof digits, "%u", number);
    return find_joined(t, stem, digits);
}

static inline double value_of(const column *c, size_t row, double fallback) {
    if (!c->table)
        return fallback;
    const char *at = c->table->records + row * c->table->record_size + c->offset;
    if (c->type == VTR_PLY_FLOAT32 && !c->table->is_big_endian) {
        float value;
        memcpy(&value, at, sizeof value);
        return value;
    }
    vtr_ply_read_binary(&(vtr_scan){at, at + vtr_ply_size(c->type)}, c->type, c->table->is_big_endian, &fallback);
    return fallback;
}

/* They are stored a channel at a time. Compressed, they are bytes for -4 to 4. */
static void read_harmonics(const reader *r, size_t index, vtr_gaussian *out) {
    for (uint32_t k = 0; k < VTR_MIN(r->harmonics_a_channel, VTR_COUNT(out->harmonics)); k++) {
        for (uint32_t c = 0; c < 3; c++) {
            const double value = value_of(&r->harmonics[c * r->harmonics_a_channel + k], index, 0);
            out->harmonics[k][c] = (float)(r->chunks.element ? (value + 0.5) / 32 - 4 : value);
        }
    }
}

static void read_plain(const void *context, size_t index, vtr_gaussian *out) {
    const reader *r = context;
    for (int i = 0; i < 3; i++) {
        out->position[i] = (float)value_of(&r->position[i], index, 0);
        /* Surfels have no third scale. */
        out->scale[i] = expf((float)value_of(&r->scale[i], index, -INFINITY));
        out->color[i] = r->constant[i].table ? vtr_gaussian_color(value_of(&r->constant[i], index, 0))
                                             : (float)value_of(&r->color[i], index, 128) / 255;
    }
    for (int i = 0; i < 4; i++)
        out->rotation[i] = (float)value_of(&r->rotation[(i + 1) % 4], index, 0);
    out->opacity = 1 / (1 + expf(-(float)value_of(&r->opacity, index, 0)));
    read_harmonics(r, index, out);
}

static uint32_t word_of(const column *c, size_t row) {
    const double value = value_of(c, row, 0);
    return value >= INT32_MIN && value <= UINT32_MAX ? (uint32_t)(int64_t)value : 0;
}

static float fraction_of(uint32_t word, int shift, int bits) {
    const uint32_t most = (1u << bits) - 1;
    return (float)(word >> shift & most) / (float)most;
}

static float within(const column range[2], size_t chunk, float fraction) {
    return (float)(value_of(&range[0], chunk, 0) * (1 - fraction) + value_of(&range[1], chunk, 1) * fraction);
}

/* Two bits say which of w, x, y and z is the largest, and left out. */
static void unpack_rotation(uint32_t word, float rotation[4]) {
    const int largest = (int)(word >> 30);
    float rest = 1;
    for (int i = 0, shift = 20; i < 4; i++) {
        if (i == largest)
            continue;
        const float value = (fraction_of(word, shift, 10) - 0.5f) * (float)M_SQRT2;
        rotation[(i + 3) % 4] = value;
        rest -= value * value;
        shift -= 10;
    }
    rotation[(largest + 3) % 4] = sqrtf(VTR_MAX(rest, 0.0f));
}

static void read_compressed(const void *context, size_t index, vtr_gaussian *out) {
    static const int shifts[3] = {21, 11, 0}, sizes[3] = {11, 10, 11};
    const reader *r = context;
    const size_t chunk = index / SPLATS_A_CHUNK;
    const uint32_t position = word_of(&r->packed_position, index), scale = word_of(&r->packed_scale, index);
    const uint32_t color = word_of(&r->packed_color, index);
    for (int i = 0; i < 3; i++) {
        out->position[i] = within(r->position_range[i], chunk, fraction_of(position, shifts[i], sizes[i]));
        out->scale[i] = expf(within(r->scale_range[i], chunk, fraction_of(scale, shifts[i], sizes[i])));
        out->color[i] = within(r->color_range[i], chunk, fraction_of(color, 24 - 8 * i, 8));
    }
    out->opacity = fraction_of(color, 0, 8);
    unpack_rotation(word_of(&r->packed_rotation, index), out->rotation);
    read_harmonics(r, index, out);
}

static void find_columns(reader *r) {
    static const char *const axes[] = {"x", "y", "z"}, *const initials[] = {"r", "g", "b"};
    static const char *const colors[] = {"red", "green", "blue"};
    const table *v = &r->vertices;
    for (uint32_t i = 0; i < 3; i++) {
        r->position[i] = find_column(v, axes[i]);
        r->scale[i] = find_numbered(v, "scale_", i);
        r->constant[i] = find_numbered(v, "f_dc_", i);
        r->color[i] = find_column(v, colors[i]);
        for (int end = 0; end < 2; end++) {
            r->position_range[i][end] = find_joined(&r->chunks, end ? "max_" : "min_", axes[i]);
            r->scale_range[i][end] = find_joined(&r->chunks, end ? "max_scale_" : "min_scale_", axes[i]);
            r->color_range[i][end] = find_joined(&r->chunks, end ? "max_" : "min_", initials[i]);
        }
    }
    for (uint32_t i = 0; i < 4; i++)
        r->rotation[i] = find_numbered(v, "rot_", i);
    r->opacity = find_column(v, "opacity");
    r->packed_position = find_column(v, "packed_position");
    r->packed_rotation = find_column(v, "packed_rotation");
    r->packed_scale = find_column(v, "packed_scale");
    r->packed_color = find_column(v, "packed_color");
    for (uint32_t i = 0; i < MOST_HARMONIC_VALUES; i++) {
        r->harmonics[i] = find_numbered(r->chunks.element ? &r->harmonic_table : v, "f_rest_", i);
        if (!r->harmonics[i].table)
            break;
        r->harmonics_a_channel = (i + 1) / 3;
    }
}

static bool has_lists(const vtr_ply_element *element) {
    for (uint32_t i = 0; i < element->properties.count; i++)
        if (element->properties.items[i].count_type != VTR_PLY_NO_TYPE)
            return true;
    return false;
}

bool vtr_ply_holds_splats(const vtr_ply_header *header) {
    table vertices = {0};
    for (uint32_t i = 0; i < header->elements.count; i++) {
        const vtr_ply_element *element = &header->elements.items[i];
        if (element->count > 0 && has_lists(element))
            return false;
        if (element->kind == VTR_PLY_VERTEX)
            vertices.element = element;
    }
    return find_column(&vertices, "packed_rotation").table ||
           (find_column(&vertices, "scale_1").table && find_column(&vertices, "rot_3").table &&
            find_column(&vertices, "opacity").table);
}

/* Leaves the numbers of a text file where a binary one has its body. */
static bool parse_numbers(vtr_scan file, const vtr_ply_header *header, reader *r, vtr_scan *body, vtr_status *status) {
    uint64_t count = 0;
    for (uint32_t i = 0; i < header->elements.count; i++) {
        count += header->elements.items[i].count * header->elements.items[i].properties.count;
        if (count > vtr_scan_size(*body))
            return vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is cut short");
    }
    if (!(r->numbers = VTR_NEW(double, count)))
        return vtr_fail_memory(status);
    for (uint64_t i = 0; i < count; i++)
        if (!vtr_ply_read_value(body, VTR_PLY_WORDS, VTR_PLY_FLOAT64, &r->numbers[i]))
            return vtr_scan_fail_expected(*body, "a number", status) || vtr_scan_fail_in_line(file, body->at, status);
    *body = (vtr_scan){(const char *)r->numbers, (const char *)(r->numbers + count)};
    return true;
}

static bool find_tables(const vtr_ply_header *header, vtr_scan body, reader *r, vtr_status *status) {
    for (uint32_t i = 0; i < header->elements.count; i++) {
        const vtr_ply_element *element = &header->elements.items[i];
        table t = {element, body.at, 0, r->numbers != NULL, header->encoding == VTR_PLY_BIG_ENDIAN};
        for (uint32_t k = 0; k < element->properties.count; k++)
            t.record_size += vtr_ply_size(t.is_text ? VTR_PLY_FLOAT64 : element->properties.items[k].type);
        if (element->count * t.record_size > vtr_scan_size(body))
            return vtr_fail(status, VITRINE_ERROR_FORMAT, "%.*s %zu of %llu: the file is cut short",
                            VTR_QUOTE(element->name), vtr_scan_size(body) / t.record_size,
                            (unsigned long long)element->count);
        body.at += element->count * t.record_size;
        if (element->kind == VTR_PLY_VERTEX)
            r->vertices = t;
        else if (vtr_scan_is(element->name, "chunk"))
            r->chunks = t;
        else if (vtr_scan_is(element->name, "sh"))
            r->harmonic_table = t;
    }
    return true;
}

static bool check_compressed(const reader *r, vtr_status *status) {
    const uint64_t count = r->vertices.element->count;
    if (!r->chunks.element || r->chunks.element->count * SPLATS_A_CHUNK < count)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "has too few chunks for its %llu compressed splats",
                        (unsigned long long)count);
    return true;
}

static bool read_all(const vtr_ply_header *header, vtr_scan body, reader *r, const vtr_load_options *options,
                     vtr_model *model, vtr_status *status) {
    if (!find_tables(header, body, r, status))
        return false;
    if (r->harmonic_table.element && r->harmonic_table.element->count < r->vertices.element->count)
        r->harmonic_table.element = NULL;
    find_columns(r);
    const bool is_compressed = r->packed_rotation.table;
    if (is_compressed && !check_compressed(r, status))
        return false;
    vtr_gaussian_source source = {r->vertices.element->count, 0, is_compressed ? read_compressed : read_plain, r};
    while (vtr_harmonic_count(source.degree + 1) <= r->harmonics_a_channel)
        source.degree++;
    /* Trainers keep the axes of the cameras' reconstruction, in which y is down. */
    vtr_primitive *primitive = vtr_gaussians_add_node(
        model, vtr_upright(vtr_up_axis_or(options, header->is_z_up ? VTR_UP_Z : VTR_UP_MINUS_Y)), status);
    return primitive && vtr_gaussians_pack(source, options, primitive, status);
}

bool vtr_ply_read_splats(vtr_scan file, const vtr_ply_header *header, const vtr_load_options *options, vtr_model *model,
                         vtr_status *status) {
    reader r = {0};
    vtr_scan body = header->body;
    const bool ok = (header->encoding >= VTR_PLY_LITTLE_ENDIAN || parse_numbers(file, header, &r, &body, status)) &&
                    read_all(header, body, &r, options, model, status);
    free(r.numbers);
    return ok;
}
