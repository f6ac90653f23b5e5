// Rectangle and disc lights, by linearly transformed cosines (Heitz et al., "Real-Time Polygonal-Light Shading with
// Linearly Transformed Cosines", SIGGRAPH 2016): a matrix turns a lobe into a cosine, over which a polygon's integral
// has a closed form. scripts/fit_ltc.py makes the table.
#ifndef LTC_GLSL
#define LTC_GLSL
#include "render/lights/lights.glsl"

const int DISC_SIDES = 12, MIRRORED_DISC_SIDES = 32;
const float MIRROR_ALPHA = 0.03; // Below it, a disc's sides would show.

// An area light as a point sees it. Lengths are in distances to its middle.
struct area_light {
    vec3 to_middle;
    mat2x3 half_axes;
    bool is_disc;
    float solid_angle; // Rough when it is near.
    vec3 nits;         // 0 from behind.
};

area_light area_light_from(gpu_light light, vec3 position_world) {
    vec3 to_middle = light.position_world - position_world;
    float per_m = inversesqrt(max(dot(to_middle, to_middle), 1e-24)), area_m2 = area_m2_of(light);
    float height_m = -dot(to_middle, light.direction_world);
    mat2x3 half_axes = half_axes_of(light);
    // The range counts from the nearest part of the light.
    vec2 half_size_m = vec2(light.half_width_m, light.half_height_m);
    vec2 beside_m = max(abs(to_middle * half_axes) / half_size_m - half_size_m, 0.0);
    float range_m = inversesqrt(max(light.inverse_range_squared, 1e-32)) - length(half_size_m);
    float window = saturate(1.0 - square((dot(beside_m, beside_m) + square(height_m)) / square(range_m)));
    return area_light(to_middle * per_m, half_axes * per_m, light.kind == LIGHT_DISC,
                      saturate(height_m * per_m) / (1.0 / (area_m2 * square(per_m)) + 1.0 / PI),
                      height_m > 0.0 ? light.intensity_cd * (window / area_m2) : vec3(0.0));
}

// Lambert's term for the edge from `start` along `edge`.
float edge_integral(vec3 start, vec3 edge) {
    vec3 normal = cross(start, edge);
    float sine = length(normal);
    return sine > 1e-18 ? atan(sine, dot(start, start + edge)) * normal.z / sine : 0.0;
}

// The share of a lobe that the light covers. A disc is the regular polygon of its area.
float covered_share(area_light light, mat3 cosine_from_world, int disc_sides) {
    int sides = light.is_disc ? disc_sides : 4;
    float angle = 2.0 * PI / float(sides);
    mat2 turn = mat2(cos(angle), sin(angle), -sin(angle), cos(angle));
    vec2 corner = light.is_disc ? vec2(sqrt(angle / sin(angle)), 0.0) : vec2(1.0);
    vec3 middle = cosine_from_world * light.to_middle, sets = vec3(0.0), rises = vec3(0.0);
    mat2x3 half_axes = cosine_from_world * light.half_axes;
    float sum = 0.0;
    for (int i = 0;;) {
        vec2 next = turn * corner;
        vec3 start = middle + half_axes * corner, end = middle + half_axes * next;
        // Each edge is clipped at the horizon, along which one more then closes the polygon.
        bool starts_above = start.z > 0.0, ends_above = end.z > 0.0;
        vec3 crossing = starts_above != ends_above ? mix(start, end, start.z / (start.z - end.z)) : vec3(0.0);
        sets = starts_above && !ends_above ? crossing : sets;
        rises = ends_above && !starts_above ? crossing : rises;
        start = starts_above ? start : crossing;
        sum += edge_integral(start, (ends_above ? end : crossing) - start);
        corner = next;
        if (++i == sides)
            break;
    }
    return min(abs(sum + edge_integral(sets, rises - sets)) / (2.0 * PI), 1.0);
}

// What a white matte surface reflects for each nit.
float form_factor(area_light light, vec3 normal) {
    return covered_share(light, transpose(basis_around(normal)), DISC_SIDES);
}

vec4 ltc_texel(ivec2 cell) {
    return uintBitsToFloat(texelFetch(light_table, ivec2(cell.y * LTC_TABLE_SIZE + cell.x, LTC_TABLE_ROW), 0));
}

vec4 ltc_table_at(float n_dot_v, float alpha) {
    vec2 place = sqrt(vec2(n_dot_v, alpha)) * float(LTC_TABLE_SIZE - 1);
    ivec2 cell = min(ivec2(place), LTC_TABLE_SIZE - 2);
    vec2 between = place - vec2(cell);
    return mix(mix(ltc_texel(cell), ltc_texel(cell + ivec2(1, 0)), between.x),
               mix(ltc_texel(cell + ivec2(0, 1)), ltc_texel(cell + 1), between.x), between.y);
}

// The share of a GGX lobe that the light covers. Along the unit vector `grain` its alpha is `grain_alpha`.
float ggx_share(area_light light, vec3 normal, vec3 to_eye, float alpha, vec3 grain, float grain_alpha) {
    float n_dot_v = clamp(dot(normal, to_eye), 1e-3, 1.0);
    vec4 fit = ltc_table_at(n_dot_v, alpha);
    vec3 side = cross(to_eye, normal);
    side = dot(side, side) > 1e-8 ? normalize(side) : basis_around(normal)[1];
    vec3 mirror = cross(side, normal) * sqrt(1.0 - square(n_dot_v)) + normal * n_dot_v;
    vec3 peak = normalize(mix(normal, mirror, fit.x)), pole = mix(normal, mirror, fit.w);
    mat3 rows = mat3(cross(side, peak) / (fit.y * alpha), side / (fit.z * alpha), pole / dot(pole, peak));
    // The first two rows are a microfacet's slope over alpha, which the grain shortens.
    vec2 along = vec2(dot(grain, cross(side, normal)), dot(grain, side));
    vec3 excess = (rows[0] * along.x + rows[1] * along.y) * (1.0 - alpha / grain_alpha);
    rows[0] -= excess * along.x;
    rows[1] -= excess * along.y;
    return covered_share(light, transpose(rows), grain_alpha < MIRROR_ALPHA ? MIRRORED_DISC_SIDES : DISC_SIDES);
}

float ggx_share(area_light light, vec3 normal, vec3 to_eye, float alpha) {
    return ggx_share(light, normal, to_eye, alpha, vec3(0.0), alpha);
}

#endif
