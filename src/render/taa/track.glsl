// What TAA remembers of a pixel besides its colour, in one word. Zero is old history of something far and still.
struct track {
    vec2 own_motion_px; // The surface's, apart from the camera's: 8 bits each, logarithmic.
    float depth;        // The float's upper 11 bits, from 2^-31 to 1.
    float new_share;    // That the new frame had: 5 bits.
};

const float MOTION_CODES_PER_OCTAVE = 14.0, SHARE_CODES = 47.0;
const int LEAST_DEPTH_BITS = 96 << 23, DEPTH_SHIFT = 17;

uint pack_track(track t) {
    ivec2 motion = ivec2(sign(t.own_motion_px) *
                         min(log2(1.0 + 2.0 * abs(t.own_motion_px)) * MOTION_CODES_PER_OCTAVE + 0.5, 127.0));
    int depth = max(floatBitsToInt(t.depth) - LEAST_DEPTH_BITS, 0) >> DEPTH_SHIFT;
    // Rounded down, or a share that shrinks a little each frame would stay.
    int share = int(min(t.new_share * SHARE_CODES, 31.0));
    return uint(motion.x & 255 | (motion.y & 255) << 8 | depth << 16 | share << 27);
}

track unpack_track(uint bits) {
    vec2 codes = vec2(ivec2(bits << 24, bits << 16) >> 24);
    int depth = int(bits >> 16 & 2047u);
    return track(sign(codes) * 0.5 * (exp2(abs(codes) / MOTION_CODES_PER_OCTAVE) - 1.0),
                 depth == 0 ? 0.0 : intBitsToFloat((depth << DEPTH_SHIFT) + LEAST_DEPTH_BITS),
                 float(int(bits >> 27)) / SHARE_CODES);
}
