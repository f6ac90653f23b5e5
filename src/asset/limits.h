/* The most that a file may ask for. Each is checked before memory is taken. */
#ifndef VTR_ASSET_LIMITS_H
#define VTR_ASSET_LIMITS_H

enum {
    VTR_MAX_VERTICES = 1 << 27, /* In one primitive. */
    VTR_MAX_INDICES = 1 << 29,  /* In one primitive. */
    VTR_MAX_NODES = 1 << 23,
    VTR_MAX_MATERIALS = 1 << 18, /* Of an OBJ or PLY file. */
    VTR_MAX_LIBRARIES = 4096,    /* Of an OBJ file. */
    VTR_MAX_IMAGE_SIDE = 16384,  /* Once decoded; larger images are scaled down. */
    VTR_MAX_STORED_IMAGE_SIDE = 65536,
    VTR_MAX_STORED_PIXELS = 1100000000,
    VTR_MAX_WHOLE_PIXELS = 310000000, /* Of an image that cannot be decoded a row at a time. */
    VTR_MAX_INFLATED_BYTES = 1 << 30, /* Of a KTX2 level, or a strip or tile of a TIFF. */
    VTR_MAX_SPLATS = 1 << 25,         /* In one primitive. */
    VTR_MAX_MEGAPIXELS = 4000,        /* In all the images of a model. */
    VTR_MAX_JSON_DEPTH = 128,

    VTR_UNPACKED_MIB = 256, /* An archive may unpack to this, plus the ratio times its own size. */
    VTR_UNPACKED_RATIO = 100,
    VTR_MAX_UNPACKED_MIB = 16384,
    VTR_MAX_ARCHIVE_FILES = 1 << 17,
    VTR_MAX_ARCHIVE_DEPTH = 4,
    VTR_MAX_XML_DEPTH = 64,
    VTR_MAX_3MF_NODES = 1 << 20, /* Placed objects; and as many resources. */
    VTR_MAX_3MF_DEPTH = 64,
};

#endif
