/* Loaded models as characters: placing them again, playing their clips, and posing them. A model is known by the root
 * that vitrine_scene_load or vitrine_model_place gave, or in a scene file by the entity of its [model] section. */
#ifndef VITRINE_MODELS_H
#define VITRINE_MODELS_H
#include <vitrine/content.h>

typedef enum vitrine_place_flag {
    VITRINE_PLACE_OWN_MATERIALS = 1 /* It gets copies of the materials, to be changed apart. That costs draw calls. */
} vitrine_place_flag;

/* Adds the model again, as it was loaded, under a new root. No file is read. The two share vertices, textures and
 * keyframes, and their materials too unless a clip changes those. Each has its own nodes, pose and clips. On failure
 * the scene is unchanged. */
VITRINE_API vitrine_result vitrine_model_place(vitrine_scene *scene, vitrine_entity model, uint32_t flags,
                                               vitrine_entity *root, vitrine_error *error);

/* A model's animations, in the way of vitrine_scene_animation. */
VITRINE_API vitrine_result vitrine_model_clip(const vitrine_scene *scene, vitrine_entity model, uint32_t index,
                                              const char **name, double *duration_s, vitrine_error *error);

typedef enum vitrine_repeat {
    VITRINE_REPEAT_LOOP = 0,
    VITRINE_REPEAT_ONCE = 1,  /* It holds its last pose. */
    VITRINE_REPEAT_BOUNCE = 2 /* Forwards and backwards by turns. */
} vitrine_repeat;

typedef struct vitrine_play_desc {
    uint32_t struct_size;
    uint32_t repeat;  /* vitrine_repeat */
    const char *clip; /* A name, or an index among the model's own. NULL or "none" stops the layer. */
    double from_s;    /* Where in the clip it begins. Backwards, 0 is its end. */
    double speed;     /* 0: 1. Negative: backwards. */
    double fade_s;    /* How long it takes to cross-fade from what the layer played. */
    double delay_s;   /* How long after the present `time` it begins. */
    float weight;     /* Up to 1: how far it replaces the layers below. 0: 1. */
    uint32_t layer;   /* Up to 7. Layers play together, and a higher one changes only what its clip moves. */
} vitrine_play_desc;
#define VITRINE_PLAY_DESC(...) (&(vitrine_play_desc){.struct_size = sizeof(vitrine_play_desc), __VA_ARGS__})

/* Starts a clip at the scene's present `time`, in place of any that were to begin later. From then on the pose follows
 * from `time` alone, so frames may be drawn in any order; a clip that faded out a second or more before this call is
 * forgotten. The setting `animation` still wins where it is `none` or names one of the model's clips. */
VITRINE_API vitrine_result vitrine_model_play(vitrine_scene *scene, vitrine_entity model, const vitrine_play_desc *desc,
                                              vitrine_error *error);
/* Changes the layer's present clip without a jump in its time. Here a speed of 0 pauses, and a weight of 0 mutes. */
VITRINE_API vitrine_result vitrine_model_adjust(vitrine_scene *scene, vitrine_entity model, uint32_t layer,
                                                double speed, float weight, vitrine_error *error);

typedef struct vitrine_playback_info {
    uint32_t struct_size;
    uint32_t is_playing; /* 0: the layer has no clip, and the rest is 0. */
    uint32_t clip;       /* For vitrine_model_clip. */
    uint32_t has_ended;  /* Only a clip that plays once does. */
    double time_s;       /* Within the clip. */
    double speed;
    float weight;
    float fade; /* From 0 to 1, as it fades in. */
} vitrine_playback_info;

/* The clip that began last on a layer, at the scene's present `time`. */
VITRINE_API vitrine_result vitrine_model_playback(vitrine_scene *scene, vitrine_entity model, uint32_t layer,
                                                  vitrine_playback_info *info, vitrine_error *error);

typedef enum vitrine_joint_part {
    VITRINE_JOINT_TRANSLATION = 1,
    VITRINE_JOINT_ROTATION = 2,
    VITRINE_JOINT_SCALE = 4
} vitrine_joint_part;

/* Sets those parts of a joint's or any node's transform, and holds them whatever clips play. Its other parts go back
 * to the file and the clips. With `parts` 0, `transform` may be NULL. */
VITRINE_API vitrine_result vitrine_entity_set_joint(vitrine_scene *scene, vitrine_entity entity, uint32_t parts,
                                                    const vitrine_transform *transform, vitrine_error *error);

/* The morph targets of an entity's mesh, from index 0 until this gives an error. The name may be "", and lives as long
 * as the mesh. The weight is as posed. Each output may be NULL. */
VITRINE_API vitrine_result vitrine_entity_morph(vitrine_scene *scene, vitrine_entity entity, uint32_t index,
                                                const char **name, float *weight, vitrine_error *error);
/* Sets all its weights, and holds them whatever clips play. NULL gives them back to the file and the clips. */
VITRINE_API vitrine_result vitrine_entity_set_morphs(vitrine_scene *scene, vitrine_entity entity, const float *weights,
                                                     uint32_t count, vitrine_error *error);

#endif
