#version 460
#include "render/debug/paint.glsl"

layout(location = 0) flat in uint label;

void main() {
    // Levels run from green through blue to red; the early phase is green and the late one red.
    float turn = VIEW == VIEW_LOD             ? 1.0 / 3.0 + min(float(label), 7.0) / 9.0
                 : VIEW == VIEW_CULLING_PHASE ? float(1 - label) / 3.0
                                              : 0.618034 * float(label);
    out_color = vec4(
        clay(surface_here(), mix(hue(turn), vec3(1.0), VIEW == VIEW_MESHLETS ? 0.15 * float(label % 4) : 0.2)), 1.0);
}
