/* The command line. It uses the public API and nothing else. */
#ifndef VITRINE_CLI_H
#define VITRINE_CLI_H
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
    COMMAND_VIEW = 32
};

typedef struct {
    char *name; /* Owned. */
    const char *value;
} cli_setting;

typedef struct {
    const char **inputs;
    uint32_t input_count;
    cli_setting *settings; /* In the order given. */
    uint32_t setting_count;
    const char *output, *device, *graph;
    uint32_t width, height, frames;
    bool size_given, json, validate, help;
} cli_options;

/* False after saying what is wrong. Free the options either way. */
bool cli_parse_options(unsigned command, int count, char **words, cli_options *options);
void cli_free_options(cli_options *options);
void cli_print_options(unsigned command);

/* Each returns the exit status. */
int cli_view(const cli_options *options); /* In apps/viewer/. */
int cli_render(const cli_options *options);
int cli_bench(const cli_options *options);
int cli_info(const cli_options *options);
int cli_devices(const cli_options *options);
int cli_settings(const cli_options *options);

/* These return NULL or false after saying why. */
vitrine_scene *cli_load(const cli_options *options, const char *input, vitrine_load_purpose purpose);
vitrine_renderer *cli_create_renderer(const cli_options *options);
bool cli_allocate_picture(const cli_options *options, uint32_t content, vitrine_picture *picture);
bool cli_write_graph(const cli_options *options, vitrine_renderer *renderer);

/* One line on standard error; control characters in it are made visible. Always false. */
bool cli_complain(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* True for VITRINE_OK; otherwise complains. `about` may be NULL. */
bool cli_check(vitrine_result result, const vitrine_error *error, const char *about);
void cli_print_text(FILE *stream, const char *text);
void cli_print_json_text(FILE *stream, const char *text);

#endif
