/* The parts of `vitrine render`. */
#ifndef VITRINE_CLI_BATCH_H
#define VITRINE_CLI_BATCH_H
#include "cli.h"
#include <limits.h>
#include <stdatomic.h>

/* Fills in `error`. Always false. */
bool cli_fail(vitrine_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The plan: what this process is to write. */

typedef enum { OUTPUT_PICTURE, OUTPUT_VIDEO, OUTPUT_METADATA } cli_output_kind;

typedef struct {
    cli_output_kind kind;
    uint32_t content; /* vitrine_content; none for metadata. */
    const char *pattern;
} cli_output;

typedef struct {
    const cli_options *options;
    char **inputs; /* Owned; this shard's. */
    size_t input_count;
    cli_output *outputs; /* A video comes first. */
    uint32_t output_count;
    uint32_t frame_count, first_frame, end_frame; /* Of the whole sequence, and this shard's run. */
} cli_plan;

/* Returns an exit status, having said what is wrong. Free the plan either way. */
int cli_plan_make(const cli_options *options, cli_plan *plan);
void cli_plan_free(cli_plan *plan);
bool cli_plan_has_clashes(const cli_plan *plan);
/* Fills in {name} and {frame}. False if the path is too long. */
bool cli_output_path(const char *pattern, const char *input, uint32_t frame, char path[PATH_MAX]);
/* False for an output that --skip-existing keeps. */
bool cli_plan_wants(const cli_plan *plan, uint32_t output, const char *input, uint32_t frame);

/* The files that an input's outputs would replace. */
typedef struct {
    struct cli_old_output {
        uint64_t volume, number;
    } * items;
    size_t count;
    atomic_bool is_needed; /* The input turns out to read one: */
    char *needed;          /* this, if memory allowed. Owned. */
} cli_old_outputs;

/* False when memory has run out. */
bool cli_old_outputs_list(cli_old_outputs *old, const cli_plan *plan, const char *input);
/* Several threads may call it at once. */
void cli_old_outputs_note_read(cli_old_outputs *old, const char *path);
/* Frees the list. False if one of the files was read. */
bool cli_old_outputs_end(cli_old_outputs *old, const char *input, vitrine_error *error);

/* A file that is written under a hidden name, and gets its own only once it is whole. */

typedef struct {
    char path[PATH_MAX], partial[PATH_MAX + 32];
} cli_draft;

/* Makes missing folders, and the empty hidden file. */
bool cli_draft_begin(cli_draft *draft, const char *path, vitrine_error *error);
/* Names the file if it is whole, and otherwise removes it. True if it now has its name. */
bool cli_draft_end(const cli_draft *draft, bool is_whole, vitrine_error *error);
bool cli_write_text(const char *text, const char *path, vitrine_error *error);
void cli_make_folders(const char *path);

/* Video */

typedef struct cli_video cli_video;

bool cli_is_video(const char *path);
/* False after saying that ffmpeg is missing. */
bool cli_video_prepare(void);
cli_video *cli_video_open(const cli_options *options, const char *path, double fps, bool is_transparent,
                          vitrine_error *error);
/* It may change the pixels. */
bool cli_video_write(cli_video *video, const vitrine_picture *picture, vitrine_error *error);
/* Frees the video. True if it was to be kept and now is. */
bool cli_video_close(cli_video *video, bool keep, vitrine_error *error);

/* Work that overlaps with drawing. */

typedef struct {
    void (*run)(void *argument);
    void *argument;
    system_thread *thread; /* NULL: there is none to wait for. */
    atomic_bool done;
} cli_task;

/* Runs it at once if it is not to be threaded, or no thread can be had. */
void cli_task_start(cli_task *task, bool threaded, void (*run)(void *argument), void *argument);
void cli_task_wait(cli_task *task);

/* One input on its way through a batch. */
typedef struct cli_job {
    const cli_plan *plan;
    const char *input;
    cli_task loading;
    vitrine_scene *scene; /* NULL once drawn, and if there is nothing to draw. */
    cli_video *video;
    bool failed, is_drawn;
    vitrine_error error;
    char **warnings;
    uint32_t warning_count;
    uint32_t frames_drawn, frames_skipped, frames_pending;
    double load_ms, render_ms;
    cli_old_outputs old_outputs; /* While loading. */
    struct cli_job *next;
} cli_job;

/* Starts loading. NULL when memory has run out. */
cli_job *cli_job_start(const cli_plan *plan, const char *input, bool threaded);
bool cli_job_wants_frame(const cli_job *job, uint32_t frame);
/* Keeps and prints the job's first failure. */
void cli_job_fail(cli_job *job, const vitrine_error *error);
void cli_job_report(const cli_job *job, FILE *stream);
void cli_job_free(cli_job *job);

/* One frame's outputs on their way to files. */
typedef struct {
    cli_job *job; /* NULL: free. */
    uint32_t frame;
    vitrine_picture pictures[CLI_CONTENT_COUNT];
    uint32_t picture_count;
    char *metadata;
    cli_task writing;
    bool failed;
    vitrine_error error;
} cli_shot;

bool cli_shot_allocate(cli_shot *shot, const cli_plan *plan, vitrine_error *error);
void cli_shot_write(void *argument); /* A cli_shot. */
void cli_shot_free(cli_shot *shot);

/* The side file's text, to be freed; NULL on failure. */
char *cli_metadata(const cli_job *job, uint32_t frame, double time_s, vitrine_error *error);

#endif
