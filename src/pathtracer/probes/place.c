/* Finds what the eye sees at each probe's pixel. */
#include "base/parallel.h"
#include "pathtracer/camera.h"
#include "pathtracer/probes/grid.h"
#include "pathtracer/visibility.h"

enum { MOST_CLEAR_LAYERS = 16 };
#define LEAST_LIKENESS 0.15f
#define SOLID_COVERAGE 0.98f

typedef struct {
    vtr_probe_screen *screen;
    const vtr_world *world;
    vtr_traced_camera camera;
    vtr_box bounds;
} placing;

static float spacing_at(const vtr_view *view, const vtr_probe_grid *grid, float depth_m) {
    return (float)grid->stride_px / view->focal_px.y * (view->is_parallel ? 1 : depth_m);
}

static vtr_ray ray_through(const placing *p, const vtr_probe_grid *grid, float x, float y) {
    const float stride = (float)grid->stride_px;
    return vtr_camera_ray(&p->camera, (x + 0.5f) * stride, (y + 0.5f) * stride, vec_all(0), 0.5f);
}

static vtr_probe_site site_on(const placing *p, const vtr_surface *s, const vtr_ray *ray) {
    const vtr_view *view = &p->camera.view;
    const vtr_placement *placement = &p->world->geometry.placements.items[s->spot.part->placement];
    const vtr_material *material = s->spot.material->source;
    const float depth_m = vtr_view_depth_m(view, s->position);
    if (s->spot.material->is_unlit)
        return (vtr_probe_site){0};
    return (vtr_probe_site){.point = {s->position + s->face_normal * s->margin_m, s->smooth_normal, s->face_normal},
                            .to_eye = -ray->direction,
                            .depth_m = depth_m,
                            .spacing_m = spacing_at(view, &p->screen->grids[VTR_GRID_OPAQUE], depth_m),
                            .roughness =
                                material->roughness * vtr_spot_sample(&s->spot, VTR_SLOT_METALLIC_ROUGHNESS)[1],
                            .moving_entity = placement->moves ? placement->entity : VTR_NONE};
}

/* Gives the distance to the opaque surface, which is infinite if there is none. */
static float look_along(const placing *p, vtr_ray ray, vtr_hit hit, vtr_probe_site *opaque, vtr_probe_site *clear) {
    const vtr_view *view = &p->camera.view;
    const float footprint = spacing_at(view, &p->screen->grids[VTR_GRID_OPAQUE], 1);
    const vtr_sight sight = {true, 0, view->is_parallel ? footprint : 0, view->is_parallel ? 0 : footprint};
    vtr_surface surface;
    for (uint32_t i = 0; i < MOST_CLEAR_LAYERS && vtr_find_surface(p->world, &ray, sight, &hit, &surface); i++) {
        if (!surface.spot.material->is_glass && vtr_spot_coverage(&surface.spot) >= SOLID_COVERAGE) {
            *opaque = site_on(p, &surface, &ray);
            return hit.distance_m;
        }
        if (i == 0)
            *clear = site_on(p, &surface, &ray);
        ray.near_m = hit.distance_m + fabsf(hit.distance_m) * 1e-5f;
        hit = vtr_first_hit(p->world, &ray);
    }
    return INFINITY;
}

static bool place_row(void *context, uint32_t y, vtr_status *status) {
    (void)status;
    const placing *p = context;
    const vtr_probe_grid *opaque = &p->screen->grids[VTR_GRID_OPAQUE], *clear = &p->screen->grids[VTR_GRID_CLEAR];
    for (uint32_t left = 0; left < opaque->columns; left += VTR_PACKET_RAYS) {
        const uint32_t count = VTR_MIN(opaque->columns - left, (uint32_t)VTR_PACKET_RAYS);
        vtr_ray rays[VTR_PACKET_RAYS];
        vtr_hit hits[VTR_PACKET_RAYS];
        for (uint32_t i = 0; i < count; i++)
            rays[i] = ray_through(p, opaque, (float)(left + i), (float)y);
        vtr_first_hits(p->world, rays, count, hits);
        for (uint32_t i = 0, index = y * opaque->columns + left; i < count; i++, index++) {
            vtr_probe_site unwanted;
            look_along(p, rays[i], hits[i], &opaque->sites.items[index],
                       clear->rows > 0 ? &clear->sites.items[index] : &unwanted);
        }
    }
    return true;
}

static bool are_alike(const vtr_probe_site *a, const vtr_probe_site *b) {
    if (!vtr_site_is_used(a) || !vtr_site_is_used(b))
        return vtr_site_is_used(a) == vtr_site_is_used(b);
    return vtr_site_likeness(a, b, 1.5f) > LEAST_LIKENESS;
}

/* Only where the four probes show that there is an edge between them. */
static void place_sliver(const placing *p, uint32_t x, uint32_t y) {
    static const float rooks[VTR_PACKET_RAYS][2] = {{4, 3}, {3, 5}, {2, 2}, {6, 4}, {5, 1}, {1, 6}, {7, 7}, {0, 0}};
    const vtr_probe_grid *grid = &p->screen->grids[VTR_GRID_OPAQUE];
    const uint32_t index = y * grid->columns + x;
    const vtr_probe_site *above = &grid->sites.items[index], *below = above + grid->columns;
    if (are_alike(above, below + 1) && are_alike(above + 1, below))
        return;
    vtr_ray rays[VTR_PACKET_RAYS];
    vtr_hit hits[VTR_PACKET_RAYS];
    for (uint32_t i = 0; i < VTR_PACKET_RAYS; i++)
        rays[i] = ray_through(p, grid, (float)x + (rooks[i][0] + 0.5f) / VTR_PACKET_RAYS,
                              (float)y + (rooks[i][1] + 0.5f) / VTR_PACKET_RAYS);
    vtr_first_hits(p->world, rays, VTR_PACKET_RAYS, hits);
    for (uint32_t i = 0; i < VTR_PACKET_RAYS; i++) {
        vtr_probe_site site = {0}, unwanted;
        look_along(p, rays[i], hits[i], &site, &unwanted);
        if (vtr_site_is_used(&site) && !are_alike(&site, above) && !are_alike(&site, above + 1) &&
            !are_alike(&site, below) && !are_alike(&site, below + 1)) {
            p->screen->grids[VTR_GRID_SLIVERS].sites.items[index] = site;
            return;
        }
    }
}

static bool place_sliver_row(void *context, uint32_t y, vtr_status *status) {
    (void)status;
    const placing *p = context;
    for (uint32_t x = 0; x + 1 < p->screen->grids[VTR_GRID_OPAQUE].columns; x++)
        place_sliver(p, x, y);
    return true;
}

/* They are spread over the part of the view ray that is near the scene, and face as particles are lit. */
static void place_in_air(const placing *p, uint32_t x, uint32_t y) {
    vtr_probe_grid *grids = &p->screen->grids[VTR_GRID_AIR];
    const vtr_ray ray = ray_through(p, grids, (float)x, (float)y);
    vtr_probe_site unwanted;
    const float surface_m = look_along(p, ray, vtr_first_hit(p->world, &ray), &unwanted, &unwanted);
    const float middle_m = vec_dot(vec_from(vtr_box_center(p->bounds)) - ray.origin, ray.direction);
    const float radius_m = glms_vec3_norm(vtr_box_half_size(p->bounds));
    const float far_m = fminf(surface_m, fmaxf(middle_m, 0) + radius_m);
    const float near_m = fmaxf(middle_m - radius_m, ray.near_m);
    const vtr_vector normal = vec_unit(vec_xyz(0, 1, 0) - ray.direction * 0.5f);
    for (uint32_t i = 0; i < VTR_AIR_GRIDS; i++) {
        const float distance_m = glm_lerp(fminf(near_m, far_m), far_m, ((float)i + 0.5f) / VTR_AIR_GRIDS);
        const vtr_vector position = ray.origin + ray.direction * distance_m;
        const float depth_m = vtr_view_depth_m(&p->camera.view, position);
        grids[i].sites.items[y * grids->columns + x] = (vtr_probe_site){{position, normal, normal},
                                                                        -ray.direction,
                                                                        depth_m,
                                                                        spacing_at(&p->camera.view, grids, depth_m),
                                                                        1,
                                                                        VTR_NONE};
    }
}

static bool has_clear_surfaces(const vtr_world *world) {
    for (uint32_t i = 0; i < world->geometry.parts.count; i++) {
        const vtr_traced_material *material = &world->materials.all.items[world->geometry.parts.items[i].material];
        if (material->is_glass || material->is_blended)
            return true;
    }
    return false;
}

static bool clear_grid(vtr_probe_grid *grid, const vtr_view *view, uint32_t stride_px) {
    grid->stride_px = stride_px;
    grid->columns = stride_px ? vtr_divide_up(view->width, stride_px) : 0;
    grid->rows = stride_px ? vtr_divide_up(view->height, stride_px) : 0;
    grid->sites.count = grid->probes.count = grid->filtered.count = 0;
    const size_t count = (size_t)grid->columns * grid->rows;
    return VTR_RESIZE(&grid->sites, count) && VTR_RESIZE(&grid->probes, count) && VTR_RESIZE(&grid->filtered, count);
}

bool vtr_probes_place(vtr_probe_screen *screen, const vtr_world *world, const vtr_probe_layout *layout,
                      vtr_status *status) {
    const vtr_view *view = layout->view;
    vtr_probe_grid *grids = screen->grids;
    screen->view = *view;
    grids[VTR_GRID_SLIVERS].is_between = true;
    bool ok = clear_grid(&grids[VTR_GRID_OPAQUE], view, layout->stride_px) &&
              clear_grid(&grids[VTR_GRID_SLIVERS], view, layout->stride_px) &&
              clear_grid(&grids[VTR_GRID_CLEAR], view, has_clear_surfaces(world) ? layout->stride_px : 0);
    for (uint32_t i = VTR_GRID_AIR; ok && i < VTR_GRID_COUNT; i++) {
        grids[i].is_in_air = true;
        ok = clear_grid(&grids[i], view, layout->air_stride_px);
    }
    if (!ok)
        return vtr_fail_memory(status);
    placing p = {screen, world, {.view = *view}, layout->bounds};
    p.camera.keys[VTR_SHUTTER_KEYS / 2] = vtr_affine_from(&view->world_from_view);
    for (uint32_t y = 0; y < grids[VTR_GRID_AIR].rows; y++)
        for (uint32_t x = 0; x < grids[VTR_GRID_AIR].columns; x++)
            place_in_air(&p, x, y);
    return vtr_parallel_for(grids[VTR_GRID_OPAQUE].rows, layout->thread_limit, place_row, &p, status) &&
           vtr_parallel_for(grids[VTR_GRID_OPAQUE].rows - 1, layout->thread_limit, place_sliver_row, &p, status);
}

void vtr_probe_screen_free(vtr_probe_screen *screen) {
    for (vtr_probe_grid *grid = screen->grids; grid < screen->grids + VTR_GRID_COUNT; grid++) {
        free(grid->sites.items);
        free(grid->probes.items);
        free(grid->filtered.items);
    }
    *screen = (vtr_probe_screen){0};
}
