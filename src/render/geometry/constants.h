/* The specialisation constants of shaders that draw meshes. */
#ifndef VTR_SHARED_GEOMETRY_CONSTANTS_H
#define VTR_SHARED_GEOMETRY_CONSTANTS_H

#define CONSTANT_STREAMS 0
#define CONSTANT_TEXTURES 1
#define CONSTANT_UV_SETS 2
#define CONSTANT_MATERIAL 3
#define CONSTANT_MOTION 4

#endif
