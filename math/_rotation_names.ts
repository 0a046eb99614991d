// A rotation's name is "R" and the images of +X, +Y and +Z, in lower case where negative. A face's
// index here is its place in `Face6.ALL`.

/** The letter for each face index. */
export const FACE_LETTERS = "xyzXYZ";

/** The 48 names: every order of the axes, each with every choice of signs. */
export function rotationNames(): string[] {
  return ["XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX"].flatMap((axes) =>
    Array.from({ length: 8 }, (_, signs) => {
      const letters = [...axes].map((axis, i) => signs & (4 >> i) ? axis.toLowerCase() : axis);
      return `R${letters.join("")}`;
    })
  );
}

/** The index of the face that each of the six faces is turned to. */
export function faceImages(name: string): number[] {
  const positive = [...name.slice(1)].map((letter) => FACE_LETTERS.indexOf(letter));
  return [...positive.map((face) => (face + 3) % 6), ...positive];
}

/** By face index, the turn that takes NZ to the face. Which of the four is a fixed convention. */
export const FROM_NZ: readonly string[] = ["RYZX", "RZXY", "RXYZ", "RyZx", "RZxy", "RXyz"];

/** By face index, the clockwise quarter turn as seen from outside the face. */
export const CLOCKWISE: readonly string[] = ["RXZy", "RzYX", "RYxZ", "RXzY", "RZYx", "RyXZ"];
