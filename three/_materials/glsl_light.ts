// Baked light and the tone curve, as `render/_face_light.ts` and `render/_shading.ts` have them
// for pictures: the light at a corner of a face is the mean over those of the four cubes in front of
// it that light can reach without crossing an opaque face. The four corners are worked out side by
// side, with no branches, which software renderers are very slow to compile.
import { DARKEST_GUESS, LIT, OUTSIDE, SOLID } from "../../render/_face_light.ts";
import { FACE_SHADE, KNEE, OCCLUSION, WHITENING, WHITEST_LAMP } from "../../render/_shading.ts";

export function lightFragment(): string {
  return /* glsl */ `
uniform highp usampler3D lightTexture;
uniform vec4 lightCorner; // Where the texture starts in the chunk, then whether there is light.
uniform vec3 daylight;
uniform vec3 skyOnFaces[6];
const float FACE_SHADE[6] = float[](${FACE_SHADE.map((shade) => shade.toFixed(4))});

vec3 unpackLight(uint word) {
  vec3 bytes = vec3(ivec3(uvec3(word, word >> 8, word >> 16) & 255u));
  return exp2(bytes / 16.0 - 8.0) * min(bytes, 1.0);
}

vec3 heldBy(ivec3 cube, out int flags) {
  uvec2 words = texelFetch(lightTexture, cube.zyx, 0).xy;
  flags = int(words.x >> 24);
  vec3 light = unpackLight(words.x), lamps = min(light, unpackLight(words.y));
  return mix(lamps, light, daylight);
}

// A cube's light and then 1, or all 0 if it has none to share.
vec4 sharedOf(vec3 held, int flags) {
  return vec4(held, 1) * float(flags & ${LIT}) / ${LIT}.0 * float(flags != ${SOLID | LIT});
}

vec4 lightOf(ivec3 cube, out int flags) {
  vec3 held = heldBy(cube, flags);
  return sharedOf(held, flags);
}

// 1 where light can pass from a cube, by its face "exit", into the next by its face "entry".
ivec4 isOpen(ivec4 from, ivec4 exit, ivec4 to, ivec4 entry) {
  return ~(from >> exit | to >> entry) & 1;
}

// The light at "place" on the plane through "cube" whose axes are u and v.
vec3 layerLight(ivec3 cube, ivec3 u, ivec3 v, vec2 place, vec3 sky) {
  // The cubes round each corner form a ring: a is this one, b is next along u, then come d and c.
  int own;
  ivec4 b, c, d;
  vec3 held = heldBy(cube, own);
  vec4 lightA = sharedOf(held, own);
  vec4 lowB = lightOf(cube - u, b.x), highB = lightOf(cube + u, b.y);
  vec4 lowC = lightOf(cube - v, c.x), highC = lightOf(cube + v, c.z);
  mat4 lightB = mat4(lowB, highB, lowB, highB), lightC = mat4(lowC, lowC, highC, highC);
  mat4 lightD = mat4(
    lightOf(cube - u - v, d.x), lightOf(cube + u - v, d.y),
    lightOf(cube - u + v, d.z), lightOf(cube + u + v, d.w)
  );
  ivec4 a = ivec4(own);
  b = b.xyxy;
  c = c.xxzz;
  ivec4 toB = u.y + 2 * u.z + ivec4(0, 3, 0, 3), toC = v.y + 2 * v.z + ivec4(0, 0, 3, 3);
  ivec4 ab = isOpen(a, toB, b, toB.yxyx), bd = isOpen(b, toC, d, toC.zzxx);
  ivec4 ac = isOpen(a, toC, c, toC.zzxx), cd = isOpen(c, toB, d, toB.yxyx);
  ivec4 ring = ab & bd | ac & cd;
  vec4 hasB = vec4(ab | ring & bd), hasC = vec4(ac | ring & cd), hasD = vec4(ring);

  // A lamp casts no shade.
  const ivec4 LAMP = ivec4(${SOLID | LIT});
  vec4 shutOff = (1.0 - hasB) * vec4(notEqual(b, LAMP)) + (1.0 - hasC) * vec4(notEqual(c, LAMP)) +
    (1.0 - hasD) * vec4(notEqual(d, LAMP));
  vec4 share = mix(1.0 - place.xxxx, place.xxxx, vec4(0, 1, 0, 1)) *
    mix(1.0 - place.yyyy, place.yyyy, vec4(0, 0, 1, 1)) *
    (${
    OCCLUSION.map((open, i) => `${open.toFixed(4)} * vec4(equal(shutOff, vec4(${i})))`).join(
      " + ",
    )
  });
  vec4 count = lightA.a + hasB * transpose(lightB)[3] + hasC * transpose(lightC)[3] +
    hasD * transpose(lightD)[3];
  vec4 each = share / max(count, 1.0);
  vec4 light = lightA * dot(each, vec4(1)) + lightB * (each * hasB) + lightC * (each * hasC) +
    lightD * (each * hasD);
  // A corner whose light is not computed yet takes this cube's guess, or else the sky's.
  vec3 guess = max(sky, ${DARKEST_GUESS.toFixed(4)} * float(own != ${OUTSIDE})) * daylight;
  guess = mix(guess, held, float((texelFetch(lightTexture, cube.zyx, 0).x & 0xffffffu) != 0u));
  return light.rgb + guess * float((own & ${SOLID}) != ${SOLID}) * dot(share, 1.0 - min(count, 1.0));
}

vec3 bakedLight(vec2 place) {
  int face = vQuad.x, plane = vQuad.y, isPositive = int(face > 2);
  ivec3 w = axisVector(face), u = w.zxy, v = w.yzx, outward = (2 * isPositive - 1) * w;
  int layer = plane - isPositive >> 7;
  ivec3 own = layer * w + int(place.x) * u + int(place.y) * v - ivec3(lightCorner.xyz);
  // A surface inside a block takes some of its light from the block's own cube, or all if shut in.
  float depth = abs(float(plane) / 128.0 - float(layer + isPositive));
  uint shut = texelFetch(lightTexture, own.zyx, 0).x >> 24 + face |
    texelFetch(lightTexture, (own + outward).zyx, 0).x >> 27 + face - 6 * isPositive;
  depth = max(depth, sign(depth) * float(shut & 1u));
  vec3 light = daylight * (1.0 - lightCorner.w), sky = skyOnFaces[face];
  for (int i = 0; i < int(lightCorner.w) << int(depth > 0.0); i++) {
    light += mix(1.0 - depth, depth, float(i)) *
      layerLight(own + (1 - i) * outward, u, v, fract(place), sky);
  }
  return FACE_SHADE[face] * light;
}

vec3 rollOff(vec3 value) {
  const float KNEE = ${KNEE.toFixed(4)};
  vec3 bent = 1.0 - (1.0 - KNEE) * (1.0 - KNEE) / (max(value, KNEE) + 1.0 - 2.0 * KNEE);
  return min(value, bent);
}

vec3 pictureTone(vec3 color, float emitted) {
  float brightest = max(max3(color), 1e-6);
  float peak = rollOff(vec3(brightest)).x, lost = ${WHITENING.toFixed(4)} * (brightest - peak);
  float white = lost / (1.0 + lost);
  vec3 share = color / brightest, lit = mix((share * peak + rollOff(color)) / 2.0, vec3(peak), white);
  vec3 lamp = peak * mix(share, vec3(1), min(white, ${WHITEST_LAMP.toFixed(4)}));
  return mix(lit, lamp, min(emitted, 1.0));
}
`;
}
