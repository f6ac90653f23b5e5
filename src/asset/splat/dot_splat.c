/* The .splat files of web viewers: records without a header, in the axes of the PLY file that they came from. */
#include "asset/splat/gaussians.h"
#include "asset/splat/splat.h"

typedef struct {
    float position[3], scale[3];
    uint8_t color[4];
    uint8_t rotation[4]; /* w first, about 128. */
} record;

static void read_record(const void *context, size_t index, vtr_gaussian *out) {
    record r;
    memcpy(&r, (const uint8_t *)context + index * sizeof r, sizeof r);
    memcpy(out->position, r.position, sizeof r.position);
    memcpy(out->scale, r.scale, sizeof r.scale);
    for (int i = 0; i < 3; i++)
        out->color[i] = (float)r.color[i] / 255;
    out->opacity = (float)r.color[3] / 255;
    for (int i = 0; i < 4; i++)
        out->rotation[i] = (float)(r.rotation[(i + 1) % 4] - 128);
}

/* The first records have sizes that are not negative and quaternions of unit length, and are no ASCII text. */
bool vtr_dot_splat_recognise(vtr_bytes bytes) {
    enum { SAMPLES = 32 };
    if (bytes.size < SAMPLES * sizeof(record))
        return false;
    bool is_ascii = true;
    for (size_t i = 0; i < SAMPLES; i++) {
        vtr_gaussian g;
        read_record(bytes.data, i, &g);
        const float length = hypotf(hypotf(g.rotation[0], g.rotation[1]), hypotf(g.rotation[2], g.rotation[3]));
        if (fabsf(length - 128) > 3 || !(g.scale[0] >= 0 && g.scale[1] >= 0 && g.scale[2] >= 0))
            return false;
        is_ascii &= g.rotation[0] < 0 && g.rotation[1] < 0 && g.rotation[2] < 0 && g.rotation[3] < 0;
    }
    return !is_ascii;
}

bool vtr_dot_splat_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    if (bytes.size % sizeof(record) != 0)
        return vtr_fail(status, VITRINE_ERROR_FORMAT,
                        "the file is cut short: a splat takes %zu bytes, and %zu are over", sizeof(record),
                        bytes.size % sizeof(record));
    const vtr_gaussian_source source = {bytes.size / sizeof(record), 0, read_record, bytes.data};
    vtr_primitive *primitive =
        vtr_gaussians_add_node(model, vtr_upright(vtr_up_axis_or(options, VTR_UP_MINUS_Y)), status);
    return primitive && vtr_gaussians_pack(source, options, primitive, status);
}
