#include "pathtracer/light/sky.h"
#include "pathtracer/sampler.h"
#include "scene/settings/surroundings.h"

enum { WIDEST_BRIGHT_GRID = 1024, WIDEST_DOWNWARD_GRID = 512, NARROWEST_GRID = 64 };
#define BRIGHTEST_NITS 1e18f

void vtr_sky_free(vtr_sky *sky) {
    free(sky->name);
    free(sky->panorama.rgb);
    vtr_distribution_free(&sky->bright);
    vtr_distribution_free(&sky->downward);
    *sky = (vtr_sky){0};
}

static vtr_vector nits_at(const vtr_panorama *p, float x, float y) {
    const float across = x * (float)p->width + 0.5f, down = VTR_MAX(y * (float)p->height - 0.5f, 0);
    const uint32_t column = (uint32_t)across, top = VTR_MIN((uint32_t)down, p->height - 1);
    const size_t right = column < p->width ? column : 0, left = right > 0 ? right - 1 : p->width - 1;
    const float *upper = p->rgb + 3 * (size_t)top * p->width;
    const float *lower = top + 1 < p->height ? upper + 3 * (size_t)p->width : upper;
    const float share = across - (float)column;
    return vec_mix(vec_mix(vec_load3(upper + 3 * left), vec_load3(upper + 3 * right), share),
                   vec_mix(vec_load3(lower + 3 * left), vec_load3(lower + 3 * right), share), down - (float)top);
}

/* The mean luminance of each cell. Bilinear filtering spreads a texel of sun over its neighbours, so the points that
 * are averaged lie off the texels' centres. */
static float *luminance_grid(const vtr_panorama *p, uint32_t width, uint32_t height) {
    float *grid = VTR_NEW(float, (size_t)width *height);
    const uint32_t across = VTR_MAX(vtr_divide_up(p->width, width), 2u),
                   down = VTR_MAX(vtr_divide_up(p->height, height), 2u);
    for (uint32_t y = 0; grid && y < height * down; y++) {
        float *cell = grid + (size_t)(y / down) * width;
        const float v = ((float)y + 0.5f) / (float)(height * down);
        for (uint32_t x = 0; x < width * across; cell++)
            for (const uint32_t end = x + across; x < end; x++)
                *cell +=
                    vec_luminance(nits_at(p, ((float)x + 0.5f) / (float)(width * across), v)) / (float)(across * down);
    }
    return grid;
}

static float polar_angle(uint32_t row, uint32_t height) {
    return ((float)row + 0.5f) / (float)height * VTR_PI;
}

static bool make_downward(vtr_sky *sky, const float *grid, uint32_t width, uint32_t height) {
    const uint32_t step = vtr_divide_up(width, WIDEST_DOWNWARD_GRID), columns = width / step, rows = height / 2 / step;
    float *weights = VTR_NEW(float, (size_t)columns *rows);
    for (uint32_t y = 0; weights && y < rows * step; y++) {
        const float weight = sinf(2 * polar_angle(y, height)) / 2;
        for (uint32_t x = 0; x < columns * step; x++)
            weights[y / step * columns + x / step] += grid[(size_t)y * width + x] * weight;
    }
    const bool ok = weights && vtr_distribution_make(&sky->downward, weights, columns, rows);
    sky->level_lux = (float)(sky->downward.total * 2 * VTR_PI * VTR_PI / width / height);
    free(weights);
    return ok;
}

static bool make_bright(vtr_sky *sky, float *grid, uint32_t width, uint32_t height) {
    double sum = 0, area = 0;
    for (uint32_t y = 0; y < height; y++) {
        const double ring = sinf(polar_angle(y, height));
        for (uint32_t x = 0; x < width; x++)
            sum += grid[(size_t)y * width + x] * ring;
        area += width * ring;
    }
    const float mean = (float)(1.001 * sum / area);
    for (uint32_t y = 0; y < height; y++) {
        const float ring = sinf(polar_angle(y, height));
        for (float *cell = grid + (size_t)y * width; cell < grid + (size_t)(y + 1) * width; cell++)
            *cell = VTR_MAX(*cell - mean, 0) * ring;
    }
    return vtr_distribution_make(&sky->bright, grid, width, height);
}

static bool read_sky(vtr_sky *sky, const vtr_settings *settings, vtr_status *status) {
    if (!vtr_environment_read(settings, &sky->panorama, status))
        return false;
    for (size_t i = 0; i < 3 * (size_t)sky->panorama.width * sky->panorama.height; i++)
        sky->panorama.rgb[i] = VTR_MIN(sky->panorama.rgb[i], BRIGHTEST_NITS);
    uint32_t width = NARROWEST_GRID;
    while (width < sky->panorama.width && width < WIDEST_BRIGHT_GRID)
        width *= 2;
    float *grid = luminance_grid(&sky->panorama, width, width / 2);
    const bool ok = grid && make_downward(sky, grid, width, width / 2) && make_bright(sky, grid, width, width / 2) &&
                    (sky->name = vtr_duplicate_text(settings->environment));
    free(grid);
    return ok || vtr_fail_memory(status);
}

bool vtr_sky_sync(vtr_sky *sky, const vtr_settings *settings, float scale, vtr_status *status) {
    if (!sky->name || strcmp(sky->name, settings->environment) != 0) {
        vtr_sky_free(sky);
        if (!read_sky(sky, settings, status))
            return false;
    }
    sky->scale = scale;
    sky->turn_cosine = cosf(glm_rad(settings->environment_rotation_deg));
    sky->turn_sine = sinf(glm_rad(settings->environment_rotation_deg));
    return true;
}

static vtr_vector turned(vtr_vector v, float cosine, float sine) {
    return vec_xyz(cosine * v[0] - sine * v[2], v[1], sine * v[0] + cosine * v[2]);
}

/* atan2 of each lane, within 2e-6 (Abramowitz and Stegun's series, 4.4.49). */
static vtr_vector arc_tangents(vtr_vector y, vtr_vector x) {
    const vtr_vector rise = vec_abs(y), run = vec_abs(x);
    const vtr_vector t = vec_min(rise, run) / vec_max(vec_max(rise, run), vec_all(1e-30f)), s = t * t;
    const vtr_vector high =
        0.1065626393f + s * (-0.0752896400f + s * (0.0429096138f + s * (-0.0161657367f + s * 0.0028662257f)));
    vtr_vector angle = t * (1 + s * (-0.3333314528f + s * (0.1999355085f + s * (-0.1420889944f + s * high))));
    angle = vec_where(rise > run, VTR_PI / 2 - angle, angle);
    angle = vec_where(x < 0, VTR_PI - angle, angle);
    return vec_where(y < 0, -angle, angle);
}

/* The panorama's area is stretched over the sphere by 2 pi^2 times the ring's radius. */
static float over_directions(float density, float ring) {
    return density / (2 * VTR_PI * VTR_PI * VTR_MAX(ring, 1e-6f));
}

/* In the panorama, from 0 to 1; and third, the radius of its ring. */
static inline vtr_vector place_of(const vtr_sky *sky, vtr_vector direction) {
    const vtr_vector d = turned(direction, sky->turn_cosine, sky->turn_sine);
    const float ring = sqrtf(d[0] * d[0] + d[2] * d[2]);
    const vtr_vector angles = arc_tangents(vec_xyz(d[2], ring, 0), vec_xyz(d[0], d[1], 0));
    return vec_clamp(angles * vec_xyz(0.5f / VTR_PI, 1 / VTR_PI, 0) + vec_xyz(0.5f, 0, ring), 0, 1);
}

vtr_vector vtr_sky_nits(const vtr_sky *sky, const vtr_panorama *panorama, vtr_vector direction) {
    const vtr_vector place = place_of(sky, direction);
    return nits_at(panorama, place[0], place[1]) * sky->scale;
}

vtr_sky_sample vtr_sky_look(const vtr_sky *sky, vtr_vector direction) {
    if (sky->panorama.width == 1 && sky->panorama.height == 1)
        return (vtr_sky_sample){direction, vec_load3(sky->panorama.rgb) * sky->scale, 0};
    const vtr_vector place = place_of(sky, direction);
    const float density = sky->bright.total > 0 ? vtr_distribution_density(&sky->bright, place[0], place[1]) : 0;
    return (vtr_sky_sample){direction, nits_at(&sky->panorama, place[0], place[1]) * sky->scale,
                            over_directions(density, place[2])};
}

/* With the radius of its ring in the fourth lane. */
static vtr_vector direction_at(const vtr_sky *sky, float x, float y) {
    const vtr_vector around = -vtr_on_circle(x), down = vtr_on_circle(y / 2);
    const vtr_vector d = vec_xyz(around[0] * down[1], down[0], around[1] * down[1]);
    return vec_with_w(turned(d, sky->turn_cosine, -sky->turn_sine), down[1]);
}

vtr_sky_sample vtr_sky_draw(const vtr_sky *sky, float u, float v) {
    const vtr_vector place = vtr_distribution_draw(&sky->bright, u, v),
                     direction = direction_at(sky, place[0], place[1]);
    return (vtr_sky_sample){vec_with_w(direction, 0), nits_at(&sky->panorama, place[0], place[1]) * sky->scale,
                            over_directions(place[2], direction[3])};
}

vtr_vector vtr_sky_draw_downward(const vtr_sky *sky, float u, float v) {
    const vtr_vector place = vtr_distribution_draw(&sky->downward, u, v);
    return vec_with_w(direction_at(sky, place[0], place[1] / 2), 0);
}
