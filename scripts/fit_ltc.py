#!/usr/bin/python3
"""Fit linearly transformed cosines to GGX, and print the table: fit_ltc.py > src/render/lights/ltc_table.def

The method is that of Heitz et al., "Real-Time Polygonal-Light Shading with Linearly Transformed Cosines", 2016. Each
lobe is given relative to the mirror direction and to alpha. Those numbers change slowly, so a small table interpolates
well, even for a mirror. src/render/lights/ltc.glsl builds the matrix from them as `ltc_density` does here.
"""
import sys

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

SIZE = 16  # LTC_TABLE_SIZE
SAMPLES_ACROSS = 48
UP = np.array([0.0, 0.0, 1.0])
HEAD = """/* Written by scripts/fit_ltc.py. The root of the view's cosine runs fastest, and then roughness.
 * Each row has how far the lobe's peak leans from the normal to the mirror direction, its length and width in alphas,
 * and how far the pole of its horizon leans. */"""


def unit(vectors: Array) -> Array:
    result: Array = vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
    return result


def smith_root(cosine: Array, alpha: float) -> Array:
    result: Array = np.sqrt(alpha**2 + (1 - alpha**2) * cosine**2)
    return result


def sample_lobe(to_eye: Array, alpha: float) -> tuple[Array, Array, Array]:
    """Directions, the solid angle that each stands for, and GGX times the cosine there, scaled to an integral of 1."""
    index = np.arange(SAMPLES_ACROSS**2)
    share, angle = (index + 0.5) / len(index), index * np.pi * (3 - np.sqrt(5))

    def cap(lowest: float) -> Array:
        z = 1 - share * (1 - lowest)
        return np.stack([np.cos(angle) * np.sqrt(1 - z * z), np.sin(angle) * np.sqrt(1 - z * z), z], -1)

    # Half are reflected by visible normals. The others cover the sphere, to find a fit that spills.
    stretch = np.array([alpha, alpha, 1])
    stretched = unit(to_eye * stretch)
    normals = unit((cap(-stretched[2]) + stretched) * stretch)
    directions = np.vstack([2 * (normals @ to_eye)[:, None] * normals - to_eye, cap(-1)])

    halfway, height = unit(directions + to_eye), np.maximum(directions[:, 2], 0)
    distribution = (halfway[:, 2] > 0) * alpha**2 / (np.pi * (1 + (alpha**2 - 1) * halfway[:, 2] ** 2) ** 2)
    eye_root = smith_root(to_eye[2], alpha)
    density = distribution / (2 * (to_eye[2] + eye_root)) + 1 / (4 * np.pi)
    solid_angles = 1 / (density * len(index))
    lobe = distribution * 0.5 * height / (height * eye_root + to_eye[2] * smith_root(height, alpha))
    return directions, solid_angles, lobe / (lobe @ solid_angles)


def ltc_density(row: Array, to_eye: Array, alpha: float, directions: Array) -> Array:
    lean, length, width, horizon_lean = row
    peak, pole = (unit(UP + share * (to_eye * [-1, 1, 1] - UP)) for share in (lean, horizon_lean))
    side = np.array([0.0, 1.0, 0.0])
    cosine_from_world = np.array([np.cross(side, peak) / (length * alpha), side / (width * alpha),
                                  pole / (pole @ peak)])
    transformed = directions @ cosine_from_world.T
    jacobian = abs(np.linalg.det(cosine_from_world)) / (transformed**2).sum(-1) ** 2
    result: Array = np.maximum(transformed[:, 2], 0) / np.pi * jacobian
    return result


def fit(start: Array, to_eye: Array, alpha: float) -> tuple[Array, float]:
    """Levenberg-Marquardt on the Hellinger distance. Also returns the share of the light that the fit misplaces."""
    directions, solid_angles, lobe = sample_lobe(to_eye, alpha)

    def row_at(point: Array) -> Array:
        """Steps are scaled so that each moves the lobe by about its own size."""
        shifted: Array = start * np.exp(point * [0, 1, 1, 0]) + point * [alpha, 0, 0, 1]
        return shifted

    def residuals(point: Array) -> Array:
        fitted = ltc_density(row_at(point), to_eye, alpha, directions)
        misfit = (np.sqrt(fitted) - np.sqrt(lobe)) * np.sqrt(solid_angles)
        # The horizon hardly matters to a narrow lobe; a slight pull to the start keeps the table smooth.
        return np.append(misfit, 0.01 * point)

    point, damping = np.zeros(4), 1e-2
    for _ in range(30):
        now = residuals(point)
        slopes = np.array([(residuals(point + 1e-4 * step) - now) / 1e-4 for step in np.eye(4)])
        trial = point - np.linalg.solve(slopes @ slopes.T + damping * np.eye(4), slopes @ now)
        gain = now @ now - (residuals(trial) ** 2).sum()
        if 0 <= gain < 1e-7:
            break
        point, damping = (trial, damping / 3) if gain > 0 else (point, damping * 5)
    row = row_at(point)
    return row, float(np.abs(ltc_density(row, to_eye, alpha, directions) - lobe) @ solid_angles / 2)


def main() -> None:
    table, misplaced = np.zeros((SIZE, SIZE, 4)), np.zeros((SIZE, SIZE))
    for y in range(SIZE):
        alpha = max(y / (SIZE - 1), 0.045) ** 2
        row = np.array([1 - 0.7 * alpha, 2 / (1 + alpha), 2 / (1 + alpha), 0.3])
        # From head on to grazing, each starting at the one before. Exactly head on, leaning would mean nothing.
        for x in reversed(range(SIZE)):
            cosine = float(np.clip((x / (SIZE - 1)) ** 2, 0.003, 0.98))
            row, misplaced[y, x] = fit(row, np.array([np.sqrt(1 - cosine**2), 0, cosine]), alpha)
            table[y, x] = row
    print(HEAD)
    for row in table.reshape(-1, 4):
        print("{" + ", ".join(f"{value:.5f}f" for value in row) + "},")
    print(f"Misplaced light: median {np.median(misplaced):.1%}, worst {misplaced.max():.1%}", file=sys.stderr)


if __name__ == "__main__":
    main()
