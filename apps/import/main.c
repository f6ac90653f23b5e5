#include "glb.h"
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static FILE *messages;

static void say(const char *prefix, const char *format, va_list arguments) {
    char line[400];
    vsnprintf(line, sizeof line, format, arguments);
    for (char *at = line; *at; at++)
        if ((unsigned char)*at < ' ')
            *at = ' ';
    fprintf(messages ? messages : stderr, "%s%s\n", prefix, line);
    fflush(messages);
}

void refuse(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
    _Exit(STATUS_REFUSED);
}

void warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("warning: ", format, arguments);
    va_end(arguments);
}

static const double *turn_for(const char *axis) {
    static const struct {
        const char *axis;
        double columns[16];
    } turns[] = {{"y", {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}},
                 {"-y", {1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1}},
                 {"z", {1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1}},
                 {"-z", {1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1}},
                 {"x", {0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}},
                 {"-x", {0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}}};
    for (size_t i = 0; i < sizeof turns / sizeof *turns; i++)
        if (strcmp(axis, turns[i].axis) == 0)
            return turns[i].columns;
    return NULL;
}

int main(int count, char **words) {
    import_request request = {0};
    if (count != 5 || !(request.y_up_from_file = turn_for(words[2])) || !map_input(&request)) {
        fprintf(stderr,
                "Vitrine runs this program to read other formats.\n"
                "Usage: %s FORMAT UP_AXIS MEMORY_MIB THREADS <FILE >OUT.glb\n",
                words[0]);
        return STATUS_WRONG_CALL;
    }
    request.format = words[1];
    request.thread_limit = (uint32_t)strtoul(words[4], NULL, 10);
    FILE *output;
    if (!take_streams(&output, &messages))
        refuse("the helper cannot set up its streams");
    limit_process((uint64_t)strtoul(words[3], NULL, 10) << 20);
    convert(&request);
    glb_write(output);
    /* Tearing the libraries down would only take time. */
    _Exit(0);
}
