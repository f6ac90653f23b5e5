/* The one file that knows Embree, in its versions 3 and 4. */
#include "pathtracer/embree.h"
#include "base/library.h"
#include <stdio.h>

#if VTR_EMBREE_MAJOR == 4
#include <embree4/rtcore.h>
#define LIBRARY "libembree4.so.4"
#define SCENE_FLAG_FILTER RTC_SCENE_FLAG_FILTER_FUNCTION_IN_ARGUMENTS
typedef struct RTCRayQueryContext query_context;
#else
#include <embree3/rtcore.h>
#define LIBRARY "libembree3.so.3"
#define SCENE_FLAG_FILTER RTC_SCENE_FLAG_CONTEXT_FILTER_FUNCTION
typedef struct RTCIntersectContext query_context;
#endif

/* clang-format off */
#define FUNCTIONS(F) \
    F(rtcNewDevice) F(rtcReleaseDevice) F(rtcGetDeviceError) F(rtcNewScene) F(rtcReleaseScene) F(rtcSetSceneFlags) \
    F(rtcSetSceneBuildQuality) F(rtcCommitScene) F(rtcNewGeometry) F(rtcReleaseGeometry) F(rtcGetGeometry) \
    F(rtcAttachGeometry) F(rtcCommitGeometry) F(rtcSetGeometryBuildQuality) F(rtcSetGeometryTimeStepCount) \
    F(rtcSetNewGeometryBuffer) F(rtcSetSharedGeometryBuffer) F(rtcUpdateGeometryBuffer) \
    F(rtcSetGeometryIntersectFilterFunction) F(rtcSetGeometryOccludedFilterFunction) \
    F(rtcSetGeometryInstancedScene) F(rtcSetGeometryTransform) F(rtcIntersect1) F(rtcIntersect8) F(rtcOccluded1)
/* clang-format on */

struct vtr_embree {
    RTCDevice device;
    enum RTCError error; /* The first. */
#define DECLARE(name) __typeof__(name) *(name);
    FUNCTIONS(DECLARE)
};

bool vtr_embree_is_installed(void) {
    return vtr_library_open(LIBRARY) != NULL;
}

static bool find_functions(vtr_embree *embree) {
    void *library = vtr_library_open(LIBRARY);
#define FIND(name) &&vtr_library_function(library, #name, &embree->name)
    return library FUNCTIONS(FIND);
}

static bool is_sound(vtr_embree *embree) {
    if (embree->error == RTC_ERROR_NONE)
        embree->error = embree->rtcGetDeviceError(embree->device);
    return embree->error == RTC_ERROR_NONE;
}

bool vtr_embree_fail(vtr_embree *embree, vtr_status *status) {
    is_sound(embree);
    const enum RTCError error = embree->error;
    embree->error = RTC_ERROR_NONE;
    if (error == RTC_ERROR_OUT_OF_MEMORY || error == RTC_ERROR_NONE)
        return vtr_fail_memory(status);
    if (error == RTC_ERROR_UNSUPPORTED_CPU)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "Embree does not run on this processor");
    return vtr_fail(status, VITRINE_ERROR_DEVICE, "Embree failed with its error %d", (int)error);
}

bool vtr_embree_open(uint32_t thread_limit, vtr_embree **out, vtr_status *status) {
    vtr_embree *embree = VTR_NEW(vtr_embree, 1);
    if (!embree)
        return vtr_fail_memory(status);
    char config[32];
    snprintf(config, sizeof config, "threads=%u", thread_limit);
    if (!find_functions(embree))
        vtr_status_set(status, VITRINE_ERROR_UNSUPPORTED, "the path tracer needs Embree: " LIBRARY " is not installed");
    else if (!(embree->device = embree->rtcNewDevice(config)))
        vtr_embree_fail(embree, status);
    if (!embree->device) {
        free(embree);
        return false;
    }
    *out = embree;
    return true;
}

void vtr_embree_close(vtr_embree *embree) {
    if (embree)
        embree->rtcReleaseDevice(embree->device);
    free(embree);
}

vtr_bvh *vtr_bvh_create(vtr_embree *embree, bool deforms) {
    RTCScene scene = embree->rtcNewScene(embree->device);
    if (!scene)
        return NULL;
    /* Robust is watertight: a ray through a shared edge meets one of its triangles. */
    embree->rtcSetSceneFlags(scene, RTC_SCENE_FLAG_ROBUST | SCENE_FLAG_FILTER | (deforms ? RTC_SCENE_FLAG_DYNAMIC : 0));
    /* Only the low quality refits. The high one splits triangles, and a filter would then meet some twice. */
    embree->rtcSetSceneBuildQuality(scene, deforms ? RTC_BUILD_QUALITY_LOW : RTC_BUILD_QUALITY_MEDIUM);
    return (vtr_bvh *)scene;
}

void vtr_bvh_destroy(vtr_embree *embree, vtr_bvh *bvh) {
    if (bvh)
        embree->rtcReleaseScene((RTCScene)bvh);
}

typedef struct {
    query_context context; /* First, since Embree hands its address to the filter. */
    vtr_hit_filter *filter;
} query;

static void run_filter(const struct RTCFilterFunctionNArguments *arguments) {
    vtr_hit_filter *filter = ((const query *)arguments->context)->filter;
    struct RTCRayN *rays = arguments->ray;
    struct RTCHitN *hits = arguments->hit;
    const unsigned n = arguments->N;
    /* A packet is arrays of n numbers, in the order of the fields of one ray or hit. */
#define FIELD(type, packet, whole, field) ((const type *)(packet))[offsetof(struct whole, field) / 4 * n + i]
    for (unsigned i = 0; i < n; i++) {
        if (!arguments->valid[i])
            continue;
        const float facing = FIELD(float, rays, RTCRay, dir_x) * FIELD(float, hits, RTCHit, Ng_x) +
                             FIELD(float, rays, RTCRay, dir_y) * FIELD(float, hits, RTCHit, Ng_y) +
                             FIELD(float, rays, RTCRay, dir_z) * FIELD(float, hits, RTCHit, Ng_z);
        const vtr_hit hit = {.distance_m = FIELD(float, rays, RTCRay, tfar),
                             .u = FIELD(float, hits, RTCHit, u),
                             .v = FIELD(float, hits, RTCHit, v),
                             .instance = FIELD(uint32_t, hits, RTCHit, instID),
                             .mesh = FIELD(uint32_t, hits, RTCHit, geomID),
                             .triangle = FIELD(uint32_t, hits, RTCHit, primID),
                             .is_back = facing > 0};
        if (!filter->counts(filter, &hit))
            arguments->valid[i] = 0;
    }
}

/* Where the query has a filter of its own, Embree runs both. */
static void run_mesh_filter(const struct RTCFilterFunctionNArguments *arguments) {
    if (!((const query *)arguments->context)->filter->sees_every_mesh)
        run_filter(arguments);
}

static bool attach(vtr_embree *embree, vtr_bvh *bvh, RTCGeometry geometry) {
    embree->rtcCommitGeometry(geometry);
    embree->rtcAttachGeometry((RTCScene)bvh, geometry);
    embree->rtcReleaseGeometry(geometry);
    return is_sound(embree);
}

bool vtr_bvh_add_mesh(vtr_embree *embree, vtr_bvh *bvh, const vtr_bvh_mesh *mesh, float **positions) {
    RTCGeometry geometry = embree->rtcNewGeometry(embree->device, RTC_GEOMETRY_TYPE_TRIANGLE);
    if (!geometry)
        return false;
    embree->rtcSetGeometryTimeStepCount(geometry, mesh->key_count);
    embree->rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, mesh->indices, 0,
                                       sizeof(uint32_t[3]), mesh->triangle_count);
    for (uint32_t key = 0; key < mesh->key_count; key++)
        positions[key] = embree->rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, key, RTC_FORMAT_FLOAT3,
                                                         sizeof(float[3]), mesh->vertex_count);
    if (mesh->deforms)
        embree->rtcSetGeometryBuildQuality(geometry, RTC_BUILD_QUALITY_REFIT);
    if (mesh->is_filtered) {
        embree->rtcSetGeometryIntersectFilterFunction(geometry, run_mesh_filter);
        embree->rtcSetGeometryOccludedFilterFunction(geometry, run_mesh_filter);
    }
    return attach(embree, bvh, geometry);
}

void vtr_bvh_note_deformed(vtr_embree *embree, vtr_bvh *bvh, uint32_t mesh, uint32_t key_count) {
    RTCGeometry geometry = embree->rtcGetGeometry((RTCScene)bvh, mesh);
    for (uint32_t key = 0; key < key_count; key++)
        embree->rtcUpdateGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, key);
    embree->rtcCommitGeometry(geometry);
}

bool vtr_bvh_add_instance(vtr_embree *embree, vtr_bvh *bvh, vtr_bvh *of, const vtr_affine *keys, uint32_t key_count) {
    RTCGeometry geometry = embree->rtcNewGeometry(embree->device, RTC_GEOMETRY_TYPE_INSTANCE);
    if (!geometry)
        return false;
    embree->rtcSetGeometryInstancedScene(geometry, (RTCScene)of);
    embree->rtcSetGeometryTimeStepCount(geometry, key_count);
    for (uint32_t key = 0; key < key_count; key++)
        embree->rtcSetGeometryTransform(geometry, key, RTC_FORMAT_FLOAT4X4_COLUMN_MAJOR, &keys[key]);
    return attach(embree, bvh, geometry);
}

bool vtr_bvh_build(vtr_embree *embree, vtr_bvh *bvh) {
    embree->rtcCommitScene((RTCScene)bvh);
    return is_sound(embree);
}

#if VTR_EMBREE_MAJOR == 4
static query query_with(vtr_hit_filter *filter) {
    query q = {.filter = filter};
    rtcInitRayQueryContext(&q.context);
    return q;
}

#define ARGUMENTS(type, q, more_flags)                                                                                 \
    &(struct type) {                                                                                                   \
        .flags = (more_flags) | ((q).filter->sees_every_mesh ? RTC_RAY_QUERY_FLAG_INVOKE_ARGUMENT_FILTER : 0),         \
        .feature_mask = RTC_FEATURE_FLAG_ALL, .context = &(q).context,                                                 \
        .filter = (q).filter->sees_every_mesh ? run_filter : NULL                                                      \
    }
#define INTERSECT1(scene, q, ray) rtcIntersect1(scene, ray, ARGUMENTS(RTCIntersectArguments, q, 0))
#define OCCLUDED1(scene, q, ray) rtcOccluded1(scene, ray, ARGUMENTS(RTCOccludedArguments, q, 0))
#define INTERSECT8(valid, scene, q, rays) rtcIntersect8(valid, scene, rays, ARGUMENTS(RTCIntersectArguments, q, 0))
#else
static query query_with(vtr_hit_filter *filter) {
    query q = {.filter = filter};
    rtcInitIntersectContext(&q.context);
    q.context.filter = filter->sees_every_mesh ? run_filter : NULL;
    return q;
}

#define INTERSECT1(scene, q, ray) rtcIntersect1(scene, &(q).context, ray)
#define OCCLUDED1(scene, q, ray) rtcOccluded1(scene, &(q).context, ray)
#define INTERSECT8(valid, scene, q, rays) rtcIntersect8(valid, scene, &(q).context, rays)
#endif

/* Embree's traversal may run off its stack on a ray that is not finite. */
static bool can_trace(const vtr_ray *ray) {
    return vec_sum3(vec_abs(ray->origin) + vec_abs(ray->direction)) < VTR_FARTHEST_M && ray->near_m <= ray->far_m;
}

static struct RTCRay embree_ray(const vtr_ray *ray) {
    return (struct RTCRay){.org_x = ray->origin[0],
                           .org_y = ray->origin[1],
                           .org_z = ray->origin[2],
                           .tnear = ray->near_m,
                           .dir_x = ray->direction[0],
                           .dir_y = ray->direction[1],
                           .dir_z = ray->direction[2],
                           .time = ray->time,
                           .tfar = ray->far_m,
                           .mask = ~0u};
}

/* Outside the filter, an instance's normal is in the mesh's space and the ray is not, so `is_back` is left false. */
vtr_hit vtr_bvh_closest(const vtr_embree *embree, vtr_bvh *bvh, const vtr_ray *ray, vtr_hit_filter *filter) {
    query q = query_with(filter);
    struct RTCRayHit found = {embree_ray(ray), {.geomID = VTR_NONE, .instID = {VTR_NONE}}};
    if (can_trace(ray))
        embree->INTERSECT1((RTCScene)bvh, q, &found);
    return (vtr_hit){found.ray.tfar,   found.hit.u,      found.hit.v, found.hit.instID[0],
                     found.hit.geomID, found.hit.primID, false};
}

bool vtr_bvh_is_blocked(const vtr_embree *embree, vtr_bvh *bvh, const vtr_ray *ray, vtr_hit_filter *filter) {
    if (!can_trace(ray))
        return false;
    query q = query_with(filter);
    struct RTCRay traced = embree_ray(ray);
    embree->OCCLUDED1((RTCScene)bvh, q, &traced);
    return traced.tfar < 0;
}

void vtr_bvh_closest_of_packet(const vtr_embree *embree, vtr_bvh *bvh, const vtr_ray *rays, uint32_t count,
                               vtr_hit_filter *filter, vtr_hit *hits) {
    query q = query_with(filter);
    _Alignas(32) int valid[VTR_PACKET_RAYS];
    struct RTCRayHit8 packet;
    for (uint32_t i = 0; i < VTR_PACKET_RAYS; i++) {
        const vtr_ray *ray = &rays[i < count ? i : 0];
        valid[i] = i < count && can_trace(ray) ? -1 : 0;
        packet.ray.org_x[i] = ray->origin[0];
        packet.ray.org_y[i] = ray->origin[1];
        packet.ray.org_z[i] = ray->origin[2];
        packet.ray.dir_x[i] = ray->direction[0];
        packet.ray.dir_y[i] = ray->direction[1];
        packet.ray.dir_z[i] = ray->direction[2];
        packet.ray.tnear[i] = ray->near_m;
        packet.ray.tfar[i] = ray->far_m;
        packet.ray.time[i] = ray->time;
        packet.ray.mask[i] = ~0u;
        packet.ray.id[i] = packet.ray.flags[i] = 0;
        packet.hit.u[i] = packet.hit.v[i] = 0;
        packet.hit.geomID[i] = packet.hit.primID[i] = packet.hit.instID[0][i] = VTR_NONE;
    }
    embree->INTERSECT8(valid, (RTCScene)bvh, q, &packet);
    for (uint32_t i = 0; i < count; i++)
        hits[i] = (vtr_hit){packet.ray.tfar[i],
                            packet.hit.u[i],
                            packet.hit.v[i],
                            packet.hit.instID[0][i],
                            packet.hit.geomID[i],
                            packet.hit.primID[i],
                            false};
}
