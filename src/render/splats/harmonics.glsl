// Real spherical harmonics of degrees 1 to 3, with the Condon-Shortley phase, as trainers use them.

vec3 harmonic(word_array words, uint index) {
    int word = int(words.at[index]);
    vec3 steps = vec3(bitfieldExtract(word, 0, 10), bitfieldExtract(word, 10, 10), bitfieldExtract(word, 20, 10));
    return steps * (float(1u << 2u * (uint(word) >> 30)) / (4.0 * 511.0));
}

// What a splat adds to its mean colour, seen along the unit vector `d`.
vec3 view_dependent_color(word_array words, uint splat, uint degree, vec3 d) {
    uint first = splat * degree * (degree + 2);
    vec3 color = vec3(0.0), s = d * d;
    if (degree >= 1) {
        color += 0.48860251 *
                 (-d.y * harmonic(words, first) + d.z * harmonic(words, first + 1) - d.x * harmonic(words, first + 2));
    }
    if (degree >= 2) {
        color += 1.09254843 * d.x * d.y * harmonic(words, first + 3);
        color -= 1.09254843 * d.y * d.z * harmonic(words, first + 4);
        color += 0.31539157 * (3.0 * s.z - 1.0) * harmonic(words, first + 5);
        color -= 1.09254843 * d.x * d.z * harmonic(words, first + 6);
        color += 0.54627422 * (s.x - s.y) * harmonic(words, first + 7);
    }
    if (degree >= 3) {
        color -= 0.59004359 * d.y * (3.0 * s.x - s.y) * harmonic(words, first + 8);
        color += 2.89061144 * d.x * d.y * d.z * harmonic(words, first + 9);
        color -= 0.45704580 * d.y * (5.0 * s.z - 1.0) * harmonic(words, first + 10);
        color += 0.37317633 * d.z * (5.0 * s.z - 3.0) * harmonic(words, first + 11);
        color -= 0.45704580 * d.x * (5.0 * s.z - 1.0) * harmonic(words, first + 12);
        color += 1.44530572 * d.z * (s.x - s.y) * harmonic(words, first + 13);
        color -= 0.59004359 * d.x * (s.x - 3.0 * s.y) * harmonic(words, first + 14);
    }
    return color;
}
