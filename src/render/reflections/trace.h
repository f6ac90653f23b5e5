/* The pyramid that rays are traced through. A texel holds the nearest front and the farthest back of what it covers.
 * Level 0 is the depth image itself, so the pyramid's first mip is level 1. */
#ifndef VTR_SHARED_TRACE_H
#define VTR_SHARED_TRACE_H

#define TRACE_LEVELS 7

#endif
