import { EXAMPLES } from '../../core/examples/examples.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { outsideData } from '../support/outside-data.ts';

/** A public T-shirt, held by its shoulders and shaken as the towel is. Undefined without the public data. */
export function shakenTshirt() {
  const path = outsideData('meshes/tshirt.obj');
  if (!path) return undefined;
  return parseScene({
    mesh: { kind: 'file', path, scale: 0.065, up: 'y' },
    material: { fabric: 'cotton' },
    grasps: [
      { name: 'left', vertices: [827, 943, 406] },
      { name: 'right', vertices: [390, 391, 389] },
    ],
    sequences: EXAMPLES[0].scene.sequences,
  });
}
