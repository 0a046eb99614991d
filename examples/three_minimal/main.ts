// Fly over an endless, sunlit world. Click to put a lamp on it.
import { AIR, Block, GridAab, Rgb, Rgba, Space, Streamer } from "@cubespace/core";
import { SpaceView } from "@cubespace/core/three";
import * as THREE from "three";

const grass = Block.fromColor(new Rgba(0.2, 0.45, 0.1, 1));
const rock = Block.fromColor(new Rgba(0.5, 0.42, 0.35, 1));
const water = Block.fromColor(new Rgba(0.05, 0.3, 0.6, 0.5));
const lamp = Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(40, 16, 4)).build();

const space = Space.builder(GridAab.EVERYWHERE)
  .skyColor(new Rgb(0.3, 0.4, 0.6))
  .sun({ direction: [-2, 1, 1], color: new Rgb(1.4, 1, 0.6) })
  .build();
space.keepLit(); // Light bounces in the background, and follows every edit.

const streamer = new Streamer(space, {
  radius: 96,
  generate: () => ([x, y, z]) => {
    const ground = 7 * Math.sin(x / 9 + Math.sin(z / 15)) * Math.cos(z / 8);
    return y < ground ? (y > 0 ? grass : rock) : y < -2 ? water : AIR;
  },
});

const view = new SpaceView(space, { viewDistance: 96 });
const scene = new THREE.Scene().add(view);
scene.background = new THREE.Color("lightblue");
scene.fog = new THREE.Fog("lightblue", 45, 80);
const camera = new THREE.PerspectiveCamera(50, innerWidth / innerHeight).rotateX(-0.4);
const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.setSize(innerWidth, innerHeight);
document.body.append(renderer.domElement);

renderer.domElement.onclick = ({ x, y }) => {
  const ray = new THREE.Vector3(2 * x / innerWidth - 1, 1 - 2 * y / innerHeight).unproject(camera);
  const hit = space.raycast(camera.position.toArray(), ray.sub(camera.position).toArray());
  if (hit) space.set(hit.face.adjacent(hit.cube), lamp);
};

renderer.setAnimationLoop((time) => {
  camera.position.set(0, 20, -time / 400);
  streamer.moveTo(camera.position.toArray());
  view.update(camera);
  renderer.render(scene, camera);
});
