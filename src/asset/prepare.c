/* The slow part of loading, spread over the cores. */
#include "asset/load.h"
#include "base/file.h"
#include "base/mutex.h"
#include "base/parallel.h"

/* From about this many instances on, coarser levels repay their making within one picture. */
enum { INSTANCES_WORTH_LODS = 16 };

typedef struct {
    vtr_model_image *image; /* One of these two. */
    vtr_primitive *primitive;
    vtr_meshlet_effort effort;
    uint32_t tangent_uv_set; /* VTR_NONE: no tangents are made. */
    uint64_t uses;
    size_t cost;
    char *complaint; /* Owned: why the image is left out. */
} job;

typedef struct {
    const vtr_load_options *options;
    VTR_ARRAY(job) jobs;
    uint32_t large_count; /* The first jobs, which run one at a time. */
    vtr_mutex progress_lock;
    size_t cost_done, cost_total;
} preparation;

static bool decode(job *j, vtr_status *status) {
    vtr_status attempt = {0};
    const bool decoded = vtr_bitmap_decode_as(j->image->encoded, j->image->content, &j->image->bitmap, &attempt);
    vtr_bytes_free(&j->image->encoded);
    if (decoded)
        return true;
    free(j->image->bitmap.rgba8);
    j->image->bitmap = (vtr_bitmap){0};
    j->complaint = attempt.code == VITRINE_ERROR_MEMORY ? NULL : vtr_duplicate_text(attempt.message);
    return j->complaint || vtr_fail_memory(status);
}

typedef struct {
    preparation *all;
    size_t cost, cost_left;
} account;

static void report_work(void *user, float share) {
    account *a = user;
    preparation *p = a->all;
    if (!p->options->on_progress)
        return;
    vtr_mutex_lock(&p->progress_lock);
    const size_t done = VTR_MIN((size_t)((double)share * (double)a->cost), a->cost_left);
    a->cost_left -= done;
    p->cost_done += done;
    p->options->on_progress(p->options->warnings.user, (float)p->cost_done / (float)p->cost_total);
    vtr_mutex_unlock(&p->progress_lock);
}

static bool build(const job *j, const vtr_crew *crew, vtr_status *status) {
    return (j->tangent_uv_set == VTR_NONE || vtr_primitive_make_tangents(j->primitive, j->tangent_uv_set, status)) &&
           vtr_primitive_build_meshlets_with(j->primitive, j->effort, crew, status);
}

static bool run_job(preparation *p, job *j, uint32_t thread_limit, vtr_status *status) {
    account a = {p, j->cost, j->cost};
    const bool ok = j->image ? decode(j, status) : build(j, &(vtr_crew){thread_limit, report_work, &a}, status);
    report_work(&a, 1);
    return ok;
}

static bool run_small_job(void *context, uint32_t index, vtr_status *status) {
    preparation *p = context;
    return run_job(p, &p->jobs.items[p->large_count + index], 1, status);
}

/* A mesh that is much of the work would leave the other cores idle, so it gets them all. */
static bool run_large_jobs(preparation *p, vtr_status *status) {
    for (size_t cost_left = p->cost_total; p->large_count < p->jobs.count; p->large_count++) {
        job *j = &p->jobs.items[p->large_count];
        if (j->image || j->primitive->index_count <= VTR_PIECE_INDICES || j->cost < cost_left / 2)
            break;
        if (!run_job(p, j, p->options->thread_limit, status))
            return false;
        cost_left -= j->cost;
    }
    return true;
}

static int costliest_first(const void *a, const void *b) {
    const job *first = a, *second = b;
    return (first->cost < second->cost) - (first->cost > second->cost);
}

/* The UV set that a material's tangents follow, or VTR_NONE if it needs none. */
static uint32_t tangent_uv_set(const vtr_model *model, uint32_t material) {
    if (material == VTR_NONE)
        return VTR_NONE;
    static const vtr_texture_slot directed[] = {VTR_SLOT_NORMAL, VTR_SLOT_CLEARCOAT_NORMAL, VTR_SLOT_ANISOTROPY};
    const vtr_material *m = &model->materials.items[material];
    for (uint32_t i = 0; i < VTR_COUNT(directed); i++)
        if (m->textures[directed[i]].image != VTR_NONE)
            return m->textures[directed[i]].uv_set;
    return m->anisotropy > 0 ? 0 : VTR_NONE;
}

/* A twin's needs are its original's to meet. */
static void add_needs(const vtr_model *model, const vtr_primitive *p, uint32_t uses, job *j) {
    const vtr_primitive *geometry = j->primitive;
    if (geometry->topology == VITRINE_TRIANGLES && geometry->normals && !geometry->tangents) {
        for (uint32_t i = 0; i <= p->variants.count && j->tangent_uv_set == VTR_NONE; i++) {
            const uint32_t uv_set = tangent_uv_set(model, i == 0 ? p->material : p->variants.items[i - 1].material);
            j->tangent_uv_set = uv_set != VTR_NONE && geometry->uvs[uv_set != 0] ? uv_set != 0 : VTR_NONE;
        }
    }
    j->uses += uses;
}

static bool list_primitives(preparation *p, vtr_model *model) {
    uint32_t *uses = VTR_NEW(uint32_t, model->meshes.count), *first_jobs = VTR_NEW(uint32_t, model->meshes.count);
    bool ok = uses && first_jobs;
    for (uint32_t i = 0; ok && i < model->nodes.count; i++)
        if (model->nodes.items[i].mesh != VTR_NONE)
            uses[model->nodes.items[i].mesh]++;
    for (uint32_t i = 0; ok && i < model->meshes.count; i++) {
        first_jobs[i] = p->jobs.count;
        for (uint32_t k = 0; ok && k < model->meshes.items[i].primitives.count; k++) {
            vtr_primitive *primitive = &model->meshes.items[i].primitives.items[k];
            const uint32_t worker = primitive->is_twin
                                        ? first_jobs[primitive->original_mesh] + primitive->original_primitive
                                        : p->jobs.count;
            ok = VTR_APPEND(&p->jobs, (job){.primitive = primitive, .tangent_uv_set = VTR_NONE});
            if (ok)
                add_needs(model, primitive, uses[i], &p->jobs.items[worker]);
        }
    }
    for (uint32_t i = 0; i < p->jobs.count; i++) {
        job *j = &p->jobs.items[i];
        const bool thorough = p->options->purpose == VITRINE_LOAD_FOR_FRAMES || j->uses >= INSTANCES_WORTH_LODS;
        j->effort = thorough ? VTR_MESHLETS_WITH_LODS : VTR_MESHLETS_QUICK;
        j->cost = 1 + (size_t)j->primitive->index_count * (thorough ? 32 : 1);
    }
    free(uses);
    free(first_jobs);
    return ok;
}

static void mark_data_images(vtr_model *model) {
    for (uint32_t i = 0; i < model->materials.count; i++) {
        for (uint32_t slot = 0; slot < VTR_SLOT_COUNT; slot++) {
            const uint32_t image = model->materials.items[i].textures[slot].image;
            if (image != VTR_NONE && !vtr_texture_slots[slot].is_srgb)
                model->images.items[image].content = VTR_HOLDS_DATA;
        }
    }
}

static bool list_images(preparation *p, vtr_model *model) {
    mark_data_images(model);
    for (uint32_t i = 0; i < model->images.count; i++) {
        vtr_model_image *image = &model->images.items[i];
        if (image->encoded.data && !VTR_APPEND(&p->jobs, (job){.image = image, .cost = 1 + image->encoded.size}))
            return false;
    }
    return true;
}

static bool run_jobs(vtr_model *model, const vtr_load_options *options, vtr_status *status) {
    preparation p = {.options = options, .progress_lock = VTR_MUTEX_UNLOCKED};
    bool ok = (list_primitives(&p, model) && list_images(&p, model)) || vtr_fail_memory(status);
    if (ok && p.jobs.count > 0) {
        for (uint32_t i = 0; i < p.jobs.count; i++)
            p.cost_total += p.jobs.items[i].cost;
        qsort(p.jobs.items, p.jobs.count, sizeof(job), costliest_first);
        ok = run_large_jobs(&p, status) &&
             vtr_parallel_for(p.jobs.count - p.large_count, options->thread_limit, run_small_job, &p, status);
    }
    for (uint32_t i = 0; i < p.jobs.count; i++) {
        const job *j = &p.jobs.items[i];
        if (ok && j->complaint)
            vtr_warn(&options->warnings, "%s: %s: %s; the texture is left out", options->path, j->image->name,
                     j->complaint);
        free(j->complaint);
    }
    free(p.jobs.items);
    return ok;
}

bool vtr_model_prepare(vtr_model *model, const vtr_load_options *options, vtr_status *status) {
    if (options->purpose != VITRINE_LOAD_FOR_FACTS &&
        !(vtr_model_check_pixel_count(model, 0, status) && run_jobs(model, options, status)))
        return false;
    for (uint32_t i = 0; i < model->meshes.count; i++) {
        for (uint32_t k = 0; k < model->meshes.items[i].primitives.count; k++) {
            vtr_primitive *p = &model->meshes.items[i].primitives.items[k];
            if (p->is_twin && !vtr_primitive_share(vtr_model_geometry(model, p), p))
                return vtr_fail_memory(status);
        }
    }
    return true;
}
