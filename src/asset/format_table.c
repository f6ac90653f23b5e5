/* One row a format. Of two rows with the same evidence the earlier wins, so a format that is built on a container goes
 * before the container. Messages list the rows in this order. */
#include "asset/archive/archive.h"
#include "asset/cloud/cloud.h"
#include "asset/formats.h"
#include "asset/gltf/gltf.h"
#include "asset/image/decoders.h"
#include "asset/import/import.h"
#include "asset/obj/obj.h"
#include "asset/ply/ply.h"
#include "asset/splat/splat.h"
#include "asset/stl/stl.h"

/* clang-format off */
#define MARK(how, where, bytes) {.evidence = (how), .mark = (bytes), .mark_size = sizeof(bytes) - 1, .offset = (where)}
#define AT(offset, bytes) MARK(VTR_BY_SIGNATURE, offset, bytes)
#define STARTS(bytes) AT(0, bytes)
#define NEAR_START(bytes) AT(VTR_NEAR_START, bytes)
#define TEST(how, function) {.evidence = (how), .test = (function)}
#define NAME(how) {.evidence = (how)}

const vtr_format vtr_formats[] = {
    {VTR_FORMAT_MODEL, "glTF", ".gltf", "model/gltf+json",
     {TEST(VTR_BY_TEXT_SIGNATURE, vtr_gltf_recognise)},
     .parse_text = vtr_gltf_parse},
    {VTR_FORMAT_MODEL, "GLB", ".glb", "model/gltf-binary",
     {STARTS("glTF")},
     .parse = vtr_gltf_parse},
    {VTR_FORMAT_MODEL, "OBJ", ".obj", "model/obj",
     {TEST(VTR_BY_TEXT_RESEMBLANCE, vtr_obj_recognise), NAME(VTR_BY_NAME_IF_TEXT)},
     .parse_text = vtr_obj_parse},
    {VTR_FORMAT_MODEL, "PLY", ".ply", "application/vnd.ply",
     {TEST(VTR_BY_SIGNATURE, vtr_ply_recognise), TEST(VTR_BY_TEXT_SIGNATURE, vtr_ply_recognise)},
     .parse = vtr_ply_parse, .parse_text = vtr_ply_parse},
    {VTR_FORMAT_MODEL, "STL", ".stl", "model/stl|model/x.stl-ascii|model/x.stl-binary",
     {TEST(VTR_BY_STRUCTURE, vtr_stl_has_binary_size), TEST(VTR_BY_RESEMBLANCE, vtr_stl_looks_binary),
      NAME(VTR_BY_NAME_IF_BINARY), TEST(VTR_BY_TEXT_SIGNATURE, vtr_stl_recognise_text)},
     .parse = vtr_stl_parse_binary, .parse_text = vtr_stl_parse_text},
    {VTR_FORMAT_MODEL, "3MF", ".3mf", "model/3mf",
     {NAME(VTR_BY_NAME_IF_BINARY)},
     .parse = vtr_zip_parse},
    {VTR_FORMAT_MODEL, "FBX", ".fbx", "application/vnd.autodesk.fbx",
     {STARTS("Kaydara FBX Binary"), TEST(VTR_BY_TEXT_SIGNATURE, vtr_fbx_recognise_text)},
     .parse = vtr_fbx_parse, .parse_text = vtr_fbx_parse, .is_available = vtr_mesh_importer_is_installed},
    {VTR_FORMAT_MODEL, "COLLADA", ".dae", "model/vnd.collada+xml",
     {TEST(VTR_BY_TEXT_SIGNATURE, vtr_collada_recognise)},
     .parse_text = vtr_collada_parse, .is_available = vtr_mesh_importer_is_installed},
    {VTR_FORMAT_MODEL, "3DS", ".3ds", "image/x-3ds",
     {TEST(VTR_BY_SIGNATURE, vtr_3ds_recognise)},
     .parse = vtr_3ds_parse, .is_available = vtr_mesh_importer_is_installed},
    {VTR_FORMAT_MODEL, "OFF", ".off", "application/vnd.off",
     {TEST(VTR_BY_TEXT_SIGNATURE, vtr_off_recognise), NAME(VTR_BY_NAME_IF_TEXT)},
     .parse_text = vtr_off_parse, .is_available = vtr_mesh_importer_is_installed},
    {VTR_FORMAT_MODEL, "STEP", ".step|.stp", "model/step",
     {TEST(VTR_BY_TEXT_SIGNATURE, vtr_step_recognise)},
     .parse_text = vtr_step_parse, .is_available = vtr_cad_importer_is_installed},
    {VTR_FORMAT_MODEL, "IGES", ".iges|.igs", "model/iges",
     {TEST(VTR_BY_SIGNATURE, vtr_iges_recognise), NAME(VTR_BY_NAME_IF_TEXT)},
     .parse = vtr_iges_parse, .parse_text = vtr_iges_parse, .is_available = vtr_cad_importer_is_installed},

    {VTR_FORMAT_MODEL, "SPLAT", ".splat", "model/x-splat",
     {TEST(VTR_BY_STRUCTURE, vtr_dot_splat_recognise), {VTR_BY_NAME_IF_BINARY, .is_always_binary = true}},
     .parse = vtr_dot_splat_parse},
    {VTR_FORMAT_MODEL, "SPZ", ".spz", "model/x-spz",
     {STARTS("NGSP")},
     .parse = vtr_spz_parse},
    {VTR_FORMAT_MODEL, "PTS", ".pts", "application/vnd.pts",
     {TEST(VTR_BY_TEXT_RESEMBLANCE, vtr_pts_recognise), NAME(VTR_BY_NAME_IF_TEXT)},
     .parse_text = vtr_pts_parse},
    {VTR_FORMAT_MODEL, "XYZ", ".xyz|.xyzn|.xyzrgb", "model/x-xyz-points",
     {TEST(VTR_BY_TEXT_RESEMBLANCE, vtr_xyz_recognise), NAME(VTR_BY_NAME_IF_TEXT)},
     .parse_text = vtr_xyz_parse},
    {VTR_FORMAT_MODEL, "PCD", ".pcd", "model/x-pcd",
     {TEST(VTR_BY_SIGNATURE, vtr_pcd_recognise), TEST(VTR_BY_TEXT_SIGNATURE, vtr_pcd_recognise)},
     .parse = vtr_pcd_parse, .parse_text = vtr_pcd_parse},
    {VTR_FORMAT_MODEL, "LAS", ".las", "application/vnd.las",
     {STARTS("LASF")},
     .parse = vtr_las_parse},
    {VTR_FORMAT_MODEL, "Draco", ".drc", "application/vnd.drc",
     {STARTS("DRACO")},
     .parse = vtr_drc_parse},

    {VTR_FORMAT_ARCHIVE, "zip", ".zip", "",
     {STARTS("PK\x03\x04"), STARTS("PK\x05\x06"), STARTS("PK\x07\x08"), STARTS("PK00PK")},
     .parse = vtr_zip_parse},
    {VTR_FORMAT_ARCHIVE, "gzip", ".gz", "",
     {STARTS("\x1f\x8b\x08")},
     .parse = vtr_gzip_parse},

    {VTR_FORMAT_SCENE, "Vitrine scene", ".ini", .media_types = ""},

    {VTR_FORMAT_ENVIRONMENT, "Radiance HDR", ".hdr", "image/vnd.radiance",
     {STARTS("#?RADIANCE"), MARK(VTR_BY_RESEMBLANCE, 0, "#?")},
     .decode_panorama = vtr_radiance_decode},
    {VTR_FORMAT_ENVIRONMENT, "OpenEXR", ".exr", "image/x-exr",
     {STARTS("v/1\x01")},
     .decode_panorama = vtr_exr_decode, .decode_bitmap = vtr_exr_decode_texture, .measure_bitmap = vtr_exr_measure},

    {VTR_FORMAT_TEXTURE, "PNG", ".png", "image/png",
     {STARTS("\x89PNG")},
     .decode_bitmap = vtr_png_decode, .measure_bitmap = vtr_png_measure},
    {VTR_FORMAT_TEXTURE, "JPEG", ".jpg|.jpeg", "image/jpeg",
     {STARTS("\xff\xd8\xff")},
     .decode_bitmap = vtr_jpeg_decode, .measure_bitmap = vtr_jpeg_measure},
    {VTR_FORMAT_TEXTURE, "WebP", ".webp", "image/webp",
     {AT(8, "WEBP")},
     .decode_bitmap = vtr_webp_decode, .measure_bitmap = vtr_webp_measure},
    {VTR_FORMAT_TEXTURE, "TGA", ".tga", "image/x-tga",
     {TEST(VTR_BY_RESEMBLANCE, vtr_tga_recognise)},
     .decode_bitmap = vtr_tga_or_bmp_decode, .measure_bitmap = vtr_tga_or_bmp_measure},
    {VTR_FORMAT_TEXTURE, "BMP", ".bmp", "image/bmp",
     {MARK(VTR_BY_RESEMBLANCE, 0, "BM")},
     .decode_bitmap = vtr_tga_or_bmp_decode, .measure_bitmap = vtr_tga_or_bmp_measure},
    {VTR_FORMAT_TEXTURE, "TIFF", ".tif|.tiff", "image/tiff",
     {STARTS("II*\0"), STARTS("MM\0*"), STARTS("II+\0"), STARTS("MM\0+")},
     .decode_bitmap = vtr_tiff_decode, .measure_bitmap = vtr_tiff_measure},
    {VTR_FORMAT_TEXTURE, "DDS", ".dds", "image/x-dds",
     {TEST(VTR_BY_SIGNATURE, vtr_dds_recognise)},
     .decode_bitmap = vtr_dds_decode, .measure_bitmap = vtr_dds_measure},
    {VTR_FORMAT_TEXTURE, "KTX2", ".ktx2", "image/ktx2",
     {STARTS("\xabKTX 20")},
     .decode_bitmap = vtr_ktx2_decode, .measure_bitmap = vtr_ktx2_measure},

    /* The rest are not read. */

    {VTR_FORMAT_MODEL, "a material library", ".mtl", .clues = {NAME(VTR_BY_NAME_IF_TEXT)},
     .advice = "open the OBJ file that uses it"},
    {VTR_FORMAT_MODEL, "a Blender file",      .clues = {STARTS("BLENDER")}},
    {VTR_FORMAT_MODEL, "a USD file",          .clues = {STARTS("PXR-USDC"), STARTS("#usda")}},
    {VTR_FORMAT_MODEL, "an X3D file",         .clues = {NEAR_START("<X3D")}},
    {VTR_FORMAT_MODEL, "an AMF file",         .clues = {NEAR_START("<amf")}},
    {VTR_FORMAT_MODEL, "a VTK file",          .clues = {NEAR_START("<VTKFile"), STARTS("# vtk DataFile")}},
    {VTR_FORMAT_MODEL, "a VRML file",         .clues = {STARTS("#VRML")}},
    {VTR_FORMAT_MODEL, "an IFC file",         .clues = {TEST(VTR_BY_SIGNATURE, vtr_ifc_recognise)}},
    {VTR_FORMAT_MODEL, "a Rhino file",        .clues = {STARTS("3D Geometry File Format")}},
    {VTR_FORMAT_MODEL, "a Maya file",         .clues = {STARTS("//Maya ASCII")}},
    {VTR_FORMAT_MODEL, "an Alembic file",     .clues = {STARTS("Ogawa")}},
    {VTR_FORMAT_MODEL, "an E57 point cloud",  .clues = {STARTS("ASTM-E57")}},
    {VTR_FORMAT_MODEL, "a DirectX file",      .clues = {STARTS("xof 03")}},
    {VTR_FORMAT_MODEL, "a DWG file",          .clues = {STARTS("AC10")}},
    {VTR_FORMAT_MODEL, "a 3D Tiles file",     .clues = {STARTS("b3dm")}},

    {VTR_FORMAT_ARCHIVE, "a tar archive",             .clues = {AT(257, "ustar\0"), AT(257, "ustar  \0")}},
    {VTR_FORMAT_ARCHIVE, "compressed with Zstandard", .clues = {STARTS("\x28\xb5\x2f\xfd")}},
    {VTR_FORMAT_ARCHIVE, "compressed with xz",        .clues = {STARTS("\xfd" "7zXZ")}},
    {VTR_FORMAT_ARCHIVE, "compressed with 7-Zip",     .clues = {STARTS("7z\xbc\xaf")}},
    {VTR_FORMAT_ARCHIVE, "compressed with RAR",       .clues = {STARTS("Rar!")}},

    {VTR_FORMAT_TEXTURE, "a KTX 1 image",     .clues = {STARTS("\xabKTX ")}},
    {VTR_FORMAT_TEXTURE, "a GIF image",       .clues = {STARTS("GIF8")}},
    {VTR_FORMAT_TEXTURE, "a Photoshop image", .clues = {STARTS("8BPS")}},
    {VTR_FORMAT_TEXTURE, "an AVIF image",     .clues = {AT(4, "ftypavi")}},
    {VTR_FORMAT_TEXTURE, "a HEIF image",      .clues = {AT(4, "ftyphei")}},
};
/* clang-format on */

const uint32_t vtr_format_count = VTR_COUNT(vtr_formats);
