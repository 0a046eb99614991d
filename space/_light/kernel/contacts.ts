// Most rays end undimmed on a solid block. The walk only lists those, and they are summed after it.
import { addHit, LANES, OFFSET, slotOf, WEIGHTS } from "./lanes";
import { EMISSION, materialAt, SUN_ON_FACES, SURFACE, withSun } from "./materials";
import { BACK, ENTERED, FACE, RAY_COUNT, WEIGHT } from "./ray_tree";
import { toLight, toMaterial } from "./window";

/** A contact is the lanes that stop at a node, then that node. No lane's ray stops twice. */
export const CONTACT_BYTES = 12, CONTACT_NODE = 8;
export const CONTACTS = <i32> memory.data((64 * RAY_COUNT + 1) * CONTACT_BYTES, 16);

export let contactsEnd = CONTACTS;

export function setContactsEnd(end: i32): void {
  contactsEnd = end;
}

/** Always written but kept only if needed, since a branch here could not be predicted. */
export function addContact(lanes: u64, node: i32): void {
  store<u64>(contactsEnd, lanes);
  store<i32>(contactsEnd, node, CONTACT_NODE);
  contactsEnd += <i32> (lanes != 0) * CONTACT_BYTES;
}

/** Adds the contacts to the sums of the brick at `corner`, and empties the list. */
export function sumContacts(corner: i32): void {
  const end = contactsEnd, materialCorner = corner + toMaterial, lightCorner = 2 * corner + toLight;
  for (let contact = CONTACTS; contact < end; contact += CONTACT_BYTES) {
    const node = load<i32>(contact, CONTACT_NODE), entered = load<i32>(node, ENTERED);
    const materials = materialCorner + entered;
    const fronts = lightCorner + 2 * (entered + load<i32>(node, BACK));
    const side = <i32> load<u16>(node, FACE), bundle = <i32> load<u16>(node, WEIGHT);
    const sun = v128.load(SUN_ON_FACES + (side >> 2));
    let lanes = load<u64>(contact);
    do {
      const slot = slotOf(lanes), offset = load<i32>(slot, LANES + OFFSET);
      const face = materialAt(load<u16>(materials + offset)) + side;
      const front = withSun(v128.load(load<i32>(fronts + 2 * offset)), sun);
      const light = f32x4.add(
        f32x4.mul(v128.load(face, SURFACE), front),
        v128.load(face, EMISSION),
      );
      const weight = v128.load32_splat(load<i32>(slot, LANES + WEIGHTS) + bundle);
      addHit(slot, f32x4.mul(light, weight), node);
      lanes &= lanes - 1;
    } while (lanes);
  }
  contactsEnd = CONTACTS;
}
