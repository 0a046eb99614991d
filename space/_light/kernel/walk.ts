// Follows all rays of all 64 cubes of a brick at once, one bit a cube, so that a step through air
// costs one load and one AND. What happens at a step cannot be predicted, so it is done without a
// branch: a contact is always written, and kept only if it has any lanes.
import { CONTACT_BYTES, CONTACT_NODE, contactsEnd, setContactsEnd } from "./contacts";
import { goFar } from "./far";
import { LANES_BY_FACES } from "./lanes";
import { hasSheer } from "./materials";
import {
  BEFORE,
  BRICKS,
  END,
  ENTERED,
  FACES,
  FIRST_NODE,
  FORK_BYTES,
  FORKS,
  LENGTH,
  MOST_FORKS,
  NODE,
  NODE_BYTES,
  OUTLINE,
  ROOT_BYTES,
  STRETCH_BYTES,
  TAIL_BYTES,
} from "./ray_tree";
import { ALIVE, DIMMED, seeThrough, SHARES, STATE_BYTES, takeShares } from "./see_through";
import { toSolid } from "./window";
import { SHARE_ROOM } from "./memory";

/** How the rays stand after each fork, and in the current tail. */
const STATES = <i32> memory.data((MOST_FORKS + 1) * STATE_BYTES, 16);
const TAIL_STATE = STATES + MOST_FORKS * STATE_BYTES;
/** `SHARE_ROOM` has the transmittances of each fork, and then these of the tail. */
const TAIL_SHARES = SHARE_ROOM + MOST_FORKS * 256;

function stateOf(fork: i32): i32 {
  return STATES + (fork - FORKS) * (STATE_BYTES / FORK_BYTES);
}

export function startWalk(lit: u64): void {
  for (let at = 0; at < 256; at += 16) v128.store(SHARE_ROOM + at, f32x4.splat(1));
  store<u64>(STATES, lit, ALIVE);
  store<i32>(STATES, SHARE_ROOM, SHARES);
}

/** Follows the rays of one root, for the brick with these addresses in the window and the outline. */
export function walk(corner: i32, outline: i32, root: i32, seesFar: bool): void {
  const forksEnd = load<i32>(root, ROOT_BYTES), tailsEnd = load<i32>(root, ROOT_BYTES + 4);
  for (
    let fork = load<i32>(root);
    (fork = walkTrunk(corner, fork, forksEnd)) < forksEnd;
    fork += FORK_BYTES
  ) {
    takeShares(stateOf(fork), SHARE_ROOM + (fork - FORKS) * (256 / FORK_BYTES));
    seeThrough(corner, load<i32>(fork, NODE), 1, stateOf(fork));
  }
  for (let tail = load<i32>(root, 4); tail < tailsEnd; tail += TAIL_BYTES) {
    const before = stateOf(load<i32>(tail, BEFORE));
    let alive = load<u64>(before, ALIVE) & load<u64>(LANES_BY_FACES + 8 * load<i32>(tail, FACES));
    if (!alive) continue;
    v128.store(TAIL_STATE, v128.load(before, DIMMED), DIMMED);
    const end = load<i32>(tail, END);
    for (let stretch = load<i32>(tail, NODE); stretch < end; stretch += STRETCH_BYTES) {
      if (!(load<u64>(outline + load<i32>(stretch, OUTLINE)) & load<u64>(stretch, BRICKS))) {
        continue;
      }
      if (!(alive = walkStretch(corner, stretch, alive))) break;
    }
    if (seesFar && alive) goFar(tail, alive, load<i32>(TAIL_STATE, SHARES));
  }
}

/** Goes on until `end`, or a fork at which some ray is or gets dimmed, and returns that. */
function walkTrunk(corner: i32, fork: i32, end: i32): i32 {
  const solids = corner + toSolid;
  let out = contactsEnd;
  for (; fork < end; fork += FORK_BYTES) {
    const before = stateOf(load<i32>(fork, BEFORE)), state = stateOf(fork);
    const node = load<i32>(fork, NODE), offset = load<i32>(node, ENTERED);
    const alive = load<u64>(before, ALIVE) & load<u64>(LANES_BY_FACES + 8 * load<i32>(fork, FACES));
    const hits = alive & load<u64>(corner + offset);
    v128.store(state, v128.load(before, DIMMED), DIMMED);
    if (hits & (load<u64>(before, DIMMED) | ~load<u64>(solids + offset))) {
      store<u64>(state, alive, ALIVE);
      break;
    }
    store<u64>(state, alive ^ hits, ALIVE);
    out = note(out, hits, node);
  }
  setContactsEnd(out);
  return fork;
}

function note(out: i32, lanes: u64, node: i32): i32 {
  store<u64>(out, lanes);
  store<i32>(out, node, CONTACT_NODE);
  return out + <i32> (lanes != 0) * CONTACT_BYTES;
}

function maskAt(plane: i32, node: i32): u64 {
  return load<u64>(plane + load<i32>(node, ENTERED));
}

function sheerAt(corner: i32, node: i32): u64 {
  return maskAt(corner, node) ^ maskAt(corner + toSolid, node);
}

/** Returns the lanes that go on. */
function walkStretch(corner: i32, stretch: i32, alive: u64): u64 {
  const first = load<i32>(stretch, FIRST_NODE), N = NODE_BYTES;
  const a = maskAt(corner, first), b = a | maskAt(corner, first + N);
  const c = b | maskAt(corner, first + 2 * N), d = c | maskAt(corner, first + 3 * N);
  const e = d | maskAt(corner, first + 4 * N), f = e | maskAt(corner, first + 5 * N);
  const g = f | maskAt(corner, first + 6 * N), hits = alive & (g | maskAt(corner, first + 7 * N));
  if (!hits) return alive;
  let dimmed = load<u64>(TAIL_STATE, DIMMED);
  for (let node = first; hasSheer && node < first + 8 * N; node += 4 * N) {
    dimmed |= sheerAt(corner, node) | sheerAt(corner, node + N) | sheerAt(corner, node + 2 * N) |
      sheerAt(corner, node + 3 * N);
  }
  // Each of the masks above has all before it, so a lane stops where its bit is first set.
  const stopped = hits & ~dimmed;
  let out = note(contactsEnd, stopped & a, first);
  out = note(out, stopped & (a ^ b), first + N);
  out = note(out, stopped & (b ^ c), first + 2 * N);
  out = note(out, stopped & (c ^ d), first + 3 * N);
  out = note(out, stopped & (d ^ e), first + 4 * N);
  out = note(out, stopped & (e ^ f), first + 5 * N);
  out = note(out, stopped & (f ^ g), first + 6 * N);
  setContactsEnd(note(out, stopped & ~g, first + 7 * N));
  if (hits == stopped) return alive ^ hits;
  if (load<i32>(TAIL_STATE, SHARES) != TAIL_SHARES) takeShares(TAIL_STATE, TAIL_SHARES);
  store<u64>(TAIL_STATE, hits ^ stopped, ALIVE);
  seeThrough(corner, first, load<i32>(stretch, LENGTH), TAIL_STATE);
  return alive ^ hits | load<u64>(TAIL_STATE, ALIVE);
}
