/** This is below the 0.2 that one failure leaves, so that a single failure does not move anyone to another instance. */
const RELIABLE_SHARE = 0.1;

/** For picks that are not random: the lowest weight that is still acceptable, given the best member of these groups. */
export const leastReliableWeight = (groups: readonly Group<{ weight: number }>[]): number =>
  RELIABLE_SHARE * Math.max(...groups.map(({ topWeight }) => topWeight));

/** Members that are equally suitable for a request. Their weights are summed up, so that a draw is a binary search. */
export class Group<Member extends { weight: number }> {
  readonly members: readonly Member[];
  readonly weight: number;
  /** The sum of the weights before each member, followed by the total. */
  readonly #starts: number[] = [0];
  #set: Set<Member> | undefined;
  #heaviest: Member | undefined;
  #secondWeight = 0;
  #narrowed: { weight: number; group: Group<Member> } | undefined;

  constructor(members: readonly Member[]) {
    let sum = 0;
    for (const member of members) {
      sum += member.weight;
      this.#starts.push(sum);
      const { topWeight } = this;
      this.#secondWeight = Math.max(this.#secondWeight, Math.min(member.weight, topWeight));
      if (member.weight > topWeight) this.#heaviest = member;
    }
    this.members = members;
    this.weight = sum;
  }

  get topWeight(): number {
    return this.#heaviest?.weight ?? 0;
  }

  /** The members with at least this weight. The result is cached, since every request asks for the same weight. */
  atLeast(weight: number): Group<Member> {
    if (this.#narrowed?.weight !== weight)
      this.#narrowed = { weight, group: new Group(this.members.filter((member) => member.weight >= weight)) };
    return this.#narrowed.group;
  }

  has(member: Member): boolean {
    this.#set ??= new Set(this.members);
    return this.#set.has(member);
  }

  /** Whether another member has at least half of this one's weight, and so is good enough to take turns with it. */
  hasRivalOf(member: Member): boolean {
    const rivalWeight = member === this.#heaviest ? this.#secondWeight : this.topWeight;
    return rivalWeight >= member.weight / 2;
  }

  /** Draws two different members by weight. Only a group of one gives the same member twice. */
  drawTwo(random: () => number): [Member, Member] {
    const first = this.#positionAt(random() * this.weight);
    const [start, end] = [this.#starts[first] as number, this.#starts[first + 1] as number];
    const ticket = random() * (this.weight - (end - start));
    const second = this.#positionAt(ticket < start ? ticket : end + (ticket - start));
    return [this.members[first] as Member, this.members[second] as Member];
  }

  /** At least `count` members, drawn by weight. A small group is returned whole. */
  sample(count: number, random: () => number): readonly Member[] {
    const draws = 3 * count;
    if (this.members.length <= draws) return this.members;
    const positions = new Set(Array.from({ length: draws }, () => this.#positionAt(random() * this.weight)));
    // A few heavy members could win every draw, so the sample is topped up with others.
    for (let position = 0; positions.size < count; position++) positions.add(position);
    return [...positions].map((position) => this.members[position] as Member);
  }

  #positionAt(ticket: number): number {
    let low = 0;
    let high = this.members.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.#starts[middle] as number) <= ticket) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
