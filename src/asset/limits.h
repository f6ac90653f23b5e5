/* The most that a file may ask for. Each is checked before memory is taken. */
#ifndef VTR_ASSET_LIMITS_H
#define VTR_ASSET_LIMITS_H

enum {
    VTR_MAX_VERTICES = 1 << 27, /* In one primitive. */
    VTR_MAX_INDICES = 1 << 29,  /* In one primitive. */
    VTR_MAX_NODES = 1 << 23,
    VTR_MAX_MATERIALS = 1 << 18, /* Of an OBJ or PLY file. */
    VTR_MAX_LIBRARIES = 4096,    /* Of an OBJ file. */
    VTR_MAX_IMAGE_SIDE = 16384,
    VTR_MAX_MEGAPIXELS = 4000, /* In all the images of a model. */
    VTR_MAX_JSON_DEPTH = 128,
};

#endif
