// Reads a file into an XCAF document, tessellates its parts, and walks its assemblies.
#include "cad.h"
#include <BRepBndLib.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <OSD_Parallel.hxx>
#include <OSD_ThreadPool.hxx>
#include <RWMesh_FaceIterator.hxx>
#include <STEPCAFControl_ExternFile.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <TDF_Tool.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <vector>

namespace {

// How far triangles may lie from a surface, as a share of the part's diagonal or, if that gives more, of the model's.
constexpr double part_deflection = 1e-3, model_deflection = 1e-4;
constexpr double angular_deflection_rad = 0.5;
constexpr uint32_t most_nodes = 1 << 20, most_depth = 256;

using color = std::array<float, 4>;
constexpr color no_color = {-1, -1, -1, -1};

color color_of(const Quantity_ColorRGBA &rgba) {
    const NCollection_Vec4<float> &values = rgba;
    return {values.r(), values.g(), values.b(), values.a()};
}

std::string name_of(const TDF_Label &label) {
    Handle(TDataStd_Name) name;
    return label.FindAttribute(TDataStd_Name::GetID(), name) ? TCollection_AsciiString(name->Get()).ToCString() : "";
}

double diagonal_of(const TopoDS_Shape &shape) {
    Bnd_Box box;
    // Faces alone, since construction lines may reach far out.
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
        BRepBndLib::Add(face.Current(), box, false);
    return box.IsVoid() || (box.IsOpen() && !box.HasFinitePart()) ? 0 : std::sqrt(box.FinitePart().SquareExtent());
}

struct triangles {
    std::vector<float> positions, normals;
    std::vector<uint32_t> indices;

    void add(RWMesh_FaceIterator &face) {
        const auto first = static_cast<int>(positions.size() / 3) - face.NodeLower();
        for (int node = face.NodeLower(); node <= face.NodeUpper(); node++) {
            const gp_XYZ position = face.NodeTransformed(node).XYZ();
            const gp_XYZ normal = face.HasNormals() ? face.NormalTransformed(node).XYZ() : gp_XYZ();
            for (int axis = 1; axis <= 3; axis++) {
                positions.push_back(static_cast<float>(position.Coord(axis)));
                normals.push_back(static_cast<float>(normal.Coord(axis)));
            }
        }
        for (int element = face.ElemLower(); element <= face.ElemUpper(); element++)
            for (int corner = 1; corner <= 3; corner++)
                indices.push_back(static_cast<uint32_t>(first + face.TriangleOriented(element).Value(corner)));
    }
};

struct walker {
    Handle(XCAFDoc_ColorTool) colors;
    double model_diagonal = 0;
    std::map<std::string, std::map<color, uint32_t>> meshes; // By the part's label, and the colour that it inherits.
    uint32_t node_count = 0, failed_faces = 0;
    bool has_surfaces = false;

    void tessellate(const TopoDS_Shape &shape) {
        const double deflection = std::max(diagonal_of(shape) * part_deflection, model_diagonal * model_deflection);
        if (deflection > Precision::Confusion())
            const BRepMesh_IncrementalMesh mesher(shape, deflection, false, angular_deflection_rad, true);
        TopLoc_Location unused;
        for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
            failed_faces += BRep_Tool::Triangulation(TopoDS::Face(face.Current()), unused).IsNull();
    }

    uint32_t add_mesh(const TDF_Label &part, const color &inherited) {
        std::map<color, triangles> by_color;
        for (RWMesh_FaceIterator face(part, TopLoc_Location(), true); face.More(); face.Next())
            if (!face.IsEmptyMesh())
                by_color[face.HasFaceColor() ? color_of(face.FaceColor()) : inherited].add(face);
        std::vector<cad_surface> surfaces;
        surfaces.reserve(by_color.size());
        for (const auto &[rgba, t] : by_color)
            surfaces.push_back({rgba == no_color ? nullptr : rgba.data(), t.positions.data(), t.normals.data(),
                                t.indices.data(), static_cast<uint32_t>(t.positions.size() / 3),
                                static_cast<uint32_t>(t.indices.size())});
        has_surfaces |= !surfaces.empty();
        return cad_add_mesh(name_of(part).c_str(), surfaces.data(), surfaces.size());
    }

    uint32_t mesh_of(const TDF_Label &part, const color &inherited) {
        TCollection_AsciiString entry;
        TDF_Tool::Entry(part, entry);
        std::map<color, uint32_t> &made = meshes[entry.ToCString()];
        if (made.empty())
            tessellate(XCAFDoc_ShapeTool::GetShape(part));
        if (made.count(inherited) == 0)
            made[inherited] = add_mesh(part, inherited);
        return made[inherited];
    }

    color own_color(const TDF_Label &label, const color &otherwise) const {
        Quantity_ColorRGBA rgba;
        const bool has_color =
            colors->GetColor(label, XCAFDoc_ColorSurf, rgba) || colors->GetColor(label, XCAFDoc_ColorGen, rgba);
        return has_color ? color_of(rgba) : otherwise;
    }

    void visit(const TDF_Label &label, uint32_t parent, uint32_t depth, const color &inherited) {
        if (++node_count > most_nodes || depth > most_depth)
            refuse("its assemblies have more than %u parts, or more than %u levels", most_nodes, most_depth);
        TDF_Label product = label;
        std::array<double, 16> columns = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
        if (XCAFDoc_ShapeTool::GetReferredShape(label, product)) {
            const gp_Trsf placing = XCAFDoc_ShapeTool::GetLocation(label).Transformation();
            for (size_t column = 0; column < 4; column++)
                for (size_t row = 0; row < 3; row++)
                    columns[4 * column + row] = placing.Value(static_cast<int>(row) + 1, static_cast<int>(column) + 1);
        }
        const color rgba = own_color(label, own_color(product, inherited));
        const std::string name = name_of(product);
        TDF_LabelSequence components;
        const bool is_assembly = XCAFDoc_ShapeTool::GetComponents(product, components);
        const glb_node node = {name.c_str(), columns.data(), parent, is_assembly ? NONE : mesh_of(product, rgba)};
        const uint32_t index = glb_add_node(&node);
        for (const TDF_Label &component : components)
            visit(component, index, depth + 1, rgba);
    }
};

// Parsing opens only the file itself. Transferring would open those that it names.
template <typename Reader> bool transfer(Reader &reader, const char *path, Handle(TDocStd_Document) & document) {
    reader.SetLayerMode(false);
    if (reader.ReadFile(path) != IFSelect_RetDone)
        refuse("the file is damaged: its syntax cannot be read");
    forbid_opening_files();
    return reader.Transfer(document);
}

// The readers are never destroyed: that takes long, and the process is about to end.
bool read_step(const char *path, Handle(TDocStd_Document) & document, int &other_files) {
    auto &reader = *new STEPCAFControl_Reader;
    reader.SetGDTMode(false);
    reader.SetPropsMode(false);
    reader.SetViewMode(false);
    const bool has_shapes = transfer(reader, path, document);
    other_files = reader.ExternFiles().Extent();
    return has_shapes;
}

bool read_iges(const char *path, Handle(TDocStd_Document) & document) {
    auto &reader = *new IGESCAFControl_Reader;
    reader.SetReadVisible(true);
    return transfer(reader, path, document);
}

} // namespace

bool cad_read(const import_request *request, bool is_step, uint32_t root) try {
    OSD_Parallel::SetUseOcctThreads(true);
    OSD_ThreadPool::DefaultPool(request->thread_limit > 0 ? static_cast<int>(request->thread_limit) : -1);
    auto &document = *new Handle(TDocStd_Document)(new TDocStd_Document("BinXCAF"));
    XCAFDoc_DocumentTool::Set(document->Main());
    int other_files = 0;
    if (!(is_step ? read_step(request->path, document, other_files) : read_iges(request->path, document)))
        return false;
    TDF_LabelSequence roots;
    XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots);
    walker w;
    w.colors = XCAFDoc_DocumentTool::ColorTool(document->Main());
    for (const TDF_Label &label : roots)
        w.model_diagonal = std::max(w.model_diagonal, diagonal_of(XCAFDoc_ShapeTool::GetShape(label)));
    for (const TDF_Label &label : roots)
        w.visit(label, root, 0, no_color);
    if (other_files > 0 && !w.has_surfaces)
        refuse("its parts are in other files, which are not read; export the assembly as one file");
    if (other_files > 0)
        warn("parts in other files are left out (%d); export the assembly as one file", other_files);
    if (w.failed_faces > 0)
        warn("faces that cannot be tessellated are left out: %u", w.failed_faces);
    return w.has_surfaces;
} catch (const Standard_Failure &failure) {
    refuse("Open CASCADE gave up on the file (%s: %s)", failure.DynamicType()->Name(), failure.GetMessageString());
} catch (const std::exception &failure) {
    refuse("Open CASCADE gave up on the file (%s)", failure.what());
}
