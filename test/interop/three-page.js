// Runs in the browser. Draws a GLB with three.js, and draws a plain mesh to compare it with.
import * as THREE from 'three';
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js';

const SIZE = 160;
/** Of a channel's 255. */
const COLOUR_SLACK = 4;

const renderer = new THREE.WebGLRenderer();
renderer.setSize(SIZE, SIZE);
const camera = new THREE.PerspectiveCamera(50, 1, 0.1, 20);
camera.position.set(1.6, 1.8, 1.4);
camera.lookAt(0.5, 0.3, -0.5);
/** Its colour is the normal, so a picture shows both the shape and the shading. */
const material = new THREE.MeshNormalMaterial({ side: THREE.DoubleSide });

function pixelsOf(object) {
  renderer.render(object, camera);
  const gl = renderer.getContext();
  const pixels = new Uint8Array(4 * SIZE ** 2);
  gl.readPixels(0, 0, SIZE, SIZE, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return pixels;
}

function plainMesh(positions, triangles) {
  const geometry = new THREE.BufferGeometry().setIndex(triangles);
  geometry.setAttribute('position', new THREE.Float32BufferAttribute(positions, 3));
  geometry.rotateX(-Math.PI / 2).computeVertexNormals();
  return new THREE.Mesh(geometry, material);
}

/** For each moment, how many pixels the plain mesh covers, and how many differ in the GLB. */
export async function compare(url, triangles, moments) {
  const { scene, animations } = await new GLTFLoader().loadAsync(url);
  scene.traverse((object) => object.isMesh && (object.material = material));
  const mixer = new THREE.AnimationMixer(scene);
  const action = mixer.clipAction(animations[0]).setLoop(THREE.LoopOnce);
  action.clampWhenFinished = true;
  action.play();
  return moments.map(({ time, positions }) => {
    mixer.setTime(time);
    const [found, wanted] = [scene, plainMesh(positions, triangles)].map(pixelsOf);
    let [covered, different] = [0, 0];
    for (let at = 0; at < wanted.length; at += 4) {
      const channels = [at, at + 1, at + 2];
      if (channels.some((one) => wanted[one] > 0)) covered++;
      if (channels.some((one) => Math.abs(found[one] - wanted[one]) > COLOUR_SLACK)) different++;
    }
    return { covered, different };
  });
}
