#include "render/environment/environment.h"
#include "render/atmosphere/atmosphere.h"
#include "render/environment/ambient.h"
#include "scene/exposure.h"

VTR_SHADER(brdf_table_comp);

static vtr_image brdf_table(vtr_graph *graph) {
    const vtr_image_desc desc = {.format = VTR_RADIANCE_FORMAT,
                                 .width = BRDF_TABLE_SIZE,
                                 .height = BRDF_TABLE_SIZE,
                                 .usage = VK_IMAGE_USAGE_STORAGE_BIT};
    bool is_filled;
    const vtr_image table = vtr_graph_kept_image(graph, "BRDF table", desc, 0, &is_filled);
    if (!is_filled) {
        vtr_pass *pass = vtr_graph_pass(graph, "BRDF table");
        vtr_pass_store(pass, BINDING_PREFILTER_TARGET, table);
        vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_brdf_table_comp}, BRDF_TABLE_SIZE / 8,
                          BRDF_TABLE_SIZE / 8, 1);
    }
    return table;
}

void vtr_environment_add(vtr_frame *frame) {
    const vtr_settings *settings = frame->settings;
    vtr_frame_environment *e = &frame->environment;
    e->background = vtr_background_of(settings, &e->background_color);
    float scale = 0;
    e->brdf_table = brdf_table(frame->graph);
    const bool is_sky = vtr_environment_parse(settings->environment, &(vec3s){0}) == VTR_ENVIRONMENT_SKY;
    e->sky_follows_taa = e->background == VTR_BACKGROUND_ENVIRONMENT && !is_sky && vtr_sky_can_follow_taa(frame);
    e->sky_comes_first = e->background == VTR_BACKGROUND_ENVIRONMENT && !e->sky_follows_taa;
    e->panorama = (is_sky ? vtr_atmosphere_panorama : vtr_environment_panorama)(frame, &scale, &e->version);
    if (e->panorama.id)
        vtr_environment_prefilter(frame, e->version);
    e->exposed_scale =
        scale * settings->environment_strength * vtr_environment_exposure_of(settings, frame->camera.exposure);
    if (e->sun.lux > 0) {
        e->sun.lux *= e->exposed_scale / scale;
        e->sun.direction = vtr_environment_sun_direction_world(&e->sun, settings);
    }
    const float turn_rad = glm_rad(settings->environment_rotation_deg);
    const struct gpu_ambient uniforms = {.rotation = {{cosf(turn_rad), sinf(turn_rad)}},
                                         .scale = e->exposed_scale,
                                         .roughest_mip = (float)e->specular.mip_count - 1,
                                         .sun_scale = glms_vec3_scale(e->sun.color, e->exposed_scale),
                                         .sun_radius_rad = e->sun.radius_rad};
    e->uniforms = vtr_graph_data(frame->graph, &uniforms, sizeof uniforms);
}

void vtr_pass_read_environment(vtr_pass *pass, const vtr_frame *frame, vtr_program *program) {
    const vtr_frame_environment *e = &frame->environment;
    vtr_pass_read(pass, BINDING_AMBIENT, e->uniforms);
    vtr_pass_sample(pass, BINDING_SPECULAR_CUBE, e->specular, VTR_TRILINEAR);
    vtr_pass_sample(pass, BINDING_IRRADIANCE_CUBE, e->irradiance, VTR_BILINEAR);
    vtr_pass_sample(pass, BINDING_BRDF_TABLE, e->brdf_table, VTR_BILINEAR);
    program->constants[CONSTANT_ENVIRONMENT] = e->panorama.id != 0;
}
