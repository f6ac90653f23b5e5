#include "scene/environment_sun.h"

#define SEARCH_RAD 0.35f       /* The brightest cone of this radius holds the sun. */
#define WIDEST_REACH_RAD 0.6f  /* One shadow map cannot stand for light from farther round. */
#define REACH_IN_RADII 2.5f    /* Takes in a soft box's corners, and leaves a sun's aureole. */
#define LEAST_LIGHT_SHARE 0.08 /* Of all the light; a weaker sun's shadow is not worth its cost. */
#define LEAST_CONTRAST 3.0     /* Of its radiance over the panorama's mean. */
#define ROUNDING 1.01f         /* Keeps an even panorama from rising above its own mean. */

enum { GRID_WIDTH = 48, GRID_HEIGHT = 24, RING_COUNT = 256, CENTERING_STEPS = 3 };

/* Sums over the texels of a cone, each times its solid angle. */
typedef struct {
    double light, rgb[3], directed[3];
    double rings[RING_COUNT]; /* The light by its distance from the cone's axis, in equal steps of the chord. */
} cone_sums;

static float polar_rad(uint32_t row, uint32_t height) {
    return ((float)row + 0.5f) / (float)height * VTR_PI;
}

static vec3s texel_direction(uint32_t column, uint32_t row, uint32_t width, uint32_t height) {
    const float polar = polar_rad(row, height), around = (((float)column + 0.5f) / (float)width - 0.5f) * 2 * VTR_PI;
    return vtr_vec3(sinf(polar) * cosf(around), cosf(polar), sinf(polar) * sinf(around));
}

static double texel_solid_angle(const vtr_panorama *panorama, uint32_t row) {
    return 4 * VTR_PI / (double)panorama->width * sinf(polar_rad(row, panorama->height)) *
           sinf(VTR_PI / 2 / (float)panorama->height);
}

static float chord_of(float angle_rad) {
    return 2 * sinf(angle_rad / 2);
}

static float grey_of(const float *rgb) {
    return rgb[0] / 3 + rgb[1] / 3 + rgb[2] / 3;
}

static float *row_of(const vtr_panorama *panorama, uint32_t row) {
    return panorama->rgb + 3 * (size_t)row * panorama->width;
}

/* Fills `grid` with the light of each of its cells, and returns the mean radiance. */
static float gather_grid(const vtr_panorama *panorama, double grid[GRID_HEIGHT][GRID_WIDTH]) {
    double total = 0;
    for (uint32_t row = 0; row < panorama->height; row++) {
        const double solid_angle = texel_solid_angle(panorama, row);
        const float *rgb = row_of(panorama, row);
        for (size_t cell = 0, column = 0; cell < GRID_WIDTH; cell++) {
            double sum = 0;
            for (; column * GRID_WIDTH < (cell + 1) * panorama->width; column++)
                sum += grey_of(rgb + 3 * column);
            grid[(size_t)row * GRID_HEIGHT / panorama->height][cell] += sum * solid_angle;
            total += sum * solid_angle;
        }
    }
    return (float)(total / (4 * VTR_PI));
}

static vec3s brightest_cone(double grid[GRID_HEIGHT][GRID_WIDTH], float floor_nits) {
    vec4s cells[GRID_HEIGHT * GRID_WIDTH]; /* The direction, and the light above the floor. */
    uint32_t count = 0;
    const vtr_panorama shape = {.width = GRID_WIDTH, .height = GRID_HEIGHT};
    for (uint32_t row = 0; row < GRID_HEIGHT; row++) {
        const double floor_light = floor_nits * texel_solid_angle(&shape, row);
        for (uint32_t column = 0; column < GRID_WIDTH; column++)
            if (grid[row][column] > floor_light)
                cells[count++] = glms_vec4(texel_direction(column, row, GRID_WIDTH, GRID_HEIGHT),
                                           (float)((grid[row][column] - floor_light) / floor_nits));
    }
    vec3s best = vtr_vec3(0, 1, 0);
    float most = 0;
    for (uint32_t i = 0; i < count; i++) {
        float light = 0;
        for (uint32_t k = 0; k < count; k++)
            light +=
                cells[k].w * VTR_MAX(glms_vec3_dot(glms_vec3(cells[i]), glms_vec3(cells[k])) - cosf(SEARCH_RAD), 0);
        if (light > most) {
            most = light;
            best = glms_vec3(cells[i]);
        }
    }
    return best;
}

static bool reaches_row(const vtr_environment_sun *sun, const vtr_panorama *panorama, uint32_t row) {
    return fabsf(polar_rad(row, panorama->height) - acosf(glm_clamp(sun->center.y, -1, 1))) < sun->reach_rad;
}

/* As much of the sun's colour as fits between the floor and the texel. */
static float nits_in(const vtr_environment_sun *sun, const float *rgb) {
    float nits = (grey_of(rgb) - sun->floor_nits) / grey_of(sun->color.raw);
    for (int c = 0; c < 3; c++)
        if (nits * sun->color.raw[c] > rgb[c])
            nits = rgb[c] / sun->color.raw[c];
    return nits;
}

/* Until the sun has a colour, all that lies above the floor counts. */
static cone_sums sum_cone(const vtr_environment_sun *sun, const vtr_panorama *panorama) {
    cone_sums sums = {0};
    const bool has_color = glms_vec3_max(sun->color) > 0;
    const float widest_chord = chord_of(sun->reach_rad);
    for (uint32_t row = 0; row < panorama->height; row++) {
        if (!reaches_row(sun, panorama, row))
            continue;
        const double solid_angle = texel_solid_angle(panorama, row);
        for (uint32_t column = 0; column < panorama->width; column++) {
            const float *rgb = row_of(panorama, row) + 3 * (size_t)column;
            if (grey_of(rgb) <= sun->floor_nits)
                continue;
            const vec3s direction = texel_direction(column, row, panorama->width, panorama->height);
            const float chord = glms_vec3_distance(direction, sun->center);
            if (chord >= widest_chord)
                continue;
            const double light = (has_color ? nits_in(sun, rgb) : grey_of(rgb) - sun->floor_nits) * solid_angle;
            sums.light += light;
            sums.rings[VTR_MIN((uint32_t)(chord / widest_chord * RING_COUNT), RING_COUNT - 1u)] += light;
            for (int c = 0; c < 3; c++) {
                sums.rgb[c] += light * rgb[c] / grey_of(rgb);
                sums.directed[c] += light * direction.raw[c];
            }
        }
    }
    return sums;
}

static vec3s per_light(const cone_sums *sums, const double values[3]) {
    return vtr_vec3((float)(values[0] / sums->light), (float)(values[1] / sums->light),
                    (float)(values[2] / sums->light));
}

/* Half of an even disc lies within 1 / sqrt(2) of its radius. A mean would follow the aureole, and not the sun. */
static float disc_radius_rad(const cone_sums *sums, float reach_rad) {
    uint32_t ring = 0;
    double missing = sums->light / 2;
    for (; ring + 1 < RING_COUNT && sums->rings[ring] < missing; ring++)
        missing -= sums->rings[ring];
    const float median_chord = ((float)ring + 0.5f) / RING_COUNT * chord_of(reach_rad);
    return 2 * asinf(median_chord * sqrtf(0.5f));
}

static double level_lux(double grid[GRID_HEIGHT][GRID_WIDTH]) {
    double lux = 0;
    for (uint32_t row = 0; row < GRID_HEIGHT / 2; row++)
        for (uint32_t column = 0; column < GRID_WIDTH; column++)
            lux += grid[row][column] * cosf(polar_rad(row, GRID_HEIGHT));
    return lux;
}

static bool stands_out(const vtr_environment_sun *sun, float mean_nits) {
    const double light = (double)sun->lux * grey_of(sun->color.raw);
    const double solid_angle = VTR_PI * sun->radius_rad * sun->radius_rad;
    return light > LEAST_LIGHT_SHARE * 4 * VTR_PI * mean_nits && light > LEAST_CONTRAST * solid_angle * mean_nits;
}

vtr_environment_sun_choice vtr_environment_sun_choice_of(const vtr_settings *settings) {
    if (settings->environment_sun == VTR_ENVIRONMENT_SUN_AUTO && !settings->shadows)
        return VTR_ENVIRONMENT_SUN_OFF;
    return (vtr_environment_sun_choice)settings->environment_sun;
}

vtr_environment_sun vtr_environment_sun_find(const vtr_panorama *panorama, vtr_environment_sun_choice choice) {
    const vtr_environment_sun none = {0};
    if (choice == VTR_ENVIRONMENT_SUN_OFF || panorama->width < GRID_WIDTH || panorama->height < GRID_HEIGHT)
        return none;
    double grid[GRID_HEIGHT][GRID_WIDTH] = {0};
    const float mean_nits = gather_grid(panorama, grid), texel_rad = VTR_PI / (float)panorama->height;
    if (!(mean_nits > 1e-30f && mean_nits < 1e30f))
        return none;
    vtr_environment_sun sun = {.floor_nits = ROUNDING * mean_nits, .reach_rad = SEARCH_RAD};
    sun.center = brightest_cone(grid, sun.floor_nits);

    /* Mean shift, in a cone that closes in on a small sun and opens for a wide one. */
    cone_sums sums;
    for (int step = 0; step < CENTERING_STEPS; step++) {
        sums = sum_cone(&sun, panorama);
        if (!(sums.light > 0))
            return none;
        sun.center = vtr_vec3_normalize(per_light(&sums, sums.directed));
        sun.reach_rad = fminf(REACH_IN_RADII * disc_radius_rad(&sums, sun.reach_rad) + 2 * texel_rad, WIDEST_REACH_RAD);
    }
    sun.color = per_light(&sums, sums.rgb);
    sun.color = glms_vec3_divs(sun.color, glms_vec3_max(sun.color));
    sums = sum_cone(&sun, panorama);
    if (!(sums.light > 0))
        return none;

    /* The light vector gives the exact illuminance on every surface that sees all of the sun. */
    const vec3s mean_direction = per_light(&sums, sums.directed);
    sun.direction = vtr_vec3_normalize(mean_direction);
    sun.lux = (float)sums.light * glms_vec3_norm(mean_direction);
    sun.radius_rad = fmaxf(disc_radius_rad(&sums, sun.reach_rad), texel_rad / 2);
    if (sun.direction.y > 0)
        sun.level_share = (float)fmin(sun.lux * grey_of(sun.color.raw) * sun.direction.y / level_lux(grid), 1);
    return choice == VTR_ENVIRONMENT_SUN_ON || stands_out(&sun, mean_nits) ? sun : none;
}

void vtr_environment_sun_remove_from_row(const vtr_environment_sun *sun, vtr_panorama *panorama, uint32_t row,
                                         float *taken_nits) {
    if (taken_nits)
        memset(taken_nits, 0, panorama->width * sizeof *taken_nits);
    if (!reaches_row(sun, panorama, row))
        return;
    const float widest_chord = chord_of(sun->reach_rad);
    for (uint32_t column = 0; column < panorama->width; column++) {
        float *rgb = row_of(panorama, row) + 3 * (size_t)column;
        if (grey_of(rgb) <= sun->floor_nits ||
            glms_vec3_distance(texel_direction(column, row, panorama->width, panorama->height), sun->center) >=
                widest_chord)
            continue;
        const float nits = nits_in(sun, rgb);
        for (int c = 0; c < 3; c++)
            rgb[c] = fmaxf(rgb[c] - nits * sun->color.raw[c], 0);
        if (taken_nits)
            taken_nits[column] = nits;
    }
}

void vtr_environment_sun_remove(const vtr_environment_sun *sun, vtr_panorama *panorama) {
    for (uint32_t row = 0; row < panorama->height; row++)
        vtr_environment_sun_remove_from_row(sun, panorama, row, NULL);
}

vec3s vtr_environment_sun_direction_world(const vtr_environment_sun *sun, const vtr_settings *settings) {
    const float turn_rad = glm_rad(settings->environment_rotation_deg), cosine = cosf(turn_rad), sine = sinf(turn_rad);
    const vec3s d = sun->direction;
    return vtr_vec3(cosine * d.x + sine * d.z, d.y, cosine * d.z - sine * d.x);
}
