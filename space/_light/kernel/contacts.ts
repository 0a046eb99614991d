// Most rays end undimmed on a solid block. The walk only lists those, and they are summed after it.
import { addHit, LANES, LIGHTS, MATERIALS, slotOf, weightOf } from "./lanes";
import { EMISSION, materialAt, SUN_ON_FACES, sunnyFaces, SURFACE, withSun } from "./materials";
import { ENTERED, FACE, FRONT, RAY_COUNT, WEIGHTS } from "./ray_tree";
import { scaled } from "./vectors";

/** A contact is the lanes that stop at a node, then that node. No lane's ray stops twice. */
export const CONTACT_BYTES = 12, CONTACT_NODE = 8;
export const CONTACTS = <i32> memory.data((64 * RAY_COUNT + 1) * CONTACT_BYTES, 16);

export let contactsEnd = CONTACTS;

export function setContactsEnd(end: i32): void {
  contactsEnd = end;
}

export function addContact(lanes: u64, node: i32): void {
  store<u64>(contactsEnd, lanes);
  store<i32>(contactsEnd, node, CONTACT_NODE);
  contactsEnd += <i32> (lanes != 0) * CONTACT_BYTES;
}

/**
 * Adds the contacts to the sums, and empties the list. It is one loop over all their lanes, with no
 * branch to mispredict, so that the loads of several hits wait for memory together.
 */
export function sumContacts(): void {
  const end = contactsEnd, hasSun = sunnyFaces != 0;
  for (let contact = CONTACTS, lanes = load<u64>(CONTACTS); contact < end;) {
    const node = load<i32>(contact, CONTACT_NODE),
      slot = slotOf(lanes),
      side = load<i32>(node, FACE);
    const cube = load<i32>(slot, LANES + MATERIALS) + load<i32>(node, ENTERED);
    const face = materialAt(load<u16>(cube)) + side;
    let front = v128.load(load<i32>(load<i32>(slot, LANES + LIGHTS) + 2 * load<i32>(node, FRONT)));
    if (hasSun) front = withSun(front, v128.load(SUN_ON_FACES + (side >> 2)));
    const light = f32x4.add(f32x4.mul(v128.load(face, SURFACE), front), v128.load(face, EMISSION));
    addHit(slot, scaled(light, weightOf(slot, load<i32>(node, WEIGHTS))), node);
    const rest = lanes & lanes - 1;
    lanes = select<u64>(load<u64>(contact, CONTACT_BYTES), rest, rest == 0);
    contact = select<i32>(contact + CONTACT_BYTES, contact, rest == 0);
  }
  contactsEnd = CONTACTS;
}
