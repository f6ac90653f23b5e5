// Wets a surface, or covers it with snow.
void weather_surface(inout surface s, vec3 position_world) {
}
