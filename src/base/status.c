#include "base/status.h"
#include "base/text.h"
#include <stdarg.h>
#include <stdio.h>

void vtr_status_set(vtr_status *status, vitrine_result code, const char *format, ...) {
    if (status->code != VITRINE_OK)
        return;
    status->code = code;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(status->message, sizeof status->message, format, arguments);
    va_end(arguments);
}

void vtr_status_locate(vtr_status *status, const char *format, ...) {
    char place[sizeof status->message / 2], whole[2 * sizeof status->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    snprintf(whole, sizeof whole, "%s: %s", place, status->message);
    memcpy(status->message, whole, sizeof status->message - 1);
    status->message[sizeof status->message - 1] = '\0';
}

vitrine_result vtr_status_report(const vtr_status *status, vitrine_error *error) {
    if (error)
        vtr_make_printable(status->code == VITRINE_OK ? "" : status->message, error->message, sizeof error->message);
    return status->code;
}

void vtr_warn(const vtr_warnings *warnings, const char *format, ...) {
    if (!warnings || !warnings->function)
        return;
    char raw[sizeof(vitrine_error)], line[sizeof(vitrine_error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    vtr_make_printable(raw, line, sizeof line);
    warnings->function(warnings->user, line);
}
