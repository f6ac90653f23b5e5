/* From a file's bytes to a model that is ready to draw. */
#ifndef VTR_ASSET_LOAD_H
#define VTR_ASSET_LOAD_H
#include "asset/model.h"
#include "asset/restyle/restyle.h"
#include "base/parallel.h"
#include <vitrine/scene.h>

typedef enum { VTR_UP_Y, VTR_UP_Z, VTR_UP_X, VTR_UP_MINUS_Y, VTR_UP_MINUS_Z, VTR_UP_MINUS_X, VTR_UP_AUTO } vtr_up_axis;

typedef struct {
    const char *path; /* Names the file in warnings, and says where its side files are. */
    vitrine_load_purpose purpose;
    uint32_t thread_limit; /* 0: one a core. */
    const char *scene;     /* Of a file with several: an index, a name, or "auto" or NULL for its default. */
    const char *entry;     /* Of an archive: the model's path in it, or "auto" or NULL. */
    vtr_up_axis up_axis;
    vtr_up_axis cad_up_axis;
    uint32_t import_seconds, import_mib; /* What a helper program may take. With 0 seconds none is run. */
    struct vtr_unpacking *unpacking;     /* NULL outside archives. */
    vtr_restyling restyling;
    bool confined; /* Side files must lie in or below the model's folder, once symbolic links are followed. */
    struct {
        /* If not NULL, stands in for the file system. `out` gets memory from malloc. May run on several threads. */
        bool (*read)(void *user, const char *name, vtr_bytes *out, vtr_status *status);
        void *user;
    } side_files;
    vtr_warnings warnings;
    void (*on_progress)(void *user, float fraction);    /* May be NULL; gets the warnings' `user`. */
    void (*on_side_file)(void *user, const char *path); /* Likewise. */
} vtr_load_options;

/* `usual` is the format's own. */
static inline vtr_up_axis vtr_up_axis_or(const vtr_load_options *options, vtr_up_axis usual) {
    return options->up_axis == VTR_UP_AUTO ? usual : options->up_axis;
}

/* The turn that takes an axis to +Y. */
vtr_transform vtr_upright(vtr_up_axis up);

/* Recognises the format, parses and prepares. Free the model whatever the outcome. */
bool vtr_model_load(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status);

/* Its first two steps, for the content of a container. `name` tells the format where content cannot. */
bool vtr_model_parse(vtr_bytes bytes, const char *name, const vtr_load_options *options, vtr_model *model,
                     vtr_status *status);

/* Decodes images and builds meshlets, on all cores. Every primitive has been through vtr_primitive_check. */
bool vtr_model_prepare(vtr_model *model, const vtr_load_options *options, vtr_status *status);

/* The steps of a parser, in order. */
typedef enum {
    VTR_STAGE_SURVEY,
    VTR_STAGE_READ,
    VTR_STAGE_IMAGES,
    VTR_STAGE_PACKING,
    VTR_STAGE_POLYGONS,
    VTR_STAGE_VERTICES
} vtr_load_stage;

/* vtr_parallel_for within the options' thread limit, reporting progress. */
bool vtr_load_jobs(const vtr_load_options *options, vtr_load_stage stage, uint32_t count, vtr_job_fn job, void *context,
                   vtr_status *status);

/* The real path of a file that the model names, relative to the model's own. Free it with free(). */
bool vtr_side_file_find(const vtr_load_options *options, const char *name, char **path, vtr_status *status);
/* Finds and reads it. Messages of both start with the name. */
bool vtr_side_file_read(const vtr_load_options *options, const char *name, vtr_bytes *out, vtr_status *status);
/* The same without the name, for a `side_files.read` that passes a request on. */
bool vtr_side_file_fetch(const vtr_load_options *options, const char *name, vtr_bytes *out, vtr_status *status);

#endif
