#version 460
// The table behind split_sum and sheen_albedo: across, the square root of the view's cosine; down, roughness.
#include "render/bindings.h"
#include "render/environment/ambient.h"
#include "render/shading/brdf.glsl"

const uint SAMPLE_COUNT = 256;
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = BINDING_PREFILTER_TARGET, rgba16f) uniform writeonly image2D table;

void main() {
    vec2 place = vec2(gl_GlobalInvocationID.xy) / (BRDF_TABLE_SIZE - 1.0);
    float n_dot_v = max(square(place.x), 1e-3), alpha = ggx_alpha(place.y);
    vec3 to_eye = vec3(sqrt(1.0 - square(n_dot_v)), 0.0, n_dot_v);
    vec2 sum = vec2(0.0);
    float sheen = 0.0;
    for (uint i = 0; i < SAMPLE_COUNT; i++) {
        vec3 halfway = ggx_sample_visible(hammersley(i, SAMPLE_COUNT), alpha, to_eye);
        float n_dot_l = saturate(reflect(-to_eye, halfway).z), grazing = schlick_weight(saturate(dot(to_eye, halfway)));
        // Sampling visible normals leaves only the shadowing of the light, given the masking of the eye.
        float weight =
            smith_visibility(n_dot_v, n_dot_l, alpha) * 2.0 * n_dot_l * (n_dot_v + smith_root(n_dot_v, alpha));
        sum += vec2(1.0 - grazing, grazing) * weight;
        // Sheen lies near the horizon, so its directions crowd there.
        vec2 random = hammersley(i, SAMPLE_COUNT);
        float height = square(random.x);
        vec3 to_light = vec3(vec2(cos(PI * random.y), sin(PI * random.y)) * sqrt(1.0 - square(height)), height);
        sheen += sheen_lobe(n_dot_v, height, normalize(to_light + to_eye).z, place.y) * 4.0 * PI * random.x;
    }
    imageStore(table, ivec2(gl_GlobalInvocationID.xy), vec4(sum, sheen, 0.0) / float(SAMPLE_COUNT));
}
