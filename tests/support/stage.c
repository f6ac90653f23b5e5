#include "support/stage.h"
#include <unistd.h>

static void print_warning(void *user, const char *message) {
    (void)user;
    fprintf(stderr, "%s\n", message);
}

int stage_begin(void **state) {
    stage *s = *state = calloc(1, sizeof *s);
    if (vitrine_renderer_create(VITRINE_RENDERER_DESC(.flags = VITRINE_RENDERER_VALIDATE, .on_warning = print_warning),
                                &s->renderer, &s->error) == VITRINE_OK)
        return 0;
    print_warning(NULL, s->error.message);
    return -1;
}

int stage_end(void **state) {
    stage *s = *state;
    vitrine_scene_destroy(s->scene);
    vitrine_renderer_destroy(s->renderer);
    free(s->radiance);
    free(s->color);
    free(s);
    return 0;
}

int stage_begin_test(void **state) {
    stage *s = *state;
    vitrine_scene_destroy(s->scene);
    EXPECT_OK(s, vitrine_scene_create(&s->scene, &s->error));
    s->width = s->height = 64;
    stage_set(s, "preset", "fast");
    stage_set(s, "environment", "none");
    stage_set(s, "exposure", "1");
    stage_set(s, "fxaa", "off");
    stage_set(s, "tonemap", "linear");
    return 0;
}

void stage_expect_ok(stage *s, vitrine_result result, const char *file, int line) {
    if (result != VITRINE_OK) {
        print_error("error %d: %s\n", result, s->error.message);
        _fail(file, line);
    }
}

void stage_expect_near(double measured, double expected, double tolerance, const char *what, const char *file,
                       int line) {
    if (!(fabs(measured - expected) <= tolerance)) {
        print_error("%s is %g, not %g within %g\n", what, measured, expected, tolerance);
        _fail(file, line);
    }
}

void stage_set(stage *s, const char *name, const char *format, ...) {
    char value[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    EXPECT_OK(s, vitrine_scene_set(s->scene, name, value, &s->error));
}

void stage_look(stage *s, double theta_deg, double phi_deg, double r_m, double fov_deg) {
    char target[256];
    EXPECT_OK(s, vitrine_scene_get(s->scene, "camera.target", target, sizeof target, &s->error));
    stage_set(s, "camera.target", "%s", strcmp(target, "auto") == 0 ? "0,0,0" : target);
    stage_set(s, "camera.orbit", "%.12g,%.12g,%.12g", theta_deg, phi_deg, r_m);
    stage_set(s, "camera.fov", "%.12g", fov_deg);
}

void stage_render(stage *s, vitrine_frame_kind kind) {
    const size_t count = (size_t)s->width * s->height * 4;
    free(s->radiance);
    free(s->color);
    s->radiance = malloc(count * sizeof(float));
    s->color = malloc(count);
    const vitrine_picture pictures[] = {{VITRINE_CONTENT_RADIANCE, s->width, s->height, 0, s->radiance},
                                        {VITRINE_CONTENT_COLOR, s->width, s->height, 0, s->color}};
    EXPECT_OK(s, vitrine_render(s->renderer, s->scene,
                                VITRINE_FRAME_DESC(.kind = kind, .width = s->width, .height = s->height,
                                                   .pictures = pictures, .picture_count = 2),
                                &s->error));
}

const float *stage_pixel(const stage *s, uint32_t x, uint32_t y) {
    assert_true(x < s->width && y < s->height);
    return s->radiance + 4 * ((size_t)y * s->width + x);
}

const float *stage_middle(const stage *s) {
    return stage_pixel(s, s->width / 2, s->height / 2);
}

float *stage_keep(const stage *s) {
    const size_t size = (size_t)s->width * s->height * 4 * sizeof(float);
    return memcpy(malloc(size), s->radiance, size);
}

double stage_difference(const stage *s, const float *kept) {
    double greatest = 0;
    for (size_t i = 0; i < (size_t)s->width * s->height * 4; i++) {
        const double difference = fabs((double)s->radiance[i] - kept[i]);
        greatest = isnan(difference) ? INFINITY : fmax(greatest, difference);
    }
    return greatest;
}

vitrine_frame_stats stage_stats(stage *s) {
    vitrine_frame_stats stats = {.struct_size = sizeof stats};
    EXPECT_OK(s, vitrine_renderer_stats(s->renderer, &stats, &s->error));
    return stats;
}

double random_share(uint64_t *seed) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return (double)(*seed >> 11) / 0x1p53;
}

const char *shared_path(const char *name) {
    static char path[4096];
    const char *folder = getenv("VITRINE_SHARED");
    snprintf(path, sizeof path, "%s/%s", folder ? folder : "../shared", name);
    if (access(path, R_OK) != 0)
        skip();
    return path;
}
