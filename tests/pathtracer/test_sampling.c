/* Whatever is drawn at random comes as often as its density says: Pearson's chi-square over a grid on the sphere. */
#include "pathtracer/light/tree.h"
#include "pathtracer/scatter/bsdf.h"
#include "pathtracer/survey/patches.h"
#include "pathtracer/world/world.h"
#include "support/stage.h"

enum { BANDS = 10, SECTORS = 16, CELLS = BANDS * SECTORS, DRAWS = 30000, STEPS = 16 };

typedef struct {
    bool (*draw)(const void *subject, vtr_vector random, vtr_vector *direction);
    float (*density)(const void *subject, vtr_vector direction);
    const void *subject;
} sampling;

static vtr_vector random_four(uint64_t *seed) {
    vtr_vector random = {0};
    for (int i = 0; i < 4; i++)
        random[i] = fminf((float)random_share(seed), VTR_BELOW_ONE);
    return random;
}

static double expected_in(const sampling *s, int band, int sector, int steps) {
    double sum = 0;
    for (int j = 0; j < steps; j++) {
        for (int i = 0; i < steps; i++) {
            const double z = 2 * (band + (j + 0.5) / steps) / BANDS - 1, ring = sqrt(1 - z * z);
            const double angle = 2 * PI * (sector + (i + 0.5) / steps) / SECTORS - PI;
            sum += s->density(s->subject, vec_xyz((float)(ring * cos(angle)), (float)(ring * sin(angle)), (float)z));
        }
    }
    return DRAWS * sum * 4 * PI / (CELLS * steps * steps);
}

/* Standard deviations by which the statistic lies above its mean. Cells that expect few draws are pooled. */
static double chi_square_excess(const sampling *s) {
    double counts[CELLS] = {0}, statistic = 0, cells = 1, pooled_count = 0, pooled_expected = 0;
    uint64_t seed = 7;
    for (int i = 0; i < DRAWS; i++) {
        vtr_vector d;
        if (s->draw(s->subject, random_four(&seed), &d))
            counts[(int)fmin((d[2] + 1) / 2 * BANDS, BANDS - 1) * SECTORS +
                   (int)fmin((atan2f(d[1], d[0]) + PI) / (2 * PI) * SECTORS, SECTORS - 1)]++;
    }
    for (int cell = 0; cell < CELLS; cell++) {
        /* A crowded cell may hold a peak that the coarse grid would step over. */
        const double expected =
            expected_in(s, cell / SECTORS, cell % SECTORS, counts[cell] > DRAWS / 50.0 ? 6 * STEPS : STEPS);
        if (expected < 8) {
            pooled_count += counts[cell];
            pooled_expected += expected;
        } else {
            statistic += pow(counts[cell] - expected, 2) / expected;
            cells++;
        }
    }
    assert_true(cells > 3);
    statistic += pow(pooled_count - pooled_expected, 2) / (pooled_expected + 4);
    return (statistic - cells) / sqrt(2 * cells);
}

static bool draw_bsdf(const void *bsdf, vtr_vector random, vtr_vector *direction) {
    vtr_bsdf_sample sample = {0};
    const bool is_drawn = vtr_bsdf_draw(bsdf, random, &sample);
    *direction = sample.direction;
    return is_drawn;
}

static float bsdf_density(const void *bsdf, vtr_vector direction) {
    return vtr_bsdf_evaluate(bsdf, direction).density;
}

static vtr_albedo_tables tables;

typedef struct {
    const char *name;
    vtr_layers layers;
    float eta;
    double albedo_tolerance;
} white_surface;

#define WHITE .base_color = {1, 1, 1, 1}, .specular_color = {1, 1, 1}, .ior = 1.5f, .has_more = true
#define UPRIGHT .normal = {0, 0, 1}
static const white_surface surfaces[] = {
    {"diffuse", {WHITE, UPRIGHT}, 1, 1e-4},
    {"plastic", {WHITE, UPRIGHT, .specular = 1, .roughness = 0.5f}, 1, 0.01},
    {"metal", {WHITE, UPRIGHT, .metallic = 1, .roughness = 0.7f}, 1, 0.015},
    {"brushed",
     {WHITE, UPRIGHT, .metallic = 1, .roughness = 0.45f, .anisotropy = 0.7f, .grain = {0.8f, 0.6f, 0}},
     1,
     0.05},
    {"coat", {WHITE, UPRIGHT, .clearcoat = 1, .clearcoat_roughness = 0.45f, .clearcoat_normal = {0, 0, 1}}, 1, 0.01},
    {"sheen", {WHITE, UPRIGHT, .sheen_color = {1, 1, 1}, .sheen_roughness = 0.5f}, 1, 0.01},
    {"backlit", {WHITE, UPRIGHT, .diffuse_transmission = 0.6f, .diffuse_transmission_color = {1, 1, 1}}, 1, 1e-4},
    {"thin wall", {WHITE, UPRIGHT, .specular = 1, .roughness = 0.55f, .transmission = 1}, 1, 0.015},
    {"into glass",
     {WHITE, UPRIGHT, .specular = 1, .roughness = 0.8f, .transmission = 1, .is_solid = true},
     1.5f,
     0.015},
    {"out of glass",
     {WHITE, UPRIGHT, .specular = 1, .roughness = 0.7f, .transmission = 1, .is_solid = true},
     1 / 1.5f,
     0.02},
    {"leaning normal", {WHITE, .normal = {0.6f, 0, 0.8f}, .specular = 1, .roughness = 0.6f}, 1, 0.01},
};

static vtr_bsdf bsdf_of(const white_surface *surface, float cosine) {
    const vtr_arrival arrival = {.to_eye = {sqrtf(1 - cosine * cosine), 0, cosine},
                                 .face_normal = {0, 0, 1},
                                 .smooth_normal = {0, 0, 1},
                                 .eta = surface->eta,
                                 .favours_reflection = true};
    vtr_bsdf bsdf;
    vtr_albedo_tables_fill(&tables, true, true);
    vtr_bsdf_make(&surface->layers, &arrival, &tables, &bsdf);
    return bsdf;
}

static void each_lobe_is_drawn_by_its_density(void **state) {
    (void)state;
    for (uint32_t i = 0; i < 2 * VTR_COUNT(surfaces); i++) {
        const vtr_bsdf bsdf = bsdf_of(&surfaces[i / 2], i % 2 ? 0.4f : 0.9f);
        const double excess = chi_square_excess(&(sampling){draw_bsdf, bsdf_density, &bsdf});
        if (!(excess < 4))
            fail_msg("%s lies %g deviations off", surfaces[i / 2].name, excess);
    }
}

static void white_surfaces_return_all_light(void **state) {
    (void)state;
    for (uint32_t i = 0; i < 3 * VTR_COUNT(surfaces); i++) {
        const vtr_bsdf bsdf = bsdf_of(&surfaces[i / 3], 0.2f + 0.38f * (float)(i % 3));
        uint64_t seed = 3;
        double albedo = 0;
        for (int k = 0; k < DRAWS; k++) {
            vtr_bsdf_sample s;
            if (vtr_bsdf_draw(&bsdf, random_four(&seed), &s))
                albedo += (s.scattering.diffuse[1] + s.scattering.specular[1]) / s.scattering.density / DRAWS;
        }
        if (!(fabs(albedo - 1) <= surfaces[i / 3].albedo_tolerance))
            fail_msg("%s returns %g in view %u", surfaces[i / 3].name, albedo, i % 3);
    }
}

static bool draw_sky(const void *sky, vtr_vector random, vtr_vector *direction) {
    const vtr_sky_sample sample = vtr_sky_draw(sky, random[0], random[1]);
    *direction = sample.direction;
    return true;
}

static float sky_density(const void *sky, vtr_vector direction) {
    return vtr_sky_look(sky, direction).density;
}

static void the_sky_is_drawn_by_its_density(void **state) {
    (void)state;
    vtr_sky sky = {0};
    assert_true(vtr_sky_sync(&sky, &(vtr_settings){.environment = "studio", .environment_rotation_deg = 40}, 1,
                             &(vtr_status){0}));
    assert_true(chi_square_excess(&(sampling){draw_sky, sky_density, &sky}) < 4);
    vtr_sky_free(&sky);
}

static const vtr_bright_patches patches = {.groups = {{.x = {0, 1},
                                                       .z = {1, 0.8f},
                                                       .normal_x = {0, -0.6f},
                                                       .normal_z = {-1, -0.8f},
                                                       .radius_squared = {1, 0.5f},
                                                       .intensity = {1, 3}}},
                                           .group_count = 1,
                                           .usual_luminance = 1};

static bool draw_patch(const void *view, vtr_vector random, vtr_vector *direction) {
    *direction = vtr_patches_draw(&patches, view, random);
    return true;
}

static float patch_density(const void *view, vtr_vector direction) {
    return vtr_patches_density(&patches, view, direction);
}

static void bright_patches_are_drawn_by_their_density(void **state) {
    (void)state;
    vtr_patch_view view;
    vtr_patches_view(&patches, vec_all(0), vec_xyz(0, 0, 1), &view);
    assert_true(chi_square_excess(&(sampling){draw_patch, patch_density, &view}) < 4);
}

static void the_light_tree_picks_by_its_chances_and_misses_no_light(void **state) {
    (void)state;
    enum { COUNT = 100, PICKS = 1 << 16 };
    vtr_light_bounds lamps[COUNT];
    uint64_t seed = 1;
    for (int i = 0; i < COUNT; i++) {
        const vtr_vector place = vec_with_w(random_four(&seed) * 8 - 4, 0), random = random_four(&seed);
        lamps[i] = (vtr_light_bounds){
            place,       place, vtr_on_sphere(2 * random[0] - 1, random[1]), .gain = 1, .intensity_cd = 1 + random[2],
            .range_m = 5};
    }
    vtr_light_tree tree = {0};
    assert_true(vtr_light_tree_build(&tree, lamps, COUNT));
    const vtr_receiver floor = {.normal = {0, 1, 0}};
    double shares[COUNT] = {0};
    for (int i = 0; i < PICKS; i++) {
        float chance;
        const uint32_t picked = vtr_light_tree_pick(&tree, &floor, ((float)i + 0.5f) / PICKS, &chance);
        if (picked != VTR_NONE) {
            shares[picked] += 1.0 / PICKS;
            EXPECT_NEAR(chance / vtr_light_tree_chance(&tree, &floor, picked), 1, 1e-4);
        }
    }
    for (uint32_t i = 0; i < COUNT; i++) {
        const float chance = vtr_light_tree_chance(&tree, &floor, i);
        const vtr_vector place = lamps[i].low;
        assert_int_equal(chance > 0, place[1] > 0 && vec_dot(place, lamps[i].axis) < 0 && vec_length(place) < 5);
        EXPECT_NEAR(shares[i], chance, 2.0 / PICKS);
    }
    vtr_light_tree_free(&tree);
}

static void sixty_four_points_fill_an_eight_by_eight_grid(void **state) {
    (void)state;
    static vtr_sobol_table table;
    vtr_sobol_table_fill(&table);
    for (uint32_t set = 0; set < VTR_SOBOL_SETS; set++) {
        uint64_t filled = 0;
        for (uint32_t sample = 64; sample < 128; sample++) {
            const vtr_sampler sampler = vtr_sampler_of(&table, 5, 1234 + set, sample);
            const vtr_vector point = vtr_sampler_draw(&sampler, set) * 8;
            filled |= (uint64_t)1 << (8 * (int)point[0] + (int)point[1]);
        }
        assert_true(filled == UINT64_MAX);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_lobe_is_drawn_by_its_density),
                                       cmocka_unit_test(white_surfaces_return_all_light),
                                       cmocka_unit_test(the_sky_is_drawn_by_its_density),
                                       cmocka_unit_test(bright_patches_are_drawn_by_their_density),
                                       cmocka_unit_test(the_light_tree_picks_by_its_chances_and_misses_no_light),
                                       cmocka_unit_test(sixty_four_points_fill_an_eight_by_eight_grid)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
