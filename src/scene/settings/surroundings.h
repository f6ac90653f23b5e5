/* The two settings whose text has a form of its own. */
#ifndef VTR_SCENE_SURROUNDINGS_H
#define VTR_SCENE_SURROUNDINGS_H
#include "asset/image/image.h"
#include "base/maths.h"
#include "scene/settings/settings.h"

typedef enum {
    VTR_ENVIRONMENT_STUDIO,
    VTR_ENVIRONMENT_COLOR,
    VTR_ENVIRONMENT_FILE,
    VTR_ENVIRONMENT_SKY
} vtr_environment_kind;
typedef enum {
    VTR_BACKGROUND_AUTO,
    VTR_BACKGROUND_ENVIRONMENT,
    VTR_BACKGROUND_TRANSPARENT,
    VTR_BACKGROUND_COLOR
} vtr_background_kind;

bool vtr_environment_is_valid(const char *text, vtr_status *status);
bool vtr_background_is_valid(const char *text, vtr_status *status);

/* For valid text. `color` is linear, and black unless the kind is a colour; "none" is the colour black. */
vtr_environment_kind vtr_environment_parse(const char *text, vec3s *color);
vtr_background_kind vtr_background_parse(const char *text, vec3s *color);
/* The same, where only the studio leaves it at "auto", which then means its backdrop. */
vtr_background_kind vtr_background_of(const vtr_settings *settings, vec3s *color);
#define VTR_STUDIO_BACKDROP_MIDDLE vtr_vec3(0.135f, 0.15f, 0.19f)
#define VTR_STUDIO_BACKDROP_TO_CORNER vtr_vec3(-0.07f, -0.077f, -0.095f)

/* What `environment` calls a panorama from memory. It follows from the pixels, so renderers can cache by it. */
typedef struct {
    char text[32];
} vtr_environment_name;
vtr_environment_name vtr_panorama_name(const vtr_panorama *panorama);
bool vtr_environment_is_given(const vtr_settings *settings, const char *text);

/* The panorama that the settings name; the painted sky gives black. Free the pixels whatever the outcome. */
bool vtr_environment_read(const vtr_settings *settings, vtr_panorama *panorama, vtr_status *status);

#endif
