/* One table of options, for parsing and for help. */
#include "cli.h"

enum {
    HEADLESS = COMMAND_RENDER | COMMAND_BENCH,
    DRAWING = HEADLESS | COMMAND_VIEW,
    LOADING = DRAWING | COMMAND_INFO,
    EVERY = LOADING | COMMAND_DEVICES | COMMAND_SETTINGS | COMMAND_FORMATS
};
enum { LARGEST_SIDE = 1 << 20, MOST_FRAMES = 100000000, MOST_THREADS = 1024 };

typedef enum { SETTING, SETTING_ON, ANY_SETTING, TEXT, SWITCH, COUNT, SIZE, SHARD, AOV, VIEWS, VARIANT } option_kind;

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
     "also -o; .png .jpg .webp .exr .npy .mp4 .webm .gif; takes {name}, {frame}, {view}, {variant}"},
    {"--aov", "KIND=PATH", COMMAND_RENDER, AOV, NULL, 0,
     "depth, normal, albedo, id, instance, class or motion, to .npy, .exr or .png"},
    {"--metadata", "PATH", COMMAND_RENDER, TEXT, FIELD(metadata),
     "JSON with the camera's matrices and the node of each id"},
    {"--sheet", "PATH", COMMAND_RENDER, TEXT, FIELD(sheet),
     "a contact sheet of all pictures; with {name}, of each input's"},
    {"--columns", "N", COMMAND_RENDER, COUNT, FIELD(columns), "of that sheet; one for each view unless given"},
    {"--size", "WxH", DRAWING, SIZE, NULL, 0, "pixels, or one number for a square; 1280x720 unless given"},
    {"--view", "VIEW,...", DRAWING, VIEWS, "camera.view", 0,
     "frame the model from front, back, left, right, top, bottom, iso or THETA,PHI"},
    {"--padding", "SHARE", DRAWING, SETTING, "camera.padding", 0, "the empty margin on each side, such as 0.1 or 10%"},
    {"--ortho", NULL, DRAWING, SETTING_ON, "camera.orthographic", 0, "a parallel projection"},
    {"--orbit", "THETA,PHI,R", DRAWING, SETTING, "camera.orbit", 0,
     "the eye: degrees round, degrees down from +Y, metres"},
    {"--target", "X,Y,Z", DRAWING, SETTING, "camera.target", 0, "what the eye looks at"},
    {"--fov", "DEGREES", DRAWING, SETTING, "camera.fov", 0, "vertical field of view"},
    {"--camera", "INDEX|NAME", DRAWING, SETTING, "camera", 0, "a camera of the file; none frames the model"},
    {"--intrinsics", "FX,FY,CX,CY", DRAWING, SETTING, "camera.intrinsics", 0, "a pinhole camera, in pixels"},
    {"--distortion", "K1,K2,P1,P2[,K3]", DRAWING, SETTING, "camera.distortion", 0,
     "OpenCV's lens model, on colour and data alike"},
    {"--env", "FILE|studio|none|R,G,B", DRAWING, SETTING, "environment", 0, "light from all around"},
    {"--background", "env|transparent|#RRGGBB", DRAWING, SETTING, "background", 0, "what is behind the model"},
    {"--ground", NULL, DRAWING, SETTING_ON, "ground", 0, "a shadow under the model, on any background"},
    {"--premultiplied", NULL, HEADLESS, SETTING_ON, "premultiplied", 0,
     ".exr and .npy hold colour times alpha, as compositors expect"},
    {"--variant", "INDEX|NAME|all", DRAWING, VARIANT, "variant", 0, "a material variant of the file"},
    {"--up", "AXIS", LOADING, SETTING, "load.up", 0,
     "--up z stands a Z-up STL, OBJ or PLY upright, as most CAD files need"},
    {"--color", "COLOUR", DRAWING, SETTING, "load.color", 0, "for surfaces whose file gives them none"},
    {"--smooth", "DEGREES", DRAWING, SETTING, "load.smooth", 0,
     "faces that meet at less are shaded as one curved surface"},
    {"--section", "SIDE[=SHARE]", LOADING, SETTING, "load.section", 0,
     "cut away the front, back, left, right, top or bottom half, or a share"},
    {"--edges", NULL, DRAWING, SETTING_ON, "edges", 0, "lines along creases and silhouettes"},
    {"--exposure", "X", DRAWING, SETTING, "exposure", 0, "multiplies radiance"},
    {"--tonemap", "CURVE", DRAWING, SETTING, "tonemap", 0, "neutral, aces, agx, reinhard or linear"},
    {"--preset", "fast|balanced|best", DRAWING, SETTING, "preset", 0, "balanced unless given"},
    {"--samples", "N", DRAWING, SETTING, "samples", 0, "jittered frames averaged into each still"},
    {"--animation", "INDEX|NAME|none", LOADING, SETTING, "animation", 0, "the first unless given"},
    {"--time", "S", LOADING, SETTING, "time", 0, "seconds into the animation"},
    {"--frames", "N", DRAWING, COUNT, FIELD(frames), "how many frames, from --time on"},
    {"--fps", "F", DRAWING, SETTING, "fps", 0, "frames a second; 30 unless given"},
    {"--turntable", NULL, DRAWING, SWITCH, FIELD(turntable), "carry the eye once round the target over the frames"},
    {"--seed", "N", DRAWING, SETTING, "seed", 0, "for every random choice"},
    {"--set", "KEY=VALUE", LOADING, ANY_SETTING, NULL, 0, "any setting; `vitrine settings` lists them"},
    {"--shard", "I/N", COMMAND_RENDER, SHARD, NULL, 0, "every Nth input from I on, or one input's Ith run of frames"},
    {"--skip-existing", NULL, COMMAND_RENDER, SWITCH, FIELD(skip_existing), "resume: keep the outputs that exist"},
    {"--report", "FILE|-", COMMAND_RENDER, TEXT, FIELD(report), "write a line of JSON about each input"},
    {"--null", NULL, COMMAND_RENDER, SWITCH, FIELD(null_separated),
     "the input - reads names ended by NUL, not by newline"},
    {"--threads", "N", LOADING, COUNT, FIELD(threads), "for each of loading, encoding and the CPU driver"},
    {"--quiet", NULL, HEADLESS | COMMAND_INFO, SWITCH, FIELD(quiet), "show no progress"},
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

/* The end of a whole number from `least` to `most`, or NULL. */
static const char *read_number(const char *text, uint32_t least, uint32_t most, uint32_t *count) {
    char *end;
    const unsigned long long value = strtoull(text, &end, 10);
    *count = (uint32_t)value;
    return *text >= '0' && *text <= '9' && value >= least && value <= most ? end : NULL;
}

static bool add_setting(cli_options *options, const char *name, size_t name_length, const char *value) {
    char *copy = strndup(name, name_length);
    options->settings[options->setting_count++] = (cli_setting){copy, value};
    return copy || cli_complain("out of memory");
}

static bool add_aov(cli_options *options, const char *value) {
    static const char *const kinds[] = {"depth=", "normal=", "albedo=", "id=", "motion=", "instance=", "class="};
    for (uint32_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (strncmp(value, kinds[i], strlen(kinds[i])) == 0) {
            options->aovs[options->aov_count++] = (cli_aov){VITRINE_CONTENT_DEPTH + i, value + strlen(kinds[i])};
            return true;
        }
    }
    return cli_complain(
        "--aov takes KIND=PATH, where KIND is depth, normal, albedo, id, instance, class or motion, not '%s'", value);
}

static bool read_shard(cli_options *options, const char *value) {
    const char *end = read_number(value, 0, MOST_FRAMES, &options->shard);
    end = end && *end == '/' ? read_number(end + 1, options->shard + 1, MOST_FRAMES, &options->shard_count) : NULL;
    return (end && !*end) || cli_complain("--shard takes I/N with I from 0 to N - 1, not '%s'", value);
}

/* WxH, with any sign that people take for "by", or one number for both. */
static const char *read_size(const char *value, cli_options *options) {
    static const char *const signs[] = {"x", "X", "*", "\xc3\x97"};
    const char *end = read_number(value, 1, LARGEST_SIDE, &options->width);
    options->height = options->width;
    options->size_given = true;
    for (size_t i = 0; end && i < sizeof signs / sizeof *signs; i++) {
        const char *sign = end + strspn(end, " ");
        if (strncmp(sign, signs[i], strlen(signs[i])) != 0)
            continue;
        const char *after = sign + strlen(signs[i]);
        return read_number(after + strspn(after, " "), 1, LARGEST_SIDE, &options->height);
    }
    return end;
}

/* Names between commas, where two numbers make one view. */
static bool add_views(cli_options *options, const char *list) {
    while (list) {
        const char *start = list + strspn(list, " "), *end = start + strcspn(start, ",");
        if (*end && strchr("0123456789+-.", *start))
            end += 1 + strcspn(end + 1, ",");
        char **grown = realloc(options->views, (options->view_count + 1) * sizeof *grown);
        options->views = grown ? grown : options->views;
        if (!grown || !(grown[options->view_count] = strndup(start, (size_t)(end - start))))
            return cli_complain("out of memory");
        options->view_count++;
        list = *end ? end + 1 : NULL;
    }
    return true;
}

static bool apply(unsigned command, const option *o, const char *value, cli_options *options) {
    void *field = (char *)options + o->field;
    const char *end = NULL;
    switch (o->kind) {
    case SETTING: return add_setting(options, o->setting, strlen(o->setting), value);
    case SETTING_ON: return add_setting(options, o->setting, strlen(o->setting), "on");
    case VIEWS:
        return add_views(options, value) && add_setting(options, o->setting, strlen(o->setting), options->views[0]) &&
               (command == COMMAND_RENDER || options->view_count == 1 ||
                cli_complain("only render takes several views"));
    case VARIANT:
        options->all_variants = cli_equal_ignoring_case(value, "all");
        if (options->all_variants && command != COMMAND_RENDER)
            return cli_complain("only render takes --variant all");
        return add_setting(options, o->setting, strlen(o->setting), options->all_variants ? "none" : value);
    case ANY_SETTING:
        if ((end = strchr(value, '=')))
            return add_setting(options, value, (size_t)(end - value), end + 1);
        break;
    case TEXT: *(const char **)field = value; return true;
    case SWITCH: *(bool *)field = true; return true;
    case SHARD: return read_shard(options, value);
    case AOV: return add_aov(options, value);
    case COUNT:
        end = read_number(value, 1, field == &options->threads ? MOST_THREADS : MOST_FRAMES, field);
        if (end && field == &options->threads && !add_setting(options, "threads", strlen("threads"), value))
            return false;
        break;
    case SIZE: end = read_size(value, options); break;
    }
    return (end && !*end) || cli_complain("%s takes %s, not '%s'", o->name, o->argument, value);
}

static const option *find(unsigned command, const char *word) {
    const bool is_short = strcspn(word, "=") == 2;
    word = is_short && word[1] == 'o' ? "--output" : is_short && word[1] == 'h' ? "--help" : word;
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
    for (uint32_t i = 0; ok && i < options->view_count; i++)
        ok = cli_check(vitrine_scene_set(scene, "camera.view", options->views[i], &error), &error, NULL);
    vitrine_scene_destroy(scene);
    return ok;
}

bool cli_parse_options(unsigned command, int count, char **words, cli_options *options) {
    *options = (cli_options){.inputs = calloc((size_t)count + 1, sizeof(const char *)),
                             .settings = calloc((size_t)count + 1, sizeof(cli_setting)),
                             .aovs = calloc((size_t)count + 1, sizeof(cli_aov)),
                             .shard_count = 1,
                             .width = 1280,
                             .height = 720};
    if (!options->inputs || !options->settings || !options->aovs)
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
        if (!apply(command, o, attached ? attached + 1 : o->argument ? words[++i] : "", options))
            return false;
    }
    return check_settings(options);
}

void cli_free_options(cli_options *options) {
    for (uint32_t i = 0; i < options->setting_count; i++)
        free(options->settings[i].name);
    for (uint32_t i = 0; i < options->view_count; i++)
        free(options->views[i]);
    free(options->views);
    free(options->settings);
    free(options->inputs);
    free(options->aovs);
}
