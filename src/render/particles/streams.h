/* From the scene's emitters to what the simulation reads. */
#ifndef VTR_RENDER_PARTICLES_STREAMS_H
#define VTR_RENDER_PARTICLES_STREAMS_H
#include "render/frame.h"
#include "render/particles/particle.h"

typedef struct {
    struct gpu_stream gpu;
    const vtr_emitter *emitter;
    bool is_haze;
    float reach_m; /* No particle gets farther from the origin. */
} vtr_stream;

typedef struct {
    VTR_ARRAY(vtr_stream) all;
    uint32_t state_count, sprite_count;
    uint64_t version; /* Of all that the fixed steps depend on. */
} vtr_streams;

/* The share of an emitter's particles that is alive now, a shake included. */
float vtr_emitter_strength(const vtr_frame *frame, const vtr_emitter *emitter);

/* After vtr_weather_begin. False when memory has run out. */
bool vtr_streams_describe(const vtr_frame *frame, vtr_streams *streams);

#endif
