// VARYING is `in` or `out`.
layout(location = 0) VARYING sprite_block {
    vec4 uv;        // -1 to 1 over the quad, then the place in the noise.
    vec4 in_sphere; // From the weather's middle in its radii, then how sharply the sphere cuts the sprite.
    flat vec4 color;
    flat vec4 facts; // The depth in metres, 1 / the softness, the look and the age.
}
sprite;
