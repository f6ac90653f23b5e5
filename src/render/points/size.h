/* How wide points are drawn. */
#ifndef VTR_SHARED_POINT_SIZE_H
#define VTR_SHARED_POINT_SIZE_H

#define MARKER_SIZE_PX 3.0f /* Of points that are too few to have a spacing. */
/* Discs this many spacings wide cover 98% of a surface that was sampled at random. */
#define SPACINGS_A_POINT 2.2f
#define NARROWEST_POINT_PX 1.5f
#define WIDEST_POINT_PX 64.0f             /* What every device with large points can draw. */
#define WIDEST_POINT_SHARE (1.0f / 32.0f) /* Of the picture's height. */

#endif
