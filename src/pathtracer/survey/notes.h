/* What a surveying path writes down at each surface that it reaches by a rough bounce. */
#ifndef VTR_PATHTRACER_NOTES_H
#define VTR_PATHTRACER_NOTES_H
#include "base/vector.h"

enum { VTR_MOST_NOTES = 6 };

typedef struct {
    vtr_vector position, normal;
    vtr_vector weight;  /* The path's throughput, times the albedo here; 0 unless the surface counts as matte. */
    vtr_vector onward;  /* All that the path gathered after it had left here. */
    float distance_m;   /* From the surface before. */
    float directly_lit; /* The luminance that sampling lights gave it, times exposure. */
} vtr_note;

typedef struct {
    vtr_note notes[VTR_MOST_NOTES];
    uint32_t count;
} vtr_notebook;

#endif
