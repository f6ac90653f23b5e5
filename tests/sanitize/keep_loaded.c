/* Linked into sanitized programs. A leak report can name only drivers that are still loaded, and the list of the
 * drivers' own leaks goes by those names. */
__attribute__((visibility("default"))) int dlclose(void *library) {
    (void)library;
    return 0;
}
