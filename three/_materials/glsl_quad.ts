// The vertex stage: decodes a quad (see quad_buffer.ts) and the head of its picture (see atlas.ts).

/** What both stages know. Places are in cubes from the chunk's corner, along the face's u and v. */
export const QUAD_COMMON = /* glsl */ `
uniform highp sampler2DArray atlas;
varying vec2 vPlace;
flat varying vec4 vSpan;
flat varying vec4 vPictureBox;
flat varying vec4 vPictureHead;
flat varying ivec4 vQuad; // Face, plane in units, the picture's address, a bit for each sun.

vec4 atlasTexel(int at) {
  return texelFetch(atlas, ivec3(at & 255, at >> 8 & 255, at >> 16), 0);
}

// For a face, or for one or two more than a face.
ivec3 axisVector(int axis) {
  return ivec3(0x49, 0x92, 0x24) >> axis & 1;
}

vec3 faceNormal(int face) {
  return vec3(axisVector(face)) * (face < 3 ? -1.0 : 1.0);
}
`;

export const QUAD_VERTEX = /* glsl */ `
attribute float quadWord;
attribute highp uint picture;
uniform vec2 halfViewport;

// Where a long edge meets short ones, rounding opens cracks less than a sixteenth of a pixel wide.
// This is how far to move an edge that runs "along", in the direction "outward", to cover them.
float overlap(vec3 corner, vec3 along, vec3 outward) {
  vec3 edge = cross(corner, along);
  float speed = max(abs(dot(edge, outward)), 1e-20);
  return clamp(0.08 * corner.z * length(edge.xy) / speed, -16.0, 16.0);
}

vec3 quadCorner() {
  int word = int(quadWord), face = word & 7;
  vec3 u = vec3(axisVector(face + 1)), v = vec3(axisVector(face + 2)), at = position;
  #ifdef USE_INSTANCING
    at += instanceMatrix[3].xyz;
  #endif
  vec2 place = vec2(dot(at, u), dot(at, v)) / 128.0, grown = vec2(0);
  vec2 span = vec2(word >> 6 & 31, word >> 11 & 31) + 1.0;
  vec2 side = vec2(word >> 3 & 1, word >> 4 & 1);
  vec2 first = (word & 32) != 0
    ? place - span / 2.0
    : mix(floor(place), ceil(place) - span, side);
  #ifndef BLENDED
    mat4 toClip = projectionMatrix * modelViewMatrix;
    vec3 scale = vec3(halfViewport, 1), corner = (toClip * vec4(at, 1)).xyw * scale;
    vec3 alongU = (toClip * vec4(u, 0)).xyw * scale, alongV = (toClip * vec4(v, 0)).xyw * scale;
    grown = (2.0 * side - 1.0) *
      vec2(overlap(corner, alongV, alongU), overlap(corner, alongU, alongV));
  #endif
  vPlace = place + grown / 128.0;
  vSpan = vec4(first, first + span - 1.0 / 2048.0);
  vQuad = ivec4(face, dot(at, vec3(axisVector(face))), picture + 2u, 0);
  vPictureHead = atlasTexel(int(picture));
  vPictureBox = atlasTexel(int(picture) + 1);
  return position + grown.x * u + grown.y * v;
}
`;
