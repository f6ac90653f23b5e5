#include "asset/splat/gaussians.h"
#include "asset/limits.h"

enum { SPLATS_A_JOB = 1 << 14 };
#define FAINTEST_OPACITY (0.999f / 255)

typedef struct {
    vtr_gaussian_source source;
    vtr_primitive *primitive;
    uint32_t *kept; /* By each job, at the start of its own stretch. */
} packer;

bool vtr_gaussians_check_count(uint64_t count, vtr_status *status) {
    return count <= VTR_MAX_SPLATS || vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "has %llu splats; the limit is %d",
                                               (unsigned long long)count, VTR_MAX_SPLATS);
}

static int32_t rounded(float value) {
    return (int32_t)(value + copysignf(0.5f, value));
}

static uint32_t pack_harmonic(const float rgb[3]) {
    const float largest = VTR_MAX(VTR_MAX(fabsf(rgb[0]), fabsf(rgb[1])), fabsf(rgb[2]));
    if (!isfinite(rgb[0] + rgb[1] + rgb[2]))
        return 0;
    const uint32_t exponent = (uint32_t)((largest > 0.25f) + (largest > 1) + (largest > 4));
    const float steps = 4.0f * 511 / (float)(1 << 2 * exponent);
    uint32_t word = exponent << 30;
    for (int c = 0; c < 3; c++)
        word |= ((uint32_t)rounded(VTR_CLAMP(rgb[c] * steps, -511.0f, 511.0f)) & 1023) << 10 * c;
    return word;
}

static bool pack_splat(const vtr_gaussian *g, vtr_splat *out) {
    float sum = 0, length_squared = g->rotation[3] * g->rotation[3];
    for (int i = 0; i < 3; i++) {
        sum += g->position[i] + g->scale[i] + g->color[i];
        length_squared += g->rotation[i] * g->rotation[i];
    }
    if (!(g->opacity >= FAINTEST_OPACITY) || !isfinite(sum + length_squared))
        return false;
    const float rescale = isnormal(length_squared) ? INT16_MAX / sqrtf(length_squared) : 0;
    memcpy(out->scale, g->scale, sizeof out->scale);
    for (int i = 0; i < 4; i++) {
        out->rotation[i] = (int16_t)rounded(g->rotation[i] * rescale);
        out->color[i] = vtr_half_from_float(i < 3 ? g->color[i] : VTR_MIN(g->opacity, 1.0f));
    }
    if (rescale == 0)
        out->rotation[3] = INT16_MAX;
    return true;
}

static bool pack_stretch(void *context, uint32_t job, vtr_status *status) {
    (void)status;
    const packer *p = context;
    const vtr_splats *splats = &p->primitive->splats;
    const size_t first = (size_t)job * SPLATS_A_JOB, width = vtr_harmonic_count(splats->degree);
    size_t to = first;
    vtr_gaussian gaussian = {0};
    for (size_t i = first; i < VTR_MIN(first + SPLATS_A_JOB, p->source.count); i++) {
        p->source.read(p->source.context, i, &gaussian);
        if (!pack_splat(&gaussian, &splats->items[to]))
            continue;
        memcpy(p->primitive->positions + 3 * to, gaussian.position, sizeof gaussian.position);
        for (size_t k = 0; k < width; k++)
            splats->harmonics[to * width + k] = pack_harmonic(gaussian.harmonics[k]);
        to++;
    }
    p->kept[job] = (uint32_t)(to - first);
    return true;
}

static void close_gaps(const packer *p, uint32_t jobs) {
    vtr_primitive *primitive = p->primitive;
    const vtr_splats *splats = &primitive->splats;
    const size_t width = vtr_harmonic_count(splats->degree);
    for (size_t job = 0; job < jobs; job++) {
        const size_t from = job * SPLATS_A_JOB, to = primitive->vertex_count, count = p->kept[job];
        memmove(primitive->positions + 3 * to, primitive->positions + 3 * from, 3 * count * sizeof(float));
        memmove(splats->items + to, splats->items + from, count * sizeof(vtr_splat));
        memmove(splats->harmonics + width * to, splats->harmonics + width * from, width * count * sizeof(uint32_t));
        primitive->vertex_count += p->kept[job];
    }
}

bool vtr_gaussians_pack(vtr_gaussian_source source, const vtr_load_options *options, vtr_primitive *primitive,
                        vtr_status *status) {
    if (!vtr_gaussians_check_count(source.count, status))
        return false;
    const uint32_t jobs = vtr_divide_up((uint32_t)source.count, SPLATS_A_JOB);
    vtr_splats *splats = &primitive->splats;
    primitive->topology = VTR_SPLATS;
    primitive->positions = VTR_NEW(float, 3 * source.count);
    splats->degree = VTR_MIN(source.degree, (uint32_t)VTR_MAX_SPLAT_DEGREE);
    splats->items = VTR_NEW(vtr_splat, source.count);
    splats->harmonics = VTR_NEW(uint32_t, vtr_harmonic_count(splats->degree) * source.count);
    packer p = {source, primitive, VTR_NEW(uint32_t, jobs)};
    const bool ok =
        ((primitive->positions && splats->items && splats->harmonics && p.kept) || vtr_fail_memory(status)) &&
        vtr_load_jobs(options, VTR_STAGE_READ, jobs, pack_stretch, &p, status);
    if (ok)
        close_gaps(&p, jobs);
    free(p.kept);
    if (ok && primitive->vertex_count == 0)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "holds no splat that can be seen");
    return ok && vtr_primitive_check(primitive, status);
}

vtr_primitive *vtr_gaussians_add_node(vtr_model *model, vtr_transform placement, vtr_status *status) {
    vtr_node node = VTR_NODE_EMPTY;
    node.mesh = model->meshes.count;
    node.transform = placement;
    const vtr_primitive primitive = {.material = model->materials.count};
    vtr_mesh *mesh = VTR_PUSH(&model->meshes);
    if (mesh && VTR_APPEND(&model->nodes, node) && VTR_APPEND(&model->materials, vtr_material_default()) &&
        VTR_APPEND(&mesh->primitives, primitive))
        return mesh->primitives.items;
    (void)vtr_fail_memory(status);
    return NULL;
}
