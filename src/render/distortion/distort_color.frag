#version 460
#include "render/distortion/lens_map.glsl"

layout(binding = BINDING_DISTORTION_COLOR) uniform sampler2D picture;
layout(location = 0) out vec4 out_color;

vec4 catmull_rom_weights(float t) {
    float s = 1.0 - t;
    return vec4(-0.5 * t * s * s, 1.0 + t * t * (1.5 * t - 2.5), 1.0 + s * s * (1.5 * s - 2.5), -0.5 * s * t * t);
}

void main() {
    vec3 point = pinhole_point();
    vec2 place = texel_place(point.xy) - 0.5;
    ivec2 first = ivec2(floor(place)) - 1, last = textureSize(picture, 0) - 1;
    vec4 across = catmull_rom_weights(fract(place.x)), down = catmull_rom_weights(fract(place.y));
    vec4 sum = vec4(0.0), least = vec4(3e38), most = vec4(-3e38);
    for (int y = 0; y < 4; y++) {
        for (int x = 0; x < 4; x++) {
            vec4 texel = texelFetch(picture, clamp(first + ivec2(x, y), ivec2(0), last), 0);
            texel.rgb *= texel.a;
            sum += across[x] * down[y] * texel;
            if (x >= 1 && x <= 2 && y >= 1 && y <= 2) {
                least = min(least, texel);
                most = max(most, texel);
            }
        }
    }
    // The filter's negative lobes would ring round highlights.
    sum = clamp(sum, least, most);
    out_color = point.z > 0.0 ? vec4(sum.rgb / max(sum.a, 1e-20), sum.a) : vec4(0.0);
}
