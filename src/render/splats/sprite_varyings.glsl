// VARYING is `in` or `out`.
layout(location = 0) VARYING vec2 offset; // From the splat's centre, in standard deviations.
layout(location = 1) flat VARYING vec4 color_and_opacity;
layout(location = 2) flat VARYING float sprite_depth_m;
layout(location = 3) flat VARYING uint field;

const float CUT_OFF = 3.0; // In standard deviations.
