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
    float heat = saturate(ball * (0.1 + 2.2 * noise) - 0.35 - 0.4 * age), flame = smoothstep(0.0, 0.3, heat) * (0.3 + 0.7 * heat);
    float shape = look == LOOK_GRAIN ? grain : look == LOOK_SPLASH ? crown : look == LOOK_PUFF ? puff : flame;

    float depth = texelFetch(depth_image, ivec2(gl_FragCoord.xy), 0).r;
    shape *= depth > 0.0 ? saturate((view_depth_m(depth) - sprite.facts.x) * sprite.facts.y) : 1.0;
    shape *= saturate((1.0 - length(sprite.in_sphere.xyz)) * sprite.in_sphere.w);
    // A flame's edge is cooler, and so redder.
    return sprite.color * shape * (look == LOOK_FLAME ? vec4(1.0, 0.45 + 0.75 * heat, 0.2 + heat, 1.0) : vec4(1.0));
}
