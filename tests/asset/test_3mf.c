#include "base/file.h"
#include "base/text.h"
#include "support/models.h"
#include "support/packages.h"

#define ROOT "@@3D/3dmodel.model\n"
#define VERTICES                                                                                                       \
    "<vertices><vertex x='0' y='0' z='0'/><vertex x='4' y='0' z='0'/><vertex x='0' y='4' z='0'/></vertices>"
#define TRIANGLE(more) "<triangle v1='0' v2='1' v3='2' " more "/>"
#define MESH(triangles) "<mesh>" VERTICES "<triangles>" triangles "</triangles></mesh>"
#define MODEL(resources) ROOT "<model><resources>" resources "</resources><build><item objectid='1'/></build></model>"
#define OBJECT(triangles) "<object id='1'>" MESH(triangles) "</object>"
/* Two pixels: red, and clear. */
#define TEXTURE_FILE "@@t.tga\n\0\0\2\0\0\0\0\0\0\0\0\0\2\0\1\0\x20\x08\0\0\xff\xff\0\0\0\0"
#define TEXTURE_GROUP                                                                                                  \
    "<m:texture2d id='3' path='/t.tga' tilestylev='mirror'/><m:texture2dgroup id='4' texid='3'>"                       \
    "<m:tex2coord u='.25' v='0'/><m:tex2coord u='1' v='.75'/></m:texture2dgroup>"

static const loaded_model *loaded;

static const vtr_model *load(vtr_bytes listing) {
    vtr_bytes zip = zip_from_listing(listing);
    loaded = model_from(zip, NULL);
    vtr_bytes_free(&zip);
    return &loaded->model;
}

static void assert_refused(vtr_bytes listing, const char *cause) {
    vtr_bytes zip = zip_from_listing(listing);
    assert_model_refused("m.3mf", zip, cause);
    vtr_bytes_free(&zip);
}

static const vtr_material *material_of(uint32_t mesh, uint32_t primitive) {
    return &loaded->model.materials.items[model_primitive(loaded, mesh, primitive)->material];
}

static vec3s world_point(uint32_t node, vec3s point) {
    for (; node != VTR_NONE; node = loaded->model.nodes.items[node].parent) {
        const vtr_transform *transform = &loaded->model.nodes.items[node].transform;
        const mat4s linear = vtr_transform_linear(transform);
        point = vtr_transform_point(&linear, point);
        for (int i = 0; i < 3; i++)
            point.raw[i] += (float)transform->translation_m[i];
    }
    return point;
}

/* The area that has this colour, and its centroid. */
static void assert_patch(vec3s color, float area, float x, float y) {
    float found[3] = {0};
    for (uint32_t k = 0; k < loaded->model.meshes.items[0].primitives.count; k++) {
        const vtr_primitive *p = model_primitive(loaded, 0, k);
        for (uint32_t i = 0;
             glms_vec3_eqv_eps(vtr_vec3_at(material_of(0, k)->base_color, 0), color) && i < p->index_count; i++) {
            const vtr_primitive one = {.positions = p->positions, .indices = p->indices + i / 3 * 3, .index_count = 3};
            const float share = primitive_front_area(&one) / 3;
            found[0] += share;
            found[1] += share * p->positions[3 * p->indices[i]] / area;
            found[2] += share * p->positions[3 * p->indices[i] + 1] / area;
        }
    }
    ASSERT_FLOATS(found, area, x, y);
}

TEST(components_in_other_parts_are_placed_in_metres_with_y_up) {
    const vtr_model *model = load(LITERAL(
        "@@_rels/.rels\n<Relationships><Relationship Type='a/3dmodel' Target='/3D/My%20Root.model'/></Relationships>"
        "@@3D/my root.model\n<model unit='inch'><resources><object id='1' name='pair'><components>"
        "<component objectid='1' p:path='/3D/Objects/o.model' transform='0 1 0 -1 0 0 0 0 2 100 0 0'/>"
        "<component objectid='1' p:path='/3D/Objects/o.model'/></components></object></resources>"
        "<build><item objectid='1' transform='1 0 0 0 1 0 0 0 1 0 0 1000'/></build></model>"
        "@@3D/Objects/o.model\n<model><resources>" OBJECT(TRIANGLE("")) "</resources><build/></model>"));
    assert_int_equal(model->meshes.count, 1);
    assert_int_equal(model->nodes.count, 4);
    assert_string_equal(model->nodes.items[1].name, "pair");
    /* (10, 20, 30) becomes (80, 10, 60), and then (80, 10, 1060) inches. */
    ASSERT_FLOATS(world_point(2, vtr_vec3(10, 20, 30)).raw, 2.032f, 26.924f, -0.254f);
    load(LITERAL(MODEL(OBJECT(TRIANGLE("")))));
    ASSERT_FLOATS(world_point(1, vtr_vec3(1000, 0, 0)).raw, 1, 0, 0);
}

TEST(base_materials_mixtures_and_finishes) {
    load(LITERAL(MODEL("<m:pbmetallicdisplayproperties id='9'><m:pbmetallic metallicness='1' roughness='.25'/>"
                       "</m:pbmetallicdisplayproperties><basematerials id='2' displaypropertiesid='9'>"
                       "<base name='gold' displaycolor='#FF8000'/><base displaycolor='#0000ff33'/></basematerials>"
                       "<m:compositematerials id='3' matid='2' matindices='0 1'><m:composite values='.1 .3'/>"
                       "</m:compositematerials><object id='1' pid='2' pindex='0'>" MESH(
                           TRIANGLE("") TRIANGLE("p1='1'") TRIANGLE("pid='3' p1='0'")) "</object>")));
    assert_string_equal(material_of(0, 0)->name, "gold");
    ASSERT_FLOATS(material_of(0, 0)->base_color, 1, 0.2159f, 0, 1, 1, 0.25f);
    ASSERT_FLOATS(material_of(0, 1)->base_color, 0, 0, 1, 0.2f);
    ASSERT_FLOATS(&material_of(0, 1)->alpha_mode, VTR_ALPHA_BLEND);
    ASSERT_FLOATS(material_of(0, 2)->base_color, 0.25f, 0.054f, 0.75f);
}

TEST(colors_at_corners) {
    load(LITERAL(
        MODEL("<m:colorgroup id='2'><m:color color='#FF000000'/><m:color color='#008000'/></m:colorgroup>" OBJECT(
            TRIANGLE("pid='2' p1='0' p2='1' p3='0'") TRIANGLE("pid='2' p1='7'")))));
    ASSERT_FLOATS(model_primitive(loaded, 0, 0)->colors, 1, 0, 0, 1, 0, 0.2159f, 0, 1, 1, 0, 0, 1);
    assert_null(model_primitive(loaded, 0, 1)->colors);
    assert_text_holds(loaded->warnings, "the property group 2 is missing or incomplete");
}

TEST(textures_alone_and_over_a_material) {
    const vtr_model *model =
        load(LITERAL(MODEL("<basematerials id='2'><base displaycolor='#0000FF'/></basematerials>" TEXTURE_GROUP
                           "<m:multiproperties id='5' pids='2 4'><m:multi pindices='0 1'/></m:multiproperties>" OBJECT(
                               TRIANGLE("pid='4' p1='0' p2='1'") TRIANGLE("pid='5' p1='0'"))) TEXTURE_FILE));
    ASSERT_FLOATS(model_primitive(loaded, 0, 0)->uvs[0], 0.25f, 1, 1, 0.25f);
    assert_int_equal(material_of(0, 0)->textures[VTR_SLOT_BASE_COLOR].sampling.wrap_v, VTR_WRAP_MIRROR);
    ASSERT_FLOATS(model_primitive(loaded, 0, 1)->uvs[0], 1, 0.25f);
    const uint32_t decal = material_of(0, 1)->textures[VTR_SLOT_BASE_COLOR].image;
    assert_memory_equal(model->images.items[decal].bitmap.rgba8, "\xff\0\0\xff\0\0\xff\xff", 8);
    load(LITERAL(MODEL(TEXTURE_GROUP OBJECT(TRIANGLE("pid='4' p1='0'")))));
    assert_text_holds(loaded->warnings, "texture /t.tga: no such file");
}

#define PALETTE                                                                                                        \
    "@@Metadata/project_settings.config\n{\"filament_colour\":[\"#FF0000\",\"#00FF00\",\"#000000\",\"#0000FF\"]}"

TEST(bambu_parts_have_filaments_and_modifiers_are_left_out) {
    const vtr_model *model =
        load(LITERAL(MODEL("<object id='2'>" MESH(
            TRIANGLE("")) "</object><object id='1'><components><component objectid='2'/>"
                          "<component objectid='2'/><component objectid='2'/></components></object>") PALETTE
                     "@@Metadata/model_settings.config\n<config><object id='1'><metadata key='extruder' value='2'/>"
                     "<part id='2' subtype='normal_part'><metadata key='name' value='hull'/></part>"
                     "<part id='2' subtype='negative_part'/><part id='2'><metadata key='extruder' value='4'/></part>"
                     "</object></config>"));
    assert_int_equal(model->nodes.count, 4);
    assert_string_equal(model->nodes.items[2].name, "hull");
    ASSERT_FLOATS(material_of(model->nodes.items[2].mesh, 0)->base_color, 0, 1, 0);
    ASSERT_FLOATS(material_of(model->nodes.items[3].mesh, 0)->base_color, 0, 0, 1);
    assert_text_holds(loaded->warnings, "negative parts are not cut out");
}

#define FOUR_TRIANGLES OBJECT(TRIANGLE("") TRIANGLE("") TRIANGLE("") TRIANGLE(""))
#define INFILL_MARK "<metadatagroup><metadata name='cura:infill_mesh'>True</metadata></metadatagroup>"
#define CURA_MODIFIER "<object id='2'>" INFILL_MARK MESH(TRIANGLE("")) "</object>"

TEST(prusa_volumes_and_cura_modifiers) {
    const vtr_model *model = load(LITERAL(
        ROOT "<model><resources>" FOUR_TRIANGLES CURA_MODIFIER "</resources>"
             "<build><item objectid='1'/><item objectid='2'/></build></model>"
             "@@Metadata/Slic3r_PE.config\n; extruder_colour = \"\";#00FF00\n; filament_colour = #FF0000;#0000FF\n"
             "@@Metadata/Slic3r_PE_model.config\n<config><object id='1'><volume firstid='0' lastid='0'/>"
             "<volume firstid='1' lastid='1'><metadata key='volume_type' value='SupportEnforcer'/></volume>"
             "<volume firstid='2' lastid='3'><metadata key='extruder' value='2'/></volume></object></config>"));
    assert_int_equal(model->meshes.count, 1);
    assert_patch(vtr_vec3(1, 0, 0), 8, 4.0f / 3, 4.0f / 3);
    assert_patch(vtr_vec3(0, 1, 0), 16, 4.0f / 3, 4.0f / 3);
}

TEST(paint_splits_triangles) {
    /* From the end: four parts, of which the middle has filament 2, and the corner at v1 filament 4. */
    load(LITERAL(MODEL(OBJECT(TRIANGLE("paint_color='1C0083'"))) PALETTE));
    assert_patch(vtr_vec3(0, 1, 0), 2, 4.0f / 3, 4.0f / 3);
    assert_patch(vtr_vec3(0, 0, 1), 2, 2.0f / 3, 2.0f / 3);
    assert_patch(vtr_vec3(1, 0, 0), 4, 5.0f / 3, 5.0f / 3);
    /* Two parts, cut from v2; the one at v1 comes first. */
    load(LITERAL(MODEL(OBJECT(TRIANGLE("slic3rpe:mmu_segmentation='085'"))) PALETTE));
    assert_patch(vtr_vec3(0, 1, 0), 4, 4.0f / 3, 2.0f / 3);
}

TEST(beams_become_prisms) {
    load(LITERAL(MODEL("<object id='1'><mesh>" VERTICES "<b:beamlattice radius='.5'><b:beams><b:beam v1='0' v2='1'/>"
                       "</b:beams></b:beamlattice></mesh></object>")));
    ASSERT_FLOATS(model_primitive(loaded, 0, 0)->bounds.min.raw, -0.5f, -0.5f, -0.5f);
    ASSERT_FLOATS(model_primitive(loaded, 0, 0)->bounds.max.raw, 4.5f, 0.5f, 0.5f);
}

TEST(broken_files_say_where_and_why) {
    assert_refused(LITERAL(MODEL("\n" OBJECT("<triangle v1='0' v2='3' v3='1'/>"))),
                   "3D/3dmodel.model: line 2: a triangle has v2=\"3\", but there are only 3 vertices");
    assert_refused(LITERAL(ROOT "<model><resources><obj"), "cut short");
    assert_refused(LITERAL(MODEL("")), "there is no object 1");
    assert_refused(LITERAL(ROOT "<model><resources/><build/></model>"), "only G-code");
    assert_refused(LITERAL(ROOT "<model unit='cubit'/>"), "the unit 'cubit' is unknown");
    assert_refused(LITERAL(ROOT "<!DOCTYPE m [<!ENTITY a 'aa'>]><model/>"), "DOCTYPE");
    assert_refused(LITERAL(ROOT "<model><build><item objectid='1' p:path='/gone.model'/></build></model>"),
                   "the part /gone.model is not in the package");
    assert_refused(LITERAL(MODEL("<object id='1'><components><component objectid='1'/></components></object>")),
                   "object 1 contains itself");
}

TEST(components_that_double_forty_times_are_refused_unmade) {
    vtr_text text = {0};
    vtr_text_add(&text, ROOT "<model><resources>" OBJECT(TRIANGLE("")));
    for (int i = 1; i <= 40; i++)
        vtr_text_add(&text,
                     "<object id='%d'><components><component objectid='%d'/><component objectid='%d'/>"
                     "</components></object>",
                     i + 1, i, i);
    vtr_text_add(&text, "</resources><build><item objectid='41'/></build></model>");
    assert_refused((vtr_bytes){(const uint8_t *)text.data, text.length}, "more placed objects than the limit");
    free(text.data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(components_in_other_parts_are_placed_in_metres_with_y_up),
        cmocka_unit_test(base_materials_mixtures_and_finishes),
        cmocka_unit_test(colors_at_corners),
        cmocka_unit_test(textures_alone_and_over_a_material),
        cmocka_unit_test(bambu_parts_have_filaments_and_modifiers_are_left_out),
        cmocka_unit_test(prusa_volumes_and_cura_modifiers),
        cmocka_unit_test(paint_splits_triangles),
        cmocka_unit_test(beams_become_prisms),
        cmocka_unit_test(broken_files_say_where_and_why),
        cmocka_unit_test(components_that_double_forty_times_are_refused_unmade),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
