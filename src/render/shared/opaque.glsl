// When a branch or a loop depends on uniforms alone, Mesa 22's CPU driver may compile the shader again for every draw,
// and never frees the copies. Passing the uniform through opaque() adds a zero that it cannot see through.
#ifndef OPAQUE_GLSL
#define OPAQUE_GLSL

uint opaque(uint value) {
#if defined(GL_COMPUTE_SHADER)
    return value + (gl_NumWorkGroups.z >> 31);
#elif defined(GL_FRAGMENT_SHADER)
    return value + uint(gl_FragCoord.x < 0.0);
#elif defined(GL_VERTEX_SHADER)
    return value + uint(gl_InstanceIndex < 0);
#else
    return value + uint(gl_PrimitiveID < 0);
#endif
}

int opaque(int value) {
    return int(opaque(uint(value)));
}

bool opaque(bool value) {
    return opaque(uint(value)) != 0;
}

float opaque(float value) {
    return uintBitsToFloat(opaque(floatBitsToUint(value)));
}

#endif
