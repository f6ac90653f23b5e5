// The shapes of all sprites, so that one sorted draw serves every emitter.
#include "render/bindings.h"
#include "render/particles/particle.h"
#include "render/shared/frame.glsl"
#include "render/weather/air.glsl"
#define VARYING in
#include "render/particles/sprite_varyings.glsl"

layout(binding = BINDING_PARTICLE_DEPTH) uniform sampler2D depth_image;

// Premultiplied.
vec4 sprite_color() {
    vec4 field = textureLod(weather_noise, sprite.uv.zw, 0.0);
    float noise = field.b, look = sprite.facts.z, age = sprite.facts.w;
    float ball = saturate(1.0 - dot(sprite.uv.xy, sprite.uv.xy));
    float grain = ball * (2.0 - ball) * sqrt(ball);
    float crown = saturate(1.0 - abs(ball - 0.45) * 3.0) * saturate(sprite.uv.y * 3.0 + 0.9) *
                  saturate(1.1 - 1.4 * sprite.uv.y) * saturate(noise * 6.0 - 2.2);
    float puff = ball * ball * saturate(noise * 2.6 - 0.9 + 0.5 * ball);
    // A tongue is round below. Towards its tip it narrows, is pushed about, and tears along the noise's cracks.
    float height = 0.5 + 0.5 * sprite.uv.y,
          aside = (sprite.uv.x + (field.r - 0.5) * 2.0 * height) / (1.05 - 0.7 * height);
    float torn = (0.25 + 0.6 * height + 0.5 * age) * saturate(1.5 - 1.6 * noise - 0.45 * field.a);
    float heat = saturate((1.0 - square(aside) - square(sprite.uv.y)) * (0.6 + noise) - torn - 0.15 * age) *
                 saturate(4.0 * ball);
    float flame = smoothstep(0.0, 0.16, heat) * (0.6 + 0.4 * heat);
    float shape = look == LOOK_GRAIN ? grain : look == LOOK_SPLASH ? crown : look == LOOK_PUFF ? puff : flame;

    float depth = texelFetch(depth_image, ivec2(gl_FragCoord.xy), 0).r;
    shape *= depth > 0.0 ? saturate((view_depth_m(depth) - sprite.facts.x) * sprite.facts.y) : 1.0;
    shape *= saturate((1.0 - length(sprite.in_sphere.xyz)) * sprite.in_sphere.w);
    // A flame's edge is cooler, and so redder.
    return sprite.color * shape *
           (look == LOOK_FLAME ? vec4(0.7 + 0.6 * heat, 0.3 + 1.5 * heat, 0.05 + 1.3 * heat * heat, 1.0) : vec4(1.0));
}
