// Where a surface looks into the sun's shadow map. Both sides of every face are in that map, so the
// point keeps clear of its own face, and also of a wall that rises from the face's edge.
import { SOLID } from "../../render/_face_light.ts";

const HAS_SHADOWS = "defined(USE_SHADOWMAP) && NUM_DIR_LIGHT_SHADOWS > 0";

/** Tells the fragment stage which of the scene's lights are the sun. */
export function findSun(): string {
  return /* glsl */ `
#if ${HAS_SHADOWS}
  for (int i = 0; i < NUM_DIR_LIGHT_SHADOWS; i++) {
    vQuad.w |= int(directionalShadowMatrix[i] == worldToSun) << i;
  }
#endif
`;
}

export function sunFragment(): string {
  return /* glsl */ `
uniform mat4 chunkToSun;
uniform float sunLift;

// 1 if a cube has an opaque face, or may have: only the light texture can tell.
float isWall(ivec3 cube) {
  uint flags = texelFetch(lightTexture, (cube - ivec3(lightCorner.xyz)).zyx, 0).x >> 24;
  return max(float((flags & ${SOLID}u) != 0u), 1.0 - lightCorner.w);
}

vec4 sunCoord() {
  int face = vQuad.x, plane = vQuad.y;
  ivec3 w = axisVector(face), u = w.zxy, v = w.yzx;
  vec2 place = onQuad(vPlace);
  ivec2 nearer = 2 * ivec2(step(0.5, fract(place))) - 1;
  ivec3 front = (plane - int(face < 3) >> 7) * w + int(place.x) * u + int(place.y) * v;
  // Where the surface goes on in another quad there is no margin, or shadows would have kinks.
  vec2 walls = vec2(isWall(front + nearer.x * u), isWall(front + nearer.y * v));
  vec2 low = vSpan.xy + vPictureBox.xy, high = vSpan.zw + vPictureBox.zw - 1.0;
  vec2 margin = min(vec2(sunLift / 128.0), min(high - low, 1.0) / 2.0);
  place = max(place, low + margin * max(walls, sign(vPictureBox.xy)));
  place = min(place, high - margin * max(walls, sign(1.0 - vPictureBox.zw)));
  vec3 point = 128.0 * (place.x * vec3(u) + place.y * vec3(v)) + vec3(plane * w);
  return chunkToSun * vec4(point + sunLift * faceNormal(face), 1);
}
`;
}

/** Makes three.js's code for lights, which comes next, look at that point. */
export function useSunCoord(): string {
  return /* glsl */ `
#if ${HAS_SHADOWS}
  vec4 shadowCoords[NUM_DIR_LIGHT_SHADOWS], inSunMap = sunCoord();
  for (int i = 0; i < NUM_DIR_LIGHT_SHADOWS; i++) {
    shadowCoords[i] = (vQuad.w >> i & 1) != 0 ? inSunMap : vDirectionalShadowCoord[i];
  }
  #define vDirectionalShadowCoord shadowCoords
#endif
`;
}
