#include "support/parsers.h"
#include "asset/gltf/meshopt_attributes.h"
#include "asset/load.h"
#include "base/file.h"
#include "scene/file/scene_file.h"
#include "support/packages.h"
#include <stdio.h>

#define INSIST(condition) ((condition) ? (void)0 : (fprintf(stderr, "not so: %s\n", #condition), abort()))

static const char library[] = "newmtl a\nKd 1 0 0\nmap_Kd t\nmap_d t\nnewmtl b\nd .5\nbump t\nmap_Pr t\n";
static const char library_user[] = "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvn 0 0 1\n"
                                   "usemtl a\nf 1/1/1 2/2/1 3/1/1\nusemtl b\nf 1 2 3\n";
/* A TGA of two pixels. */
static const uint8_t texture[] = {0, 0, 2, 0,  0, 0,   0,   0,   0, 0, 0, 0, 2,
                                  0, 1, 0, 32, 8, 255, 128, 128, 0, 9, 9, 9, 255};

static vtr_bytes bytes_of(const char *text) {
    return (vtr_bytes){(const uint8_t *)text, strlen(text)};
}

static bool read_side_file(void *user, const char *name, vtr_bytes *out, vtr_status *status) {
    if (name[0] == 'x')
        return vtr_fail(status, VITRINE_ERROR_FILE, "no such file");
    const vtr_bytes content = strstr(name, ".mtl") ? *(vtr_bytes *)user : (vtr_bytes){texture, sizeof texture};
    *out = (vtr_bytes){vtr_duplicate(content.data, content.size), content.size};
    return out->data || vtr_fail_memory(status);
}

static void check_warning(void *user, const char *message) {
    (void)user;
    INSIST(message[0] && !strpbrk(message, "\n\r\033"));
}

static bool check_outcome(bool ok, const vtr_status *status) {
    INSIST(ok == (status->code == VITRINE_OK));
    INSIST(ok || status->message[0]);
    return ok;
}

static void check_primitive(const vtr_model *model, const vtr_primitive *p) {
    INSIST(p->material == VTR_NONE || p->material < model->materials.count);
    for (uint32_t i = 0; i < p->meshlets.count; i++) {
        const uint32_t *indices = p->indices + p->meshlets.items[i].first_index;
        for (uint32_t k = 0; k < p->meshlets.items[i].index_count; k++)
            INSIST(indices[k] < p->vertex_count && isfinite(p->positions[3 * (size_t)indices[k] + 2]));
    }
}

static void check_model(const vtr_model *model) {
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        const vtr_node *node = &model->nodes.items[i];
        INSIST(node->parent == VTR_NONE || node->parent < i);
        INSIST(node->mesh == VTR_NONE || node->mesh < model->meshes.count);
    }
    for (uint32_t i = 0; i < model->meshes.count; i++)
        for (uint32_t k = 0; k < model->meshes.items[i].primitives.count; k++)
            check_primitive(model, &model->meshes.items[i].primitives.items[k]);
    for (uint32_t i = 0; i < model->materials.count; i++) {
        for (uint32_t slot = 0; slot < VTR_SLOT_COUNT; slot++) {
            const uint32_t image = model->materials.items[i].textures[slot].image;
            INSIST(image == VTR_NONE || image < model->images.count);
        }
    }
}

static bool load(vtr_bytes bytes, const char *path, vtr_bytes mtl) {
    const vtr_load_options options = {.path = path,
                                      .purpose = bytes.size % 4 ? VITRINE_LOAD_FOR_STILL : VITRINE_LOAD_FOR_FRAMES,
                                      .thread_limit = 1,
                                      .side_files = {read_side_file, &mtl},
                                      .warnings = {check_warning, NULL}};
    vtr_model model = {0};
    vtr_status status = {0};
    const bool ok = check_outcome(vtr_model_load(bytes, &options, &model, &status), &status);
    if (ok)
        check_model(&model);
    vtr_model_free(&model);
    return ok;
}

static bool feed_gltf(vtr_bytes bytes) {
    return load(bytes, "m.gltf", bytes_of(library));
}

static bool feed_obj(vtr_bytes bytes) {
    return load(bytes, "m.obj", bytes_of(library));
}

static bool feed_mtl(vtr_bytes bytes) {
    return load(bytes_of(library_user), "m.obj", bytes);
}

static bool feed_ply(vtr_bytes bytes) {
    return load(bytes, "m.ply", bytes_of(library));
}

static bool feed_stl(vtr_bytes bytes) {
    return load(bytes, "m.stl", bytes_of(library));
}

static bool feed_archive(vtr_bytes bytes) {
    return load(bytes, "m.obj.gz", bytes_of(library));
}

/* A listing of files, so that mutants keep their checksums. Other archives than 3MF are reached this way too. */
static bool feed_3mf(vtr_bytes listing) {
    vtr_bytes zip = zip_from_listing(listing);
    const bool ok = load(zip, "m.3mf", bytes_of(library));
    vtr_bytes_free(&zip);
    return ok;
}

/* A byte for the stride and two for the count, and then a stream of attributes. */
static bool feed_meshopt(vtr_bytes bytes) {
    if (bytes.size < 3)
        return false;
    const size_t stride = 4 + bytes.data[0] % 64u * 4, count = bytes.data[1] + bytes.data[2] % 4u * 256;
    uint8_t *out = malloc(count * stride);
    const bool ok = vtr_meshopt_decode_attributes((vtr_bytes){bytes.data + 3, bytes.size - 3}, count, stride, out);
    if (ok && stride <= 8)
        vtr_meshopt_unfilter_colors(out, count, stride);
    free(out);
    return ok;
}

static bool feed_splats(vtr_bytes bytes) {
    return load(bytes, "m.splat", bytes_of(library));
}

static bool feed_points(vtr_bytes bytes) {
    return load(bytes, "m.xyz", bytes_of(library));
}

static bool feed_hdr(vtr_bytes bytes) {
    vtr_panorama panorama = {0};
    vtr_status status = {0};
    const bool ok =
        vtr_starts_with(bytes, "#?") && check_outcome(vtr_panorama_decode(bytes, &panorama, &status), &status);
    for (size_t i = 0; ok && i < (size_t)3 * panorama.width * panorama.height; i++)
        INSIST(isfinite(panorama.rgb[i]) && panorama.rgb[i] >= 0);
    free(panorama.rgb);
    return ok;
}

/* TGA and BMP, whose checks are ours. */
static bool feed_image(vtr_bytes bytes) {
    vtr_bitmap bitmap = {0}, half = {0};
    vtr_status status = {0};
    const bool ok = check_outcome(
        vtr_bitmap_decode(bytes, &bitmap, &status) && vtr_bitmap_halve(&bitmap, true, &half, &status), &status);
    free(bitmap.rgba8);
    free(half.rgba8);
    return ok;
}

/* KTX2, DDS and TIFF. A few bytes may honestly hold a huge plain image, which would only be slow. */
static bool feed_textures(vtr_bytes bytes) {
    return vtr_bitmap_count_pixels(bytes) <= 1 << 18 && feed_image(bytes);
}

/* Without a path, the scene file can name no other. */
static bool feed_scene(vtr_bytes bytes) {
    const vitrine_load_desc desc = {
        .purpose = VITRINE_LOAD_FOR_STILL, .bytes = bytes.data, .byte_count = bytes.size, .on_warning = check_warning};
    vitrine_scene *scene = NULL;
    vtr_status status = {0};
    uint32_t root;
    INSIST(vtr_scene_create(&scene, &status));
    const bool ok =
        check_outcome(vtr_scene_load(scene, &desc, &root, &status) && vtr_scene_update(scene, 1, &status), &status);
    vtr_scene_destroy(scene);
    return ok;
}

const parser_under_test parsers_under_test[] = {
    {"gltf", feed_gltf},       {"obj", feed_obj},       {"mtl", feed_mtl},         {"ply", feed_ply},
    {"stl", feed_stl},         {"hdr", feed_hdr},       {"image", feed_image},     {"scene", feed_scene},
    {"archive", feed_archive}, {"3mf", feed_3mf},       {"meshopt", feed_meshopt}, {"textures", feed_textures},
    {"splats", feed_splats},   {"points", feed_points},
};
const uint32_t parsers_under_test_count = VTR_COUNT(parsers_under_test);
