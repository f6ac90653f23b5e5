#include "scene/silhouette.h"
#include "scene/distortion.h"
#include "scene/labels.h"

/* Distortion bends edges; this short, they are straight to a hundredth of a pixel. */
#define LONGEST_EDGE_PX 8.0
#define FAINTEST (0.5f / 255)
enum { MOST_SPLITS = 64 };

/* In view space, x, y and depth. Once projected, pixels and the inverse of depth, by which u and v are multiplied. */
typedef struct {
    double x, y, z, u, v;
} corner;

typedef struct {
    const vtr_view *view;
    vtr_silhouette *out;
    double reach_px[2][2]; /* For x and y, the pinhole's pixels between which the canvas lies. */
    bool is_two_sided, is_mirrored;
    const vtr_texture_use *cutout; /* NULL: it has no holes. */
    const vtr_bitmap *bitmap;
    float least_alpha; /* Of a texel that shows. */
} painter;

void vtr_silhouette_cover(vtr_silhouette *s, int32_t x, int32_t y) {
    *vtr_silhouette_at(s, x, y) = UINT8_MAX;
    s->used = (vtr_pixel_box){VTR_MIN(s->used.left, x), VTR_MIN(s->used.top, y), VTR_MAX(s->used.right, x + 1),
                              VTR_MAX(s->used.bottom, y + 1)};
}

static size_t texel_index(double place, uint32_t count, vtr_wrap wrap) {
    if (wrap == VTR_WRAP_MIRROR)
        place = fabs(place - 2 * round(place / 2));
    else if (wrap == VTR_WRAP_REPEAT)
        place -= floor(place);
    return (size_t)fmin(fmax(place * count, 0), count - 1);
}

static bool shows(const painter *p, double u, double v) {
    const vtr_texture_use *use = p->cutout;
    const double sine = sinf(use->rotation_rad), cosine = cosf(use->rotation_rad);
    u *= use->scale[0];
    v *= use->scale[1];
    const size_t x = texel_index(use->offset[0] + cosine * u + sine * v, p->bitmap->width, use->sampling.wrap_u);
    const size_t y = texel_index(use->offset[1] + cosine * v - sine * u, p->bitmap->height, use->sampling.wrap_v);
    return (float)p->bitmap->rgba8[4 * (y * p->bitmap->width + x) + 3] / 255 >= p->least_alpha;
}

static double edge(const corner *from, const corner *to, double x, double y) {
    return (to->x - from->x) * (y - from->y) - (to->y - from->y) * (x - from->x);
}

static double least(double a, double b, double c) {
    return VTR_MIN(a, VTR_MIN(b, c));
}

static double most(double a, double b, double c) {
    return VTR_MAX(a, VTR_MAX(b, c));
}

/* The first pixel whose centre lies at or after the place. */
static int32_t pixel_from(double place, int32_t low, int32_t high) {
    return (int32_t)ceil(fmin(fmax(place - 0.5, low), high));
}

static void fill(const painter *p, const corner t[3]) {
    const vtr_pixel_box canvas = p->out->canvas;
    const double area = edge(&t[0], &t[1], t[2].x, t[2].y);
    const int32_t left = pixel_from(least(t[0].x, t[1].x, t[2].x), canvas.left, canvas.right);
    const int32_t right = pixel_from(most(t[0].x, t[1].x, t[2].x), canvas.left, canvas.right);
    const int32_t top = pixel_from(least(t[0].y, t[1].y, t[2].y), canvas.top, canvas.bottom);
    const int32_t bottom = pixel_from(most(t[0].y, t[1].y, t[2].y), canvas.top, canvas.bottom);
    for (int32_t y = top; y < bottom && area != 0; y++) {
        for (int32_t x = left; x < right; x++) {
            const double a = area * edge(&t[1], &t[2], x + 0.5, y + 0.5);
            const double b = area * edge(&t[2], &t[0], x + 0.5, y + 0.5);
            const double c = area * edge(&t[0], &t[1], x + 0.5, y + 0.5);
            if (!(a >= 0 && b >= 0 && c >= 0))
                continue;
            const double nearness = a * t[0].z + b * t[1].z + c * t[2].z;
            if (!p->cutout || shows(p, (a * t[0].u + b * t[1].u + c * t[2].u) / nearness,
                                    (a * t[0].v + b * t[1].v + c * t[2].v) / nearness))
                vtr_silhouette_cover(p->out, x, y);
        }
    }
}

static corner between(const corner *a, const corner *b, double share) {
    return (corner){a->x + (b->x - a->x) * share, a->y + (b->y - a->y) * share, a->z + (b->z - a->z) * share,
                    a->u + (b->u - a->u) * share, a->v + (b->v - a->v) * share};
}

static double squared_length(const corner *a, const corner *b) {
    return (a->x - b->x) * (a->x - b->x) + (a->y - b->y) * (a->y - b->y);
}

/* An edge is halved whenever it is too long, so neighbours split theirs alike and leave no cracks. */
static void fill_distorted(const painter *p, const corner t[3], uint32_t splits) {
    if (most(t[0].x, t[1].x, t[2].x) < p->reach_px[0][0] || least(t[0].x, t[1].x, t[2].x) > p->reach_px[0][1] ||
        most(t[0].y, t[1].y, t[2].y) < p->reach_px[1][0] || least(t[0].y, t[1].y, t[2].y) > p->reach_px[1][1])
        return;
    int first = 0;
    for (int i = 1; i < 3; i++)
        if (squared_length(&t[i], &t[(i + 1) % 3]) > squared_length(&t[first], &t[(first + 1) % 3]))
            first = i;
    const corner *a = &t[first], *b = &t[(first + 1) % 3], *c = &t[(first + 2) % 3];
    if (squared_length(a, b) > LONGEST_EDGE_PX * LONGEST_EDGE_PX && splits < MOST_SPLITS) {
        const corner middle = between(a, b, 0.5);
        fill_distorted(p, (corner[]){*a, middle, *c}, splits + 1);
        fill_distorted(p, (corner[]){middle, *b, *c}, splits + 1);
        return;
    }
    corner bent[3] = {t[0], t[1], t[2]};
    for (int i = 0; i < 3; i++) {
        vec2s place_px = {{(float)t[i].x, (float)t[i].y}};
        if (!vtr_view_distort(p->view, &place_px))
            return;
        bent[i].x = place_px.x;
        bent[i].y = place_px.y;
    }
    fill(p, bent);
}

static corner project(const vtr_view *view, corner c) {
    const double nearness = view->is_parallel ? 1 : 1 / c.z;
    return (corner){view->center_px.x + view->focal_px.x * c.x * nearness,
                    view->center_px.y - view->focal_px.y * c.y * nearness, nearness, c.u * nearness, c.v * nearness};
}

static void draw_triangle(const painter *p, const corner t[3]) {
    const double near_m = p->view->near_m;
    corner clipped[4];
    int count = 0;
    for (int i = 0; i < 3; i++) {
        const corner *a = &t[i], *b = &t[(i + 1) % 3];
        if (a->z >= near_m)
            clipped[count++] = project(p->view, *a);
        if ((a->z >= near_m) != (b->z >= near_m))
            clipped[count++] = project(p->view, between(a, b, (near_m - a->z) / (b->z - a->z)));
    }
    for (int i = 2; i < count; i++) {
        const corner fan[] = {clipped[0], clipped[i - 1], clipped[i]};
        const double area = edge(&fan[0], &fan[1], fan[2].x, fan[2].y);
        if (!isfinite(area) || (!p->is_two_sided && (area < 0) == p->is_mirrored))
            continue;
        if (p->view->distortion.is_on)
            fill_distorted(p, fan, 0);
        else
            fill(p, fan);
    }
}

/* False if none of it shows. */
static bool take_material(painter *p, const vitrine_scene *scene, uint32_t slot, const vtr_primitive *primitive) {
    const vtr_material *material = slot == VTR_NONE ? NULL : &scene->materials.items[slot].data;
    p->is_two_sided = material && material->double_sided != 0;
    p->cutout = NULL;
    if (!material || material->alpha_mode == VTR_ALPHA_OPAQUE)
        return true;
    const vtr_texture_use *use = &material->textures[VTR_SLOT_BASE_COLOR];
    const float least_alpha = material->alpha_mode == VTR_ALPHA_MASK ? material->alpha_cutoff : FAINTEST;
    if (use->image != VTR_NONE && scene->textures.items[use->image].bitmap.rgba8 && primitive->uvs[use->uv_set]) {
        p->cutout = use;
        p->bitmap = &scene->textures.items[use->image].bitmap;
        p->least_alpha = least_alpha / fmaxf(material->base_color[3], FLT_MIN);
    }
    return material->base_color[3] >= least_alpha;
}

static bool draw_primitive(const painter *p, const vtr_primitive *primitive, vtr_pose pose,
                           const mat4s *view_from_mesh) {
    vec3s *seen = VTR_NEW(vec3s, primitive->vertex_count);
    if (!seen)
        return false;
    for (uint32_t i = 0; i < primitive->vertex_count; i++)
        seen[i] = vtr_transform_point(view_from_mesh, vtr_posed_position(primitive, pose, i));
    const float *uvs = p->cutout ? primitive->uvs[p->cutout->uv_set] : NULL;
    for (uint32_t i = 0; i + 2 < primitive->index_count; i += 3) {
        corner t[3];
        for (uint32_t k = 0; k < 3; k++) {
            const size_t vertex = primitive->indices[i + k];
            t[k] = (corner){seen[vertex].x, seen[vertex].y, -seen[vertex].z, uvs ? uvs[2 * vertex] : 0,
                            uvs ? uvs[2 * vertex + 1] : 0};
        }
        draw_triangle(p, t);
    }
    free(seen);
    return true;
}

static bool draw_entity(painter *p, const vitrine_scene *scene, const vtr_entity *entity) {
    const vtr_mesh *mesh = &scene->meshes.items[entity->mesh].data;
    const mat4s view_from_mesh = glms_mat4_mul(p->view->view_from_world, *vtr_entity_mesh_frame(scene, entity));
    p->is_mirrored = vtr_matrix_mirrors(&view_from_mesh);
    for (const vtr_primitive *each = mesh->primitives.items; each < mesh->primitives.items + mesh->primitives.count;
         each++)
        if (each->topology == VITRINE_TRIANGLES &&
            take_material(p, scene, entity->material != VTR_NONE ? entity->material : each->material, each) &&
            !draw_primitive(p, each, vtr_entity_pose(scene, entity), &view_from_mesh))
            return false;
    return true;
}

static void find_reach(painter *p) {
    const vtr_pixel_box canvas = p->out->canvas;
    vtr_view wide = *p->view;
    wide.width = (uint32_t)(canvas.right - canvas.left);
    wide.height = (uint32_t)(canvas.bottom - canvas.top);
    wide.center_px = glms_vec2_sub(wide.center_px, (vec2s){{(float)canvas.left, (float)canvas.top}});
    wide = vtr_view_without_distortion(&wide, INT32_MAX);
    for (int axis = 0; axis < 2; axis++) {
        const double scale = p->view->focal_px.raw[axis] / wide.focal_px.raw[axis];
        p->reach_px[axis][0] = p->view->center_px.raw[axis] - scale * wide.center_px.raw[axis];
        p->reach_px[axis][1] = p->reach_px[axis][0] + scale * (axis ? wide.height : wide.width);
    }
}

bool vtr_silhouette_draw(const vitrine_scene *scene, const vtr_view *view, uint32_t instance, vtr_silhouette *out) {
    const int32_t width = (int32_t)view->width, height = (int32_t)view->height;
    *out = (vtr_silhouette){.canvas = {-width, -height, 2 * width, 2 * height},
                            .used = {INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN},
                            .covered = VTR_NEW(uint8_t, 9 * (size_t)view->width * view->height)};
    painter p = {.view = view, .out = out};
    find_reach(&p);
    bool ok = out->covered != NULL;
    for (uint32_t slot = instance; ok && slot != VTR_NONE; slot = vtr_entity_next(scene, instance, slot)) {
        const vtr_entity *entity = &scene->entities.items[slot];
        if (entity->visible && entity->mesh != VTR_NONE && vtr_entity_instance(scene, slot) == instance)
            ok = draw_entity(&p, scene, entity);
    }
    return ok;
}
