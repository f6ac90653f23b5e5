/* The commands that list devices, settings and formats. */
#include "cli.h"

static void print_json_member(const char *key, const char *text) {
    printf(", \"%s\": ", key);
    if (text)
        cli_print_json_text(stdout, text);
    else
        fputs("null", stdout);
}

static void print_device(void *json, const vitrine_device_info *device) {
    if (*(bool *)json) {
        printf("%s{\"index\": %u, \"chosen\": %s", device->index ? ",\n " : "[", device->index,
               device->chosen ? "true" : "false");
        print_json_member("name", device->name);
        print_json_member("kind", device->kind);
        print_json_member("driver", device->driver);
        print_json_member("unusable", device->unusable);
        putchar('}');
        return;
    }
    printf("%u: ", device->index);
    cli_print_text(stdout, device->name);
    printf(", %s, ", device->kind);
    cli_print_text(stdout, device->driver);
    printf("%s%s\n",
           device->chosen     ? "; chosen"
           : device->unusable ? "; unusable: "
                              : "",
           device->unusable ? device->unusable : "");
}

int cli_devices(const cli_options *options) {
    vitrine_error error;
    if (!cli_check(vitrine_list_devices(print_device, &(bool){options->json}, &error), &error, NULL))
        return EXIT_FAILED;
    fputs(options->json ? "]\n" : "", stdout);
    return EXIT_DONE;
}

static const char *const type_names[] = {[VITRINE_SETTING_SWITCH] = "switch",
                                         [VITRINE_SETTING_INTEGER] = "integer",
                                         [VITRINE_SETTING_NUMBER] = "number",
                                         [VITRINE_SETTING_CHOICE] = "choice",
                                         [VITRINE_SETTING_TEXT] = "text"};

static bool has_range(const vitrine_setting_info *setting) {
    return setting->type == VITRINE_SETTING_INTEGER || setting->type == VITRINE_SETTING_NUMBER;
}

static void print_json_list(const char *key, const char *words) {
    if (!*words) {
        printf(", \"%s\": []", key);
        return;
    }
    printf(", \"%s\": [\"", key);
    for (; *words; words++)
        *words == '|' ? fputs("\", \"", stdout) : putchar(*words);
    fputs("\"]", stdout);
}

static void print_setting_json(const vitrine_setting_info *setting, const char *value) {
    printf("{\"name\": \"%s\", \"type\": \"%s\"", setting->name, type_names[setting->type]);
    if (has_range(setting))
        printf(", \"count\": %u, \"minimum\": %.12g, \"maximum\": %.12g, \"accepts_auto\": %s", setting->count,
               setting->minimum, setting->maximum, setting->accepts_auto ? "true" : "false");
    else if (setting->type != VITRINE_SETTING_TEXT)
        print_json_list("choices", *setting->choices ? setting->choices : "on|off");
    print_json_member("default", value);
    if (strchr(setting->defaults, '|'))
        print_json_list("default_by_preset", setting->defaults);
    print_json_member("meaning", setting->meaning);
    putchar('}');
}

static void print_setting(const vitrine_setting_info *setting) {
    printf("%s (%s", setting->name, type_names[setting->type]);
    if (setting->count > 1)
        printf(" x %u", setting->count);
    if (has_range(setting))
        printf(", %.10g to %.10g", setting->minimum, setting->maximum);
    else if (setting->type != VITRINE_SETTING_TEXT)
        printf(", %s", *setting->choices ? setting->choices : "on|off");
    printf(") = %s%s\n    %s\n", setting->defaults, strchr(setting->defaults, '|') ? " for fast|balanced|best" : "",
           setting->meaning);
}

int cli_settings(const cli_options *options) {
    vitrine_error error;
    vitrine_scene *defaults;
    vitrine_setting_info setting = {.struct_size = sizeof setting};
    if (!cli_check(vitrine_scene_create(&defaults, &error), &error, NULL))
        return EXIT_FAILED;
    for (uint32_t i = 0; vitrine_setting_describe(i, &setting, NULL) == VITRINE_OK; i++) {
        char value[4096] = "";
        vitrine_scene_get(defaults, setting.name, value, sizeof value, NULL);
        fputs(!options->json ? "" : i ? ",\n " : "[", stdout);
        options->json ? print_setting_json(&setting, value) : print_setting(&setting);
    }
    fputs(options->json ? "]\n" : "", stdout);
    vitrine_scene_destroy(defaults);
    return EXIT_DONE;
}

static const char *const format_kind_names[] = {[VITRINE_FORMAT_MODEL] = "model",
                                                [VITRINE_FORMAT_SCENE] = "scene",
                                                [VITRINE_FORMAT_TEXTURE] = "texture",
                                                [VITRINE_FORMAT_ENVIRONMENT] = "environment"};

static void print_format_json(const vitrine_format_info *format) {
    printf("{\"kind\": \"%s\"", format_kind_names[format->kind]);
    print_json_member("name", format->name);
    print_json_list("extensions", format->extensions);
    print_json_list("media_types", format->media_types);
    putchar('}');
}

static void print_format(const vitrine_format_info *format) {
    printf("%-12s %-14s ", format_kind_names[format->kind], format->name);
    for (const char *at = format->extensions; *at; at++)
        putchar(*at == '|' ? ' ' : *at);
    putchar('\n');
}

int cli_formats(const cli_options *options) {
    vitrine_format_info format = {.struct_size = sizeof format};
    for (uint32_t i = 0; vitrine_format_describe(i, &format, NULL) == VITRINE_OK; i++) {
        if (options->json) {
            fputs(i ? ",\n " : "[", stdout);
            print_format_json(&format);
        } else {
            print_format(&format);
        }
    }
    fputs(options->json ? "]\n" : "", stdout);
    return EXIT_DONE;
}
