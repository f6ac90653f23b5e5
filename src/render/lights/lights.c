#include "render/lights/lights.h"
#include "base/sort.h"
#include "render/particles/particles.h"
#include "render/shadows/shadows.h"

VTR_SHADER(light_tiles_comp);

#define NARROW_SUN_RAD 0.03f

enum { TILE_BUDGET_BYTES = 16 << 20, SMALLEST_TILE_SHIFT = 3, EMPTY_BIN = 0xffff };

typedef struct vtr_kept_lights {
    VTR_ARRAY(struct gpu_light) found, sorted;
    VTR_ARRAY(vtr_keyed) order;
    uint32_t table_room; /* In lights. It only doubles, since a table of another size moves every image after it. */
} workspace;

void vtr_kept_lights_free(workspace *w) {
    if (!w)
        return;
    free(w->found.items);
    free(w->sorted.items);
    free(w->order.items);
    free(w);
}

static const float ltc_table[LTC_TABLE_SIZE * LTC_TABLE_SIZE][4] = {
#include "render/lights/ltc_table.def"
};

static void describe_area(const vtr_light *light, const mat4s *world_from_light, struct gpu_light *out) {
    const bool is_disc = light->kind == VITRINE_LIGHT_DISC;
    const mat4s upright =
        vtr_matrix_facing(out->position_world, out->direction_world, glms_vec3(world_from_light->col[1]));
    out->kind = is_disc ? LIGHT_DISC : LIGHT_RECTANGLE;
    out->width_axis_world = glms_vec3(upright.col[0]);
    out->half_width_m = is_disc ? light->radius_m : light->width_m / 2;
    out->half_height_m = is_disc ? light->radius_m : light->height_m / 2;
    out->intensity_cd = glms_vec3_scale(out->intensity_cd, vtr_light_area_m2(light));
    if (light->range_m > 0) {
        const float reach_m = light->range_m + hypotf(out->half_width_m, out->half_height_m);
        out->inverse_range_squared = 1 / (reach_m * reach_m);
    }
}

static struct gpu_light describe(const vtr_frame *frame, const vtr_light *light, const mat4s *world_from_light) {
    struct gpu_light out = {.position_world = glms_vec3(world_from_light->col[3]),
                            .inverse_range_squared = light->range_m > 0 ? 1 / (light->range_m * light->range_m) : 0,
                            .intensity_cd = glms_vec3_scale(light->color, light->intensity * frame->camera.exposure),
                            .direction_world =
                                vtr_vec3_normalize(glms_vec3_negate(glms_vec3(world_from_light->col[2]))),
                            .cone_offset = 1,
                            .kind = LIGHT_POINT};
    if (light->kind == VITRINE_LIGHT_SPOT) {
        out.kind = LIGHT_SPOT;
        out.cone_scale = 1 / fmaxf(cosf(light->inner_cone_rad) - cosf(light->outer_cone_rad), 0.001f);
        out.cone_offset = -cosf(light->outer_cone_rad) * out.cone_scale;
    }
    if (vtr_light_area_m2(light) > 0)
        describe_area(light, world_from_light, &out);
    return out;
}

static void add_environment_sun(vtr_frame *frame) {
    const vtr_environment_sun *sun = &frame->environment.sun;
    vtr_frame_lights *lights = &frame->lights;
    if (!(sun->lux > 0))
        return;
    lights->grid.to_sun_world[0] = glms_vec4(sun->direction, tanf(sun->radius_rad));
    lights->grid.sun_lux[0] = glms_vec4(glms_vec3_scale(sun->color, sun->lux), sun->lux);
    lights->sun_count = 1;
    lights->first_sun = SUNS_OF_ENVIRONMENT | (sun->radius_rad > NARROW_SUN_RAD ? SUNS_WIDE : 0);
}

/* Keeps the brightest suns. True if one is left over, which `light` has then become: a lamp far away. */
static bool add_sun(vtr_frame *frame, struct gpu_light *light) {
    vtr_frame_lights *lights = &frame->lights;
    const float spread = tanf(glm_rad(frame->settings->shadow_sun_angle_deg) / 2);
    vec4s to_sun = glms_vec4(glms_vec3_negate(light->direction_world), spread);
    vec4s lux = glms_vec4(light->intensity_cd, glms_vec3_max(light->intensity_cd));
    for (uint32_t i = lights->first_sun ? 1 : 0; i < MAX_SUNS; i++) {
        if (lux.w > lights->grid.sun_lux[i].w) {
            const vec4s weaker_direction = lights->grid.to_sun_world[i], weaker_lux = lights->grid.sun_lux[i];
            lights->grid.to_sun_world[i] = to_sun;
            lights->grid.sun_lux[i] = lux;
            to_sun = weaker_direction;
            lux = weaker_lux;
        }
    }
    lights->sun_count = VTR_MIN(lights->sun_count + 1, (uint32_t)MAX_SUNS);
    const float distance_m = 4096 * glms_vec3_norm(vtr_box_half_size(frame->scene->bounds));
    *light = (struct gpu_light){
        .position_world = glms_vec3_muladds(glms_vec3(to_sun), distance_m, vtr_box_center(frame->scene->bounds)),
        .intensity_cd = glms_vec3_scale(glms_vec3(lux), distance_m * distance_m),
        .cone_offset = 1,
        .kind = LIGHT_POINT,
        .entity = VTR_NONE};
    return lux.w > 0;
}

static float range_of(const struct gpu_light *light) {
    return light->inverse_range_squared > 0 ? 1.001f / sqrtf(light->inverse_range_squared) : INFINITY;
}

static float depth_of(const vtr_frame *frame, const struct gpu_light *light) {
    return -glms_vec4_dot(vtr_matrix_row(&frame->view.view_from_world, 2), glms_vec4(light->position_world, 1));
}

static bool reaches_view(const vec4s planes[5], const struct gpu_light *light) {
    for (int i = 0; i < 5; i++)
        if (glms_vec4_dot(planes[i], glms_vec4(light->position_world, 1)) < -range_of(light))
            return false;
    return true;
}

/* Each stands at its emitter until the device moves it, so that sorting and binning need not know where it is. */
static bool gather_particles(vtr_frame *frame, const vec4s planes[5], workspace *w) {
    for (uint32_t i = 0; i < frame->particles.light_group_count; i++) {
        const vtr_particle_lights *group = &frame->particles.lights[i];
        struct gpu_light light = group->light;
        if (frame->settings->cull_lights && !reaches_view(planes, &light))
            continue;
        frame->lights.local_lights |= LOCAL_LIGHTS_ANY | (light.wrap > 0 ? LOCAL_LIGHTS_WRAPPED : 0);
        for (uint32_t k = 0; k < group->count; k++) {
            light.particle = group->first_sprite + k + 1;
            if (!VTR_APPEND(&w->found, light))
                return false;
        }
    }
    return true;
}

static bool gather(vtr_frame *frame, workspace *w) {
    const vitrine_scene *scene = frame->scene;
    vec4s planes[5];
    for (int i = 0; i < 5; i++) {
        const mat4s *clip = &frame->camera.clip_from_world;
        planes[i] =
            glms_vec4_add(vtr_matrix_row(clip, 3), glms_vec4_scale(vtr_matrix_row(clip, i / 2), i % 2 ? 1 : -1));
        planes[i] = glms_vec4_divs(planes[i], glms_vec3_norm(glms_vec3(planes[i])));
    }
    w->found.count = 0;
    add_environment_sun(frame);
    for (uint32_t i = 0; i < scene->lights.count; i++) {
        const vtr_scene_light *source = &scene->lights.items[i];
        const vtr_entity *entity = &scene->entities.items[source->entity];
        struct gpu_light light = describe(frame, &source->data, &entity->world_from_local);
        light.entity = source->entity;
        if (!entity->visible || !(glms_vec3_max(light.intensity_cd) > 0) ||
            (source->data.kind == VITRINE_LIGHT_SUN && !add_sun(frame, &light)) ||
            (frame->settings->cull_lights && !reaches_view(planes, &light)))
            continue;
        frame->lights.local_lights |= LOCAL_LIGHTS_ANY | (light.kind == LIGHT_SPOT ? LOCAL_LIGHTS_SPOTS : 0);
        if (!VTR_APPEND(&w->found, light))
            return false;
    }
    return gather_particles(frame, planes, w);
}

/* Lights without a range come first, so that they do not stretch every bin over lights that it does not need. */
static bool sort_by_depth(const vtr_frame *frame, workspace *w) {
    const uint32_t count = w->found.count;
    if (!VTR_RESIZE(&w->order, 2 * (size_t)count) || !VTR_RESIZE(&w->sorted, count))
        return false;
    for (uint32_t i = 0; i < count; i++)
        w->order.items[i] = (vtr_keyed){
            w->found.items[i].inverse_range_squared > 0 ? vtr_key_of_float(depth_of(frame, &w->found.items[i])) : 0, i};
    vtr_sort_keyed(w->order.items, w->order.items + count, count);
    for (uint32_t i = 0; i < count; i++)
        w->sorted.items[i] = w->found.items[w->order.items[i].value];
    return true;
}

static uint32_t bin_at(const struct gpu_light_grid *grid, float depth_m) {
    return (uint32_t)fminf(fmaxf((depth_m - grid->first_bin_m) * grid->bins_per_m, 0), LIGHT_BIN_COUNT - 1);
}

static void fill_bins(vtr_frame *frame, const workspace *w, uint32_t bins[LIGHT_BIN_COUNT]) {
    struct gpu_light_grid *grid = &frame->lights.grid;
    float nearest_m = FLT_MAX, farthest_m = 0;
    for (const struct gpu_light *light = w->sorted.items; light < w->sorted.items + w->sorted.count; light++) {
        if (light->inverse_range_squared > 0) {
            nearest_m = fminf(nearest_m, depth_of(frame, light) - range_of(light));
            farthest_m = fmaxf(farthest_m, depth_of(frame, light) + range_of(light));
        }
    }
    grid->first_bin_m = nearest_m < farthest_m ? fmaxf(nearest_m, 0) : 0;
    grid->bins_per_m = LIGHT_BIN_COUNT / (farthest_m > grid->first_bin_m ? farthest_m - grid->first_bin_m : 1);
    for (uint32_t bin = 0; bin < LIGHT_BIN_COUNT; bin++)
        bins[bin] = EMPTY_BIN;
    for (uint32_t i = 0; i < w->sorted.count; i++) {
        const float depth_m = depth_of(frame, &w->sorted.items[i]), range_m = range_of(&w->sorted.items[i]);
        for (uint32_t bin = bin_at(grid, depth_m - range_m), last = bin_at(grid, depth_m + range_m); bin <= last; bin++)
            bins[bin] = VTR_MIN(bins[bin] & 0xffff, i) | i << 16;
    }
}

/* An image, since lavapipe gathers texels but reads a storage buffer a lane at a time, which stalls some CPUs. */
static void add_table(vtr_frame *frame, workspace *w) {
    vtr_graph *graph = frame->graph;
    vtr_frame_lights *lights = &frame->lights;
    uint32_t bins[LIGHT_BIN_COUNT];
    const uint64_t row_bytes = LIGHTS_PER_ROW * sizeof(struct gpu_light);
    _Static_assert(sizeof(struct gpu_light) == TEXELS_PER_LIGHT * sizeof(vec4s), "a light fills its texels");
    _Static_assert(sizeof bins <= LIGHTS_PER_ROW * sizeof(struct gpu_light), "the bins fit in one row");
    _Static_assert(sizeof ltc_table <= LIGHTS_PER_ROW * sizeof(struct gpu_light), "and so does the LTC table");
    fill_bins(frame, w, bins);
    while (w->table_room < w->sorted.count)
        w->table_room = VTR_MAX(2 * w->table_room, 4 * LIGHTS_PER_ROW);
    const uint32_t count = w->sorted.count, rows = FIRST_LIGHT_ROW + vtr_divide_up(count, LIGHTS_PER_ROW);
    const vtr_buffer texels = vtr_graph_buffer(graph, "lights", rows * row_bytes);
    lights->list = vtr_buffer_part(texels, FIRST_LIGHT_ROW * row_bytes, count * sizeof *w->sorted.items);
    vtr_graph_copy(graph, "bin lights", vtr_graph_data(graph, bins, sizeof bins),
                   vtr_buffer_part(texels, 0, sizeof bins));
    vtr_graph_copy(graph, "bin lights", vtr_graph_data(graph, w->sorted.items, lights->list.size), lights->list);
    if (lights->local_lights & LOCAL_LIGHTS_AREAS)
        vtr_graph_copy(graph, "bin lights", vtr_graph_data(graph, ltc_table, sizeof ltc_table),
                       vtr_buffer_part(texels, LTC_TABLE_ROW * row_bytes, sizeof ltc_table));
    vtr_particles_move_lights(frame, lights->list, count);
    lights->table =
        vtr_graph_image(graph, "light table", VK_FORMAT_R32G32B32A32_UINT, LIGHTS_PER_ROW * TEXELS_PER_LIGHT,
                        FIRST_LIGHT_ROW + w->table_room / LIGHTS_PER_ROW);
    vtr_graph_copy_into_image(graph, "bin lights", texels, lights->table, rows);
}

static void size_tiles(const vtr_frame *frame, struct gpu_light_grid *grid) {
    grid->words_per_tile = vtr_divide_up(grid->light_count, 32);
    for (grid->tile_shift = SMALLEST_TILE_SHIFT;; grid->tile_shift++) {
        grid->tiles_across = vtr_divide_up(frame->width, 1u << grid->tile_shift);
        grid->tiles_down = vtr_divide_up(frame->height, 1u << grid->tile_shift);
        if ((uint64_t)grid->tiles_across * grid->tiles_down * grid->words_per_tile * sizeof(uint32_t) <=
            TILE_BUDGET_BYTES)
            return;
    }
}

static void add_tiles(vtr_frame *frame) {
    vtr_frame_lights *lights = &frame->lights;
    const struct gpu_light_grid *grid = &lights->grid;
    lights->tiles = vtr_graph_zeroed_buffer(frame->graph, "light tiles",
                                            (uint64_t)grid->tiles_across * grid->tiles_down * grid->words_per_tile *
                                                sizeof(uint32_t));
    vtr_pass *pass = vtr_graph_pass(frame->graph, "bin lights");
    vtr_pass_read(pass, BINDING_FRAME, frame->uniforms);
    vtr_pass_read(pass, BINDING_LIGHT_GRID, lights->uniforms);
    vtr_pass_read(pass, BINDING_LIGHTS, lights->list);
    vtr_pass_write(pass, BINDING_LIGHT_TILES, lights->tiles);
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_light_tiles_comp}, grid->light_count, 1, 1);
}

static uint32_t area_flags(const workspace *w) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < w->sorted.count; i++)
        count += w->sorted.items[i].kind >= LIGHT_RECTANGLE;
    if (count == 0)
        return 0;
    return LOCAL_LIGHTS_AREAS | (count == w->sorted.count ? LOCAL_LIGHTS_ONLY_AREAS : 0);
}

void vtr_lights_add(vtr_frame *frame) {
    vtr_frame_lights *lights = &frame->lights;
    workspace *w = VTR_KEPT(frame, lights);
    if (!w || !gather(frame, w) || !sort_by_depth(frame, w)) {
        (void)vtr_frame_fail_memory(frame);
        return;
    }
    lights->grid.light_count = w->sorted.count = VTR_MIN(w->sorted.count, MAX_LOCAL_LIGHTS);
    lights->local_lights |= area_flags(w);
    vtr_local_shadows_assign(frame, w->sorted.items, w->sorted.count);
    if (w->sorted.count > 0)
        add_table(frame, w);
    if (w->sorted.count > 0 && frame->settings->cull_lights) {
        size_tiles(frame, &lights->grid);
        lights->local_lights |= LOCAL_LIGHTS_BINNED;
    }
    lights->uniforms = vtr_graph_data(frame->graph, &lights->grid, sizeof lights->grid);
    if (lights->local_lights & LOCAL_LIGHTS_BINNED)
        add_tiles(frame);
}

void vtr_pass_read_lights(vtr_pass *pass, const vtr_frame *frame, vtr_program *program) {
    const vtr_frame_lights *lights = &frame->lights;
    vtr_pass_read(pass, BINDING_LIGHT_GRID, lights->uniforms);
    vtr_pass_sample(pass, BINDING_LIGHTS, lights->table, VTR_NEAREST);
    vtr_pass_read(pass, BINDING_LIGHT_TILES, lights->tiles);
    program->constants[CONSTANT_SUNS] = lights->sun_count | lights->first_sun;
    program->constants[CONSTANT_LOCAL_LIGHTS] = lights->local_lights;
}
