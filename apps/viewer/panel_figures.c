/* Where the time and the memory go. */
#include "viewer.h"

static uint32_t copy_figures(const vitrine_named_value *from, uint32_t count, vitrine_named_value *to,
                             char (*names)[40]) {
    count = count < MOST_FIGURES ? count : MOST_FIGURES;
    for (uint32_t i = 0; i < count; i++) {
        snprintf(names[i], sizeof *names, "%s", from[i].name);
        to[i] = (vitrine_named_value){names[i], from[i].value};
    }
    return count;
}

/* This waits for the frame, so it is called only while the figures are shown. */
void viewer_note_figures(viewer *v) {
    viewer_figures *f = &v->figures;
    vitrine_frame_stats stats = {.struct_size = sizeof stats};
    if (vitrine_renderer_stats(v->renderer, &stats, NULL) != VITRINE_OK)
        return;
    f->stats = stats;
    f->stats.pass_count = copy_figures(stats.pass_ms, stats.pass_count, f->passes, f->names);
    f->stats.memory_count = copy_figures(stats.memory_bytes, stats.memory_count, f->memory, f->names + MOST_FIGURES);
    snprintf(f->device, sizeof f->device, "%s", stats.device);
}

static void row(const viewer *v, const char *name, int decimals, double value, const char *unit) {
    ui_text("%s", name);
    ui_same_line(200 * v->ui_scale);
    ui_text("%.*f %s", decimals, value, unit);
}

void viewer_figures_tab(viewer *v) {
    const viewer_figures *f = &v->figures;
    const vitrine_frame_stats *stats = &f->stats;
    const double median_ms = viewer_recent_ms(&v->pace, 30);
    char caption[96];
    snprintf(caption, sizeof caption, "%.1f ms, %.1f a second, at %.0f%% size", median_ms,
             median_ms > 0 ? 1000 / median_ms : 0, 100 * v->pace.scale);
    ui_text("%s", f->device);
    ui_plot(v->pace.frame_ms, FRAME_RING, v->pace.frame_count % FRAME_RING, (float)fmax(2.5 * median_ms, 1),
            median_ms > 0 ? caption : "Move the view to time it");
    ui_heading("Culling");
    viewer_setting_widget(v, "culling.freeze");
    row(v, "triangles in the scene", 0, (double)stats->triangles_total, "");
    row(v, "triangles, first phase", 0, (double)stats->triangles_drawn[0], "");
    row(v, "triangles, second phase", 0, (double)stats->triangles_drawn[1], "");
    row(v, "meshlets, first phase", 0, (double)stats->meshlets_drawn[0], "");
    row(v, "meshlets, second phase", 0, (double)stats->meshlets_drawn[1], "");
    row(v, "draw calls", 0, stats->draw_calls, "");
    row(v, "lights", 0, stats->lights, "");
    row(v, "particles", 0, stats->particles, "");
    ui_heading("Passes");
    for (uint32_t i = 0; i < stats->pass_count; i++)
        row(v, f->passes[i].name, 2, f->passes[i].value, "ms");
    ui_heading("Device memory");
    for (uint32_t i = 0; i < stats->memory_count; i++)
        row(v, f->memory[i].name, 1, f->memory[i].value / 1e6, "MB");
    row(v, "taken from the driver", 1, (double)stats->device_memory_bytes / 1e6, "MB");
}
