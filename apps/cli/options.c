/* One table of options, for parsing and for help. */
#include "cli.h"

enum {
    HEADLESS = COMMAND_RENDER | COMMAND_BENCH,
    DRAWING = HEADLESS | COMMAND_VIEW,
    LOADING = DRAWING | COMMAND_INFO,
    EVERY = LOADING | COMMAND_DEVICES | COMMAND_SETTINGS
};
enum { LARGEST_SIDE = 1 << 20, MOST_FRAMES = 100000000 };

typedef enum { SETTING, ANY_SETTING, TEXT, SWITCH, COUNT, SIZE } option_kind;

typedef struct {
    const char *name, *argument;
    unsigned commands;
    option_kind kind;
    const char *setting;
    size_t field;
    const char *meaning;
} option;

#define FIELD(name) NULL, offsetof(cli_options, name)
static const option table[] = {
    {"--output", "OUT", HEADLESS, TEXT, FIELD(output),
     "also -o; a .png or .npy file, where {name} is the input's name"},
    {"--size", "WxH", DRAWING, SIZE, NULL, 0, "pixels; 1280x720 unless given"},
    {"--orbit", "THETA,PHI,R", DRAWING, SETTING, "camera.orbit", 0,
     "the eye: degrees round, degrees down from +Y, metres"},
    {"--target", "X,Y,Z", DRAWING, SETTING, "camera.target", 0, "what the eye looks at"},
    {"--fov", "DEGREES", DRAWING, SETTING, "camera.fov", 0, "vertical field of view"},
    {"--camera", "INDEX|NAME", DRAWING, SETTING, "camera", 0, "a camera of the file; none frames the model"},
    {"--intrinsics", "FX,FY,CX,CY", DRAWING, SETTING, "camera.intrinsics", 0, "a pinhole camera, in pixels"},
    {"--env", "FILE|studio|none|R,G,B", DRAWING, SETTING, "environment", 0, "light from all around"},
    {"--background", "env|transparent|#RRGGBB", DRAWING, SETTING, "background", 0, "what is behind the model"},
    {"--exposure", "X", DRAWING, SETTING, "exposure", 0, "multiplies radiance"},
    {"--tonemap", "CURVE", DRAWING, SETTING, "tonemap", 0, "neutral, aces, agx, reinhard or linear"},
    {"--preset", "fast|balanced|best", DRAWING, SETTING, "preset", 0, "balanced unless given"},
    {"--samples", "N", DRAWING, SETTING, "samples", 0, "jittered frames averaged into each still"},
    {"--animation", "INDEX|NAME|none", LOADING, SETTING, "animation", 0, "the first unless given"},
    {"--time", "S", LOADING, SETTING, "time", 0, "seconds into the animation"},
    {"--frames", "N", COMMAND_BENCH, COUNT, FIELD(frames), "how many frames"},
    {"--seed", "N", DRAWING, SETTING, "seed", 0, "for every random choice"},
    {"--set", "KEY=VALUE", LOADING, ANY_SETTING, NULL, 0, "any setting; `vitrine settings` lists them"},
    {"--device", "INDEX|NAME", DRAWING, TEXT, FIELD(device), "the best GPU, else the CPU driver, unless given"},
    {"--validate", NULL, DRAWING, SWITCH, FIELD(validate), "fail on any complaint of the Vulkan validation layer"},
    {"--graph", "FILE", HEADLESS, TEXT, FIELD(graph), "write the last frame's render graph for Graphviz"},
    {"--json", NULL, EVERY & ~(COMMAND_RENDER | COMMAND_VIEW), SWITCH, FIELD(json), "print JSON"},
    {"--help", NULL, EVERY, SWITCH, FIELD(help), "print this"},
};
enum { OPTION_COUNT = sizeof table / sizeof *table };

void cli_print_options(unsigned command) {
    for (const option *o = table; o < table + OPTION_COUNT; o++)
        if (o->commands & command)
            printf("  %s %-*s %s\n", o->name, 36 - (int)strlen(o->name), o->argument ? o->argument : "", o->meaning);
}

/* The end of a whole number from 1 to `most`, or NULL. */
static const char *read_count(const char *text, uint32_t most, uint32_t *count) {
    char *end;
    const unsigned long long value = strtoull(text, &end, 10);
    *count = (uint32_t)value;
    return *text >= '0' && *text <= '9' && value >= 1 && value <= most ? end : NULL;
}

static bool add_setting(cli_options *options, const char *name, size_t name_length, const char *value) {
    char *copy = strndup(name, name_length);
    options->settings[options->setting_count++] = (cli_setting){copy, value};
    return copy || cli_complain("out of memory");
}

static bool apply(const option *o, const char *value, cli_options *options) {
    void *field = (char *)options + o->field;
    const char *end = NULL;
    switch (o->kind) {
    case SETTING: return add_setting(options, o->setting, strlen(o->setting), value);
    case ANY_SETTING:
        if ((end = strchr(value, '=')))
            return add_setting(options, value, (size_t)(end - value), end + 1);
        break;
    case TEXT: *(const char **)field = value; return true;
    case SWITCH: *(bool *)field = true; return true;
    case COUNT: end = read_count(value, MOST_FRAMES, field); break;
    case SIZE:
        options->size_given = true;
        end = read_count(value, LARGEST_SIDE, &options->width);
        end = end && *end == 'x' ? read_count(end + 1, LARGEST_SIDE, &options->height) : NULL;
        break;
    }
    return (end && !*end) || cli_complain("%s takes %s, not '%s'", o->name, o->argument, value);
}

static const option *find(unsigned command, const char *word) {
    word = strcmp(word, "-o") == 0 ? "--output" : strcmp(word, "-h") == 0 ? "--help" : word;
    const size_t length = strcspn(word, "=");
    for (const option *o = table; o < table + OPTION_COUNT; o++)
        if ((o->commands & command) && strlen(o->name) == length && strncmp(o->name, word, length) == 0)
            return o;
    cli_complain("this command has no option %.*s; --help lists those that it has", (int)length, word);
    return NULL;
}

/* A wrong setting is a wrong call, so it is found before any file is opened. */
static bool check_settings(const cli_options *options) {
    vitrine_scene *scene;
    vitrine_error error;
    bool ok = cli_check(vitrine_scene_create(&scene, &error), &error, NULL);
    for (uint32_t i = 0; ok && i < options->setting_count; i++)
        ok = cli_check(vitrine_scene_set(scene, options->settings[i].name, options->settings[i].value, &error), &error,
                       NULL);
    vitrine_scene_destroy(scene);
    return ok;
}

bool cli_parse_options(unsigned command, int count, char **words, cli_options *options) {
    *options = (cli_options){.inputs = calloc((size_t)count + 1, sizeof(const char *)),
                             .settings = calloc((size_t)count + 1, sizeof(cli_setting)),
                             .width = 1280,
                             .height = 720};
    if (!options->inputs || !options->settings)
        return cli_complain("out of memory");
    bool only_inputs = false;
    for (int i = 0; i < count; i++) {
        if (only_inputs || words[i][0] != '-' || !words[i][1]) {
            options->inputs[options->input_count++] = words[i];
            continue;
        }
        if ((only_inputs = strcmp(words[i], "--") == 0))
            continue;
        const option *o = find(command, words[i]);
        const char *attached = strchr(words[i], '=');
        if (!o)
            return false;
        if (o->argument ? !attached && i + 1 == count : attached != NULL)
            return cli_complain("%s takes %s", o->name, o->argument ? o->argument : "no value");
        if (!apply(o, attached ? attached + 1 : o->argument ? words[++i] : "", options))
            return false;
    }
    return check_settings(options);
}

void cli_free_options(cli_options *options) {
    for (uint32_t i = 0; i < options->setting_count; i++)
        free(options->settings[i].name);
    free(options->settings);
    free(options->inputs);
}
