#version 460
#define TARGET_COUNT 4
#include "render/forward/kbuffer_shade.glsl"
