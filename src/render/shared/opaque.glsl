// A uniform that alone steers a branch or a loop goes through opaque(). On a driver with QUIRK_RECOMPILES_FOR_UNIFORMS
// that adds a zero which it cannot see through; on any other it does nothing.
#ifndef OPAQUE_GLSL
#define OPAQUE_GLSL
#include "gpu/quirks.h"

uint hidden_zero() {
#if defined(GL_COMPUTE_SHADER)
    return gl_NumWorkGroups.z >> 31;
#elif defined(GL_FRAGMENT_SHADER)
    return uint(gl_FragCoord.x < 0.0);
#elif defined(GL_VERTEX_SHADER)
    return uint(gl_InstanceIndex < 0);
#else
    return uint(gl_PrimitiveID < 0);
#endif
}

uint opaque(uint value) {
    return value + (HAS_QUIRK(QUIRK_RECOMPILES_FOR_UNIFORMS) ? hidden_zero() : 0u);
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
