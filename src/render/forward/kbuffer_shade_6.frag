#version 460
#define TARGET_COUNT 6
#include "render/forward/kbuffer_shade.glsl"
