#include "support/models.h"

/* Four pixels in a row, each blue, green, red and alpha. */
#define TGA(pixels) LITERAL("\0\0\2\0\0\0\0\0\0\0\0\0\4\0\1\0\x20\x08" pixels)
#define USER "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl my paint\nf 1/1 2/1 3/1\n"

static const loaded_model *loaded;

static const vtr_material *material_from(vtr_bytes library) {
    const side_file files[] = {
        {"my library.mtl", library},
        {"red 1.tga", TGA("\0\0\xff\xff\0\0\xff\xff\0\0\xff\xff\0\0\xff\xff")},
        {"leaf.tga", TGA("\0\xff\0\xff\0\xff\0\xff\0\xff\0\0\0\xff\0\0")},
        {"smoke.tga", TGA("\0\0\0\0\0\0\0\x40\0\0\0\x80\0\0\0\xc0")},
        {"gloss.tga", TGA("\0\0\0\x20\0\0\0\x40\0\0\0\x80\0\0\0\xff")},
        {"ramp.tga", TGA("\0\0\0\xff\x40\x40\x40\xff\x80\x80\x80\xff\xff\xff\xff\xff")},
        {"normals.tga", TGA("\xff\x80\x80\xff\xff\x80\x80\xff\xff\x80\x80\xff\xe0\x80\xd0\xff")},
        {"broken.png", LITERAL("\x89PNG\r\n")},
        {0},
    };
    loaded = model_from(LITERAL("mtllib my library.mtl\n" USER), files);
    return &loaded->model.materials.items[model_primitive(loaded, 0, 0)->material];
}

#define MATERIAL(lines) material_from(LITERAL("newmtl other\nKd 0 1 0\nnewmtl my paint\n" lines))

static const uint8_t *texel(const vtr_material *material, vtr_texture_slot slot, size_t x) {
    assert_in_range(material->textures[slot].image, 0, loaded->model.images.count - 1);
    return loaded->model.images.items[material->textures[slot].image].bitmap.rgba8 + 4 * x;
}

TEST(colors_and_shininess) {
    const vtr_material *m = MATERIAL("Kd .1 .2 .3\nKs 1 1 1\nNs 30\nKe 4\n");
    ASSERT_FLOATS(m->base_color, 0.1f, 0.2f, 0.3f, 1);
    ASSERT_FLOATS(m->emissive, 4, 4, 4);
    ASSERT_FLOATS(&m->roughness, 0.5f);
    ASSERT_FLOATS(&MATERIAL("Ks 0 0 0\nNs 900\n")->roughness, 1);
    ASSERT_FLOATS(&material_from(LITERAL("# Blender MTL File\nnewmtl my paint\nNs 640\n"))->roughness, 0.2f);
    assert_string_equal(loaded->warnings, "");
}

TEST(physically_based_keys) {
    const vtr_material *m = MATERIAL("Ns 30\nPr .2\nPm .3\nPs .4\nPc .5\nPcr .6\naniso .7\nanisor .25\n");
    ASSERT_FLOATS(((float[]){m->roughness, m->metallic, m->sheen_color[0], m->clearcoat, m->clearcoat_roughness,
                             m->anisotropy, m->anisotropy_rotation_rad}),
                  0.2f, 0.3f, 0.4f, 0.5f, 0.6f, 0.7f, VTR_PI / 2);
    m = MATERIAL("illum 7\nNi 1.33\n");
    ASSERT_FLOATS(((float[]){m->ior, m->transmission}), 1.33f, 1);
}

TEST(d_wins_over_tr) {
    ASSERT_FLOATS(&MATERIAL("d .75\nTr .5\n")->base_color[3], 0.75f);
    ASSERT_FLOATS(&MATERIAL("Tr .5\nd .75\n")->base_color[3], 0.75f);
    ASSERT_FLOATS(&MATERIAL("Tr .1\n")->base_color[3], 0.9f);
    ASSERT_FLOATS(&MATERIAL("Tr .1\n")->alpha_mode, VTR_ALPHA_BLEND);
    ASSERT_FLOATS(&MATERIAL("Tr 1\n")->alpha_mode, VTR_ALPHA_OPAQUE);
}

TEST(maps_have_options_and_names_with_spaces) {
    const vtr_material *m = MATERIAL("Kd 0 0 0\nmap_Kd -blendu off -s 2 4 1 -o .5 .25 red 1.tga -clamp on # note\n");
    const vtr_texture_use *use = &m->textures[VTR_SLOT_BASE_COLOR];
    assert_memory_equal(texel(m, VTR_SLOT_BASE_COLOR, 0), "\xff\0\0\xff", 4);
    ASSERT_FLOATS(m->base_color, 1, 1, 1, 1);
    ASSERT_FLOATS(use->scale, 2, 4);
    ASSERT_FLOATS(use->offset, 0.5f, -3.25f); /* The bottom edge, v = 1, lands a quarter up: 4 - 3.25. */
    assert_int_equal(use->sampling.wrap_v, VTR_WRAP_CLAMP);
}

TEST(opacity_maps) {
    const vtr_material *m = MATERIAL("map_Kd red 1.tga\nmap_d ramp.tga\n");
    assert_memory_equal(texel(m, VTR_SLOT_BASE_COLOR, 1), "\xff\0\0\x40", 4);
    ASSERT_FLOATS(&m->alpha_mode, VTR_ALPHA_BLEND);
    ASSERT_FLOATS(&MATERIAL("map_Kd leaf.tga\nmap_d leaf.tga\n")->alpha_mode, VTR_ALPHA_MASK);
    ASSERT_FLOATS(&MATERIAL("map_Kd ramp.tga\nmap_d ramp.tga\n")->alpha_mode, VTR_ALPHA_OPAQUE);
    ASSERT_FLOATS(&MATERIAL("map_Kd smoke.tga\n")->alpha_mode, VTR_ALPHA_BLEND);
    ASSERT_FLOATS(&MATERIAL("map_Kd gloss.tga\n")->alpha_mode, VTR_ALPHA_OPAQUE);
}

TEST(bumps_are_heights_or_normals_by_their_content) {
    const vtr_material *m = MATERIAL("map_Bump -bm 3 normals.tga\n");
    assert_memory_equal(texel(m, VTR_SLOT_NORMAL, 3), "\xd0\x80\xe0", 3);
    ASSERT_FLOATS(&m->normal_scale, 3);
    /* A slope of 1 in 4 towards +u leans the normal to (-0.243, 0, 0.970). */
    assert_memory_equal(texel(MATERIAL("bump ramp.tga\n"), VTR_SLOT_NORMAL, 1), ((uint8_t[]){96, 128, 251}), 3);
}

TEST(roughness_and_metal_are_packed) {
    const vtr_material *m = MATERIAL("map_Pr ramp.tga\nmap_Ns leaf.tga\nmap_Pm -imfchan r -mm 0 .2 red 1.tga\n");
    assert_memory_equal(texel(m, VTR_SLOT_METALLIC_ROUGHNESS, 1) + 1, "\x40\x33", 2);
    ASSERT_FLOATS(((float[]){m->roughness, m->metallic}), 1, 1);
    assert_int_equal(texel(MATERIAL("map_Ns ramp.tga\n"), VTR_SLOT_METALLIC_ROUGHNESS, 1)[1], 0xbf);
}

TEST(what_is_missing_or_broken_is_a_warning) {
    const vtr_material *m = MATERIAL("Kd red\nmap_Kd gone.png\nnorm broken.png\n");
    assert_int_equal(m->textures[VTR_SLOT_BASE_COLOR].image, VTR_NONE);
    assert_text_holds(loaded->warnings, "my library.mtl: line 4: expected a number");
    assert_text_holds(loaded->warnings, "texture gone.png: no such file");
    assert_text_holds(loaded->warnings, "texture broken.png: ");
    material_from(LITERAL("newmtl other\n"));
    assert_text_holds(loaded->warnings, "no library defines the material \"my paint\"");
    assert_text_holds(model_from(LITERAL("mtllib gone.mtl\n" USER), NULL)->warnings, "gone.mtl: no such file");
}

TEST(libraries_are_found) {
    const side_file files[] = {{"a.mtl", LITERAL("")},
                               {"sub/b.mtl", LITERAL("newmtl my paint\nmap_Kd t.tga\n")},
                               {"sub/t.tga", TGA("0123456789abcdef")},
                               {"model.mtl", LITERAL("newmtl my paint\nKd 1 0 0\n")},
                               {0}};
    assert_string_equal(model_from(LITERAL("mtllib a.mtl sub/b.mtl\n" USER), files)->warnings, "");
    ASSERT_FLOATS(model_from(LITERAL("mtllib renamed.mtl\n" USER), files)->model.materials.items[0].base_color, 1, 0,
                  0);
}

#define PLAIN "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\n"
#define PAINTED "mtllib a.mtl\nv 0 0 0 1 0 0\nv 1 0 0 1 0 0\nv 0 1 0 1 0 0\n"
#define USE(name) "usemtl " name "\nf 1 2 3\n"

static const float *color_of(uint32_t primitive) {
    return loaded->model.materials.items[model_primitive(loaded, 0, primitive)->material].base_color;
}

static const float *first_color(vtr_bytes obj, vtr_bytes library) {
    loaded = model_from(obj, (side_file[]){{"a.mtl", library}, {0}});
    return color_of(0);
}

#define COLOR(obj, library) first_color(LITERAL(obj), LITERAL(library))

TEST(an_unstated_color_is_white_under_vertex_colors) {
    ASSERT_FLOATS(COLOR(PAINTED USE("a"), ""), 1, 1, 1);
    ASSERT_FLOATS(COLOR(PAINTED USE("a"), "newmtl a\nmap_Kd gone.png\n"), 1, 1, 1);
    ASSERT_FLOATS(COLOR(PAINTED USE("a"), "newmtl a\nKd .5\n"), 0.5f);
    ASSERT_FLOATS(COLOR(PLAIN USE("a"), ""), 0.3f);
}

TEST(names_match_exactly_then_without_comments_then_in_any_case) {
    ASSERT_FLOATS(COLOR(PLAIN USE("wood") USE("WOOD") USE("m") USE("m # b") USE("M # c"),
                        "newmtl Wood\nKd .1\nnewmtl WOOD\nKd .2\nnewmtl M\nKd .4\nnewmtl m # a\nKd .5\n"
                        "newmtl m # b\nKd .6\n"),
                  0.1f);
    ASSERT_FLOATS(((float[]){*color_of(1), *color_of(2), *color_of(3), *color_of(4)}), 0.2f, 0.5f, 0.6f, 0.4f);
    assert_string_equal(loaded->warnings, "");
    ASSERT_FLOATS(COLOR(PLAIN USE("a") USE("A") USE("Material #2"), "newmtl a\nKd .1\nnewmtl Material #1\nKd 1"), 0.1f);
    ASSERT_FLOATS(((float[]){*color_of(1), *color_of(2)}), 0.1f, 0.3f);
    assert_text_holds(loaded->warnings, "no library defines the material \"Material #2\";");
}

TEST(a_lone_material_needs_no_usemtl) {
    ASSERT_FLOATS(COLOR(PLAIN "f 1 2 3\n", "newmtl a\nKd .1\n"), 0.1f);
    ASSERT_FLOATS(COLOR(PLAIN "f 1 2 3\n", "newmtl a\nKd .1\nnewmtl b\n"), 0.3f);
    ASSERT_FLOATS(COLOR(PLAIN USE("(null)"), "newmtl a\nKd .1\n"), 0.3f);
    ASSERT_FLOATS(COLOR(PAINTED "f 1 2 3\n", "newmtl a\nKd .1\n"), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(colors_and_shininess),
        cmocka_unit_test(physically_based_keys),
        cmocka_unit_test(d_wins_over_tr),
        cmocka_unit_test(maps_have_options_and_names_with_spaces),
        cmocka_unit_test(opacity_maps),
        cmocka_unit_test(bumps_are_heights_or_normals_by_their_content),
        cmocka_unit_test(roughness_and_metal_are_packed),
        cmocka_unit_test(what_is_missing_or_broken_is_a_warning),
        cmocka_unit_test(libraries_are_found),
        cmocka_unit_test(an_unstated_color_is_white_under_vertex_colors),
        cmocka_unit_test(names_match_exactly_then_without_comments_then_in_any_case),
        cmocka_unit_test(a_lone_material_needs_no_usemtl),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
