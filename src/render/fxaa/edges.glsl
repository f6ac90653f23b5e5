#include "render/bindings.h"
#include "render/fxaa/edges.h"

#ifndef LIST_ACCESS
#define LIST_ACCESS readonly
#endif

layout(binding = BINDING_FXAA_COUNT) LIST_ACCESS buffer count_block {
    uvec3 groups;
    uint count;
}
edges;
layout(binding = BINDING_FXAA_PIXELS) LIST_ACCESS buffer pixel_block {
    uint edge_pixels[]; // x | y << 16
};

// Alpha counts, so that a dark edge on a transparent background is found.
float luma(vec4 color) {
    return dot(color, vec4(0.299, 0.587, 0.114, 0.25)) - 0.25;
}

bool is_listed(uint index) {
    return index < min(edges.count, MOST_EDGE_PIXELS);
}

ivec2 edge_pixel(uint index) {
    uint both = edge_pixels[index];
    return ivec2(both & 0xffff, both >> 16);
}
