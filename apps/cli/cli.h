/* The command line. It uses the public API and nothing else. */
#ifndef VITRINE_CLI_H
#define VITRINE_CLI_H
#include "system.h"
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vitrine/vitrine.h>

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_WRONG_CALL = 2 };
enum {
    COMMAND_RENDER = 1,
    COMMAND_BENCH = 2,
    COMMAND_INFO = 4,
    COMMAND_DEVICES = 8,
    COMMAND_SETTINGS = 16,
    COMMAND_VIEW = 32,
    COMMAND_FORMATS = 64
};

typedef struct {
    char *name; /* Owned. */
    const char *value;
} cli_setting;

enum { CLI_LONGEST_VALUE = 4096 }; /* Of a setting. */
enum { CLI_CONTENT_COUNT = VITRINE_CONTENT_CLASS + 1 };

typedef struct {
    uint32_t content; /* vitrine_content */
    const char *pattern;
} cli_aov;

typedef struct {
    const char **inputs;
    uint32_t input_count;
    cli_setting *settings; /* In the order given. */
    uint32_t setting_count;
    cli_aov *aovs;
    uint32_t aov_count;
    char **views; /* Owned; those of --view. */
    uint32_t view_count;
    const char *output, *metadata, *sheet, *report, *device, *graph;
    uint32_t width, height;
    uint32_t frames, threads, columns; /* 0: not given. */
    uint32_t shard, shard_count;
    bool size_given, all_variants, turntable, skip_existing, null_separated, quiet, json, validate, help;
} cli_options;

/* False after saying what is wrong. Free the options either way. */
bool cli_parse_options(unsigned command, int count, char **words, cli_options *options);
void cli_free_options(cli_options *options);
void cli_print_options(unsigned command);

static inline uint32_t cli_view_count(const cli_options *options) {
    return options->view_count ? options->view_count : 1;
}

/* Each returns the exit status. */
int cli_view(const cli_options *options); /* In apps/viewer/. */
int cli_render(const cli_options *options);
int cli_bench(const cli_options *options);
int cli_info(const cli_options *options);
int cli_devices(const cli_options *options);
int cli_settings(const cli_options *options);
int cli_formats(const cli_options *options);

/* For vitrine_renderer_desc: vitrine/ in the user's cache folder, or NULL if there is none. */
const char *cli_cache_folder(void);

/* These return NULL or false after saying why. */
vitrine_scene *cli_load(const cli_options *options, const char *input, vitrine_load_purpose purpose);
vitrine_renderer *cli_create_renderer(const cli_options *options);
bool cli_allocate_picture(const cli_options *options, uint32_t content, vitrine_picture *picture);
bool cli_write_graph(const cli_options *options, vitrine_renderer *renderer);

/* The same, leaving it to the caller to say why. */
vitrine_result cli_try_renderer(const cli_options *options, uint32_t flags, vitrine_renderer **renderer,
                                vitrine_error *error);
vitrine_result cli_try_load(const cli_options *options, const vitrine_load_desc *desc, vitrine_scene **scene,
                            vitrine_error *error);

double cli_now_ms(void);

/* A terminal's last line shows progress from the first second on. These may be called from any thread. */
void cli_progress_begin(void);
void cli_progress_of_work(uint64_t done, uint64_t total, const char *unit);
void cli_progress_of_loading(const char *input, float fraction); /* NULL: nothing is loading. */
void cli_progress_of_drawing(float fraction);                    /* Of one still; 1: none is being drawn. */
void cli_progress_erase(void);

/* One line on standard error; control characters in it are made visible. Always false. */
bool cli_complain(const char *format, ...) __attribute__((format(printf, 1, 2)));
void cli_warn(void *unused, const char *message); /* A vitrine_warning_fn. */
/* True for VITRINE_OK; otherwise complains. `about` may be NULL. */
bool cli_check(vitrine_result result, const vitrine_error *error, const char *about);
/* True if the path ends in `extension`, which has its dot and is in lower case, however the path spells it. */
bool cli_has_extension(const char *path, const char *extension);
bool cli_equal_ignoring_case(const char *a, const char *b);
void cli_print_text(FILE *stream, const char *text);
void cli_print_json_text(FILE *stream, const char *text);

#endif
