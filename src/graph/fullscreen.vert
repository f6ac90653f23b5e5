#version 460
// One triangle that covers the viewport, as far away as reversed depth goes.
void main() {
    gl_Position = vec4((gl_VertexIndex & 1) * 4.0 - 1.0, (gl_VertexIndex & 2) * 2.0 - 1.0, 0.0, 1.0);
}
