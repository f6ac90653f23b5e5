/* One quick pass finds where slices of records start, which also proves the counts; then all cores read them. */
#include "asset/ply/records.h"
#include "asset/cloud/tints.h"
#include "asset/limits.h"
#include "asset/splat/gaussians.h"

typedef struct {
    double values[VTR_PLY_ROLE_COUNT];
    VTR_ARRAY(double) corners, uvs;
} record;

typedef struct {
    const vtr_ply_element *element;
    const char *start;
    uint64_t first, count;
} slice;

typedef struct {
    vtr_scan file;
    const vtr_ply_header *header;
    const vtr_ply_element *vertices;
    VTR_ARRAY(slice) slices;
    vtr_soup *soup;
    float *intensities; /* May be NULL. */
} reader;

static bool is_text(const reader *r) {
    return r->header->encoding < VTR_PLY_LITTLE_ENDIAN;
}

static bool fail_value(const reader *r, vtr_scan scan, vtr_status *status) {
    return is_text(r) ? vtr_scan_fail_expected(scan, "a number", status)
                      : vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is cut short");
}

static bool fail_in_record(const reader *r, const vtr_ply_element *element, uint64_t index, const char *at,
                           vtr_status *status) {
    vtr_status_locate(status, "%.*s %llu of %llu", VTR_QUOTE(element->name), (unsigned long long)index + 1,
                      (unsigned long long)element->count);
    return is_text(r) && vtr_scan_fail_in_line(r->file, at, status);
}

/* With `out` NULL, only passes over it. */
static inline bool read_list(const reader *r, vtr_scan *scan, const vtr_ply_property *property, record *out,
                             vtr_status *status) {
    double length = 0, unused;
    if (!vtr_ply_read_value(scan, r->header->encoding, property->count_type, &length))
        return fail_value(r, *scan, status);
    if (!(length >= 0 && length <= VTR_MAX_INDICES))
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "a list claims %.0f items", length);
    const uint32_t count = (uint32_t)length;
    const size_t least_size = count * (is_text(r) ? 1 : vtr_ply_size(property->type));
    if (least_size > vtr_scan_size(*scan))
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is cut short");
    double *items = NULL;
    if (out && property->role != VTR_PLY_UNUSED) {
        __typeof__(out->uvs) *list = property->role == VTR_PLY_UV_LIST ? &out->uvs : &out->corners;
        if (count > list->capacity && !VTR_RESERVE(list, count))
            return vtr_fail_memory(status);
        list->count = count;
        items = list->items;
    } else if (!is_text(r)) {
        scan->at += least_size;
        return true;
    }
    for (uint32_t i = 0; i < count; i++)
        if (!vtr_ply_read_value(scan, r->header->encoding, property->type, items ? &items[i] : &unused))
            return fail_value(r, *scan, status);
    return true;
}

static inline bool read_record(const reader *r, vtr_scan *scan, const vtr_ply_element *element, record *out,
                               vtr_status *status) {
    if (r->header->encoding == VTR_PLY_LINES && !vtr_scan_next(scan))
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is cut short");
    for (uint32_t i = 0; i < element->properties.count && (out || r->header->encoding != VTR_PLY_LINES); i++) {
        const vtr_ply_property *property = &element->properties.items[i];
        double unused;
        if (property->count_type != VTR_PLY_NO_TYPE) {
            /* Writers of point clouds declare the faces' list on the vertices, and never fill it. */
            if (element == r->vertices && r->header->encoding == VTR_PLY_LINES && !vtr_scan_more(scan))
                continue;
            if (!read_list(r, scan, property, out, status))
                return false;
        } else if (!vtr_ply_read_value(scan, r->header->encoding, property->type,
                                       out ? &out->values[property->role] : &unused)) {
            return fail_value(r, *scan, status);
        }
    }
    if (r->header->encoding == VTR_PLY_LINES)
        vtr_scan_line(scan);
    return true;
}

/* 0 if records differ in size. */
static size_t record_size(const reader *r, const vtr_ply_element *element) {
    size_t size = 0;
    for (uint32_t i = 0; i < element->properties.count; i++) {
        if (is_text(r) || element->properties.items[i].count_type != VTR_PLY_NO_TYPE)
            return 0;
        size += vtr_ply_size(element->properties.items[i].type);
    }
    return size;
}

static bool is_used(const reader *r, const vtr_ply_element *element) {
    return element == r->vertices || (element->kind == VTR_PLY_EDGE && vtr_ply_has(element, VTR_PLY_FROM, 2)) ||
           (element->kind != VTR_PLY_VERTEX && element->kind != VTR_PLY_OTHER &&
            vtr_ply_has(element, VTR_PLY_CORNER_LIST, 1));
}

static bool slice_element(reader *r, vtr_scan *scan, const vtr_ply_element *element, vtr_status *status) {
    const size_t size = record_size(r, element), wanted = vtr_piece_size(vtr_scan_size(r->file));
    if (size && element->count > vtr_scan_size(*scan) / size)
        return fail_value(r, *scan, status) ||
               fail_in_record(r, element, vtr_scan_size(*scan) / size, scan->at, status);
    for (uint64_t done = 0; done < element->count && element->properties.count > 0;) {
        slice s = {element, scan->at, done, size ? VTR_MIN(wanted / size + 1, element->count - done) : 0};
        scan->at += s.count * size;
        for (; !size && done + s.count < element->count && (size_t)(scan->at - s.start) < wanted; s.count++)
            if (!read_record(r, scan, element, NULL, status))
                return fail_in_record(r, element, done + s.count, scan->at, status);
        if (is_used(r, element) && !VTR_APPEND(&r->slices, s))
            return vtr_fail_memory(status);
        done += s.count;
    }
    return true;
}

static bool has_packed_color(const vtr_ply_element *element) {
    return vtr_ply_has(element, VTR_PLY_PACKED_COLOR, 1) && !vtr_ply_has(element, VTR_PLY_RED, 3);
}

static bool has_color(const vtr_ply_element *element) {
    return vtr_ply_has(element, VTR_PLY_RED, 3) || vtr_ply_has(element, VTR_PLY_PACKED_COLOR, 1);
}

static void store_vertex(const reader *r, const double *values, size_t index) {
    const vtr_soup *soup = r->soup;
    const bool is_splat = !has_color(r->vertices);
    for (size_t k = 0; k < 3; k++) {
        soup->positions[3 * index + k] = (float)(values[VTR_PLY_X + k] - soup->survey.origin[k]);
        if (soup->values[VTR_SOUP_NORMAL])
            soup->values[VTR_SOUP_NORMAL][3 * index + k] = (float)values[VTR_PLY_NX + k];
        if (soup->values[VTR_SOUP_COLOR])
            soup->values[VTR_SOUP_COLOR][4 * index + k] =
                (float)(is_splat ? fminf(vtr_gaussian_color(values[VTR_PLY_SPLAT_RED + k]), 1)
                                 : values[VTR_PLY_RED + k]);
    }
    if (soup->values[VTR_SOUP_COLOR])
        soup->values[VTR_SOUP_COLOR][4 * index + 3] = 1;
    if (r->intensities)
        r->intensities[index] = (float)values[VTR_PLY_INTENSITY];
    if (soup->values[VTR_SOUP_UV]) {
        soup->values[VTR_SOUP_UV][2 * index] = (float)values[VTR_PLY_U];
        soup->values[VTR_SOUP_UV][2 * index + 1] = (float)(1 - values[VTR_PLY_V]);
    }
}

static bool add_own_value(vtr_soup_part *part, vtr_soup_attribute attribute, const double *value, vtr_corner *corner) {
    const size_t width = vtr_soup_attribute_width(attribute);
    corner->attributes[attribute] = (uint32_t)(part->own_values[attribute].count / width);
    for (size_t i = 0; i < width; i++)
        if (!VTR_APPEND(&part->own_values[attribute], (float)value[i]))
            return false;
    return true;
}

static inline bool add_corner(const reader *r, vtr_soup_part *part, vtr_corner corner, double index,
                              vtr_status *status) {
    if (!(index >= 0 && index < r->soup->position_count))
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "refers to vertex %.0f, but there are only %u", index,
                        r->soup->position_count);
    corner.position = (uint32_t)index;
    return vtr_part_add_corner(part, corner, status);
}

static bool add_strips(const reader *r, const record *from, vtr_soup_part *part, vtr_corner corner,
                       vtr_status *status) {
    const double *indices = from->corners.items;
    for (uint32_t i = 0, length = 0; i < from->corners.count; i++) {
        length = indices[i] == -1 || indices[i] == UINT32_MAX ? 0 : length + 1;
        /* Repeated indices only join strips. */
        if (length < 3 || indices[i] == indices[i - 1] || indices[i] == indices[i - 2] ||
            indices[i - 1] == indices[i - 2])
            continue;
        if (!add_corner(r, part, corner, indices[i - 1 - length % 2], status) ||
            !add_corner(r, part, corner, indices[i - 2 + length % 2], status) ||
            !add_corner(r, part, corner, indices[i], status) || !vtr_part_add_pending(part, VITRINE_TRIANGLES, status))
            return false;
    }
    return true;
}

static bool add_face(const reader *r, const record *from, vtr_soup_part *part, vtr_corner corner,
                     vitrine_topology topology, vtr_status *status) {
    const double number = from->values[VTR_PLY_TEXTURE], *uvs = from->uvs.items;
    const bool has_uvs = from->uvs.count >= 2 * from->corners.count;
    const bool textured =
        (has_uvs || r->soup->values[VTR_SOUP_UV]) && number >= 0 && number < r->header->textures.count;
    const uint32_t material = textured ? (uint32_t)number : VTR_NONE;
    part->run_is_open = part->run_is_open && part->runs.items[part->runs.count - 1].material == material;
    for (size_t i = 0; i < from->corners.count; i++) {
        if (has_uvs && !add_own_value(part, VTR_SOUP_UV, (double[]){uvs[2 * i], 1 - uvs[2 * i + 1]}, &corner))
            return vtr_fail_memory(status);
        if (!add_corner(r, part, corner, from->corners.items[i], status))
            return false;
    }
    if (!vtr_part_add_pending(part, topology, status))
        return false;
    if (part->run_is_open)
        part->runs.items[part->runs.count - 1].material = material;
    return true;
}

static bool add_element(const reader *r, const vtr_ply_element *element, const record *from, vtr_soup_part *part,
                        vtr_status *status) {
    const double *values = from->values;
    vtr_corner corner = VTR_CORNER(0);
    if (has_color(element) &&
        !add_own_value(part, VTR_SOUP_COLOR,
                       (double[]){values[VTR_PLY_RED], values[VTR_PLY_GREEN], values[VTR_PLY_BLUE], 1}, &corner))
        return vtr_fail_memory(status);
    if (element->kind == VTR_PLY_STRIPS)
        return add_strips(r, from, part, corner, status);
    if (vtr_ply_has(element, VTR_PLY_CORNER_LIST, 1))
        return add_face(r, from, part, corner,
                        element->kind == VTR_PLY_EDGE || from->corners.count == 2 ? VITRINE_LINES : VITRINE_TRIANGLES,
                        status);
    return add_corner(r, part, corner, values[VTR_PLY_FROM], status) &&
           add_corner(r, part, corner, values[VTR_PLY_TO], status) && vtr_part_add_pending(part, VITRINE_LINES, status);
}

static bool read_slice(void *context, uint32_t index, vtr_status *status) {
    const reader *r = context;
    const slice *s = &r->slices.items[index];
    vtr_soup_part own = {0}, *part = &own; /* Its neighbours in the array belong to other threads. */
    vtr_scan scan = {s->start, r->file.end};
    record current = {0};
    const bool is_packed = has_packed_color(s->element);
    bool ok = s->element == r->vertices || VTR_RESERVE(&part->positions, 3 * s->count) || vtr_fail_memory(status);
    for (uint64_t i = s->first; ok && i < s->first + s->count; i++) {
        ok = read_record(r, &scan, s->element, &current, status);
        if (is_packed)
            vtr_ply_unpack_color(current.values[VTR_PLY_PACKED_COLOR], current.values + VTR_PLY_RED);
        if (ok && s->element == r->vertices)
            store_vertex(r, current.values, i);
        else if (!ok || !add_element(r, s->element, &current, part, status))
            ok = fail_in_record(r, s->element, i, scan.at, status);
    }
    free(current.corners.items);
    free(current.uvs.items);
    r->soup->parts.items[index] = own;
    return ok;
}

static bool allocate(reader *r, vtr_status *status) {
    const vtr_ply_element *v = r->vertices;
    bool *has = r->soup->by_position;
    has[VTR_SOUP_UV] = vtr_ply_has(v, VTR_PLY_U, 2);
    has[VTR_SOUP_NORMAL] = vtr_ply_has(v, VTR_PLY_NX, 3);
    has[VTR_SOUP_COLOR] = has_color(v) || vtr_ply_has(v, VTR_PLY_SPLAT_RED, 3);
    if (vtr_ply_has(v, VTR_PLY_INTENSITY, 1) && !(r->intensities = VTR_NEW(float, v->count)))
        return vtr_fail_memory(status);
    const uint64_t counts[] = {has[VTR_SOUP_UV] * v->count, has[VTR_SOUP_NORMAL] * v->count,
                               has[VTR_SOUP_COLOR] * v->count};
    return vtr_soup_allocate(r->soup, v->count, counts, status) &&
           (VTR_RESIZE(&r->soup->parts, r->slices.count) || vtr_fail_memory(status));
}

/* The value of white, as far as these colours tell. Floats may run to 1 or 255, and wide integers to 255 or 65535. The
 * margin is for exporters that overshoot. */
static float white_of(const vtr_ply_element *element, const float *rgba, size_t float_count) {
    if (!has_color(element))
        return 1;
    if (has_packed_color(element) || vtr_ply_size(element->color_type) == 1)
        return 255;
    const bool is_float = element->color_type >= VTR_PLY_FLOAT32;
    const float lower = is_float ? 1 : 255, higher = is_float ? 255 : 65535;
    for (size_t i = 0; i < float_count; i++)
        if (rgba[i] >= 2 * lower)
            return higher;
    return lower;
}

/* For the element whose slices start at `first`. Returns where they end. */
static uint32_t settle_own_colors(const reader *r, uint32_t first, bool vertices_vary) {
    const vtr_ply_element *element = r->slices.items[first].element;
    vtr_soup_part *parts = r->soup->parts.items;
    uint32_t end = first;
    float white = 0;
    for (; end < r->slices.count && r->slices.items[end].element == element; end++)
        white = fmaxf(white, white_of(element, parts[end].own_values[VTR_SOUP_COLOR].items,
                                      parts[end].own_values[VTR_SOUP_COLOR].count));
    for (vtr_soup_part *part = parts + first; part < parts + end; part++) {
        if (vertices_vary && element->kind != VTR_PLY_EDGE)
            part->indices[VTR_SOUP_COLOR].count = 0;
        else if (part->own_values[VTR_SOUP_COLOR].count > 0)
            vtr_colors_to_linear(part->own_values[VTR_SOUP_COLOR].items, part->own_values[VTR_SOUP_COLOR].count / 4,
                                 white);
    }
    return end;
}

/* Programs that write colours for both vertices and faces fill the unused kind with one colour. */
static void settle_colors(const reader *r) {
    float *colors = r->soup->values[VTR_SOUP_COLOR];
    const size_t count = r->soup->value_counts[VTR_SOUP_COLOR];
    const bool vertices_vary = colors && memcmp(colors, colors + 4, (count - 1) * 4 * sizeof *colors) != 0;
    if (colors)
        vtr_colors_to_linear(colors, count, white_of(r->vertices, colors, 4 * count));
    for (uint32_t next = 0; next < r->slices.count;)
        next = settle_own_colors(r, next, vertices_vary);
}

static bool find_vertices(reader *r, vtr_status *status) {
    for (uint32_t i = 0; i < r->header->elements.count; i++) {
        const vtr_ply_element *element = &r->header->elements.items[i];
        if (element->kind == VTR_PLY_VERTEX && !r->vertices)
            r->vertices = element;
        if (element->kind == VTR_PLY_FACE && element->count > 0 && !is_used(r, element))
            return vtr_fail(status, VITRINE_ERROR_FORMAT, "the header gives faces no list named vertex_indices");
    }
    return (r->vertices && vtr_ply_has(r->vertices, VTR_PLY_X, 2)) ||
           vtr_fail(status, VITRINE_ERROR_FORMAT, "the header has no element \"vertex\" with the properties x and y");
}

bool vtr_ply_read_body(vtr_scan file, const vtr_ply_header *header, const vtr_load_options *options, vtr_soup *soup,
                       vtr_status *status) {
    reader r = {.file = file, .header = header, .soup = soup};
    vtr_scan scan = header->body;
    bool ok = find_vertices(&r, status);
    for (uint32_t i = 0; ok && i < header->elements.count; i++)
        ok = slice_element(&r, &scan, &header->elements.items[i], status);
    /* With no lines to go by, only a perfect fit shows that the values were grouped as meant. */
    ok = ok && (header->encoding != VTR_PLY_WORDS || !vtr_scan_next(&scan) ||
                vtr_scan_fail_expected(scan, "the end of the file", status));
    ok = ok && allocate(&r, status) && vtr_load_jobs(options, VTR_STAGE_READ, r.slices.count, read_slice, &r, status);
    if (ok)
        settle_colors(&r);
    ok = ok && (!vtr_soup_is_empty(soup) || vtr_tint_by_intensity(soup, r.intensities, status));
    free(r.intensities);
    free(r.slices.items);
    return ok;
}
