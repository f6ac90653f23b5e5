#include "asset/ply/header.h"
#include "asset/limits.h"

static const char *const type_names[][2] = {
    {"char", "int8"},   {"uchar", "uint8"}, {"short", "int16"},  {"ushort", "uint16"}, {"int", "int32"},
    {"uint", "uint32"}, {"long", "int64"},  {"ulong", "uint64"}, {"float", "float32"}, {"double", "float64"},
};

static const char *const role_names[VTR_PLY_UNUSED][4] = {
    [VTR_PLY_X] = {"x"},
    [VTR_PLY_Y] = {"y"},
    [VTR_PLY_Z] = {"z"},
    [VTR_PLY_NX] = {"nx", "normal_x"},
    [VTR_PLY_NY] = {"ny", "normal_y"},
    [VTR_PLY_NZ] = {"nz", "normal_z"},
    [VTR_PLY_U] = {"s", "u", "texture_u", "texture_s"},
    [VTR_PLY_V] = {"t", "v", "texture_v", "texture_t"},
    [VTR_PLY_RED] = {"red", "r", "diffuse_red"},
    [VTR_PLY_GREEN] = {"green", "g", "diffuse_green"},
    [VTR_PLY_BLUE] = {"blue", "b", "diffuse_blue"},
    [VTR_PLY_PACKED_COLOR] = {"rgb", "rgba"},
    [VTR_PLY_SPLAT_RED] = {"f_dc_0"},
    [VTR_PLY_SPLAT_GREEN] = {"f_dc_1"},
    [VTR_PLY_SPLAT_BLUE] = {"f_dc_2"},
    [VTR_PLY_INTENSITY] = {"intensity", "scalar_intensity", "reflectance"},
    [VTR_PLY_FROM] = {"vertex1"},
    [VTR_PLY_TO] = {"vertex2"},
    [VTR_PLY_TEXTURE] = {"texnumber"},
    [VTR_PLY_CORNER_LIST] = {"vertex_indices", "vertex_index"},
    [VTR_PLY_UV_LIST] = {"texcoord"},
};

static bool read_type(vtr_scan *line, vtr_ply_type *type, vtr_status *status) {
    const vtr_scan start = *line, word = vtr_scan_word(line);
    for (*type = 0; *type < VTR_PLY_NO_TYPE; ++*type)
        if (vtr_scan_is(word, type_names[*type][0]) || vtr_scan_is(word, type_names[*type][1]))
            return true;
    return vtr_scan_fail_expected(start, "a type such as float or uchar", status);
}

static vtr_ply_role role_of(vtr_scan name, bool is_list) {
    for (vtr_ply_role role = 0; role < VTR_PLY_UNUSED; role++)
        for (uint32_t i = 0; i < VTR_COUNT(role_names[0]) && role_names[role][i]; i++)
            if (is_list == (role >= VTR_PLY_CORNER_LIST) && vtr_scan_is(name, role_names[role][i]))
                return role;
    return VTR_PLY_UNUSED;
}

static bool read_property(vtr_scan *line, vtr_ply_header *header, vtr_status *status) {
    if (header->elements.count == 0)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "a property comes before any element");
    vtr_ply_element *element = &header->elements.items[header->elements.count - 1];
    vtr_ply_property property = {.count_type = VTR_PLY_NO_TYPE};
    vtr_scan ahead = *line;
    const bool is_list = vtr_scan_is(vtr_scan_word(&ahead), "list");
    *line = is_list ? ahead : *line;
    if ((is_list && !read_type(line, &property.count_type, status)) || !read_type(line, &property.type, status))
        return false;
    property.name = vtr_scan_word(line);
    property.role = role_of(property.name, is_list);
    if (vtr_ply_has(element, property.role, 1) ||
        (property.role == VTR_PLY_PACKED_COLOR && vtr_ply_size(property.type) < 4))
        property.role = VTR_PLY_UNUSED;
    element->roles |= 1u << property.role;
    if (property.role == VTR_PLY_RED)
        element->color_type = property.type;
    /* PCL's float is four bytes in disguise. Some make a signalling NaN, which widening to a double would alter. */
    if (property.role == VTR_PLY_PACKED_COLOR && property.type == VTR_PLY_FLOAT32 &&
        header->encoding >= VTR_PLY_LITTLE_ENDIAN)
        property.type = VTR_PLY_UINT32;
    /* Exporters that say char for a colour or a count mean a byte. */
    if (property.type == VTR_PLY_INT8 && property.role >= VTR_PLY_RED && property.role <= VTR_PLY_BLUE)
        property.type = VTR_PLY_UINT8;
    if (property.count_type == VTR_PLY_INT8)
        property.count_type = VTR_PLY_UINT8;
    return VTR_APPEND(&element->properties, property) || vtr_fail_memory(status);
}

static bool read_element(vtr_scan *line, vtr_ply_header *header, vtr_status *status) {
    static const char *const kind_names[] = {"vertex", "face", "tristrips", "edge"};
    vtr_ply_element element = {.name = vtr_scan_word(line)};
    while (element.kind < VTR_PLY_OTHER && !vtr_scan_is(element.name, kind_names[element.kind]))
        element.kind++;
    vtr_scan_more(line);
    const vtr_scan start = *line;
    int64_t count = 0;
    if (!vtr_scan_integer(line, &count) || count < 0 || (line->at < line->end && !vtr_is_space(*line->at)))
        return vtr_scan_fail_expected(start, "a count", status);
    const int limit = element.kind == VTR_PLY_VERTEX ? VTR_MAX_VERTICES : VTR_MAX_INDICES / 3;
    if (count > limit)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "claims %.*s of the element %.*s; the limit is %d",
                        VTR_QUOTE(((vtr_scan){start.at, line->at})), VTR_QUOTE(element.name), limit);
    element.count = (uint64_t)count;
    return VTR_APPEND(&header->elements, element) || vtr_fail_memory(status);
}

static bool read_format(vtr_scan *line, vtr_ply_header *header, vtr_status *status) {
    const vtr_scan start = *line, word = vtr_scan_word(line);
    header->encoding = vtr_scan_is(word, "binary_little_endian") ? VTR_PLY_LITTLE_ENDIAN
                       : vtr_scan_is(word, "binary_big_endian")  ? VTR_PLY_BIG_ENDIAN
                                                                 : VTR_PLY_LINES;
    return header->encoding != VTR_PLY_LINES || vtr_scan_is(word, "ascii") ||
           vtr_scan_fail_expected(start, "ascii, binary_little_endian or binary_big_endian", status);
}

static bool read_statement(vtr_scan word, vtr_scan *line, vtr_ply_header *header, vtr_status *status) {
    if (vtr_scan_is(word, "format"))
        return read_format(line, header, status);
    if (vtr_scan_is(word, "element"))
        return read_element(line, header, status);
    if (vtr_scan_is(word, "property"))
        return read_property(line, header, status);
    if (!vtr_scan_is(word, "comment"))
        return true;
    header->is_z_up |= vtr_scan_is(vtr_scan_rest(&(vtr_scan){line->at, line->end}), "vertical axis: z");
    if (vtr_scan_is(vtr_scan_word(line), "texturefile"))
        return VTR_APPEND(&header->textures, vtr_scan_rest(line)) || vtr_fail_memory(status);
    return true;
}

bool vtr_ply_read_header(vtr_scan file, vtr_ply_header *header, vtr_status *status) {
    vtr_scan scan = file;
    vtr_scan_next(&scan);
    vtr_scan_line(&scan);
    /* Binary data may start with a line feed, which is then not part of a header whose lines end in a lone return. */
    const bool lone_returns =
        vtr_scan_size(scan) >= 2 && scan.at[0] == '\r' && scan.at[1] != '\n' && scan.at[1] != '\r';
    for (; vtr_scan_next(&scan); vtr_scan_line(&scan)) {
        const vtr_scan word = vtr_scan_word(&scan);
        if (vtr_scan_is(word, "end_header")) {
            vtr_scan_line(&scan);
            scan.at += !lone_returns && vtr_scan_size(scan) >= 2 && memcmp(scan.at, "\r\n", 2) == 0;
            header->body = (vtr_scan){scan.at + (scan.at < scan.end), scan.end};
            return true;
        }
        if (!read_statement(word, &scan, header, status))
            return vtr_scan_fail_in_line(file, word.at, status);
    }
    return vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is cut short: its header has no end_header");
}

void vtr_ply_header_free(vtr_ply_header *header) {
    for (uint32_t i = 0; i < header->elements.count; i++)
        free(header->elements.items[i].properties.items);
    free(header->elements.items);
    free(header->textures.items);
}
