#include "pathtracer/scatter/albedo.h"
#include "pathtracer/scatter/microfacet.h"

/* The integrals are taken at the points of a Fibonacci lattice. */
enum { POINTS = 144, STRIDE = 89 };
#define LARGEST_F0_ROOT 0.5f /* The table of interfaces ends at an index of refraction of 3. */

static vtr_vector lattice_point(uint32_t index) {
    return vec_xyz((float)index + 0.5f, (float)(index * STRIDE % POINTS) + 0.5f, 0) / (float)POINTS;
}

static vtr_vector eye_of(uint32_t column, uint32_t side) {
    const float cosine = fmaxf(squared((float)column / (float)(side - 1)), 1e-3f);
    return vec_xyz(sqrtf(1 - squared(cosine)), 0, cosine);
}

static vtr_vector alpha_of(uint32_t row, uint32_t side) {
    const float alpha = fmaxf(squared((float)row / (float)(side - 1)), 1e-4f);
    return vec_xyz(alpha, alpha, 1);
}

static vtr_vector ggx_albedo(vtr_vector to_eye, vtr_vector alpha) {
    vtr_vector sum = {0};
    for (uint32_t i = 0; i < POINTS; i++) {
        /* What is lost lies in the lobe's tail, so the points crowd there. */
        const vtr_vector point = lattice_point(i);
        const vtr_vector facet = vtr_ggx_sample_facet(alpha, to_eye, 1 - squared(point[0]), point[1]);
        const vtr_vector to_light = -vec_mirror(to_eye, facet);
        const float grazing = schlick_weight(clamp_share(vec_dot(to_eye, facet)));
        if (to_light[2] > 0)
            sum += vec_xyz(1 - grazing, grazing, 0) * (vtr_ggx_unshadowed(alpha, to_eye, to_light) * 2 * point[0]);
    }
    return sum / (float)POINTS;
}

static float sheen_albedo(vtr_vector to_eye, float roughness) {
    float sum = 0;
    for (uint32_t i = 0; i < POINTS; i++) {
        /* Sheen lies near the horizon, so its directions crowd there. */
        const vtr_vector point = lattice_point(i), to_light = vtr_on_sphere(squared(point[0]), point[1] / 2);
        sum += sheen_lobe(to_eye[2], to_light[2], vec_unit(to_light + to_eye)[2], roughness) * 4 * VTR_PI * point[0];
    }
    return sum / POINTS;
}

static float interface_albedo(vtr_vector to_eye, vtr_vector alpha, float eta) {
    float sum = 0;
    for (uint32_t i = 0; i < POINTS; i++) {
        const vtr_vector point = lattice_point(i), facet = vtr_ggx_sample_facet(alpha, to_eye, point[0], point[1]);
        const vtr_vector reflected = -vec_mirror(to_eye, facet), refracted = -vtr_refract(to_eye, facet, eta);
        const float reflectance = vtr_fresnel(vec_dot(to_eye, facet), eta);
        if (reflected[2] > 0)
            sum += reflectance * vtr_ggx_unshadowed(alpha, to_eye, reflected);
        if (refracted[2] > 0)
            sum += (1 - reflectance) * vtr_ggx_unshadowed(alpha, to_eye, refracted);
    }
    return sum / POINTS;
}

/* Layers are even in the signed root of (eta - 1) / (eta + 1), since the albedo changes fastest near an eta of 1. */
static float eta_of(uint32_t layer) {
    const float place = 2 * (float)layer / (VTR_INTERFACE_ETAS - 1) - 1, root = place * fabsf(place) * LARGEST_F0_ROOT;
    return (1 + root) / (1 - root);
}

void vtr_albedo_tables_fill(vtr_albedo_tables *tables, bool sheen, bool interface) {
    for (uint32_t i = 0; i < VTR_ALBEDO_SIDE * VTR_ALBEDO_SIDE; i++) {
        const uint32_t row = i / VTR_ALBEDO_SIDE, column = i % VTR_ALBEDO_SIDE;
        const vtr_vector to_eye = eye_of(column, VTR_ALBEDO_SIDE);
        if (!tables->has_ggx)
            tables->reflection[row][column] = ggx_albedo(to_eye, alpha_of(row, VTR_ALBEDO_SIDE));
        if (sheen && !tables->has_sheen)
            tables->reflection[row][column][2] = sheen_albedo(to_eye, (float)row / (VTR_ALBEDO_SIDE - 1));
    }
    for (uint32_t layer = 0; interface && !tables->has_interface && layer < VTR_INTERFACE_ETAS; layer++)
        for (uint32_t row = 0; row < VTR_INTERFACE_SIDE; row++)
            for (uint32_t column = 0; column < VTR_INTERFACE_SIDE; column++)
                tables->interface[layer][row][column] = interface_albedo(
                    eye_of(column, VTR_INTERFACE_SIDE), alpha_of(row, VTR_INTERFACE_SIDE), eta_of(layer));
    tables->has_ggx = true;
    tables->has_sheen |= sheen;
    tables->has_interface |= interface;
}

float vtr_interface_albedo(const vtr_albedo_tables *tables, float cosine, float roughness, float eta) {
    const float root = (eta - 1) / (eta + 1) / LARGEST_F0_ROOT;
    const vtr_vector shares = vec_xyz(sqrtf(cosine), roughness, (1 + copysignf(sqrtf(fabsf(root)), root)) / 2);
    const vtr_vector place = vec_clamp(shares, 0, 0.99999f) *
                             vec_xyz(VTR_INTERFACE_SIDE - 1, VTR_INTERFACE_SIDE - 1, VTR_INTERFACE_ETAS - 1);
    const int x = (int)place[0], y = (int)place[1], z = (int)place[2];
    float layers[2];
    for (int i = 0; i < 2; i++) {
        const float *top = &tables->interface[z + i][y][x], *bottom = &tables->interface[z + i][y + 1][x];
        const float across = place[0] - (float)x;
        layers[i] = lerp(lerp(top[0], top[1], across), lerp(bottom[0], bottom[1], across), place[1] - (float)y);
    }
    return lerp(layers[0], layers[1], place[2] - (float)z);
}
