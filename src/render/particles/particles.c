#include "render/particles/particles.h"
#include "render/environment/environment.h"
#include "render/forward/kbuffer.h"
#include "render/gi/gi.h"
#include "render/lights/lights.h"
#include "render/particles/streams.h"
#include "render/shading/shading.h"
#include "render/shadows/shadows.h"
#include "render/weather/weather.h"

VTR_SHADER(particles_step_comp);
VTR_SHADER(particles_shine_comp);
VTR_SHADER(particles_count_comp);
VTR_SHADER(particles_order_comp);
VTR_SHADER(particles_shade_comp);
VTR_SHADER(particles_vert);
VTR_SHADER(particles_frag);
VTR_SHADER(particles_marked_frag);

typedef struct vtr_kept_particles {
    vtr_streams streams;
    VTR_ARRAY(vtr_particle_lights) lights;
} workspace;

void vtr_kept_particles_free(workspace *w) {
    if (!w)
        return;
    free(w->streams.all.items);
    free(w->lights.items);
    free(w);
}

bool vtr_particles_meet_ground(const vtr_frame *frame) {
    const vtr_nature *nature = &frame->scene->nature;
    for (uint32_t i = 0; i < nature->emitters.count; i++) {
        const vtr_emitter *emitter = &nature->emitters.items[i];
        if ((emitter->ground > 0 || emitter->fills_weather > 0) && vtr_emitter_strength(frame, emitter) > 0)
            return true;
    }
    return false;
}

static bool gather_lights(vtr_frame *frame, workspace *w) {
    w->lights.count = 0;
    for (uint32_t i = 0; frame->settings->particle_lights && i < w->streams.all.count; i++) {
        const vtr_stream *stream = &w->streams.all.items[i];
        const vtr_emitter *e = stream->emitter;
        const float range_m = e->light_range_m * e->scale;
        const float bound_m = stream->reach_m + 1.1f * range_m + 1.4f * e->scale * fmaxf(e->size_m[0], e->size_m[1]);
        const uint32_t count = VTR_MIN((uint32_t)e->lights, stream->gpu.count);
        /* Where the lights outlast a waning emitter's other particles, they dim in their stead. */
        const float share = fminf(vtr_emitter_strength(frame, e) * floorf(e->lights) / fmaxf((float)count, 1), 1);
        const float candela = e->light_cd * e->scale * e->scale * share * frame->camera.exposure;
        /* Particles fade in and out, so on average they are three quarters there. */
        const vec3s color = glms_vec3_lerp(vtr_vec3_at(e->color, 0), vtr_vec3_at(e->end_color, 0), 0.5f);
        const vtr_particle_lights group = {.light = {.position_world = stream->gpu.origin_world,
                                                     .inverse_range_squared = 1 / (bound_m * bound_m),
                                                     .intensity_cd = glms_vec3_broadcast(candela),
                                                     .kind = LIGHT_POINT,
                                                     .particle_range_m = range_m,
                                                     .cone_offset = 1,
                                                     .entity = VTR_NONE,
                                                     .wrap = e->light_wrap},
                                           .mean_color = glms_vec3_scale(color, 0.75f),
                                           .first_sprite = stream->gpu.first_sprite,
                                           .count = count};
        if (!stream->is_haze && count > 0 && candela > 0 && !VTR_APPEND(&w->lights, group))
            return false;
    }
    frame->particles.lights = w->lights.items;
    frame->particles.light_group_count = w->lights.count;
    return true;
}

void vtr_particles_simulate(vtr_frame *frame) {
    if (frame->scene->nature.emitters.count == 0)
        return;
    workspace *w = VTR_KEPT(frame, particles);
    if (!w || !vtr_streams_describe(frame, &w->streams) || !gather_lights(frame, w)) {
        (void)vtr_frame_fail_memory(frame);
        return;
    }
    if (w->streams.sprite_count == 0)
        return;
    vtr_graph *graph = frame->graph;
    vtr_frame_particles *particles = &frame->particles;
    bool is_valid;
    const vtr_buffer states = vtr_graph_kept_buffer(
        graph, "particles", w->streams.state_count * sizeof(struct gpu_particle), w->streams.version, &is_valid);
    if (!is_valid)
        vtr_graph_fill(graph, "simulate particles", states, 0);
    /* Sizes go in steps, so that a changing strength does not make new buffers every frame. */
    const uint64_t room = vtr_align_up(w->streams.sprite_count, 16384);
    particles->count = w->streams.sprite_count;
    particles->sprites = vtr_graph_buffer(graph, "sprites", room * sizeof(struct gpu_sprite));
    particles->keys = vtr_graph_buffer(graph, "sprite slices", room * sizeof(uint32_t));
    particles->table =
        vtr_graph_zeroed_buffer(graph, "sprite counts", room / SORT_CHUNK * SORT_SLICES * sizeof(uint32_t));
    for (uint32_t i = 0; i < w->streams.all.count; i++) {
        const struct gpu_stream *stream = &w->streams.all.items[i].gpu;
        vtr_pass *pass = vtr_graph_pass(graph, "simulate particles");
        vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
        vtr_pass_read(pass, BINDING_STREAM, vtr_graph_data(graph, stream, sizeof *stream));
        vtr_pass_read_weather(pass, frame);
        vtr_pass_write(pass, BINDING_PARTICLE_STATES, states);
        vtr_pass_write(pass, BINDING_SPRITES, particles->sprites);
        vtr_pass_write(pass, BINDING_SORT_KEYS, particles->keys);
        vtr_pass_write(pass, BINDING_SORT_TABLE, particles->table);
        vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_particles_step_comp},
                          vtr_divide_up(stream->count, PARTICLE_GROUP_SIZE), 1, 1);
    }
}

void vtr_particles_move_lights(const vtr_frame *frame, vtr_buffer lights, uint32_t count) {
    if (frame->particles.light_group_count == 0)
        return;
    vtr_pass *pass = vtr_graph_pass(frame->graph, "bin lights");
    vtr_pass_read(pass, BINDING_SPRITES, frame->particles.sprites);
    vtr_pass_write(pass, BINDING_LIGHTS, lights);
    vtr_pass_push(pass, &count, sizeof count);
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_particles_shine_comp},
                      vtr_divide_up(count, PARTICLE_GROUP_SIZE), 1, 1);
}

/* Returns the sprites that are seen, from far to near. */
static vtr_buffer sort(const vtr_frame *frame, vtr_buffer draw) {
    const vtr_frame_particles *particles = &frame->particles;
    const vtr_buffer order = vtr_graph_buffer(frame->graph, "sprite order", particles->keys.size);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "sort particles");
    vtr_pass_write(pass, BINDING_SORT_TABLE, particles->table);
    vtr_pass_write(pass, BINDING_PARTICLE_DRAW, draw);
    vtr_pass_push(pass, &particles->count, sizeof particles->count);
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_particles_count_comp}, 1, 1, 1);

    pass = vtr_graph_pass(frame->graph, "sort particles");
    vtr_pass_read(pass, BINDING_SORT_KEYS, particles->keys);
    vtr_pass_read(pass, BINDING_PARTICLE_DRAW, draw);
    vtr_pass_write(pass, BINDING_SORT_TABLE, particles->table);
    vtr_pass_write(pass, BINDING_SORT_ORDER, order);
    vtr_pass_push(pass, &particles->count, sizeof particles->count);
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_particles_order_comp},
                      vtr_divide_up(particles->count, SORT_CHUNK * PARTICLE_GROUP_SIZE), 1, 1);
    return order;
}

static vtr_buffer shade(const vtr_frame *frame, vtr_buffer draw, vtr_buffer order) {
    const vtr_buffer quads =
        vtr_graph_buffer(frame->graph, "lit sprites", order.size / sizeof(uint32_t) * sizeof(struct gpu_quad));
    vtr_program program = {.compute = &vtr_shader_particles_shade_comp};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "light particles");
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_read_lights(pass, frame, &program);
    vtr_pass_read_shadows(pass, frame, &program);
    vtr_pass_read_environment(pass, frame, &program);
    vtr_pass_read_gi(pass, frame, PROBES_IN_AIR, &program);
    program.constants[CONSTANT_SHADOWS] &= SHADOWS_OF_SUNS;
    vtr_pass_read(pass, BINDING_PARTICLE_DRAW, draw);
    vtr_pass_read(pass, BINDING_SORT_ORDER, order);
    vtr_pass_read(pass, BINDING_SPRITES, frame->particles.sprites);
    vtr_pass_write(pass, BINDING_QUADS, quads);
    vtr_pass_dispatch_indirect(
        pass, &program,
        vtr_buffer_part(draw, offsetof(struct gpu_particle_draw, groups_x), sizeof(VkDispatchIndirectCommand)));
    return quads;
}

typedef struct {
    const vtr_frame *frame;
    vtr_buffer command;
    vtr_program program;
} drawing;

static void record(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const drawing *d = data;
    vtr_cmd_use(cmd, &d->program);
    vtr_cmd_push_kbuffer(cmd, pass, d->frame);
    vtr_cmd_raster(cmd, (vtr_raster){.depth_test = VTR_DEPTH_NEARER});
    vtr_cmd_draw_indirect(cmd, vtr_pass_span(pass, d->command));
}

void vtr_particles_draw(vtr_frame *frame) {
    if (frame->particles.count == 0)
        return;
    const vtr_buffer draw = vtr_graph_buffer(frame->graph, "particle draw", sizeof(struct gpu_particle_draw));
    const vtr_buffer quads = shade(frame, draw, sort(frame, draw));
    drawing d = {
        frame,
        vtr_buffer_part(draw, 0, sizeof(VkDrawIndirectCommand)),
        {.vertex = &vtr_shader_particles_vert, .fragment = &vtr_shader_particles_frag, .blend = VTR_BLEND_OVER}};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "particles");
    vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
    if (frame->camera.has_taa) {
        frame->particles.reactive = vtr_frame_image(frame, "reactive", VK_FORMAT_R8_UNORM);
        vtr_pass_color(pass, frame->particles.reactive, VTR_CLEAR);
        d.program.fragment = &vtr_shader_particles_marked_frag;
    }
    vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    vtr_pass_sample(pass, BINDING_PARTICLE_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_read(pass, BINDING_QUADS, quads);
    vtr_pass_read_weather(pass, frame);
    vtr_pass_read_kbuffer(pass, frame, &d.program);
    vtr_pass_indirect(pass, d.command);
    vtr_pass_on_record(pass, record, &d, sizeof d);
}
