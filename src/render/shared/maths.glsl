#ifndef MATHS_GLSL
#define MATHS_GLSL

const float PI = 3.14159265359;
const float HALF_FLOAT_MAX = 65000.0;

#define saturate(x) clamp(x, 0.0, 1.0)

float square(float x) {
    return x * x;
}
float max_of(vec3 v) {
    return max(v.x, max(v.y, v.z));
}
float luminance(vec3 linear) {
    return dot(linear, vec3(0.2126, 0.7152, 0.0722));
}

// Gives 0 for 0, where normalize gives NaN.
vec3 safe_normalize(vec3 v) {
    return v * inversesqrt(max(dot(v, v), 1e-36));
}

// Unit length even for a vector so short or long that its square is beyond a float.
vec3 rescaled_normalize(vec3 v) {
    return safe_normalize(v / max(max_of(abs(v)), 1e-36));
}

// Octahedral mapping of directions to [-1, 1]^2 (Cigolle et al., JCGT 2014).
vec2 octahedral_encode(vec3 v) {
    v /= max(abs(v.x) + abs(v.y) + abs(v.z), 1e-20);
    vec2 side = mix(vec2(-1.0), vec2(1.0), greaterThanEqual(v.xy, vec2(0.0)));
    return v.z >= 0.0 ? v.xy : (1.0 - abs(v.yx)) * side;
}

vec3 octahedral_decode(vec2 e) {
    float z = 1.0 - abs(e.x) - abs(e.y), fold = max(-z, 0.0);
    return normalize(vec3(e + mix(vec2(fold), vec2(-fold), greaterThanEqual(e, vec2(0.0))), z));
}

// Columns x, y and the unit vector z (Duff et al., JCGT 2017).
mat3 basis_around(vec3 z) {
    float side = z.z >= 0.0 ? 1.0 : -1.0, a = -1.0 / (side + z.z), b = z.x * z.y * a;
    return mat3(1.0 + side * z.x * z.x * a, side * b, -side * z.x, b, side + z.y * z.y * a, -z.y, z);
}

vec2 hammersley(uint index, uint count) {
    return vec2((float(index) + 0.5) / float(count), float(bitfieldReverse(index) >> 8) / 16777216.0);
}

// In [0, 1), and well spread over any few neighbours (Jimenez, SIGGRAPH 2014).
float gradient_noise(vec2 pixel) {
    return fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715))));
}

#endif
