import { along, cross, dot, length, positionOf, subtract } from '../linalg/vector3.ts';
import { type OrbitView, type Pixel, projectVertices } from './orbit-view.ts';

export interface Facet {
  readonly corners: readonly Pixel[];
  readonly depth: number;
  /** From 0 in the dark to 1 where it faces the light. */
  readonly light: number;
}

const AMBIENT = 0.45;

/** A mesh's triangles from back to front, for a picture that needs no WebGL. */
export function shadedFacets(
  view: OrbitView,
  positions: ArrayLike<number>,
  triangles: Uint32Array,
): Facet[] {
  const { pixels, depths } = projectVertices(view, positions);
  const ray = along(along(view.forward, view.right, 0.6), view.up, -0.7);
  const facets = Array.from({ length: triangles.length / 3 }, (_, triangle): Facet => {
    const vertices = positionOf(triangles, triangle);
    const [a, b, c] = vertices.map((vertex) => positionOf(positions, vertex));
    const normal = cross(subtract(b, a), subtract(c, a));
    const facing = Math.abs(dot(normal, ray)) / (length(normal) * length(ray)) || 0;
    return {
      corners: vertices.map((vertex) => pixels[vertex]),
      depth: vertices.reduce((sum, vertex) => sum + depths[vertex] / 3, 0),
      light: AMBIENT + (1 - AMBIENT) * facing,
    };
  });
  return facets.sort((a, b) => b.depth - a.depth);
}

/** A six-digit hex colour, dimmed. */
export function dimmed(hex: string, light: number): string {
  const channels = [1, 3, 5].map((at) => Math.round(light * parseInt(hex.slice(at, at + 2), 16)));
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}
