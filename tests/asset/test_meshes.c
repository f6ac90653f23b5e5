/* Tangents and coarser levels. */
#include "asset/mesh/meshlets.h"
#include "support/models.h"

typedef void (*shaper)(float x, float y, float position[3], float normal[3]);

/* A square from 0 to 1 in x and y, whose UVs are those too. */
static vtr_primitive grid(uint32_t cells, shaper shape) {
    const uint32_t side = cells + 1, count = side * side;
    vtr_primitive p = {.topology = VITRINE_TRIANGLES,
                       .vertex_count = count,
                       .positions = VTR_NEW(float, 3 * (size_t)count),
                       .normals = VTR_NEW(float, 3 * (size_t)count),
                       .uvs = {VTR_NEW(float, 2 * (size_t)count)},
                       .indices = VTR_NEW(uint32_t, 6 * (size_t)count)};
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t column = i % side, row = i / side;
        float *position = p.positions + 3 * (size_t)i, *normal = p.normals + 3 * (size_t)i;
        position[0] = p.uvs[0][2 * (size_t)i] = (float)column / (float)cells;
        position[1] = p.uvs[0][2 * (size_t)i + 1] = (float)row / (float)cells;
        normal[2] = 1;
        shape(position[0], position[1], position, normal);
        const uint32_t corners[] = {i, i + 1, i + side + 1, i, i + side + 1, i + side};
        for (uint32_t k = 0; column < cells && row < cells && k < 6; k++)
            p.indices[p.index_count++] = corners[k];
    }
    assert_true(vtr_primitive_check(&p, &(vtr_status){0}));
    return p;
}

static void tilted_rim(float x, float y, float position[3], float normal[3]) {
    position[2] = 0;
    if (x == 0 || y == 0 || x == 1 || y == 1)
        memcpy(normal, (float[]){0.6f, 0, 0.8f}, 3 * sizeof(float));
}

static void hills(float x, float y, float position[3], float normal[3]) {
    position[2] = 0.02f * sinf(9 * x) * sinf(7 * y);
    normal[0] = -0.18f * cosf(9 * x) * sinf(7 * y);
    normal[1] = -0.14f * sinf(9 * x) * cosf(7 * y);
}

static vtr_primitive level_of(const vtr_primitive *p, uint32_t level) {
    const vtr_meshlet *first = &p->meshlets.items[p->lods.items[level].first_meshlet];
    const vtr_meshlet *last = first + p->lods.items[level].meshlet_count - 1;
    vtr_primitive view = *p;
    view.indices += first->first_index;
    view.index_count = last->first_index + last->index_count - first->first_index;
    return view;
}

TEST(a_bevel_does_not_spread_over_the_face_beside_it) {
    vtr_primitive p = grid(32, tilted_rim);
    assert_true(vtr_primitive_build_meshlets(&p, VTR_MESHLETS_WITH_LODS, &(vtr_status){0}));
    assert_true(p.lods.count >= 5 && level_of(&p, 4).index_count <= p.index_count / 12);
    const vtr_primitive coarse = level_of(&p, 4);
    double tilt = 0; /* Over the area. At first it is that of a rim one cell wide, 0.0365. */
    for (uint32_t i = 0; i < coarse.index_count; i += 3) {
        const vtr_primitive triangle = {.positions = p.positions, .indices = coarse.indices + i, .index_count = 3};
        for (uint32_t k = 0; k < 3; k++)
            tilt += primitive_front_area(&triangle) * p.normals[3 * (size_t)triangle.indices[k]] / 3;
    }
    assert_float_equal(tilt, 0.0365, 0.005);
    vtr_primitive_free(&p);
}

/* Each inner edge of a surface without cracks is met once in each direction, so only the rim is left in this sum. */
static uint64_t rim_signature(const vtr_primitive *p) {
    uint64_t sum = 0;
    for (uint32_t i = 0; i < p->index_count; i++) {
        const uint32_t edge[] = {p->indices[i], p->indices[i - i % 3 + (i + 1) % 3], p->indices[i]};
        sum += vtr_hash(VTR_HASH_START, edge, 2 * sizeof *edge) - vtr_hash(VTR_HASH_START, edge + 1, 2 * sizeof *edge);
    }
    return sum;
}

TEST(pieces_leave_no_cracks_and_threads_change_nothing) {
    vtr_primitive alone = grid(190, hills), shared = grid(190, hills);
    const uint64_t rim = rim_signature(&alone);
    assert_true(alone.index_count > VTR_PIECE_INDICES);
    assert_true(vtr_primitive_build_meshlets(&alone, VTR_MESHLETS_WITH_LODS, &(vtr_status){0}));
    assert_true(vtr_primitive_build_meshlets_with(&shared, VTR_MESHLETS_WITH_LODS, &(vtr_crew){.thread_limit = 3},
                                                  &(vtr_status){0}));
    assert_true(alone.lods.count >= 10 && alone.lods.count == shared.lods.count);
    for (uint32_t i = 0; i < alone.lods.count; i++) {
        const vtr_primitive level = level_of(&alone, i);
        assert_memory_equal(level.indices, level_of(&shared, i).indices, level.index_count * sizeof(uint32_t));
        assert_true(i > 1 || rim_signature(&level) == rim);
        assert_true(i == 0 || alone.lods.items[i].error > alone.lods.items[i - 1].error);
    }
    vtr_primitive_free(&alone);
    vtr_primitive_free(&shared);
}

TEST(tangents_lie_across_the_normal_and_split_at_a_mirror) {
    vtr_primitive p = grid(2, tilted_rim);
    for (size_t i = 0; i < p.vertex_count; i++)
        p.uvs[0][2 * i] = fabsf(p.positions[3 * i] - 0.5f);
    assert_true(vtr_primitive_make_tangents(&p, 0, &(vtr_status){0}));
    assert_int_equal(p.vertex_count, 9 + 3);
    for (size_t i = 0; i < p.index_count; i++) {
        const float way = i / 6 % 2 ? 1 : -1, *normal = p.normals + 3 * (size_t)p.indices[i];
        ASSERT_FLOATS(p.tangents + 4 * (size_t)p.indices[i], way * normal[2], 0, -way * normal[0], -way);
    }
    vtr_primitive_free(&p);
}

static void tiny_and_flat(float x, float y, float position[3], float normal[3]) {
    (void)normal;
    memcpy(position, (float[]){1e-4f * x, 1e-4f * y, 0}, 3 * sizeof(float));
}

TEST(triangles_of_a_tenth_of_a_millimetre_keep_their_cone) {
    vtr_primitive p = grid(1, tiny_and_flat);
    assert_true(vtr_meshlets_from_runs(&p, 1));
    ASSERT_FLOATS(p.meshlets.items[0].cone_axis.raw, 0, 0, 1);
    assert_true(p.meshlets.items[0].cone_cutoff < 0.03f);
    vtr_primitive_free(&p);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bevel_does_not_spread_over_the_face_beside_it),
        cmocka_unit_test(pieces_leave_no_cracks_and_threads_change_nothing),
        cmocka_unit_test(tangents_lie_across_the_normal_and_split_at_a_mirror),
        cmocka_unit_test(triangles_of_a_tenth_of_a_millimetre_keep_their_cone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
