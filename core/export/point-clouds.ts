import { type ClipCameras, framesOf, type FrameSource } from '../formats/writers/clip.ts';
import type { CameraSpec } from '../scene/camera.ts';
import type { Cloth } from '../scene/cloth.ts';
import { DepthCamera } from '../view/depth-camera.ts';

/** What the cameras see of a sequence. `stream` tells it from the others, whose noise is their own. */
export function clipCameras(
  specs: readonly CameraSpec[],
  source: FrameSource,
  { mesh: { triangles }, obstacles }: Cloth,
  stream: number,
): ClipCameras {
  const pointCount = Math.max(...specs.map(({ points }) => points));
  const blind = new Set<string>();
  return {
    descriptions: specs,
    pointCount,
    blind,
    *clouds() {
      const cameras = specs.map((spec) => new DepthCamera(spec));
      const unseen = new Set(specs.map(({ name }) => name));
      let frame = 0;
      for (const positions of framesOf(source)) {
        const clouds = new Float32Array(3 * specs.length * pointCount).fill(NaN);
        cameras.forEach((camera, at) => {
          // Cameras with one seed must not share their noise.
          const cloud = camera.pointCloud({
            positions,
            triangles,
            obstacles,
            frame,
            stream: stream + at,
          });
          if (cloud.length > 0) unseen.delete(specs[at].name);
          clouds.set(cloud, 3 * at * pointCount);
        });
        frame++;
        yield clouds;
      }
      for (const name of unseen) blind.add(name);
    },
  };
}
