// The routes behind the viewport's look and its camera.
import { z } from 'zod';
import type { Vector3 } from '../../linalg/vector3.ts';
import { route } from './route.ts';

const nothing = z.strictObject({});

export interface TextureList {
  /** The names of the images that the mesh file has, in the order of `textureImage`. */
  readonly images: readonly string[];
  /** The files that it names for its look, and that the project lacks. */
  readonly missing: readonly string[];
}

export const VIEW_ROUTES = {
  /** See `decodeLayout`. */
  fabricLayout: route('get', nothing).replies<ArrayBuffer>(),
  textures: route('get', nothing).replies<TextureList>(),
  /** The bytes of an image file. */
  textureImage: route(
    'get',
    z.strictObject({ index: z.coerce.number<number>().int().min(0) }),
  ).replies<ArrayBuffer>(),
  /** The outermost points of an even sample of a sequence's stored frames. */
  extent: route('get', z.strictObject({ sequence: z.string().min(1).max(200) })).replies<
    Vector3[]
  >(),
};
