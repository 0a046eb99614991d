// The space's sun is an ordinary directional light, so it also lights the scene's other objects,
// and they and the blocks shade each other.
import {
  type Box3,
  BufferGeometry,
  type Color,
  DirectionalLight,
  Matrix4,
  type Mesh,
  type Object3D,
  Points,
  PointsMaterial,
  Sphere,
  Vector3,
} from "three";
import type { Sun } from "../space/mod.ts";
import type { Viewpoint } from "./_chunks/mod.ts";

/** The largest texture that WebGL 2 guarantees. */
const MAP_SIZE = 2048;
/** How far a surface is lifted so that it does not shade itself, in texels of the shadow map. */
const LIFT = 1.75;

/**
 * A sun with no shadows would shine into caves, and renderers start with shadow maps off. Objects
 * meet their renderer only after its shadows are drawn. So this one, which draws nothing and comes
 * last, turns them on and has that one frame drawn again.
 */
function shadowSwitch(light: DirectionalLight): Points<BufferGeometry, PointsMaterial> {
  const last = new Points(new BufferGeometry(), new PointsMaterial({ transparent: true }));
  last.geometry.setDrawRange(0, 0);
  last.frustumCulled = false;
  last.renderOrder = Number.MAX_VALUE;
  last.raycast = () => {};
  last.onAfterRender = (renderer, scene, camera) => {
    if (renderer.shadowMap.enabled || !light.castShadow) return;
    renderer.shadowMap.enabled = true;
    scene.traverse((object) => {
      for (const material of [(object as Mesh).material ?? []].flat()) {
        material.needsUpdate = true;
      }
    });
    if (!renderer.xr.isPresenting) renderer.render(scene, camera);
  };
  return last;
}

export class SunLight {
  readonly light: DirectionalLight = new DirectionalLight(0, Math.PI);
  readonly #group: Object3D;
  readonly #switch = shadowSwitch(this.light);

  constructor(group: Object3D) {
    this.#group = group;
    this.light.name = "SpaceView sun";
    this.light.castShadow = true;
    this.light.shadow.mapSize.setScalar(MAP_SIZE);
    this.light.layers = this.#switch.layers = group.layers;
    this.light.add(this.light.target, this.#switch);
  }

  /**
   * Follows the space's sun, and fits its shadow map round what is both drawn and in view. Returns
   * how far surfaces must be lifted, in cubes.
   */
  update(
    sun: Sun | undefined,
    daylight: Color,
    drawn: { readonly bounds: Box3 },
    viewpoint: Viewpoint,
  ): number {
    const { light } = this, { shadow } = light, group = this.#group;
    if (!sun) {
      if (light.parent) this.dispose();
      return 0;
    }
    if (!light.parent) group.add(light);
    light.color.setRGB(sun.color.r, sun.color.g, sun.color.b).multiply(daylight);

    const { center, radius: whole } = drawn.bounds.getBoundingSphere(new Sphere());
    if (whole > viewpoint.distance) center.fromArray(viewpoint.eye);
    // The map grows in steps and moves by whole texels, so that shadows do not crawl.
    const needed = Math.max(8, Math.min(whole, viewpoint.distance) + 1);
    const radius = 2 ** (Math.ceil(4 * Math.log2(needed)) / 4);
    const scale = group.matrixWorld.getMaxScaleOnAxis(), reach = radius * scale;
    const texel = 2 * reach / Math.min(shadow.mapSize.x, shadow.mapSize.y);
    const longest = Math.max(...sun.direction.map(Math.abs));
    const direction = new Vector3(...sun.direction.map((n) => n / longest)).normalize();
    const basis = new Matrix4().lookAt(
      direction.clone().transformDirection(group.matrixWorld),
      new Vector3(),
      shadow.camera.up,
    );
    group.localToWorld(center);
    for (const column of [0, 1]) {
      const axis = new Vector3().setFromMatrixColumn(basis, column);
      center.addScaledVector(axis, -(center.dot(axis) % texel));
    }
    // What stands between the sun and the view casts its shadow into it.
    const height = 2 * Math.max(radius, whole);
    light.position.copy(group.worldToLocal(center)).addScaledVector(direction, height);
    light.target.position.copy(direction).multiplyScalar(-height);
    Object.assign(shadow.camera, { left: -reach, right: reach, bottom: -reach, top: reach });
    [shadow.camera.near, shadow.camera.far] = [0, 2 * height * scale];
    shadow.camera.updateProjectionMatrix();
    shadow.normalBias = LIFT * texel * Math.max(1, shadow.radius);
    return shadow.normalBias / scale;
  }

  /** Takes the light out of the scene and frees its shadow map, until there is a sun again. */
  dispose(): void {
    const { shadow } = this.light.removeFromParent();
    shadow.dispose();
    shadow.map = shadow.mapPass = null;
    this.#switch.geometry.dispose();
    this.#switch.material.dispose();
  }
}
