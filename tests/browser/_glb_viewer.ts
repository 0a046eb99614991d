// Runs in the page: shows a .glb as three.js does with its default settings.
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

export interface Shot {
  readonly width: number;
  readonly height: number;
  readonly camera: { position: readonly number[]; target: readonly number[]; fov: number };
  /** Linear red, green and blue. */
  readonly background: readonly number[];
  readonly antialias?: boolean;
  /** The strength of an even white light, for materials that need one. */
  readonly ambient?: number;
}

/** Each shot of the file, as a PNG in a data URL. */
async function shoot(url: string, shots: readonly Shot[]): Promise<string[]> {
  const { scene: model } = await new GLTFLoader().loadAsync(url);
  return shots.map(({ width, height, camera, background, antialias, ambient }) => {
    const scene = new THREE.Scene().add(model), renderer = new THREE.WebGLRenderer({ antialias });
    scene.background = new THREE.Color().fromArray(background as number[]);
    if (ambient) scene.add(new THREE.AmbientLight(0xffffff, Math.PI * ambient));
    const eye = new THREE.PerspectiveCamera(camera.fov, width / height, 1, 2000);
    eye.position.fromArray(camera.position);
    eye.lookAt(new THREE.Vector3().fromArray(camera.target));
    renderer.setSize(width, height);
    renderer.render(scene, eye);
    const picture = renderer.domElement.toDataURL();
    renderer.dispose();
    renderer.forceContextLoss();
    return picture;
  });
}

Object.assign(globalThis, { shoot });
export type Shoot = typeof shoot;
