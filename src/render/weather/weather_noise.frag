#version 460
#include "render/weather/air.glsl"

layout(location = 0) out vec4 out_noise;

vec3 lattice(ivec2 cell, int period) {
    return random_shares(uvec3((cell + period) % period, period));
}

// Gradient noise that tiles the unit square, and its slope for each cell.
vec3 gradient_field(vec2 uv, int period) {
    vec3 sum = vec3(0.0);
    for (int corner = 0; corner < 4; corner++) {
        ivec2 cell = ivec2(uv * period) + ivec2(corner & 1, corner >> 1);
        vec2 d = uv * period - vec2(cell), t = abs(d), w = 1.0 - t * t * t * (10.0 + t * (6.0 * t - 15.0));
        vec2 w_slope = -30.0 * d * t * (1.0 - t) * (1.0 - t);
        float angle = 2.0 * PI * lattice(cell, period).x;
        vec2 gradient = vec2(cos(angle), sin(angle));
        sum += vec3(gradient * w.x * w.y + dot(gradient, d) * w_slope * w.yx, dot(gradient, d) * w.x * w.y);
    }
    return sum;
}

// How much farther the second nearest of scattered points is than the nearest.
float crack_distance(vec2 uv, int period) {
    vec2 nearest = vec2(9.0);
    for (int i = 0; i < 9; i++) {
        ivec2 cell = ivec2(uv * period) + ivec2(i % 3, i / 3) - 1;
        float d = distance(vec2(cell) + lattice(cell, period).xy, uv * period);
        nearest = vec2(min(nearest.x, d), clamp(d, nearest.x, nearest.y));
    }
    return nearest.y - nearest.x;
}

void main() {
    vec2 uv = gl_FragCoord.xy / WEATHER_NOISE_SIDE;
    vec3 sum = vec3(0.0), weight = vec3(0.26, 0.26, 0.62);
    for (int period = 6; period <= 48; period *= 2, weight *= vec3(0.6, 0.6, 0.55))
        sum += weight * gradient_field(uv, period);
    out_noise = vec4(0.5 + sum, 2.0 * crack_distance(uv, 7));
}
