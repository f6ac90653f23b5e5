// What every pass of ambient occlusion is told.
layout(push_constant) uniform push_block {
    ivec2 grid_phase;      // At half size, which pixel of each 2x2 is searched.
    float chosen_radius_m; // 0: a share of the picture.
    float auto_radius_share;
    uint noise_index;
};
