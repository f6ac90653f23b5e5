#version 460
// Brings each particle up to the frame's step, then puts it in the world. Whatever may change from frame to frame (the
// wind, the ground, the emitter's place and strength, a shake) acts only in the second part, which keeps no state.
#include "render/bindings.h"
#include "render/particles/motion.glsl"
#include "render/shared/frame.glsl"

layout(local_size_x = PARTICLE_GROUP_SIZE) in;
// Not a uniform block: lavapipe compiles a shader again whenever a uniform that steers its branches changes.
layout(binding = BINDING_STREAM, std430) readonly buffer stream_block {
    gpu_stream stream;
};
layout(binding = BINDING_PARTICLE_STATES, std430) buffer state_block {
    gpu_particle states[];
};
layout(binding = BINDING_SPRITES, std430) writeonly buffer sprite_block {
    gpu_sprite sprites[];
};
layout(binding = BINDING_SORT_KEYS, std430) writeonly buffer key_block {
    uint keys[];
};
layout(binding = BINDING_SORT_TABLE, std430) buffer table_block {
    uint table[];
};

const float SPLASH_S = 0.16, SPLASH_RADII = 14.0, REST_S = 1.2;

struct placed {
    vec3 position, velocity;
    float radius_m, presence, age;
    uint look;
};

float ground_height(vec2 xz) {
    float height = cover_height(xz);
    for (int i = 0; i < MAX_POOLS; i++) {
        vec2 d = abs(xz - weather.pool_areas[i].xy) * weather.pool_areas[i].zw;
        height = mix(max(d.x, d.y), length(d), weather.pool_roundness[i]) < 1.0 ? max(height, weather.pool_levels[i])
                                                                                : height;
    }
    return height;
}

// What leaves one side of the box enters at the other, so the density stays even. A shake stirs it, and lifts more
// from the ground.
void fill_volume(inout placed p, uint slot) {
    vec3 extent = stream.motion.extent_m, unit = fract(p.position / (2.0 * extent) + 0.5) * 2.0 - 1.0;
    float angle = stream.swirl_rad * saturate(1.0 - dot(unit.xz, unit.xz)), c = cos(angle), s = sin(angle);
    unit.xz = mat2(c, s, -s, c) * unit.xz;
    p.presence *= saturate((1.0 - max_of(abs(unit))) * 12.0);
    p.position = unit * extent + stream.origin_world;
    float floor_y = max(cover_height(p.position.xz), stream.origin_world.y - extent.y);
    if (float(slot) >= stream.unshaken && p.position.y > floor_y)
        p.position.y = mix(floor_y, p.position.y, stream.rise);
}

// A particle below the ground has landed: it goes back along its path to where that happened.
void meet_ground(inout placed p) {
    float below_m = ground_height(p.position.xz) - p.position.y, fall_m_s = max(-p.velocity.y, 1e-4);
    if (stream.look == LOOK_PUFF) {
        p.presence *= saturate(1.0 - below_m / (0.5 * p.radius_m + 1e-9));
    } else if (below_m > 0.0 && (stream.motion.fills != 0 || p.velocity.y < 0.0)) {
        bool splashes = stream.ground == GROUND_SPLASHES;
        vec2 nearly = p.position.xz - p.velocity.xz * min(below_m / fall_m_s, REST_S);
        float since_s = (ground_height(nearly) - p.position.y) / fall_m_s;
        vec3 landing = p.position - p.velocity * clamp(since_s, 0.0, REST_S);
        float ground_y = ground_height(landing.xz), spent = since_s / (splashes ? SPLASH_S : REST_S);
        bool stays = stream.ground != GROUND_ABSORBS && abs(ground_y - landing.y) < 8.0 * weather.cover_texel_m;
        p.presence *= stays ? saturate(1.0 - spent * spent) : 0.0;
        p.radius_m *= splashes ? SPLASH_RADII * sqrt(clamp(spent, 0.05, 1.0)) : 1.0;
        p.position = stays ? vec3(landing.x, ground_y + (splashes ? 0.3 : 1.0) * p.radius_m, landing.z) : p.position;
        p.velocity = vec3(0.0);
        p.look = splashes ? LOOK_SPLASH : p.look;
    }
}

placed place(gpu_particle state, life now, uint slot, vec3 shares) {
    float age_s = float(now.age_steps) * STEP_S + stream.since_step_s;
    placed p;
    p.look = stream.look;
    p.age = age_s / (float(stream.motion.life_steps) * STEP_S);
    // Grains die at different ages, and so a fountain has no sharp top.
    if (stream.motion.fills == 0)
        p.age = saturate(p.age / (1.0 - (p.look == LOOK_PUFF ? 0.2 : 0.55) * shares.z));
    p.radius_m = mix(stream.radius_m.x, stream.radius_m.y, p.age) * (0.6 + 0.8 * shares.x);
    p.presence = saturate(stream.shown - float(slot)) * saturate(p.age * (p.look == LOOK_GRAIN ? 25.0 : 7.0)) *
                 smoothstep(0.0,
                            p.look == LOOK_GRAIN   ? 0.15
                            : p.look == LOOK_FLAME ? 0.35
                                                   : 0.7,
                            1.0 - p.age);

    // Drag brings a new particle up to the wind's speed; what fills a volume has it already.
    float drag = max(stream.motion.drag_per_s, 1e-2),
          caught = stream.motion.fills != 0 ? 1.0 : 1.0 - exp(-drag * age_s);
    vec3 wind = stream.wind_m_s * (0.8 + 0.4 * shares.y);
    p.position = state.position_m + state.velocity_m_s * stream.since_step_s + wind * (age_s - caught / drag);
    p.velocity = state.velocity_m_s + wind * caught;
    if (stream.motion.fills != 0)
        fill_volume(p, slot);
    else
        p.position += stream.origin_world;
    if (stream.ground != GROUND_IGNORED)
        meet_ground(p);

    // What strays from an emitter slides along the sphere; what fills the box round it is unseen in the corners.
    float reach = weather_reach(p.position) * stream.hold;
    p.presence *= saturate((stream.motion.fills != 0 ? 1.0 - reach : 1.25 - reach) * 12.0);
    p.position =
        reach > 0.99 ? weather.center_world + (p.position - weather.center_world) * (0.99 / reach) : p.position;
    return p;
}

// The sort's slice, far to near; SORT_SLICES for what is not seen.
uint slice_of(placed p) {
    vec3 view = (frame.view_from_world * vec4(p.position, 1.0)).xyz;
    float scale = mix(1.0, -view.z, frame.perspective), reach_m = p.radius_m + length(p.velocity) * stream.streak_s;
    vec2 off_middle = abs(view.xy - (0.5 * frame.size_px * frame.ray_scale + frame.ray_offset) * scale);
    bool seen = p.presence > 0.0 && scale > 0.0 &&
                all(lessThan(off_middle, (0.5 * frame.size_px + 2.0) * abs(frame.ray_scale) * scale + reach_m));
    return seen ? uint((1.0 - sqrt(saturate((-view.z - stream.nearest_m) * stream.per_depth_m))) * (SORT_SLICES - 0.01))
                : SORT_SLICES;
}

void main() {
    uint slot = gl_GlobalInvocationID.x;
    if (slot >= stream.count)
        return;
    life now = life_at(stream.motion, slot, stream.step);
    gpu_particle state = states[stream.motion.first_state + slot];
    if (state.step > stream.step || state.step < stream.step - now.age_steps)
        state = born(stream.motion, now.key, stream.step - now.age_steps);
    while (state.step < stream.step)
        advance(state, stream.motion);
    states[stream.motion.first_state + slot] = state;

    vec3 shares = random_shares(now.key + uvec3(0, 0, 2));
    placed p = place(state, now, slot, shares);
    float flicker = p.look == LOOK_GRAIN ? 0.7 + 0.3 * sin(p.age * (30.0 + 40.0 * shares.x) + 40.0 * shares.y) : 1.0;
    vec3 color = mix(stream.color, stream.end_color, p.age);
    uint index = stream.first_sprite + slot, slice = slice_of(p);
    sprites[index] = gpu_sprite(
        p.position, p.radius_m, p.velocity * stream.streak_s, stream.glow > 0.0 ? p.presence * flicker : p.presence,
        uint[](packHalf2x16(color.rg), packHalf2x16(vec2(color.b, stream.opacity))),
        packHalf2x16(vec2(min(stream.glow, HALF_FLOAT_MAX), p.look)), packUnorm2x16(vec2(p.age, shares.y)));
    keys[index] = slice;
    if (slice < SORT_SLICES)
        atomicAdd(table[index / SORT_CHUNK * SORT_SLICES + slice], 1);
}
