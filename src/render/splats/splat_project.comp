#version 460
// From a 3D Gaussian to the 2D one that it is on the screen (EWA splatting: Zwicker et al., 2001), and its sort key.
#include "render/splats/addresses.glsl"

#include "render/display/tone_curves.glsl"
#include "render/shared/frame.glsl"
#include "render/splats/fields.glsl"
#include "render/splats/harmonics.glsl"
#include "render/splats/radix.h"

layout(local_size_x = PROJECT_GROUP_SIZE) in;
layout(constant_id = CONSTANT_SPLATS_BLEND_LINEAR) const bool BLEND_LINEAR = false;
layout(constant_id = CONSTANT_SPLATS_DEGREE) const uint DEGREE = 0;
layout(constant_id = CONSTANT_SPLATS_FLAGS) const uint FLAGS = 0;
layout(push_constant) uniform push_block {
    gpu_splat_projection job;
};

// Trainers add this variance so that no splat falls between pixels, and the splats have learned to expect it.
const float LOW_PASS_PX2 = 0.3;
// The projection is linearised no farther out than this, in half pictures; beyond, it would smear splats over the view.
const float FARTHEST_LINEARISED = 1.3;
const float LONGEST_AXIS_PX = 16384.0;
const uint SHAPE_WORDS = 7;

mat3 rotation_of(vec4 q) {
    vec3 d = 2.0 * q.xyz;
    return mat3(1.0 - d.y * q.y - d.z * q.z, d.x * q.y + d.z * q.w, d.x * q.z - d.y * q.w, //
                d.x * q.y - d.z * q.w, 1.0 - d.x * q.x - d.z * q.z, d.y * q.z + d.x * q.w, //
                d.x * q.z + d.y * q.w, d.y * q.z - d.x * q.w, 1.0 - d.x * q.x - d.y * q.y);
}

vec3 vec3_at(word_array words, uint first) {
    return uintBitsToFloat(uvec3(words.at[first], words.at[first + 1], words.at[first + 2]));
}

// The splat's three axes in object space, each a standard deviation long.
mat3 axes_of(word_array shapes, uint first) {
    vec3 scale = vec3_at(shapes, first);
    mat3 rotation = rotation_of(vec4(unpackSnorm2x16(shapes.at[first + 3]), unpackSnorm2x16(shapes.at[first + 4])));
    return mat3(rotation[0] * scale.x, rotation[1] * scale.y, rotation[2] * scale.z);
}

vec2 pixel_of(vec3 position_view) {
    vec2 ray = position_view.xy / mix(1.0, -position_view.z, frame.perspective);
    return (ray - frame.ray_offset) / frame.ray_scale - frame.jitter_px;
}

// The projection's Jacobian.
mat3x2 pixels_from_view_offset(vec2 center_px, float depth_m) {
    vec2 middle = 0.5 * frame.size_px;
    vec2 held_px = clamp(center_px, middle * (1.0 - FARTHEST_LINEARISED), middle * (1.0 + FARTHEST_LINEARISED));
    vec2 slope = ((held_px + frame.jitter_px) * frame.ray_scale + frame.ray_offset) * frame.perspective;
    vec2 px_per_m = 1.0 / (frame.ray_scale * mix(1.0, depth_m, frame.perspective));
    return mat3x2(px_per_m.x, 0.0, 0.0, px_per_m.y, slope * px_per_m);
}

// Far splats have the low keys. A positive float's bits order as it does; the key keeps 16 of its fraction's.
uint key_of(vec3 position_view) {
    bool by_distance = (FLAGS & FIELD_SORTS_BY_DISTANCE) != 0;
    float beyond_near_m =
        mix(-position_view.z, length(position_view), by_distance && frame.perspective > 0.0) - job.near_m;
    return (0x7fffffffu - floatBitsToUint(abs(beyond_near_m))) >> (31 - SORT_KEY_BITS);
}

vec3 color_of(uint index, vec3 mean, vec3 position_view) {
    vec3 along_world = mat3(frame.world_from_view) * mix(vec3(0.0, 0.0, -1.0), position_view, frame.perspective);
    vec3 along_object = rescaled_normalize(vec4(along_world, 0.0) * fields[job.field].object_from_world);
    vec3 color = mean + view_dependent_color(word_array(fields[job.field].harmonics), index, DEGREE, along_object);
    color = clamp(color, 0.0, 16.0);
    return (FLAGS & FIELD_LINEAR) != 0 && !BLEND_LINEAR ? srgb_from_linear(min(color, 1.0)) : color;
}

void main() {
    uint index = job.first + gl_GlobalInvocationID.x;
    if (index >= fields[job.field].count)
        return;
    uint slot = fields[job.field].first + index;
    word_array shapes = word_array(fields[job.field].shapes);
    mat4x3 world_from_object = transpose(fields[job.field].world_from_object);
    vec3 position_world = world_from_object * vec4(vec3_at(word_array(fields[job.field].positions), 3 * index), 1.0);
    vec3 position_view = (frame.view_from_world * vec4(position_world, 1.0)).xyz;
    float depth_m = -position_view.z;
    vec2 center_px = pixel_of(position_view);

    mat2x3 rows = transpose(pixels_from_view_offset(center_px, depth_m) * mat3(frame.view_from_world) *
                            mat3(world_from_object) * axes_of(shapes, SHAPE_WORDS * index));
    float xx = dot(rows[0], rows[0]), xy = dot(rows[0], rows[1]), yy = dot(rows[1], rows[1]);
    vec2 reach_px = 3.0 * sqrt(vec2(xx, yy) + LOW_PASS_PX2) + 1.0;
    // Written so that NaN is left out.
    bool is_seen = depth_m > job.near_m && depth_m < job.far_m && xx + yy < 1e18 &&
                   all(lessThan(abs(center_px - 0.5 * frame.size_px), 0.5 * frame.size_px + reach_px));
    word_array(job.keys).at[slot] = is_seen ? key_of(position_view) : SORT_LEFT_OUT;
    if (!is_seen)
        return;

    // The covariance's eigenvalues. The lesser comes from a cross product, since xx yy - xy^2 cancels for needles.
    float half_gap = 0.5 * (xx - yy), spread = length(vec2(half_gap, xy)), greater = 0.5 * (xx + yy) + spread;
    vec3 area = cross(rows[0], rows[1]);
    vec2 variances = vec2(greater, dot(area, area) / max(greater, 1e-20));
    vec2 toward = half_gap >= 0.0 ? vec2(half_gap + spread + 1e-12, xy) : vec2(xy, spread - half_gap + 1e-12);
    vec2 major = normalize(toward), sizes_px = min(sqrt(variances + LOW_PASS_PX2), LONGEST_AXIS_PX);

    vec4 mean =
        vec4(unpackHalf2x16(shapes.at[SHAPE_WORDS * index + 5]), unpackHalf2x16(shapes.at[SHAPE_WORDS * index + 6]));
    if ((FLAGS & FIELD_ANTIALIASED) != 0) {
        vec2 kept = variances / (variances + LOW_PASS_PX2);
        mean.a *= sqrt(kept.x * kept.y);
    }
    vec3 color = color_of(index, mean.rgb, position_view);
    sprite_array(job.sprites).at[slot] =
        gpu_splat_sprite(center_px, depth_m, job.field, packHalf2x16(major * sizes_px.x),
                         packHalf2x16(vec2(-major.y, major.x) * sizes_px.y), packHalf2x16(color.rg),
                         packHalf2x16(vec2(color.b, mean.a)));
}
