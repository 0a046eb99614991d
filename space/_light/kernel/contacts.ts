// Most rays end undimmed on a solid block. The walk only lists those, and they are summed after it.
import { addHit, LANES, LIGHTS, MATERIALS, slotOf, weightOf } from "./lanes";
import { EMISSION, materialAt, SUN_ON_FACES, sunnyFaces, SURFACE, withSun } from "./materials";
import { ENTERED, FACE, FRONT, RAY_COUNT, WEIGHTS } from "./ray_tree";
import { scaled } from "./vectors";

/** A contact is the lanes that stop at a node, then that node. No lane's ray stops twice. */
export const CONTACT_BYTES = 12, CONTACT_NODE = 8;
const CONTACTS = <i32> memory.data((64 * RAY_COUNT + 1) * CONTACT_BYTES, 16);

const BROAD: u64 = 8;

export let contactsEnd = CONTACTS;

export function setContactsEnd(end: i32): void {
  contactsEnd = end;
}

export function addContact(lanes: u64, node: i32): void {
  store<u64>(contactsEnd, lanes);
  store<i32>(contactsEnd, node, CONTACT_NODE);
  contactsEnd += <i32> (lanes != 0) * CONTACT_BYTES;
}

function sumHit(
  slot: i32,
  node: i32,
  entered: i32,
  front: i32,
  side: i32,
  weights: i32,
  hasSun: bool,
): void {
  const face = materialAt(load<u16>(load<i32>(slot, LANES + MATERIALS) + entered)) + side;
  let falling = v128.load(load<i32>(load<i32>(slot, LANES + LIGHTS) + 2 * front));
  if (hasSun) falling = withSun(falling, v128.load(SUN_ON_FACES + (side >> 2)));
  const light = f32x4.add(f32x4.mul(v128.load(face, SURFACE), falling), v128.load(face, EMISSION));
  addHit(slot, scaled(light, weightOf(slot, weights)), node);
}

/** Sums the contacts that have many lanes, moves the others up, and returns their end. */
function sumBroadContacts(hasSun: bool): i32 {
  let kept = CONTACTS;
  for (let contact = CONTACTS, end = contactsEnd; contact < end; contact += CONTACT_BYTES) {
    const node = load<i32>(contact, CONTACT_NODE);
    let lanes = load<u64>(contact);
    if (popcnt(lanes) < BROAD) {
      store<u64>(kept, lanes);
      store<i32>(kept, node, CONTACT_NODE);
      kept += CONTACT_BYTES;
      continue;
    }
    const entered = load<i32>(node, ENTERED), front = load<i32>(node, FRONT);
    const side = load<i32>(node, FACE), weights = load<i32>(node, WEIGHTS);
    do sumHit(slotOf(lanes), node, entered, front, side, weights, hasSun); while (
      (lanes &= lanes - 1)
    );
  }
  return kept;
}

/**
 * Adds the contacts to the sums, and empties the list. The lanes of all narrow ones make one loop,
 * with no branch to mispredict, so that the loads of several hits wait for memory together.
 */
export function sumContacts(): void {
  const hasSun = sunnyFaces != 0, end = sumBroadContacts(hasSun);
  for (let contact = CONTACTS, lanes = load<u64>(CONTACTS); contact < end;) {
    const node = load<i32>(contact, CONTACT_NODE), rest = lanes & lanes - 1;
    const entered = load<i32>(node, ENTERED), front = load<i32>(node, FRONT);
    sumHit(
      slotOf(lanes),
      node,
      entered,
      front,
      load<i32>(node, FACE),
      load<i32>(node, WEIGHTS),
      hasSun,
    );
    lanes = select<u64>(load<u64>(contact, CONTACT_BYTES), rest, rest == 0);
    contact = select<i32>(contact + CONTACT_BYTES, contact, rest == 0);
  }
  contactsEnd = CONTACTS;
}
