/* Cuts the upper half of the sphere into cells of equal importance, each standing also for its opposite. Importance is
 * part light and part solid angle, since what bounces may come from anywhere. */
#include "render/shading/bundle_directions.h"
#include "render/environment/environment.h"

enum { COLUMNS = VTR_SUMMARY_WIDTH, ROWS = VTR_SUMMARY_HEIGHT / 2 };

typedef struct {
    float from[2], to[2]; /* In texels of the summary. */
} cell;

typedef struct {
    const vec3s *summary; /* May be NULL. */
    float light_weight;   /* The importance of a unit of radiance; solid angle alone has 1. */
    float sines[ROWS];
} sphere;

static vec3s texel(const sphere *s, uint32_t column, uint32_t row, bool opposite) {
    if (!s->summary)
        return glms_vec3_zero();
    return opposite ? s->summary[(2 * ROWS - 1 - row) * COLUMNS + (column + COLUMNS / 2) % COLUMNS]
                    : s->summary[row * COLUMNS + column];
}

typedef struct {
    float solid_angle, importance;
    vec3s ahead, behind;
    float moment[2];         /* Of importance. */
    float along[2][COLUMNS]; /* Importance by column and by row. */
} cell_sums;

static cell_sums sum_over(const sphere *s, cell c) {
    cell_sums sums = {0};
    for (uint32_t row = (uint32_t)c.from[1]; row < ROWS && (float)row < c.to[1]; row++) {
        const float top = fmaxf((float)row, c.from[1]), bottom = fminf((float)row + 1, c.to[1]);
        for (uint32_t column = (uint32_t)c.from[0]; column < COLUMNS && (float)column < c.to[0]; column++) {
            const float left = fmaxf((float)column, c.from[0]), right = fminf((float)column + 1, c.to[0]);
            const float angle = (right - left) * (bottom - top) * s->sines[row] * glm_pow2(2 * VTR_PI / COLUMNS);
            const vec3s ahead = texel(s, column, row, false), behind = texel(s, column, row, true);
            const float importance =
                angle * (1 + s->light_weight * glms_vec3_dot(glms_vec3_add(ahead, behind), glms_vec3_one()));
            sums.solid_angle += angle;
            sums.importance += importance;
            sums.ahead = glms_vec3_muladds(ahead, angle, sums.ahead);
            sums.behind = glms_vec3_muladds(behind, angle, sums.behind);
            sums.moment[0] += importance * (left + right) / 2;
            sums.moment[1] += importance * (top + bottom) / 2;
            sums.along[0][column] += importance;
            sums.along[1][row] += importance;
        }
    }
    return sums;
}

/* Where along an axis `wanted` of the cell's importance lies before. */
static float cut_at(const cell_sums *sums, cell c, int axis, float wanted) {
    uint32_t i = (uint32_t)c.from[axis];
    for (; (float)i + 1 < c.to[axis] && sums->along[axis][i] < wanted; i++)
        wanted -= sums->along[axis][i];
    return glm_lerpc(fmaxf((float)i, c.from[axis]), fminf((float)i + 1, c.to[axis]),
                     wanted / fmaxf(sums->along[axis][VTR_MIN(i, COLUMNS - 1u)], FLT_MIN));
}

static struct gpu_bundle bundle_for(const vtr_frame *frame, const sphere *s, const cell_sums *sums) {
    const vec3s weights = glms_vec3_broadcast(2 * s->light_weight);
    const float importance = fmaxf(sums->importance, FLT_MIN), scale = frame->environment.exposed_scale;
    const float azimuth = (sums->moment[0] / importance / COLUMNS - 0.5f) * 2 * VTR_PI -
                          glm_rad(frame->settings->environment_rotation_deg);
    const float polar = sums->moment[1] / importance / ROWS * VTR_PI / 2;
    return (struct gpu_bundle){.direction =
                                   vtr_vec3(sinf(polar) * cosf(azimuth), cosf(polar), sinf(polar) * sinf(azimuth)),
                               .solid_angle = sums->solid_angle,
                               .importance = {{sums->solid_angle + glms_vec3_dot(sums->ahead, weights),
                                               sums->solid_angle + glms_vec3_dot(sums->behind, weights)}},
                               .lux_ahead = glms_vec3_scale(sums->ahead, scale),
                               .lux_behind = glms_vec3_scale(sums->behind, scale)};
}

void vtr_bundle_directions(const vtr_frame *frame, struct gpu_bundle *bundles, uint32_t count) {
    sphere s = {.summary = frame->environment.panorama.id ? frame->environment.summary : NULL};
    for (uint32_t row = 0; row < ROWS; row++)
        s.sines[row] = sinf(((float)row + 0.5f) / ROWS * VTR_PI / 2);
    struct part {
        cell cell;
        uint32_t first, count;
    } waiting[32] = {{{.to = {COLUMNS, ROWS}}, 0, count}};
    const cell_sums whole = sum_over(&s, waiting[0].cell);
    const float light = glms_vec3_dot(glms_vec3_add(whole.ahead, whole.behind), glms_vec3_one());
    s.light_weight = light > 0 ? whole.solid_angle / light : 0;
    for (uint32_t depth = 1; depth > 0;) {
        const struct part part = waiting[--depth];
        const cell c = part.cell;
        const cell_sums sums = sum_over(&s, c);
        if (part.count == 1) {
            bundles[part.first] = bundle_for(frame, &s, &sums);
            continue;
        }
        const float width = (c.to[0] - c.from[0]) * sinf((c.from[1] + c.to[1]) / ROWS * VTR_PI / 4);
        const int axis = width > c.to[1] - c.from[1] ? 0 : 1;
        /* Uneven parts keep the directions off a grid, whose rows would show in the shadows of straight edges. */
        const uint32_t before = VTR_MAX(part.count * (6 + part.first % 3) / 15, 1u);
        struct part low = {c, part.first, before}, high = {c, part.first + before, part.count - before};
        low.cell.to[axis] = high.cell.from[axis] =
            cut_at(&sums, c, axis, sums.importance * (float)before / (float)part.count);
        waiting[depth++] = high;
        waiting[depth++] = low;
    }
}
