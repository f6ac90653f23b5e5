/* ASPRS LAS 1.0 to 1.4, with point formats 0 to 10. */
#include "asset/cloud/cloud.h"
#include "asset/cloud/points.h"
#include "asset/fields.h"

enum { AT_MINOR_VERSION = 25, AT_POINTS = 96, AT_FORMAT = 104, AT_RECORD_SIZE = 105, AT_OLD_COUNT = 107 };
enum { AT_SCALES = 131, AT_OFFSETS = 155, AT_COUNT = 247, SMALLEST_HEADER = 227 };
enum { AT_INTENSITY = 12, AT_FLAGS = 15, IS_LAZ = 0xc0, POINTS_A_JOB = 1 << 16 };

typedef struct {
    uint8_t size, color_at; /* The second is 0 without colours. */
    uint8_t withheld_flag;
} layout;

static const layout layouts[] = {{20, 0, 128}, {28, 0, 128}, {26, 20, 128}, {34, 28, 128}, {57, 0, 128}, {63, 28, 128},
                                 {30, 0, 4},   {36, 30, 4},  {38, 30, 4},   {59, 0, 4},    {67, 30, 4}};

typedef struct {
    const uint8_t *records;
    size_t record_size;
    uint64_t count;
    layout layout;
    double scales[3], offsets[3];
    vtr_cloud cloud;
} reader;

static void read_point(const reader *r, size_t index, double values[VTR_POINT_VALUES]) {
    const vtr_bytes record = {r->records + index * r->record_size, r->record_size};
    for (size_t i = 0; i < 3; i++) {
        values[VTR_POINT_POSITION + i] = (int32_t)vtr_field32(record, 4 * i) * r->scales[i] + r->offsets[i];
        values[VTR_POINT_COLOR + i] = (double)vtr_field(record, r->layout.color_at + 2 * i, 2);
    }
    values[VTR_POINT_INTENSITY] = (double)vtr_field(record, AT_INTENSITY, 2);
    if (record.data[AT_FLAGS] & r->layout.withheld_flag)
        values[VTR_POINT_POSITION + 2] = NAN;
}

static bool read_points(void *context, uint32_t job, vtr_status *status) {
    (void)status;
    const reader *r = context;
    double values[VTR_POINT_VALUES] = {0};
    for (size_t i = (size_t)job * POINTS_A_JOB; i < VTR_MIN(((size_t)job + 1) * POINTS_A_JOB, r->count); i++) {
        read_point(r, i, values);
        vtr_cloud_store(&r->cloud, i, values);
    }
    return true;
}

static bool read_header(vtr_bytes bytes, reader *r, vtr_status *status) {
    if (bytes.size < SMALLEST_HEADER)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is cut short");
    const uint32_t format = bytes.data[AT_FORMAT], start = vtr_field32(bytes, AT_POINTS);
    if (format & IS_LAZ)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                        "is LAZ, which is not read; unpack it with `laszip` or `pdal translate IN.laz OUT.las`");
    if (format >= VTR_COUNT(layouts))
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "has points of format %u; 0 to 10 are read", format);
    r->layout = layouts[format];
    r->record_size = vtr_field(bytes, AT_RECORD_SIZE, 2);
    if (r->record_size < r->layout.size)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "its points have %zu bytes, but their format needs %u",
                        r->record_size, r->layout.size);
    r->count = vtr_field32(bytes, AT_OLD_COUNT);
    if (r->count == 0 && bytes.data[AT_MINOR_VERSION] >= 4)
        r->count = vtr_field(bytes, AT_COUNT, 8);
    const uint64_t room = start < bytes.size ? (bytes.size - start) / r->record_size : 0;
    if (r->count == 0)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "holds no points");
    if (r->count > room)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the file is cut short: it announces %llu points, and has %llu",
                        (unsigned long long)r->count, (unsigned long long)room);
    r->records = bytes.data + start;
    for (uint32_t i = 0; i < 3; i++) {
        r->scales[i] = vtr_field_double(bytes, AT_SCALES + 8 * i);
        r->offsets[i] = vtr_field_double(bytes, AT_OFFSETS + 8 * i);
    }
    return true;
}

bool vtr_las_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    reader r = {0};
    if (!read_header(bytes, &r, status))
        return false;
    double sample[VTR_POINT_VALUES];
    read_point(&r, r.count / 2, sample);
    r.cloud = (vtr_cloud){.has_colors = r.layout.color_at != 0, .has_intensities = true};
    const bool ok = vtr_cloud_allocate(&r.cloud, r.count, sample, status) &&
                    vtr_load_jobs(options, VTR_STAGE_READ, vtr_divide_up((uint32_t)r.count, POINTS_A_JOB), read_points,
                                  &r, status) &&
                    vtr_cloud_serve(&r.cloud, VTR_UP_Z, options, model, status);
    vtr_cloud_free(&r.cloud);
    return ok;
}
