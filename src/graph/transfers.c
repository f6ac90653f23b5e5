/* Passes that fill and copy. */
#include "graph/internal.h"

typedef struct {
    vtr_image image, to_image;
    vtr_buffer from, to;
    uint32_t value;
} transfer;

static vtr_gpu_image *image_of(const vtr_pass *pass, vtr_image image) {
    return pass->graph->resources.items[image.id - 1].image;
}

static void record_texels(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const transfer *t = data;
    vtr_cmd_copy_texels(cmd, image_of(pass, t->image), image_of(pass, t->to_image));
}

static void record(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const transfer *t = data;
    const vtr_gpu_span to = vtr_pass_span(pass, t->to);
    if (t->image.id)
        vtr_cmd_copy_image(cmd, image_of(pass, t->image), t->image.first_mip, to);
    else if (t->from.id)
        vtr_cmd_copy(cmd, vtr_pass_span(pass, t->from), to);
    else
        vtr_cmd_fill(cmd, to, t->value);
}

static void add(vtr_graph *graph, const char *name, transfer t) {
    vtr_pass *pass = vtr_graph_pass(graph, name);
    vtr_pass_use_image(pass, t.image, (vtr_use){.kind = VTR_USE_COPY_FROM, .binding = VTR_UNBOUND});
    vtr_pass_use_buffer(pass, t.from, VTR_USE_COPY_FROM, VTR_UNBOUND);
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

void vtr_graph_copy_texels(vtr_graph *graph, const char *name, vtr_image from, vtr_image to) {
    vtr_pass *pass = vtr_graph_pass(graph, name);
    vtr_pass_use_image(pass, from, (vtr_use){.kind = VTR_USE_COPY_FROM, .binding = VTR_UNBOUND});
    vtr_pass_use_image(pass, to, (vtr_use){.kind = VTR_USE_COPY_TO, .binding = VTR_UNBOUND});
    vtr_pass_on_record(pass, record_texels, &(transfer){.image = from, .to_image = to}, sizeof(transfer));
}
