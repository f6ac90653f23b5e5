/* Vitrine, a real-time rendering engine. Include this header, not its parts; core.h states the conventions. */
#ifndef VITRINE_H
#define VITRINE_H
#include <vitrine/content.h>
#include <vitrine/core.h>
#include <vitrine/film.h>
#include <vitrine/formats.h>
#include <vitrine/inspect.h>
#include <vitrine/labels.h>
#include <vitrine/models.h>
#include <vitrine/nature.h>
#include <vitrine/outputs.h>
#include <vitrine/picture.h>
#include <vitrine/renderer.h>
#include <vitrine/scene.h>
#include <vitrine/settings.h>
#include <vitrine/space.h>
#include <vitrine/window.h>
#endif
