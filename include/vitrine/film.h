/* Films: keyed camera moves, sequences of frames, turntables and video files. */
#ifndef VITRINE_FILM_H
#define VITRINE_FILM_H
#include <vitrine/picture.h>

typedef enum vitrine_ease {
    VITRINE_EASE_AUTO = 0, /* On at the first and the last key, and off between. */
    VITRINE_EASE_OFF = 1,  /* It passes the key at speed. */
    VITRINE_EASE_ON = 2    /* It slows to rest at the key, and gathers speed from there. */
} vitrine_ease;

/* The way from a key to the next. */
typedef enum vitrine_leg {
    VITRINE_LEG_CURVE = 0,
    VITRINE_LEG_LINE = 1,
    VITRINE_LEG_CUT = 2 /* It stays until the next key's time, and is then there at once. */
} vitrine_leg;

/* Points are in the space of the entity's parent. */
typedef struct vitrine_key_desc {
    uint32_t struct_size;
    float vertical_fov_rad; /* For a camera. 0: as at the key before. */
    double time_s;
    double position_m[3];
    double target_m[3]; /* What its -Z points at, with +Y up. */
    uint32_t ease;      /* vitrine_ease */
    uint32_t leg;       /* vitrine_leg */
} vitrine_key_desc;
#define VITRINE_KEY_DESC(...) (&(vitrine_key_desc){.struct_size = sizeof(vitrine_key_desc), __VA_ARGS__})

/* Makes the entity pass through the key when the setting `time` reaches it. Before its first key and after its last, it
 * rests. Keys may come in any order; one replaces another of the same time, and a scene file's closed path. */
VITRINE_API vitrine_result vitrine_entity_add_key(vitrine_scene *scene, vitrine_entity entity,
                                                  const vitrine_key_desc *desc, vitrine_error *error);
/* Its keys in the order of time, from index 0 until this gives an error. The caller sets `key->struct_size`. */
VITRINE_API vitrine_result vitrine_entity_get_key(const vitrine_scene *scene, vitrine_entity entity, uint32_t index,
                                                  vitrine_key_desc *key, vitrine_error *error);
/* It goes back to its own transform, and keeps the lens that it last had. */
VITRINE_API vitrine_result vitrine_entity_clear_keys(vitrine_scene *scene, vitrine_entity entity, vitrine_error *error);

/* The settings `time`, `fps`, `camera.turn` and `camera.turn_rate` as they were when a sequence began. */
typedef struct vitrine_sequence {
    uint32_t struct_size;
    uint32_t frames_a_turn; /* Not 0: a turntable, which carries the eye once round the target in so many frames. */
    double start_s, fps, turn_deg, turn_rate;
} vitrine_sequence;

/* The caller sets `sequence->struct_size`. */
VITRINE_API vitrine_result vitrine_sequence_begin(const vitrine_scene *scene, uint32_t frames_a_turn,
                                                  vitrine_sequence *sequence, vitrine_error *error);
/* Sets the scene to a frame, which lies at start_s + frame / fps. Frames may be visited in any order. */
VITRINE_API vitrine_result vitrine_sequence_seek(vitrine_scene *scene, const vitrine_sequence *sequence, uint32_t frame,
                                                 vitrine_error *error);
/* Gives the settings that seeking changes their first values again. */
VITRINE_API vitrine_result vitrine_sequence_end(vitrine_scene *scene, const vitrine_sequence *sequence,
                                                vitrine_error *error);

/* A file that is being written by the program `ffmpeg`, which is looked for on the PATH. No shell is involved. */
typedef struct vitrine_video vitrine_video;

typedef struct vitrine_video_desc {
    uint32_t struct_size;
    uint32_t is_transparent; /* Not 0: .webm and .gif keep the frames' alpha, and .mp4 lays them over white. */
    const char *path;        /* Ends in .mp4, .webm or .gif. Missing folders are made. */
    uint32_t width, height;
    double fps;       /* 0: 30. */
    uint32_t threads; /* 0: as ffmpeg sees fit. */
    uint32_t reserved;
    vitrine_warning_fn on_warning; /* Used only while it is created. */
    void *user;
} vitrine_video_desc;
#define VITRINE_VIDEO_DESC(...) (&(vitrine_video_desc){.struct_size = sizeof(vitrine_video_desc), __VA_ARGS__})

/* Not 0 if the name ends as a video's does. */
VITRINE_API uint32_t vitrine_path_is_video(const char *path);
/* Fails, saying what to install, if ffmpeg cannot be started. */
VITRINE_API vitrine_result vitrine_video_check(vitrine_error *error);

VITRINE_API vitrine_result vitrine_video_create(const vitrine_video_desc *desc, vitrine_video **out,
                                                vitrine_error *error);
/* Adds a picture of COLOR that has the video's size. */
VITRINE_API vitrine_result vitrine_video_write(vitrine_video *video, const vitrine_picture *picture,
                                               vitrine_error *error);
/* Ends the file, which only now gets its name. Nothing can be written afterwards. */
VITRINE_API vitrine_result vitrine_video_finish(vitrine_video *video, vitrine_error *error);
/* Accepts NULL. A video that was not finished is discarded, and an older file of its name stays. */
VITRINE_API void vitrine_video_destroy(vitrine_video *video);
/* The hidden file that it is written to until then, for a signal handler to remove. It lives as long as the video. */
VITRINE_API const char *vitrine_video_partial_path(const vitrine_video *video);

#endif
