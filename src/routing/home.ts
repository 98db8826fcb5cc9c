// Rendezvous hashing: a key keeps its member on every replica and in the extension, whoever else comes or goes.

interface Addressed {
  instance: { url: string };
}

export interface Home<Member> {
  member: Member;
  score: number;
}

/** As zlib's, for ASCII. Browsers have none. */
function crc32(text: string): number {
  let crc = -1;
  for (let position = 0; position < text.length; position++) {
    crc ^= text.charCodeAt(position);
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

/** The last steps of MurmurHash3, after which every bit depends on all the others. */
function scrambled(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

const memberHashes = new WeakMap<Addressed, number>();

/** There must be at least one member. */
export function homeOf<Member extends Addressed>(key: string, members: readonly Member[]): Home<Member> {
  const keyHash = crc32(key);
  let best: Home<Member> | undefined;
  for (const member of members) {
    const memberHash = memberHashes.get(member) ?? crc32(member.instance.url);
    memberHashes.set(member, memberHash);
    const score = scrambled(keyHash ^ memberHash);
    if (!best || score > best.score) best = { member, score };
  }
  return best as Home<Member>;
}
