// Rendezvous hashing, which maps a key to the same member on every replica and in the extension. The key moves only
// when that member leaves or a higher-scoring one arrives.

interface Addressed {
  instance: { url: string };
}

export interface Scored<Member> {
  member: Member;
  score: number;
}

/** The same CRC-32 as zlib's, for ASCII text. It is written out because the extension has no zlib. */
function crc32(text: string): number {
  let crc = -1;
  for (let position = 0; position < text.length; position++) {
    crc ^= text.charCodeAt(position);
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

/** The finaliser of MurmurHash3, after which every bit of the result depends on every bit of the input. */
function scrambled(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

const memberHashes = new WeakMap<Addressed, number>();

/** The member that scores highest for `key`. There must be at least one member. */
export function rendezvousPick<Member extends Addressed>(key: string, members: readonly Member[]): Scored<Member> {
  const keyHash = crc32(key);
  let best: Scored<Member> | undefined;
  for (const member of members) {
    const memberHash = memberHashes.get(member) ?? crc32(member.instance.url);
    memberHashes.set(member, memberHash);
    const score = scrambled(keyHash ^ memberHash);
    if (!best || score > best.score) best = { member, score };
  }
  return best as Scored<Member>;
}
