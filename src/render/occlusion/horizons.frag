#version 460
// Finds the horizon on both sides of a few slices through the view ray, and integrates the cosine-weighted arc between
// them (Jimenez et al., "Practical Real-Time Strategies for Accurate Indirect Occlusion", 2016).
#include "render/bindings.h"
#include "render/occlusion/search_grid.glsl"
#include "render/shared/opaque.glsl"

layout(constant_id = CONSTANT_OCCLUSION_SLICES) const int SLICES = 2;
layout(constant_id = CONSTANT_OCCLUSION_STEPS) const int STEPS = 3;
layout(binding = BINDING_OCCLUSION_SOURCE) uniform sampler2D depth_image;
layout(location = 0) out uvec2 out_finding;

const float WIDEST_RADIUS_SHARE = 0.5;
const float LEAST_ELEVATION = 0.06; // As a sine. Lower things are the surface itself, seen through rounded normals.

struct site {
    vec3 position, normal, to_eye;
    float radius_m, radius_texels;
};

// Within 0.005 (Abramowitz and Stegun 4.4.45, with one term fewer).
float quick_acos(float x) {
    float angle = sqrt(saturate(1.0 - abs(x))) * (PI / 2.0 + abs(x) * (0.0464 * abs(x) - 0.2019));
    return x < 0.0 ? PI - angle : angle;
}

// The light between the view ray and a horizon. `normal` is the cosine and sine of its angle towards that side.
float arc_light(float horizon_cosine, vec2 normal) {
    float c = horizon_cosine, s = sqrt(saturate(1.0 - c * c));
    return s * s * normal.x + (quick_acos(c) - s * c) * normal.y;
}

// The cosine from the view ray of the highest thing along `direction`; `open` where there is nothing.
float find_horizon(site here, vec2 direction, float open, float noise) {
    float horizon = open;
    for (int i = 0; i < STEPS; i++) {
        float along = 1.0 + square((float(i) + noise) / float(STEPS)) * here.radius_texels;
        ivec2 texel = clamp(ivec2(gl_FragCoord.xy + direction * along), ivec2(0), last_texel());
        float depth = texelFetch(depth_image, texel, 0).r;
        vec3 offset = (grid_position(texel, view_depth_m(depth)) - here.position) / here.radius_m;
        float distance_squared = dot(offset, offset);
        offset *= inversesqrt(distance_squared + 1e-12);
        // What is far in front leaves no halo, since its weight ends at the radius.
        float weight =
            saturate(1.5 - 1.5 * distance_squared) * saturate(dot(offset, here.normal) / LEAST_ELEVATION - 1.0);
        horizon = depth > 0.0 && weight > 0.0 ? max(horizon, mix(open, dot(offset, here.to_eye), weight)) : horizon;
    }
    return horizon;
}

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    float depth_m = view_depth_m(texelFetch(depth_image, texel, 0).r), pixel_m = pixel_size_m(depth_m);
    float radius_px = opaque(chosen_radius_m) > 0.0
                          ? min(chosen_radius_m / pixel_m, WIDEST_RADIUS_SHARE * picture_side_px())
                          : auto_radius_share * picture_side_px();
    site here;
    here.position = grid_position(texel, depth_m);
    here.normal = normal_at(pixel_of(texel));
    here.to_eye = view_direction_to_eye(here.position);
    here.radius_m = radius_px * pixel_m;
    here.radius_texels = radius_px / float(STRIDE);

    // Any 3x3 texels hold nine even turns and nine even distances, so the blur leaves no pattern.
    vec2 cell = vec2(texel) - 3.0 * floor((vec2(texel) + 0.5) / 3.0);
    vec2 noise =
        fract((vec2(3.0 * cell.x + cell.y, 3.0 * cell.y + 4.0 * cell.x) + 0.5) / 9.0 + even_sequence(noise_index));
    vec2 direction = vec2(cos(PI * noise.x / float(SLICES)), sin(PI * noise.x / float(SLICES)));
    vec2 turn = vec2(cos(PI / float(SLICES)), sin(PI / float(SLICES)));
    vec3 right = normalize(vec3(1.0, 0.0, 0.0) - here.to_eye * here.to_eye.x), down = cross(right, here.to_eye);
    float seen = 0.0, whole = 0.0;
    for (int slice = 0; slice < SLICES; slice++) {
        // Slices are spaced evenly round the view ray, which off the picture's middle is not evenly on the screen.
        vec3 side = right * direction.x + down * direction.y;
        vec2 on_screen = normalize((side.xy - here.to_eye.xy * (side.z / here.to_eye.z)) / frame.ray_scale);
        vec2 normal = vec2(max(dot(here.normal, here.to_eye), 1e-3), dot(here.normal, side));
        float open = -normal.y / length(normal), step_noise = fract(noise.y + 0.618034 * float(slice));
        seen += arc_light(find_horizon(here, on_screen, open, step_noise), normal) +
                arc_light(find_horizon(here, -on_screen, -open, step_noise), vec2(normal.x, -normal.y));
        whole += arc_light(open, normal) + arc_light(-open, vec2(normal.x, -normal.y));
        direction = vec2(direction.x * turn.x - direction.y * turn.y, dot(direction, turn.yx));
    }
    // As a share of the same slices left open, it is exactly 0 on a plane.
    out_finding = pack_finding(finding(here.normal, saturate(1.0 - seen / whole), depth_m));
}
