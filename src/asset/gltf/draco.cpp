#include "asset/gltf/draco.h"
#include <draco/compression/decode.h>
#include <draco/compression/point_cloud/point_cloud_decoder.h>
#include <draco/metadata/metadata_decoder.h>

struct vtr_draco {
    std::unique_ptr<draco::PointCloud> points;
    const draco::Mesh *mesh = nullptr; // The same object, if it has faces.
    std::vector<std::vector<uint8_t>> arrays;
};

static uint32_t gltf_type(draco::DataType type) {
    switch (type) {
    case draco::DT_INT8: return 5120;
    case draco::DT_UINT8: return 5121;
    case draco::DT_INT16: return 5122;
    case draco::DT_UINT16: return 5123;
    case draco::DT_INT32:
    case draco::DT_UINT32: return 5125;
    case draco::DT_FLOAT32: return 5126;
    default: return 0;
    }
}

/* The library weighs a mesh's counts against the data's size, but takes memory for a cloud on trust. */
static bool is_cloud_of_more(draco::DecoderBuffer buffer, uint32_t most_points) {
    draco::DracoHeader header{};
    draco::GeometryMetadata metadata;
    uint32_t count = 0;
    return draco::PointCloudDecoder::DecodeHeader(&buffer, &header).ok() && header.encoder_type == draco::POINT_CLOUD &&
           (!(header.flags & METADATA_FLAG_MASK) ||
            draco::MetadataDecoder().DecodeGeometryMetadata(&buffer, &metadata)) &&
           buffer.Decode(&count) && count > most_points;
}

bool vtr_draco_is_built(void) {
    return true;
}

vtr_draco *vtr_draco_decode(const uint8_t *data, size_t size, uint32_t most_points) try {
    draco::DecoderBuffer buffer;
    buffer.Init(reinterpret_cast<const char *>(data), size);
    if (is_cloud_of_more(buffer, most_points))
        return nullptr;
    const auto kind = draco::Decoder::GetEncodedGeometryType(&buffer);
    auto decoded = draco::Decoder().DecodePointCloudFromBuffer(&buffer);
    if (!kind.ok() || !decoded.ok())
        return nullptr;
    auto geometry = std::make_unique<vtr_draco>();
    geometry->points = std::move(decoded).value();
    if (kind.value() == draco::TRIANGULAR_MESH)
        geometry->mesh = static_cast<const draco::Mesh *>(geometry->points.get());
    return geometry.release();
} catch (const std::exception &) {
    return nullptr;
}

void vtr_draco_free(vtr_draco *geometry) {
    delete geometry;
}

vtr_draco_array vtr_draco_indices(const vtr_draco *geometry) {
    static_assert(sizeof(draco::Mesh::Face) == 3 * sizeof(uint32_t), "faces are read as an array of indices");
    const draco::Mesh *mesh = geometry->mesh;
    if (!mesh || mesh->num_faces() == 0 || mesh->num_faces() > UINT32_MAX / 3)
        return {};
    return {&mesh->face(draco::FaceIndex(0)), 3 * mesh->num_faces(), 1, gltf_type(draco::DT_UINT32)};
}

uint32_t vtr_draco_find(const vtr_draco *geometry, vtr_draco_meaning meaning) {
    using named = draco::GeometryAttribute;
    const named::Type types[] = {named::POSITION, named::NORMAL, named::COLOR};
    const draco::PointAttribute *attribute = geometry->points->GetNamedAttribute(types[meaning]);
    return attribute ? attribute->unique_id() : UINT32_MAX;
}

vtr_draco_array vtr_draco_attribute(vtr_draco *geometry, uint32_t unique_id) try {
    const draco::PointAttribute *attribute = geometry->points->GetAttributeByUniqueId(unique_id);
    const uint32_t count = geometry->points->num_points();
    if (!attribute || !attribute->buffer() || !gltf_type(attribute->data_type()) ||
        (attribute->is_mapping_identity() ? attribute->size() : attribute->indices_map_size()) < count)
        return {};
    const uint32_t width = attribute->num_components();
    const size_t size = width * static_cast<size_t>(draco::DataTypeLength(attribute->data_type()));
    std::vector<uint8_t> &array = geometry->arrays.emplace_back(count * size);
    for (uint32_t i = 0; i < count; i++) {
        const draco::AttributeValueIndex value = attribute->mapped_index(draco::PointIndex(i));
        if (static_cast<size_t>(attribute->GetBytePos(value)) + size > attribute->buffer()->data_size())
            return {};
        memcpy(array.data() + i * size, attribute->GetAddress(value), size);
    }
    return {array.data(), count, width, gltf_type(attribute->data_type())};
} catch (const std::exception &) {
    return {};
}
