// The script of an exported web page. core/export/web-page.ts puts the model beside it.
import '../no-eval.ts';
import { length, positionOf, subtract, type Vector3 } from '../../core/linalg/vector3.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { graspCenter } from '../../core/scene/grasps/grasp-poses.ts';
import { Camera } from './camera.ts';
import { onMoves } from './gestures.ts';
import { Painter } from './painter.ts';
import { Player } from './player.ts';
import { sceneryOf } from './scenery.ts';

/** In radii of the view. */
const FLOOR_SIZE = 4;

function element<Kind extends HTMLElement = HTMLElement>(selector: string): Kind {
  return document.querySelector(selector) as Kind;
}

function embedded(selector: string): Uint8Array {
  const text = atob(element(selector).textContent);
  return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
}

/** A view of all that the cloth can reach as it hangs from its grasps. */
function cameraFor({ mesh, grasps }: LearnedCloth): Camera {
  const held = graspCenter(mesh.positions, {
    name: '',
    vertices: grasps.flatMap(({ vertices }) => vertices),
  });
  let reach = 0;
  for (let vertex = 0; 3 * vertex < mesh.positions.length; vertex++) {
    reach = Math.max(reach, length(subtract(positionOf(mesh.positions, vertex), held)));
  }
  const center: Vector3 = [held[0], held[1], held[2] - 0.35 * reach];
  return new Camera(center, reach);
}

function start(): void {
  document.title = element('h1').textContent = new TextDecoder().decode(embedded('#name-data'));
  const cloth = LearnedCloth.load(embedded('#model-data'));
  const canvas = element<HTMLCanvasElement>('canvas');
  const [player, camera] = [new Player(cloth), cameraFor(cloth)];
  const scenery = sceneryOf(cloth, FLOOR_SIZE * camera.radius);
  const painter = new Painter(canvas, scenery.triangles, cloth.positions.length / 3);
  element('#facts').textContent =
    `A learned cloth of ${cloth.positions.length / 3} vertices, made with Selvage.`;

  const handles = cloth.grasps.map(({ name }, grasp) => {
    const handle = element('main').appendChild(document.createElement('button'));
    handle.className = 'handle';
    handle.appendChild(document.createElement('span')).textContent = name;
    onMoves(handle, (x, y) => {
      const moved = element<HTMLInputElement>('#together').checked ? cloth.grasps.keys() : [grasp];
      for (const each of moved) player.moveGoal(each, camera.toMove(x, y));
    });
    return handle;
  });
  onMoves(canvas, (x, y) => camera.orbit(x, y));
  canvas.onwheel = ({ deltaY }) => camera.zoomBy(Math.exp(-deltaY / 1000));
  element('#reset').onclick = () => player.reset();

  const notice = element('#notice');
  const show = (now: number, before: number = now): void => {
    player.advance((now - before) / 1000);
    painter.draw(scenery.positions(), camera);
    handles.forEach(({ style }, grasp) => {
      [style.left, style.top] = camera.toPixels(player.placeOf(grasp)).map((at) => `${at}px`);
    });
    const beyond = cloth.outOfRange().join(', ');
    const text = beyond && `Beyond what the model was trained on: the grasps' ${beyond}.`;
    if (notice.textContent !== text) notice.textContent = text;
    requestAnimationFrame((next) => show(next, now));
  };
  requestAnimationFrame(show);
}

try {
  start();
} catch (error) {
  element('#notice').textContent = `The cloth cannot be shown. ${(error as Error).message}`;
}
