/* The meshes that the scene shows. Each keeps its index; the others stay empty. */
#include "asset/gltf/draco.h"
#include "asset/gltf/primitive.h"
#include <stdio.h>

#define DRACO "extensions/KHR_draco_mesh_compression"

typedef struct {
    vtr_gltf *gltf;
    VTR_ARRAY(vtr_gltf_plan) plans;
    vtr_gltf_memo memo;
} planner;

typedef struct {
    char text[24];
} attribute_name;

static attribute_name numbered(const char *stem, uint32_t number) {
    attribute_name name;
    snprintf(name.text, sizeof name.text, "%s_%u", stem, number);
    return name;
}

/* Of an entry in a plan's streams. */
static attribute_name stream_name(const vtr_gltf_plan *plan, uint32_t stream) {
    static const attribute_name fixed[] = {{"POSITION"},   {"NORMAL"},     {"TANGENT"},
                                           {"TEXCOORD_0"}, {"TEXCOORD_1"}, {"COLOR_0"}};
    if (stream >= VTR_ATTRIBUTE_COUNT)
        return numbered((stream - VTR_ATTRIBUTE_COUNT) % 2 ? "WEIGHTS" : "JOINTS", (stream - VTR_ATTRIBUTE_COUNT) / 2);
    if ((stream == VTR_UV0 || stream == VTR_UV1) && plan->uv_sources[stream - VTR_UV0] > 1)
        return numbered("TEXCOORD", plan->uv_sources[stream - VTR_UV0]);
    return fixed[stream];
}

static bool plan_streams(vtr_gltf *gltf, vtr_gltf_plan *plan) {
    const vtr_json *attributes = vtr_json_at(plan->json, "attributes");
    const vtr_json *draco = vtr_draco_is_built() ? vtr_json_at(plan->json, DRACO) : NULL;
    plan->stream_count = VTR_ATTRIBUTE_COUNT;
    while (plan->is_skinned && vtr_json_at(attributes, stream_name(plan, plan->stream_count).text) &&
           vtr_json_at(attributes, stream_name(plan, plan->stream_count + 1).text)) {
        if ((plan->stream_count += 2) > VTR_ATTRIBUTE_COUNT + 2 * VTR_GLTF_MAX_INFLUENCE_SETS)
            return vtr_fail(gltf->status, VITRINE_ERROR_UNSUPPORTED, "a vertex may have at most %d weights",
                            4 * VTR_GLTF_MAX_INFLUENCE_SETS);
    }
    if (!(plan->streams = vtr_gltf_take(gltf, plan->stream_count, sizeof *plan->streams)) ||
        (draco && !vtr_gltf_named_view(gltf, draco, &plan->draco)))
        return false;
    for (uint32_t i = 0; i < plan->stream_count; i++) {
        const attribute_name name = stream_name(plan, i);
        const vtr_json *compressed = vtr_json_at(vtr_json_at(draco, "attributes"), name.text);
        uint64_t id;
        if (!vtr_gltf_accessor(gltf, attributes, name.text, &plan->streams[i].elements) ||
            !vtr_gltf_size(gltf, compressed, "", &id))
            return vtr_fail_in(gltf->status, "%s", name.text);
        plan->streams[i].draco_id = compressed ? (uint32_t)VTR_MIN(id, VTR_NONE - 1) : VTR_NONE;
    }
    /* A file may hold an uncompressed copy, for readers without the decoder. An accessor without data has no stride. */
    const bool has_fallback = plan->streams[VTR_POSITION].elements.stride > 0;
    if (!draco && vtr_json_at(plan->json, DRACO) && !has_fallback)
        return vtr_fail(gltf->status, VITRINE_ERROR_UNSUPPORTED,
                        "it is compressed with Draco, and this build of Vitrine was made without that library");
    /* Colours in whole numbers can only be meant as fractions, though some exporters do not say so. */
    plan->streams[VTR_COLOR].elements.normalized = true;
    if (plan->streams[VTR_POSITION].elements.width != 3)
        return vtr_gltf_fail(gltf, "POSITION must be of type VEC3");
    if (!vtr_gltf_accessor(gltf, plan->json, "indices", &plan->indices))
        return vtr_fail_in(gltf->status, "indices");
    return !plan->indices.data || (plan->indices.component_type != VTR_GLTF_FLOAT && plan->indices.width == 1) ||
           vtr_gltf_fail(gltf, "indices must be single integers");
}

static bool plan_targets(vtr_gltf *gltf, vtr_gltf_plan *plan, vtr_morphs *morphs) {
    const vtr_json *targets = vtr_json_at(plan->json, "targets");
    if ((morphs->count = vtr_json_length(targets)) == 0)
        return true;
    if (!(plan->targets = vtr_gltf_take(gltf, morphs->count, sizeof *plan->targets)))
        return false;
    for (vtr_attribute a = 0; a < VTR_ATTRIBUTE_COUNT; a++) {
        bool changes = a == VTR_POSITION;
        for (uint32_t i = 0; plan->streams[a].elements.data && i < morphs->count; i++) {
            if (!vtr_gltf_accessor(gltf, vtr_json_item(targets, i), stream_name(plan, a).text, &plan->targets[i][a]))
                return vtr_fail_in(gltf->status, "targets[%u]", i);
            changes |= plan->targets[i][a].data != NULL;
        }
        morphs->attributes |= (uint32_t)changes << a;
        morphs->width += changes ? vtr_morphed_width(a) : 0;
    }
    return true;
}

static bool spend_on(vtr_gltf *gltf, const vtr_gltf_plan *plan, const vtr_morphs *morphs) {
    const uint64_t all_vertices = plan->streams[VTR_POSITION].elements.count;
    const uint64_t indices = plan->indices.data ? plan->indices.count : all_vertices;
    uint64_t floats =
        (uint64_t)morphs->count * morphs->width + 2 * (uint64_t)(plan->stream_count - VTR_ATTRIBUTE_COUNT);
    for (vtr_attribute a = 0; a < VTR_ATTRIBUTE_COUNT; a++)
        floats += plan->streams[a].elements.data ? vtr_attribute_width(a) : 0;
    return vtr_gltf_spend(gltf, VTR_MIN(all_vertices, indices), floats * sizeof(float)) &&
           vtr_gltf_spend(gltf, indices, (plan->mode > VTR_GLTF_TRIANGLES ? 3 : 1) * sizeof(uint32_t));
}

/* glTF's default material is a metal, unlike the engine's; it goes after the file's own. */
static bool use_default_material(vtr_gltf *gltf, vtr_primitive *primitive) {
    primitive->material = vtr_gltf_count(gltf, "materials");
    if (gltf->model->materials.count > primitive->material)
        return true;
    vtr_material material = vtr_material_default();
    material.metallic = 1;
    material.lacks_color = true;
    return VTR_APPEND(&gltf->model->materials, material) || vtr_fail_memory(gltf->status);
}

static bool read_variants(vtr_gltf *gltf, const vtr_json *json, vtr_primitive *p) {
    const vtr_json *mappings = vtr_json_at(json, "extensions/KHR_materials_variants/mappings");
    for (uint32_t i = 0; i < vtr_json_length(mappings); i++) {
        const vtr_json *variants = vtr_json_at(vtr_json_item(mappings, i), "variants");
        vtr_variant_choice choice;
        if (!vtr_gltf_index(gltf, vtr_json_item(mappings, i), "material", "materials", &choice.material))
            return false;
        for (uint32_t k = 0; k < vtr_json_length(variants); k++)
            if (!vtr_gltf_index(gltf, vtr_json_item(variants, k), "", VTR_GLTF_VARIANTS, &choice.variant) ||
                !(VTR_APPEND(&p->variants, choice) || vtr_fail_memory(gltf->status)))
                return false;
    }
    return p->variants.count == 0 || VTR_APPEND(&p->variants, (vtr_variant_choice){VTR_NONE, p->material}) ||
           vtr_fail_memory(gltf->status);
}

/* The earlier plan with the same geometry, or NULL. */
static const vtr_gltf_plan *find_original(planner *pl, const vtr_gltf_plan *plan) {
    static const char *const parts[] = {"attributes", "indices", "mode", "targets", DRACO};
    const uint32_t choices[] = {plan->uv_sources[0], plan->uv_sources[1], plan->is_skinned};
    uint64_t hash = vtr_hash(VTR_HASH_START, choices, sizeof choices);
    for (uint32_t i = 0; i < VTR_COUNT(parts); i++)
        hash = vtr_json_hash(hash, vtr_json_at(plan->json, parts[i]));
    const uint32_t first = vtr_gltf_memo_first(&pl->memo, hash, pl->plans.count);
    if (first >= pl->plans.count)
        return NULL;
    const vtr_gltf_plan *original = &pl->plans.items[first];
    for (uint32_t i = 0; i < VTR_COUNT(parts); i++)
        if (!vtr_json_equal(vtr_json_at(plan->json, parts[i]), vtr_json_at(original->json, parts[i])))
            return NULL;
    return original;
}

static bool plan_primitive(planner *pl, vtr_gltf_plan plan, vtr_primitive *p) {
    vtr_gltf *gltf = pl->gltf;
    const double mode = vtr_json_number(plan.json, "mode", VTR_GLTF_TRIANGLES);
    if (!(mode >= 0 && mode <= VTR_GLTF_TRIANGLE_FAN && mode == floor(mode)))
        return vtr_gltf_fail(gltf, "mode must be a whole number from 0 to 6");
    plan.mode = (uint32_t)mode;
    if (!vtr_gltf_index(gltf, plan.json, "material", "materials", &p->material))
        return false;
    if (p->material != VTR_NONE)
        memcpy(plan.uv_sources, gltf->uv_sources[p->material], sizeof plan.uv_sources);
    if (!(p->material != VTR_NONE || use_default_material(gltf, p)) || !read_variants(gltf, plan.json, p))
        return false;
    if (plan.mode == VTR_GLTF_POINTS && vtr_json_at(plan.json, VTR_GLTF_SPLATS) && !vtr_json_at(plan.json, DRACO))
        return vtr_gltf_read_splats(gltf, plan.json, p);
    const vtr_gltf_plan *original = find_original(pl, &plan);
    if (original) {
        p->is_twin = true;
        p->original_mesh = original->mesh;
        p->original_primitive = original->primitive;
        return true;
    }
    return plan_streams(gltf, &plan) && plan_targets(gltf, &plan, &p->morphs) && spend_on(gltf, &plan, &p->morphs) &&
           (VTR_APPEND(&pl->plans, plan) || vtr_fail_memory(gltf->status));
}

static bool plan_mesh(planner *pl, uint32_t index) {
    vtr_gltf *gltf = pl->gltf;
    vtr_mesh *mesh = &gltf->model->meshes.items[index];
    const vtr_json *json = vtr_gltf_item(gltf, "meshes", index), *primitives = vtr_json_at(json, "primitives");
    const uint32_t count = vtr_json_length(primitives);
    if (primitives && primitives->kind != VTR_JSON_ARRAY)
        return vtr_gltf_fail(gltf, "primitives must be a list");
    vtr_gltf_plan plan = {.mesh = index, .uv_sources = {0, 1}};
    for (uint32_t i = 0; i < count; i++)
        plan.is_skinned |= vtr_json_at(vtr_json_item(primitives, i), "attributes/JOINTS_0") != NULL;
    /* Exactly, since there may be a million meshes of one primitive. */
    if (!(mesh->primitives.items = VTR_NEW(vtr_primitive, count)))
        return vtr_fail_memory(gltf->status);
    mesh->primitives.capacity = count;
    for (plan.place = 0; plan.place < count; plan.place++) {
        plan.json = vtr_json_item(primitives, plan.place);
        if (!vtr_json_at(plan.json, "attributes/POSITION") ||
            vtr_json_number(plan.json, "attributes/POSITION", 0) == -1)
            continue;
        plan.primitive = mesh->primitives.count++;
        if (!plan_primitive(pl, plan, &mesh->primitives.items[plan.primitive]))
            return vtr_fail_in(gltf->status, "primitives[%u]", plan.place);
    }
    /* Not in the specification, but what every exporter writes. */
    const vtr_json *names = vtr_json_at(json, "extras/targetNames");
    if (!VTR_RESIZE(&mesh->morph_names, vtr_json_length(names)))
        return vtr_fail_memory(gltf->status);
    for (uint32_t i = 0; i < mesh->morph_names.count; i++) {
        const vtr_json *name = vtr_json_item(names, i);
        if (!(mesh->morph_names.items[i] = vtr_duplicate_text(name->kind == VTR_JSON_TEXT ? name->text : "")))
            return vtr_fail_memory(gltf->status);
    }
    return vtr_gltf_name(gltf, json, &mesh->name);
}

static bool decode(void *context, uint32_t index, vtr_status *status) {
    const planner *pl = context;
    vtr_gltf_plan *plan = &pl->plans.items[index];
    vtr_primitive *primitive = &pl->gltf->model->meshes.items[plan->mesh].primitives.items[plan->primitive];
    return vtr_gltf_decode_primitive(plan, primitive, status) ||
           vtr_fail_in(status, "meshes[%u]: primitives[%u]", plan->mesh, plan->place);
}

bool vtr_gltf_read_meshes(vtr_gltf *gltf) {
    const vtr_model *model = gltf->model;
    const uint32_t count = vtr_gltf_count(gltf, "meshes");
    bool *shown = vtr_gltf_take(gltf, count, sizeof *shown);
    if (!shown || !(VTR_RESIZE(&gltf->model->meshes, count) || vtr_fail_memory(gltf->status)))
        return false;
    for (uint32_t i = 0; i < model->nodes.count; i++)
        if (model->nodes.items[i].mesh != VTR_NONE)
            shown[model->nodes.items[i].mesh] = true;
    uint32_t primitive_count = 0;
    for (uint32_t i = 0; i < count; i++)
        primitive_count += vtr_json_length(vtr_json_at(vtr_gltf_item(gltf, "meshes", i), "primitives"));
    planner pl = {.gltf = gltf};
    bool ok = vtr_gltf_memo_create(gltf, primitive_count, &pl.memo);
    for (uint32_t i = 0; ok && i < count; i++)
        ok = !shown[i] || plan_mesh(&pl, i) || vtr_fail_in(gltf->status, "meshes[%u]", i);
    ok = ok && vtr_load_jobs(gltf->options, VTR_STAGE_READ, pl.plans.count, decode, &pl, gltf->status);
    free(pl.plans.items);
    return ok;
}
