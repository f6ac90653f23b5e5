// The shapes of all sprites, so that one sorted draw serves every emitter.
#include "render/particles/particle.h"
#include "render/shared/frame.glsl"
#include "render/weather/air.glsl"
#define VARYING in
#include "render/particles/sprite_varyings.glsl"

layout(binding = BINDING_PARTICLE_DEPTH) uniform sampler2D depth_image;

// Premultiplied.
vec4 sprite_color() {
    float noise = textureLod(weather_noise, sprite.uv.zw, 0.0).b, look = sprite.facts.z, age = sprite.facts.w;
    float ball = saturate(1.0 - dot(sprite.uv.xy, sprite.uv.xy));
    float grain = ball * (2.0 - ball) * sqrt(ball);
    float crown = saturate(1.0 - abs(ball - 0.45) * 3.0) * saturate(sprite.uv.y * 3.0 + 0.9) * saturate(1.1 - 1.4 * sprite.uv.y) * saturate(noise * 6.0 - 2.2);
    float puff = ball * ball * saturate(noise * 2.6 - 0.9 + 0.5 * ball);
    // A tongue is round below, and narrows to a tip that the noise pushes about.
    float height = 0.5 + 0.5 * sprite.uv.y, aside = (sprite.uv.x + (noise - 0.5) * 2.2 * height) / (1.05 - 0.8 * height);
    float heat = saturate((1.0 - square(aside) - square(sprite.uv.y)) * (0.55 + noise) - 0.1 - 0.35 * age) * saturate(6.0 * ball);
    float flame = smoothstep(0.0, 0.25, heat);
    float shape = look == LOOK_GRAIN ? grain : look == LOOK_SPLASH ? crown : look == LOOK_PUFF ? puff : flame;

    float depth = texelFetch(depth_image, ivec2(gl_FragCoord.xy), 0).r;
    shape *= depth > 0.0 ? saturate((view_depth_m(depth) - sprite.facts.x) * sprite.facts.y) : 1.0;
    shape *= saturate((1.0 - length(sprite.in_sphere.xyz)) * sprite.in_sphere.w);
    // A flame's edge is cooler, and so redder.
    return sprite.color * shape * (look == LOOK_FLAME ? vec4(0.55 + 0.6 * heat, 0.2 + 1.25 * heat, 0.05 + 1.3 * heat * heat, 1.0) : vec4(1.0));
}
