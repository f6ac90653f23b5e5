/* Each body is shaded into an image of its own, from the picture so far, and then drawn into that picture. Unlike a
 * copy of the picture, this costs only the pixels that the water covers. */
#include "render/water/water.h"
#include "render/environment/environment.h"
#include "render/forward/kbuffer.h"
#include "render/lights/lights.h"
#include "render/reflections/reflections.h"
#include "render/shading/shading.h"
#include "render/shadows/shadows.h"
#include "render/water/surface.h"
#include "render/weather/weather.h"

VTR_SHADER(water_vert);
VTR_SHADER(water_frag);
VTR_SHADER(water_place_frag);

enum { FEWEST_CELLS = 16, MOST_CELLS = 192, CELLS_PER_WAVE = 8 };

static void describe_waves(const vtr_frame *frame, const vtr_water *water, struct gpu_water *out) {
    /* The heading in radians, and the length as a share of the longest. */
    static const float trains[WATER_WAVE_COUNT][2] = {{0.3f, 1}, {-0.7f, 0.71f}, {1.3f, 0.53f}, {2.9f, 0.37f}};
    const struct gpu_weather *air = &frame->weather.air;
    const float stir = (1 + fminf(glms_vec3_norm(air->wind_m_s), 2) / 2) * (1 - air->ice);
    for (int i = 0; i < WATER_WAVE_COUNT; i++) {
        const float rad_per_m = 2 * VTR_PI / (water->wave_length_m * trains[i][1]);
        /* Longer waves are faster, as in deep water; all are slowed, so that a small pool does not look like a toy. */
        const double phase_rad = fmod(-0.3 * sqrt(9.81 * rad_per_m) * frame->settings->time_s[0], 2 * (double)VTR_PI);
        out->waves[i] = vtr_vec4(rad_per_m * cosf(trains[i][0]), rad_per_m * sinf(trains[i][0]),
                                 (float)phase_rad + 2.4f * (float)i, 0.2f * water->wave_height_m * trains[i][1] * stir);
    }
    out->ripples = 0.13f * water->ripples * stir;
    out->ripple_tile_m = 2.5f * water->wave_length_m;
}

static struct gpu_water describe(const vtr_frame *frame, const vtr_water *water) {
    const vec3s center = vtr_water_center(frame->scene, water);
    const vec4s back = frame->view.world_from_view.col[2], eye = frame->view.world_from_view.col[3];
    const vec3s to_eye = frame->view.is_parallel ? glms_vec3(back) : glms_vec3_sub(glms_vec3(eye), center);
    const float cells = CELLS_PER_WAVE * fmaxf(water->size_m[0], water->size_m[1]) / water->wave_length_m;
    struct gpu_water out = {.center_world = center,
                            .round = water->round,
                            .half_size_m = {{water->size_m[0] / 2, water->size_m[1] / 2}},
                            .far_corner = {{to_eye.x < 0 ? 1 : -1, to_eye.z < 0 ? 1 : -1}},
                            .absorption_per_m = vtr_vec3_at(water->absorption_per_m, 0),
                            .roughness = water->roughness,
                            .color = vtr_vec3_at(water->color, 0),
                            .shore_m = water->shore_m,
                            .refraction = water->refraction,
                            .cells = (uint32_t)glm_clamp(cells, FEWEST_CELLS, MOST_CELLS)};
    describe_waves(frame, water, &out);
    return out;
}

typedef struct {
    vtr_program program;
    uint32_t cells;
    bool writes_depth;
} drawing;

static void record(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    (void)pass;
    const drawing *d = data;
    vtr_cmd_use(cmd, &d->program);
    vtr_cmd_raster(cmd, (vtr_raster){.depth_test = VTR_DEPTH_NEARER, .writes_depth = d->writes_depth});
    vtr_cmd_draw(cmd, 6 * d->cells * d->cells, 1);
}

/* Blended surfaces under the water must be in the picture that it refracts. */
static void composite_submerged(const vtr_frame *frame, vtr_buffer uniforms, uint32_t cells) {
    const vtr_image surface = vtr_frame_image(frame, "water depth", VK_FORMAT_D32_SFLOAT);
    const drawing d = {{.vertex = &vtr_shader_water_vert}, cells, true};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "composite blended");
    vtr_pass_depth(pass, surface, VTR_CLEAR);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_read(pass, BINDING_WATER, uniforms);
    vtr_pass_on_record(pass, record, &d, sizeof d);
    vtr_kbuffer_composite_behind(frame, surface);
}

static void add_body(vtr_frame *frame, const vtr_water *water) {
    const struct gpu_water body = describe(frame, water);
    const vtr_buffer uniforms = vtr_graph_data(frame->graph, &body, sizeof body);
    const vtr_image shaded = vtr_frame_image(frame, "water", VTR_RADIANCE_FORMAT);
    const bool traces = frame->settings->water_reflections;
    drawing d = {.program = {.vertex = &vtr_shader_water_vert,
                             .fragment = &vtr_shader_water_frag,
                             .constants = {[CONSTANT_WATER_TRACES] = traces,
                                           [CONSTANT_WATER_RINGS] = frame->weather.air.rain > 0,
                                           [CONSTANT_WATER_ICE] = frame->weather.air.ice > 0}},
                 .cells = body.cells};
    if (vtr_kbuffer_is_used(frame))
        composite_submerged(frame, uniforms, body.cells);
    if (traces)
        vtr_trace_prepare(frame);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "water");
    vtr_pass_color(pass, shaded, VTR_OVERWRITE);
    vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    vtr_pass_sample(pass, BINDING_WATER_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_WATER_BEHIND, frame->radiance, VTR_BILINEAR);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_read(pass, BINDING_WATER, uniforms);
    vtr_pass_read_lights(pass, frame, &d.program);
    vtr_pass_read_shadows(pass, frame, &d.program);
    vtr_pass_read_environment(pass, frame, &d.program);
    vtr_pass_read_weather(pass, frame);
    d.program.constants[CONSTANT_SHADOWS] &= ~SHADOWS_SOFT;
    if (traces) {
        vtr_pass_read_trace(pass, frame);
    } else {
        vtr_pass_leave_empty(pass, BINDING_TRACE_DEPTH);
        vtr_pass_leave_empty(pass, BINDING_TRACE_PYRAMID);
    }
    vtr_pass_on_record(pass, record, &d, sizeof d);

    d = (drawing){{.vertex = &vtr_shader_water_vert, .fragment = &vtr_shader_water_place_frag}, body.cells, true};
    pass = vtr_graph_pass(frame->graph, "water");
    vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
    vtr_pass_depth(pass, frame->depth, VTR_PRESERVE);
    vtr_pass_sample(pass, BINDING_WATER_BEHIND, shaded, VTR_NEAREST);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_read(pass, BINDING_WATER, uniforms);
    vtr_pass_on_record(pass, record, &d, sizeof d);
}

void vtr_water_add(vtr_frame *frame) {
    const vtr_nature *nature = &frame->scene->nature;
    for (uint32_t i = 0; i < nature->waters.count; i++)
        if (vtr_carrier_shows(frame->scene, nature->waters.items[i].entity))
            add_body(frame, &nature->waters.items[i]);
}
