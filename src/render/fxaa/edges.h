#ifndef VTR_SHARED_FXAA_EDGES_H
#define VTR_SHARED_FXAA_EDGES_H

/* Each invocation of fxaa_find.comp looks at one block, and has a bit for each of its pixels. */
#define EDGE_BLOCK_WIDTH 4
#define EDGE_BLOCK_HEIGHT 8
#define EDGE_BLOCKS_A_SIDE 8
#define EDGE_GROUP_SIZE 256u
#define MOST_EDGE_PIXELS (65535u * EDGE_GROUP_SIZE)

#endif
