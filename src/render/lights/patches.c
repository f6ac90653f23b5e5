#include "render/lights/patches.h"
#include "render/shading/indirect.h"

enum { MOST_TRIANGLES = 1 << 18, FEWEST_PATCHES = 2, PATCHES_IN_ALL = 64 };
#define LARGEST_AREA_SHARE 0.04f /* Of the surface of the scene's bounds. Traced directions find more than this. */
#define LEAST_EFFECT 0.01f       /* The exposed radiance that their light would give that surface, were it white. */

typedef struct {
    vec3s corner, edges[2], nits;
    float area_m2;      /* Of all sides that shine. */
    float power_before; /* The sum of area times brightest channel, over those earlier in the list. */
    bool is_two_sided;
} triangle;

typedef struct vtr_kept_emitters {
    VTR_ARRAY(triangle) triangles;
    float power, area_m2;
} emitters;

void vtr_kept_emitters_free(emitters *e) {
    if (!e)
        return;
    free(e->triangles.items);
    free(e);
}

static bool add_instance(const vtr_frame *frame, const vtr_instance_source *source, vec3s nits, bool is_two_sided,
                         emitters *e) {
    const vtr_entity *entity = &frame->scene->entities.items[source->entity];
    const vtr_primitive *p = &frame->scene->meshes.items[entity->mesh].data.primitives.items[source->primitive];
    for (uint32_t first = 0; first + 2 < p->index_count && e->triangles.count < MOST_TRIANGLES; first += 3) {
        vec3s at[3];
        for (uint32_t i = 0; i < 3; i++)
            at[source->key.mirrored ? 2 - i : i] =
                vtr_transform_point(&entity->world_from_local, vtr_vec3_at(p->positions, p->indices[first + i]));
        triangle t = {.corner = at[0],
                      .edges = {glms_vec3_sub(at[1], at[0]), glms_vec3_sub(at[2], at[0])},
                      .nits = nits,
                      .is_two_sided = is_two_sided};
        t.area_m2 = glms_vec3_norm(glms_vec3_cross(t.edges[0], t.edges[1])) / (is_two_sided ? 1 : 2);
        if (t.area_m2 > 0 && !VTR_APPEND(&e->triangles, t))
            return false;
    }
    return true;
}

/* Only what shines evenly: bundle_hits.frag makes the same choice. If some of that is deformed, nothing is listed. */
static bool list_triangles(const vtr_frame *frame, emitters *e) {
    const vtr_device_scene *content = frame->content;
    e->triangles.count = 0;
    for (uint32_t i = 0; i < content->sources.count; i++) {
        const vtr_instance_source *source = &content->sources.items[i];
        if (source->key.material == 0 || source->key.topology != VITRINE_TRIANGLES)
            continue;
        const vtr_material *m = &frame->scene->materials.items[source->key.material - 1].data;
        const vtr_device_material *drawn = &content->materials.items[source->key.material];
        const vec3s nits = glms_vec3_scale(vtr_vec3_at(m->emissive, 0), m->emissive_strength);
        if (!(glms_vec3_max(nits) > 0) || drawn->textures & 1u << SLOT_EMISSIVE ||
            drawn->features & (MATERIAL_MASKED | MATERIAL_BLENDED))
            continue;
        if (!add_instance(frame, source, nits, drawn->instance_flags & INSTANCE_TWO_SIDED, e))
            return false;
        if (content->instances.items[i].flags & INSTANCE_DEFORMED || e->triangles.count == MOST_TRIANGLES) {
            e->triangles.count = 0;
            break;
        }
    }
    return true;
}

static float brightness(const triangle *t) {
    return glms_vec3_max(t->nits);
}

/* Ties go by place, so that the order is the same with any qsort, and neighbours stay together. */
static int brighter_first(const void *first, const void *second) {
    const triangle *a = first, *b = second;
    if (brightness(a) != brightness(b))
        return brightness(a) > brightness(b) ? -1 : 1;
    return (a->power_before > b->power_before) - (a->power_before < b->power_before);
}

/* Keeps the brightest for as long as they are small, all of one brightness or none. */
static void keep_small_and_bright(const vtr_frame *frame, emitters *e) {
    triangle *all = e->triangles.items;
    const uint32_t count = e->triangles.count;
    for (uint32_t i = 0; i < count; i++)
        all[i].power_before = (float)i;
    if (count > 0)
        qsort(all, count, sizeof *all, brighter_first);
    const vec3s half = vtr_box_half_size(frame->scene->bounds);
    const float bounds_m2 = 8 * (half.x * half.y + half.y * half.z + half.z * half.x);
    double power = 0, area_m2 = 0;
    e->triangles.count = 0;
    for (uint32_t i = 0; i < count && area_m2 + all[i].area_m2 <= LARGEST_AREA_SHARE * bounds_m2; i++) {
        all[i].power_before = (float)power;
        power += (double)all[i].area_m2 * brightness(&all[i]);
        area_m2 += all[i].area_m2;
        if (i + 1 == count || brightness(&all[i + 1]) < 0.99f * brightness(&all[i]))
            *e = (emitters){{all, i + 1, e->triangles.capacity}, (float)power, (float)area_m2};
    }
    if (!(e->power * frame->camera.exposure > LEAST_EFFECT * bounds_m2 && isfinite(e->power)))
        e->triangles.count = 0;
}

static const triangle *triangle_at(const emitters *e, float power) {
    uint32_t low = 0;
    for (uint32_t high = e->triangles.count; high - low > 1;) {
        const uint32_t middle = (low + high) / 2;
        *(e->triangles.items[middle].power_before <= power ? &low : &high) = middle;
    }
    return &e->triangles.items[low];
}

/* Point number `index` of a sequence that covers them all evenly by power, with all of that power. */
static struct gpu_light patch_at(const emitters *e, uint32_t index) {
    const float power = (vtr_halton(index, 2) + 1.0f / 1024) * e->power;
    const triangle *t = triangle_at(e, power);
    const float within = glm_clamp_zo((power - t->power_before) / (t->area_m2 * brightness(t)));
    const bool is_back = t->is_two_sided && within > 0.5f;
    const float along = sqrtf(t->is_two_sided ? fabsf(2 * within - 1) : within), across = vtr_halton(index + 1, 3);
    const vec3s offset = glms_vec3_lerp(t->edges[0], t->edges[1], across);
    const vec3s normal = glms_vec3_cross(t->edges[is_back], t->edges[!is_back]);
    return (struct gpu_light){.position_world = glms_vec3_muladds(offset, along, t->corner),
                              .intensity_cd = glms_vec3_scale(t->nits, e->power / brightness(t)),
                              .direction_world = glms_vec3_divs(normal, glms_vec3_norm(normal)),
                              .kind = LIGHT_PATCH};
}

bool vtr_patches_choose(vtr_frame *frame, struct gpu_light patches[VTR_MOST_PATCHES]) {
    const vtr_settings *settings = frame->settings;
    if (!vtr_indirect_is_wanted(frame) || !settings->shadows || settings->shadow_lamps < 2 * FEWEST_PATCHES)
        return true;
    emitters *e = VTR_KEPT(frame, emitters);
    if (!e || (frame->sample == 0 && !list_triangles(frame, e)))
        return false;
    if (frame->sample == 0)
        keep_small_and_bright(frame, e);
    if (e->triangles.count == 0)
        return true;
    /* The first sample has more, since all bounced light comes from it. */
    const uint32_t most = VTR_MIN(settings->shadow_lamps / 2, (uint32_t)VTR_MOST_PATCHES);
    const uint32_t each = VTR_CLAMP(PATCHES_IN_ALL / frame->sample_count, (uint32_t)FEWEST_PATCHES, most);
    const uint32_t count = frame->sample == 0 ? most : each;
    const uint32_t first = frame->sample == 0 ? 0 : most + each * (frame->sample - 1);
    for (uint32_t i = 0; i < count; i++) {
        patches[i] = patch_at(e, first + i);
        patches[i].intensity_cd = glms_vec3_scale(patches[i].intensity_cd, frame->camera.exposure / (float)count);
        patches[i].fade_distance_squared = 2 * e->area_m2 / (float)(each * frame->sample_count);
        patches[i].entity = VTR_POOL_END(&frame->scene->entities) + i;
    }
    frame->lights.patch_count = count;
    frame->lights.least_patch_nits = 0.995f * brightness(&e->triangles.items[e->triangles.count - 1]);
    return true;
}
