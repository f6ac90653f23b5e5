/* Passes that fill and copy. */
#include "graph/internal.h"

typedef struct {
    vtr_image image, to_image;
    vtr_buffer from, to;
    uint32_t value, rows;
} transfer;

static vtr_gpu_image *image_of(const vtr_pass *pass, vtr_image image) {
    return pass->graph->resources.items[image.id - 1].image;
}

static void record(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const transfer *t = data;
    if (t->to_image.id && t->image.id)
        vtr_cmd_copy_texels(cmd, image_of(pass, t->image), image_of(pass, t->to_image));
    else if (t->to_image.id)
        vtr_cmd_copy_into_image(cmd, vtr_pass_span(pass, t->from), image_of(pass, t->to_image), t->rows);
    else if (t->image.id)
        vtr_cmd_copy_image(cmd, image_of(pass, t->image), t->image.first_mip, vtr_pass_span(pass, t->to));
    else if (t->from.id)
        vtr_cmd_copy(cmd, vtr_pass_span(pass, t->from), vtr_pass_span(pass, t->to));
    else
        vtr_cmd_fill(cmd, vtr_pass_span(pass, t->to), t->value);
}

static void add(vtr_graph *graph, const char *name, transfer t) {
    vtr_pass *pass = vtr_graph_pass(graph, name);
    vtr_pass_use_image(pass, t.image, (vtr_use){.kind = VTR_USE_COPY_FROM, .binding = VTR_UNBOUND});
    vtr_pass_use_buffer(pass, t.from, VTR_USE_COPY_FROM, VTR_UNBOUND);
    if (t.to_image.id)
        vtr_pass_use_image(pass, t.to_image, (vtr_use){.kind = VTR_USE_COPY_TO, .binding = VTR_UNBOUND});
    else
        vtr_pass_use_buffer(pass, t.to, VTR_USE_COPY_TO, VTR_UNBOUND);
    vtr_pass_on_record(pass, record, &t, sizeof t);
}

void vtr_graph_fill(vtr_graph *graph, const char *name, vtr_buffer buffer, uint32_t value) {
    add(graph, name, (transfer){.to = buffer, .value = value});
}

void vtr_graph_copy(vtr_graph *graph, const char *name, vtr_buffer from, vtr_buffer to) {
    add(graph, name, (transfer){.from = from, .to = to});
}

void vtr_graph_copy_image(vtr_graph *graph, const char *name, vtr_image from, vtr_buffer to) {
    add(graph, name, (transfer){.image = from, .to = to});
}

void vtr_graph_copy_into_image(vtr_graph *graph, const char *name, vtr_buffer from, vtr_image to, uint32_t rows) {
    add(graph, name, (transfer){.from = from, .to_image = to, .rows = rows});
}

void vtr_graph_copy_texels(vtr_graph *graph, const char *name, vtr_image from, vtr_image to) {
    add(graph, name, (transfer){.image = from, .to_image = to});
}
