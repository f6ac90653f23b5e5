#include "cli.h"

typedef struct {
    const char *name, *arguments, *meaning;
    unsigned bit;
    uint32_t fewest_inputs, most_inputs;
    int (*run)(const cli_options *options);
} command;

#ifndef VITRINE_VIEWER
int cli_view(const cli_options *options) {
    (void)options;
    cli_complain("this build has no viewer; to add it, install Dear ImGui and SDL2, and build again");
    return EXIT_FAILED;
}
#endif

static const command commands[] = {
    {"view", "[INPUT...]", "Opens a window; with no input, on the snow globe.", COMMAND_VIEW, 0, UINT32_MAX, cli_view},
    {"render", "INPUT... -o OUT", "Writes pictures, data or video; needs no display and no GPU.", COMMAND_RENDER, 1,
     UINT32_MAX, cli_render},
    {"bench", "INPUT --frames N", "Times real-time frames.", COMMAND_BENCH, 1, 1, cli_bench},
    {"info", "INPUT", "Says what a file holds.", COMMAND_INFO, 1, 1, cli_info},
    {"devices", "", "Lists the Vulkan devices.", COMMAND_DEVICES, 0, 0, cli_devices},
    {"settings", "", "Lists every setting.", COMMAND_SETTINGS, 0, 0, cli_settings},
    {"formats", "", "Lists the file formats that are read.", COMMAND_FORMATS, 0, 0, cli_formats},
};
enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

static void print_usage(FILE *stream) {
    fprintf(stream, "Vitrine %s turns 3D files into pictures.\n\n", vitrine_version());
    for (const command *c = commands; c < commands + COMMAND_COUNT; c++)
        fprintf(stream, "  vitrine %s %-*s %s\n", c->name, 26 - (int)strlen(c->name), c->arguments, c->meaning);
    fputs("\n`vitrine COMMAND --help` lists a command's options.\n", stream);
}

/* Mesa's CPU driver reads this when it is loaded; no other thread runs yet. */
static void cap_driver_threads(uint32_t threads) {
    char text[16];
    snprintf(text, sizeof text, "%u", threads);
    system_set_variable("LP_NUM_THREADS", text);
}

static int run_parsed(const command *c, const cli_options *options) {
    if (options->help) {
        printf("vitrine %s %s\n%s\n\n", c->name, c->arguments, c->meaning);
        cli_print_options(c->bit);
        return EXIT_DONE;
    }
    if (c->most_inputs > 0)
        system_prepare_heap();
    if (options->threads)
        cap_driver_threads(options->threads);
    if (!options->quiet)
        cli_progress_begin();
    if (options->input_count >= c->fewest_inputs && options->input_count <= c->most_inputs)
        return c->run(options);
    cli_complain("usage: vitrine %s %s", c->name, c->arguments);
    return EXIT_WRONG_CALL;
}

static int dispatch(int count, char **words) {
    if (count == 3 && strcmp(words[1], "help") == 0) {
        words[1] = words[2];
        words[2] = "--help";
    }
    if (count < 2 || strcmp(words[1], "--help") == 0 || strcmp(words[1], "-h") == 0 || strcmp(words[1], "help") == 0) {
        print_usage(count < 2 ? stderr : stdout);
        return count < 2 ? EXIT_WRONG_CALL : EXIT_DONE;
    }
    if (strcmp(words[1], "--version") == 0) {
        printf("vitrine %s\n", vitrine_version());
        return EXIT_DONE;
    }
    for (const command *c = commands; c < commands + COMMAND_COUNT; c++) {
        if (strcmp(c->name, words[1]) == 0) {
            cli_options options;
            const int status =
                cli_parse_options(c->bit, count - 2, words + 2, &options) ? run_parsed(c, &options) : EXIT_WRONG_CALL;
            cli_free_options(&options);
            return status;
        }
    }
    cli_complain("there is no command '%s'; `vitrine --help` lists them", words[1]);
    return EXIT_WRONG_CALL;
}

int main(int count, char **words) {
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    const int status = dispatch(count, words);
    cli_progress_erase();
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    cli_complain("cannot write to standard output");
    return EXIT_FAILED;
}
