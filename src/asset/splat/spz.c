/* Niantic's SPZ: an array of bytes for each attribute. Versions 1 to 3 are under gzip as a whole, and 4 has each array
 * under Zstandard. */
#include "asset/fields.h"
#include "asset/inflate.h"
#include "asset/splat/gaussians.h"
#include "asset/splat/splat.h"

enum { AT_VERSION = 4, AT_COUNT = 8, AT_DEGREE = 12, AT_FRACTION_BITS = 13, AT_FLAGS = 14, AT_STREAM_COUNT = 15 };
enum { AT_CONTENTS = 16, OLD_HEADER_SIZE = 16, HEADER_SIZE = 32, CONTENTS_ENTRY_SIZE = 16 };
enum { POSITIONS, OPACITIES, COLORS, SCALES, ROTATIONS, HARMONICS, STREAM_COUNT };
enum { IS_ANTIALIASED = 1, LATEST_VERSION = 4, HIGHEST_DEGREE = 4 };
#define AXES_EXTENSION 0xadbe0003u
#define COLOR_SCALE 0.15

typedef struct {
    uint32_t version, count, degree;
    float position_unit;
    size_t widths[STREAM_COUNT]; /* Bytes a splat. */
    vtr_bytes streams[STREAM_COUNT];
    uint8_t *inflated[STREAM_COUNT];
    float colors[256], scales[256]; /* What each byte means. */
} reader;

/* Old versions leave w out; newer ones the largest, with 9 bits and a sign for each of the others. */
static void read_rotation(const reader *r, size_t index, float rotation[4]) {
    uint32_t bits = (uint32_t)vtr_field(r->streams[ROTATIONS], index * r->widths[ROTATIONS], r->widths[ROTATIONS]);
    const int missing = r->version < 3 ? 3 : (int)(bits >> 30);
    float rest = 1;
    for (int i = 3; i >= 0; i--) {
        if (i == missing)
            continue;
        if (r->version < 3) {
            rotation[i] = (float)(bits >> 8 * i & 255) / 127.5f - 1;
        } else {
            rotation[i] = (float)((bits & 511) * (bits & 512 ? -M_SQRT1_2 : M_SQRT1_2) / 511);
            bits >>= 10;
        }
        rest -= rotation[i] * rotation[i];
    }
    rotation[missing] = sqrtf(VTR_MAX(rest, 0.0f));
}

static float read_coordinate(const reader *r, size_t index) {
    if (r->version == 1)
        return vtr_field_half(r->streams[POSITIONS], 2 * index);
    const int32_t fixed = (int32_t)vtr_field(r->streams[POSITIONS], 3 * index, 3);
    return (float)(fixed - 2 * (fixed & 1 << 23)) * r->position_unit;
}

static void read_gaussian(const void *context, size_t index, vtr_gaussian *out) {
    const reader *r = context;
    for (size_t i = 0; i < 3; i++) {
        out->position[i] = read_coordinate(r, 3 * index + i);
        out->color[i] = r->colors[r->streams[COLORS].data[3 * index + i]];
        out->scale[i] = r->scales[r->streams[SCALES].data[3 * index + i]];
    }
    out->opacity = (float)r->streams[OPACITIES].data[index] / 255;
    read_rotation(r, index, out->rotation);
    for (size_t i = 0; i < VTR_MIN(r->widths[HARMONICS], 3 * VTR_COUNT(out->harmonics)); i++)
        out->harmonics[i / 3][i % 3] = (float)r->streams[HARMONICS].data[index * r->widths[HARMONICS] + i] / 128 - 1;
}

static bool fail_cut_short(vtr_status *status) {
    return vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is cut short");
}

static bool read_header(vtr_bytes bytes, reader *r, vtr_status *status) {
    if (!vtr_starts_with(bytes, "NGSP"))
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the splats are not in the SPZ format");
    if (bytes.size < OLD_HEADER_SIZE)
        return fail_cut_short(status);
    r->version = vtr_field32(bytes, AT_VERSION);
    r->count = vtr_field32(bytes, AT_COUNT);
    r->degree = bytes.data[AT_DEGREE];
    r->position_unit = ldexpf(1, -bytes.data[AT_FRACTION_BITS]);
    if (r->version < 1 || r->version > LATEST_VERSION || r->degree > HIGHEST_DEGREE)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                        "is SPZ of version %u with harmonics of degree %u; the limits are %d and %d", r->version,
                        r->degree, LATEST_VERSION, HIGHEST_DEGREE);
    const size_t widths[] = {r->version == 1 ? 6 : 9,          1, 3, 3, r->version < 3 ? 3 : 4,
                             3 * vtr_harmonic_count(r->degree)};
    memcpy(r->widths, widths, sizeof widths);
    for (int level = 0; level < 256; level++) {
        r->colors[level] = vtr_gaussian_color((level / 255.0 - 0.5) / COLOR_SCALE);
        r->scales[level] = expf((float)level / 16 - 10);
    }
    return vtr_gaussians_check_count(r->count, status);
}

static bool find_streams(vtr_bytes bytes, reader *r, vtr_status *status) {
    for (size_t i = 0, at = OLD_HEADER_SIZE; i < STREAM_COUNT; at += r->streams[i++].size)
        if (!vtr_bytes_part(bytes, at, r->count * r->widths[i], &r->streams[i]))
            return fail_cut_short(status);
    return true;
}

static bool inflate_streams(vtr_bytes bytes, reader *r, vtr_status *status) {
    const uint64_t contents = vtr_field32(bytes, AT_CONTENTS);
    uint64_t at = contents + CONTENTS_ENTRY_SIZE * bytes.data[AT_STREAM_COUNT];
    for (size_t i = 0; i < STREAM_COUNT && r->widths[i] > 0; i++) {
        const size_t size = r->count * r->widths[i];
        vtr_bytes packed;
        if (!vtr_bytes_part(bytes, at, vtr_field(bytes, contents + CONTENTS_ENTRY_SIZE * i, 8), &packed))
            return fail_cut_short(status);
        if (!vtr_inflate(VTR_PACKED_ZSTD, packed, size, &r->inflated[i], status))
            return false;
        r->streams[i] = (vtr_bytes){r->inflated[i], size};
        at += packed.size;
    }
    return true;
}

static bool read_unwrapped(vtr_bytes bytes, const vtr_load_options *options, vtr_primitive *primitive,
                           vtr_status *status) {
    reader r = {0};
    const bool ok =
        read_header(bytes, &r, status) &&
        (r.version < 4 ? find_streams(bytes, &r, status) : inflate_streams(bytes, &r, status)) &&
        vtr_gaussians_pack((vtr_gaussian_source){r.count, r.degree, read_gaussian, &r}, options, primitive, status);
    primitive->splats.is_antialiased = vtr_field(bytes, AT_FLAGS, 1) & IS_ANTIALIASED;
    for (int i = 0; i < STREAM_COUNT; i++)
        free(r.inflated[i]);
    return ok;
}

bool vtr_spz_read(vtr_bytes bytes, const vtr_load_options *options, vtr_primitive *primitive, vtr_status *status) {
    if (!vtr_starts_with(bytes, "\x1f\x8b\x08"))
        return read_unwrapped(bytes, options, primitive, status);
    const size_t size = vtr_field32(bytes, bytes.size - 4);
    uint8_t *plain;
    const bool ok = vtr_inflate(VTR_PACKED_GZIP, bytes, size, &plain, status) &&
                    read_unwrapped((vtr_bytes){plain, size}, options, primitive, status);
    free(plain);
    return ok;
}

/* Right, up and back, unless Adobe's extension names others. Less one, its number has a bit each for right, up and
 * forward, and one that says that the third axis is the vertical one. */
static vtr_transform stated_placement(vtr_bytes bytes) {
    const uint64_t end = vtr_field32(bytes, AT_VERSION) < 4 ? 0 : VTR_MIN(vtr_field32(bytes, AT_CONTENTS), bytes.size);
    for (uint64_t at = HEADER_SIZE; at < end; at += 8 + (uint64_t)vtr_field32(bytes, at + 4)) {
        const uint32_t axes = vtr_field32(bytes, at + 8) - 1;
        if (vtr_field32(bytes, at) != AXES_EXTENSION || axes >= 16)
            continue;
        const float right = axes & 1 ? 1 : -1, up = axes & 2 ? 1 : -1, forward = axes & 4 ? 1 : -1;
        vtr_transform placement = vtr_upright(axes & 8 ? VTR_UP_Z : VTR_UP_Y);
        placement.scale = axes & 8 ? vtr_vec3(right, forward, up) : vtr_vec3(right, up, -forward);
        return placement;
    }
    return VTR_TRANSFORM_IDENTITY;
}

bool vtr_spz_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    const vtr_transform placement =
        options->up_axis == VTR_UP_AUTO ? stated_placement(bytes) : vtr_upright(options->up_axis);
    vtr_primitive *primitive = vtr_gaussians_add_node(model, placement, status);
    return primitive && vtr_spz_read(bytes, options, primitive, status);
}
