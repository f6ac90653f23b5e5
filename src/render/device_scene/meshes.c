/* Packs primitives into pages of geometry. */
#include "render/device_scene/device_scene.h"

enum { PAGE_BYTES = 15 << 20, PACKED_AT_ONCE = 1024 };

static uint32_t pack_direction(vec3s v) {
    const float sum = fabsf(v.x) + fabsf(v.y) + fabsf(v.z);
    if (!(sum > 0 && isfinite(sum)))
        return 0;
    const float x = v.x / sum, y = v.y / sum;
    const float u = v.z >= 0 ? x : copysignf(1 - fabsf(y), x), w = v.z >= 0 ? y : copysignf(1 - fabsf(x), y);
    return (uint16_t)(int32_t)(u * 32767 + copysignf(0.5f, u)) |
           (uint32_t)(uint16_t)(int32_t)(w * 32767 + copysignf(0.5f, w)) << 16;
}

static void pack_uv(const float *uvs, size_t vertex, uint32_t *words) {
    if (uvs && isfinite(uvs[2 * vertex] + uvs[2 * vertex + 1]))
        memcpy(words, uvs + 2 * vertex, 2 * sizeof(float));
}

static void pack_surface(const vtr_primitive *p, size_t vertex, uint32_t words[4]) {
    if (p->normals)
        words[0] = pack_direction(vtr_vec3_at(p->normals, vertex));
    if (p->tangents)
        words[1] = (pack_direction(vtr_vec3_at(p->tangents + 4 * vertex, 0)) & ~1u) | (p->tangents[4 * vertex + 3] < 0);
    pack_uv(p->uvs[0], vertex, words + 2);
}

static void pack_extras(const vtr_primitive *p, size_t vertex, uint32_t words[4]) {
    pack_uv(p->uvs[1], vertex, words);
    for (size_t c = 0; p->colors && c < 4; c++)
        words[2 + c / 2] |= (uint32_t)vtr_half_from_float(p->colors[4 * vertex + c]) << 16 * (c % 2);
}

typedef struct {
    vtr_gpu *gpu;
    vtr_gpu_buffer *buffer;
    uint64_t offset;
} writer;

/* Returns the address of what it wrote. */
static uint64_t write_bytes(writer *w, const void *data, size_t size) {
    const uint64_t address = w->buffer->address + w->offset;
    vtr_gpu_upload(w->gpu, w->buffer, w->offset, data, size);
    w->offset += vtr_align_up(size, 16);
    return address;
}

static uint64_t write_stream(writer *w, const vtr_primitive *p,
                             void (*pack)(const vtr_primitive *, size_t, uint32_t[4])) {
    const uint64_t address = w->buffer->address + w->offset;
    uint32_t words[PACKED_AT_ONCE][4];
    for (size_t first = 0; first < p->vertex_count; first += PACKED_AT_ONCE) {
        const size_t count = VTR_MIN(p->vertex_count - first, (size_t)PACKED_AT_ONCE);
        memset(words, 0, count * sizeof *words);
        for (size_t i = 0; i < count; i++)
            pack(p, first + i, words[i]);
        write_bytes(w, words, count * sizeof *words);
    }
    return address;
}

static void write_meshlets(writer *w, const vtr_primitive *p, vtr_device_primitive *out) {
    out->lods = w->buffer->address + w->offset;
    const uint64_t meshlets = out->lods + p->lods.count * sizeof(struct gpu_lod);
    for (const vtr_lod *lod = p->lods.items; lod < p->lods.items + p->lods.count; lod++) {
        write_bytes(w,
                    &(struct gpu_lod){meshlets + lod->first_meshlet * sizeof(struct gpu_meshlet), lod->meshlet_count,
                                      lod->error},
                    sizeof(struct gpu_lod));
        out->most_meshlets = VTR_MAX(out->most_meshlets, lod->meshlet_count);
    }
    struct gpu_meshlet packed[PACKED_AT_ONCE];
    for (size_t first = 0; first < p->meshlets.count; first += PACKED_AT_ONCE) {
        const size_t count = VTR_MIN(p->meshlets.count - first, (size_t)PACKED_AT_ONCE);
        for (size_t i = 0; i < count; i++) {
            const vtr_meshlet *m = &p->meshlets.items[first + i];
            packed[i] = (struct gpu_meshlet){vtr_box_center(m->bounds),
                                             out->first_index + m->first_index,
                                             vtr_box_half_size(m->bounds),
                                             m->index_count,
                                             m->cone_axis,
                                             m->cone_cutoff};
        }
        write_bytes(w, packed, count * sizeof *packed);
    }
}

static bool find_room(vtr_device_scene *copy, uint64_t size, vtr_device_primitive *out) {
    uint32_t vacant = copy->pages.count;
    for (out->page = 0; out->page < copy->pages.count; out->page++) {
        if (vtr_ranges_take(&copy->pages.items[out->page].ranges, size, 16, &out->range))
            return true;
        vacant = copy->pages.items[out->page].buffer ? vacant : out->page;
    }
    if (vacant == copy->pages.count && !VTR_RESIZE(&copy->pages, vacant + 1))
        return vtr_device_scene_fail_memory(copy);
    vtr_geometry_page *page = &copy->pages.items[out->page = vacant];
    page->buffer = vtr_gpu_buffer_create(copy->gpu, "geometry", VTR_MAX(size, (uint64_t)PAGE_BYTES), VTR_ON_DEVICE,
                                         VTR_MEMORY_GEOMETRY);
    return page->buffer && ((vtr_ranges_grow(&page->ranges, page->buffer->size) &&
                             vtr_ranges_take(&page->ranges, size, 16, &out->range)) ||
                            vtr_device_scene_fail_memory(copy));
}

static bool has_fading_colors(const vtr_primitive *p) {
    for (size_t vertex = 0; p->colors && vertex < p->vertex_count; vertex++)
        if (p->colors[4 * vertex + 3] < 1)
            return true;
    return p->colors && vtr_morphed_streams(p) & STREAM_COLORS;
}

static void upload_splats(vtr_device_scene *copy, const vtr_primitive *p, vtr_device_primitive *out) {
    const size_t count = p->vertex_count;
    const size_t position_bytes = count * sizeof(vec3s), shape_bytes = count * sizeof(vtr_splat);
    const size_t harmonic_bytes = count * vtr_harmonic_count(p->splats.degree) * sizeof(uint32_t);
    if (!find_room(copy, vtr_align_up(position_bytes, 16) + vtr_align_up(shape_bytes, 16) + harmonic_bytes, out))
        return;
    writer w = {copy->gpu, copy->pages.items[out->page].buffer, out->range.offset};
    out->positions = write_bytes(&w, p->positions, position_bytes);
    out->surface = write_bytes(&w, p->splats.items, shape_bytes);
    out->extras = write_bytes(&w, p->splats.harmonics, harmonic_bytes);
}

void vtr_upload_primitive(vtr_device_scene *copy, const vtr_primitive *p, vtr_device_primitive *out) {
    if (p->topology == VTR_SPLATS)
        upload_splats(copy, p, out);
    if (p->lods.count == 0)
        return;
    out->streams = (p->normals ? STREAM_NORMALS : 0) | (p->normals && p->tangents ? STREAM_TANGENTS : 0) |
                   (p->uvs[0] ? STREAM_UV0 : 0) | (p->uvs[1] ? STREAM_UV1 : 0) | (p->colors ? STREAM_COLORS : 0) |
                   (has_fading_colors(p) ? STREAM_FADING : 0);
    const bool has_surface = out->streams & (STREAM_NORMALS | STREAM_UV0),
               has_extras = out->streams & (STREAM_UV1 | STREAM_COLORS);
    const vtr_meshlet *last = &p->meshlets.items[p->meshlets.count - 1];
    const size_t index_bytes = ((size_t)last->first_index + last->index_count) * sizeof(uint32_t);
    const size_t position_bytes = (size_t)p->vertex_count * 3 * sizeof(float);
    const size_t influence_bytes = (size_t)p->vertex_count * p->skinning.width * sizeof(vtr_influence);
    const size_t delta_bytes = (size_t)p->vertex_count * p->morphs.count * p->morphs.width * sizeof(float);
    const uint64_t size = influence_bytes + vtr_align_up(delta_bytes, 16) + vtr_align_up(index_bytes, 16) +
                          vtr_align_up(position_bytes, 16) +
                          (uint64_t)p->vertex_count * 16 * ((uint64_t)has_surface + has_extras) +
                          p->lods.count * sizeof(struct gpu_lod) + p->meshlets.count * sizeof(struct gpu_meshlet);
    if (!find_room(copy, size, out))
        return;
    writer w = {copy->gpu, copy->pages.items[out->page].buffer, out->range.offset};
    out->first_index = (uint32_t)(w.offset / sizeof(uint32_t));
    write_bytes(&w, p->indices, index_bytes);
    out->positions = write_bytes(&w, p->positions, position_bytes);
    out->surface = has_surface ? write_stream(&w, p, pack_surface) : 0;
    out->extras = has_extras ? write_stream(&w, p, pack_extras) : 0;
    out->influences = write_bytes(&w, p->skinning.influences, influence_bytes);
    out->deltas = write_bytes(&w, p->morphs.deltas, delta_bytes);
    write_meshlets(&w, p, out);
}

static void release_mesh(vtr_device_scene *copy, vtr_device_mesh *mesh) {
    for (uint32_t i = 0; i < mesh->primitives.count; i++)
        if (mesh->primitives.items[i].range.size && !mesh->primitives.items[i].is_borrowed)
            vtr_ranges_release(&copy->pages.items[mesh->primitives.items[i].page].ranges,
                               mesh->primitives.items[i].range);
    free(mesh->primitives.items);
    *mesh = (vtr_device_mesh){0};
}

static void release_empty_pages(vtr_device_scene *copy) {
    for (uint32_t i = 0; i < copy->pages.count; i++) {
        vtr_geometry_page *page = &copy->pages.items[i];
        if (page->ranges.taken_count == 0) {
            vtr_gpu_buffer_release(copy->gpu, page->buffer);
            vtr_ranges_free(&page->ranges);
            page->buffer = NULL;
        }
    }
}

static bool borrows(const vtr_device_mesh *mesh) {
    for (uint32_t i = 0; i < mesh->primitives.count; i++)
        if (mesh->primitives.items[i].is_borrowed)
            return true;
    return false;
}

static void release_stale_meshes(vtr_device_scene *copy, const vitrine_scene *scene) {
    bool released = false;
    for (uint32_t i = 0; i < copy->meshes.count; i++) {
        if (!scene || copy->meshes.items[i].revision != scene->meshes.items[i].revision) {
            released |= copy->meshes.items[i].revision != 0;
            release_mesh(copy, &copy->meshes.items[i]);
        }
    }
    /* Any of those may have been a lender, and so may each of these. */
    for (uint32_t i = 0; released && i < copy->meshes.count; i++)
        if (borrows(&copy->meshes.items[i]))
            release_mesh(copy, &copy->meshes.items[i]);
}

/* The upload of a twin's original, if that is still there and uploaded; else NULL. */
static const vtr_device_primitive *lender_of(const vtr_device_scene *copy, const vitrine_scene *scene,
                                             const vtr_primitive *p) {
    if (!p->is_twin || p->original_primitive >= copy->meshes.items[p->original_mesh].primitives.count ||
        scene->meshes.items[p->original_mesh].data.primitives.items[p->original_primitive].holders != p->holders)
        return NULL;
    const vtr_device_primitive *lender = &copy->meshes.items[p->original_mesh].primitives.items[p->original_primitive];
    return lender->range.size ? lender : NULL;
}

void vtr_sync_meshes(vtr_device_scene *copy, const vitrine_scene *scene) {
    release_stale_meshes(copy, scene);
    release_empty_pages(copy);
    if (!scene) {
        VTR_FREE(&copy->meshes);
        VTR_FREE(&copy->pages);
        return;
    }
    bool ok = VTR_RESIZE(&copy->meshes, VTR_POOL_END(&scene->meshes));
    for (uint32_t i = 0; ok && i < copy->meshes.count; i++) {
        const vtr_scene_mesh *source = &scene->meshes.items[i];
        vtr_device_mesh *mesh = &copy->meshes.items[i];
        if (mesh->revision == source->revision)
            continue;
        mesh->revision = source->revision;
        copy->needs_batching = true;
        ok = VTR_RESIZE(&mesh->primitives, source->data.primitives.count);
        for (uint32_t k = 0; k < mesh->primitives.count; k++) {
            const vtr_device_primitive *lender = lender_of(copy, scene, &source->data.primitives.items[k]);
            if (lender)
                mesh->primitives.items[k] = *lender;
            else
                vtr_upload_primitive(copy, &source->data.primitives.items[k], &mesh->primitives.items[k]);
            mesh->primitives.items[k].is_borrowed = lender != NULL;
        }
    }
    if (!ok)
        (void)vtr_device_scene_fail_memory(copy);
}
