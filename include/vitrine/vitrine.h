/* Vitrine, a real-time rendering engine. This header includes the whole API; core.h states its conventions. */
#ifndef VITRINE_H
#define VITRINE_H
#include <vitrine/content.h>
#include <vitrine/core.h>
#include <vitrine/inspect.h>
#include <vitrine/nature.h>
#include <vitrine/picture.h>
#include <vitrine/renderer.h>
#include <vitrine/scene.h>
#include <vitrine/scene_file.h>
#include <vitrine/settings.h>
#include <vitrine/variants.h>
#include <vitrine/window.h>
#endif
