/* What a PLY file says that it holds, and reading values by that. */
#ifndef VTR_ASSET_PLY_HEADER_H
#define VTR_ASSET_PLY_HEADER_H
#include "asset/polygons/scan.h"
#include "base/array.h"

typedef enum {
    VTR_PLY_INT8,
    VTR_PLY_UINT8,
    VTR_PLY_INT16,
    VTR_PLY_UINT16,
    VTR_PLY_INT32,
    VTR_PLY_UINT32,
    VTR_PLY_INT64,
    VTR_PLY_UINT64,
    VTR_PLY_FLOAT32,
    VTR_PLY_FLOAT64,
    VTR_PLY_NO_TYPE
} vtr_ply_type;

/* What a property means. */
typedef enum {
    VTR_PLY_X,
    VTR_PLY_Y,
    VTR_PLY_Z,
    VTR_PLY_NX,
    VTR_PLY_NY,
    VTR_PLY_NZ,
    VTR_PLY_U,
    VTR_PLY_V,
    VTR_PLY_RED,
    VTR_PLY_GREEN,
    VTR_PLY_BLUE,
    VTR_PLY_PACKED_COLOR,
    VTR_PLY_SPLAT_RED,
    VTR_PLY_SPLAT_GREEN,
    VTR_PLY_SPLAT_BLUE,
    VTR_PLY_INTENSITY,
    VTR_PLY_FROM,
    VTR_PLY_TO,
    VTR_PLY_TEXTURE,
    VTR_PLY_CORNER_LIST,
    VTR_PLY_UV_LIST,
    VTR_PLY_UNUSED,
    VTR_PLY_ROLE_COUNT
} vtr_ply_role;

typedef enum { VTR_PLY_VERTEX, VTR_PLY_FACE, VTR_PLY_STRIPS, VTR_PLY_EDGE, VTR_PLY_OTHER } vtr_ply_kind;

typedef struct {
    vtr_ply_type type, count_type; /* Only a list has the second. */
    vtr_ply_role role;
    vtr_scan name;
} vtr_ply_property;

typedef struct {
    vtr_scan name;
    vtr_ply_kind kind;
    uint64_t count;
    VTR_ARRAY(vtr_ply_property) properties;
    uint32_t roles;          /* A bit for each that it has. */
    vtr_ply_type color_type; /* Of red, if it has that. */
} vtr_ply_element;

typedef enum {
    VTR_PLY_LINES, /* Text with a record on each line. */
    VTR_PLY_WORDS, /* Text broken into lines anywhere. */
    VTR_PLY_LITTLE_ENDIAN,
    VTR_PLY_BIG_ENDIAN
} vtr_ply_encoding;

typedef struct {
    vtr_ply_encoding encoding;
    VTR_ARRAY(vtr_ply_element) elements;
    VTR_ARRAY(vtr_scan) textures;
    vtr_scan body;
    bool is_z_up; /* Nerfstudio says so in a comment. */
} vtr_ply_header;

bool vtr_ply_read_header(vtr_scan file, vtr_ply_header *header, vtr_status *status);
void vtr_ply_header_free(vtr_ply_header *header);

/* From 0xAARRGGBB. Text gives either that integer or the float with its bits, which is tiny or huge for a usual alpha.
 */
static inline void vtr_ply_unpack_color(double packed, double rgb[3]) {
    uint32_t bits;
    if (packed >= INT32_MIN && packed <= UINT32_MAX && packed == (double)(int64_t)packed)
        bits = (uint32_t)(int64_t)packed;
    else
        memcpy(&bits, &(float){(float)packed}, sizeof bits);
    for (int k = 0; k < 3; k++)
        rgb[k] = bits >> (16 - 8 * k) & 255;
}

static inline bool vtr_ply_has(const vtr_ply_element *element, vtr_ply_role first, uint32_t count) {
    const uint32_t wanted = ((1u << count) - 1) << first;
    return (element->roles & wanted) == wanted;
}

static inline size_t vtr_ply_size(vtr_ply_type type) {
    static const uint8_t sizes[] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 0};
    return sizes[type];
}

static inline bool vtr_ply_read_binary(vtr_scan *scan, vtr_ply_type type, bool big_endian, double *value) {
    const size_t size = vtr_ply_size(type), left = vtr_scan_size(*scan);
    union {
        uint64_t bits;
        float single;
        double whole;
    } raw = {0};
    if (left >= sizeof raw)
        memcpy(&raw, scan->at, sizeof raw);
    else if (left >= size)
        memcpy(&raw, scan->at, size);
    else
        return false;
    scan->at += size;
    const size_t unused_bits = 64 - 8 * size;
    const uint64_t high = big_endian ? __builtin_bswap64(raw.bits) : raw.bits << unused_bits;
    raw.bits = high >> unused_bits;
    *value = type == VTR_PLY_FLOAT32   ? raw.single
             : type == VTR_PLY_FLOAT64 ? raw.whole
             : type % 2 == 0           ? (double)((int64_t)high >> unused_bits)
                                       : (double)raw.bits;
    return true;
}

static inline bool vtr_ply_read_value(vtr_scan *scan, vtr_ply_encoding encoding, vtr_ply_type type, double *value) {
    if (encoding >= VTR_PLY_LITTLE_ENDIAN)
        return vtr_ply_read_binary(scan, type, encoding == VTR_PLY_BIG_ENDIAN, value);
    return (encoding == VTR_PLY_LINES || vtr_scan_next(scan)) && vtr_scan_number(scan, value);
}

#endif
