#version 460
// One level of the depth pyramid: each texel is the farthest of those under it.
layout(local_size_x = 8, local_size_y = 8) in;
layout(constant_id = 0) const int SIDE = 2;
layout(binding = 0) uniform sampler2D source;
layout(binding = 1, r32f) uniform writeonly image2D level;
layout(push_constant) uniform push_block { ivec2 source_size; };

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(texel * SIDE, source_size)))
        return;
    float farthest = 1.0;
    for (int i = 0; i < SIDE * SIDE; i++)
        farthest = min(farthest, texelFetch(source, min(texel * SIDE + ivec2(i % SIDE, i / SIDE), source_size - 1), 0).r);
    imageStore(level, texel, vec4(farthest));
}
