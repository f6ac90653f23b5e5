#include "render/weather/weather.h"
#include "render/geometry/geometry.h"
#include "render/particles/particles.h"
#include "render/visibility/visibility.h"

VTR_SHADER(mesh_vert);
VTR_SHADER(displace_tesc);
VTR_SHADER(displace_tese);
VTR_SHADER(weather_noise_frag);

#define LEAST_RELIEF_EDGES 0.16f

/* NULL for the default material. */
static const vtr_material *scene_material(const vtr_frame *frame, uint32_t material) {
    return material > 0 ? &frame->scene->materials.items[material - 1].data : NULL;
}

static uint32_t bends_of(const vtr_frame *frame, uint32_t material) {
    const vtr_material *m = scene_material(frame, material);
    const float *wind = frame->scene->nature.weather.wind_m_s;
    if (!m)
        return 0;
    return (m->sway > 0 && (wind[0] != 0 || wind[2] != 0) ? BENDS_IN_WIND : 0) |
           (vtr_material_is_displaced(m) ? BENDS_BY_HEIGHT : 0);
}

static float distance_to(const vtr_frame *frame, const struct gpu_instance *instance) {
    const vtr_box box = vtr_box_transform((vtr_box){glms_vec3_sub(instance->center, instance->half_size),
                                                    glms_vec3_add(instance->center, instance->half_size)},
                                          &frame->content->entities.items[instance->entity].world_from_local);
    const vec3s eye = glms_vec3(frame->view.world_from_view.col[3]);
    return glms_vec3_distance(eye, glms_vec3_minv(glms_vec3_maxv(eye, box.min), box.max));
}

/* Patches cost time even when they are not cut, so a batch whose relief is too small to see goes without. */
static bool is_tessellated(const vtr_frame *frame, const vtr_batch *batch) {
    const float edge_px = frame->settings->tessellation_px;
    if (edge_px == 0 || !vtr_gpu_can(frame->gpu)->tessellation || batch->key.topology != VITRINE_TRIANGLES ||
        !(batch->key.streams & STREAM_NORMALS) || !(bends_of(frame, batch->key.material) & BENDS_BY_HEIGHT))
        return false;
    float nearest_m = frame->view.is_parallel ? 1 : FLT_MAX;
    for (uint32_t i = 0; !frame->view.is_parallel && i < batch->instance_count; i++)
        nearest_m = fminf(nearest_m, distance_to(frame, &frame->content->instances.items[batch->first_instance + i]));
    const float relief_m = scene_material(frame, batch->key.material)->displacement_m;
    return relief_m * frame->view.focal_px.y > LEAST_RELIEF_EDGES * edge_px * nearest_m;
}

static bool marks_surfaces(const vtr_weather *weather) {
    return weather->wetness > 0 || weather->snow > 0;
}

vec3s vtr_water_center(const vitrine_scene *scene, const vtr_water *water) {
    vec3s center = glms_vec3(scene->entities.items[water->entity.slot].world_from_local.col[3]);
    center.y -= water->drop_m * scene->nature.weather.drought;
    return center;
}

static void describe_pools(const vitrine_scene *scene, struct gpu_weather *air) {
    air->pool_levels = glms_vec4_broadcast(-FLT_MAX);
    for (uint32_t i = 0, count = 0; i < scene->nature.waters.count && count < MAX_POOLS; i++) {
        const vtr_water *water = &scene->nature.waters.items[i];
        if (!vtr_carrier_shows(scene, water->entity))
            continue;
        const vec3s center = vtr_water_center(scene, water);
        air->pool_areas[count] = vtr_vec4(center.x, center.z, 2 / water->size_m[0], 2 / water->size_m[1]);
        air->pool_levels.raw[count] = center.y;
        air->pool_roundness.raw[count++] = water->round;
    }
}

/* All that the cover map depends on, and nothing else. */
static struct gpu_weather describe_volume(const vitrine_scene *scene) {
    const vtr_weather *weather = &scene->nature.weather;
    struct gpu_weather air = {.inverse_radius = weather->radius_m > 0 ? 1 / weather->radius_m : 0};
    for (int i = 0; i < 3; i++)
        air.center_world.raw[i] = (float)(weather->center_m[i] - scene->origin_m[i]);
    vtr_box box = vtr_box_is_empty(scene->bounds) ? (vtr_box){{{-1, -1, -1}}, {{1, 1, 1}}} : scene->bounds;
    if (weather->radius_m > 0)
        box = (vtr_box){glms_vec3_subs(air.center_world, weather->radius_m),
                        glms_vec3_adds(air.center_world, weather->radius_m)};
    const float side_m = fmaxf(glms_vec3_max(glms_vec3_sub(box.max, box.min)), 1e-6f), margin_m = 0.01f * side_m;
    air.cover_corner = glms_vec3_subs(box.min, margin_m);
    air.cover_height_m = side_m + 2 * margin_m;
    air.cover_texel_m = air.cover_height_m / COVER_SIDE;
    return air;
}

/* The opaque surfaces' depth from straight above. It is drawn in still air, so it lasts until something moves. */
static vtr_image cover_map(vtr_frame *frame, const struct gpu_weather *volume) {
    const vtr_image_desc desc = {.format = VK_FORMAT_D32_SFLOAT,
                                 .width = COVER_SIDE,
                                 .height = COVER_SIDE,
                                 .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT};
    bool is_valid;
    const vtr_image cover = vtr_graph_kept_image(frame->graph, "cover", desc,
                                                 vtr_hash(frame->content->version, volume, sizeof *volume), &is_valid);
    if (is_valid)
        return cover;
    const vec3s top = glms_vec3_add(volume->cover_corner, vtr_vec3(0, volume->cover_height_m, 0));
    vtr_view view = {.world_from_view = vtr_matrix_facing(top, vtr_vec3(0, -1, 0), vtr_vec3(0, 0, -1)),
                     .focal_px = {{1 / volume->cover_texel_m, 1 / volume->cover_texel_m}},
                     .width = COVER_SIDE,
                     .height = COVER_SIDE,
                     .is_parallel = true,
                     .far_m = volume->cover_height_m};
    view.view_from_world = glms_mat4_inv(view.world_from_view);
    const vtr_mesh_style style = {
        .raster = {.depth_test = VTR_DEPTH_NEARER, .writes_depth = true},
        .draws_both_faces = true,
        .is_coarse = true,
        .clip_from_world = glms_mat4_mul(vtr_view_projection(&view, glms_vec2_zero()), view.view_from_world)};
    const vtr_draw_list list = vtr_cull(frame, &(vtr_cull_request){.name = "cover",
                                                                   .tests = CULL_FRUSTUM,
                                                                   .classes = CLASS_DEFERRED,
                                                                   .view = &view,
                                                                   .clip_from_world = style.clip_from_world});
    frame->weather.uniforms = vtr_graph_data(frame->graph, volume, sizeof *volume);
    vtr_pass *pass = vtr_graph_pass(frame->graph, "cover");
    vtr_pass_depth(pass, cover, VTR_CLEAR);
    vtr_pass_draw_meshes(pass, frame, &style, &list);
    return cover;
}

static vtr_image noise_image(const vtr_frame *frame) {
    const vtr_image_desc desc = {.format = VK_FORMAT_R8G8B8A8_UNORM,
                                 .width = WEATHER_NOISE_SIDE,
                                 .height = WEATHER_NOISE_SIDE,
                                 .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    bool is_valid;
    const vtr_image noise = vtr_graph_kept_image(frame->graph, "weather noise", desc, 0, &is_valid);
    if (!is_valid) {
        vtr_pass *pass = vtr_graph_pass(frame->graph, "weather noise");
        vtr_pass_color(pass, noise, VTR_OVERWRITE);
        vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_weather_noise_frag}, VTR_DEPTH_ANY);
    }
    return noise;
}

void vtr_weather_begin(vtr_frame *frame) {
    const vtr_nature *nature = &frame->scene->nature;
    const vtr_weather *weather = &nature->weather;
    uint32_t bends = 0;
    bool tessellates = false;
    for (uint32_t i = 0; i < frame->content->batches.count; i++) {
        bends |= bends_of(frame, frame->content->batches.items[i].key.material);
        tessellates |= is_tessellated(frame, &frame->content->batches.items[i]);
    }
    const bool needs_cover = marks_surfaces(weather) || vtr_particles_meet_ground(frame);
    const bool needs_noise = marks_surfaces(weather) || nature->emitters.count > 0 || nature->waters.count > 0;
    if (!bends && !needs_noise)
        return;
    struct gpu_weather air = describe_volume(frame->scene);
    frame->weather.cover = needs_cover ? cover_map(frame, &air) : (vtr_image){0};
    frame->weather.noise = needs_noise ? noise_image(frame) : (vtr_image){0};
    const double periods = frame->settings->time_s[0] / WEATHER_PERIOD_S;
    air.time_s = (float)((periods - floor(periods)) * WEATHER_PERIOD_S);
    air.interval_s = frame->interval_s;
    air.wind_m_s = vtr_vec3_at(weather->wind_m_s, 0);
    air.rain = weather->rain;
    air.wetness = weather->wetness;
    air.snow = weather->snow;
    air.ice = weather->ice;
    air.cuts_per_px = frame->settings->tessellation_px > 0 ? 1 / frame->settings->tessellation_px : 0;
    describe_pools(frame->scene, &air);
    frame->weather.air = air;
    frame->weather.uniforms = vtr_graph_data(frame->graph, &air, sizeof air);
    if (bends & BENDS_IN_WIND)
        frame->weather.version = vtr_hash(VTR_HASH_START, &air, offsetof(struct gpu_weather, rain));
    const float cutting[] = {air.cuts_per_px * frame->view.focal_px.y, frame->view.world_from_view.m30,
                             frame->view.world_from_view.m31, frame->view.world_from_view.m32};
    if (tessellates)
        frame->weather.version = vtr_hash(frame->weather.version, cutting, sizeof cutting);
}

void vtr_pass_read_weather(vtr_pass *pass, const vtr_frame *frame) {
    vtr_pass_read(pass, BINDING_WEATHER, frame->weather.uniforms);
    vtr_pass_sample(pass, BINDING_COVER, frame->weather.cover, VTR_NEAREST);
    vtr_pass_sample(pass, BINDING_WEATHER_NOISE, frame->weather.noise, VTR_TILED);
}

bool vtr_weather_bends(const vtr_frame *frame, uint32_t material) {
    return bends_of(frame, material) != 0;
}

void vtr_weather_specialise(const vtr_frame *frame, const vtr_batch *batch, bool may_tessellate, vtr_program *program) {
    if (!frame->weather.uniforms.id || program->vertex != &vtr_shader_mesh_vert)
        return;
    const vtr_material *m = scene_material(frame, batch->key.material);
    const vtr_nature *nature = &frame->scene->nature;
    program->constants[CONSTANT_WEATHERED] =
        program->fragment && marks_surfaces(&nature->weather) && (!m || m->weathering > 0);
    uint32_t bends = bends_of(frame, batch->key.material);
    if (!(program->constants[CONSTANT_STREAMS] & STREAM_NORMALS))
        bends &= ~BENDS_BY_HEIGHT;
    if (bends & BENDS_BY_HEIGHT && may_tessellate && is_tessellated(frame, batch)) {
        program->tess_control = &vtr_shader_displace_tesc;
        program->tess_evaluation = &vtr_shader_displace_tese;
        bends &= ~BENDS_BY_HEIGHT;
    }
    program->constants[CONSTANT_BENDS] = bends;
}
