#include "pathtracer/picture/data_outputs.h"
#include "base/parallel.h"
#include "output/output.h"
#include "scene/distortion.h"

typedef struct {
    uint32_t part, triangle; /* The first is VTR_NONE where nothing is. */
    float u, v;
} seen_point;

typedef struct {
    const vtr_world *world;
    const vtr_traced_camera *camera;
    const vitrine_frame_desc *desc;
    seen_point *points; /* Only for motion. */
} survey;

static void write_pixel(const survey *s, const vtr_surface *surface, uint32_t content, void *out) {
    const vtr_spot *spot = &surface->spot;
    vtr_vector value = {0};
    if (content == VITRINE_CONTENT_DEPTH)
        value[0] = vtr_view_depth_m(&s->camera->view, surface->position);
    if (content == VITRINE_CONTENT_NORMAL)
        value = vtr_surface_mapped_normal(surface, VTR_SLOT_NORMAL, spot->material->source->normal_scale);
    if (content == VITRINE_CONTENT_ALBEDO)
        value = vtr_spot_base_color(spot);
    const uint32_t id = s->world->geometry.placements.items[spot->part->placement].entity + 1;
    memcpy(out, content == VITRINE_CONTENT_ID ? (const void *)&id : &value, vtr_content_pixel_bytes(content));
}

static bool survey_row(void *context, uint32_t y, vtr_status *status) {
    (void)status;
    const survey *s = context;
    for (uint32_t x = 0; x < s->desc->width; x++) {
        const size_t index = (size_t)y * s->desc->width + x;
        vtr_surface surface;
        const bool is_hit = vtr_camera_sees(s->camera, s->world, (float)x + 0.5f, (float)y + 0.5f, &surface);
        for (const vitrine_picture *p = s->desc->pictures; p < s->desc->pictures + s->desc->picture_count; p++) {
            if (p->content < VITRINE_CONTENT_DEPTH)
                continue;
            void *out = (char *)p->pixels + index * vtr_content_pixel_bytes(p->content);
            if (is_hit)
                write_pixel(s, &surface, p->content, out);
            else
                memset(out, 0, vtr_content_pixel_bytes(p->content));
        }
        const vtr_spot *spot = &surface.spot;
        if (s->points && is_hit)
            s->points[index] =
                (seen_point){(uint32_t)(spot->part - s->world->geometry.parts.items), spot->triangle, spot->u, spot->v};
        else if (s->points)
            s->points[index].part = VTR_NONE;
    }
    return true;
}

/* Where the scene, as it is now posed, shows that point. */
static vtr_vector pixel_of(const survey *s, const vitrine_scene *scene, const vtr_view *view, seen_point point) {
    const vtr_world *world = s->world;
    const vtr_spot spot =
        vtr_spot_at(&world->geometry, &world->materials, point.part, point.triangle, point.u, point.v);
    const vtr_entity *entity = &scene->entities.items[world->geometry.placements.items[spot.part->placement].entity];
    vtr_vector corners[3];
    for (int i = 0; i < 3; i++)
        corners[i] = vec_from(vtr_posed_position(spot.shape->source, vtr_entity_pose(scene, entity), spot.corners[i]));
    const vtr_affine place = vtr_affine_from(vtr_entity_mesh_frame(scene, entity));
    const vtr_affine view_from_world = vtr_affine_from(&view->view_from_world);
    const vtr_vector seen = vtr_affine_apply(
        &view_from_world, vtr_affine_apply(&place, vtr_spot_blend(&spot, corners[0], corners[1], corners[2])));
    const float depth_m = view->is_parallel ? 1 : fmaxf(-seen[2], 1e-20f);
    vec2s place_px = {{view->center_px.x + seen[0] * view->focal_px.x / depth_m,
                       view->center_px.y - seen[1] * view->focal_px.y / depth_m}};
    (void)vtr_view_distort(view, &place_px);
    return vec_xyz(place_px.x, place_px.y, 0);
}

static bool add_places(const survey *s, vitrine_scene *scene, double time_s, float sign, vtr_status *status) {
    const vitrine_frame_desc *desc = s->desc;
    vtr_view view;
    if (!vtr_scene_update(scene, time_s, status) ||
        !vtr_scene_view(scene, time_s, desc->width, desc->height, &view, status))
        return false;
    for (const vitrine_picture *p = desc->pictures; p < desc->pictures + desc->picture_count; p++) {
        for (size_t i = 0; p->content == VITRINE_CONTENT_MOTION && i < vtr_picture_pixels(p); i++) {
            if (s->points[i].part == VTR_NONE)
                continue;
            const vtr_vector pixel = pixel_of(s, scene, &view, s->points[i]);
            ((float *)p->pixels)[2 * i] += sign * pixel[0];
            ((float *)p->pixels)[2 * i + 1] += sign * pixel[1];
        }
    }
    return true;
}

static bool trace_data(const vtr_world *world, const vtr_traced_camera *camera, vitrine_scene *scene,
                       const vitrine_frame_desc *desc, vtr_status *status) {
    bool wants_data = false, wants_motion = false;
    for (uint32_t i = 0; i < desc->picture_count; i++) {
        wants_data |= desc->pictures[i].content >= VITRINE_CONTENT_DEPTH;
        wants_motion |= desc->pictures[i].content == VITRINE_CONTENT_MOTION;
    }
    if (!wants_data)
        return true;
    const vtr_settings *settings = &scene->settings.in_force;
    const double time_s = settings->time_s[0];
    survey s = {world, camera, desc, wants_motion ? VTR_NEW(seen_point, (size_t)desc->width * desc->height) : NULL};
    if (wants_motion && !s.points)
        return vtr_fail_memory(status);
    bool ok = vtr_parallel_for(desc->height, settings->threads, survey_row, &s, status);
    if (ok && wants_motion)
        ok =
            add_places(&s, scene, time_s - 1.0 / settings->fps, -1, status) && add_places(&s, scene, time_s, 1, status);
    free(s.points);
    return ok;
}

static bool blank_row(void *context, uint32_t y, vtr_status *status) {
    (void)status;
    const survey *s = context;
    for (uint32_t x = 0; x < s->desc->width; x++) {
        if (vtr_view_undistort(&s->camera->view, &(vec2s){{(float)x + 0.5f, (float)y + 0.5f}}))
            continue;
        for (const vitrine_picture *p = s->desc->pictures; p < s->desc->pictures + s->desc->picture_count; p++) {
            const size_t pixel_bytes = vtr_content_pixel_bytes(p->content);
            memset((char *)p->pixels + ((size_t)y * p->width + x) * pixel_bytes, 0, pixel_bytes);
        }
    }
    return true;
}

bool vtr_trace_data_outputs(const vtr_world *world, const vtr_traced_camera *camera, vitrine_scene *scene,
                            const vitrine_frame_desc *desc, vtr_status *status) {
    return trace_data(world, camera, scene, desc, status) &&
           (!camera->view.distortion.is_on ||
            vtr_parallel_for(desc->height, scene->settings.in_force.threads, blank_row,
                             &(survey){.camera = camera, .desc = desc}, status));
}
