import { type Camera, type Object3D, Vector3 } from "three";
import type { Viewpoint } from "./_chunks/mod.ts";

/** In cubes: so far that rays from there are as good as parallel. */
const FAR_BEHIND = 1e7;

/** The distance to the farthest corner of what a camera sees, with depth reversed or not. */
function reachOf(camera: Camera): number {
  const corner = new Vector3();
  let reach = 0;
  for (let i = 0; i < 8; i++) {
    corner.set(i & 1 ? 1 : -1, i & 2 ? 1 : -1, i >> 2).applyMatrix4(camera.projectionMatrixInverse);
    reach = Math.max(reach, corner.length());
  }
  return Number.isNaN(reach) ? Infinity : reach;
}

/** Where `camera` sees the space in `group` from. With no `distance`, it sees as far as it draws. */
export function viewpointOf(
  camera: Camera,
  group: Object3D,
  distance: number | undefined,
): Viewpoint {
  camera.updateWorldMatrix(true, false);
  group.updateWorldMatrix(true, false);
  const toSpace = group.matrixWorld.clone().invert().multiply(camera.matrixWorld);
  const eye = new Vector3().setFromMatrixPosition(toSpace), raysFrom = eye.clone();
  const isParallel = camera.projectionMatrix.elements[11] === 0;
  if (isParallel) {
    raysFrom.addScaledVector(new Vector3(0, 0, 1).transformDirection(toSpace), FAR_BEHIND);
  }
  return {
    eye: eye.toArray(),
    raysFrom: raysFrom.toArray(),
    // Rounded, so that turning the camera does not count as a change.
    distance: distance ?? Math.ceil(reachOf(camera) * toSpace.getMaxScaleOnAxis() + 1e-3),
  };
}
