// PCSS for rectangles and discs, from a cube that is drawn at the light's middle. Taps are placed in the world, so that
// penumbras take the light's shape and cross the cube's edges. A blocker's place is its `ratio`: its distance from the
// receiver over that from the light. The ray to a point S of the light passes it in the direction P + ratio S.
#ifndef AREA_SHADOWS_GLSL
#define AREA_SHADOWS_GLSL
#include "render/shadows/shadows.glsl"

const float GREATEST_BLOCKER_RATIO = 3.0;

// Positions are from the light's middle.
struct area_receiver {
    vec3 point, normal;
    vec2 corner; // Of the light's block.
    float near_m, far_term;
};

// The ratio of what the cube holds in the direction of the receiver plus `offset`; 0 if that hides nothing.
float blocker_ratio(area_receiver r, vec3 offset, float least_ratio) {
    vec3 direction = r.point + offset, size = abs(direction);
    int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    float side = (axis == 0 ? direction.x : axis == 1 ? direction.y : direction.z) < 0.0 ? -1.0 : 1.0;
    vec3 seen = in_lamp_view(direction, false, axis, side);
    vec2 texel =
        r.corner + (vec2(axis, side < 0.0) + 0.5) * shadows.tile_side + seen.xy * (cube_focal() / max(seen.z, 1e-12));
    float depth = texelFetch(lamp_atlas, ivec2(texel), 0).r;
    float ratio = seen.z * (depth + r.far_term) / (r.near_m * (1.0 + r.far_term)) - 1.0;
    bool is_above_receiver = dot(direction, r.normal) > dot(r.point, r.normal) * (1.0 + ratio);
    return depth > 0.0 && ratio > least_ratio && is_above_receiver ? ratio : 0.0;
}

// A point of the unit circle, turned, and for a rectangle spread over the square with areas kept.
vec2 point_on_light(vec3 point, mat2 turn, bool is_disc) {
    vec2 turned = turn * point.xy, size = abs(turned);
    float across = atan(min(size.x, size.y), max(size.x, size.y)) * (4.0 / PI);
    return is_disc ? turned : sign(turned) * point.z * (size.x > size.y ? vec2(1.0, across) : vec2(across, 1.0));
}

float area_light_visibility(gpu_light light, vec3 position_world, vec3 geometric_normal, vec2 pixel) {
    if ((SHADOWS & SHADOWS_OF_LAMPS) == 0 || light.shadow == 0)
        return 1.0;
    gpu_lamp_shadow lamp = shadows.lamps[light.shadow - 1];
    vec3 point = position_world - light.position_world;
    float n_dot_l = -dot(geometric_normal, safe_normalize(point)), texel_m = max_of(abs(point)) / cube_focal();
    area_receiver r =
        area_receiver(point + geometric_normal * shadow_lift_m(position_world, n_dot_l, texel_m), geometric_normal,
                      lamp.corner, lamp.near_m, lamp.near_m * sqrt(light.inverse_range_squared));
    mat2x3 half_axes = half_axes_of(light);
    mat2 turn = tap_turn(pixel);

    float ratio = blocker_ratio(r, vec3(0.0), 0.0);
    vec2 ratios = vec2(ratio, ratio > 0.0 ? 1.0 : 1e-9);
    for (int i = 0; i < WIDE_TAPS; i++) {
        vec3 tap = shadows.wide_disc[i].xyz;
        // Each octave of ratios gets as many taps.
        float reach = GREATEST_BLOCKER_RATIO * exp2(6.0 * (square(tap.z) - 1.0));
        ratio = blocker_ratio(r, half_axes * (turn * tap.xy * (reach / tap.z)), CONE_SLACK * reach);
        ratios += vec2(ratio, ratio > 0.0);
    }
    float mean_ratio = ratios.x / ratios.y;
    float spread = max(mean_ratio, texel_m / max(light.half_width_m, light.half_height_m));
    vec2 lit = vec2(1e-12);
    for (int i = 0; i < WIDE_TAPS; i++) {
        vec3 tap = shadows.wide_disc[i].xyz;
        vec3 source = half_axes * point_on_light(tap, turn, light.kind == LIGHT_DISC), to_source = source - r.point;
        // By the light that this point brings; its own cosine is its distance's inverse, but for a constant.
        float nearness = dot(r.point, r.point) / dot(to_source, to_source);
        float weight = max(dot(r.normal, to_source), 1e-3 * texel_m) * square(nearness);
        lit += vec2(blocker_ratio(r, source * spread, CONE_SLACK * tap.z * mean_ratio) == 0.0, 1.0) * weight;
    }
    return lit.x / lit.y;
}

#endif
