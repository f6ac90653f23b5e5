/* What the Phong and Gouraud passes read besides the lights. */
#ifndef VTR_SHARED_CLASSIC_INPUTS_H
#define VTR_SHARED_CLASSIC_INPUTS_H

#define BINDING_CLASSIC_GBUFFER 24
#define BINDING_CLASSIC_DEPTH 25
#define BINDING_CLASSIC_OCCLUSION 26
#define CONSTANT_CLASSIC_OCCLUSION 12
#define CONSTANT_PHONG 13 /* For the forward passes. */

#endif
