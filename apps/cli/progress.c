/* The progress line. */
#include "cli.h"

enum { QUIET_MS = 1000, REDRAW_MS = 100, BAR_CELLS = 20, LINE_BYTES = 256 };

static struct {
    bool enabled, shown;
    double began_ms, drawn_ms;
    char work[LINE_BYTES], drawing[LINE_BYTES], loading[LINE_BYTES];
} line;

double cli_now_ms(void) {
    return 1e3 * system_now_s();
}

void cli_progress_begin(void) {
    line.enabled = system_has_terminal();
    line.began_ms = cli_now_ms();
}

void cli_progress_erase(void) {
    system_lock_terminal();
    if (line.shown) {
        fputs("\r\033[K", stderr);
        fflush(stderr);
    }
    line.shown = false;
    system_unlock_terminal();
}

static void draw(void) {
    const double now_ms = cli_now_ms();
    if (now_ms - line.began_ms < QUIET_MS || (line.shown && now_ms - line.drawn_ms < REDRAW_MS))
        return;
    char text[3 * LINE_BYTES];
    const size_t columns = system_terminal_columns();
    snprintf(text, columns < sizeof text ? columns : sizeof text, "%s%s%s", line.work, line.drawing, line.loading);
    fprintf(stderr, "\r%s\033[K", text);
    fflush(stderr);
    line.shown = true;
    line.drawn_ms = now_ms;
}

void cli_progress_of_work(uint64_t done, uint64_t total, const char *unit) {
    if (!line.enabled || total < 2 || done == 0)
        return;
    const int full = (int)(done * BAR_CELLS / total);
    const unsigned long left_s =
        (unsigned long)((cli_now_ms() - line.began_ms) / 1e3 * (double)(total - done) / (double)done);
    system_lock_terminal();
    snprintf(line.work, sizeof line.work, "[%.*s%*s] %llu/%llu %s, %lu:%02lu left  ", full, "####################",
             BAR_CELLS - full, "", (unsigned long long)done, (unsigned long long)total, unit, left_s / 60, left_s % 60);
    draw();
    system_unlock_terminal();
}

void cli_progress_of_drawing(float fraction) {
    if (!line.enabled)
        return;
    system_lock_terminal();
    *line.drawing = '\0';
    if (fraction < 1) {
        snprintf(line.drawing, sizeof line.drawing, "drawing %3d%%  ", (int)(100 * fraction));
        draw();
    } else if (!*line.work) {
        cli_progress_erase();
    }
    system_unlock_terminal();
}

void cli_progress_of_loading(const char *input, float fraction) {
    if (!line.enabled)
        return;
    system_lock_terminal();
    *line.loading = '\0';
    if (input) {
        const char *slash = strrchr(input, '/');
        snprintf(line.loading, sizeof line.loading, "loading %3d%% %s", (int)(100 * fraction),
                 slash ? slash + 1 : input);
        /* In plain ASCII, a byte is a column and commands nothing. */
        for (char *c = line.loading; *c; c++)
            *c = (char)(*c >= ' ' && *c <= '~' ? *c : '?');
        draw();
    } else if (!*line.work) {
        cli_progress_erase();
    }
    system_unlock_terminal();
}
