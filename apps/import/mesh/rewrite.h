/* Files, rewritten so that assimp can read them. */
#ifndef VITRINE_IMPORT_REWRITE_H
#define VITRINE_IMPORT_REWRITE_H
#include "import.h"

/* Each may point the request at a new copy. */
void rewrite_collada(import_request *request);
void rewrite_fbx(import_request *request);
void rewrite_off(import_request *request);

#endif
