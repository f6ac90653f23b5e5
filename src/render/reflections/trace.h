/* The pyramid that rays are traced through. A texel holds the nearest front and the farthest back of what it covers. */
#ifndef VTR_SHARED_TRACE_H
#define VTR_SHARED_TRACE_H

#define BINDING_TRACE_PYRAMID 13
#define TRACE_LEVELS 7

#endif
