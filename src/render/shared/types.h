/* Lets one header declare a struct for C and for GLSL. Lay fields out in rows of 16 bytes: GLSL starts a float3 on a
 * row and C does not, so a scalar completes each. */
#ifndef VTR_SHARED_TYPES_H
#define VTR_SHARED_TYPES_H

#ifdef __STDC_VERSION__
#include "base/maths.h"
typedef unsigned int uint;
typedef vec2s float2;
typedef vec3s float3;
typedef vec4s float4;
typedef mat4s float4x4;
typedef vec4s rows3x4[3]; /* An affine matrix by rows, which GLSL sees as its transpose. */
typedef uint64_t device_address;
#define STRUCT(name) struct name
#define ASSERT_WHOLE_ROWS(name) _Static_assert(sizeof(struct name) % 16 == 0, "a struct must end on a row");
#else
#define float2 vec2
#define float3 vec3
#define float4 vec4
#define float4x4 mat4
#define rows3x4 mat3x4
#define device_address uvec2
#define STRUCT(name) name
#define ASSERT_WHOLE_ROWS(name)
#endif

#endif
