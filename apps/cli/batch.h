/* The parts of `vitrine render`. */
#ifndef VITRINE_CLI_BATCH_H
#define VITRINE_CLI_BATCH_H
#include "cli.h"
#include <limits.h>
#include <stdatomic.h>

/* Fills in `error`. Always false. */
bool cli_fail(vitrine_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The plan: what this process is to write. */

typedef enum { OUTPUT_PICTURE, OUTPUT_VIDEO, OUTPUT_METADATA, OUTPUT_SHEET } cli_output_kind;

typedef struct {
    cli_output_kind kind;
    uint32_t content; /* vitrine_content; none for metadata. */
    const char *pattern;
} cli_output;

typedef struct {
    const cli_options *options;
    char **inputs; /* Owned; this shard's. */
    size_t input_count;
    cli_output *outputs; /* A video comes first, and a contact sheet last. */
    uint32_t output_count;
    uint32_t frame_count, first_frame, end_frame; /* Of the whole sequence, and this shard's run. */
} cli_plan;

/* Returns an exit status, having said what is wrong. Free the plan either way. */
int cli_plan_make(const cli_options *options, cli_plan *plan);
void cli_plan_free(cli_plan *plan);
bool cli_plan_has_clashes(const cli_plan *plan);
/* These two are false after saying why. */
bool cli_plan_add_input(cli_plan *plan, const char *input);
bool cli_plan_read_inputs(cli_plan *plan); /* From standard input. */

/* What fills the placeholders of an output's name. */
#define CLI_DEFAULT_NAME "default"
typedef struct {
    const char *input;
    const char *variant, *view; /* NULL: CLI_DEFAULT_NAME. */
    uint32_t frame;
} cli_names;

/* False after naming a placeholder that is unknown. */
bool cli_check_placeholders(const char *pattern);
/* Both are false if the path is too long. */
bool cli_output_path(const char *pattern, const cli_names *names, char path[PATH_MAX]);
bool cli_name_output(const char *pattern, const cli_names *names, char path[PATH_MAX], vitrine_error *error);
/* False for an output that --skip-existing keeps. */
bool cli_plan_wants(const cli_plan *plan, const cli_output *output, const cli_names *names);

/* True for a contact sheet that all inputs share. */
static inline bool cli_output_is_shared(const cli_output *output) {
    return output->kind == OUTPUT_SHEET && !strstr(output->pattern, "{name}");
}

/* The files that an input has read besides itself. */
typedef struct {
    _Atomic(struct cli_side_file *) first;
    atomic_bool lacks_memory;
} cli_side_files;

/* Several threads may call it at once. */
void cli_side_files_note(cli_side_files *files, const char *path);
void cli_side_files_free(cli_side_files *files);

/* Makes missing folders. The file is written whole or not at all. */
bool cli_write_text(const char *text, const char *path, vitrine_error *error);
void cli_make_folders(const char *path);

/* The cells of a contact sheet. */
typedef struct {
    vitrine_picture *cells; /* Owned, with their pixels. */
    uint32_t count, capacity;
} cli_sheet;

/* Copies the picture. False when memory has run out. */
bool cli_sheet_add(cli_sheet *sheet, const vitrine_picture *picture);
void cli_sheet_cut_back(cli_sheet *sheet, uint32_t count);
/* Empties it. Without cells it writes nothing. */
bool cli_sheet_write(cli_sheet *sheet, const cli_options *options, const char *input, vitrine_error *error);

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
    vitrine_video *video;
    char **variant_names; /* Owned, and fit for file names. There are none until it has loaded. */
    uint32_t variant_count;
    bool cycles_variants;
    bool failed, is_drawn;
    vitrine_error error;
    char **warnings;
    uint32_t warning_count;
    uint32_t frames_drawn, frames_skipped, frames_pending;
    double load_ms, render_ms;
    cli_side_files side_files; /* While loading. */
    struct cli_job *next;
} cli_job;

/* Starts loading. NULL when memory has run out. */
cli_job *cli_job_start(const cli_plan *plan, const char *input, bool threaded);
bool cli_job_wants_frame(const cli_job *job, uint32_t take, uint32_t frame);
/* False if an output would replace one of its side files. */
bool cli_job_spares_side_files(const cli_job *job, vitrine_error *error);
/* Keeps and prints the job's first failure. */
void cli_job_fail(cli_job *job, const vitrine_error *error);
void cli_job_report(const cli_job *job, FILE *stream);
void cli_job_free(cli_job *job);

/* A take is one variant from one view; the views change faster. The first is false when memory has run out. */
bool cli_job_list_variants(cli_job *job);
uint32_t cli_job_take_count(const cli_job *job);
cli_names cli_job_names(const cli_job *job, uint32_t take, uint32_t frame);
vitrine_result cli_job_set_take(const cli_job *job, uint32_t take, vitrine_error *error);

/* One frame's outputs on their way to files. */
typedef struct {
    cli_job *job; /* NULL: free. */
    cli_names names;
    vitrine_picture pictures[CLI_CONTENT_COUNT];
    uint32_t picture_count;
    char *metadata;
    cli_task writing;
    bool failed;
    vitrine_error error;
} cli_shot;

bool cli_shot_allocate(cli_shot *shot, const cli_plan *plan, vitrine_error *error);
const vitrine_picture *cli_shot_picture(const cli_shot *shot, uint32_t content); /* Or NULL. */
/* Of the scene as it now stands. */
bool cli_shot_take_metadata(cli_shot *shot, vitrine_error *error);
void cli_shot_write(void *argument); /* A cli_shot. */
void cli_shot_free(cli_shot *shot);

#endif
