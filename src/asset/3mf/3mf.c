/* The package: finding the root part, and reading all that it leads to. */
#include "asset/3mf/3mf.h"
#include "asset/3mf/document.h"
#include "base/file.h"

static const char relationships[] = "_rels/.rels", usual_root[] = "3D/3dmodel.model";

bool vtr_3mf_recognise(const vtr_zip *zip) {
    bool has_model_part = false;
    for (uint32_t i = 0; i < zip->entries.count; i++)
        has_model_part |= strcmp(vtr_path_extension(zip->entries.items[i].plain), ".model") == 0;
    return has_model_part && (vtr_zip_find(zip, NULL, relationships) || vtr_zip_find(zip, NULL, usual_root));
}

typedef struct {
    const vtr_zip *zip;
    const vtr_zip_entry *root;
} root_search;

static bool consider_relationship(void *user, const vtr_xml_element *element, vtr_status *status) {
    root_search *search = user;
    const char *type = vtr_path_name(vtr_xml_text(element, "Type", ""));
    if (strcmp(type, "keystore") == 0)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "the content is encrypted (3MF Secure Content)");
    if (strcmp(type, "3dmodel") == 0 && !search->root)
        search->root = vtr_zip_find(search->zip, NULL, vtr_xml_text(element, "Target", ""));
    return true;
}

static bool read_parts(vtr_3mf_document *document, vtr_status *status) {
    root_search search = {.zip = document->zip};
    const vtr_zip_entry *list = vtr_zip_find(document->zip, NULL, relationships);
    const vtr_xml_visitor visitor = {.open = consider_relationship, .user = &search};
    if (list && !vtr_xml_read(document->zip, list, &visitor, status))
        return false;
    const vtr_zip_entry *root = search.root ? search.root : vtr_zip_find(document->zip, NULL, usual_root);
    if (!root)
        return vtr_3mf_fail(status, "%s names no 3D model that is in the package", relationships);
    uint32_t part;
    bool ok = vtr_3mf_require_part(document, root, &part, status);
    for (; ok && part < document->parts.count; part++)
        ok = vtr_3mf_read_part(document, part, status);
    return ok;
}

bool vtr_3mf_parse(vtr_zip *zip, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    vtr_3mf_document document = {.zip = zip, .options = options};
    const bool ok = read_parts(&document, status) && vtr_3mf_read_slicer_settings(&document, status) &&
                    vtr_3mf_build(&document, model, status);
    vtr_3mf_document_free(&document);
    return ok;
}
