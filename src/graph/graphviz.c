#include "graph/internal.h"

static void write_resource(const vtr_resource *resource, uint32_t index, vtr_text *text) {
    vtr_text_add(text, "  r%u [label=\"%s\\n", index, resource->name);
    if (resource->is_image)
        vtr_text_add(text, "%ux%u, %u mips", resource->desc.width, resource->desc.height, resource->desc.mips);
    else
        vtr_text_add(text, "%llu bytes", (unsigned long long)resource->span.size);
    vtr_text_add(text, "\"%s];\n", resource->lifetime >= VTR_KEPT ? ", peripheries=2" : "");
}

void vtr_graph_write_graphviz(const vtr_graph *graph, vtr_text *text) {
    vtr_text_add(text, "digraph frame {\n  rankdir=LR;\n");
    for (uint32_t i = 0; i < graph->resources.count; i++)
        if (graph->resources.items[i].name)
            write_resource(&graph->resources.items[i], i, text);
    for (uint32_t i = 0; i < graph->passes.count; i++) {
        const vtr_pass *pass = graph->passes.items[i];
        vtr_text_add(text, "  p%u [label=\"%s\", shape=box, style=%s];\n", i, pass->name,
                     pass->runs ? "filled" : "dashed");
        for (const vtr_use *use = pass->first_use; use; use = use->next) {
            if (!graph->resources.items[use->resource].name)
                continue;
            if (vtr_use_writes(use))
                vtr_text_add(text, "  p%u -> r%u;\n", i, use->resource);
            else
                vtr_text_add(text, "  r%u -> p%u;\n", use->resource, i);
        }
    }
    vtr_text_add(text, "}\n");
}
