/** One failure leaves a fifth of an instance's weight, and must move nobody. */
const RELIABLE_SHARE = 0.1;

/** For choices that are not by weight: the least weight that is good enough beside these groups' best member. */
export const leastReliableWeight = (groups: readonly Group<{ weight: number }>[]): number =>
  RELIABLE_SHARE * Math.max(...groups.map(({ topWeight }) => topWeight));

/** Members that are equally fit, laid end to end by weight so that a draw is a binary search. */
export class Group<Member extends { weight: number }> {
  readonly members: readonly Member[];
  readonly weight: number;
  /** Where each member's stretch begins, and where the last one ends. */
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

  /** The members with at least this weight. The answer is kept, since each request asks the same. */
  atLeast(weight: number): Group<Member> {
    if (this.#narrowed?.weight !== weight)
      this.#narrowed = { weight, group: new Group(this.members.filter((member) => member.weight >= weight)) };
    return this.#narrowed.group;
  }

  has(member: Member): boolean {
    this.#set ??= new Set(this.members);
    return this.#set.has(member);
  }

  /** Whether another member has at least half of this one's weight, and so is fit to take every other visitor. */
  hasRivalOf(member: Member): boolean {
    const rivalWeight = member === this.#heaviest ? this.#secondWeight : this.topWeight;
    return rivalWeight >= member.weight / 2;
  }

  /** Two members by weight, the second from among the others. They are the same only in a group of one. */
  drawTwo(random: () => number): [Member, Member] {
    const first = this.#positionAt(random() * this.weight);
    const [start, end] = [this.#starts[first] as number, this.#starts[first + 1] as number];
    const ticket = random() * (this.weight - (end - start));
    const second = this.#positionAt(ticket < start ? ticket : end + (ticket - start));
    return [this.members[first] as Member, this.members[second] as Member];
  }

  /** All members if they are few, and otherwise `count` or so of them, drawn by weight. */
  sample(count: number, random: () => number): readonly Member[] {
    const draws = 3 * count;
    if (this.members.length <= draws) return this.members;
    const positions = new Set(Array.from({ length: draws }, () => this.#positionAt(random() * this.weight)));
    // A few heavy members among many light ones would be all that is ever drawn.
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
