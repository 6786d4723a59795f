import { toMillimetre } from '../../core/linalg/vector3.ts';
import { type CameraSpec, cameraSchema } from '../../core/scene/camera.ts';
import type { OrbitView } from '../../core/view/orbit-view.ts';
import { unusedName } from '../project/names.ts';
import type { SceneEdit } from '../project/scene-edit.ts';

export function placeOf({ eye, orbit }: OrbitView): Pick<CameraSpec, 'position' | 'target'> {
  return { position: toMillimetre(eye), target: toMillimetre(orbit.target) };
}

export function addCamera(view: OrbitView): SceneEdit {
  return {
    label: 'add camera',
    apply(scene) {
      const { cameras = [] } = scene;
      const camera = cameraSchema.parse({ name: unusedName('camera', cameras), ...placeOf(view) });
      return { ...scene, cameras: [...cameras, camera] };
    },
  };
}

export function changeCamera(name: string, changes: Partial<CameraSpec>): SceneEdit {
  return {
    label: 'change camera',
    apply: (scene) => ({
      ...scene,
      cameras: scene.cameras?.map((one) => (one.name === name ? { ...one, ...changes } : one)),
    }),
  };
}

export function deleteCamera(name: string): SceneEdit {
  return {
    label: 'delete camera',
    apply(scene) {
      const cameras = scene.cameras?.filter((one) => one.name !== name);
      return { ...scene, cameras: cameras?.length ? cameras : undefined };
    },
  };
}
