/* Colours, directions and shares, as people type them. Case never counts. */
#ifndef VTR_SCENE_WORDS_H
#define VTR_SCENE_WORDS_H
#include "asset/restyle/restyle.h"

/* A name of CSS's basic colours, or sRGB as three or six hexadecimal digits with or without '#'. `color` is linear. */
bool vtr_color_parse(const char *text, vec3s *color);
/* The same, or linear R,G,B from 0 to 1. */
bool vtr_surface_color_parse(const char *text, vec3s *color);

/* A number, or a percentage such as 10%. */
bool vtr_share_parse(const char *text, double *share);

/* A named view or THETA,PHI, to degrees from +Z towards +X and degrees down from +Y. */
bool vtr_direction_parse(const char *text, double degrees[2]);

/* SIDE, SIDE=SHARE or NX,NY,NZ,D. */
bool vtr_section_parse(const char *text, vtr_section *section);

/* The checks of settings. */
bool vtr_color_is_valid(const char *text, vtr_status *status);
bool vtr_color_or_auto_is_valid(const char *text, vtr_status *status);
bool vtr_direction_is_valid(const char *text, vtr_status *status);
bool vtr_section_is_valid(const char *text, vtr_status *status);

#endif
