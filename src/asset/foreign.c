#include "asset/foreign.h"

enum { NEAR_START = -1, SEARCHED_BYTES = 512 };

typedef struct {
    int offset;
    const char *mark, *message;
} signature;

#define MODEL(kind) "is " kind ", which is not read; export it as glTF, GLB, OBJ, PLY or STL"
#define IMAGE(kind) "is " kind ", which is not read; convert it to PNG, JPEG or WebP"
#define PACKED(kind) "is compressed with " kind "; unpack it first"
#define PICTURE "is an image, not a model"
#define WEB_PAGE "is a web page; download the raw file instead"

static const signature placeholders[] = {
    {0, "version https://git-lfs", "is a Git LFS pointer, not the file itself; run `git lfs pull`"},
    {0, "/annex/objects/", "is a git-annex pointer, not the file itself; run `git annex get`"},
};

static const signature pages[] = {
    {NEAR_START, "<!DOCTYPE html", WEB_PAGE},
    {NEAR_START, "<!doctype html", WEB_PAGE},
    {0, "<html", WEB_PAGE},
};

static const signature models[] = {
    {0, "Kaydara FBX Binary", MODEL("an FBX file")},
    {0, "; FBX ", MODEL("an FBX file")},
    {0, "BLENDER", MODEL("a Blender file")},
    {0, "PXR-USDC", MODEL("a USD file")},
    {0, "#usda", MODEL("a USD file")},
    {NEAR_START, "<COLLADA", MODEL("a COLLADA file")},
    {NEAR_START, "<X3D", MODEL("an X3D file")},
    {NEAR_START, "<amf", MODEL("an AMF file")},
    {NEAR_START, "<VTKFile", MODEL("a VTK file")},
    {0, "# vtk DataFile", MODEL("a VTK file")},
    {0, "#VRML", MODEL("a VRML file")},
    {0, "ISO-10303-21", MODEL("a STEP or IFC file")},
    {0, "3D Geometry File Format", MODEL("a Rhino file")},
    {0, "//Maya ASCII", MODEL("a Maya file")},
    {0, "Ogawa", MODEL("an Alembic file")},
    {0, "DRACO", MODEL("a bare Draco file")},
    {0, "OFF", MODEL("an OFF file")},
    {0, "COFF", MODEL("an OFF file")},
    {0, "LASF", MODEL("a LAS point cloud")},
    {0, "ASTM-E57", MODEL("an E57 point cloud")},
    {0, "# .PCD", MODEL("a PCD point cloud")},
    {0, "xof 03", MODEL("a DirectX file")},
    {0, "AC10", MODEL("a DWG file")},
    {0, "b3dm", MODEL("a 3D Tiles file")},
    {0, "PK\x03\x04", "is a ZIP archive (as USDZ and 3MF files are); unpack it, or export the model as glTF"},
    {0, "\x1f\x8b\x08", PACKED("gzip")},
    {0, "\x28\xb5\x2f\xfd", PACKED("Zstandard")},
    {0,
     "\xfd"
     "7zXZ",
     PACKED("xz")},
    {0, "7z\xbc\xaf", PACKED("7-Zip")},
    {0, "Rar!", PACKED("RAR")},
    {0, "\x89PNG", PICTURE},
    {0, "\xff\xd8\xff", PICTURE},
    {8, "WEBP", PICTURE},
    {0, "#?RADIANCE", PICTURE},
    {0, "v/1\x01", PICTURE},
};

static const signature images[] = {
    {1, "KTX ", IMAGE("a KTX image")},      {0, "DDS ", IMAGE("a DDS image")},
    {0, "GIF8", IMAGE("a GIF image")},      {0, "II*", IMAGE("a TIFF image")},
    {0, "MM", IMAGE("a TIFF image")},       {0, "8BPS", IMAGE("a Photoshop image")},
    {4, "ftypavi", IMAGE("an AVIF image")}, {4, "ftyphei", IMAGE("a HEIF image")},
};

static bool matches(vtr_bytes bytes, const signature *s) {
    if (s->offset == NEAR_START)
        return bytes.size > 0 &&
               memmem(bytes.data, VTR_MIN(bytes.size, (size_t)SEARCHED_BYTES), s->mark, strlen(s->mark));
    const size_t offset = (size_t)s->offset;
    return bytes.size > offset && vtr_starts_with((vtr_bytes){bytes.data + offset, bytes.size - offset}, s->mark);
}

static bool check(vtr_bytes bytes, const signature *known, uint32_t count, vitrine_result code, vtr_status *status) {
    for (uint32_t i = 0; i < count; i++)
        if (matches(bytes, &known[i]))
            return vtr_fail(status, code, "%s", known[i].message);
    return true;
}

bool vtr_check_not_placeholder(vtr_bytes bytes, vtr_status *status) {
    return check(bytes, placeholders, VTR_COUNT(placeholders), VITRINE_ERROR_FORMAT, status) &&
           check(bytes, pages, VTR_COUNT(pages), VITRINE_ERROR_FORMAT, status);
}

bool vtr_check_not_foreign_model(vtr_bytes bytes, vtr_status *status) {
    return check(bytes, models, VTR_COUNT(models), VITRINE_ERROR_UNSUPPORTED, status);
}

bool vtr_check_not_foreign_image(vtr_bytes bytes, vtr_status *status) {
    return check(bytes, images, VTR_COUNT(images), VITRINE_ERROR_UNSUPPORTED, status);
}
